"""Columns of a saturated table that slipped by a row or two."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, groupby

import numpy as np

from chlorotherm.audit.relations import Law, Network
from chlorotherm.audit.robust import ROUNDING_SD, Data, robust_fit
from chlorotherm.data.printed import Cell, tidy
from chlorotherm.thermo.constants import Array

_SHORTEST_RUN = 3
_SHIFTS = (-1, 1, -2, 2)


def _report(network: Network, cells: list[Cell], homes: range, shift: int, basis: str) -> None:
    """The rows `homes` have their values printed `shift` rows below them."""
    ledger = network.ledger
    corrections = {
        cells[row]: tidy(cells[row + shift].text)
        for row in homes
        if math.isfinite(cells[row + shift].guess)
    }
    # At one end of the run a value has been lost; the relations must supply it.
    lost = (
        range(homes[-1] + 1, homes[-1] + 1 + shift)
        if shift > 0
        else range(homes[0] + shift, homes[0])
    )
    run = [cells[row] for row in sorted([*homes, *lost])]
    evidence = (
        f"From {network.where(run[0])} to {network.where(run[-1])}, {run[0].quantity} is printed "
        f"{abs(shift)} row(s) too {'low' if shift > 0 else 'high'}, by {basis}."
    )
    finding = network.reader.run("slip", corrections, evidence)
    finding.cell, finding.marks = run[0], run
    for cell in run:
        if cell not in corrections:
            ledger.mended[cell], network.settled[cell] = math.nan, finding
    if run[0] not in corrections:
        finding.expected = finding.suggested = ""


def _runs(
    network: Network, cells: list[Cell], rounding: dict[Law, Array]
) -> Iterator[tuple[float, range, int, str]]:
    """Runs of rows whose relations close far better with a neighbouring row's value."""
    values, count = np.pad(network.ledger.values(cells), 2, constant_values=np.nan), len(cells)
    row_of = {cell: row for row, cell in enumerate(cells)}
    better, worse = {s: np.zeros(count) for s in _SHIFTS}, {s: np.zeros(count) for s in _SHIFTS}
    statements = defaultdict(set)
    for law, step in rounding.items():
        place = next((n for n, cell in enumerate(law.rows[0]) if cell in row_of), None)
        if place is None:
            continue
        rows, columns = np.array([row_of[row[place]] for row in law.rows]), network.values(law)
        before = np.abs(law.gap(*columns))
        for shift in _SHIFTS:
            columns[place] = values[rows + 2 + shift]
            after = np.abs(law.gap(*columns))
            improved = (after < np.maximum(0.25 * before, step)) & (before > 3 * step)
            better[shift][rows] += np.where(improved, np.log(before / np.maximum(after, step)), 0)
            worse[shift][rows] += (before < 0.25 * after) & (after > 3 * step)
            if improved.sum() >= _SHORTEST_RUN:
                statements[shift].add(law.statement)
    for shift in _SHIFTS:
        for holds, group in groupby(range(count), key=(worse[shift] == 0).__getitem__):
            run = [row for row in group if holds and better[shift][row] > 0]
            if len(run) >= _SHORTEST_RUN and len(run) > 0.6 * (run[-1] - run[0] + 1):
                yield (
                    float(better[shift][run].sum()),
                    range(run[0], run[-1] + 1),
                    shift,
                    " and ".join(sorted(statements[shift])),
                )


def find_by_relations(network: Network, columns: list[list[Cell]]) -> None:
    """The run that mends most goes first, since one slipped column can mimic another."""
    laws = [law for law in network.laws if len(law.rows[0]) > 1 and not law.loose]
    rounding = {law: network.rounding_of(law).sum(axis=0) for law in laws}
    for _ in columns:
        runs = [(run, cells) for cells in columns for run in _runs(network, cells, rounding)]
        if not runs:
            return
        (_, homes, shift, basis), cells = max(runs, key=lambda item: item[0][0])
        _report(network, cells, homes, shift, basis)


def find_by_smoothness(network: Network, law: Law) -> None:
    """With no relation to other columns, a slip shows only as two kinks in a smooth curve.

    Each possible run is moved back and refitted; the best must beat the column as printed.
    """
    y, basis = law.gap(*network.values(law)), law.drifts[0]
    count = len(y)
    if np.isfinite(y).sum() < 12:
        return
    rounding = np.hypot(ROUNDING_SD * network.rounding_of(law)[0], law.floor)
    data = Data(y, rounding, law.span * np.ones(count), np.zeros(count, int))
    printed = robust_fit(basis, data)
    known = np.flatnonzero(np.isfinite(y))
    # A kink is a step between rows that is nothing, or double, beside the fitted curve's step.
    jumps = np.nan_to_num(
        np.abs(np.diff(y[known]) / np.diff((basis @ printed.coefficients)[known]) - 1)
    )
    kinks = {
        int(known[at + 1]) + near
        for at in np.argsort(-jumps)[:8]
        if jumps[at] > 0.3
        for near in (-1, 0, 1)
    }
    screened = []
    for start, stop in combinations(sorted(kinks | {0, count}) if kinks else (), 2):
        for shift in (-1, 1):
            homes = range(max(start - shift, 0), min(stop - shift, count))
            if len(homes) < _SHORTEST_RUN or stop > count or stop - start == count:
                continue
            moved = y.copy()
            moved[start:stop] = np.nan
            moved[homes.start : homes.stop] = y[homes.start + shift : homes.stop + shift]
            rows = np.isfinite((moved + basis.sum(axis=1)) / rounding) & (
                printed.inliers | (moved != y)
            )
            scaled, target = basis[rows] / rounding[rows, None], (moved / rounding)[rows]
            misfit = np.abs(target - scaled @ np.linalg.lstsq(scaled, target)[0])
            screened.append((float(np.mean(np.log1p(misfit))), homes, shift, moved))
    best = (printed.score - 25, range(0), 0)
    for _, homes, shift, moved in sorted(screened, key=lambda option: option[0])[:3]:
        lost = np.isnan(moved) & np.isfinite(y)
        score = robust_fit(basis, replace(data, y=moved)).score + np.sum(
            10 + 2 * np.log(rounding[lost])
        )
        best = min(best, (float(score), homes, shift), key=lambda option: option[0])
    if best[1]:
        _report(
            network, [row[0] for row in law.rows], best[1], best[2], "the smoothness of the column"
        )
