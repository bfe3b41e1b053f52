"""The weight of each datum, learnt from how the data agree.

A point errs by its own scatter, and by an offset and a slow drift that it shares with the other
points of its source. Where sources disagree by more than that allows, all of them are trusted
less, and one that stands alone against the rest is trusted least.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray

from chlorotherm.fit.common.default_errors import expected_errors, form_error
from chlorotherm.fit.multiparameter.predictions import INFLECTION, Observations, Prediction
from chlorotherm.thermo.constants import Array, Mask
from chlorotherm.thermo.quantities import CRITICAL

OUTLIER_SIGMAS = 4.0
_NEVER_AN_OUTLIER = 0.002  # relative; within the rounding of most tables
_NEAR_CRITICAL = 0.6  # the stiffness below which the form's error grows as its inverse square
_ROWS_THAT_COUNT = 10  # more rows of a smooth table, or of the form's own error, tell no more
_OFFSET_SHARE, _WAVE_SHARES = 0.6, (0.28, 0.09, 0.03)  # of a shared error's variance
_TRUSTED_SIGMAS = 3.0  # beyond it, a point's weight falls as under Cauchy's loss
_DEFAULT_VOTES = 4.0  # how many observations a default variance is worth
_DISAGREEMENT_VOTES = 0.1  # keeps sources that hardly overlap from being doubted by chance
_COMPARISON_ROUNDS = 4
_FREE_DEGREE, _FREE_SIZE = (
    5,
    0.1,
)  # the curve about which sources are compared, and its relative size


def _modes(position: Array) -> Array:
    """An offset and slow waves, whose squares sum to 1. Errors 0.3 Tc apart are half correlated."""
    waves = [
        share**0.5 * wave(np.pi * order * 1.5 * position)
        for order, share in enumerate(_WAVE_SHARES, start=1)
        for wave in (np.cos, np.sin)
    ]
    return np.column_stack([np.full(len(position), _OFFSET_SHARE**0.5), *waves])


def _free_curves(position: Array, quantity: NDArray[np.intp], contested: NDArray[np.intp]) -> Array:
    """Polynomials over the span of each contested quantity's points: one column each."""
    curves = np.zeros((len(position), len(contested), _FREE_DEGREE + 1))
    for column, own in enumerate(quantity == contested[:, None]):
        middle, span = (position[own].max() + position[own].min()) / 2, np.ptp(position[own])
        curves[own, column] = chebvander(
            (position[own] - middle) / max(span / 2, 0.1), _FREE_DEGREE
        )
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
    """`data` must be sorted so that the points of one source and quantity are neighbours."""

    def __init__(self, data: Observations, Tc: float, Pc: float) -> None:
        points, names = data.points, data.quantity
        keys = [(point.quantity, point.source) for point in points]
        first = np.array([True, *(a != b for a, b in pairwise(keys))])
        self._starts, self._source = np.flatnonzero(first), np.cumsum(first) - 1

        # Of each point.
        self._is_P, self._critical = names == "P", np.isin(names, CRITICAL)
        self._firm = names == INFLECTION
        expected = [np.divide(expected_errors(point, Pc), point.weight**0.5) for point in points]
        self._own, self._shared = np.array(expected).T
        self._usual_form = np.array([form_error(point) for point in points])
        position = np.where(names == "Cp_ideal", np.log(data.T / Tc) / 3, data.T / Tc)
        self._unit_modes = _modes(position)
        self._form, self._modes = self._usual_form, self._shared[:, None] * self._unit_modes

        # Of each source.
        self._counts = np.bincount(self._source)
        self._quantity = np.unique(names[first], return_inverse=True)[1]
        self._measured = np.array([point.kind == "measured" for point in points])[first]
        variance = np.maximum(np.minimum.reduceat(self._shared, self._starts) ** 2, 1e-18)

        # Of each quantity. A disagreement is blamed most on its vaguest sources, but less than in
        # proportion.
        self._finest = np.full(self._quantity.max() + 1, np.inf)
        np.minimum.at(self._finest, self._quantity, variance)
        self._blame = (variance * self._finest[self._quantity]) ** -0.5
        self._contested = np.flatnonzero(np.bincount(self._quantity) > 1)
        self._free_curves = _free_curves(position, self._quantity[self._source], self._contested)

        # What is learnt. Shared errors have two parts, the offset and the drift.
        self._trust, self._scatter = np.ones(len(points)), np.ones(len(self._counts))
        self._doubt = np.ones((len(self._counts), 2))
        self._disagreement = np.zeros((len(self._finest), 2))
        self.looseness = 1.0  # widens every error, while the fit is still far from the data

    def locate(self, prediction: Prediction) -> None:
        """Near its critical point the form errs more, and the same way for all of a source."""
        stiffness = np.where(self._is_P | ~(prediction.stiffness > 0), np.inf, prediction.stiffness)
        extra = self._usual_form * (_NEAR_CRITICAL / stiffness) ** 2
        self._form = self._usual_form + extra
        self._modes = np.hypot(self._shared, extra)[:, None] * self._unit_modes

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
        shared, width = np.asarray(inverse @ cross, float), design.shape[1]
        whole = design.T * weights @ design - cross.reshape(-1, width).T @ shared.reshape(-1, width)
        spread = np.einsum("gii->gi", inverse)
        return Normal(whole[:-1, :-1], whole[:-1, -1], whole[-1, -1], design, shared, spread)

    def _own_errors(self, normal: Normal, step: Array) -> Array:
        """Each point's deviation after this step, less its source's shared error."""
        after = np.append(step, 1)
        shared = np.sum(self._modes * (normal.shared @ after)[self._source], axis=1)
        return normal.design @ after - shared

    def learn(self, normal: Normal, step: Array, covariance: Array) -> None:
        """One round of expectation-maximisation, given the best step and its covariance."""
        squares = self._own_errors(normal, step) ** 2 / self._variances()[0]
        # A critical constant has no neighbours to vouch for it, so it is doubted sooner.
        student = np.minimum((_DEFAULT_VOTES + 1) / (_DEFAULT_VOTES + squares), 1)
        cauchy = 1 / np.hypot(1, squares / _TRUSTED_SIGMAS**2)
        self._trust = np.select([self._critical, self._firm], [student, 1], cauchy)
        if self.looseness > 1:
            return
        seen = np.bincount(self._source, self._trust**2 * squares) * self._scatter
        spare = self._counts**2 / (self._counts + 3)  # the fit takes up about three of many points
        scatter = (_DEFAULT_VOTES / 2 + seen) / (_DEFAULT_VOTES / 2 + spare)
        self._scatter = np.where(self._measured, scatter, np.maximum(scatter, 1))
        self._scatter[(self._critical | self._firm)[self._starts]] = 1
        squares, freedom = self._shared_evidence(normal, step, covariance)
        doubt = (_DEFAULT_VOTES + squares * self._doubt) / (_DEFAULT_VOTES + freedom)
        self._doubt = np.maximum(doubt, 1)

    def _shared_evidence(self, normal: Normal, step: Array, covariance: Array) -> list[Array]:
        """For each source's offset and drift: χ² of the estimate, and its degrees of freedom."""
        variances, response = self._shared_variances(), normal.shared[:, :, :-1]
        left = normal.spread + np.sum(response @ covariance * response, axis=2)
        squares = (normal.shared @ np.append(step, 1)) ** 2
        return [
            np.add.reduceat(each / variances, [0, 1], axis=1)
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
                own = self._quantity == quantity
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
        return far & (deviations > _NEVER_AN_OUTLIER)
