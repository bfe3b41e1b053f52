"""The usual conversions between units, and which of them explains a factor."""

import math
from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.findings import Rescale
from chlorotherm.thermo.constants import ATM, BAR, CALORIE, ICE_POINT

NAMED_CONFIDENCE = 0.98  # in a usual conversion
_UNNAMED_CONFIDENCE = 0.6  # in any other factor
_SDS_IN_TOLERANCE = 4.0  # standard deviations
_SAME_FACTOR = 0.002  # conversions that differ by less are one answer

_RANKINE = 1.8  # °R in a kelvin
_ZERO_FAHRENHEIT = ICE_POINT - 32 / _RANKINE  # K
_PSI = 6894.757  # Pa
_FT3_PER_LB = 16.01846  # in one m³/kg
_BTU_PER_LB = 2.326  # kJ/kg
_PRESSURES = {
    "bar": BAR,
    "kPa": 1e3,
    "MPa": 1e6,
    "Pa": 1.0,
    "psi": _PSI,
    "kgf/cm²": 98066.5,
    "mmHg": ATM / 760,
    "cmHg": ATM / 76,
}
TEMPERATURE_SCALES = {
    "°C where the heading has K": Rescale(1.0, ICE_POINT),
    "K where the heading has °C": Rescale(1.0, -ICE_POINT),
    "°F where the heading has °C": Rescale(1 / _RANKINE, _ZERO_FAHRENHEIT - ICE_POINT / _RANKINE),
    "°C where the heading has °F": Rescale(_RANKINE, ICE_POINT - _ZERO_FAHRENHEIT * _RANKINE),
    "°F where the heading has °R": Rescale(1.0, _ZERO_FAHRENHEIT),
    "°R where the heading has K": Rescale(1 / _RANKINE),
}


class Family(Enum):
    """Of conversions, with the first letters of the quantities that they apply to."""

    DECIMAL = "PVrUHSC"
    PRESSURE = "P"
    VOLUME = "Vr"
    ENERGY = "UHSC"
    OTHER = "VrUHSC"

    def applies_to(self, quantity: str) -> bool:
        """The d of dH_vap does not count. Every family applies to no name at all."""
        return quantity.lstrip("d")[:1] in self.value


# How common a mistake of each family is.
_ODDS = {
    Family.DECIMAL: 1.0,
    Family.PRESSURE: 0.3,
    Family.ENERGY: 0.3,
    Family.VOLUME: 0.02,
    Family.OTHER: 0.02,
}


class Factor(NamedTuple):
    value: float
    words: str  # empty if it is no usual conversion
    family: Family
    confidence: float = _UNNAMED_CONFIDENCE


def _usual_factors(molar_mass: float) -> Iterator[Factor]:
    """Each in one direction."""
    grams = 1e3 * molar_mass
    for power in (1, 2, 3, 6):
        yield Factor(10.0**power, "a power of ten", Family.DECIMAL)
    for name, pascals in _PRESSURES.items():
        yield Factor(ATM / pascals, f"{name} against atm", Family.PRESSURE)
    for name in ("kPa", "bar"):
        yield Factor(_PRESSURES[name] / _PSI, f"{name} against psi", Family.PRESSURE)
    yield Factor(grams, "per gram against per mole", Family.OTHER)
    yield Factor(molar_mass, "per kilogram against per mole", Family.OTHER)
    yield Factor(_FT3_PER_LB, "ft³/lb against m³/kg", Family.VOLUME)
    yield Factor(CALORIE, "joules against calories", Family.ENERGY)
    yield Factor(CALORIE / grams, "joules per gram against calories per mole", Family.ENERGY)
    yield Factor(_BTU_PER_LB, "Btu/lb against kJ/kg", Family.ENERGY)
    yield Factor(_RANKINE, "Btu/lb against cal/g, or °R against K", Family.ENERGY)


def named_factor(factor: float, tolerance: float, molar_mass: float, of: str = "") -> Factor | None:
    """The likeliest conversion within `tolerance` of ln(factor), if any suits the quantity `of`."""
    options = [option for option in _usual_factors(molar_mass) if option.family.applies_to(of)]
    options += [option._replace(value=1 / option.value) for option in options]
    options = [option for option in options if abs(math.log(option.value)) > tolerance]
    options.append(Factor(-1.0, "a lost sign", Family.OTHER))

    values = np.array([option.value for option in options])
    misses = np.nan_to_num(np.log(values / factor) / tolerance, nan=np.inf)
    likelihood = np.exp(-((_SDS_IN_TOLERANCE * misses) ** 2) / 2) * (np.abs(misses) <= 1)
    odds = np.array([_ODDS[option.family] for option in options]) * likelihood
    if not odds.any():
        return None
    best = options[np.argmax(odds)]
    alike = np.isclose(values, best.value, rtol=_SAME_FACTOR)
    return best._replace(confidence=NAMED_CONFIDENCE * odds[alike].sum() / odds.sum())
