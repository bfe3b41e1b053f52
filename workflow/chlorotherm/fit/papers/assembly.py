"""Put a paper's curves and critical point together into a model."""

from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.errors import refuse
from chlorotherm.fit.common.assemble import (
    DEFAULT_DENSITY_MAX,
    DEFAULT_P_MAX,
    DEFAULT_T_MAX,
    ELEMENTS,
    RELATIVE,
    boiling_point,
    curves_of,
    isochore_ratio,
    referenced,
)
from chlorotherm.fit.papers.stated import as_stated
from chlorotherm.fit.record import Fit
from chlorotherm.model.data import Limits
from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ATM
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.fluid import Fluid, berthelot_departure
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive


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
    paper = as_stated(substance, paper)
    inputs = paper_inputs(paper, fits)
    pressure = vapour_pressure_of(paper, fits)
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
