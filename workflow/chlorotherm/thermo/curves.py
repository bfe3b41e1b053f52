"""Correlations of one property with temperature.

Constants stay in the unit in which they were printed or fitted; a curve's `scale` converts.
Every form accepts complex arguments, which gives exact derivatives by the complex step.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chlorotherm.thermo.constants import Array

_STEP = 1e-30
_LN10 = np.log(10)
Values = dict[str, Any]


def _tau(T: Array, c: Values) -> Array:
    return np.asarray(1 - T / c["Tc"])


def _wagner(T: Array, c: Values) -> Array:
    tau = _tau(T, c)
    root = np.sqrt(tau)
    series = c["a"] + root * (c["b"] + tau * c["c"]) + c["d"] * (tau * tau) ** 2
    return np.asarray(np.log(c["Pc"]) + series * tau * c["Tc"] / T)


def _wagner_36(T: Array, c: Values) -> Array:
    tau = _tau(T, c)
    series = c["a"] + c["b"] * np.sqrt(tau) + c["c"] * tau**2 + c["d"] * tau**5
    return np.asarray(np.log(c["Pc"]) + series * tau * c["Tc"] / T)


def _liquid_density(T: Array, c: Values) -> Array:
    tau = _tau(T, c)
    series = c["a"] * tau**0.35 + c["b"] * tau ** (2 / 3) + c["c"] * tau + c["d"] * tau ** (4 / 3)
    return np.asarray(c["rho_c"] * (1 + series))


def _vapour_density(T: Array, c: Values) -> Array:
    tau = _tau(T, c)
    powers = {"a": 0.35, "b": 2 / 3, "c": 1, "d": 2, "e": 4}
    series = sum(c[name] * tau**power for name, power in powers.items())
    return np.asarray(np.log(c["rho_c"]) + series * c["Tc"] / T)


def _oscillators(c: Values) -> list[tuple[float, float]]:
    return [(c[name], c[f"theta_{name}"]) for name in "bcd"]


def _einstein(T: Array, c: Values) -> Array:
    terms = (n * (theta / (2 * T) / np.sinh(theta / (2 * T))) ** 2 for n, theta in _oscillators(c))
    return np.asarray(c["a"] + sum(terms))


@dataclass(frozen=True)
class Form:
    """An equation form. `function` returns ln(value) when `logarithmic`, else the value."""

    equation: str
    start: dict[str, float]
    function: Callable[[Array, Values], Array]
    logarithmic: bool = True


def _zeros(names: str) -> dict[str, float]:
    return dict.fromkeys(names, 0.0)


FORMS = {
    "antoine": Form(
        "log P = a − b/(t + c), t in °C",
        {"a": 5.0, "b": 1200.0, "c": 230.0},
        lambda T, c: _LN10 * (c["a"] - c["b"] / (T - c["ice_point"] + c["c"])),
    ),
    "kirchhoff": Form(
        "log P = a + b/T + c·log T + d·T",
        _zeros("abcd"),
        lambda T, c: _LN10 * (c["a"] + c["b"] / T + c["d"] * T) + c["c"] * np.log(T),
    ),
    "inverse_quadratic": Form(
        "log P = a + b/T + c/T²",
        _zeros("abc"),
        lambda T, c: _LN10 * (c["a"] + c["b"] / T + c["c"] / T**2),
    ),
    "extended_quadratic": Form(
        "log P = a − b/T − c·T + d·T²",
        _zeros("abcd"),
        lambda T, c: _LN10 * (c["a"] - c["b"] / T - c["c"] * T + c["d"] * T**2),
    ),
    "wagner": Form("ln(P/Pc) = (a·τ + b·τ^1.5 + c·τ^2.5 + d·τ^5)·Tc/T", _zeros("abcd"), _wagner),
    "wagner_36": Form("ln(P/Pc) = (a·τ + b·τ^1.5 + c·τ³ + d·τ⁶)·Tc/T", _zeros("abcd"), _wagner_36),
    "watson": Form(
        "λ = λ0·(Tc − T)^n",
        {"lambda0": 500.0, "n": 0.38},
        lambda T, c: c["lambda0"] * (c["Tc"] - T) ** c["n"],
        logarithmic=False,
    ),
    "cubic": Form(
        "Cp* = a + b·T + c·T² + d·T³",
        _zeros("abcd"),
        lambda T, c: c["a"] + T * (c["b"] + T * (c["c"] + T * c["d"])),
        logarithmic=False,
    ),
    "einstein": Form(
        "Cp* = a + b·E(θb/T) + c·E(θc/T) + d·E(θd/T), E(u) = u²·e^u/(e^u − 1)²",
        _zeros("abcd"),
        _einstein,
        logarithmic=False,
    ),
    "liquid_density": Form(
        "ρ/ρc = 1 + a·τ^0.35 + b·τ^(2/3) + c·τ + d·τ^(4/3)",
        _zeros("abcd"),
        _liquid_density,
        logarithmic=False,
    ),
    "vapour_density": Form(
        "ln(ρ/ρc) = (a·τ^0.35 + b·τ^(2/3) + c·τ + d·τ² + e·τ⁴)·Tc/T",
        _zeros("abcde"),
        _vapour_density,
    ),
    "diameter": Form(
        "(ρl + ρg)/2 = ρc + a·(Tc − T)",
        {"rho_c": 1.0, "a": 0.0},
        lambda T, c: c["rho_c"] + c["a"] * (c["Tc"] - T),
        logarithmic=False,
    ),
}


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
        form = FORMS[self.form]
        with np.errstate(all="ignore"):
            value = form.function(T, self.constants)
            return self.scale * (np.exp(value) if form.logarithmic else value)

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
        terms = (n * theta / (np.exp(theta / T) - 1) for n, theta in _oscillators(c))
        return self.scale * (c["a"] * T + sum(terms))

    def log_integral(self, T: Array) -> Array:
        """∫Cp/T dT of a heat-capacity form, with no constant term."""
        c = self.constants
        total = c["a"] * np.log(T)
        if self.form == "cubic":
            total = total + T * (c["b"] + T * (c["c"] / 2 + T * c["d"] / 3))
        else:
            for n, theta in _oscillators(c):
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
