"""From a fitted equation for liquid and vapour, of any family, to its model and its constants."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import (
    chosen_range,
    curves_of,
    on_own_reference,
    within_heat_capacity,
)
from chlorotherm.fit.common.constant_list import (
    INPUT_UNITS,
    integration_row,
    oscillator_row,
    qualified,
)
from chlorotherm.fit.record import Constant, Fit, Residual
from chlorotherm.fit.regression.covariance import independent_steps
from chlorotherm.model.data import Limits
from chlorotherm.model.model import Model
from chlorotherm.model.variation import STEP, Change, change_between
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.quantities import CRITICAL, FITTED, SATURATED

# Makes the fluid from the curve of the equation's fit, and from the ideal gas's heat capacity.
FluidOf = Callable[[Curve, Curve], Fluid[Any]]

_USUAL_T_MIN = 0.55  # of Tc: the range reaches this far even where the data do not
_BEYOND_DENSEST = 0.99  # of the smallest volume in the range
_SUMMARY_T_MAX = 0.98  # of Tc; the summary curves' forms are not analytic at Tc, as an equation is
_CURVE_UNITS = {"P": "Pa", "rho_l": "mol/m^3", "Cp_ideal": "R"}
_ALL_DATA = "one fit to all data"


def _range(substance: Substance, Tc: float, residuals: list[Residual]) -> dict[str, float]:
    """Down to the melting point; or, where that is unknown, to the coldest liquid in the data."""
    liquid = [r.T for r in residuals if r.quantity in SATURATED and r.status == "fitted"]
    T_min = substance.melting.get("T") or min([_USUAL_T_MIN * min(Tc, substance.Tc), *liquid])
    chosen = chosen_range(substance, Tc, T_min)
    chosen["T_min"] = max(chosen["T_min"], float(np.ceil(COLDEST * Tc)))
    chosen["T_max"] = max(chosen["T_max"], Tc)
    return chosen


def _through(curve: Curve, T: Array, values: Array) -> Curve:
    """The curve nearest to the values, of a form that is linear in its constants, now all zero."""
    form = FORMS[curve.form]
    names = list(form.start)
    base = curve(T)
    design = curve.sensitivity(T, names) / (base if form.logarithmic else values)[:, None]
    gaps = np.log(values / base) if form.logarithmic else 1 - base / values
    constants = np.linalg.lstsq(design, gaps)[0].tolist()
    return curve.with_constants(**dict(zip(names, constants, strict=True)))


@np.errstate(all="ignore")
def _summary_curves(substance: Substance, eos: Any, residuals: list[Residual]) -> dict[str, Curve]:
    """The equation's vapour pressure and liquid density, in the forms that handbooks use."""
    coldest = min(_range(substance, eos.Tc, residuals)["T_min"], _USUAL_T_MIN * eos.Tc)
    T = np.linspace(coldest, _SUMMARY_T_MAX * eos.Tc, 60)
    P = eos.vapour_pressure(T)
    V_l, _ = eos.saturated_volumes(T)
    Pc = float(eos.vapour_pressure(np.array(eos.Tc)))
    if not np.isfinite(P.sum() + V_l.sum() + Pc):
        lost = T[~np.isfinite(P + V_l)].max(initial=T[0])
        raise FitError(f"it has no liquid in equilibrium with its vapour at {lost:.0f} K")
    form = substance.spec.recommended.forms.vapour_pressure
    pressure = Curve(form, FORMS[form].start | {"Tc": eos.Tc, "Pc": Pc})
    critical = {"Tc": eos.Tc, "rho_c": 1 / eos.Vc}
    density = Curve("liquid_density", FORMS["liquid_density"].start | critical)
    return {"P": _through(pressure, T, P), "rho_l": _through(density, T, 1 / V_l)}


def quantity_fits(substance: Substance, fluid: Fluid[Any], residuals: list[Residual]) -> list[Fit]:
    """What follows the equation's own fit: a record of the residuals of each quantity."""
    curves = _summary_curves(substance, fluid.eos, residuals) | {"Cp_ideal": fluid.Cp_ideal}
    fits = []
    for quantity, record in FITTED.items():
        own = [residual for residual in residuals if residual.quantity == quantity]
        if own or quantity in curves:
            curve = curves.get(quantity, Curve(fluid.eos.family, {}))
            unit = _CURVE_UNITS.get(quantity, "SI")
            fits.append(Fit(record.description, quantity, curve, unit, [], [], 1.0, own))
    return fits


def full_range_model(substance: Substance, fits: list[Fit], fluid_of: FluidOf) -> Model:
    """Without its errors, which take far longer than all the rest."""
    fluid = fluid_of(fits[0].curve, curves_of(fits, "Cp_ideal").pieces[0])
    fluid, reference_state = on_own_reference(fluid, substance)
    eos = fluid.eos
    pressure = curves_of(fits, "P")
    chosen = _range(substance, eos.Tc, [r for fit in fits for r in fit.residuals])
    chosen = within_heat_capacity(chosen, eos.Tc, fluid.Cp_ideal)
    densest = eos.volume(np.linspace(chosen["T_min"], eos.Tc, 20), chosen["P_max"]).min()
    return Model(
        substance=substance.name,
        name="recommended",
        molar_mass=substance.molar_mass,
        fluid=fluid,
        Pc=pressure.pieces[0].constants["Pc"],
        Vc=eos.Vc,
        vapour_pressure=pressure,
        liquid_density=curves_of(fits, "rho_l"),
        limits=Limits(**chosen, V_min=_BEYOND_DENSEST * float(densest)),
        reference_state=reference_state,
    )


def with_errors(substance: Substance, model: Model, equation: Fit, fluid_of: FluidOf) -> Model:
    """One error for each independent direction in the covariance of the equation's constants."""
    errors: list[Change] = []
    nominal = np.array([equation.curve.constants[name] for name in equation.free])
    for step in independent_steps(np.array(equation.covariance)):
        constants = dict(zip(equation.free, (nominal + STEP * step).tolist(), strict=True))
        fluid = fluid_of(equation.curve.with_constants(**constants), model.fluid.Cp_ideal)
        fluid, _ = on_own_reference(fluid, substance)
        errors.append({"fluid": change_between(model.fluid, fluid)})
    return replace(model, errors=errors)


def _critical_rows(substance: Substance, model: Model) -> list[Constant]:
    def critical(of: Model) -> list[float]:
        eos = of.fluid.eos
        return [eos.Tc, float(eos.pressure(np.array(eos.Tc), np.array(eos.Vc))), eos.Vc]

    shifts = np.array([critical(variant) for variant in model.variants]) - critical(model)
    errors = np.linalg.norm(shifts, axis=0) / STEP
    source = f"{_ALL_DATA}, among them: {substance.critical_source}"
    rows = []
    for name, error in zip(CRITICAL, errors.tolist(), strict=True):
        unit, scale = INPUT_UNITS[name]
        value = getattr(model, name) / scale
        rows.append(Constant(name, value, error / scale, unit, "fitted", source))
    return rows


def _curve_rows(fit: Fit, Cp_errors: Mapping[str, float]) -> list[Constant]:
    rows = []
    unit = f"for {fit.unit}"
    for name, value in fit.curve.constants.items():
        label = qualified(fit.name, name)
        if name.startswith("theta"):
            rows.append(oscillator_row(label, value))
        elif fit.of == "Cp_ideal":
            rows.append(Constant(label, value, Cp_errors.get(name), unit, "fitted", _ALL_DATA))
        elif name in FORMS[fit.curve.form].start:
            summary = "a summary of the equation's own saturation curve"
            rows.append(Constant(label, value, None, unit, "derived", summary))
    return rows


def full_range_constants(
    substance: Substance,
    model: Model,
    fits: list[Fit],
    own_rows: list[Constant],
    Cp_errors: Mapping[str, float],
) -> list[Constant]:
    """The equation's `own_rows`, between the critical point and the constants of the curves."""
    rows = _critical_rows(substance, model) + own_rows
    for name in ("CH", "CS"):
        rows.append(integration_row(model, name, "derived", model.reference_state))
    for fit in fits:
        if fit.of in _CURVE_UNITS:
            rows += _curve_rows(fit, Cp_errors)
    return rows
