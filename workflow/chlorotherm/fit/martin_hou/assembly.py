"""Put curves fitted to today's data together into a Martin-Hou model."""

from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import (
    chosen_range,
    curves_of,
    evidence_of,
    isochore_ratio,
    on_own_reference,
    within_heat_capacity,
)
from chlorotherm.fit.record import Fit
from chlorotherm.model.data import Limits
from chlorotherm.model.model import Model
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT
from chlorotherm.thermo.curves import Piecewise
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import MartinHou

_EASINGS = np.arange(0, 40, 0.1)  # percent by which m may be lowered
# Of Tc: the range begins with the vapour pressures, but always between these.
_LOWEST_T_MIN, _HIGHEST_T_MIN = 0.45, 0.55


def martin_hou_inputs(substance: Substance, fits: list[Fit]) -> Inputs:
    """Defaults, then what vapour data have tuned, then what substance.yaml sets."""
    slope = float(curves_of(fits, "P").slope(substance.Tc))
    n = isochore_ratio(substance.spec.recommended.forms.equation_of_state)
    tuned = {name: fit.curve.constants[name] for fit in fits if fit.of == "Z" for name in fit.free}
    chosen: dict[str, Any] = {"m": slope, "n": n} | tuned | substance.martin_hou
    if n is None:  # the nine-constant form has no second straight isochore to set
        chosen["n"] = None
    Vc = 1 / curves_of(fits, "rho_l").pieces[0].constants["rho_c"]
    return Inputs(GAS_CONSTANT, substance.Tc, substance.Pc, Vc, **chosen)


def _has_vapour_up_to_critical(eos: MartinHou, pressure: Piecewise, Vc: float) -> bool:
    T = eos.Tc * (1 - np.geomspace(1e-8, 0.5, 240))
    V = eos.volume(T, pressure(T))
    return bool(np.all(V > Vc) and np.all(np.diff(V) > 0))


def _limits(substance: Substance, fits: list[Fit], Vc: float) -> Limits:
    Tc = substance.Tc
    T_min = np.clip(evidence_of(fits).spans["P"][0], _LOWEST_T_MIN * Tc, _HIGHEST_T_MIN * Tc)
    T_min = max(float(T_min), substance.melting.get("T", 0))
    V_min = Vc / substance.spec.recommended.range.reduced_density_max
    Cp_ideal = curves_of(fits, "Cp_ideal").pieces[0]
    chosen = within_heat_capacity(chosen_range(substance, Tc, T_min), Tc, Cp_ideal)
    return Limits(**chosen, V_min=V_min)


def martin_hou_model(substance: Substance, fits: list[Fit]) -> tuple[Model, Inputs]:
    inputs = martin_hou_inputs(substance, fits)
    pressure = curves_of(fits, "P")
    notes = []
    # Too steep a critical isochore leaves no vapour at the vapour pressure just below Tc.
    easings = np.zeros(1) if "m" in substance.martin_hou else _EASINGS
    for percent in easings:
        eased = replace(inputs, m=inputs.m * (1 - float(percent) / 100))
        if _has_vapour_up_to_critical(eos := derive(eased), pressure, inputs.Vc):
            break
    else:
        raise FitError(
            "the equation of state has no saturated vapour near Tc; check the critical point "
            "against the vapour pressures, and any martin_hou settings"
        )
    if "Vc" in substance.estimated:
        notes.append("Vc is estimated from the liquid densities.")
    elif curves_of(fits, "rho_mean").pieces:
        notes.append(
            f"Vc comes from the rectilinear diameter, {100 * (inputs.Vc / substance.Vc - 1):+.1f}% "
            "from the stated value; set its uncertainty to 0 to keep the stated one."
        )
    if percent:
        notes.append(f"m is lowered by {percent:.1f}% so that a vapour exists up to Tc.")
    fluid, reference_state = on_own_reference(
        Fluid(eos, curves_of(fits, "Cp_ideal").pieces[0]), substance
    )
    model = Model(
        substance=substance.name,
        name="martin_hou",
        molar_mass=substance.molar_mass,
        fluid=fluid,
        Pc=substance.Pc,
        Vc=inputs.Vc,
        vapour_pressure=pressure,
        liquid_density=curves_of(fits, "rho_l"),
        limits=_limits(substance, fits, inputs.Vc),
        reference_state=reference_state,
        notes=notes,
    )
    return model, eased
