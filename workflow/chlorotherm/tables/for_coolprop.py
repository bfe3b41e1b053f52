"""An equation for liquid and vapour in CoolProp's JSON format for fluids."""

import re
import warnings
from typing import Any

import numpy as np

from chlorotherm.model.model import Model, saturated
from chlorotherm.tables.superancillary import superancillary
from chlorotherm.thermo.constants import LITRE, Array
from chlorotherm.thermo.corresponding_states import acentric_factor
from chlorotherm.thermo.equation_of_state import coolprop_obstacle

_ANCILLARY_TERMS = 10
# T/Tc and ρ/ρc of the state from which CoolProp measures H and S
_ANCHOR_T = 1.1
_ANCHOR_DENSITY = 0.9


def coolprop_name(model: Model) -> str:
    """Prefixed, since CoolProp refuses a second fluid of a name that it has, such as chlorine."""
    return "chlorotherm_" + re.sub(r"[^A-Za-z0-9]+", "_", model.substance).strip("_")


def _ideal_terms(model: Model) -> list[dict[str, Any]]:
    """A/RT of the ideal gas, in τ and δ."""
    fluid, Tc, R = model.fluid, model.Tc, model.fluid.eos.R
    constants = fluid.Cp_ideal.constants
    a, *others = (constants[name] * fluid.Cp_ideal.scale / R for name in "abcd")
    offset = (a - 1) * (1 - np.log(Tc)) - np.log(model.Vc / LITRE) - fluid.CS / R
    if fluid.Cp_ideal.form == "cubic":
        n = [-value * Tc**k / (k * (k + 1)) for k, value in enumerate(others, start=1)]
        rest = {"type": "IdealGasHelmholtzPower", "n": n, "t": [-1, -2, -3]}
    else:
        t = [constants[f"theta_{name}"] / Tc for name in "bcd"]
        rest = {"type": "IdealGasHelmholtzPlanckEinstein", "n": others, "t": t}
    return [
        {"type": "IdealGasHelmholtzLead", "a1": float(offset), "a2": fluid.CH / (R * Tc)},
        {"type": "IdealGasHelmholtzLogTau", "a": a - 1},
        rest,
    ]


def _ancillaries(model: Model) -> dict[str, Any]:
    """Curves from which CoolProp starts its own search for saturation."""
    Tc, T_min = model.Tc, model.limits.T_min
    theta = (1 - T_min / Tc) * np.linspace(0.02, 1, 120) ** 2
    dome = saturated(model, Tc * (1 - theta))
    halves = np.arange(1, _ANCILLARY_TERMS + 1) / 2

    def curve(kind: str, critical: float, values: Array, t: Array) -> dict[str, Any]:
        logarithmic = kind != "rhoLnoexp"
        target = np.log(values / critical) * (1 - theta) if logarithmic else values / critical - 1
        n = np.linalg.lstsq(theta[:, None] ** t, target)[0]
        shape = {"type": kind, "using_tau_r": logarithmic, "n": n.tolist(), "t": t.tolist()}
        return shape | {"reducing_value": critical, "T_r": Tc, "Tmin": T_min, "Tmax": Tc}

    return {
        "pS": curve("pL", model.Pc, dome.P, halves + 0.5),
        "rhoL": curve("rhoLnoexp", 1 / model.Vc, 1 / dome.V_l, halves),
        "rhoV": curve("rhoV", 1 / model.Vc, 1 / dome.V_g, halves),
    }


def _state(model: Model, T: float, V: Any, P: Any = None) -> dict[str, float]:
    at = np.array(T), np.array(V)
    return {
        "T": float(T),
        "p": float(model.fluid.eos.pressure(*at) if P is None else P),
        "rhomolar": float(1 / V),
        "hmolar": float(model.fluid.enthalpy(*at)),
        "smolar": float(model.fluid.entropy(*at)),
    }


def coolprop_fluids(model: Model) -> list[dict[str, Any]]:
    """For `add_fluids_as_JSON`.

    Empty for a model of the vapour alone; and, with a warning, for a family that CoolProp lacks.
    """
    if obstacle := coolprop_obstacle(model.fluid.eos):
        warnings.warn(obstacle, stacklevel=2)
    if obstacle or not model.has_liquid:
        return []
    eos, limits = model.fluid.eos, model.limits
    name = coolprop_name(model)
    critical = _state(model, model.Tc, model.Vc, model.Pc)
    cold = model.saturation(T=limits.T_min)
    liquid, vapour = (_state(model, limits.T_min, V, cold.P) for V in (cold.V_l, cold.V_g))
    anchor = _state(model, _ANCHOR_T * model.Tc, model.Vc / _ANCHOR_DENSITY)
    equation = {
        "BibTeX_EOS": "chlorotherm",
        "BibTeX_CP0": "chlorotherm",
        "STATES": {
            "reducing": critical,
            "hs_anchor": anchor,
            "sat_min_liquid": liquid,
            "sat_min_vapor": vapour,
        },
        "Ttriple": limits.T_min,
        "T_max": limits.T_max,
        "p_max": limits.P_max,
        "acentric": acentric_factor(eos.vapour_pressure, model.Tc, model.Pc),
        "gas_constant": eos.R,
        "molar_mass": model.molar_mass,
        "pseudo_pure": False,
        "alpha0": _ideal_terms(model),
        "alphar": eos.coolprop_terms(),
        "SUPERANCILLARY": superancillary(model),
    }
    fluid = {
        "INFO": {"NAME": name, "CAS": name, "ALIASES": [], "REFPROP_NAME": "N/A"},
        "STATES": {"critical": critical, "triple_liquid": liquid, "triple_vapor": vapour},
        "ANCILLARIES": _ancillaries(model),
        "EOS": [equation],
    }
    return [fluid]
