"""Put fitted curves together into a model: the derivation and the reference state."""

from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.data.paper import Paper
from chlorotherm.data.substance import Reference, Substance
from chlorotherm.errors import FitError, refuse
from chlorotherm.fit.record import Fit
from chlorotherm.model import Limits, Model
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, STANDARD_T, Array
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.derivation import STANDARD_ISOCHORE_RATIO, Inputs, derive
from chlorotherm.thermo.fluid import Fluid, berthelot_departure
from chlorotherm.thermo.martin_hou import MartinHou
from chlorotherm.thermo.roots import solve_rising

ELEMENTS = "H = 0 and S + R·ln(P/atm) = 0 for the elements at 0 K"
RELATIVE = "relative: H = 0 and S = 0 for the ideal gas at 298.15 K and 1 atm"
DEFAULT_P_MAX = 200 * ATM
DEFAULT_T_MAX = 1.5  # of Tc
DEFAULT_DENSITY_MAX = 1.5  # of the critical density


def curves_of(fits: list[Fit], quantity: str) -> Piecewise:
    return Piecewise([fit.curve for fit in fits if fit.of == quantity])


def open_ended(curves: list[Curve]) -> Piecewise:
    return Piecewise([*curves[:-1], replace(curves[-1], T_max=Curve.T_max)])


def required_equations(paper: Paper, quantity: str) -> list[str]:
    labels = [equation.label for equation in paper.equations_of(quantity)]
    if not labels:
        cause = (
            f"a model needs an equation for {quantity}; without equation_of_state, only the audit "
            "runs"
        )
        raise refuse(paper.document.path, paper.document.line("equations"), cause)
    return labels


def vapour_pressure_of(paper: Paper, fits: list[Fit]) -> Piecewise:
    by_name = {fit.name: fit.curve for fit in fits}
    return open_ended([by_name[label] for label in required_equations(paper, "P")])


def isochore_ratio(form: str) -> float | None:
    return STANDARD_ISOCHORE_RATIO if form == "ten_constant" else None


def paper_inputs(paper: Paper, fits: list[Fit]) -> Inputs:
    """Martin and Hou's defaults, with the paper's critical point and the refitted slope."""
    assert paper.spec.equation_of_state
    Tc, Pc = (paper.require(paper.constants, name).value for name in ("Tc", "Pc"))
    if paper.spec.critical_volume_from == "diameter":
        Vc = float(1 / curves_of(fits, "rho_mean")(Tc))
    else:
        Vc = paper.critical_volume()
    m = float(vapour_pressure_of(paper, fits).slope(Tc))
    return Inputs(paper.R, Tc, Pc, Vc, m, n=isochore_ratio(paper.spec.equation_of_state.form))


def boiling_point(vapour_pressure: Piecewise, Tc: float) -> float:
    def gap(T: Array) -> Array:
        return np.log(vapour_pressure(T) / ATM)

    return float(solve_rising(gap, np.array(0.4 * Tc), np.array(Tc)))


def referenced(fluid: Fluid, reference: Reference | None) -> Fluid:
    """Give the fluid the integration constants that put its ideal gas at the reference state."""
    ideal = fluid.ideal_gas().anchored(STANDARD_T, ATM, 0.0, 0.0)
    if reference:
        H = reference.dH_f0 + reference.H298_minus_H0
        ideal = ideal.anchored(STANDARD_T, reference.P, H, reference.S298)
    return replace(fluid, CH=ideal.CH, CS=ideal.CS)


def _as_the_papers_referenced(
    fluid: Fluid, substance: Substance, paper: Paper, pressure: Piecewise, Pc: float
) -> tuple[Fluid, str]:
    T, H, S = (paper.optional(name) for name in ("T_ref", "H_ref", "S_ref"))
    if T is not None and H is not None and S is not None:
        note = f"H and S of the saturated vapour at {T:g} K are adopted from the paper."
        return fluid.anchored(T, float(pressure(T)), H, S), note
    reference = substance.reference
    if reference is None:
        return referenced(fluid, None), "No reference state is given, so H and S are relative."
    note = f"The ideal gas's H and S are adopted from {reference.source}"
    if (stated := paper.optional("dH_f0")) is not None:
        reference = replace(reference, dH_f0=stated)
        note += ", and the formation enthalpy from the paper"
    eos = fluid.eos
    Tb = boiling_point(pressure, eos.Tc)
    _, H_ideal, S_ideal = referenced(fluid, reference).ideal_gas().at(np.array(Tb), np.array(ATM))
    dH, dS = berthelot_departure(eos.R, eos.Tc, Pc, Tb, ATM)
    note += f"; Berthelot's correction is made at the boiling point, {Tb:.2f} K."
    return fluid.anchored(Tb, ATM, float(H_ideal) + dH, float(S_ideal) + dS), note


def paper_settings(substance: Substance, paper: Paper, Tc: float, Vc: float) -> dict[str, Any]:
    """The fields that a paper's two models have in common."""
    coldest = float(np.nanmin(paper.require_table("saturated").values("T")))
    hottest = min(DEFAULT_T_MAX * Tc, paper.equations_of("Cp_ideal")[-1].range[1])
    return {
        "substance": substance.name,
        "molar_mass": substance.molar_mass,
        "limits": Limits(coldest, hottest, DEFAULT_P_MAX, Vc / DEFAULT_DENSITY_MAX),
        "calorie": paper.calorie,
        "saturated_enthalpy_uses": paper.spec.conventions.saturated_enthalpy_uses,
        "Vc": Vc,
    }


def refit_model(substance: Substance, paper: Paper, fits: list[Fit]) -> tuple[Model, Inputs]:
    inputs, pressure = paper_inputs(paper, fits), vapour_pressure_of(paper, fits)
    label = required_equations(paper, "Cp_ideal")[0]
    fluid = Fluid(derive(inputs), next(fit.curve for fit in fits if fit.name == label))
    fluid, note = _as_the_papers_referenced(fluid, substance, paper, pressure, inputs.Pc)
    model = Model(
        name="refit",
        fluid=fluid,
        Pc=inputs.Pc,
        vapour_pressure=pressure,
        liquid_density=curves_of(fits, "rho_l"),
        vapour_density=curves_of(fits, "rho_g"),
        latent_heat=curves_of(fits, "dH_vap"),
        reference_state=ELEMENTS if substance.reference or paper.optional("H_ref") else RELATIVE,
        notes=[note],
        **paper_settings(substance, paper, inputs.Tc, inputs.Vc),
    )
    return model, inputs


def recommended_inputs(substance: Substance, fits: list[Fit]) -> Inputs:
    """Defaults, then what vapour data have tuned, then what substance.yaml sets."""
    slope = float(curves_of(fits, "P").slope(substance.Tc))
    n = isochore_ratio(substance.spec.recommended.forms.equation_of_state)
    tuned = {name: fit.curve.constants[name] for fit in fits if fit.of == "Z" for name in fit.free}
    chosen: dict[str, Any] = {"m": slope, "n": n} | tuned | substance.martin_hou
    chosen["n"] = n and chosen["n"]
    Vc = 1 / curves_of(fits, "rho_l").pieces[0].constants["rho_c"]
    return Inputs(GAS_CONSTANT, substance.Tc, substance.Pc, Vc, **chosen)


def _has_vapour_up_to_critical(eos: MartinHou, pressure: Piecewise, Vc: float) -> bool:
    T = eos.Tc * (1 - np.geomspace(1e-8, 0.5, 240))
    V = eos.volume(T, pressure(T))
    return bool(np.all(V > Vc) and np.all(np.diff(V) > 0))


def _recommended_limits(substance: Substance, fits: list[Fit]) -> Limits:
    Tc = substance.Tc
    coldest = min(
        r.T for fit in fits if fit.of == "P" for r in fit.residuals if r.status == "fitted"
    )
    T_min = max(float(np.clip(coldest, 0.45 * Tc, 0.55 * Tc)), substance.melting.get("T", 0))
    default = {
        "T_min": np.floor(T_min),
        "T_max": np.ceil(DEFAULT_T_MAX * Tc),
        "P_max": DEFAULT_P_MAX,
    }
    V_min = substance.Vc / substance.spec.recommended.range.reduced_density_max
    return Limits(**{n: float(v) for n, v in (default | substance.range).items()}, V_min=V_min)


def recommended_model(substance: Substance, fits: list[Fit]) -> tuple[Model, Inputs]:
    inputs, pressure, notes = recommended_inputs(substance, fits), curves_of(fits, "P"), []
    # Too steep a critical isochore leaves no vapour at the vapour pressure just below Tc.
    for percent in np.arange(0, 0.01 if "m" in substance.martin_hou else 10, 0.1):
        eased = replace(inputs, m=inputs.m * (1 - float(percent) / 100))
        if _has_vapour_up_to_critical(eos := derive(eased), pressure, inputs.Vc):
            break
    else:
        raise FitError(
            "the equation of state has no saturated vapour near Tc; check the critical point "
            "against the vapour pressures, and any martin_hou settings"
        )
    if curves_of(fits, "rho_mean").pieces:
        notes.append(
            f"Vc comes from the rectilinear diameter, {100 * (inputs.Vc / substance.Vc - 1):+.1f}% "
            "from the stated value; set its uncertainty to 0 to keep the stated one."
        )
    if percent:
        notes.append(f"m is lowered by {percent:.1f}% so that a vapour exists up to Tc.")
    model = Model(
        substance=substance.name,
        name="recommended",
        molar_mass=substance.molar_mass,
        fluid=referenced(Fluid(eos, curves_of(fits, "Cp_ideal").pieces[0]), substance.reference),
        Pc=substance.Pc,
        Vc=inputs.Vc,
        vapour_pressure=pressure,
        liquid_density=curves_of(fits, "rho_l"),
        limits=_recommended_limits(substance, fits),
        reference_state=ELEMENTS if substance.reference else RELATIVE,
        notes=notes + _extrapolations(substance, fits),
    )
    return model, eased


def _extrapolations(substance: Substance, fits: list[Fit]) -> list[str]:
    limits, notes = _recommended_limits(substance, fits), []
    for fit in fits:
        T = [r.T for r in fit.residuals if r.status == "fitted" and r.quantity == fit.of]
        top = limits.T_max if fit.of == "Cp_ideal" else 0.9 * substance.Tc
        if (
            T
            and fit.of in ("P", "rho_l", "Cp_ideal")
            and (min(T) > limits.T_min + 0.1 * substance.Tc or max(T) < 0.95 * top)
        ):
            notes.append(f"The {fit.name} is extrapolated outside {min(T):.0f} to {max(T):.0f} K.")
    return notes
