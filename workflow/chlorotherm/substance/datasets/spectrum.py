"""A data set that is a molecule's vibrational frequencies and moments of inertia."""

import math
import re
from dataclasses import dataclass, replace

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
    "MHz": 1e6 / _HERTZ_PER_WAVENUMBER,
    "GHz": 1e9 / _HERTZ_PER_WAVENUMBER,
    "THz": 1e12 / _HERTZ_PER_WAVENUMBER,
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
# Anharmonicity adds about this much to Cp*, and hindered rotors more.
_RIGID_MODEL_ERROR = "1.5 %"
_COLDEST = 0.3  # of Tc


def _numbers(
    texts: list[str], units: dict[str, float], section: YamlPart, key: str, usual: str = ""
) -> list[tuple[float, str]]:
    """Each value with its unit, which it may take from the last item that has one."""
    found = []
    unit = usual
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


@dataclass(frozen=True)
class Spectrum:
    """As it is stated: a wavenumber in cm⁻¹ for each mode, and any moments of inertia in kg m²."""

    wavenumbers: tuple[float, ...]
    moments: list[float]
    moments_key: str  # under which they were given
    symmetry_number: int | None
    multiplicity: int

    @property
    def linear(self) -> bool:
        """3N − 5 leaves 1 when divided by 3, and 3N − 6 leaves nothing."""
        return len(self.wavenumbers) % 3 == 1

    def molecule(self) -> Molecule:
        inertia = math.prod(self.moments) if self.moments else math.nan
        symmetry_number = self.symmetry_number or 1
        return Molecule(self.wavenumbers, self.linear, inertia, symmetry_number, self.multiplicity)


def _wavenumbers(spec: SpectrumSpec, section: YamlPart) -> tuple[float, ...]:
    texts: list[str] = []
    for text in spec.frequencies:
        match = _DEGENERACY.search(text)
        degeneracy = int(match[1] or match[2]) if match else 1
        texts += [_DEGENERACY.sub(" ", text)] * degeneracy
    values = _numbers(texts, _WAVENUMBERS, section, "frequencies", "cm-1")
    return tuple(value for value, _ in values)


def _moments(spec: SpectrumSpec, section: YamlPart, key: str) -> list[float]:
    if spec.moments_of_inertia and spec.rotational_constants:
        raise section.refusal("give either these or moments_of_inertia", key)
    if spec.rotational_constants:
        constants = _numbers(spec.rotational_constants, _WAVENUMBERS, section, key)
        return [PLANCK / (8 * math.pi**2 * _HERTZ_PER_WAVENUMBER * B) for B, _ in constants]
    moments = []
    for value, unit in _numbers(spec.moments_of_inertia, _MOMENTS | _PRODUCTS, section, key):
        moments += [value ** (1 / 3)] * 3 if unit in _PRODUCTS else [value]
    return moments


def read_spectrum(spec: SpectrumSpec, section: YamlPart) -> Spectrum:
    wavenumbers = _wavenumbers(spec, section)
    key = "rotational_constants" if spec.rotational_constants else "moments_of_inertia"
    moments = _moments(spec, section, key)
    return Spectrum(wavenumbers, moments, key, spec.symmetry_number, spec.multiplicity)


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
