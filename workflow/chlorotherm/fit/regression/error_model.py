"""The weight of each datum, learnt from how the data agree.

A point errs by its own scatter, and by an offset and a slow drift that it shares with the other
points of its source. Where sources disagree by more than that allows, all of them are trusted
less, and one that stands alone against the rest is trusted least.

The shared errors are Gaussian, so `normal` integrates them out exactly, source by source. Four
factors scale the expected errors, and `learn` and `compare_sources` update them by
expectation-maximisation, with the expectation counted as a few observations (votes):

    trust          of a point: its weight under a robust loss
    scatter        of a source: the variance of its points' own errors
    doubt          of a source: the variance of its offset, and of its drift
    disagreement   of a quantity: a further shared variance for all of its sources
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from chlorotherm.fit.regression.arrays import Array, Mask
from chlorotherm.fit.regression.outliers import NEVER_AN_OUTLIER, OUTLIER_SIGMAS

_ROWS_THAT_COUNT = 10  # more rows of a smooth table, or of the form's own error, tell no more
_OFFSET_SHARE = 0.6  # of a shared error's variance
_WAVE_SHARES = (0.28, 0.09, 0.03)  # the rest of it, from the slowest wave up
_SLOWEST_WAVE = 1.5  # half-waves in a unit of position
_TRUSTED_SIGMAS = 3.0  # beyond it, a point's weight falls as under Cauchy's loss
_DEFAULT_VOTES = 4.0  # how many observations a default variance is worth
_WILD_VOTES = 1.0  # that of a laboratory with heavy tails: real ones' are nearly Cauchy's
_DISAGREEMENT_VOTES = 0.1  # keeps sources that hardly overlap from being doubted by chance
_ABSORBED = 3  # of a source's many points: the degrees of freedom that the fit takes up
_COMPARISON_ROUNDS = 4
_FREE_DEGREE = 5  # of the curve about which sources are compared
_FREE_SIZE = 0.1  # the standard deviation of its coefficients, wider than any disagreement
_SHORTEST_HALF_SPAN = 0.1  # in position; over less, that curve would follow single points
_LEAST_VARIANCE = 1e-18  # stands for a shared error of zero


@dataclass(frozen=True)
class ErrorBudget:
    """What is expected of each point. The points of one quantity and source are neighbours.

    Errors are standard deviations, in the unit of the deviations.
    """

    quantity: NDArray[np.str_]
    source: list[str]
    position: Array  # along which a shared error drifts
    own: Array
    shared: Array
    patterns: Array  # further shared errors, each of a known shape: one column each
    form: Array  # the fitted function's own error
    tails: Array  # a factor on the errors, from their usual size to that which holds 95% of them
    measured: Mask  # or else read off a smooth table, whose rows are not independent
    guessed: Mask  # an estimate, whose disagreement casts no doubt on any other source
    lone: Mask  # a single constant, with no neighbours to vouch for it
    firm: Mask  # a condition, which is never doubted


@dataclass(frozen=True)
class Prediction:
    """How a trial function lies against each point. A deviation is NaN where it has no value."""

    deviations: Array
    jacobian: Array
    form_excess: Array  # the function's further error at the point, as a multiple of the usual


def _modes(position: Array) -> Array:
    """An offset and slow waves, whose squares sum to 1. Errors 0.3 apart are half correlated."""
    waves = [
        share**0.5 * wave(np.pi * order * _SLOWEST_WAVE * position)
        for order, share in enumerate(_WAVE_SHARES, start=1)
        for wave in (np.cos, np.sin)
    ]
    return np.column_stack([np.full(len(position), _OFFSET_SHARE**0.5), *waves])


def _free_curves(position: Array, quantity: NDArray[np.intp], contested: NDArray[np.intp]) -> Array:
    """Polynomials over the span of each contested quantity's points: one column each."""
    curves = np.zeros((len(position), len(contested), _FREE_DEGREE + 1))
    for column, own in enumerate(quantity == contested[:, None]):
        middle = (position[own].max() + position[own].min()) / 2
        half_span = max(np.ptp(position[own]) / 2, _SHORTEST_HALF_SPAN)
        curves[own, column] = chebvander((position[own] - middle) / half_span, _FREE_DEGREE)
    return _FREE_SIZE * curves.reshape(len(position), -1)


@dataclass(frozen=True)
class Normal:
    """The data's χ² as a function of a step s in the parameters: total + 2·pull·s + s·gram·s."""

    gram: Array
    pull: Array
    total: float
    design: Array  # the Jacobian, with the deviations as a last column
    shared: Array  # each source's best shared errors, as a linear map of (s, 1)
    spread: Array  # their variances, were the parameters known


class ErrorModel:
    def __init__(self, budget: ErrorBudget) -> None:
        keys = zip(budget.quantity, budget.source, strict=True)
        first = np.array([True, *(a != b for a, b in pairwise(keys))])
        self._starts = np.flatnonzero(first)
        self._source = np.cumsum(first) - 1

        # Of each point.
        self._lone = budget.lone
        self._firm = budget.firm
        self._own = budget.own
        self._shared = budget.shared
        self._usual_form = self._form = budget.form
        self._unit_modes = _modes(budget.position)
        self._patterns = budget.patterns
        self._modes = self._modes_of(self._shared)

        # Of each source.
        self._counts = np.bincount(self._source)
        self._quantity = np.unique(budget.quantity[first], return_inverse=True)[1]
        self._measured = budget.measured[first]
        self._tails = budget.tails[first]
        is_wild = self._measured & (self._tails > 1)
        self._votes = np.where(is_wild, _WILD_VOTES, _DEFAULT_VOTES)[:, None]
        self._guessed = budget.guessed[first]
        least_shared = np.minimum.reduceat(self._shared, self._starts)
        variance = np.maximum(least_shared**2, _LEAST_VARIANCE)

        # Of each quantity. A disagreement is blamed most on its vaguest sources, but less than in
        # proportion.
        self._finest = np.full(self._quantity.max() + 1, np.inf)
        np.minimum.at(self._finest, self._quantity, variance)
        self._blame = (variance * self._finest[self._quantity]) ** -0.5
        self._contested = np.flatnonzero(np.bincount(self._quantity, ~self._guessed) > 1)
        self._free_curves = _free_curves(
            budget.position, self._quantity[self._source], self._contested
        )

        # What is learnt. Shared errors have two parts, the offset and the drift.
        self._trust = np.ones(len(self._source))
        self._scatter = np.ones(len(self._counts))
        self._doubt = np.ones((len(self._counts), 2))
        self._disagreement = np.zeros((len(self._finest), 2))
        self.looseness = 1.0  # widens every error, while the fit is still far from the data

    def _modes_of(self, shared: Array) -> Array:
        return np.column_stack([shared[:, None] * self._unit_modes, self._patterns])

    def locate(self, prediction: Prediction) -> None:
        """Where the function errs more than usual, it does so in one way for all of a source."""
        extra = self._usual_form * prediction.form_excess
        self._form = self._usual_form + extra
        self._modes = self._modes_of(np.hypot(self._shared, extra))

    def _variances(self) -> tuple[Array, Array]:
        """Of each point by itself, and as the fit counts it among its source's many."""
        own = self._own**2 * self._scatter[self._source] * self.looseness**2
        form = (self._form * self.looseness) ** 2
        crowding = np.maximum(self._counts / _ROWS_THAT_COUNT, 1)[self._source]
        smooth = np.where(self._measured[self._source], 1, crowding)
        return own + form, own * smooth + form * crowding

    def _shared_variances(self) -> Array:
        """Of each source's modes, in units of their default."""
        parts = self._doubt * (1 + self._disagreement[self._quantity] * self._blame[:, None])
        return np.repeat(parts, [1, self._modes.shape[1] - 1], axis=1) * self.looseness**2

    def normal(self, prediction: Prediction) -> Normal:
        """With the shared errors integrated out, source by source."""
        known = np.isfinite(prediction.deviations)
        design = np.column_stack([prediction.jacobian, prediction.deviations])
        design[~known] = 0
        weights = known * self._trust / self._variances()[1]
        modes = (self._modes * weights[:, None])[:, :, None]
        cross = np.add.reduceat(modes * design[:, None], self._starts)
        own = np.add.reduceat(modes * self._modes[:, None], self._starts)
        inverse = np.linalg.inv(own + np.eye(own.shape[1]) / self._shared_variances()[:, None])
        shared = np.asarray(inverse @ cross, float)
        width = design.shape[1]
        whole = design.T * weights @ design - cross.reshape(-1, width).T @ shared.reshape(-1, width)
        spread = np.einsum("gii->gi", inverse)
        return Normal(whole[:-1, :-1], whole[:-1, -1], whole[-1, -1], design, shared, spread)

    def gram_with_tails(self, prediction: Prediction) -> Array:
        """The variance of the data's pull on the parameters, if their errors have heavy tails.

        A source that has been doubted beyond its tails gains nothing more.
        """
        excess = np.maximum(self._tails**2 / self._shared_variances()[:, 0], 1)
        jacobian = prediction.jacobian * np.sqrt(excess)[self._source, None]
        return self.normal(replace(prediction, jacobian=jacobian)).gram

    def _own_errors(self, normal: Normal, step: Array) -> Array:
        """Each point's deviation after this step, less its source's shared error."""
        after = np.append(step, 1)
        shared = np.sum(self._modes * (normal.shared @ after)[self._source], axis=1)
        return normal.design @ after - shared

    def learn(self, normal: Normal, step: Array, covariance: Array) -> None:
        """One round of expectation-maximisation, given the best step and its covariance."""
        squares = self._own_errors(normal, step) ** 2 / self._variances()[0]
        # Student's weight falls sooner than Cauchy's.
        student = np.minimum((_DEFAULT_VOTES + 1) / (_DEFAULT_VOTES + squares), 1)
        cauchy = 1 / np.hypot(1, squares / _TRUSTED_SIGMAS**2)
        self._trust = np.select([self._lone, self._firm], [student, 1], cauchy)
        if self.looseness > 1:
            return
        seen = np.bincount(self._source, self._trust**2 * squares) * self._scatter
        spare = self._counts**2 / (self._counts + _ABSORBED)
        scatter = (_DEFAULT_VOTES / 2 + seen) / (_DEFAULT_VOTES / 2 + spare)
        self._scatter = np.where(self._measured, scatter, np.maximum(scatter, 1))
        self._scatter[(self._lone | self._firm)[self._starts]] = 1
        squares, freedom = self._shared_evidence(normal, step, covariance)
        doubt = (self._votes + squares * self._doubt) / (self._votes + freedom)
        self._doubt = np.maximum(doubt, 1)

    def _shared_evidence(self, normal: Normal, step: Array, covariance: Array) -> list[Array]:
        """For each source's offset and drift: χ² of the estimate, and its degrees of freedom."""
        variances = self._shared_variances()
        response = normal.shared[:, :, :-1]
        left = normal.spread + np.sum(response @ covariance * response, axis=2)
        squares = (normal.shared @ np.append(step, 1)) ** 2
        # In so few points, a drift cannot be told from an outlier.
        tells = np.column_stack([self._counts > 0, self._counts > _ABSORBED])
        return [
            np.where(tells, np.add.reduceat(each / variances, [0, 1], axis=1), 0.0)
            for each in (squares, variances - left)
        ]

    def compare_sources(self, prediction: Prediction) -> None:
        """Learn how far each quantity's sources disagree with one another.

        They are held against a free smooth curve, not against the equation. Sources that agree
        must not all be doubted because the data of another quantity contradict them.
        """
        if self.looseness > 1 or not self._free_curves.size:
            return
        free = replace(prediction, jacobian=self._free_curves)
        for _ in range(_COMPARISON_ROUNDS):
            normal = self.normal(free)
            covariance = np.linalg.inv(normal.gram + np.eye(len(normal.pull))).astype(float)
            squares, freedom = self._shared_evidence(normal, -covariance @ normal.pull, covariance)
            for quantity in self._contested:
                own = (self._quantity == quantity) & ~self._guessed
                ratio = squares[own].sum(axis=0) / (freedom[own].sum(axis=0) + _DISAGREEMENT_VOTES)
                floor = self._finest[quantity]
                grown = (self._disagreement[quantity] + floor) * ratio**0.5
                self._disagreement[quantity] = np.maximum(grown - floor, 0)

    def outliers(self, prediction: Prediction) -> Mask:
        """Points that lie far from their own source's trend, or with it far from the fit."""
        normal = self.normal(prediction)
        own = np.abs(self._own_errors(normal, np.zeros(len(normal.pull))))
        alone = self._variances()[0]
        agreed = 1 + self._disagreement[self._quantity].max(axis=1) * self._blame
        whole = alone + np.sum(self._modes**2, axis=1) * agreed[self._source]
        deviations = np.abs(prediction.deviations)
        far = (own > OUTLIER_SIGMAS * alone**0.5) | (deviations > OUTLIER_SIGMAS * whole**0.5)
        return far & (deviations > NEVER_AN_OUTLIER)
