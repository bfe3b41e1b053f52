"""A data set that is a molecule's vibrational frequencies and moments of inertia."""

import math
import re
from dataclasses import replace

import numpy as np

from chlorotherm.reading.text import NUMBER, plain
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.datasets.correlation import SAMPLES
from chlorotherm.substance.points import Point
from chlorotherm.substance.schema import SpectrumSpec
from chlorotherm.thermo.constants import AVOGADRO, PLANCK
from chlorotherm.thermo.molecule import KELVIN_PER_WAVENUMBER, LIGHT_SPEED, Molecule
from chlorotherm.thermo.quantities import SAMPLED_UP_TO

_HERTZ_PER_WAVENUMBER = 100 * LIGHT_SPEED
# Units as spectroscopists write them, without spaces or carets.
_WAVENUMBERS = {
    **dict.fromkeys(("cm-1", "1/cm", "/cm"), 1.0),
    "K": 1 / KELVIN_PER_WAVENUMBER,
    **{
        f"{prefix}Hz": 10**n / _HERTZ_PER_WAVENUMBER
        for prefix, n in zip("MGT", (6, 9, 12), strict=True)
    },
}
_MOMENTS = {
    "kgm2": 1.0,
    "gcm2": 1e-7,
    **{f"{mass}{length}2": 1e-23 / AVOGADRO for mass in ("amu", "u", "Da") for length in "ÅA"},
}
_PRODUCTS = {"kg3m6": 1.0, "g3cm6": 1e-21} | {
    f"{mass}3{length}6": (1e-23 / AVOGADRO) ** 3 for mass in ("amu", "u", "Da") for length in "ÅA"
}
_DEGENERACY = re.compile(r"\s*(?:\((\d)\)|[x×*]\s*(\d)(?!\d))")
_FUNDAMENTALS = (10, 4500)  # cm⁻¹, from a soft torsion to hydrogen's stretch
_MOMENT_RANGE = (1e-48, 1e-42)  # kg m², from hydrogen to a molecule of 1000 g/mol
# Anharmonicity adds about this much to Cp*, and hindered rotors more.
_RIGID_MODEL_ERROR = "1.5 %"
_COLDEST = 0.3  # of Tc


def _numbers(
    texts: list[str], units: dict[str, float], section: YamlPart, key: str, usual: str = ""
) -> list[tuple[float, str]]:
    """Each value with its unit, which it may take from the last item that has one."""
    found, unit = [], usual
    for text in reversed(texts):
        match = NUMBER.match(text := plain(text))
        if not match or not float(match[0]) > 0:
            raise section.refusal(f"'{text}' is not a positive number", key)
        unit = re.sub(r"[\s^*·.]", "", text[match.end() :]) or unit
        if unit not in units:
            fault = f"'{text}' is in no known unit" if unit else "the last value needs a unit"
            raise section.refusal(f"{fault}; expected one of: {', '.join(units)}", key)
        found.append((float(match[0]) * units[unit], unit))
    return found[::-1]


def _wavenumbers(spec: SpectrumSpec, section: YamlPart) -> tuple[float, ...]:
    texts: list[str] = []
    for text in spec.frequencies:
        match = _DEGENERACY.search(text)
        texts += [_DEGENERACY.sub(" ", text)] * (int(match[1] or match[2]) if match else 1)
    values = [value for value, _ in _numbers(texts, _WAVENUMBERS, section, "frequencies", "cm-1")]
    low, high = _FUNDAMENTALS
    if odd := [value for value in values if not low < value < high]:
        cause = f"{odd[0]:g} cm⁻¹ is no molecule's fundamental; check the unit"
        raise section.refusal(cause, "frequencies")
    return tuple(values)


def _inertia(spec: SpectrumSpec, section: YamlPart, linear: bool) -> float:
    if spec.moments_of_inertia and spec.rotational_constants:
        raise section.refusal("give either these or moments_of_inertia", "rotational_constants")
    key = "rotational_constants" if spec.rotational_constants else "moments_of_inertia"
    if spec.rotational_constants:
        constants = _numbers(spec.rotational_constants, _WAVENUMBERS, section, key)
        moments = [PLANCK / (8 * math.pi**2 * _HERTZ_PER_WAVENUMBER * B) for B, _ in constants]
    else:
        given = _numbers(spec.moments_of_inertia, _MOMENTS | _PRODUCTS, section, key)
        moments = [
            moment
            for value, unit in given
            for moment in ([value ** (1 / 3)] * 3 if unit in _PRODUCTS else [value])
        ]
    if not moments and spec.symmetry_number:
        cause = "it serves the entropy, which also needs moments_of_inertia or rotational_constants"
        raise section.refusal(cause, "symmetry_number")
    if not moments:
        return math.nan
    if len(moments) != (1 if linear else 3):
        shape = "linear molecule, which has one" if linear else "molecule that has three"
        raise section.refusal(f"the frequencies are those of a {shape}", key)
    if not all(_MOMENT_RANGE[0] < moment < _MOMENT_RANGE[1] for moment in moments):
        raise section.refusal("no molecule has these; check the unit and the power of ten", key)
    if not spec.symmetry_number:
        raise section.refusal("the entropy needs it beside the moments", "symmetry_number")
    return math.prod(moments)


def read_molecule(spec: SpectrumSpec, section: YamlPart, atoms: int | None) -> Molecule:
    """`atoms` is None if the formula does not tell."""
    wavenumbers = _wavenumbers(spec, section)
    count = len(wavenumbers)
    # 3N − 5 leaves 1 when divided by 3, and 3N − 6 leaves nothing.
    linear = count % 3 == 1
    if count % 3 == 2 or not count or (atoms and count not in (3 * atoms - 6, 3 * atoms - 5)):
        due = f"{atoms} atoms have {3 * atoms - 6}" if atoms else "N atoms have 3N − 6"
        cause = (
            f"these are {count} modes, and {due}, or one more if they lie in a line; "
            "write a degenerate mode as '774 (2)'"
        )
        raise section.refusal(cause, "frequencies")
    inertia = _inertia(spec, section, linear)
    return Molecule(wavenumbers, linear, inertia, spec.symmetry_number or 1, spec.multiplicity)


def spectrum_points(
    spec: SpectrumSpec, section: YamlPart, template: Point, molecule: Molecule, Tc: float
) -> list[Point]:
    T = np.geomspace(_COLDEST * Tc, SAMPLED_UP_TO["Cp_ideal"] * Tc, SAMPLES).round(3)
    Cp = molecule.heat_capacity(T)
    text = spec.uncertainty or _RIGID_MODEL_ERROR
    u = section.half_width(text, "molar entropy", Cp, "uncertainty")
    return [
        replace(template, quantity="Cp_ideal", T=float(t), value=float(value), u=float(half))
        for t, value, half in zip(T, Cp, u, strict=True)
    ]
