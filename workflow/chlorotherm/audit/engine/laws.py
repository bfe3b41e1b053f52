"""Laws between printed cells, and how closely each holds in the table at hand."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
from scipy.ndimage import median_filter

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.robust import (
    ROUNDING_SD,
    THRESHOLD,
    TINY,
    NoisyValues,
    RobustFit,
    robust_fit,
    roughness,
)
from chlorotherm.reading.printed import Cell
from chlorotherm.thermo.constants import Array

_NEAR_MISS = 4.0  # times the widest gap of rounding; misprints mostly miss by more
_ROUGH_SHARE = 0.07  # of rows; more near misses show careless arithmetic
_WILD = 12.0  # a row's rounding beside its neighbours', beyond which one of its cells is wild
_FEW_ROWS = 4.0  # with this many spare rows, the learnt noise is doubled
_FEWEST_MISSES, _FEWEST_TO_FAIL = 3, 6  # rows that show careless arithmetic, or a law that fails
_TREND_SIZE, _TREND_DECAY = 2.0, 0.4  # the prior doubt about ln of the terms' size, and its fall
_TREND_ROUNDS = 5  # both have then settled
_NEIGHBOURS = [-3, -2, -1, 1, 2, 3]  # the rows that show how rough a curve is at a row
_WINDOW = 5  # rows, among which a wild one stands out
_FLOATING_POINT = 1.001


class Nature(Enum):
    IDENTITY = auto()  # holds within rounding, unless the table shows that it does not
    EQUATION = auto()  # the authors computed the column with it
    TREND = auto()  # is only found to hold


@dataclass(frozen=True, eq=False)
class Law:
    """`gap` takes one SI array for each place in a row, and is zero where the law holds.

    `trend` takes the same, and gives the terms of a smooth drift, each rougher than the last.
    """

    statement: str
    nature: Nature
    rows: list[tuple[Cell, ...]]
    gap: Callable[..., Array]
    trend: Callable[..., Array] | None = None
    floor: Array | float = 0.0  # a standard deviation
    spans: Array | float = 1.0  # how the learnt noise may vary
    output: int | None = None  # the place of the cell that the authors computed from the others
    subject: int | None = None  # the place of the cell that is blamed if the law has a drift
    labels: tuple[int, ...] = ()  # places that hold a row's label, not a result
    steps: Callable[[tuple[Cell, ...], Array], Array] | None = None  # overrides a row's last digits

    def terms(self, values: Array) -> Array:
        return self.trend(*values) if self.trend else np.zeros((values.shape[1], 1))

    def values(self, reading: BestReading) -> Array:
        return np.array([reading.values(cells) for cells in self.rows]).T


@dataclass(frozen=True)
class FittedLaw:
    """A law with the drift and the noise that its rows show."""

    law: Law
    offset: Array  # what leaving each row out of the drift's fit does to its error
    sd: Array
    fit: RobustFit | None = None  # None if the law holds exactly
    parts: Array = field(default_factory=lambda: np.zeros(0))  # of the gap, for each last digit

    def residual(self, values: Array) -> Array:
        gap = self.law.gap(*values)
        return gap - self.law.terms(values) @ self.fit.coefficients if self.fit else gap

    def errors(self, values: Array, row: int | slice = slice(None)) -> Array:
        """In standard deviations: for all rows, or for trial values of one."""
        return (self.residual(values) - self.offset[row]) / self.sd[row]

    def true_share(self, row: int) -> float:
        """Of `sd`, which for an exact law stands for the widest gap and not for the scatter."""
        rounding = ROUNDING_SD * np.linalg.norm(self.parts[:, row])
        return 1.0 if self.fit else float(np.hypot(rounding, np.max(self.law.floor)) / self.sd[row])

    def slopes(self, values: Array) -> Array:
        steps, base = -1e-7 * (np.abs(values) + 1e-9), self.residual(values)
        moved = (values + steps * place[:, None] for place in np.eye(len(values)))
        return np.array([self.residual(each) - base for each in moved]) / steps


def _parts(learnt: FittedLaw, reading: BestReading, values: Array) -> Array:
    """Each cell's share of each row's gap, for one unit of its last digit."""
    law = learnt.law

    def steps(cells: tuple[Cell, ...]) -> Array:
        own = reading.steps(cells)
        own[list(law.labels)] = [reading.label_step(cells[place]) for place in law.labels]
        return law.steps(cells, own) if law.steps else own

    usable = values if len(law.rows) > 1 else np.nan_to_num(values, nan=1.0)
    parts = np.abs(learnt.slopes(usable)) * np.transpose([steps(cells) for cells in law.rows])
    # Rows with an unknown or a wild cell borrow from their neighbours.
    for place, part in enumerate(parts):
        known = np.flatnonzero(np.isfinite(part))
        part[:] = np.interp(np.arange(len(part)), known, part[known]) if len(known) else 0
        if len(part) >= _WINDOW and place not in law.labels:
            around = median_filter(part, _WINDOW, mode="nearest")
            part[:] = np.minimum(part, _WILD * around)
    return parts


def exactly(law: Law, reading: BestReading) -> FittedLaw:
    """A law as it would hold with no drift, and no noise but rounding."""
    zeros = np.zeros(len(law.rows))
    parts = _parts(FittedLaw(law, zeros, zeros), reading, law.values(reading))
    widest = _FLOATING_POINT * parts.sum(axis=0) / 2
    return FittedLaw(law, zeros, widest / THRESHOLD + law.floor + TINY, None, parts)


def _is_exact(learnt: FittedLaw, values: Array) -> bool:
    misses = np.abs(learnt.errors(values)) / THRESHOLD
    near = np.sum((misses > 1) & (misses < _NEAR_MISS))
    mostly_fails = len(misses) >= _FEWEST_TO_FAIL and np.mean(misses > 1) > 0.5
    careless = near >= max(_FEWEST_MISSES, _ROUGH_SHARE * len(misses))
    return learnt.law.nature is Nature.IDENTITY and not (careless or mostly_fails)


def fit_trend(terms: Array, data: NoisyValues, start: RobustFit | None = None) -> RobustFit:
    """The data show how large the terms are, and how fast they fall off."""
    order = np.arange(terms.shape[1])
    traits = np.column_stack([np.full(len(order), _TREND_SIZE), _TREND_DECAY * order])
    return robust_fit(terms, data, start, traits, _TREND_ROUNDS)


def learn(law: Law, reading: BestReading, last: FittedLaw | None = None) -> FittedLaw:
    values, learnt = law.values(reading), last if last and last.fit else exactly(law, reading)
    if not learnt.fit and _is_exact(learnt, values):
        return learnt
    terms = law.terms(values)
    # A repaired cell is no evidence.
    results = ([c for n, c in enumerate(cells) if n not in law.labels] for cells in law.rows)
    fresh = [reading.corrected.keys().isdisjoint(cells) for cells in results]
    gaps = np.where(fresh, law.gap(*values), np.nan)
    # The rounding of a label acts through the drift's slope, which only a first fit can give.
    for _ in range(1 if last else 2):
        parts = _parts(learnt, reading, values) if learnt.fit else learnt.parts
        rounding = np.hypot(ROUNDING_SD * np.linalg.norm(parts, axis=0), law.floor)
        fit = fit_trend(terms, NoisyValues(gaps, rounding, law.spans), None if last else learnt.fit)
        learnt = FittedLaw(law, learnt.offset, learnt.sd, fit, parts)
    rows, known = np.arange(len(gaps)), np.flatnonzero(np.isfinite(fit.prediction_sd))
    width = np.interp(rows, known, fit.prediction_sd[known]) if len(known) else np.nan
    spare = np.sum(fit.inliers * (rounding**2 + fit.noise_sd**2) / fit.sd**2, where=fit.inliers)
    model = (1 + _FEW_ROWS / max(spare, 1)) * np.hypot(fit.noise_sd, width)
    neighbours = np.abs(rows[:, None] + _NEIGHBOURS)
    neighbours = np.clip(np.minimum(neighbours, 2 * rows[-1] - neighbours), 0, None)
    sd = np.hypot(rounding, model)
    sd *= roughness(fit, neighbours) if law.nature is Nature.TREND else 1
    return FittedLaw(law, np.nan_to_num(learnt.residual(values) - fit.gap), sd + TINY, fit, parts)
