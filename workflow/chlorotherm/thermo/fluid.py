"""One Helmholtz function, and every single-phase property that follows from it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from chlorotherm.thermo.constants import LITRE, Array
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.equation_of_state import EquationOfState
from chlorotherm.thermo.martin_hou.equation import MartinHou

if TYPE_CHECKING:
    import typing_extensions

    # A plain `Fluid` is of the papers' family.
    Equation = typing_extensions.TypeVar("Equation", bound=EquationOfState, default=MartinHou)
else:
    Equation = TypeVar("Equation", bound=EquationOfState)


@dataclass(frozen=True)
class Fluid(Generic[Equation]):
    """A(T, V) = U*(T) - T·S*(T) - RT·ln(x/litre) + A_residual(T, V), in J/mol.

    U* and S* integrate Cp* - R. CH and CS are their integration constants, as the papers
    define them. Each method takes T in K and V in m³/mol.
    """

    eos: Equation
    Cp_ideal: Curve
    CH: float = 0.0
    CS: float = 0.0

    def _ideal_energy(self, T: Array) -> Array:
        return self.Cp_ideal.integral(T) - self.eos.R * T + self.CH

    def _ideal_entropy(self, T: Array, V: Array) -> Array:
        free_volume = (V - self.eos.b) / LITRE
        return self.Cp_ideal.log_integral(T) + self.eos.R * np.log(free_volume / T) + self.CS

    def helmholtz(self, T: Array, V: Array) -> Array:
        ideal = self._ideal_energy(T) - T * self._ideal_entropy(T, V)
        return ideal + self.eos.residual_helmholtz(T, V)

    def entropy(self, T: Array, V: Array) -> Array:
        return self._ideal_entropy(T, V) - self.eos.residual_helmholtz(T, V, 1)

    def enthalpy(self, T: Array, V: Array, P: Array | None = None) -> Array:
        """H = U + PV, with the equation's own pressure unless one is given."""
        work = V * (self.eos.pressure(T, V) if P is None else P)
        return self._ideal_energy(T) + self.eos.residual_energy(T, V) + work

    def Cv(self, T: Array, V: Array) -> Array:
        return self.Cp_ideal(T) - self.eos.R - T * self.eos.residual_helmholtz(T, V, 2)

    def Cp(self, T: Array, V: Array) -> Array:
        return self.Cv(T, V) - T * self.eos.dP_dT(T, V) ** 2 / self.eos.dP_dV(T, V)

    def speed_of_sound(self, T: Array, V: Array, molar_mass: float) -> Array:
        stiffness = T * self.eos.dP_dT(T, V) ** 2 / self.Cv(T, V) - self.eos.dP_dV(T, V)
        return V * np.sqrt(stiffness / molar_mass)

    def fugacity(self, T: Array, V: Array) -> Array:
        eos = self.eos
        RT = eos.R * T
        excess = (eos.residual_helmholtz(T, V) + eos.pressure(T, V) * V) / RT - 1
        return RT / (V - eos.b) * np.exp(excess)

    def ideal_gas(self) -> "Fluid":
        return Fluid(MartinHou(self.eos.R, self.eos.Tc, b=0.0), self.Cp_ideal, self.CH, self.CS)

    def at(self, T: Array, P: Array) -> tuple[Array, Array, Array]:
        """V, H and S of the root that the equation's `volume` gives; NaN where there is none."""
        V = self.eos.volume(T, P)
        return V, self.enthalpy(T, V, P), self.entropy(T, V)

    def anchored(self, T: float, P: float, H: float, S: float) -> Self:
        """The same fluid with CH and CS such that its vapour has this H and S at (T, P)."""
        _, H_now, S_now = self.at(np.array(T), np.array(P))
        return replace(self, CH=self.CH + H - float(H_now), CS=self.CS + S - float(S_now))


def berthelot_departure(R: float, Tc: float, Pc: float, T: float, P: float) -> tuple[float, float]:
    """H and S of a Berthelot gas, less those of the ideal gas at the same T and P."""
    ratio = Tc / T
    return 9 / 128 * R * Tc * P / Pc * (1 - 18 * ratio**2), -27 / 32 * R * ratio**3 * P / Pc
