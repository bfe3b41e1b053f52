"""Fit one equation for liquid and vapour to all of a substance's data at once.

The parameters are the prior's directions, ln Tc, ln Vc and the constants of Cp*. The stated
critical constants are data like any other. The prior is conditioned on all of them together, while
the error model learns how far each source can be trusted. An equation is kept only if it follows
the vapour pressures and the densities, and is stable throughout its range.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.curve_fit import residual_of
from chlorotherm.fit.common.full_range import full_range_model, quantity_fits
from chlorotherm.fit.common.heat_capacity import first_heat_capacity, near_the_tables
from chlorotherm.fit.common.soundness import require_sound
from chlorotherm.fit.multiparameter.budget import error_budget
from chlorotherm.fit.multiparameter.conditions import conditions
from chlorotherm.fit.multiparameter.predictions import (
    HEAT_CAPACITY_CONSTANTS,
    Observations,
    Trial,
)
from chlorotherm.fit.multiparameter.prior import Prior, shipped_priors
from chlorotherm.fit.multiparameter.selection import with_reasons
from chlorotherm.fit.multiparameter.stored import equation_fit, fluid_of
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.fit.regression.error_model import ErrorModel
from chlorotherm.fit.regression.posterior import Belief, Posterior, condition
from chlorotherm.substance.points import Point, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT, Mask
from chlorotherm.thermo.quantities import CRITICAL, FITTED, description_of

_VAGUE = 0.5  # standard deviation of ln Tc and ln Vc before any datum
_FREE = 1e3  # that of a constant of Cp* which has no prior
_STRANGE = 3.0  # a fluid that needs this many times the prior's variance is no ordinary one
# With more than this share of outliers and fewer points left, the data have not been followed.
_MOSTLY_MISSED = 0.5
_FEWEST_MET = 4


def _condition(
    substance: Substance, data: Observations, ideal: list[Point], prior: Prior, pliant: bool
) -> tuple[Trial, Posterior]:
    """A `pliant` prior widens for a fluid that the data show to be unusual."""
    scatter = FITTED["Cp_ideal"].errors.scatter
    sigma = np.array([scatter / point.weight**0.5 for point in ideal])
    curve, known = first_heat_capacity(substance, ideal, sigma)
    count = prior.directions.shape[1]
    constants = [curve.constants[name] for name in HEAT_CAPACITY_CONSTANTS]
    start = np.array([*np.zeros(count), np.log(substance.Tc), np.log(substance.Vc), *constants])
    means, spreads = np.array([known.get(n, (0, _FREE)) for n in HEAT_CAPACITY_CONSTANTS]).T
    belief = Belief(
        mean=np.append(start[: count + 2], means),
        spread=np.array([*np.ones(count), _VAGUE, _VAGUE, *spreads]),
        pliant=(np.arange(len(start)) < count) & pliant,
    )
    trial = Trial(prior, prior.centre(float(curve(substance.Tc)) / GAS_CONSTANT), curve, start)
    posterior = condition(
        lambda parameters: data.predict(replace(trial, parameters=parameters)),
        start,
        belief,
        ErrorModel(error_budget(substance, data.points)),
    )
    return replace(trial, parameters=posterior.parameters), posterior


def _residuals(
    substance: Substance,
    trial: Trial,
    fitted: list[Point],
    outliers: Mask,
    left: list[tuple[Point, str]],
) -> list[Residual]:
    """Of every point, in the order of the files."""
    points = fitted + [point for point, _ in left]
    deviations = Observations(points, substance.molar_mass).predict(trial).deviations
    statuses = np.select(
        [np.isnan(deviations[: len(fitted)]), outliers],
        ["not fitted: the equation has no such state", "outlier"],
        "fitted",
    ).tolist()
    statuses += [f"not fitted: {reason}" for _, reason in left]
    residuals = []
    for point, deviation, status in zip(points, deviations, statuses, strict=True):
        relative = deviation if point.quantity == "B" else np.expm1(deviation)
        residuals.append(residual_of(point, relative, status, substance.folder))
    return sorted(residuals, key=lambda residual: (residual.file, residual.line, residual.T))


def _as_fits(
    substance: Substance, trial: Trial, posterior: Posterior, residuals: list[Residual]
) -> list[Fit]:
    critical = [residual for residual in residuals if residual.quantity in CRITICAL]
    equation = equation_fit(trial, posterior.covariance, critical)
    fluid = fluid_of(equation.curve, trial.Cp_ideal)
    return [equation, *quantity_fits(substance, fluid, residuals)]


def _require_followed(residuals: list[Residual]) -> None:
    for quantity in ("P", "rho_l"):
        statuses = [r.status for r in residuals if r.quantity == quantity]
        missed, met = statuses.count("outlier"), statuses.count("fitted")
        if missed > _MOSTLY_MISSED * (missed + met) and met < _FEWEST_MET:
            raise FitError(
                f"it misses {missed} of {missed + met} data for the {description_of(quantity)}"
            )


def fit_multiparameter(
    substance: Substance, points: list[Point], priors: list[Prior] | None = None
) -> list[Fit]:
    """With the first of the priors that gives a sound equation and is not strained by it.

    Where none does, they are tried once more without leave to widen.
    """
    ideal = near_the_tables(substance, select(points, "Cp_ideal"))
    judged = with_reasons(points, substance.Tc, set(ideal))
    fitted = [point for point, reason in judged if not reason]
    fitted += conditions(substance, fitted)
    fitted.sort(key=lambda point: (point.quantity, point.source, point.T))
    left = [(point, reason) for point, reason in judged if reason]
    data = Observations(fitted, substance.molar_mass)
    failure = ""
    sound: list[tuple[Posterior, list[Fit]]] = []
    for pliant, prior in product((True, False), priors or shipped_priors()):
        if sound and not pliant:
            break
        try:
            trial, posterior = _condition(substance, data, ideal, prior, pliant)
            residuals = _residuals(substance, trial, fitted, posterior.outliers, left)
            _require_followed(residuals)
            fits = _as_fits(substance, trial, posterior, residuals)
            require_sound(full_range_model(substance, fits, fluid_of))
        except (FitError, np.linalg.LinAlgError) as error:
            failure = failure or str(error)
            continue
        sound.append((posterior, fits))
        if posterior.strangeness < _STRANGE and not posterior.stalled:
            break
    if not sound:
        raise FitError(failure)
    return min(sound, key=lambda found: (found[0].stalled, found[0].strangeness))[1]
