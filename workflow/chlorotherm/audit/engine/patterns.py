"""Suspect cells of a grid that share a cause: slipped runs and blocks."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise, product
from math import hypot

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from chlorotherm.audit.engine.predicted_table import PredictedTable, Spot
from chlorotherm.audit.engine.repairs import WORTH_SAYING, beyond_misfit, near_enough
from chlorotherm.audit.engine.slips import SHIFTS, SLIP_CONFIDENCE
from chlorotherm.audit.findings import Finding, Kind, Rescale, correcting
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import quoted, tidy, unit_of

_SIMILAR = 2.5  # the ratio within which two misses may have one cause
_ALIKE = 0.02  # the share within which factors are one
_MOST = 0.7  # of a line's cells; the others may have slips of their own, or lie at the edge
_EVEN = 1.5  # tolerances, within which the cells of a block are off by one amount
_SHORTEST_EVEN, _SHORTEST_UNEVEN = 3, 2  # blocks; the second kind has no likely slips instead


def _slipped_runs(
    grid: PredictedTable, suspects: set[Spot], spots: list[Spot], shift: int
) -> Iterator[dict[Spot, str]]:
    """Runs of a line's cells that hold the values of those `shift` places further on."""

    def belongs_further(at: int) -> bool:
        if not 0 <= at + shift < len(spots):
            return False
        home = spots[at + shift]
        return bool(abs(grid.read[spots[at]] - grid.expected[home]) <= grid.tolerance[home])

    wrong = {at for at, spot in enumerate(spots) if spot in suspects}
    fits = [belongs_further(at) or np.isnan(grid.read[spot]) for at, spot in enumerate(spots)]
    for _, group in groupby(range(len(spots)), key=fits.__getitem__):
        if len(run := [at for at in group if at in wrong and belongs_further(at)]) < 2:
            continue
        # The cell at the leading end holds a value from beyond the run, or a repeat.
        cells = sorted(wrong & {*run, *(at + shift for at in run)})
        moved = {at + shift: tidy(grid.cell(spots[at]).text) for at in run}
        yield {spots[at]: moved.get(at) or grid.repair(spots[at]).text for at in cells}


def slips(grid: PredictedTable, spots: frozenset[Spot]) -> Iterator[Finding]:
    suspects, columns = set(spots), range(len(grid.columns))
    for axis, rows in grid.lines:
        lines = [[(column, row) for row in rows] for column in columns]
        lines = [line for line in lines if len(suspects.intersection(line)) > 1]
        for shift in SHIFTS:
            runs = (run for line in lines for run in _slipped_runs(grid, suspects, line, shift))
            if slipped := {spot: text for run in runs for spot, text in run.items()}:
                names = ", ".join(dict.fromkeys(grid.cell(spot).quantity for spot in slipped))
                evidence = (
                    f"{grid.where([row for _, row in slipped])}: {names} slipped along the "
                    f"{axis.line}; {len(slipped)} cells hold values that belong "
                    f"{counted(abs(shift), 'place')} "
                    f"towards {'higher' if shift > 0 else 'lower'} {axis.cells[0].quantity}."
                )
                suspects -= slipped.keys()
                ends = min(slipped), max(slipped)
                chance = min(near_enough(grid.spread[end], grid.steps[end]) for end in ends)
                corrections = {grid.cell(spot): slipped[spot] for spot in sorted(slipped)}
                yield correcting(Kind.SLIP, corrections, evidence, SLIP_CONFIDENCE * chance)


def _clusters(
    grid: PredictedTable, spots: set[Spot], alike: Callable[[Spot, Spot], bool]
) -> list[set[Spot]]:
    """Spots joined through neighbours on a line; a damaged cell is stepped over."""
    joined, judged = DisjointSet(sorted(spots)), np.isfinite(grid.read + grid.expected)
    for (_, rows), column in product(grid.lines, {column for column, _ in spots}):
        line = [(column, row) for row in rows if judged[column, row]]
        trios = zip(line, line[1:], line[2:], strict=False)
        for one, other in (*pairwise(line), *((a, c) for a, b, c in trios if b in grid.suspects)):
            if one in spots and other in spots and alike(one, other):
                joined.merge(one, other)
    return joined.subsets()


class _Block:
    """Neighbouring cells of one column. `offset` is what they are all off by, or else 0."""

    def __init__(self, grid: PredictedTable, spots: list[Spot]) -> None:
        self.grid, self.spots, self.at = grid, spots, tuple(np.transpose(spots))
        self.column, self.rows = spots[0][0], {row for _, row in spots}
        self.misses, self.tolerances = (grid.read - grid.expected)[self.at], grid.tolerance[self.at]
        offset = np.average(self.misses, weights=self.tolerances**-2)
        even = np.all(np.abs(self.misses - offset) <= _EVEN * self.tolerances)
        self.offset = float(offset) if even and len(spots) >= _SHORTEST_EVEN else 0.0
        # All rows that share the second axis's label with one of its own.
        self.lines = np.flatnonzero(np.isin(grid.axes[1].values, grid.axes[1].values[self.at[1]]))
        misses = (grid.read - grid.expected)[self.column, self.lines]
        tolerances = grid.tolerance[self.column, self.lines]
        refuted = np.any((np.abs(misses) <= tolerances) & (np.abs(misses - offset) > tolerances))
        most = len(spots) > _MOST * np.isfinite(tolerances).sum()
        self.fills_lines = bool(self.offset and most and not refuted)

    def amount(self) -> str:
        grid, cell = self.grid, self.grid.cell(self.spots[0])
        misses = self.misses / grid.reading.scale(cell)
        factors = (grid.read / grid.expected)[self.at]
        if self.offset or len(misses) == 1:
            return f"{cell.quantity} is off by {np.median(misses):+.4g} {unit_of(cell)}"
        if np.ptp(factors) < _ALIKE * abs(np.median(factors) - 1):
            return f"{cell.quantity} is {np.median(factors):.5g} times the right value"
        span = f"{misses.min():+.4g} to {misses.max():+.4g}"
        return f"{cell.quantity} is off by {span} {unit_of(cell)}"

    def repairs(self) -> Iterator[tuple[Spot, str, float]]:
        """Each cell's text, and the probability that it is near enough."""
        grid, of_offset = self.grid, np.median(self.grid.spread[self.at]) / len(self.spots) ** 0.5
        for spot in self.spots:
            step, value, spread = grid.steps[spot], grid.expected[spot], grid.spread[spot]
            if self.offset:
                value = grid.read[spot] - round(self.offset / step) * step
                spread = min(spread, of_offset)
            yield spot, grid.reading.write(grid.cell(spot), value), near_enough(spread, step)

    def open_ends(self) -> int:
        """The cells next to it that may belong to it, for all that can be told."""
        grid, miss, ends = self.grid, np.median(self.misses), set()
        for _, rows in grid.lines:
            if len(self.rows.intersection(rows)) > 1:
                pairs = (pair for pair in pairwise(rows) if len(self.rows.intersection(pair)) == 1)
                ends |= {row for pair in pairs for row in pair} - self.rows
        at = self.column, sorted(ends)
        off = grid.read[at] - grid.expected[at]
        differs = np.abs(off - miss) > np.maximum(grid.tolerance[at], abs(miss) / 2)
        return int(np.sum(np.isfinite(grid.read[at]) & ~differs))

    def shares_cause(self, other: "_Block") -> bool:
        """Columns that are wrong in the same rows, or lines of a column that are off alike."""
        if self.column != other.column:
            return 2 * len(self.rows & other.rows) > len(self.rows | other.rows)
        alike = abs(self.offset - other.offset) <= np.median(self.tolerances)
        return bool(alike and self.fills_lines and other.fills_lines)


def _blocks(grid: PredictedTable, suspects: frozenset[Spot]) -> Iterator[_Block]:
    off, ratio = grid.read - grid.expected, grid.read / grid.expected
    relative = np.abs(grid.tolerance / grid.expected)
    # A lost sign has its own cause.
    spots = {spot for spot in suspects if abs(ratio[spot] + 1) > _ALIKE}

    def same_amount(one: Spot, other: Spot) -> bool:
        same_offset = abs(off[one] - off[other]) <= hypot(
            grid.tolerance[one], grid.tolerance[other]
        )
        same_factor = abs(ratio[one] / ratio[other] - 1) <= relative[one] + relative[other]
        return bool((same_offset or same_factor) and off[one] * off[other] > 0)

    def similar(one: Spot, other: Spot) -> bool:
        return bool(1 / _SIMILAR < off[one] / off[other] < _SIMILAR and 0.5 < ratio[one] < 2)

    for alike, shortest in ((same_amount, _SHORTEST_EVEN), (similar, _SHORTEST_UNEVEN)):
        for cluster in (each for each in _clusters(grid, spots, alike) if len(each) >= shortest):
            if alike is same_amount or sum(map(grid.is_lone_slip, cluster)) < len(cluster) / 2:
                spots -= cluster
                yield _Block(grid, sorted(cluster))
    for row in sorted({row for _, row in spots}):
        whole = [(column, row) for column in range(len(grid.columns)) if (column, row) in spots]
        if sum(not grid.is_lone_slip(spot) for spot in whole) > 1:
            yield from (_Block(grid, [spot]) for spot in whole)


def blocks(
    grid: PredictedTable, suspects: frozenset[Spot], from_a_zero: list[bool]
) -> Iterator[Finding]:
    """`from_a_zero` marks the columns whose zero is arbitrary: whole lines may have another."""
    groups: list[list[_Block]] = []
    for block in _blocks(grid, suspects):
        joined = [group for group in groups if any(map(block.shares_cause, group))]
        groups = [*(g for g in groups if g not in joined), [*(b for g in joined for b in g), block]]
    for group in groups:
        repairs = [repair for block in group for repair in block.repairs()]
        rows = [row for (_, row), _, _ in repairs]
        misses = np.concatenate([np.abs(block.misses) / block.tolerances for block in group])
        if (wrong := beyond_misfit(float(np.median(misses)))) < WORTH_SAYING:
            continue
        amounts = " and ".join({block.column: block.amount() for block in group}.values())
        evidence = f"{grid.where(rows)}: {amounts} in {len(rows)} neighbouring cells."
        # The cells share the surface's error, so all are right about as often as the worst.
        confidence = wrong * min(chance for _, _, chance in repairs)
        corrections = {grid.cell(spot): text for spot, text, _ in sorted(repairs)}
        if not all(from_a_zero[block.column] and block.fills_lines for block in group):
            confidence /= 2 ** max(block.open_ends() for block in group)
            yield correcting(Kind.BLOCK, corrections, evidence, confidence)
            continue
        labels = dict.fromkeys(quoted(grid.axes[1].cells[row]) for row in rows)
        lines = f"{grid.axes[0].line}{'s' * (len(labels) > 1)} at {', '.join(labels)}"
        shifts = {grid.columns[b.column][r]: Rescale(1, -b.offset) for b in group for r in b.lines}
        evidence = f"All along the {lines}, {amounts}: another reference state."
        finding = correcting(Kind.OFFSET, corrections, evidence, confidence, rescaled=shifts)
        yield replace(finding, corrections={})
