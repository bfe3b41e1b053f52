"""The registry of correlations: every form that a file may name, with its constants.

A form's key in FORMS is its name in paper.yaml and model.json. substance.yaml knows it by the names
in `stated_as`. The two need not agree: the papers' `antoine` takes °C and constants a, b and c,
and a handbook's takes any scale and A, B and C. Tr = T/Tc and τ = 1 − Tr.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from chlorotherm.thermo.constants import STANDARD_T, Array
from chlorotherm.thermo.correlations import equations as eq

Constants = Mapping[str, Any]
_LN10 = np.log(10)
_VAPOUR_DENSITY_POWERS = (0.35, 2 / 3, 1, 2, 4)


@dataclass(frozen=True)
class CorrelationForm:
    equation: str  # as it is shown
    function: Callable[[Array, Constants], Array]  # in the units of the constants
    logarithmic: bool = False  # `function` gives ln(value)
    # Of a form that can be fitted: the free constants, and where a fit starts. Its function takes
    # complex arguments.
    start: dict[str, float] = field(default_factory=dict)
    # Of a form that substance.yaml may state:
    stated_as: tuple[str, ...] = ()
    required: str = ""
    optional: str = ""  # constants that are zero unless given
    of: str | None = None  # the quantity, if the form is made for one
    unit: str | None = None  # of the value, if the form fixes it
    any_temperature_scale: bool = False

    @property
    def names(self) -> list[str]:
        """Of the constants that may be stated."""
        return f"{self.required} {self.optional}".split()

    def value(self, T: Array, constants: Constants) -> Array:
        result = self.function(T, constants)
        return np.exp(result) if self.logarithmic else result


def _pick(k: Constants, names: Iterable[str]) -> list[Any]:
    return [k[name] for name in names]


def _zeros(names: str) -> dict[str, float]:
    return dict.fromkeys(names, 0.0)


def _in_tau(T: Array, k: Constants, names: str, powers: tuple[float, ...]) -> Array:
    return eq.power_series(eq.tau(T, k["Tc"]), _pick(k, names), powers)


def oscillators(k: Constants) -> list[tuple[float, float]]:
    """The size and the temperature of each vibration in the form `einstein`."""
    return [(k[name], k[f"theta_{name}"]) for name in "bcd"]


def _einstein(T: Array, k: Constants) -> Array:
    vibrations = (size * eq.oscillator(theta / (2 * T)) for size, theta in oscillators(k))
    return np.asarray(k["a"] + sum(vibrations))


def _stated_antoine(T: Array, k: Constants) -> Array:
    """NaN below the pole, so that a wrong sign of C is not taken for a pressure."""
    return eq.antoine(np.where(T + k["C"] > 0, T, np.nan), *_pick(k, "ABC"))


def _extended_antoine(T: Array, k: Constants) -> Array:
    extension = eq.antoine_extension(T, *_pick(k, ("Tc", "t0", "n", "E", "F")))
    return 10 ** sum(extension, _stated_antoine(T, k))


def _stated_wagner(powers: tuple[float, ...]) -> Callable[[Array, Constants], Array]:
    return lambda T, k: k["Pc"] * np.exp(eq.wagner(T, k["Tc"], _pick(k, "ABCD"), powers))


FORMS = {
    # Vapour pressure
    "antoine": CorrelationForm(
        "log P = a − b/(t + c), t in °C",
        lambda T, k: _LN10 * eq.antoine(T - k["ice_point"], *_pick(k, "abc")),
        logarithmic=True,
        start={"a": 5.0, "b": 1200.0, "c": 230.0},
    ),
    "antoine_log10": CorrelationForm(
        "log₁₀ P = A − B/(T + C)",
        lambda T, k: 10 ** _stated_antoine(T, k),
        stated_as=("antoine",),
        required="A B C",
        of="P",
        any_temperature_scale=True,
    ),
    "antoine_ln": CorrelationForm(
        "ln P = A − B/(T + C)",
        _stated_antoine,
        logarithmic=True,
        stated_as=("antoine_ln",),
        required="A B C",
        of="P",
        any_temperature_scale=True,
    ),
    "antoine_extended": CorrelationForm(
        "log₁₀ P = A − B/(T + C) + 0.43429 xⁿ + E x⁸ + F x¹², x = (T − 273.15 − t0)/Tc",
        _extended_antoine,
        stated_as=("antoine_extended",),
        required="A B C Tc t0 n",
        optional="E F",
        of="P",
    ),
    "kirchhoff": CorrelationForm(
        "log P = a + b/T + c·log T + d·T",
        lambda T, k: _LN10 * (k["a"] + k["b"] / T + k["d"] * T) + k["c"] * np.log(T),
        logarithmic=True,
        start=_zeros("abcd"),
    ),
    "inverse_quadratic": CorrelationForm(
        "log P = a + b/T + c/T²",
        lambda T, k: _LN10 * (k["a"] + k["b"] / T + k["c"] / T**2),
        logarithmic=True,
        start=_zeros("abc"),
    ),
    "extended_quadratic": CorrelationForm(
        "log P = a − b/T − c·T + d·T²",
        lambda T, k: _LN10 * (k["a"] - k["b"] / T - k["c"] * T + k["d"] * T**2),
        logarithmic=True,
        start=_zeros("abcd"),
    ),
    "wagner": CorrelationForm(
        "ln(P/Pc) = (a·τ + b·τ^1.5 + c·τ^2.5 + d·τ^5)·Tc/T",
        lambda T, k: np.log(k["Pc"]) + eq.wagner_nested(T, k["Tc"], *_pick(k, "abcd")),
        logarithmic=True,
        start=_zeros("abcd"),
    ),
    "wagner_36": CorrelationForm(
        "ln(P/Pc) = (a·τ + b·τ^1.5 + c·τ³ + d·τ⁶)·Tc/T",
        lambda T, k: np.log(k["Pc"]) + eq.wagner_36_nested(T, k["Tc"], *_pick(k, "abcd")),
        logarithmic=True,
        start=_zeros("abcd"),
    ),
    "stated_wagner": CorrelationForm(
        "ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr",
        _stated_wagner(eq.WAGNER_POWERS),
        stated_as=("wagner", "ppds_vapour_pressure"),
        required="A B C D Tc Pc",
        of="P",
    ),
    "stated_wagner_36": CorrelationForm(
        "ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr",
        _stated_wagner(eq.WAGNER_36_POWERS),
        stated_as=("wagner_36",),
        required="A B C D Tc Pc",
        of="P",
    ),
    "dippr_101": CorrelationForm(
        "exp(A + B/T + C ln T + D T^E)",
        lambda T, k: k["A"] + k["B"] / T + k["C"] * np.log(T) + k["D"] * T ** k["E"],
        logarithmic=True,
        stated_as=("dippr_101",),
        required="A B C D E",
        of="P",
    ),
    # Saturated densities
    "liquid_density": CorrelationForm(
        "ρ/ρc = 1 + a·τ^0.35 + b·τ^(2/3) + c·τ + d·τ^(4/3)",
        lambda T, k: k["rho_c"] * (1 + _in_tau(T, k, "abcd", eq.DENSITY_POWERS)),
        start=_zeros("abcd"),
    ),
    "ppds_density": CorrelationForm(
        "rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)",
        lambda T, k: k["rho_c"] + _in_tau(T, k, "ABCD", eq.DENSITY_POWERS),
        stated_as=("ppds_density",),
        required="A B C D Tc rho_c",
        of="rho_l",
    ),
    "dippr_116": CorrelationForm(
        "A + B τ^0.35 + C τ^(2/3) + D τ + E τ^(4/3)",
        lambda T, k: _in_tau(T, k, "ABCDE", (0, *eq.DENSITY_POWERS)),
        stated_as=("dippr_116",),
        required="A B C D E Tc",
        of="rho_l",
    ),
    "dippr_105": CorrelationForm(
        "A/B^(1 + (1 − T/C)^D)",
        lambda T, k: k["A"] / eq.rackett(T, Tc=k["C"], Z=k["B"], power=k["D"]),
        stated_as=("dippr_105",),
        required="A B C D",
        of="rho_l",
    ),
    "costald": CorrelationForm(
        "1/[V V⁰(Tr) (1 − omega Vᵟ(Tr))], with Hankinson and Thomson's V⁰ and Vᵟ",
        lambda T, k: 1 / eq.costald(T, k["Tc"], k["V"], k["omega"]),
        stated_as=("costald",),
        required="V omega Tc",
        of="rho_l",
    ),
    "vapour_density": CorrelationForm(
        "ln(ρ/ρc) = (a·τ^0.35 + b·τ^(2/3) + c·τ + d·τ² + e·τ⁴)·Tc/T",
        lambda T, k: (
            np.log(k["rho_c"]) + eq.wagner(T, k["Tc"], _pick(k, "abcde"), _VAPOUR_DENSITY_POWERS)
        ),
        logarithmic=True,
        start=_zeros("abcde"),
    ),
    "diameter": CorrelationForm(
        "(ρl + ρg)/2 = ρc + a·(Tc − T)",
        lambda T, k: k["rho_c"] + k["a"] * (k["Tc"] - T),
        start={"rho_c": 1.0, "a": 0.0},
    ),
    # Heat of vaporization
    "watson": CorrelationForm(
        "λ = λ0·(Tc − T)^n",
        lambda T, k: k["lambda0"] * (k["Tc"] - T) ** k["n"],
        start={"lambda0": 500.0, "n": 0.38},
    ),
    "dippr_106": CorrelationForm(
        "A τ^(B + C Tr + D Tr² + E Tr³)",
        lambda T, k: k["A"] * eq.tau(T, k["Tc"]) ** eq.polynomial(T / k["Tc"], _pick(k, "BCDE")),
        stated_as=("dippr_106",),
        required="A B Tc",
        optional="C D E",
        of="dH_vap",
    ),
    "ppds_vaporization": CorrelationForm(
        "ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)",
        lambda T, k: k["Tc"] * _in_tau(T, k, "ABCDE", (1 / 3, 2 / 3, 1, 2, 6)),
        stated_as=("ppds_vaporization",),
        required="A B C D E Tc",
        of="dH_vap",
        unit="R",
    ),
    # Heat capacity of the ideal gas
    "cubic": CorrelationForm(
        "Cp* = a + b·T + c·T² + d·T³",
        lambda T, k: eq.polynomial(T, _pick(k, "abcd")),
        start=_zeros("abcd"),
    ),
    "einstein": CorrelationForm(
        "Cp* = a + b·E(θb/T) + c·E(θc/T) + d·E(θd/T), E(u) = u²·e^u/(e^u − 1)²",
        _einstein,
        start=_zeros("abcd"),
    ),
    "shomate": CorrelationForm(
        "A + B t + C t² + D t³ + E/t², t = T/1000",
        lambda T, k: eq.polynomial(T / 1000, _pick(k, "ABCD")) + k["E"] / (T / 1000) ** 2,
        stated_as=("shomate",),
        required="A B C D E",
        optional="F G H",  # they belong to H and S, and are copied with the rest
        of="Cp_ideal",
    ),
    "dippr_107": CorrelationForm(
        "A + B [(C/T)/sinh(C/T)]² + D [(E/T)/cosh(E/T)]²",
        lambda T, k: eq.aly_lee(T, *_pick(k, "ABCDE")),
        stated_as=("dippr_107",),
        required="A B C D E",
        of="Cp_ideal",
    ),
    "dippr_127": CorrelationForm(
        "A + B f(C/T) + D f(E/T) + F f(G/T), f(x) = x² eˣ/(eˣ − 1)²",
        lambda T, k: eq.dippr_127(
            T, k["A"], [(k["B"], k["C"]), (k["D"], k["E"]), (k["F"], k["G"])]
        ),
        stated_as=("dippr_127",),
        required="A B C",
        optional="D E F G",
        of="Cp_ideal",
    ),
    "ppds_gas_cp": CorrelationForm(
        "Cp/R = B + (C − B) y² [1 + (y − 1)(D + E y + F y² + G y³ + H y⁴)], y = T/(A + T)",
        lambda T, k: eq.ppds_gas(T, k["A"], k["B"], k["C"], _pick(k, "DEFGH")),
        stated_as=("ppds_gas_cp",),
        required="A B C D",
        optional="E F G H",
        of="Cp_ideal",
        unit="R",
    ),
    "trc_gas_cp": CorrelationForm(
        "Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)",
        lambda T, k: eq.trc_gas(T, [k[f"a{index}"] for index in range(8)]),
        stated_as=("trc_gas_cp",),
        required="a0 a1 a2 a3 a4 a5 a6 a7",
        of="Cp_ideal",
        unit="R",
    ),
    # Heat capacity of the liquid
    "dippr_114": CorrelationForm(
        "A²/τ + B − 2AC τ − AD τ² − C²τ³/3 − CD τ⁴/2 − D²τ⁵/5",
        lambda T, k: eq.dippr_114(T, k["Tc"], *_pick(k, "ABCD")),
        stated_as=("dippr_114",),
        required="A B C D Tc",
        of="Cp_l",
    ),
    "ppds_liquid_cp": CorrelationForm(
        "Cp/R = A/τ + B + C τ + D τ² + E τ³ + F τ⁴",
        lambda T, k: _in_tau(T, k, "ABCDEF", (-1, 0, 1, 2, 3, 4)),
        stated_as=("ppds_liquid_cp",),
        required="A B Tc",
        optional="C D E F",
        of="Cp_l",
        unit="R",
    ),
    "zabransky": CorrelationForm(
        "C/R = A + B t + C t² + D t³, t = T/100",
        lambda T, k: eq.polynomial(T / 100, _pick(k, "ABCD")),
        stated_as=("zabransky",),
        required="A",
        optional="B C D",
        of="Cp_l",
        unit="R",
    ),
    "zabransky_quasi": CorrelationForm(
        "C/R = A ln τ + B/τ + C + D Tr + E Tr² + F Tr³",
        lambda T, k: eq.quasi_polynomial(T, k["Tc"], k["A"], k["B"], _pick(k, "CDEF")),
        stated_as=("zabransky_quasi",),
        required="A B Tc",
        optional="C D E F",
        of="Cp_l",
        unit="R",
    ),
    # Second virial coefficient
    "dippr_104": CorrelationForm(
        "A + B/T + C/T³ + D/T⁸ + E/T⁹",
        lambda T, k: k["A"] + k["B"] / T + k["C"] / T**3 + k["D"] / T**8 + k["E"] / T**9,
        stated_as=("dippr_104",),
        required="A B",
        optional="C D E",
        of="B",
    ),
    "crc_virial": CorrelationForm(
        "A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1",
        lambda T, k: eq.polynomial(STANDARD_T / T - 1, _pick(k, "ABCDE")),
        stated_as=("crc_virial",),
        required="A",
        optional="B C D E",
        of="B",
    ),
    # Any quantity
    "polynomial": CorrelationForm(
        "A + B T + C T² + … + G T⁶",
        lambda T, k: eq.polynomial(T, _pick(k, "ABCDEFG")),
        stated_as=("polynomial", "dippr_100"),
        required="A",
        optional="B C D E F G",
        any_temperature_scale=True,
    ),
    "chemsep_16": CorrelationForm(
        "A + exp(B/T + C + D T + E T²)",
        lambda T, k: k["A"] + np.exp(k["B"] / T + eq.polynomial(T, _pick(k, "CDE"))),
        stated_as=("chemsep_16",),
        required="A B C D E",
    ),
}

STATED_FORMS = {name: form for form in FORMS.values() for name in form.stated_as}
