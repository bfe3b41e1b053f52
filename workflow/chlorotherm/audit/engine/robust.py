"""A Bayesian linear fit that learns its data's noise, and judges each point without that point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack
from scipy.optimize import nnls

from chlorotherm.thermo.constants import Array, Mask

THRESHOLD = 4.5  # standard deviations; 1.3 units of the last digit where rounding is the only noise
ROUNDING_SD = 12**-0.5  # of one unit of the last digit
FEWEST_ROWS = 5  # from which a fit can learn its noise
TINY = 1e-300
NUDGE = 1e-6  # the relative step of a finite difference
_MEDIAN_SQUARE = 0.6  # of a standardised error: between the normal 0.45 and the uniform 0.75
_ORDINARY = 3.5  # larger errors are kept out of the noise, lest a slip hide itself
_CAPPED, _CAPPED_MEAN = 2.2, 0.95  # others count as this at most; the mean square that leaves
_SECOND_HEARING = 25.0  # nearer outliers rejoin the fit, in case a neighbour was the wrong one
_COOLING = 0.15  # the least share of its variance that the assumed noise keeps in one step
_MOST_COOLING_STEPS = 40
_SETTLED = 0.1  # the change in any weight, and in the mean ln of the noise, that ends the cooling
_CAUCHY_WIDTH = 3.0
_LEAST_SPARE = 1e-8  # of 1 - leverage; below this, floating point cannot give a left-out gap
_LONGEST_UPDATE = 1e4  # of a variance; beyond this an update loses digits, so the fit is redone
_LONGEST_WIDENING = 2.0  # of the ln of a prior width, in one step
_LEAST_LEARNT = 0.05  # a term that the data hardly touch still counts this much in that step
_FASTEST_RETURN = 1e4  # a weight starts its way back from this far below its target, at most
_LARGEST = 1e30  # of any entry; the squares of larger ones would overflow
_BLOCK = 32  # columns that LAPACK factors at once

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class NoisyValues:
    """Variance = rounding² + Σ level·span², with a level learnt for each group and row of spans."""

    y: Array
    rounding: Array
    spans: Array | float = 1.0
    groups: Indices | int = 0


@dataclass(frozen=True)
class RobustFit:
    coefficients: Array
    root: Array  # root·rootᵀ is their covariance
    gap: Array  # y less what the other points predict
    prediction_sd: Array
    noise_sd: Array  # beyond rounding
    sd: Array
    levels: Array
    widths: Array  # the learnt weight of each trait
    whitened: Array  # design·root
    precision: Array  # with which each point was fitted; 0 if it was left out

    @property
    def inliers(self) -> Mask:
        return np.abs(self.gap) <= THRESHOLD * self.sd

    @property
    def score(self) -> float:
        """-2·ln of the leave-one-out predictive density, with an outlier's cost capped."""
        misfit = np.minimum((self.gap / self.sd) ** 2, THRESHOLD**2)
        return float(np.nansum(misfit + 2 * np.log(self.sd)))

    def rival(self, outlier: int) -> tuple[int, float, float]:
        """Were this outlier right: the point that would look worst, its gap and predicted sd."""
        reach, own = self.whitened @ self.whitened[outlier], self.sd[outlier] ** 2
        variance = self.prediction_sd**2 / (1 + self.prediction_sd**2 * self.precision)
        residual = self.gap * (1 - variance * self.precision) - reach * self.gap[outlier] / own
        gap, spread = _left_out(residual, np.maximum(variance - reach**2 / own, 0), self.precision)
        squares = np.nan_to_num(gap**2 * self.precision / (1 + spread * self.precision))
        worst = int(np.argmax(squares))
        return worst, float(gap[worst]), float(spread[worst] ** 0.5)


def triangular_factor(matrix: Array) -> Array:
    """R of the QR decomposition of a tall matrix."""
    count = matrix.shape[1]
    return np.triu(lapack.dgeqrt(min(count, _BLOCK), matrix)[0][:count])


def _posterior(design: Array, y: Array, precision: Array) -> tuple[Array, Array]:
    """The coefficients under a unit prior, and a square root of their covariance."""
    count, used = design.shape[1], precision > 0
    weighted = np.column_stack([design[used], y[used]]) * np.sqrt(precision[used])[:, None]
    triangle = triangular_factor(np.vstack([weighted, np.eye(count + 1)]))
    root = lapack.dtrtri(triangle[:count, :count])[0]
    return root @ triangle[:count, count], root


def _left_out(residual: Array, variance: Array, precision: Array) -> tuple[Array, Array]:
    """Each point's gap and prediction variance, had it been left out of the fit."""
    spare = np.maximum(1 - variance * precision, _LEAST_SPARE)
    return residual / spare, variance / spare


class _LinearProblem:
    def __init__(self, design: Array, data: NoisyValues) -> None:
        spans = np.atleast_2d(data.spans + 0 * design[:, 0])
        sizes = np.abs([data.y, data.rounding, spans.sum(0), np.abs(design).sum(1)])
        self.usable = usable = np.all(sizes < _LARGEST, axis=0)
        self.design, self.y = np.where(usable[:, None], design, 0), np.where(usable, data.y, 0)
        self.rounding = np.where(usable, data.rounding, 1) ** 2 + TINY
        self.spans, self.groups = (
            np.fmin(np.nan_to_num(spans.T, nan=1.0), _LARGEST) ** 2,
            data.groups + 0 * usable,
        )

    def noise(self, levels: Array) -> Array:
        return np.sum(levels[self.groups] * self.spans, axis=1)

    def median_levels(self, excess: Array) -> Array:
        """One level for all of a group's spans, which outliers cannot raise."""
        levels = np.zeros((self.groups.max() + 1, self.spans.shape[1]))
        ratios = excess / self.spans.sum(1)
        for group in np.unique(self.groups[self.usable]):
            levels[group] = max(np.median(ratios[self.usable & (self.groups == group)]), 0)
        return levels

    def likeliest_levels(self, gap: Array, known: Array, levels: Array) -> Array:
        """One step towards the levels under which the ordinary points are likeliest."""
        total, levels = known + self.noise(levels), levels.copy()
        ordinary = self.usable & (gap**2 <= _ORDINARY**2 * total)
        squares = np.minimum(gap**2 / total, _CAPPED**2) / _CAPPED_MEAN
        for group in np.unique(self.groups[ordinary]):
            own = ordinary & (self.groups == group)
            shares = self.spans[own] / total[own, None]
            size = np.linalg.norm(shares, axis=0) + TINY
            levels[group] = nnls(shares / size, (squares - known / total)[own])[0] / size
        return levels

    def annealed(self) -> tuple[Mask, Array]:
        """Inliers and levels. The assumed noise begins wide, so outliers leave in order of size."""
        design, y, rounding = self.design, self.y, self.rounding
        levels = self.median_levels(y**2 / _MEDIAN_SQUARE)
        own = rounding + self.noise(levels)

        def cauchy(gap: Array, variance: Array) -> Array:
            return self.usable / (1 + gap**2 / (own + variance) / _CAUCHY_WIDTH**2) ** 2

        weights = cauchy(y, np.sum(design**2, axis=1))
        for _ in range(_MOST_COOLING_STEPS):
            coefficients, root = _posterior(design, y, weights / own)
            variance = np.sum((design @ root) ** 2, axis=1)
            gap, variance = _left_out(y - design @ coefficients, variance, weights / own)
            measured = self.median_levels(gap**2 / _MEDIAN_SQUARE - rounding - variance)
            levels, before = np.maximum(measured, _COOLING * levels), own
            own = rounding + self.noise(levels)
            target = cauchy(gap, variance)
            if np.abs(target - weights).max() < _SETTLED > np.mean(np.log(before / own)):
                break
            weights = np.sqrt(target * np.maximum(weights, target / _FASTEST_RETURN))
        return gap**2 <= THRESHOLD**2 * (own + variance), levels

    def pruned(self, scale: Array, kept: Mask, own: Array) -> tuple[Array, ...]:
        """Fit, then drop the worst point until none is bad: an error also smears its neighbours.

        Returns the coefficients and their root, left-out gaps and variances, and precisions.
        """
        design, precision = self.design * scale, (kept & self.usable) / own
        stretch = np.inf
        for _ in range(len(own) + 1):
            if stretch > _LONGEST_UPDATE:
                coefficients, root = _posterior(design, self.y, precision)
                whitened, residual = design @ root, self.y - design @ coefficients
                variance, stretch = np.sum(whitened**2, axis=1), 1.0
            gap, spread = _left_out(residual, variance, precision)
            squares = np.where(precision > 0, gap**2 / (own + spread), 0)
            worst = int(np.argmax(squares))
            # Where most points are bad, it is the noise that is too low.
            typical = np.median(squares[precision > 0]) / _MEDIAN_SQUARE
            if squares[worst] <= THRESHOLD**2 * np.fmax(typical, 1):
                break
            # Take the point out by a rank-one update of the fit and of its covariance's root.
            direction, growth = whitened[worst], 1 + spread[worst] / own[worst]
            reach, pull = whitened @ direction, root @ direction
            step, gain = gap[worst] / own[worst], growth / own[worst] / (1 + growth**0.5)
            coefficients, residual = coefficients - pull * step, residual + reach * step
            root = root + gain * np.outer(pull, direction)
            whitened = whitened + gain * np.outer(reach, direction)
            variance = variance + growth / own[worst] * reach**2
            precision[worst], stretch = 0, max(stretch, growth)
        return coefficients, root, gap, spread, precision


def _wider_or_narrower(traits: Array, widths: Array, coefficients: Array, root: Array) -> Array:
    """One step of Fisher scoring on the marginal likelihood, under a unit prior on the widths."""
    learnt = np.clip(np.eye(len(root)) - root @ root.T, -1, 1)  # but for floating point
    gradient = traits.T @ (coefficients**2 - np.diag(learnt)) - widths
    step = np.linalg.solve(2 * traits.T @ learnt**2 @ traits + np.eye(len(widths)), gradient)
    change = np.abs(traits @ step) * np.sqrt(np.clip(np.diag(learnt), _LEAST_LEARNT, 1))
    return np.clip(widths + step / max(change.max() / _LONGEST_WIDENING, 1), -THRESHOLD, THRESHOLD)


def robust_fit(
    design: Array,
    data: NoisyValues,
    start: RobustFit | None = None,
    traits: Array | None = None,
    rounds: int = 3,
    widest: float = np.inf,
) -> RobustFit:
    """Fit y = design·c, where each column is scaled so that its c is of order one or less.

    With `traits`, the prior width of c is exp(min(traits·widths, widest)), and the widths are
    learnt. A `start` from a similar fit supplies inliers and noise. NaN leaves a point out.
    """
    problem = _LinearProblem(design, data)
    traits = np.zeros((design.shape[1], 0)) if traits is None else traits
    widths = np.zeros(traits.shape[1])
    if start is None:
        kept, levels = problem.annealed()
    else:
        kept, levels = np.abs(start.gap) <= _SECOND_HEARING * start.sd, start.levels
        widths = start.widths if len(start.widths) == len(widths) else widths
    for _ in range(rounds):
        scale = np.exp(np.minimum(traits @ widths, widest))
        own = problem.rounding + problem.noise(levels)
        coefficients, root, gap, variance, precision = problem.pruned(scale, kept, own)
        known = problem.rounding + variance
        if np.mean(gap**2 > _ORDINARY**2 * (own + variance)) > 0.5 * problem.usable.mean():
            levels = problem.median_levels(gap**2 / _MEDIAN_SQUARE - known)
        for _ in range(2):
            levels = problem.likeliest_levels(gap, known, levels)
        noise = problem.noise(levels)
        kept = gap**2 <= _SECOND_HEARING**2 * (known + noise)
        if len(widths):
            free = traits * (traits @ widths < widest)[:, None]
            widths = _wider_or_narrower(free, widths, coefficients, root)
    gap = np.where(problem.usable, gap, np.nan)
    root = scale[:, None] * root
    whitened = design @ root
    variance = np.where(problem.usable, variance, np.sum(whitened**2, axis=1))
    own, noise, sd = np.sqrt([variance, noise, data.rounding**2 + variance + noise])
    return RobustFit(
        scale * coefficients, root, gap, own, noise, sd, levels, widths, whitened, precision
    )


def roughness(fit: RobustFit, neighbours: Indices) -> Array:
    """How much wider than predicted the sound neighbours of each point scatter; at least 1.

    A model's misfit is shared by neighbours, and a slip is not. `neighbours` has a row a point.
    """
    squares = np.where(fit.inliers, (fit.gap / fit.sd) ** 2, np.nan)[neighbours]
    count = np.isfinite(squares).sum(axis=1)
    # Two imagined neighbours without error keep chance from widening anything.
    return np.sqrt(np.maximum(np.nansum(squares, axis=1) / (count + 2), 1))
