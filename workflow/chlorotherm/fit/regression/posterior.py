"""Condition the prior on one substance's data, by Gauss-Newton steps."""

from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.multiparameter.predictions import Observations, Prediction, Trial
from chlorotherm.fit.regression.error_model import ErrorModel, Normal
from chlorotherm.thermo.constants import Array, Mask

_LOOSENESS = (100.0, 30.0, 10.0, 3.0)  # of the first steps, lest good points be taken for outliers
_MOST_STEPS, _MOST_HALVINGS, _ROUNDS_A_STEP = 30, 8, 4
_SETTLED = 0.003  # χ² of a step that changes nothing worth another
_PRIOR_VOTES = 8.0  # the prior is Student's t with this many degrees of freedom


@dataclass(frozen=True)
class Posterior:
    trial: Trial
    covariance: Array
    prediction: Prediction
    outliers: Mask
    strangeness: float  # how much wider than the prior this fluid proves to be, as a variance


def _inverse(matrix: Array) -> Array:
    scale = np.outer(np.diag(matrix), np.diag(matrix)) ** 0.5
    return np.linalg.inv(matrix / scale) / scale


@np.errstate(all="ignore")
def condition(
    start: Trial, mean: Array, spread: Array, data: Observations, errors: ErrorModel, pliant: bool
) -> Posterior:
    """`mean` and `spread` are each parameter's, before any datum.

    A `pliant` prior widens for a fluid that the data show to be unusual.
    """
    trial, prediction, strangeness = start, data.predict(start), 1.0
    shape = np.arange(len(spread)) < start.shape_count

    def precision() -> Array:
        return 1 / spread**2 / np.where(shape, strangeness, 1)

    def cost(normal: Normal, at: Trial) -> float:
        return float(normal.total + precision() @ (at.parameters - mean) ** 2)

    def best_step(normal: Normal) -> tuple[Array, Array]:
        covariance = _inverse(normal.gram + np.diag(precision()))
        pull = normal.pull + precision() * (trial.parameters - mean)
        return -covariance @ pull, covariance

    for count in range(_MOST_STEPS):
        errors.looseness = _LOOSENESS[count] if count < len(_LOOSENESS) else 1.0
        errors.locate(prediction)
        errors.compare_sources(prediction)
        for _ in range(_ROUNDS_A_STEP):
            normal = errors.normal(prediction)
            step, covariance = best_step(normal)
            errors.learn(normal, step, covariance)
            z = (trial.parameters + step)[shape]
            determined = np.sum(1 - np.diag(covariance)[shape] / strangeness)
            if pliant:
                strangeness = max(float((_PRIOR_VOTES + z @ z) / (_PRIOR_VOTES + determined)), 1.0)
        normal = errors.normal(prediction)
        step, covariance = best_step(normal)
        gain, lost = (
            step @ (normal.gram @ step + precision() * step),
            np.isnan(prediction.deviations),
        )
        if not np.isfinite(gain):
            raise FitError("the fit did not converge")
        if gain < _SETTLED and count > len(_LOOSENESS):
            break
        for halving in range(_MOST_HALVINGS):
            moved = replace(trial, parameters=trial.parameters + step / 2**halving)
            found = data.predict(moved)
            if np.isnan(found.deviations[~lost]).any():
                continue
            comparable = replace(found, deviations=np.where(lost, np.nan, found.deviations))
            if cost(errors.normal(comparable), moved) < cost(normal, trial):
                trial, prediction = moved, found
                break
    return Posterior(trial, covariance, prediction, errors.outliers(prediction), strangeness)
