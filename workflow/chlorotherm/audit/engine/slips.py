"""Columns that slipped by a row or two, found from the laws that they stand in."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, groupby, product
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, exactly, fit_trend
from chlorotherm.audit.engine.robust import ROUNDING_SD, THRESHOLD, NoisyValues, robust_fit
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import Cell, tidy
from chlorotherm.thermo.constants import Array

SLIP_CONFIDENCE = 0.98  # of the moved texts, which stand in the print
SHIFTS = (1, -1, 2, -2)
_SHORTEST_RUN = 3
_CLEARLY = 4.0  # times better or worse, and times the rounding
_FEWEST_ROWS = 12
_STIFF_TERMS = 6  # a freer curve would bend to the kinks
_KINK = 0.3  # the share by which a step between rows differs from the curve's
_LOST_VALUE, _SLIP_PRICE = 10.0, 25.0  # in a fit's score
_DENSE = 0.6  # the share of a run's rows that the move must mend
_MOST_KINKS, _MOST_SCORED = 8, 12  # the sharpest kinks are tried, and the best runs fitted in full


class Run(NamedTuple):
    """The rows `homes` of a column have their values printed `shift` rows below them."""

    gain: float
    cells: list[Cell]
    homes: range
    shift: int
    basis: str

    def finding(self, where: Callable[[Cell], str]) -> Finding:
        _, cells, homes, shift, basis = self
        sources = {cells[row]: cells[row + shift] for row in homes}
        moved = {cell: tidy(by.text) for cell, by in sources.items() if math.isfinite(by.guess)}
        # At one end of the run a value has been lost; the laws must supply it.
        run = cells[homes[0] + min(shift, 0) : homes[-1] + 1 + max(shift, 0)]
        evidence = (
            f"From {where(run[0])} to {where(run[-1])}, {run[0].quantity} is printed "
            f"{counted(abs(shift), 'row')} too {'low' if shift > 0 else 'high'}, by {basis}."
        )
        text, lost = moved.get(run[0], ""), tuple(cell for cell in run if cell not in moved)
        finding = Finding(Kind.SLIP, run[0], evidence, SLIP_CONFIDENCE, text, text, moved)
        return replace(finding, size=len(moved), lost=lost)


def _runs(reading: BestReading, cells: list[Cell], rounding: dict[Law, Array]) -> Iterator[Run]:
    """Runs of rows whose laws close far better with a neighbouring row's value."""
    values, count = np.pad(reading.values(cells), 2, constant_values=np.nan), len(cells)
    row_of = {cell: row for row, cell in enumerate(cells)}
    better, worse = {s: np.zeros(count) for s in SHIFTS}, {s: np.zeros(count) for s in SHIFTS}
    statements = defaultdict(set)
    for law, step in rounding.items():
        place = next((n for n, cell in enumerate(law.rows[0]) if cell in row_of), None)
        if place is None:
            continue
        rows, columns = np.array([row_of[row[place]] for row in law.rows]), law.values(reading)
        before = np.abs(law.gap(*columns))
        for shift in SHIFTS:
            columns[place] = values[rows + 2 + shift]
            after = np.abs(law.gap(*columns))
            improved = after < np.maximum(before / _CLEARLY, step)
            improved &= before > (_CLEARLY - 1) * step
            better[shift][rows] += np.where(improved, np.log(before / np.maximum(after, step)), 0)
            worse[shift][rows] += (before < after / _CLEARLY) & (after > (_CLEARLY - 1) * step)
            if improved.sum() >= _SHORTEST_RUN:
                statements[shift].add(law.statement)
    for shift in SHIFTS:
        for holds, group in groupby(range(count), key=(worse[shift] == 0).__getitem__):
            run = [row for row in group if holds and better[shift][row] > 0]
            if len(run) >= _SHORTEST_RUN and len(run) > _DENSE * (run[-1] - run[0] + 1):
                basis = " and ".join(sorted(statements[shift]))
                yield Run(better[shift][run].sum(), cells, range(run[0], run[-1] + 1), shift, basis)


class SmoothColumn:
    """A column beside the law of its smoothness."""

    def __init__(self, law: Law, reading: BestReading) -> None:
        self.law, self.cells = law, [row[-1] for row in law.rows]
        values = law.values(reading)
        self.y, self.terms = law.gap(*values), law.terms(values)
        self.rounding = np.hypot(ROUNDING_SD * exactly(law, reading).parts[-1], law.floor)

    def score(self, y: Array) -> float:
        lost = np.isnan(y) & np.isfinite(self.y)
        fit = fit_trend(self.terms, NoisyValues(y, self.rounding, self.law.spans))
        # The further an outlier lies, the less likely is its very value.
        outliers = 2 * np.log(np.fmax(np.abs(fit.gap) / (THRESHOLD * fit.sd), 1)).sum()
        return fit.score + float(outliers + np.sum(_LOST_VALUE + 2 * np.log(self.rounding[lost])))

    def moved(self, homes: range, shift: int) -> Array:
        y, sources = self.y.copy(), slice(homes.start + shift, homes.stop + shift)
        y[sources] = np.nan
        y[homes] = self.y[sources]
        return y

    def suited(self, run: Run) -> Run | None:
        """The run with the ends that leave the column smoothest; None if it gets rougher."""
        lowest, highest = max(-run.shift, 0), len(self.y) - max(run.shift, 0)
        # A column that is moved whole stays as smooth, so some rows must stay to show the kink.
        longest = max(len(run.homes), len(self.y) - _SHORTEST_RUN - abs(run.shift))
        best, score = run.homes, self.score(self.moved(run.homes, run.shift))
        for start, stop in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            while True:
                homes = range(best.start + start, best.stop + stop)
                fits = lowest <= homes.start and homes.stop <= highest and 1 < len(homes) <= longest
                own = self.score(self.moved(homes, run.shift)) if fits else math.inf
                if not own < score - _LOST_VALUE:
                    break
                best, score = homes, own
        return run._replace(homes=best) if score < self.score(self.y) + _SLIP_PRICE else None

    def slipped(self) -> Run | None:
        """With no relation to other columns, a slip shows only as two kinks in a smooth curve."""
        y, count, basis = self.y, len(self.y), self.terms[:, :_STIFF_TERMS]
        if len(known := np.flatnonzero(np.isfinite(y))) < _FEWEST_ROWS:
            return None
        curve = (
            basis @ robust_fit(basis, NoisyValues(y, self.rounding, self.law.spans)).coefficients
        )

        def jumps(y: Array) -> Array:
            """The share by which each step between rows differs from the curve's."""
            steps = np.diff(curve[rows := np.isfinite(y)])
            steep = np.abs(steps) > _CLEARLY**2 * self.rounding[rows][1:]
            return np.nan_to_num(np.abs(np.diff(y[rows]) / steps - 1)) * steep

        order = np.argsort(-jumps(y))[:_MOST_KINKS]
        if not (sharpest := known[1:][order[jumps(y)[order] > _KINK]].tolist()):
            return None
        kinks = {0, count, *(min(at + near, count) for at in sharpest for near in (-1, 0, 1))}
        options = [
            (range(max(start - shift, 0), min(stop - shift, count)), shift)
            for (start, stop), shift in product(combinations(sorted(kinks), 2), SHIFTS[:2])
            if _SHORTEST_RUN <= stop - start <= count - _SHORTEST_RUN
        ]
        options.sort(key=lambda option: np.sum(np.minimum(jumps(self.moved(*option)), 1) ** 2))
        # One wrong cell makes kinks too.
        lone = (at - back for at in sharpest[:2] for back in (0, 1))
        dropped = (np.where(np.arange(count) == row, np.nan, y) for row in lone)
        to_beat = min(map(self.score, (y, *dropped))) - _SLIP_PRICE
        runs = (
            Run(to_beat - self.score(self.moved(*option)), self.cells, *option, self.law.statement)
            for option in options[:_MOST_SCORED]
        )
        best = max(runs, key=lambda run: run.gain, default=None)
        return self.suited(best) if best and best.gain > 0 else None


def by_relations(
    reading: BestReading,
    laws: list[Law],
    columns: list[list[Cell]],
    curves: list[SmoothColumn],
    where: Callable[[Cell], str],
) -> Iterator[Finding]:
    """The run that mends most goes first, since one slipped column can mimic another."""
    rounding = {law: exactly(law, reading).parts.sum(axis=0) for law in laws}
    own = {curve.cells[0]: curve for curve in curves if curve.cells in columns}
    for _ in columns:
        runs = [run for cells in columns for run in _runs(reading, cells, rounding)]
        runs.sort(key=lambda run: -run.gain)
        suited = (own[run.cells[0]].suited(run) if run.cells[0] in own else run for run in runs)
        if not (best := next(filter(None, suited), None)):
            return
        yield (finding := best.finding(where))
        reading = reading.after([finding])
