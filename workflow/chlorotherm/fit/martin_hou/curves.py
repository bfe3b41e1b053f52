"""Fit the curves of a Martin-Hou model to all sound data, robustly.

The vapour pressure, the liquid's density and Cp* are each fitted about a generalised curve, and
give a first model. With its vapour volumes, the rectilinear diameter may overrule Vc, and heats of
vaporization and the liquid's heat capacities become data on the slope and curvature of ln P. Last,
vapour data tune the inputs of the derivation.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.fit.common.curve_fit import CurveTask, PointGroup, direct, residual_of, run
from chlorotherm.fit.common.heat_capacity import first_heat_capacity, near_the_tables
from chlorotherm.fit.martin_hou.assembly import martin_hou_inputs, martin_hou_model
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.fit.regression.least_squares import Priors
from chlorotherm.model.model import Model, saturated
from chlorotherm.substance.points import Point, arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.correlations.equations import rackett_exponent
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    guggenheim,
    implied_acentric_factor,
)
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.martin_hou.derivation import derive
from chlorotherm.thermo.quantities import DENSE, FITTED, description_of
from chlorotherm.thermo.saturation import liquid_heat_capacity

# The data that this method takes, with the relative standard deviations of points that state none.
# They only rank the quantities, since the scatter rescales them together.
_DEFAULT_SIGMA = {
    "P": 3e-3,
    "rho_l": 1e-3,
    "dH_vap": 8e-3,
    "Cs_l": 0.01,
    "Cp_l": 0.01,
    "Cp_ideal": 2e-3,
    "rho": 3e-3,
    "B": 0.03,
}
# The fit under which an unused point is listed, where that is not the vapour pressure's.
_LISTED_WITH = {"rho_l": "rho_l", "rho": "rho_l", "Cp_ideal": "Cp_ideal"}
# How far real fluids' constants stray from the generalised curves.
_WAGNER_SPREAD = {"a": 1.0, "b": 0.4, "c": 0.7, "d": 1.5}
_DENSITY_SPREAD = {"a": 0.2, "b": 0.3, "c": 0.3, "d": 0.3}
_INPUT_SPREAD = {"m": 0.02, "T_B": 0.05, "T_prime": 0.015, "beta": 0.03}  # relative
_CLAPEYRON_BELOW = 0.8  # of Tc: where Z_g - Z_l is known well enough for ΔHv to guide the slope
_LOWEST_ZC = 0.22  # below it, Martin and Hou's β leaves no room for b, and the derivation fails
_USEFUL_VIRIAL = 0.1  # relative; the untuned equation knows B better than a datum less sure
_RACKETT_ERROR = 0.03  # of a critical volume from Rackett's equation
_LIQUID_COMPRESSION = 3e5  # Pa above saturation that change a cold liquid's density by < 0.05%
_SUREST = 5  # a stated uncertainty counts as no less than the default over this
# The diameter is straight between these T/Tc, and needs so many points over so much of Tc.
_DIAMETER_FROM, _DIAMETER_TO = 0.55, 0.87
_DIAMETER_POINTS = 5
_DIAMETER_SPAN = 0.15
_DIAMETER_SIGMAS = 3  # by which it must differ from the stated Vc


def _sigma(points: list[Point]) -> Array:
    """Stated uncertainties rank the points, but none counts for over 25 of the default kind."""
    default = np.array([_DEFAULT_SIGMA[point.quantity] for point in points])
    stated = np.array([point.u / 2 / (abs(point.value) or 1) for point in points])
    sigma = np.where(np.isnan(stated), default, np.maximum(stated, default / _SUREST))
    return sigma / np.sqrt([point.weight for point in points])


def _around(curve: Curve, spread: dict[str, float]) -> Priors:
    return {name: (curve.constants[name], sd) for name, sd in spread.items()}


def _vapour_pressure(substance: Substance, points: list[Point]) -> CurveTask:
    Tc, Pc = substance.Tc, substance.Pc
    form = substance.spec.recommended.forms.vapour_pressure
    omega = float(np.median(implied_acentric_factor(*arrays(points), Tc, Pc)))
    generalised = ambrose_walton(Tc, Pc, float(np.clip(omega, -0.3, 0.9)))
    if form != generalised.form:
        T = Tc * np.linspace(0.45, 0.99, 20)
        curve = replace(generalised, form=form)
        design = curve.sensitivity(T, list("abcd")) / curve(T)[:, None]
        constants = np.linalg.lstsq(design, np.log(generalised(T) / Pc))[0]
        generalised = curve.with_constants(**dict(zip("abcd", constants.tolist(), strict=True)))
    observations = [direct(points, form, _sigma(points))]
    priors = _around(generalised, _WAGNER_SPREAD)
    return CurveTask(
        description_of("P"), "P", "Pa", generalised, observations, priors=priors, robust=True
    )


def _clapeyron_heat(model: Model, T: Array) -> Callable[[Curve], Array]:
    """ΔHv at T from a trial vapour-pressure curve, with P·(V_g - V_l) from a first model."""
    first = saturated(model, T)
    work = T * first.P * (first.V_g - first.V_l)

    def heat(curve: Curve) -> Array:
        # A real difference, since the constants may be carrying a complex step.
        above, below = (FORMS[curve.form].function(T + s, curve.constants) for s in (0.01, -0.01))
        return work * (above - below) / 0.02

    return heat


def _latent_heats(points: list[Point], model: Model) -> PointGroup:
    """ΔHv as data on the slope of ln P."""
    T, measured = arrays(points)
    heat = _clapeyron_heat(model, T)
    return PointGroup(points, _sigma(points), lambda curve: heat(curve) / measured - 1)


def _liquid_heat_capacities(points: list[Point], model: Model) -> PointGroup:
    """Cs' as data on the curvature of ln P."""
    T, measured = arrays(points)
    V_l = 1 / model.liquid_density(T)
    without_heat = liquid_heat_capacity(model.fluid, model.vapour_pressure, np.zeros_like, V_l, T)
    hot, cold = _clapeyron_heat(model, T + 0.5), _clapeyron_heat(model, T - 0.5)
    return PointGroup(
        points,
        _sigma(points),
        lambda curve: (without_heat - hot(curve) + cold(curve)) / measured - 1,
    )


def _overruling_diameter(substance: Substance, liquid: list[Point], model: Model) -> Fit | None:
    """The rectilinear diameter, if it is sure and lies outside the uncertainty of the stated Vc.

    A critical density is the least certain of the inputs, and every constant depends on it.
    """
    Tc = substance.Tc
    allowed = substance.critical_uncertainty["Vc"]
    if "Vc" in substance.estimated:
        allowed = _RACKETT_ERROR
    points = [point for point in liquid if _DIAMETER_FROM * Tc <= point.T <= _DIAMETER_TO * Tc]
    T, density = arrays(points)
    if len(T) < _DIAMETER_POINTS or np.ptp(T) < _DIAMETER_SPAN * Tc or allowed == 0:
        return None
    means = (density + 1 / saturated(model, T).V_g) / 2
    sigma = _sigma(points)
    points = [
        replace(p, quantity="rho_mean", value=float(m)) for p, m in zip(points, means, strict=True)
    ]
    start = Curve("diameter", {"rho_c": 1 / substance.Vc, "a": 0.8 / substance.Vc / Tc, "Tc": Tc})
    task = CurveTask(
        "diameter", "rho_mean", "mol/m^3", start, [direct(points, start.form, sigma)], robust=True
    )
    fit = run(task, substance.folder)
    if substance.Pc / (GAS_CONSTANT * Tc * fit.curve.constants["rho_c"]) < _LOWEST_ZC:
        return None
    miss = abs(fit.curve.constants["rho_c"] * model.Vc - 1)
    own_error = _DIAMETER_SIGMAS * fit.stderr["rho_c"] * model.Vc
    return fit if miss > max(allowed, own_error) else None


def _rackett_volume(substance: Substance, liquid: list[Point]) -> float:
    """The Vc with which Rackett's equation meets the liquid densities."""
    if not liquid:
        return substance.Vc
    T, density = arrays(liquid)
    ideal = GAS_CONSTANT * substance.Tc / substance.Pc
    Zc = (density * ideal) ** (-1 / rackett_exponent(T, substance.Tc))
    return max(float(np.median(Zc)), _LOWEST_ZC) * ideal


def _liquid_density(substance: Substance, points: list[Point], Vc: float) -> CurveTask:
    curve = guggenheim(substance.Tc, 1 / Vc)
    observations = [direct(points, curve.form, _sigma(points))]
    priors = _around(curve, _DENSITY_SPREAD)
    return CurveTask(
        description_of("rho_l"), "rho_l", "mol/m^3", curve, observations, priors=priors, robust=True
    )


def _heat_capacity(substance: Substance, points: list[Point]) -> CurveTask:
    points = near_the_tables(substance, points)
    curve, priors = first_heat_capacity(substance, points, _sigma(points))
    observations = [direct(points, curve.form, _sigma(points))]
    name = description_of("Cp_ideal")
    return CurveTask(name, "Cp_ideal", "R", curve, observations, priors=priors, robust=True)


def _equation_of_state(
    substance: Substance, fits: list[Fit], gas: list[Point], virial: list[Point]
) -> CurveTask | None:
    """Tune the derivation's inputs, within their usual spread, to vapour data."""
    inputs = martin_hou_inputs(substance, fits)
    start = {"m": inputs.m} | inputs.resolved()
    free = [name for name in start if name not in substance.martin_hou]
    if not (free and (gas or virial)):
        return None
    T, density = arrays(gas)
    P = np.array([point.P for point in gas])
    T_virial, B = arrays(virial)
    B_scale = np.maximum(np.abs(B), substance.Vc / 2)  # B passes through zero

    def eos_of(curve: Curve) -> Any:
        changes: dict[str, Any] = dict(curve.constants)
        return derive(replace(inputs, **changes))

    observations = [
        PointGroup(gas, _sigma(gas), lambda c: eos_of(c).pressure(T, 1 / density) / P - 1),
        PointGroup(
            virial, _sigma(virial), lambda c: (eos_of(c).second_virial(T_virial) - B) / B_scale
        ),
    ]
    priors = {name: (start[name], _INPUT_SPREAD[name] * start[name]) for name in free}
    curve = Curve("Martin-Hou inputs", start)
    note = "Deviations are in P at the measured density, and in B."
    return CurveTask(
        "equation of state",
        "Z",
        "SI",
        curve,
        observations,
        free,
        priors,
        robust=True,
        exact=False,
        note=note,
    )


def _near_saturated_liquid(
    points: list[Point], substance: Substance, pressure: Curve
) -> list[Point]:
    return [
        replace(point, quantity="rho_l")
        for point in points
        if point.T < substance.Tc and point.value * substance.Vc > DENSE
        if abs(point.P - pressure(point.T)) < _LIQUID_COMPRESSION
    ]


def _why_unused(point: Point, Tc: float, is_compared: bool) -> str:
    if point.weight == 0:
        return f"not fitted: {point.set_aside or 'no weight'}"
    if point.quantity == "rho":
        return "not fitted: compressed liquid"
    if point.quantity not in _DEFAULT_SIGMA and not is_compared:
        return "not fitted: Martin-Hou takes no such data"
    if point.quantity == "Cp_ideal":
        return "not fitted: far outside the tables"
    if point.quantity != "B" and point.T >= Tc:
        return "not fitted: at or above Tc"
    return "compared only"


@np.errstate(all="ignore")  # a formation enthalpy may stand at 0 K
def _list_unused(fits: list[Fit], points: list[Point], substance: Substance) -> list[Fit]:
    """Add the points that were not fitted, with the reason, so that none is dropped silently."""
    model, _ = martin_hou_model(substance, fits)
    used = {(r.file, r.line, r.T, r.quantity) for fit in fits for r in fit.residuals}
    dome = saturated(model, np.array([point.T for point in points]))
    predicted = {
        "P": dome.P,
        "dH_vap": dome.dH_vap,
        "rho_g": 1 / dome.V_g,
        "rho_l": 1 / dome.V_l,
        "B": model.fluid.eos.second_virial(dome.T),
        "Cp_ideal": model.fluid.Cp_ideal(dome.T),
    }
    unused: dict[str, list[Residual]] = {fit.of: [] for fit in fits}
    for index, point in enumerate(points):
        place = (point.file.relative_to(substance.folder).as_posix(), point.line, point.T)
        names = ("rho", "rho_l") if point.quantity == "rho" else (point.quantity,)
        if point.quantity not in FITTED or any((*place, name) in used for name in names):
            continue
        is_compared = point.quantity in predicted
        value = predicted[point.quantity][index] if is_compared else np.nan
        reason = _why_unused(point, substance.Tc, is_compared)
        residual = residual_of(point, value / point.value - 1, reason, substance.folder)
        unused[_LISTED_WITH.get(point.quantity, "P")].append(residual)
    return [replace(fit, residuals=fit.residuals + unused[fit.of]) for fit in fits]


def fit_martin_hou(substance: Substance, points: list[Point]) -> list[Fit]:
    Tc = substance.Tc
    root = substance.folder
    pressure_task = _vapour_pressure(substance, select(points, "P", lambda p: p.T < Tc))
    pressure = run(pressure_task, root)
    single_phase = select(points, "rho")
    liquid = select(points, "rho_l", lambda p: p.T < Tc)
    liquid += _near_saturated_liquid(single_phase, substance, pressure.curve)
    Vc = _rackett_volume(substance, liquid) if "Vc" in substance.estimated else substance.Vc
    others = [
        run(_liquid_density(substance, liquid, Vc), root),
        run(_heat_capacity(substance, select(points, "Cp_ideal")), root),
    ]
    first, _ = martin_hou_model(substance, [pressure, *others])
    if diameter := _overruling_diameter(substance, liquid, first):
        Vc = 1 / diameter.curve.constants["rho_c"]
        others = [run(_liquid_density(substance, liquid, Vc), root), others[1], diameter]
    heats, capacities, isobaric = (
        select(points, name, lambda p: p.T < _CLAPEYRON_BELOW * Tc)
        for name in ("dH_vap", "Cs_l", "Cp_l")
    )
    capacities += isobaric  # this cold, Cp and Cs' differ by less than their uncertainty
    if heats or capacities:
        pressure_task.observations += [
            _latent_heats(heats, first),
            _liquid_heat_capacities(capacities, first),
        ]
        pressure = run(pressure_task, root)
    fits = [pressure, *others]
    gas = [p for p in single_phase if p.value * substance.Vc < (1.0 if p.T < Tc else DENSE)]
    virial = select(points, "B", lambda p: not p.u > _USEFUL_VIRIAL * max(abs(p.value), Vc))
    if task := _equation_of_state(substance, fits, gas, virial):
        fits.append(run(task, root))
    return _list_unused(fits, points, substance)
