"""Fit one equation for liquid and vapour to all of a substance's data at once."""

from itertools import product

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.curve_fit import residual_of
from chlorotherm.fit.common.heat_capacity import first_heat_capacity, near_the_tables
from chlorotherm.fit.common.soundness import require_sound
from chlorotherm.fit.multiparameter.assembly import (
    equation_fit,
    multiparameter_model,
    summary_curves,
)
from chlorotherm.fit.multiparameter.predictions import (
    HEAT_CAPACITY_CONSTANTS,
    INFLECTION,
    Observations,
    Trial,
)
from chlorotherm.fit.multiparameter.prior import Prior, shipped_priors
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.fit.regression.error_model import ErrorModel
from chlorotherm.fit.regression.posterior import Posterior, condition
from chlorotherm.substance.points import Point, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT, Z95
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.multiparameter.equation import Multiparameter
from chlorotherm.thermo.quantities import CRITICAL, FITTED, SATURATED, description_of

# Of Tc. Nearer to it, no analytic equation follows a real fluid's saturated states.
_HOTTEST = dict.fromkeys(SATURATED, 0.995) | {"P": 0.998}
_COLDEST = 0.9 * COLDEST
_FORM_ERROR_OF_VC = 0.02  # 95%: how far the form's best Vc lies from a reference equation's
# The usual ∂³P/∂ρ³ and the standard deviation of its logarithm. As a datum it keeps the sign that a
# stable critical point needs, which the Gaussian prior alone would get wrong for 1 fluid in 70.
_INFLECTION = (0.4, 0.35)
_VAGUE = 0.5  # standard deviation of ln Tc and ln Vc before any datum
_FREE = 1e3  # that of a constant of Cp* which has no prior
_STRANGE = 3.0  # a fluid that needs this many times the prior's variance is no ordinary one
# With more than this share of outliers and fewer points left, the data have not been followed.
_MOSTLY_MISSED, _FEWEST_MET = 0.5, 4


def _critical_points(substance: Substance) -> list[Point]:
    """The critical constants as data. An estimated Vc says nothing that the prior does not."""
    document, points = substance.document, []
    for name in CRITICAL:
        value, relative = getattr(substance, name), substance.critical_uncertainty[name]
        if name == "Vc" and relative:
            relative = float(np.hypot(relative, _FORM_ERROR_OF_VC))
        if name != "Vc" or name not in substance.estimated:
            source = "estimated" if name in substance.estimated else substance.spec.critical.source
            place = document.path, document.line("critical")
            points.append(Point(name, substance.Tc, value, *place, source, u=relative * value))
    usual, spread = _INFLECTION
    return [
        *points,
        Point(INFLECTION, substance.Tc, usual, document.path, 1, "", u=Z95 * spread * usual),
    ]


def _why_unfitted(point: Point, Tc: float, near: set[Point]) -> str:
    if point.weight == 0:
        return point.set_aside or "no weight"
    if point.quantity == "Cp_ideal":
        return "" if point in near else "far outside the tables"
    if point.T > _HOTTEST.get(point.quantity, np.inf) * Tc:
        return "at or above Tc" if point.T >= Tc else "too near Tc"
    return "colder than any liquid" if point.T < _COLDEST * Tc else ""


def _condition(
    substance: Substance, data: Observations, ideal: list[Point], prior: Prior, pliant: bool
) -> Posterior:
    scatter = np.array([FITTED["Cp_ideal"].errors.scatter / point.weight**0.5 for point in ideal])
    curve, known = first_heat_capacity(substance, ideal, scatter)
    count, Tc = prior.directions.shape[1], substance.Tc
    constants = [curve.constants[name] for name in HEAT_CAPACITY_CONSTANTS]
    start = np.array([*np.zeros(count), np.log(Tc), np.log(substance.Vc), *constants])
    means, spreads = np.array([known.get(n, (0, _FREE)) for n in HEAT_CAPACITY_CONSTANTS]).T
    trial = Trial(prior, prior.centre(float(curve(Tc)) / GAS_CONSTANT), curve, start)
    return condition(
        trial,
        mean=np.append(start[: count + 2], means),
        spread=np.array([*np.ones(count), _VAGUE, _VAGUE, *spreads]),
        data=data,
        errors=ErrorModel(data, Tc, substance.Pc),
        pliant=pliant,
    )


def _residuals(
    substance: Substance, posterior: Posterior, fitted: list[Point], left: list[tuple[Point, str]]
) -> list[Residual]:
    """Of every point, in the order of the files."""
    points = fitted + [point for point, _ in left]
    deviations = Observations(points, substance.molar_mass).predict(posterior.trial).deviations
    statuses = [
        "not fitted: the equation has no such state" if lost else "outlier" if far else "fitted"
        for lost, far in zip(np.isnan(deviations), posterior.outliers, strict=False)
    ] + [f"not fitted: {reason}" for _, reason in left]
    residuals = [
        residual_of(point, d if point.quantity == "B" else np.expm1(d), status, substance.folder)
        for point, d, status in zip(points, deviations, statuses, strict=True)
    ]
    return sorted(residuals, key=lambda residual: (residual.file, residual.line, residual.T))


def _as_fits(substance: Substance, posterior: Posterior, residuals: list[Residual]) -> list[Fit]:
    """The equation with its covariance, then one record a quantity."""
    equation = equation_fit(posterior, [r for r in residuals if r.quantity in CRITICAL])
    curves = summary_curves(substance, equation, residuals) | {"Cp_ideal": posterior.trial.Cp_ideal}
    units, fits = {"P": "Pa", "rho_l": "mol/m^3", "Cp_ideal": "R"}, [equation]
    for quantity, record in FITTED.items():
        own = [residual for residual in residuals if residual.quantity == quantity]
        if own or quantity in curves:
            curve = curves.get(quantity, Curve(Multiparameter.family, {}))
            fits.append(
                Fit(
                    record.description, quantity, curve, units.get(quantity, "SI"), [], [], 1.0, own
                )
            )
    return fits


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
    near = set(ideal)
    judged = [(p, _why_unfitted(p, substance.Tc, near)) for p in points if p.quantity in FITTED]
    fitted = [point for point, reason in judged if not reason] + _critical_points(substance)
    fitted.sort(key=lambda point: (point.quantity, point.source, point.T))
    left = [(point, reason) for point, reason in judged if reason]
    data, failure = Observations(fitted, substance.molar_mass), ""
    sound: list[tuple[float, list[Fit]]] = []
    for pliant, prior in product((True, False), priors or shipped_priors()):
        if sound and not pliant:
            break
        try:
            posterior = _condition(substance, data, ideal, prior, pliant)
            residuals = _residuals(substance, posterior, fitted, left)
            _require_followed(residuals)
            fits = _as_fits(substance, posterior, residuals)
            require_sound(multiparameter_model(substance, fits))
        except (FitError, np.linalg.LinAlgError) as error:
            failure = failure or str(error)
            continue
        sound.append((posterior.strangeness, fits))
        if posterior.strangeness < _STRANGE:
            break
    if not sound:
        raise FitError(failure)
    return min(sound, key=lambda found: found[0])[1]
