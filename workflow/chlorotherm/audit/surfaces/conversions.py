"""Columns in another unit or from another zero, and the usual conversions that explain them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.robust import FEWEST_ROWS, THRESHOLD
from chlorotherm.audit.findings import Finding, Kind, Rescale
from chlorotherm.reading.printed import Table
from chlorotherm.thermo.constants import ATM, BAR, CALORIE, ICE_POINT, Array

_NAMED, _UNNAMED = 0.98, 0.6  # the confidence of a usual conversion, and of any other
_CLEAR = 4.0  # a factor must stand this many scatters from 1, and a shift three times as many
_EVEN = 0.2  # the share by which the ratios of one factor may scatter
_SAME = 0.02  # the share within which two factors, or two temperatures, are one
_EXACT = 30  # last digits; an identity that scatters more is not mended by a shift
_RANKINE, _PSI = 1.8, 6894.757
_PRESSURES = {"bar": BAR, "kPa": 1e3, "MPa": 1e6, "Pa": 1.0, "psi": _PSI, "kgf/cm²": 98066.5}
_PRESSURES |= {"mmHg": ATM / 760, "cmHg": ATM / 76}
_FAHRENHEIT = ICE_POINT - 32 / _RANKINE  # its zero
_SCALES = {
    "°C where the heading has K": Rescale(1.0, ICE_POINT),
    "K where the heading has °C": Rescale(1.0, -ICE_POINT),
    "°F where the heading has °C": Rescale(1 / _RANKINE, _FAHRENHEIT - ICE_POINT / _RANKINE),
    "°C where the heading has °F": Rescale(_RANKINE, ICE_POINT - _FAHRENHEIT * _RANKINE),
    "°F where the heading has °R": Rescale(1.0, _FAHRENHEIT),
    "°R where the heading has K": Rescale(1 / _RANKINE),
}


class Family(Enum):
    """Of conversions, with the first letters of the quantities that they apply to."""

    DECIMAL = "PVrUHSC"
    PRESSURE = "P"
    VOLUME = "Vr"
    ENERGY = "UHSC"
    OTHER = "VrUHSC"


_ODDS = {Family.DECIMAL: 1.0, Family.PRESSURE: 0.3, Family.ENERGY: 0.3}  # how common each is
_RARE = 0.02


class Factor(NamedTuple):
    value: float
    words: str
    family: Family
    confidence: float = _UNNAMED


def _usual_factors(molar_mass: float) -> Iterator[Factor]:
    grams = 1e3 * molar_mass
    yield from (Factor(10.0**power, "a power of ten", Family.DECIMAL) for power in (1, 2, 3, 6))
    yield from (Factor(ATM / x, f"{n} against atm", Family.PRESSURE) for n, x in _PRESSURES.items())
    for name in ("kPa", "bar"):
        yield Factor(_PRESSURES[name] / _PSI, f"{name} against psi", Family.PRESSURE)
    yield Factor(grams, "per gram against per mole", Family.OTHER)
    yield Factor(molar_mass, "per kilogram against per mole", Family.OTHER)
    yield Factor(16.01846, "ft³/lb against m³/kg", Family.VOLUME)
    yield Factor(CALORIE, "joules against calories", Family.ENERGY)
    yield Factor(CALORIE / grams, "joules per gram against calories per mole", Family.ENERGY)
    yield Factor(2.326, "Btu/lb against kJ/kg", Family.ENERGY)
    yield Factor(_RANKINE, "Btu/lb against cal/g, or °R against K", Family.ENERGY)


def named_factor(factor: float, tolerance: float, molar_mass: float, of: str = "") -> Factor | None:
    """The likeliest conversion within `tolerance` of ln(factor), if any suits the quantity `of`."""
    options = [o for o in _usual_factors(molar_mass) if of.lstrip("d")[:1] in o.family.value]
    options += [option._replace(value=1 / option.value) for option in options]
    options = [option for option in options if abs(math.log(option.value)) > tolerance]
    options.append(Factor(-1.0, "a lost sign", Family.OTHER))
    misses = np.nan_to_num(np.log([o.value / factor for o in options]) / tolerance, nan=np.inf)
    odds = np.array([_ODDS.get(option.family, _RARE) for option in options])
    odds *= np.exp(-((_CLEAR * misses) ** 2) / 2) * (np.abs(misses) <= 1)
    best = options[np.argmax(odds)]
    alike = np.isclose([option.value for option in options], best.value, rtol=_SAME / 10)
    return best._replace(confidence=_NAMED * odds[alike].sum() / odds.sum()) if odds.any() else None


def centre_and_scatter(values: Array) -> tuple[float, float]:
    if len(values := values[np.isfinite(values)]) < 3:
        return math.nan, math.nan
    centre = float(np.median(values))
    return centre, float(np.median(np.abs(values - centre)))


class ColumnScales:
    """Tests a table's columns in turn, each under the changes found before it."""

    def __init__(self, reading: BestReading, table: Table, molar_mass: float) -> None:
        self.reading, self.table, self.molar_mass = reading, table, molar_mass
        self.found: dict[str, Finding] = {}

    def __getitem__(self, name: str) -> Array:
        return self.reading.column(self.table, name)

    def steps(self, name: str) -> Array:
        return self.reading.steps(self.table.columns[name]) if name in self.table else self[name]

    def _rescale(self, name: str, change: Rescale, evidence: str, confidence: float) -> None:
        cells = [cell for cell in dict.fromkeys(self.table.columns[name]) if not cell.blank]
        shift, rescaled = change.shift / cells[0].unit.scale, dict.fromkeys(cells, change)
        kind = Kind.OFFSET if shift and name != "T" else Kind.UNIT
        by = f"{shift:+.6g}" if shift else f"× {change.factor:.6g}"
        finding = Finding(kind, cells[0], evidence, confidence, by, by, rescaled=rescaled)
        self.reading = self.reading.after([finding])
        for other, alike in self.found.items():  # columns that change alike have one cause
            if np.allclose(alike.rescaled[alike.cell], change, rtol=_SAME):
                words, both = f" The same holds for {name}.", {**alike.rescaled, **rescaled}
                self.found[other] = replace(alike, evidence=alike.evidence + words, rescaled=both)
                return
        self.found[name] = replace(finding, size=len(cells))

    def apparent(self, ratios: Array, tolerance: float, of: str = "") -> Factor | None:
        """The factor other than 1 on which `ratios`, expected over printed, agree."""
        factor, scatter = centre_and_scatter(ratios)
        is_one = abs(np.log(factor)) <= tolerance or abs(factor - 1) <= _CLEAR * scatter
        if is_one or not scatter < _EVEN * abs(factor):
            return None
        named = named_factor(factor, tolerance, self.molar_mass, of)
        return named or Factor(factor, "", Family.OTHER)

    def factor(
        self, name: str, ratios: Array, tolerance: float, against: str, named: bool = False
    ) -> bool:
        """With `named`, the evidence is too rough for any factor but a usual conversion."""
        if name not in self.table:
            name, ratios = name.replace("V", "rho"), 1 / ratios
        if name not in self.table or self.table.columns[name][0] in self.reading.rescaled:
            return False
        if not (factor := self.apparent(ratios, tolerance, name)) or (named and not factor.words):
            return False
        evidence = (
            f"The column {name} must be multiplied by {factor.value:.6g} "
            f"({factor.words or 'no usual conversion'}) to agree with {against}."
        )
        self._rescale(name, Rescale(factor.value), evidence, factor.confidence)
        return True

    def factor_or_offset(
        self, name: str, expected: Array, against: str, spread: float | None = None
    ) -> None:
        """`expected` follows from the cell's row or, if it has a `spread`, from another table."""
        if np.isfinite(expected - self[name]).sum() < FEWEST_ROWS:
            return
        (shift, scatter), ratios = centre_and_scatter(expected - self[name]), expected / self[name]
        as_factor = np.nanmedian(np.abs(expected - self[name] * np.nanmedian(ratios)))
        if as_factor < scatter / 3 and self.factor(name, ratios, _SAME, against):
            return
        step, unit = np.nanmedian(self.steps(name)), self.table.columns[name][0].unit
        if spread is None and scatter > _EXACT * step:
            return
        if abs(shift) > max(3 * _CLEAR * scatter, 3 * step, THRESHOLD * (spread or 0)):
            evidence = f"Every {name} lies {-shift / unit.scale:+.5g} {unit.text} from {against}: "
            confidence = _NAMED if spread is None else _NAMED / 2  # either table may have moved
            change = Rescale(shift=shift)
            self._rescale(name, change, evidence + "another reference state.", confidence)

    def temperature(self, rows: Array, implied: Array) -> None:
        """`rows` are temperatures as read, and `implied` what other columns make of them."""

        def miss(change: Rescale) -> float:
            return np.nanmedian(np.abs((rows * change.factor + change.shift) / implied - 1))

        words = min(_SCALES, key=lambda words: miss(_SCALES[words]))
        if "T" in self.table and miss(_SCALES[words]) < min(2 * _SAME, miss(Rescale()) / _CLEAR):
            self._rescale("T", _SCALES[words], f"The temperatures are in {words}.", _NAMED)
