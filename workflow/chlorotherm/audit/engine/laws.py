"""Laws between printed cells, and how closely each holds in the table at hand.

An identity is first taken as exact: its tolerance is the widest gap that the rounding of its cells
can open. If many rows miss it, or the law is no identity, its gaps are fitted by a smooth drift.
Each row is then judged by what the other rows predict, with the noise that they show.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
from scipy.ndimage import median_filter

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.robust import NoisyValues, RobustFit, robust_fit, roughness
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD, TINY, Indices
from chlorotherm.reading.printed import Cell
from chlorotherm.thermo.constants import Array

# When an identity is not taken as exact.
_NEAR_MISS = 4.0  # times the widest gap of rounding; misprints mostly miss by more
_CARELESS_SHARE = 0.07  # of rows; more near misses show careless arithmetic
_FEWEST_CARELESS = 3  # near misses; fewer may be small misprints
_FEWEST_TO_FAIL = 6  # rows, from which a failing majority speaks against the law itself

# The rounding of a row.
_WILD = 12.0  # times its neighbours', beyond which one of its cells is wild
_WINDOW = 5  # rows, among which a wild one stands out
_FLOATING_POINT = 1.001  # lets a gap that is exactly the widest pass
_SLOPE_STEP = 1e-7  # relative, of a finite difference
_NEAR_ZERO = 1e-9  # gives a value of 0 a step too

# The drift.
_TREND_SIZE = 2.0  # the prior doubt about ln of the terms' size
_TREND_DECAY = 0.4  # the same for its fall from one term to the next
_TREND_ROUNDS = 5  # both have then settled
_FEW_ROWS = 4.0  # with this many spare rows, the learnt noise is doubled
_NEIGHBOURS = [-3, -2, -1, 1, 2, 3]  # the rows that show how rough a curve is at a row


class Nature(Enum):
    """Of a law; the strongest first."""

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
    floor: Array | float = 0.0  # the least standard deviation of the gap
    spans: Array | float = 1.0  # how the learnt noise may vary
    output: int | None = None  # the place of the cell that the authors computed from the others
    subject: int | None = None  # the place of the cell that is blamed if the law has a drift
    labels: tuple[int, ...] = ()  # places that hold a row's label, not a result
    steps: Callable[[tuple[Cell, ...], Array], Array] | None = None  # overrides a row's last digits

    def terms(self, values: Array) -> Array:
        """The design of the drift."""
        if self.trend is None:
            return np.zeros((values.shape[1], 1))
        return self.trend(*values)

    def values(self, reading: BestReading) -> Array:
        """In SI, by place and then by row."""
        return np.array([reading.values(cells) for cells in self.rows]).T


@dataclass(frozen=True)
class FittedLaw:
    """A law with the drift and the noise that its rows show."""

    law: Law
    offset: Array  # what leaving each row out of the drift's fit does to its error
    sd: Array
    fit: RobustFit | None = None  # None if the law holds exactly
    # By place and row: how far one unit of the cell's last digit moves the gap.
    digit_effects: Array = field(default_factory=lambda: np.zeros(0))

    def residual(self, values: Array) -> Array:
        """The gap less its drift."""
        gap = self.law.gap(*values)
        if self.fit is None:
            return gap
        return gap - self.law.terms(values) @ self.fit.coefficients

    def errors(self, values: Array, row: int | slice = slice(None)) -> Array:
        """In standard deviations: for all rows, or for trial values of one."""
        return (self.residual(values) - self.offset[row]) / self.sd[row]

    def scatter_share(self, row: int) -> float:
        """The true scatter over `sd`, which for an exact law stands for the widest gap."""
        if self.fit:
            return 1.0
        rounding = ROUNDING_SD * np.linalg.norm(self.digit_effects[:, row])
        return float(np.hypot(rounding, np.max(self.law.floor)) / self.sd[row])

    def slopes(self, values: Array) -> Array:
        """Of the residual in each cell, by place and row."""
        # Downwards, since a curve may end at the hottest row.
        steps = -_SLOPE_STEP * (np.abs(values) + _NEAR_ZERO)
        base = self.residual(values)
        moved = (values + steps * place[:, None] for place in np.eye(len(values)))
        return np.array([self.residual(each) - base for each in moved]) / steps


def _last_digits(law: Law, reading: BestReading, cells: tuple[Cell, ...]) -> Array:
    steps = reading.steps(cells)
    for place in law.labels:
        steps[place] = reading.label_step(cells[place])
    return law.steps(cells, steps) if law.steps else steps


def _filled(values: Array, otherwise: float) -> Array:
    """With each unknown entry interpolated between its neighbours."""
    known = np.flatnonzero(np.isfinite(values))
    if not len(known):
        return np.full(len(values), otherwise)
    return np.interp(np.arange(len(values)), known, values[known])


def _digit_effects(fitted: FittedLaw, reading: BestReading, values: Array) -> Array:
    """Rows with an unknown or a wild cell borrow from their neighbours."""
    law = fitted.law
    if len(law.rows) <= 1:  # it has none
        values = np.nan_to_num(values, nan=1.0)
    steps = np.transpose([_last_digits(law, reading, cells) for cells in law.rows])
    effects = np.abs(fitted.slopes(values)) * steps
    for place, effect in enumerate(effects):
        effect[:] = _filled(effect, 0.0)
        if len(effect) >= _WINDOW and place not in law.labels:
            around = median_filter(effect, _WINDOW, mode="nearest")
            effect[:] = np.minimum(effect, _WILD * around)
    return effects


def exactly(law: Law, reading: BestReading) -> FittedLaw:
    """A law as it would hold with no drift, and no noise but rounding."""
    zeros = np.zeros(len(law.rows))
    effects = _digit_effects(FittedLaw(law, zeros, zeros), reading, law.values(reading))
    widest = _FLOATING_POINT * effects.sum(axis=0) / 2
    return FittedLaw(law, zeros, widest / THRESHOLD + law.floor + TINY, None, effects)


def _is_exact(fitted: FittedLaw, values: Array) -> bool:
    misses = np.abs(fitted.errors(values)) / THRESHOLD
    near_misses = np.sum((misses > 1) & (misses < _NEAR_MISS))
    careless = near_misses >= max(_FEWEST_CARELESS, _CARELESS_SHARE * len(misses))
    mostly_fails = len(misses) >= _FEWEST_TO_FAIL and np.mean(misses > 1) > 1 / 2
    return fitted.law.nature is Nature.IDENTITY and not (careless or mostly_fails)


def fit_trend(terms: Array, data: NoisyValues, start: RobustFit | None = None) -> RobustFit:
    """The data show how large the terms are, and how fast they fall off."""
    order = np.arange(terms.shape[1])
    traits = np.column_stack([np.full(len(order), _TREND_SIZE), _TREND_DECAY * order])
    return robust_fit(terms, data, start, traits, _TREND_ROUNDS)


def _is_uncorrected(law: Law, reading: BestReading, cells: tuple[Cell, ...]) -> bool:
    results = (cell for place, cell in enumerate(cells) if place not in law.labels)
    return reading.corrected.keys().isdisjoint(results)


def _neighbouring_rows(count: int) -> Indices:
    """Those of each row, reflected at either end of the table."""
    rows = np.abs(np.arange(count)[:, None] + _NEIGHBOURS)
    return np.clip(np.minimum(rows, 2 * (count - 1) - rows), 0, None)


def _row_sd(law: Law, fit: RobustFit, rounding: Array) -> Array:
    """Rounding, noise and the drift's own doubt; widened where few rows showed the noise."""
    drift_sd = _filled(fit.prediction_sd, np.nan)
    redundancy = fit.inliers * (rounding**2 + fit.noise_sd**2) / fit.sd**2
    spare_rows = np.sum(redundancy, where=fit.inliers)
    model_sd = (1 + _FEW_ROWS / max(spare_rows, 1)) * np.hypot(fit.noise_sd, drift_sd)
    sd = np.hypot(rounding, model_sd)
    if law.nature is Nature.TREND:
        sd *= roughness(fit, _neighbouring_rows(len(sd)))
    return sd + TINY


def fit_law(law: Law, reading: BestReading, last: FittedLaw | None = None) -> FittedLaw:
    """`last` is the same law, as fitted before some of its cells were corrected."""
    values = law.values(reading)
    fitted = last if last and last.fit else exactly(law, reading)
    if not fitted.fit and _is_exact(fitted, values):
        return fitted

    terms = law.terms(values)
    # A corrected cell is no evidence.
    is_evidence = [_is_uncorrected(law, reading, cells) for cells in law.rows]
    gaps = np.where(is_evidence, law.gap(*values), np.nan)
    # The rounding of a label acts through the drift's slope, which only a first fit can give.
    for _ in range(1 if last else 2):
        effects = _digit_effects(fitted, reading, values) if fitted.fit else fitted.digit_effects
        rounding = np.hypot(ROUNDING_SD * np.linalg.norm(effects, axis=0), law.floor)
        start = None if last else fitted.fit
        fit = fit_trend(terms, NoisyValues(gaps, rounding, law.spans), start)
        fitted = FittedLaw(law, fitted.offset, fitted.sd, fit, effects)
    offset = np.nan_to_num(fitted.residual(values) - fit.gap)
    return FittedLaw(law, offset, _row_sd(law, fit, rounding), fit, effects)
