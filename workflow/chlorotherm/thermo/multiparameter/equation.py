"""One residual Helmholtz function for liquid and vapour, as a sum of terms."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chlorotherm.thermo.constants import ROUNDING, Array
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.multiparameter.coexistence import CoexistenceCurve
from chlorotherm.thermo.multiparameter.terms import Terms, terms_of

_TOLERANCE = 1e-7  # of a Newton step; the error after that step is its square
_LONGEST_RISE = 0.5  # of δ in one step, so that a flat isotherm cannot throw the search far out
_WORTH_DROPPING = 0.7  # with more states unsettled, copying the rest costs more than it saves
_DENSE_START = 1.8  # δ; the highest from which a gas's search starts


def density(
    terms: Terms, amplitudes: Array, target: Array, start: Array, low: Array, high: Array
) -> Array:
    """The δ between `low` and `high` at which δ·Z is `target`: Newton's method, bracketed."""
    active: NDArray[np.intp] = np.arange(len(target))
    found = np.empty(len(target))
    delta = start
    for _ in range(100):
        Z, stiffness = terms.along_isotherm(amplitudes, delta)
        gap = target - delta * Z
        step = gap / stiffness
        unsettled = np.abs(step) > _TOLERANCE * delta * np.minimum(np.abs(stiffness), 1)
        rises = gap > 0
        low, high = np.where(rises, delta, low), np.where(rises, high, delta)
        ceiling = np.minimum(high, delta + _LONGEST_RISE)
        trial = delta + step
        inside = (trial >= low) & (trial <= ceiling)
        delta = np.where(inside, trial, np.where(unsettled, (low + ceiling) / 2, delta))
        unsettled &= high - low > ROUNDING * delta
        if np.count_nonzero(unsettled) <= _WORTH_DROPPING * len(active):
            found[active] = delta
            left = np.flatnonzero(unsettled)
            delta, target, low, high = (a[left] for a in (delta, target, low, high))
            active = active[left]
            amplitudes = amplitudes.take(left, axis=1)
            if not left.size:
                break
    found[active] = delta
    return found


def gas_start(terms: Terms, amplitudes: Array, target: Array) -> Array:
    """The root of the virial equation cut after B, or a dense fluid where that has none."""
    root = 1 + 4 * amplitudes[terms.virial_shapes].sum(axis=0) * target
    return np.minimum(2 * target / (1 + np.sqrt(np.maximum(root, 0))), _DENSE_START)


@dataclass(frozen=True)
class Multiparameter:
    """A_residual/RT = Σ n·δ^d·τ^t·exp(-δ^c), with τ = Tc/T and δ = Vc/V; no exponential if c = 0.

    The coefficients put the equation's own critical point at Tc and Vc. T is in K, V in m³/mol
    and P in Pa.
    """

    family: ClassVar[str] = "multiparameter"

    R: float
    Tc: float
    Vc: float
    n: list[float]
    d: list[int]
    t: list[float]
    c: list[int]

    @property
    def b(self) -> float:
        return 0.0

    @cached_property
    def terms(self) -> Terms:
        return terms_of(tuple(self.d), tuple(self.t), tuple(self.c))

    @cached_property
    def _dome(self) -> CoexistenceCurve:
        return CoexistenceCurve(self.terms, np.array(self.n), COLDEST)

    def _reduced(self, T: Array, V: Array, factors: Array | float) -> tuple[Array, Array, Array]:
        """T broadcast against V; and flat, the amplitudes of the coefficients n·factors, and δ."""
        T, V = np.broadcast_arrays(T, V)
        amplitudes = self.terms.amplitudes(factors * np.array(self.n), self.Tc / T.ravel())
        return T, amplitudes, self.Vc / V.ravel()

    def _sum(self, T: Array, V: Array, factors: Array | float) -> Array:
        T, amplitudes, delta = self._reduced(T, V, factors)
        return self.terms.value(amplitudes, delta).reshape(T.shape)

    def _isotherm(self, T: Array, V: Array, factors: Array | float = 1.0) -> list[Array]:
        T, amplitudes, delta = self._reduced(T, V, factors)
        return [part.reshape(T.shape) for part in self.terms.along_isotherm(amplitudes, delta)]

    def residual_helmholtz(self, T: Array, V: Array, order: int = 0) -> Array:
        """In J/mol, or its `order`-th derivative in T. Each term goes as T^(1 - t)."""
        t = self.terms.t
        factors = (t**0, 1 - t, t * (t - 1))[order]
        return self.R * T ** (1.0 - order) * self._sum(T, V, factors)

    def residual_energy(self, T: Array, V: Array) -> Array:
        return self.R * T * self._sum(T, V, self.terms.t)

    def pressure(self, T: Array, V: Array) -> Array:
        return self.R * T / V * self._isotherm(T, V)[0]

    def dP_dT(self, T: Array, V: Array) -> Array:
        return self.R / V * self._isotherm(T, V, 1 - self.terms.t)[0]

    def dP_dV(self, T: Array, V: Array) -> Array:
        return -self.R * T / V**2 * self._isotherm(T, V)[1]

    def second_virial(self, T: Array) -> Array:
        amplitudes = self.terms.amplitudes(np.array(self.n), self.Tc / np.ravel(T))
        return self.Vc * (self.terms.virial_shapes @ amplitudes).reshape(np.shape(T))

    def coolprop_terms(self) -> list[dict[str, Any]]:
        kind = "ResidualHelmholtzPower"
        return [{"type": kind, "n": self.n, "d": self.d, "t": self.t, "l": self.c}]

    def vapour_pressure(self, T: Array) -> Array:
        """NaN above Tc."""
        return self.R * self.Tc / self.Vc * self._dome.pressure(np.sqrt(1 - T / self.Tc))

    def saturated_volumes(self, T: Array) -> tuple[Array, Array]:
        """Of the liquid and the vapour; NaN above Tc."""
        x = np.sqrt(1 - T / self.Tc)
        return self.Vc / self._dome.density(x), self.Vc / self._dome.density(-x)

    @np.errstate(all="ignore")
    def volume(self, T: ArrayLike, P: ArrayLike) -> Array:
        """The stable root; at the vapour pressure, the vapour."""
        T, P = np.broadcast_arrays(np.asarray(T, float), np.asarray(P, float))
        shape = T.shape
        T, P = T.ravel(), P.ravel()
        amplitudes = self.terms.amplitudes(np.array(self.n), self.Tc / T)
        target = np.where(P > 0, P * (self.Vc / self.R) / T, np.nan)
        low, high = np.zeros(len(T)), np.full(len(T), np.inf)
        start = gas_start(self.terms, amplitudes, target)
        # Below Tc, the saturated density of the stable phase bounds the search.
        below = np.flatnonzero(T < self.Tc)
        liquid = P[below] > self.vapour_pressure(T[below]) * (1 + ROUNDING)
        x = np.sqrt(1 - T[below] / self.Tc)
        edge = self._dome.density(np.where(liquid, x, -x))
        low[below], high[below] = np.where(liquid, edge, 0), np.where(liquid, np.inf, edge)
        start[below] = np.where(liquid, edge, np.minimum(start[below], edge))
        return (self.Vc / density(self.terms, amplitudes, target, start, low, high)).reshape(shape)
