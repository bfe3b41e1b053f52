"""The equations behind the forms. Each takes arrays, and complex arguments for exact derivatives.

Throughout, T is in K unless a source has another scale, Tr = T/Tc and τ = 1 − Tr. A result is in
the unit of its coefficients. Poling is Poling, Prausnitz and O'Connell, The Properties of Gases
and Liquids, 5th ed. (2000); Perry is Perry's Chemical Engineers' Handbook, 8th ed. (2007).
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chlorotherm.thermo.constants import ICE_POINT, Array
from chlorotherm.thermo.molecule import einstein

Numbers = Sequence[Any]  # floats, or complex steps
RACKETT_POWER = 2 / 7
DENSITY_POWERS = (0.35, 2 / 3, 1, 4 / 3)  # of τ, in the PPDS equation for a liquid's density
WAGNER_POWERS = (1, 1.5, 2.5, 5)
WAGNER_36_POWERS = (1, 1.5, 3, 6)


def tau(T: Array, Tc: float) -> Array:
    return np.asarray(1 - T / Tc)


def polynomial(x: Array, coefficients: Numbers) -> Array:
    """c₀ + c₁·x + c₂·x² + …, by Horner's rule.

    >>> float(polynomial(np.array(2.0), [1, 0, 3]))
    13.0
    """
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = coefficient + x * total
    return np.asarray(total)


def power_series(x: Array, coefficients: Numbers, powers: Sequence[float]) -> Array:
    """Σ cᵢ·x^pᵢ.

    >>> float(power_series(np.array(4.0), [1, 10], [0.5, 2]))
    162.0
    """
    return np.asarray(sum(c * x**power for c, power in zip(coefficients, powers, strict=True)))


def antoine(T: Array, A: float, B: float, C: float) -> Array:
    """log P = A − B/(T + C), to the base and in the units for which the constants were made.

    Antoine, Compt. Rend. 1888, 107, 681. With Poling's constants, chloroform boils at 1 atm:

    >>> round(float(10 ** antoine(np.array(334.3), 3.96288, 1106.904, -54.598)), 2)  # bar
    1.01
    """
    return A - B / (T + C)


def antoine_extension(T: Array, Tc: float, t0: float, n: float, E: float, F: float) -> list[Array]:
    """The terms that TRC adds to Antoine's log₁₀ P above t0, which is in °C (Poling, chapter 7).

    They are 0.43429·xⁿ, E·x⁸ and F·x¹², with x = (T − 273.15 − t0)/Tc.

    >>> float(sum(antoine_extension(np.array(300.0), Tc=500, t0=60, n=2, E=1, F=1)))
    0.0
    """
    x = np.maximum(T - ICE_POINT - t0, 0) / Tc
    return [0.43429 * x**n, E * x**8, F * x**12]


def wagner(T: Array, Tc: float, coefficients: Numbers, powers: Sequence[float]) -> Array:
    """ln(P/Pc) = (Σ cᵢ·τ^pᵢ)/Tr.

    Wagner, Cryogenics 1973, 13, 470.

    >>> round(float(wagner(np.array(300.0), 400.0, [-6, 0, 0, 0], WAGNER_POWERS)), 9)
    -2.0
    """
    return power_series(tau(T, Tc), coefficients, powers) * Tc / T


def wagner_nested(T: Array, Tc: float, a: float, b: float, c: float, d: float) -> Array:
    """`wagner` with WAGNER_POWERS, from one square root, since every query of a model runs it.

    >>> round(float(wagner_nested(np.array(300.0), 400.0, -6, 0, 0, 0)), 9)
    -2.0
    """
    t = tau(T, Tc)
    return (a + np.sqrt(t) * (b + t * c) + d * (t * t) ** 2) * t * Tc / T


def wagner_36_nested(T: Array, Tc: float, a: float, b: float, c: float, d: float) -> Array:
    """Likewise, with WAGNER_36_POWERS."""
    t = tau(T, Tc)
    return (a + b * np.sqrt(t) + c * t**2 + d * t**5) * t * Tc / T


def rackett_exponent(T: Array | float, Tc: float, power: float = RACKETT_POWER) -> Any:
    """The power of Z in `rackett`."""
    return 1 + (1 - T / Tc) ** power


def rackett(T: Array | float, Tc: float, Z: float, power: float = RACKETT_POWER) -> Any:
    """V_l·Pc/(R·Tc) = Z^(1 + τ^power) of the saturated liquid, where Z is near Zc.

    Rackett, J. Chem. Eng. Data 1970, 15, 514. At the critical point it is Z itself:

    >>> rackett(500.0, Tc=500.0, Z=0.27)
    0.27
    """
    return Z ** rackett_exponent(T, Tc, power)


def costald(T: Array, Tc: float, V: float, omega: float) -> Array:
    """V_l = V·V⁰(Tr)·(1 − ω·Vᵟ(Tr)), in the unit of the characteristic volume V.

    Hankinson and Thomson, AIChE J. 1979, 25, 653. A simple fluid at Tc has that volume:

    >>> float(costald(np.array(400.0), Tc=400.0, V=2e-4, omega=0.0))
    0.0002
    """
    reduced = T / Tc
    simple = polynomial(np.cbrt(1 - reduced), [1, -1.52816, 1.43907, -0.81446, 0.190454])
    acentric = polynomial(reduced, [-0.296123, 0.386914, -0.0427258, -0.0480645])
    return V * simple * (1 - omega * (acentric / (reduced - 1.00001)))


def oscillator(x: Array) -> Array:
    """(x/sinh x)²: Cv/R of one vibration at x = θ/2T, which is 1 once it is fully excited.

    >>> round(float(oscillator(np.array(1e-4))), 6)
    1.0
    """
    return (x / np.sinh(x)) ** 2


def aly_lee(T: Array, A: float, B: float, C: float, D: float, E: float) -> Array:
    """Cp* = A + B·[(C/T)/sinh(C/T)]² + D·[(E/T)/cosh(E/T)]², with C and E in K.

    Aly and Lee, Fluid Phase Equilib. 1981, 6, 169. A hot gas has A + B:

    >>> round(float(aly_lee(np.array(1e7), 30, 50, 1000, 20, 500)), 4)
    80.0
    """
    y = E / T
    return A + B * oscillator(C / T) + D * (y / np.cosh(y)) ** 2


def dippr_114(T: Array, Tc: float, A: float, B: float, C: float, D: float) -> Array:
    """A liquid's Cp = A²/τ + B − 2AC·τ − AD·τ² − C²·τ³/3 − CD·τ⁴/2 − D²·τ⁵/5 (Perry, 2-153).

    >>> float(dippr_114(np.array(200.0), 400.0, A=3, B=100, C=0, D=0))
    118.0
    """
    t = tau(T, Tc)
    return A**2 / t + polynomial(t, [B, -2 * A * C, -A * D, -(C**2) / 3, -C * D / 2, -(D**2) / 5])


def dippr_127(T: Array, A: float, modes: Sequence[tuple[float, float]]) -> Array:
    """Cp* = A + Σ size·x²·eˣ/(eˣ − 1)², with x = θ/T, for each mode's size and θ in K.

    >>> round(float(dippr_127(np.array(1e7), 30, [(10, 800), (0, 0)])), 4)
    40.0
    """
    excited = [size * einstein(theta / T) for size, theta in modes if size]
    return sum(excited, np.full_like(T, A))


def ppds_gas(T: Array, A: float, B: float, C: float, series: Numbers) -> Array:
    """Cp*/R = B + (C − B)·y²·[1 + (y − 1)·series(y)], with y = T/(A + T) and A in K.

    VDI Heat Atlas, 2nd ed. (2010), D3.1. It runs from B at 0 K to C:

    >>> float(ppds_gas(np.array(0.0), 500, 4, 13, [1, 1]))
    4.0
    """
    y = T / (A + T)
    return B + (C - B) * y**2 * (1 + (y - 1) * polynomial(y, series))


def trc_gas(T: Array, a: Numbers) -> Array:
    """Cp*/R = a0 + (a1/T²)·exp(−a2/T) + a3·y² + [a4 − a5/(T − a7)²]·y⁸, y = (T − a7)/(T + a6).

    TRC, Thermodynamics of Organic Compounds in the Gas State (1994). Below a7, y is zero:

    >>> float(trc_gas(np.array(100.0), [4, 0, 274, 10, -1, -5e5, 41, 123]))
    4.0
    """
    y = np.maximum(T - a[7], 0) / (T + a[6])
    high = a[3] * y**2 + a[4] * y**8 - a[5] * y**6 / (T + a[6]) ** 2
    return a[0] + a[1] / T**2 * np.exp(-a[2] / T) + high


def quasi_polynomial(T: Array, Tc: float, A: float, B: float, series: Numbers) -> Array:
    """A liquid's C/R = A·ln τ + B/τ + series(Tr).

    Zábranský et al., Heat Capacity of Liquids (1996).

    >>> float(quasi_polynomial(np.array(200.0), 400.0, A=0, B=1, series=[10, 2]))
    13.0
    """
    t = tau(T, Tc)
    return A * np.log(t) + B / t + polynomial(T / Tc, series)
