"""What every model is put together with: its default range and its reference state."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.record import Fit
from chlorotherm.model.evidence import Evidence
from chlorotherm.substance.reference import Reference
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ATM, STANDARD_T, Array
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import STANDARD_ISOCHORE_RATIO
from chlorotherm.thermo.roots import solve_rising

ELEMENTS = "H = 0 and S + R·ln(P/atm) = 0 for the elements at 0 K"
RELATIVE = "relative: H = 0 and S = 0 for the ideal gas at 298.15 K and 1 atm"
SPECTRAL = "H = 0 for the ideal gas at 298.15 K; S is absolute, from the spectrum"
_CP_SAG = 0.02  # relative; a fitted curve may sag so far where the true one is level
DEFAULT_P_MAX = 200 * ATM
DEFAULT_T_MAX = 1.5  # of Tc
DEFAULT_DENSITY_MAX = 1.5  # of the critical density


def curves_of(fits: list[Fit], quantity: str) -> Piecewise:
    return Piecewise([fit.curve for fit in fits if fit.of == quantity])


def isochore_ratio(form: str) -> float | None:
    return STANDARD_ISOCHORE_RATIO if form == "ten_constant" else None


def boiling_point(vapour_pressure: Piecewise, Tc: float) -> float:
    def gap(T: Array) -> Array:
        return np.log(vapour_pressure(T) / ATM)

    return float(solve_rising(gap, np.array(0.4 * Tc), np.array(Tc)))


def referenced(fluid: Fluid[Any], reference: Reference | None) -> Fluid[Any]:
    """Give the fluid the integration constants that put its ideal gas at the reference state."""
    ideal = fluid.ideal_gas().anchored(STANDARD_T, ATM, 0.0, 0.0)
    if reference:
        H = reference.dH_f0 + reference.H298_minus_H0
        ideal = ideal.anchored(STANDARD_T, reference.P, H, reference.S298)
    return replace(fluid, CH=ideal.CH, CS=ideal.CS)


def on_own_reference(fluid: Fluid[Any], substance: Substance) -> tuple[Fluid[Any], str]:
    """The fluid on the most absolute reference state that its folder allows, and that in words."""
    fluid = referenced(fluid, substance.reference)
    if substance.reference:
        return fluid, ELEMENTS
    if substance.spectral_entropy is None:
        return fluid, RELATIVE
    return replace(fluid, CS=fluid.CS + substance.spectral_entropy), SPECTRAL


def chosen_range(substance: Substance, Tc: float, T_min: float) -> dict[str, float]:
    """What substance.yaml sets, and round defaults for the rest."""
    T_max = np.ceil(DEFAULT_T_MAX * max(Tc, substance.Tc))
    default = {"T_min": float(np.floor(T_min)), "T_max": float(T_max), "P_max": DEFAULT_P_MAX}
    return default | substance.range


def within_heat_capacity(chosen: dict[str, float], Tc: float, Cp_ideal: Curve) -> dict[str, float]:
    """The range, ended where a polynomial Cp* turns down beyond its data, as no gas's does."""
    T = np.linspace(Tc, chosen["T_max"], 200)
    Cp = Cp_ideal(T)
    fallen = Cp < (1 - _CP_SAG) * np.maximum.accumulate(Cp)
    if not fallen.any():
        return chosen
    return chosen | {"T_max": float(np.ceil(T[fallen][0]))}


def evidence_of(fits: list[Fit], liquid: Sequence[float] = (), P_max: float = 0.0) -> Evidence:
    """`liquid` adds the temperatures of liquid densities that were measured at a pressure."""
    spans = {}
    for quantity in ("P", "rho_l", "Cp_ideal"):
        own = (r for fit in fits for r in fit.residuals if r.quantity == quantity)
        T = [r.T for r in own if r.status == "fitted"]
        if quantity == "rho_l":
            T += liquid
        if T:
            spans[quantity] = [min(T), max(T)]
    if "P" not in spans:
        raise FitError("no vapour pressure can be fitted; check the units and the critical point")
    return Evidence(spans, max(P_max, float(curves_of(fits, "P")(spans["P"][1]))))
