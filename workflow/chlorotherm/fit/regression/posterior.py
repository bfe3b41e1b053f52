"""Condition a Gaussian prior on data whose errors are learnt along the way.

The most probable parameters are found by Gauss-Newton steps. At each, the function is linearised,
the error model has a few rounds to learn from the linear problem, and the step is halved until it
lowers χ² and loses no point that had a value. The first steps widen all errors, so that good
points are not taken for outliers while the function is still far from them. The covariance is that
of the last linear problem (Laplace's approximation), widened for sources whose errors have heavy
tails: they are weighted by their usual errors, but may be off by far more (a sandwich estimate).

The prior of the *pliant* parameters is Student's t: if the data pull them far, its variance grows
by a factor, the *strangeness*.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.regression.arrays import Array, Mask
from chlorotherm.fit.regression.error_model import ErrorModel, Normal, Prediction

_LOOSENESS = (100.0, 30.0, 10.0, 3.0)  # by which the first steps widen every error
_MOST_STEPS = 30
_MOST_HALVINGS = 8
_ROUNDS_A_STEP = 4
_SETTLED = 0.003  # χ² of a step that changes nothing worth another
_FAR = 10.0  # χ² of a step that must not be left untaken
_PRIOR_VOTES = 8.0  # the degrees of freedom of Student's t


@dataclass(frozen=True)
class Belief:
    """Each parameter before any datum. A pliant one must have a mean of 0 and a spread of 1."""

    mean: Array
    spread: Array
    pliant: Mask


@dataclass(frozen=True)
class Posterior:
    parameters: Array
    covariance: Array
    outliers: Mask
    strangeness: float
    stalled: bool  # no step could be taken, though the data were still far from followed


def _inverse(matrix: Array) -> Array:
    scale = np.outer(np.diag(matrix), np.diag(matrix)) ** 0.5
    return np.linalg.inv(matrix / scale) / scale


def _strangeness(z: Array, variances: Array, so_far: float) -> float:
    """From the pliant parameters and their posterior variances."""
    determined = np.sum(1 - variances / so_far)
    return max(float((_PRIOR_VOTES + z @ z) / (_PRIOR_VOTES + determined)), 1.0)


def _held_at_bounds(here: Prediction, beyond: Prediction) -> Prediction:
    """`here`, with the slopes of the bounds that even the shortest step, to `beyond`, has broken.

    A bound that is kept has no slope, so the next step would run into it again.
    """
    broken = ~here.jacobian.any(axis=1) & np.isfinite(beyond.deviations)
    return replace(here, jacobian=np.where(broken[:, None], beyond.jacobian, here.jacobian))


@np.errstate(all="ignore")
def condition(
    predict: Callable[[Array], Prediction], start: Array, belief: Belief, errors: ErrorModel
) -> Posterior:
    parameters = start
    prediction = predict(start)
    strangeness = 1.0

    def precision() -> Array:
        return 1 / belief.spread**2 / np.where(belief.pliant, strangeness, 1)

    def cost(normal: Normal, at: Array) -> float:
        return float(normal.total + precision() @ (at - belief.mean) ** 2)

    def best_step(normal: Normal) -> tuple[Array, Array]:
        covariance = _inverse(normal.gram + np.diag(precision()))
        pull = normal.pull + precision() * (parameters - belief.mean)
        return -covariance @ pull, covariance

    def descend(normal: Normal, step: Array) -> tuple[Array, Prediction]:
        lost = np.isnan(prediction.deviations)
        for halving in range(_MOST_HALVINGS):
            moved = parameters + step / 2**halving
            found = predict(moved)
            if np.isnan(found.deviations[~lost]).any():
                continue
            comparable = replace(found, deviations=np.where(lost, np.nan, found.deviations))
            if cost(errors.normal(comparable), moved) < cost(normal, parameters):
                return moved, found
        return parameters, _held_at_bounds(prediction, found)

    for count in range(_MOST_STEPS):
        errors.looseness = _LOOSENESS[count] if count < len(_LOOSENESS) else 1.0
        errors.locate(prediction)
        errors.compare_sources(prediction)
        for _ in range(_ROUNDS_A_STEP):
            normal = errors.normal(prediction)
            step, covariance = best_step(normal)
            errors.learn(normal, step, covariance)
            z = (parameters + step)[belief.pliant]
            strangeness = _strangeness(z, np.diag(covariance)[belief.pliant], strangeness)
        normal = errors.normal(prediction)
        step, covariance = best_step(normal)
        gain = step @ (normal.gram @ step + precision() * step)
        if not np.isfinite(gain):
            raise FitError("the fit did not converge")
        if gain < _SETTLED and count > len(_LOOSENESS):
            break
        parameters, prediction = descend(normal, step)
    prediction = predict(parameters)  # a bound that steered the steps is no measurement
    covariance = _inverse(errors.normal(prediction).gram + np.diag(precision()))
    pulls = errors.gram_with_tails(prediction) + np.diag(precision())
    covariance = covariance @ pulls @ covariance
    return Posterior(
        parameters, covariance, errors.outliers(prediction), strangeness, bool(gain > _FAR)
    )
