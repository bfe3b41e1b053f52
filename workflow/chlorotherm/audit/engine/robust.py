"""A Bayesian linear fit that learns its data's noise, and judges each point without that point.

The coefficients have a unit normal prior, so the posterior is one QR decomposition. What the fit
would predict without a point follows from that point's leverage, with no second fit. Outliers are
found in two steps. Annealing starts from a wide noise and narrows it under Cauchy weights, so that
the largest errors leave first. Pruning then drops the worst point until none is bad. Between
prunings the noise, and if wished the prior's widths, are learnt from the points that stayed.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import nnls

from chlorotherm.audit.engine.tolerances import THRESHOLD, TINY, Indices
from chlorotherm.thermo.constants import Array, Mask

# Learning the noise. Errors are in standard deviations.
_MEDIAN_SQUARE = 0.6  # of an error: between the normal law's 0.45 and the uniform law's 0.75
_ORDINARY = 3.5  # larger errors are kept out of the noise, lest a misprint hide itself
_CAP = 2.2  # the others count as this at most
_CAPPED_MEAN_SQUARE = 0.95  # of normal errors under that cap
_NOISE_STEPS = 2  # towards the likeliest noise, in each round
_SECOND_HEARING = 25.0  # nearer outliers rejoin the fit, in case a neighbour was the wrong one

# Annealing.
_COOLING = 0.15  # the least share of its variance that the assumed noise keeps in one step
_MOST_COOLING_STEPS = 40
_SETTLED = 0.1  # the change in any weight, and in the mean ln of the noise, that ends the cooling
_CAUCHY_WIDTH = 3.0  # standard deviations at which a point keeps a quarter of its weight
_FASTEST_RETURN = 1e4  # a weight starts its way back from this far below its target, at most

# Learning the prior's widths.
_LONGEST_WIDENING = 2.0  # of the ln of a width, in one step
_LEAST_LEARNT = 0.05  # a term that the data hardly touch still counts this much in that step

# Floating point.
_LEAST_SPARE = 1e-8  # of 1 - leverage; below this, a left-out gap has no digits
_LONGEST_UPDATE = 1e4  # of a variance; beyond this an update loses digits, so the fit is redone
_LARGEST = 1e30  # of any entry; the squares of larger ones would overflow
_BLOCK = 32  # columns that LAPACK factors at once

_IMAGINED_NEIGHBOURS = 2  # without error, so that chance alone makes no point look rough


@dataclass(frozen=True)
class NoisyValues:
    """Variance = rounding² + Σ level·span², with a level learnt for each group and row of spans."""

    y: Array
    rounding: Array  # a standard deviation
    spans: Array | float = 1.0  # the shapes that the noise beyond rounding may have
    groups: Indices | int = 0  # points of one group share their levels


@dataclass(frozen=True)
class RobustFit:
    coefficients: Array
    root: Array  # root·rootᵀ is their covariance
    gap: Array  # y less what the other points predict
    prediction_sd: Array
    noise_sd: Array  # beyond rounding
    sd: Array  # of the gap: rounding, prediction and noise together
    levels: Array  # of the noise; see NoisyValues
    widths: Array  # the learnt weight of each trait; see robust_fit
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
        covariance = self.whitened @ self.whitened[outlier]
        own_variance = self.sd[outlier] ** 2
        variance = self.prediction_sd**2 / (1 + self.prediction_sd**2 * self.precision)
        residual = self.gap * (1 - variance * self.precision)
        # The rank-one update that takes the outlier in.
        residual = residual - covariance * self.gap[outlier] / own_variance
        variance = np.maximum(variance - covariance**2 / own_variance, 0)
        gap, variance = _left_out(residual, variance, self.precision)
        squares = np.nan_to_num(gap**2 * self.precision / (1 + variance * self.precision))
        worst = int(np.argmax(squares))
        return worst, float(gap[worst]), float(variance[worst] ** 0.5)


def triangular_factor(matrix: Array) -> Array:
    """R of the QR decomposition of a tall matrix."""
    count = matrix.shape[1]
    factored = lapack.dgeqrt(min(count, _BLOCK), matrix)[0]
    return np.triu(factored[:count])


def _posterior(design: Array, y: Array, precision: Array) -> tuple[Array, Array]:
    """The coefficients under a unit prior, and a square root of their covariance."""
    count = design.shape[1]
    used = precision > 0
    weighted = np.column_stack([design[used], y[used]]) * np.sqrt(precision[used])[:, None]
    triangle = triangular_factor(np.vstack([weighted, np.eye(count + 1)]))
    root = lapack.dtrtri(triangle[:count, :count])[0]
    return root @ triangle[:count, count], root


def _left_out(residual: Array, variance: Array, precision: Array) -> tuple[Array, Array]:
    """Each point's gap and prediction variance, had it been left out of the fit."""
    spare = np.maximum(1 - variance * precision, _LEAST_SPARE)
    return residual / spare, variance / spare


class _Pruned(NamedTuple):
    coefficients: Array
    root: Array
    gap: Array  # left out, as is the variance
    variance: Array
    precision: Array


class _LinearProblem:
    """A design and its observations, with unusable points made harmless.

    Throughout, `own` is a point's own variance: its rounding and its noise.
    """

    def __init__(self, design: Array, data: NoisyValues) -> None:
        spans = np.atleast_2d(data.spans + 0 * design[:, 0])
        sizes = np.abs([data.y, data.rounding, spans.sum(0), np.abs(design).sum(1)])
        self.usable = np.all(sizes < _LARGEST, axis=0)
        self.design = np.where(self.usable[:, None], design, 0)
        self.y = np.where(self.usable, data.y, 0)
        self.groups = data.groups + 0 * self.usable
        # These two are variances.
        self.rounding = np.where(self.usable, data.rounding, 1) ** 2 + TINY
        self.spans = np.fmin(np.nan_to_num(spans.T, nan=1.0), _LARGEST) ** 2

    def noise(self, levels: Array) -> Array:
        """Each point's variance beyond rounding."""
        return np.sum(levels[self.groups] * self.spans, axis=1)

    def median_levels(self, excess: Array) -> Array:
        """One level for all of a group's spans, which outliers cannot raise."""
        levels = np.zeros((self.groups.max() + 1, self.spans.shape[1]))
        ratios = excess / self.spans.sum(1)
        for group in np.unique(self.groups[self.usable]):
            members = self.usable & (self.groups == group)
            levels[group] = max(np.median(ratios[members]), 0)
        return levels

    def likeliest_levels(self, gap: Array, known: Array, levels: Array) -> Array:
        """One step towards the levels under which the ordinary points are likeliest.

        `known` is the variance of the gap without any noise.
        """
        total = known + self.noise(levels)
        ordinary = self.usable & (gap**2 <= _ORDINARY**2 * total)
        squares = np.minimum(gap**2 / total, _CAP**2) / _CAPPED_MEAN_SQUARE
        unexplained = squares - known / total
        levels = levels.copy()
        for group in np.unique(self.groups[ordinary]):
            members = ordinary & (self.groups == group)
            shares = self.spans[members] / total[members, None]
            size = np.linalg.norm(shares, axis=0) + TINY
            levels[group] = nnls(shares / size, unexplained[members])[0] / size
        return levels

    def _cauchy_weights(self, gap: Array, variance: Array) -> Array:
        return self.usable / (1 + gap**2 / variance / _CAUCHY_WIDTH**2) ** 2

    def annealed(self) -> tuple[Mask, Array]:
        """Inliers and levels. The assumed noise begins wide, so outliers leave in order of size."""
        design, y = self.design, self.y
        levels = self.median_levels(y**2 / _MEDIAN_SQUARE)
        own = self.rounding + self.noise(levels)
        weights = self._cauchy_weights(y, own + np.sum(design**2, axis=1))
        for _ in range(_MOST_COOLING_STEPS):
            coefficients, root = _posterior(design, y, weights / own)
            variance = np.sum((design @ root) ** 2, axis=1)
            gap, variance = _left_out(y - design @ coefficients, variance, weights / own)

            measured = self.median_levels(gap**2 / _MEDIAN_SQUARE - self.rounding - variance)
            levels = np.maximum(measured, _COOLING * levels)
            before = own
            own = self.rounding + self.noise(levels)

            target = self._cauchy_weights(gap, own + variance)
            weights_settled = np.abs(target - weights).max() < _SETTLED
            if weights_settled and np.mean(np.log(before / own)) < _SETTLED:
                break
            weights = np.sqrt(target * np.maximum(weights, target / _FASTEST_RETURN))
        return gap**2 <= THRESHOLD**2 * (own + variance), levels

    def pruned(self, scale: Array, kept: Mask, own: Array) -> _Pruned:
        """Fit, then drop the worst point until none is bad: an error also smears its neighbours."""
        design = self.design * scale
        precision = (kept & self.usable) / own
        stretch = np.inf  # the most by which an update has multiplied a variance
        for _ in range(len(own) + 1):
            if stretch > _LONGEST_UPDATE:
                coefficients, root = _posterior(design, self.y, precision)
                whitened = design @ root
                residual = self.y - design @ coefficients
                variance = np.sum(whitened**2, axis=1)
                stretch = 1.0
            gap, gap_variance = _left_out(residual, variance, precision)
            squares = np.where(precision > 0, gap**2 / (own + gap_variance), 0)
            worst = int(np.argmax(squares))
            # Where most points are bad, it is the noise that is too low.
            typical = np.median(squares[precision > 0]) / _MEDIAN_SQUARE
            if squares[worst] <= THRESHOLD**2 * np.fmax(typical, 1):
                break

            # Take the point out by a rank-one update of the fit and of its covariance's root.
            direction = whitened[worst]
            with_points = whitened @ direction  # its covariance with each prediction
            with_coefficients = root @ direction
            growth = 1 + gap_variance[worst] / own[worst]
            step = gap[worst] / own[worst]
            gain = growth / own[worst] / (1 + growth**0.5)
            coefficients = coefficients - with_coefficients * step
            residual = residual + with_points * step
            root = root + gain * np.outer(with_coefficients, direction)
            whitened = whitened + gain * np.outer(with_points, direction)
            variance = variance + growth / own[worst] * with_points**2
            precision[worst] = 0
            stretch = max(stretch, growth)
        return _Pruned(coefficients, root, gap, gap_variance, precision)

    def learnt_levels(self, fit: _Pruned, own: Array, levels: Array) -> Array:
        """The noise that a fit's gaps show."""
        known = self.rounding + fit.variance
        extraordinary = fit.gap**2 > _ORDINARY**2 * (own + fit.variance)
        if np.mean(extraordinary) > self.usable.mean() / 2:  # too far off for small steps
            levels = self.median_levels(fit.gap**2 / _MEDIAN_SQUARE - known)
        for _ in range(_NOISE_STEPS):
            levels = self.likeliest_levels(fit.gap, known, levels)
        return levels


def _learnt_widths(traits: Array, widths: Array, coefficients: Array, root: Array) -> Array:
    """One step of Fisher scoring on the marginal likelihood, under a unit prior on the widths."""
    # How much of the prior's variance the data have removed; clipped against floating point.
    learnt = np.clip(np.eye(len(root)) - root @ root.T, -1, 1)
    gradient = traits.T @ (coefficients**2 - np.diag(learnt)) - widths
    information = 2 * traits.T @ learnt**2 @ traits + np.eye(len(widths))
    step = np.linalg.solve(information, gradient)
    change = np.abs(traits @ step) * np.sqrt(np.clip(np.diag(learnt), _LEAST_LEARNT, 1))
    step = step / max(change.max() / _LONGEST_WIDENING, 1)
    return np.clip(widths + step, -THRESHOLD, THRESHOLD)


def robust_fit(
    design: Array,
    data: NoisyValues,
    start: RobustFit | None = None,
    traits: Array | None = None,
    rounds: int = 3,
    widest: float = np.inf,
) -> RobustFit:
    """Fit y = design·c, where each column is scaled so that its c is of order one or less.

    `traits` has a row for each column of the design, and says which columns widen together: the
    prior width of c is exp(min(traits·widths, widest)), and the widths are learnt. A `start` from
    a similar fit supplies inliers and noise. NaN leaves a point out.
    """
    problem = _LinearProblem(design, data)
    if traits is None:
        traits = np.zeros((design.shape[1], 0))
    widths = np.zeros(traits.shape[1])
    if start is None:
        kept, levels = problem.annealed()
    else:
        kept = np.abs(start.gap) <= _SECOND_HEARING * start.sd
        levels = start.levels
        if len(start.widths) == len(widths):
            widths = start.widths

    for _ in range(rounds):
        scale = np.exp(np.minimum(traits @ widths, widest))
        own = problem.rounding + problem.noise(levels)
        fit = problem.pruned(scale, kept, own)
        levels = problem.learnt_levels(fit, own, levels)
        noise = problem.noise(levels)
        kept = fit.gap**2 <= _SECOND_HEARING**2 * (problem.rounding + fit.variance + noise)
        if len(widths):
            may_widen = traits @ widths < widest
            widths = _learnt_widths(traits * may_widen[:, None], widths, fit.coefficients, fit.root)

    root = scale[:, None] * fit.root
    whitened = design @ root
    variance = np.where(problem.usable, fit.variance, np.sum(whitened**2, axis=1))
    return RobustFit(
        coefficients=scale * fit.coefficients,
        root=root,
        gap=np.where(problem.usable, fit.gap, np.nan),
        prediction_sd=np.sqrt(variance),
        noise_sd=np.sqrt(noise),
        sd=np.sqrt(data.rounding**2 + variance + noise),
        levels=levels,
        widths=widths,
        whitened=whitened,
        precision=fit.precision,
    )


def roughness(fit: RobustFit, neighbours: Indices) -> Array:
    """How much wider than predicted the sound neighbours of each point scatter; at least 1.

    A model's misfit is shared by neighbours, and a misprint is not. `neighbours` has a row a point.
    """
    squares = np.where(fit.inliers, (fit.gap / fit.sd) ** 2, np.nan)[neighbours]
    count = np.isfinite(squares).sum(axis=1) + _IMAGINED_NEIGHBOURS
    return np.sqrt(np.maximum(np.nansum(squares, axis=1) / count, 1))
