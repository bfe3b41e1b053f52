"""Units as people type them, and their conversion to molar SI."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.text import NUMBER, parse_number, plain
from chlorotherm.reading.unit_spelling import Powers, Spelling, spell
from chlorotherm.thermo.constants import ATM, BAR, CALORIE, ICE_POINT, LITRE
from chlorotherm.thermo.quantities import QUANTITIES


class UnitError(ChlorothermError):
    """A unit that is unknown, or of the wrong kind."""


_POUND, _INCH, _GRAVITY, _RANKINE = 0.45359237, 0.0254, 9.80665, 5 / 9
_ZEROS: dict[Powers, float] = {(("degC", 1),): ICE_POINT, (("degF", 1),): 459.67 * _RANKINE}
_VOLUMES = {"m^3": 1.0, "L": LITRE, "cm^3": 1e-6, "ft^3": (12 * _INCH) ** 3}
_ENERGIES = {"J": 1.0, "kJ": 1e3, "cal": CALORIE, "kcal": 1e3 * CALORIE, "Btu": 1055.056}
_MOLES = {"mol": 1.0, "kmol": 1e3, "lbmol": 1e3 * _POUND}
_MASSES = {"kg": 1.0, "g": 1e-3, "lb": _POUND}


def _ratios(above: dict[str, float], below: dict[str, float]) -> dict[str, float]:
    return {f"{a}/{b}": above[a] / below[b] for a in above for b in below}


def _with_degree(amounts: dict[str, float]) -> dict[str, float]:
    degrees = {"K": 1.0, "degR": _RANKINE}
    return {f"({a} {d})": amounts[a] * degrees[d] for a in amounts for d in degrees}


# The first unit of each dimension is the SI one. These are looked up without loading pint,
# which would add most of a second to every job; a test holds them to pint's values.
FAMILIAR = {
    "temperature": {"K": 1.0, "degC": 1.0, "degF": _RANKINE, "degR": _RANKINE},
    "pressure": {
        **{"Pa": 1.0, "hPa": 1e2, "kPa": 1e3, "MPa": 1e6, "N/m^2": 1.0, "kN/m^2": 1e3},
        **{"MN/m^2": 1e6, "bar": BAR, "mbar": BAR / 1e3, "atm": ATM, "torr": ATM / 760},
        **{"mmHg": 133.322387415, "inHg": 25.4 * 133.322387415},
        **{"psi": _POUND * _GRAVITY / _INCH**2, "kgf/cm^2": 1e4 * _GRAVITY},
    },
    "molar volume": _ratios(_VOLUMES, _MOLES),
    "specific volume": _ratios(_VOLUMES, _MASSES),
    "molar density": _ratios(_MOLES, _VOLUMES),
    "mass density": _ratios(_MASSES, _VOLUMES),
    "molar energy": _ratios(_ENERGIES, _MOLES),
    "specific energy": _ratios(_ENERGIES, _MASSES),
    "molar entropy": _ratios(_ENERGIES | {"L atm": LITRE * ATM}, _with_degree(_MOLES)),
    "specific entropy": _ratios(_ENERGIES, _with_degree(_MASSES)),
    "molar mass": _ratios(_MASSES, _MOLES),
    "surface tension": {"N/m": 1.0, "mN/m": 1e-3, "dyn/cm": 1e-3},
    "pressure slope": {"Pa/K": 1.0, "atm/K": ATM},
    "speed": {"m/s": 1.0, "ft/s": 12 * _INCH},
    "fraction": {"1": 1.0, "%": 0.01},
    **{record.dimension: dict(record.units) for record in QUANTITIES.values() if record.units},
}
# dimension: (its molar counterpart, the power of the molar mass that leads there)
_PER_MASS = {
    "specific volume": ("molar volume", 1),
    "mass density": ("molar density", -1),
    "specific energy": ("molar energy", 1),
    "specific entropy": ("molar entropy", 1),
}


@dataclass(frozen=True)
class Unit:
    """SI value = scale·number + offset."""

    text: str
    dimension: str
    scale: float
    offset: float = 0.0
    note: str = ""  # what was assumed in reading it; whoever uses the unit shows this

    @property
    def molar_dimension(self) -> str:
        return _PER_MASS.get(self.dimension, (self.dimension,))[0]

    @property
    def per_mass(self) -> bool:
        return self.dimension in _PER_MASS

    def to_si(self, number: Any) -> Any:
        return number * self.scale + self.offset

    def from_si(self, value: Any) -> Any:
        return (value - self.offset) / self.scale

    def molar(self, dimension: str, molar_mass: float | None = None) -> "Unit":
        """This unit as a measure of `dimension`, by way of the molar mass if it is per mass."""
        counterpart, power = _PER_MASS.get(self.dimension, (self.dimension, 0))
        if counterpart != dimension:
            example = next(iter(FAMILIAR[dimension]))
            raise UnitError(
                f"'{self.text}' measures {self.dimension}; expected the like of {example}"
            )
        if power and not molar_mass:
            raise UnitError(f"'{self.text}' is per mass; give a molar unit here")
        return replace(self, dimension=dimension, scale=self.scale * (molar_mass or 1) ** power)


NO_UNIT = Unit("", "fraction", 1.0)


@cache
def _familiar() -> dict[Powers, tuple[str, float]]:
    return {
        spelling.powers: (dimension, scale)
        for dimension, units in FAMILIAR.items()
        for text, scale in units.items()
        if (spelling := spell(text))
    }


def _unit(text: str, spelling: Spelling, dimension: str, scale: float, offset: float) -> Unit:
    if not spelling.gauge:
        return Unit(text, dimension, scale * spelling.factor, offset)
    if dimension != "pressure":
        raise UnitError(f"'{text}' is not a known unit")
    note = f"{text} is a gauge pressure; an atmosphere of 101.325 kPa was added"
    return Unit(text, dimension, scale * spelling.factor, ATM, note)


@lru_cache(maxsize=4096)
def familiar_unit(text: str) -> Unit | None:
    """The unit that `text` spells, if it is a common one."""
    spelling = spell(text)
    if spelling is None or spelling.powers not in _familiar():
        return None
    dimension, scale = _familiar()[spelling.powers]
    if spelling.gauge and dimension != "pressure":
        return None
    return _unit(text, spelling, dimension, scale, _ZEROS.get(spelling.powers, 0.0))


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("lbmol = 453.59237 mol")
    return registry


def unit_by_pint(text: str) -> Unit:
    spelling = spell(text)
    if spelling is None:
        raise UnitError(f"'{text[:40]}' is not a known unit")
    registry = _registry()
    try:
        unit = registry.parse_units(" * ".join(f"{w}**{n}" for w, n in spelling.powers))
        zero, one = (registry.Quantity(x, unit).to_base_units().magnitude for x in (0.0, 1.0))
    except Exception:  # pint raises many unrelated types on malformed text
        raise UnitError(f"'{text}' is not a known unit") from None
    for dimension, units in FAMILIAR.items():
        if unit.dimensionality == registry.parse_units(next(iter(units))).dimensionality:
            return _unit(text, spelling, dimension, one - zero, zero)
    raise UnitError(f"'{text}' does not measure any quantity that is used here")


@cache
def parse_unit(text: str) -> Unit:
    return familiar_unit(text) or unit_by_pint(text)


def split_quantity(text: str) -> tuple[float, Unit]:
    """Read a number and its unit, such as '6.69 MPa'."""
    text = plain(text)
    match = NUMBER.match(text)
    if not match or re.match(r",|\s+\d|\.", text[match.end() :]):
        raise UnitError(f"'{text}' is not a number and a unit; write the like of 416.3 K")
    unit = text[match.end() :].strip()
    if not unit:
        raise UnitError(f"'{text}' has no unit")
    number = parse_number(match[0])
    if number != number:
        raise UnitError(f"'{text}' is too large")
    return number, parse_unit(unit)


def parse_quantity(text: str, dimension: str, molar_mass: float | None = None) -> float:
    """The molar SI value of a typed quantity.

    >>> parse_quantity("25 °C", "temperature")
    298.15
    """
    number, unit = split_quantity(text)
    return float(unit.molar(dimension, molar_mass).to_si(number))
