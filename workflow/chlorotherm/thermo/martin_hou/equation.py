"""The Martin-Hou equation of state (Martin and Hou, AIChE J. 1955, 1, 142)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.roots import vapour_root

STANDARD_K = 5.475
LINEAR_CONSTANTS = ("A2", "B2", "C2", "A3", "B3", "C3", "A4", "B5", "C5")
FORM_CONSTANTS = {
    "nine_constant": ("b", *LINEAR_CONSTANTS[:-1]),
    "ten_constant": ("b", *LINEAR_CONSTANTS),
}


def constant_scale(name: str, pressure: float, volume: float) -> float:
    """SI value of one unit of a constant, given the SI values of the units of P and V."""
    if name in LINEAR_CONSTANTS:
        return float(pressure * volume ** int(name[1]))
    return volume if name == "b" else 1.0


@dataclass(frozen=True)
class MartinHou:
    """P = RT/x + f2/x² + f3/x³ + f4/x⁴ + f5/x⁵, with x = V - b and f = A + B·T + C·exp(-kT/Tc).

    T is in K, V in m³/mol and P in Pa; any other consistent set of units works as well.

    >>> ideal_gas = MartinHou(R=8.0, Tc=300.0, b=0.0)
    >>> float(ideal_gas.volume(400.0, 1e5).round(9))
    0.032
    """

    family: ClassVar[str] = "martin_hou"

    R: float
    Tc: float
    b: float
    k: float = STANDARD_K
    A2: float = 0.0
    B2: float = 0.0
    C2: float = 0.0
    A3: float = 0.0
    B3: float = 0.0
    C3: float = 0.0
    A4: float = 0.0
    B5: float = 0.0
    C5: float = 0.0

    def terms(self, T: Array, order: int = 0) -> list[Array]:
        """The `order`-th temperature derivatives of f2 to f5."""
        rate = -self.k / self.Tc
        decay = rate**order * np.exp(rate * T)
        one, linear = ((1.0, T), (0.0, 1.0), (0.0, 0.0))[order]
        return [
            self.A2 * one + self.B2 * linear + self.C2 * decay,
            self.A3 * one + self.B3 * linear + self.C3 * decay,
            np.full_like(decay, self.A4 * one),
            self.B5 * linear + self.C5 * decay,
        ]

    def residual_helmholtz(self, T: Array, V: Array, order: int = 0) -> Array:
        """Σ f_i/((i - 1)·x^(i - 1)), or its `order`-th derivative in T."""
        y = 1 / (V - self.b)
        f2, f3, f4, f5 = self.terms(T, order)
        return y * (f2 + y * (f3 / 2 + y * (f4 / 3 + y * (f5 / 4))))

    def residual_energy(self, T: Array, V: Array) -> Array:
        """A - T·∂A/∂T of the residual part, in which the B terms cancel."""
        y = 1 / (V - self.b)
        reduced = self.k / self.Tc * T
        steady = self.A2 + y * (self.A3 / 2 + y * (self.A4 / 3))
        decaying = self.C2 + y * (self.C3 / 2 + y * y * (self.C5 / 4))
        return y * (steady + decaying * (1 + reduced) * np.exp(-reduced))

    def pressure(self, T: Array, V: Array) -> Array:
        return self._series(self.R * T, self.terms(T), V)

    def dP_dT(self, T: Array, V: Array) -> Array:
        return self._series(self.R, self.terms(T, 1), V)

    def dP_dV(self, T: Array, V: Array) -> Array:
        weighted = [power * f for power, f in enumerate(self.terms(T), start=2)]
        return -self._series(self.R * T, weighted, V) / (V - self.b)

    def _series(self, first: Array | float, f: list[Array], V: Array) -> Array:
        y = 1 / (V - self.b)
        return y * (first + y * (f[0] + y * (f[1] + y * (f[2] + y * f[3]))))

    def second_virial(self, T: Array) -> Array:
        return self.b + self.terms(T)[0] / (self.R * T)

    def volume(self, T: ArrayLike, P: ArrayLike) -> Array:
        """The vapour root; NaN where the vapour branch of the isotherm does not reach P."""
        T, P = np.broadcast_arrays(np.asarray(T, float), np.asarray(P, float))
        flat = T.ravel()
        coefficients = np.array([self.R * flat, *self.terms(flat)])
        y = vapour_root(coefficients, P.ravel(), one_phase=flat >= self.Tc)
        return (self.b + 1 / y).reshape(T.shape)
