"""Each property of a state whose T, P and V are known."""

import numpy as np

from chlorotherm.model.data import ModelData
from chlorotherm.model.saturation import Boundary, mixture
from chlorotherm.thermo.constants import Array

PROPERTIES = ("T", "P", "V", "H", "S", "Q", "Cp", "Cv", "fugacity", "Z", "speed_of_sound")


def of_one_phase(model: ModelData, name: str, T: Array, P: Array, V: Array) -> Array:
    fluid = model.fluid
    return {
        "T": lambda: T,
        "P": lambda: P,
        "V": lambda: V,
        "H": lambda: fluid.enthalpy(T, V, P),
        "S": lambda: fluid.entropy(T, V),
        "Q": lambda: np.full_like(T, np.nan),
        "Cp": lambda: fluid.Cp(T, V),
        "Cv": lambda: fluid.Cv(T, V),
        "fugacity": lambda: fluid.fugacity(T, V),
        "Z": lambda: P * V / (fluid.eos.R * T),
        "speed_of_sound": lambda: fluid.speed_of_sound(T, V, model.molar_mass),
    }[name]()  # type: ignore[no-untyped-call]


def of_mixture(model: ModelData, name: str, dome: Boundary, Q: Array) -> Array:
    """Heat capacities and the speed of sound belong to one phase, so they need a Q of 0 or 1."""
    if name == "Q":
        return Q
    if name in ("V", "H", "S"):
        return mixture(dome, name, Q)
    V = dome.V_g if name == "fugacity" else mixture(dome, "V", Q)
    values = of_one_phase(model, name, dome.T, dome.P, V)
    if name in ("Cp", "Cv", "speed_of_sound"):
        return np.where((Q == 0) | (Q == 1), values, np.nan)
    return values
