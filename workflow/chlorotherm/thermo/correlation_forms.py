"""The equations in which handbooks publish a property's dependence on temperature."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from chlorotherm.thermo.constants import ICE_POINT, STANDARD_T, Array
from chlorotherm.thermo.molecule import einstein

Constants = Mapping[str, float]


@dataclass(frozen=True)
class Form:
    """`function` takes T and returns a value, both in the source's own units."""

    equation: str
    required: str
    optional: str  # constants that are zero unless given
    function: Callable[[Array, Constants], Array]
    of: str | None = None  # the quantity, if the form is made for one
    unit: str | None = None  # of the value, if the form fixes it
    any_temperature_scale: bool = False

    @property
    def names(self) -> list[str]:
        return f"{self.required} {self.optional}".split()


def _series(x: Array, k: Constants, names: str) -> Array:
    return np.asarray(polyval(x, [k[name] for name in names]), float)


def _powers_of_tau(T: Array, k: Constants, *powers: float) -> Array:
    tau = 1 - T / k["Tc"]
    return np.sum([k[name] * tau**n for name, n in zip("ABCDEF", powers, strict=False)], axis=0)


def _antoine(T: Array, k: Constants) -> Array:
    return k["A"] - k["B"] / np.where(T + k["C"] > 0, T + k["C"], np.nan)


def _extended_antoine(T: Array, k: Constants) -> Array:
    x = np.maximum(T - ICE_POINT - k["t0"], 0) / k["Tc"]
    return 10 ** (_antoine(T, k) + 0.43429 * x ** k["n"] + k["E"] * x**8 + k["F"] * x**12)


def _wagner(*powers: float) -> Callable[[Array, Constants], Array]:
    return lambda T, k: k["Pc"] * np.exp(_powers_of_tau(T, k, *powers) * k["Tc"] / T)


def _aly_lee(T: Array, k: Constants) -> Array:
    x, y = k["C"] / T, k["E"] / T
    return k["A"] + k["B"] * (x / np.sinh(x)) ** 2 + k["D"] * (y / np.cosh(y)) ** 2


def _dippr_114(T: Array, k: Constants) -> Array:
    tau, A, C, D = 1 - T / k["Tc"], k["A"], k["C"], k["D"]
    terms = [k["B"], -2 * A * C, -A * D, -(C**2) / 3, -C * D / 2, -(D**2) / 5]
    return A**2 / tau + polyval(tau, terms)


def _dippr_127(T: Array, k: Constants) -> Array:
    modes = [k[size] * einstein(k[theta] / T) for size, theta in ("BC", "DE", "FG") if k[size]]
    return sum(modes, np.full_like(T, k["A"]))


def _ppds_gas(T: Array, k: Constants) -> Array:
    y = T / (k["A"] + T)
    return k["B"] + (k["C"] - k["B"]) * y**2 * (1 + (y - 1) * _series(y, k, "DEFGH"))


def _trc_gas(T: Array, k: Constants) -> Array:
    y = np.maximum(T - k["a7"], 0) / (T + k["a6"])
    high = k["a3"] * y**2 + k["a4"] * y**8 - k["a5"] * y**6 / (T + k["a6"]) ** 2
    return k["a0"] + k["a1"] / T**2 * np.exp(-k["a2"] / T) + high


def _costald(T: Array, k: Constants) -> Array:
    reduced = T / k["Tc"]
    simple = polyval(np.cbrt(1 - reduced), [1, -1.52816, 1.43907, -0.81446, 0.190454])
    acentric = polyval(reduced, [-0.296123, 0.386914, -0.0427258, -0.0480645]) / (reduced - 1.00001)
    return 1 / (k["V"] * simple * (1 - k["omega"] * acentric))


def _quasi_polynomial(T: Array, k: Constants) -> Array:
    reduced = T / k["Tc"]
    return k["A"] * np.log(1 - reduced) + k["B"] / (1 - reduced) + _series(reduced, k, "CDEF")


_POLYNOMIAL = Form(
    "A + B T + C T² + … + G T⁶",
    "A",
    "B C D E F G",
    lambda T, k: _series(T, k, "ABCDEFG"),
    any_temperature_scale=True,
)
_WAGNER = Form(
    "ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr",
    "A B C D Tc Pc",
    "",
    _wagner(1, 1.5, 2.5, 5),
    "P",
)

# In the equations, Tr = T/Tc and τ = 1 − Tr.
FORMS = {
    "antoine": Form(
        "log₁₀ P = A − B/(T + C)",
        "A B C",
        "",
        lambda T, k: 10 ** _antoine(T, k),
        "P",
        any_temperature_scale=True,
    ),
    "antoine_ln": Form(
        "ln P = A − B/(T + C)",
        "A B C",
        "",
        lambda T, k: np.exp(_antoine(T, k)),
        "P",
        any_temperature_scale=True,
    ),
    "antoine_extended": Form(
        "log₁₀ P = A − B/(T + C) + 0.43429 xⁿ + E x⁸ + F x¹², x = (T − 273.15 − t0)/Tc",
        "A B C Tc t0 n",
        "E F",
        _extended_antoine,
        "P",
    ),
    "wagner": _WAGNER,
    "wagner_36": Form(
        "ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr",
        "A B C D Tc Pc",
        "",
        _wagner(1, 1.5, 3, 6),
        "P",
    ),
    "polynomial": _POLYNOMIAL,
    "shomate": Form(
        "A + B t + C t² + D t³ + E/t², t = T/1000",
        "A B C D E",
        "F G H",  # they belong to the enthalpy and the entropy, and are copied with the rest
        lambda T, k: _series(T / 1000, k, "ABCD") + k["E"] / (T / 1000) ** 2,
        "Cp_ideal",
    ),
    "dippr_100": _POLYNOMIAL,
    "dippr_101": Form(
        "exp(A + B/T + C ln T + D T^E)",
        "A B C D E",
        "",
        lambda T, k: np.exp(k["A"] + k["B"] / T + k["C"] * np.log(T) + k["D"] * T ** k["E"]),
        "P",
    ),
    "dippr_104": Form(
        "A + B/T + C/T³ + D/T⁸ + E/T⁹",
        "A B",
        "C D E",
        lambda T, k: k["A"] + k["B"] / T + k["C"] / T**3 + k["D"] / T**8 + k["E"] / T**9,
        "B",
    ),
    "dippr_105": Form(
        "A/B^(1 + (1 − T/C)^D)",
        "A B C D",
        "",
        lambda T, k: k["A"] / k["B"] ** (1 + (1 - T / k["C"]) ** k["D"]),
        "rho_l",
    ),
    "dippr_106": Form(
        "A τ^(B + C Tr + D Tr² + E Tr³)",
        "A B Tc",
        "C D E",
        lambda T, k: k["A"] * (1 - T / k["Tc"]) ** _series(T / k["Tc"], k, "BCDE"),
        "dH_vap",
    ),
    "dippr_107": Form(
        "A + B [(C/T)/sinh(C/T)]² + D [(E/T)/cosh(E/T)]²", "A B C D E", "", _aly_lee, "Cp_ideal"
    ),
    "dippr_114": Form(
        "A²/τ + B − 2AC τ − AD τ² − C²τ³/3 − CD τ⁴/2 − D²τ⁵/5", "A B C D Tc", "", _dippr_114, "Cp_l"
    ),
    "dippr_116": Form(
        "A + B τ^0.35 + C τ^(2/3) + D τ + E τ^(4/3)",
        "A B C D E Tc",
        "",
        lambda T, k: _powers_of_tau(T, k, 0, 0.35, 2 / 3, 1, 4 / 3),
        "rho_l",
    ),
    "dippr_127": Form(
        "A + B f(C/T) + D f(E/T) + F f(G/T), f(x) = x² eˣ/(eˣ − 1)²",
        "A B C",
        "D E F G",
        _dippr_127,
        "Cp_ideal",
    ),
    "ppds_vapour_pressure": _WAGNER,
    "ppds_density": Form(
        "rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)",
        "A B C D Tc rho_c",
        "",
        lambda T, k: k["rho_c"] + _powers_of_tau(T, k, 0.35, 2 / 3, 1, 4 / 3),
        "rho_l",
    ),
    "ppds_vaporization": Form(
        "ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)",
        "A B C D E Tc",
        "",
        lambda T, k: k["Tc"] * _powers_of_tau(T, k, 1 / 3, 2 / 3, 1, 2, 6),
        "dH_vap",
        "R",
    ),
    "ppds_liquid_cp": Form(
        "Cp/R = A/τ + B + C τ + D τ² + E τ³ + F τ⁴",
        "A B Tc",
        "C D E F",
        lambda T, k: _powers_of_tau(T, k, -1, 0, 1, 2, 3, 4),
        "Cp_l",
        "R",
    ),
    "ppds_gas_cp": Form(
        "Cp/R = B + (C − B) y² [1 + (y − 1)(D + E y + F y² + G y³ + H y⁴)], y = T/(A + T)",
        "A B C D",
        "E F G H",
        _ppds_gas,
        "Cp_ideal",
        "R",
    ),
    "trc_gas_cp": Form(
        "Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)",
        "a0 a1 a2 a3 a4 a5 a6 a7",
        "",
        _trc_gas,
        "Cp_ideal",
        "R",
    ),
    "chemsep_16": Form(
        "A + exp(B/T + C + D T + E T²)",
        "A B C D E",
        "",
        lambda T, k: k["A"] + np.exp(k["B"] / T + _series(T, k, "CDE")),
    ),
    "zabransky": Form(
        "C/R = A + B t + C t² + D t³, t = T/100",
        "A",
        "B C D",
        lambda T, k: _series(T / 100, k, "ABCD"),
        "Cp_l",
        "R",
    ),
    "zabransky_quasi": Form(
        "C/R = A ln τ + B/τ + C + D Tr + E Tr² + F Tr³",
        "A B Tc",
        "C D E F",
        _quasi_polynomial,
        "Cp_l",
        "R",
    ),
    "costald": Form(
        "1/[V V⁰(Tr) (1 − omega Vᵟ(Tr))], with Hankinson and Thomson's V⁰ and Vᵟ",
        "V omega Tc",
        "",
        _costald,
        "rho_l",
    ),
    "crc_virial": Form(
        "A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1",
        "A",
        "B C D E",
        lambda T, k: _series(STANDARD_T / T - 1, k, "ABCDE"),
        "B",
    ),
}
