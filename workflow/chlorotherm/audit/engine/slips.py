"""Columns that slipped by a row or two, found from the laws that they stand in.

Where a tight law ties a column to others, each row is tried with the values of the rows around it.
A run of rows whose laws then close far better has slipped. A column that stands in no such law
shows a slip only as two kinks in its curve, so the runs between its sharpest kinks are moved back
and scored. Either way, the ends of a run are then set where they leave the column smoothest.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, groupby, product
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, exactly, fit_trend
from chlorotherm.audit.engine.robust import NoisyValues, robust_fit
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import Cell, tidy
from chlorotherm.thermo.constants import Array

SLIP_CONFIDENCE = 0.98  # of the moved texts, which stand in the print
SHIFTS = (1, -1, 2, -2)  # rows, the commonest first
_LONGEST_SHIFT = max(SHIFTS)
_SHORTEST_RUN = 3  # rows; fewer are taken as single errors
_CLEARLY = 4.0  # times better or worse, and times the rounding
_DENSE = 0.6  # the share of a run's rows that the shift must improve

# A column on its own.
_FEWEST_ROWS = 12  # from which a curve is stiff enough to show kinks
_STIFF_TERMS = 6  # a freer curve would bend to the kinks
_KINK = 0.3  # the share by which a step between rows differs from the curve's
_MOST_KINKS = 8  # the sharpest are tried
_MOST_SCORED = 12  # the most promising runs are fitted in full
_LOST_VALUE = 10.0  # in a fit's score: the price of a value that a slip pushes out
_SLIP_PRICE = 25.0  # and of assuming a slip at all


class SlippedRun(NamedTuple):
    """The rows `homes` of a column have their values printed `shift` rows below them."""

    gain: float
    cells: list[Cell]
    homes: range
    shift: int
    basis: str  # the laws that show it, in words

    def finding(self, where: Callable[[Cell], str]) -> Finding:
        cells, homes, shift = self.cells, self.homes, self.shift
        moved = {
            cells[row]: tidy(cells[row + shift].text)
            for row in homes
            if math.isfinite(cells[row + shift].guess)
        }
        run = cells[homes[0] + min(shift, 0) : homes[-1] + 1 + max(shift, 0)]
        evidence = (
            f"From {where(run[0])} to {where(run[-1])}, {run[0].quantity} is printed "
            f"{counted(abs(shift), 'row')} too {'low' if shift > 0 else 'high'}, by {self.basis}."
        )
        return Finding(
            Kind.SLIP,
            run[0],
            evidence,
            SLIP_CONFIDENCE,
            expected=moved.get(run[0], ""),
            suggested=moved.get(run[0], ""),
            corrections=moved,
            size=len(moved),
            # At one end of the run a value has been lost; the laws must supply it.
            lost=tuple(cell for cell in run if cell not in moved),
        )


@dataclass
class _ShiftTally:
    """What the laws say, row by row, of one shift of one column."""

    better: Array  # ln of the factor by which their gaps shrink
    worse: Array  # how many clearly widen
    statements: set[str] = field(default_factory=set)

    def add(self, law: Law, rows: Array, before: Array, after: Array, rounding: Array) -> None:
        beyond_rounding = (_CLEARLY - 1) * rounding
        improved = (after < np.maximum(before / _CLEARLY, rounding)) & (before > beyond_rounding)
        self.better[rows] += np.where(improved, np.log(before / np.maximum(after, rounding)), 0)
        self.worse[rows] += (before < after / _CLEARLY) & (after > beyond_rounding)
        if improved.sum() >= _SHORTEST_RUN:
            self.statements.add(law.statement)

    def runs(self, cells: list[Cell], shift: int) -> Iterator[SlippedRun]:
        """Stretches in which no row gets worse, and most get better."""
        for unharmed, stretch in groupby(range(len(cells)), key=lambda row: self.worse[row] == 0):
            rows = [row for row in stretch if unharmed and self.better[row] > 0]
            if len(rows) < _SHORTEST_RUN:
                continue
            homes = range(rows[0], rows[-1] + 1)
            if len(rows) > _DENSE * len(homes):
                basis = " and ".join(sorted(self.statements))
                yield SlippedRun(self.better[rows].sum(), cells, homes, shift, basis)


def _runs(reading: BestReading, cells: list[Cell], rounding: dict[Law, Array]) -> list[SlippedRun]:
    """Runs of rows whose laws close far better with a neighbouring row's value."""
    padded = np.pad(reading.values(cells), _LONGEST_SHIFT, constant_values=np.nan)
    row_of = {cell: row for row, cell in enumerate(cells)}
    tallies = {shift: _ShiftTally(np.zeros(len(cells)), np.zeros(len(cells))) for shift in SHIFTS}
    for law in rounding:
        place = next((n for n, cell in enumerate(law.rows[0]) if cell in row_of), None)
        if place is None:
            continue
        rows = np.array([row_of[row[place]] for row in law.rows])
        values = law.values(reading)
        before = np.abs(law.gap(*values))
        for shift, tally in tallies.items():
            values[place] = padded[rows + _LONGEST_SHIFT + shift]
            tally.add(law, rows, before, np.abs(law.gap(*values)), rounding[law])
    return [run for shift, tally in tallies.items() for run in tally.runs(cells, shift)]


class SmoothColumn:
    """A column beside the law of its smoothness."""

    def __init__(self, law: Law, reading: BestReading) -> None:
        self.law = law
        self.cells = [row[-1] for row in law.rows]
        values = law.values(reading)
        self.y = law.gap(*values)
        self.terms = law.terms(values)
        self.rounding = np.hypot(ROUNDING_SD * exactly(law, reading).digit_effects[-1], law.floor)

    def _score(self, y: Array) -> float:
        """How rough the column would be with these values; lower is smoother."""
        fit = fit_trend(self.terms, NoisyValues(y, self.rounding, self.law.spans))
        # The further an outlier lies, the less likely is its very value.
        of_outliers = 2 * np.log(np.fmax(np.abs(fit.gap) / (THRESHOLD * fit.sd), 1)).sum()
        lost = np.isnan(y) & np.isfinite(self.y)
        of_lost = np.sum(_LOST_VALUE + 2 * np.log(self.rounding[lost]))
        return fit.score + float(of_outliers + of_lost)

    def _moved_back(self, homes: range, shift: int) -> Array:
        sources = slice(homes.start + shift, homes.stop + shift)
        y = self.y.copy()
        y[sources] = np.nan
        y[homes] = self.y[sources]
        return y

    def with_best_ends(self, run: SlippedRun) -> SlippedRun | None:
        """The run with the ends that leave the column smoothest; None if it gets rougher."""
        lowest = max(-run.shift, 0)
        highest = len(self.y) - max(run.shift, 0)
        # A column that is moved whole stays as smooth, so some rows must stay to show the kink.
        longest = max(len(run.homes), len(self.y) - _SHORTEST_RUN - abs(run.shift))

        def score_of(homes: range) -> float:
            if lowest <= homes.start and homes.stop <= highest and 1 < len(homes) <= longest:
                return self._score(self._moved_back(homes, run.shift))
            return math.inf

        best = run.homes
        best_score = self._score(self._moved_back(best, run.shift))
        for at_start, at_stop in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            while True:
                homes = range(best.start + at_start, best.stop + at_stop)
                score = score_of(homes)
                if not score < best_score - _LOST_VALUE:
                    break
                best, best_score = homes, score
        if best_score < self._score(self.y) + _SLIP_PRICE:
            return run._replace(homes=best)
        return None

    def _kinks(self, y: Array, curve: Array) -> Array:
        """The share by which each step between known rows differs from the curve's."""
        known = np.isfinite(y)
        steps = np.diff(curve[known])
        steep = np.abs(steps) > _CLEARLY**2 * self.rounding[known][1:]
        return np.nan_to_num(np.abs(np.diff(y[known]) / steps - 1)) * steep

    def _runs_between(self, kinks: list[int], curve: Array) -> list[tuple[range, int]]:
        """The homes and shift of each run from kink to kink, the most promising first."""
        count = len(self.y)
        ends = {0, count, *(min(row + near, count) for row in kinks for near in (-1, 0, 1))}
        runs = [
            (range(max(start - shift, 0), min(stop - shift, count)), shift)
            for (start, stop), shift in product(combinations(sorted(ends), 2), (1, -1))
            if _SHORTEST_RUN <= stop - start <= count - _SHORTEST_RUN
        ]

        def kinks_left(run: tuple[range, int]) -> float:
            return np.sum(np.minimum(self._kinks(self._moved_back(*run), curve), 1) ** 2)

        return sorted(runs, key=kinks_left)

    def _score_without_a_slip(self, kinks: list[int]) -> float:
        """One wrong cell makes two kinks as well."""
        rows = np.arange(len(self.y))
        lone = (row - back for row in kinks[:2] for back in (0, 1))
        dropped = (np.where(rows == row, np.nan, self.y) for row in lone)
        return min(map(self._score, (self.y, *dropped)))

    def slipped(self) -> SlippedRun | None:
        """The slip that the kinks in this column show, if any."""
        known = np.flatnonzero(np.isfinite(self.y))
        if len(known) < _FEWEST_ROWS:
            return None
        stiff = self.terms[:, :_STIFF_TERMS]
        data = NoisyValues(self.y, self.rounding, self.law.spans)
        curve = stiff @ robust_fit(stiff, data).coefficients

        sharpness = self._kinks(self.y, curve)
        sharpest = np.argsort(-sharpness)[:_MOST_KINKS]
        kinks = known[1:][sharpest[sharpness[sharpest] > _KINK]].tolist()
        if not kinks:
            return None

        to_beat = self._score_without_a_slip(kinks) - _SLIP_PRICE
        runs = []
        for homes, shift in self._runs_between(kinks, curve)[:_MOST_SCORED]:
            gain = to_beat - self._score(self._moved_back(homes, shift))
            runs.append(SlippedRun(gain, self.cells, homes, shift, self.law.statement))
        best = max(runs, key=lambda run: run.gain, default=None)
        return self.with_best_ends(best) if best and best.gain > 0 else None


def by_relations(
    reading: BestReading,
    laws: list[Law],
    columns: list[list[Cell]],
    curves: list[SmoothColumn],
    where: Callable[[Cell], str],
) -> Iterator[Finding]:
    """The run that gains most goes first, since one slipped column can mimic another."""
    rounding = {law: exactly(law, reading).digit_effects.sum(axis=0) for law in laws}
    curve_of = {curve.cells[0]: curve for curve in curves if curve.cells in columns}

    def confirmed(run: SlippedRun) -> SlippedRun | None:
        curve = curve_of.get(run.cells[0])
        return curve.with_best_ends(run) if curve else run

    for _ in columns:
        runs = [run for cells in columns for run in _runs(reading, cells, rounding)]
        runs.sort(key=lambda run: -run.gain)
        best = next(filter(None, map(confirmed, runs)), None)
        if best is None:
            return
        finding = best.finding(where)
        yield finding
        reading = reading.after([finding])
