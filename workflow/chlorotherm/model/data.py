"""What a model holds, and model.json stores. The queries are built on it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from chlorotherm.model.evidence import Evidence
from chlorotherm.model.variation import Change, shifted
from chlorotherm.thermo.constants import CALORIE, Array, Mask
from chlorotherm.thermo.curves import Piecewise
from chlorotherm.thermo.equation_of_state import HasLiquid
from chlorotherm.thermo.fluid import Fluid

LIMIT_SLACK = 1e-9  # relative, so that a state on a limit survives a round trip


@dataclass(frozen=True)
class Limits:
    T_min: float
    T_max: float
    P_max: float
    V_min: float

    def hold(self, T: Array, P: Array, V: Array) -> Mask:
        slack = 1 + LIMIT_SLACK
        in_T = (T * slack >= self.T_min) & (T <= self.T_max * slack)
        in_P = (P > 0) & (P <= self.P_max * slack)
        in_V = (V * slack >= self.V_min) & (V < np.inf)
        return in_T & in_P & in_V

    def __str__(self) -> str:
        return (
            f"T from {self.T_min:.6g} to {self.T_max:.6g} K, P above 0 and up to "
            f"{self.P_max / 1e6:.6g} MPa, V at least {1e6 * self.V_min:.4g} cm³/mol"
        )


@dataclass(frozen=True)
class ModelData:
    """A Helmholtz function, with its range, its uncertainty and its saturation curves.

    The curves bound an equation for the vapour alone. Of one that has a liquid, they are summaries
    for other tools.
    """

    substance: str
    name: str
    molar_mass: float
    fluid: Fluid[Any]
    Pc: float
    Vc: float
    vapour_pressure: Piecewise
    liquid_density: Piecewise
    limits: Limits
    reference_state: str
    vapour_density: Piecewise = Piecewise([])
    latent_heat: Piecewise = Piecewise([])
    calorie: float = CALORIE
    saturated_enthalpy_uses: str = "equation_of_state"
    notes: list[str] = field(default_factory=list)
    evidence: Evidence | None = None
    errors: list[Change] = field(default_factory=list, repr=False)

    @property
    def Tc(self) -> float:
        return self.fluid.eos.Tc

    @cached_property
    def has_liquid(self) -> bool:
        return isinstance(self.fluid.eos, HasLiquid)

    @cached_property
    def variants(self) -> list[Self]:
        """The model with a small step of each of its errors."""
        return [shifted(replace(self, errors=[]), error) for error in self.errors]
