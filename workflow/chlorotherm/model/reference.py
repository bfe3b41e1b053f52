"""Reference states that put H and S of one saturated liquid at agreed values."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from chlorotherm.errors import StateError, nearest_name
from chlorotherm.model.data import ModelData
from chlorotherm.model.intervals import saturation_responses
from chlorotherm.model.queries import saturation_at
from chlorotherm.thermo.constants import ATM, ICE_POINT

AnyModel = TypeVar("AnyModel", bound=ModelData)


@dataclass(frozen=True)
class Convention:
    given: str  # T or P
    at: float
    H: float  # J/kg
    S: float  # J/(kg K)
    words: str


CONVENTIONS = {
    "IIR": Convention(
        "T",
        ICE_POINT,
        2e5,
        1e3,
        "H = 200 kJ/kg and S = 1 kJ/(kg K) for the saturated liquid at 0 °C",
    ),
    "ASHRAE": Convention(
        "T", ICE_POINT - 40, 0, 0, "H = 0 and S = 0 for the saturated liquid at −40 °C"
    ),
    "NBP": Convention("P", ATM, 0, 0, "H = 0 and S = 0 for the liquid at its normal boiling point"),
}


def with_reference(model: AnyModel, name: str) -> AnyModel:
    if (name := name.upper()) not in CONVENTIONS:
        raise StateError(f"there is no reference state '{name}'; {nearest_name(name, CONVENTIONS)}")
    state = CONVENTIONS[name]
    try:
        liquid = saturation_at(model, state.given, np.array(state.at), strict=True)
    except StateError as refusal:
        raise StateError(f"the {name} reference state needs {state.words}, but {refusal}") from None
    CH = model.fluid.CH + state.H * model.molar_mass - float(liquid.H_l)
    CS = model.fluid.CS + state.S * model.molar_mass - float(liquid.S_l)
    errors = [error | {"fluid": dict(error.get("fluid", {}))} for error in model.errors]
    if errors:  # at the reference state itself, H and S are exact
        for constant, column in (("CH", "H_l"), ("CS", "S_l")):
            shifts = saturation_responses(model, column, state.given, np.array(liquid.T))
            for error, shift in zip(errors, shifts, strict=True):
                error["fluid"][constant] = error["fluid"].get(constant, 0.0) - float(shift)
    fluid = replace(model.fluid, CH=CH, CS=CS)
    return replace(model, fluid=fluid, reference_state=f"{name}: {state.words}", errors=errors)
