"""A correlation with its constants, as a model holds it.

Constants stay in the unit in which they were printed or fitted; a curve's `scale` converts.
Derivatives are exact, by the complex step.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.correlations.forms import FORMS, oscillators

__all__ = ["FORMS", "Curve", "Piecewise"]

_STEP = 1e-30


@dataclass(frozen=True)
class Curve:
    """A form with its constants, used up to `T_max`. T is in K and the result in SI.

    The form `tabulated` interpolates `points` (T, value) instead.

    >>> round(float(Curve("watson", {"lambda0": 2.0, "n": 0.5, "Tc": 500.0})(400.0)), 6)
    20.0
    """

    form: str
    constants: dict[str, float]
    scale: float = 1.0
    T_max: float = 1e9
    points: list[list[float]] = field(default_factory=list)

    def __call__(self, T: ArrayLike) -> Array:
        T = np.asarray(T)
        if self.form == "tabulated":
            return self._interpolate(T)
        with np.errstate(all="ignore"):
            return self.scale * FORMS[self.form].value(T, self.constants)

    def _interpolate(self, T: Array) -> Array:
        nodes, values = np.array(self.points).T
        if "Tc" not in self.constants:
            return np.interp(T, nodes, values, left=np.nan, right=np.nan)
        # Latent heat and densities are nearly straight in τ^(1/3), and their logarithms in turn.
        at, nodes = (-np.cbrt(self.constants["Tc"] - t) for t in (T, nodes))
        if values.min() <= 0:
            return np.interp(at, nodes, values, left=np.nan, right=np.nan)
        return np.exp(np.interp(at, nodes, np.log(values), left=np.nan, right=np.nan))

    def slope(self, T: ArrayLike) -> Array:
        return self(np.asarray(T) + 1j * _STEP).imag / _STEP

    def with_constants(self, **changes: Any) -> "Curve":
        return replace(self, constants=self.constants | changes)

    def sensitivity(self, T: Array, names: list[str]) -> Array:
        """d(value)/d(constant), one column a name."""
        stepped = (self.with_constants(**{n: self.constants[n] + 1j * _STEP}) for n in names)
        return np.column_stack([curve(T).imag / _STEP for curve in stepped])

    def integral(self, T: Array) -> Array:
        """∫Cp dT of a heat-capacity form, zero at 0 K."""
        c = self.constants
        if self.form == "cubic":
            return self.scale * T * (c["a"] + T * (c["b"] / 2 + T * (c["c"] / 3 + T * c["d"] / 4)))
        terms = (n * theta / (np.exp(theta / T) - 1) for n, theta in oscillators(c))
        return self.scale * (c["a"] * T + sum(terms))

    def log_integral(self, T: Array) -> Array:
        """∫Cp/T dT of a heat-capacity form, with no constant term."""
        c = self.constants
        total = c["a"] * np.log(T)
        if self.form == "cubic":
            total = total + T * (c["b"] + T * (c["c"] / 2 + T * c["d"] / 3))
        else:
            for n, theta in oscillators(c):
                u = theta / T
                ground = 1 - np.exp(-u)
                total = total + n * (u / ground - u - np.log(ground))
        return np.asarray(self.scale * total)


@dataclass(frozen=True)
class Piecewise:
    """Curves in order of rising `T_max`; NaN beyond the last."""

    pieces: list[Curve]

    def __call__(self, T: ArrayLike) -> Array:
        return self._select(np.asarray(T), Curve.__call__)

    def slope(self, T: ArrayLike) -> Array:
        return self._select(np.asarray(T), Curve.slope)

    def _select(self, T: Array, evaluate: Callable[[Curve, Array], Array]) -> Array:
        result = np.full(T.shape, np.nan)
        for piece in reversed(self.pieces):
            result = np.where(piece.T_max >= T, evaluate(piece, T), result)
        return result
