"""A pure substance's values in one of a report's data sets, in this project's columns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist
from xml.etree.ElementTree import Element

from chlorotherm.reading.text import parse_number
from chlorotherm.sources.thermoml.report import text_of, texts_of
from chlorotherm.substance.validation.boiling import usual_slope
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT
from chlorotherm.thermo.quantities import FITTED, SINGLE_PHASE

# The unit in which each column is written: the archive's commonest for its dimension.
_UNIT_OF_DIMENSION = {
    "pressure": "kPa",
    "molar density": "kg/m^3",
    "molar energy": "kJ/mol",
    "molar entropy": "J/(mol K)",
    "speed": "m/s",
    "molar volume": "m^3/mol",
}
UNITS = {
    name: _UNIT_OF_DIMENSION[record.dimension]
    for name, record in FITTED.items()
    if record.dimension in _UNIT_OF_DIMENSION
}
_BOILING, _NORMAL_BOILING = "Boiling temperature at pressure P, K", "Normal boiling temperature, K"
_COMPRESSIBILITY = "Compressibility factor"
# property: (what it measures, and the powers of the molar mass and of the value that give it)
_PROPERTIES = {
    "Vapor or sublimation pressure, kPa": ("P", 0, 1),
    _BOILING: ("P", 0, 1),
    _NORMAL_BOILING: ("P", 0, 1),
    "Mass density, kg/m3": ("rho", 0, 1),
    "Specific volume, m3/kg": ("rho", 0, -1),
    "Amount density, mol/m3": ("rho", 1, 1),
    "Molar volume, m3/mol": ("rho", 1, -1),
    _COMPRESSIBILITY: ("rho", 1, -1),
    "Molar enthalpy of vaporization or sublimation, kJ/mol": ("dH_vap", 0, 1),
    "Molar heat capacity at constant pressure, J/K/mol": ("Cp", 0, 1),
    "Specific heat capacity at constant pressure, J/K/kg": ("Cp", 1, 1),
    "Molar heat capacity at saturation pressure, J/K/mol": ("Cs", 0, 1),
    "Specific heat capacity at saturation pressure, J/K/kg": ("Cs", 1, 1),
    "Speed of sound, m/s": ("w", 0, 1),
    "2nd virial coefficient, m3/mol": ("B", 0, 1),
}
_FIXED_POINTS = {"Critical": "critical", "Triple point t": "melting", "Normal melting": "melting"}
_T, _P = "Temperature, K", "Pressure, kPa"
_HARMLESS = {"Frequency, MHz"}  # of a sound wave
_LIQUID, _GAS, _IDEAL, _AIR = "Liquid", "Gas", "Ideal gas", "Air at 1 atmosphere"
_FLUID_PHASES = {_LIQUID, _GAS, _IDEAL, _AIR, "Fluid (supercritical or subcritical phases)"}
_ATM = ATM / 1e3
_ROOM_PRESSURE = 1.1 * _ATM
_COVERAGE = 2.0  # standard uncertainties in a 95% half-width


@dataclass(frozen=True)
class Measurement:
    """In the column's unit. `u` is a 95% half-width, and P is that of a single phase, in kPa."""

    column: str
    phase: str
    T: float
    value: float
    u: float
    P: float = math.nan


class _Left(Exception):
    """Why a value is not taken."""


def _number(element: Element, path: str) -> float:
    return parse_number(text_of(element, path))


def _uncertainty(value: Element, definition: Element, combined: bool) -> float:
    """The combined uncertainty if asked for, or else the quantity's own; NaN if there is none."""
    mark = "Comb" if combined else ""
    tags = ["CombinedUncertainty"] if combined else ["PropUncertainty", "VarUncertainty"]
    for tag in tags:
        for stated in value.iterfind(tag):
            if (standard := _number(stated, f"n{mark}StdUncertValue")) > 0:
                return _COVERAGE * standard
            key = f"n{mark}UncertAssessNum"
            kinds = [x for x in definition.iterfind(tag) if text_of(x, key) == text_of(stated, key)]
            kind = kinds[0] if kinds else stated
            factor = _number(kind, f"n{mark}CoverageFactor")
            level = _number(kind, f"n{mark}UncertLevOfConfid")
            if not factor > 0 and 50 < level < 100 and level != 95:
                factor = NormalDist().inv_cdf((1 + level / 100) / 2)
            if (expanded := _number(stated, f"n{mark}ExpandUncertValue")) > 0:
                return expanded * (_COVERAGE / factor if factor > 0 else 1)
    return math.nan


def _column(measure: str, phase: str, phases: set[str], P: float) -> str:
    if other := sorted((phases | {phase}) - _FLUID_PHASES - {""}):
        raise _Left(f"of the phase '{other[0]}'")
    saturated = {_LIQUID, _GAS} <= phases
    if measure in ("P", "dH_vap", "Cs"):
        if _LIQUID not in phases | {phase} or (measure == "Cs" and phase != _LIQUID):
            raise _Left("not known to be the liquid's")
        return "Cs_l" if measure == "Cs" else measure
    if measure == "B":
        return measure
    if phase == _IDEAL and measure == "Cp":
        return "Cp_ideal"
    # At room pressure T and P may not tell the phase: "101 kPa" is often quoted above boiling.
    at_room_pressure = measure != "rho" and P < _ROOM_PRESSURE
    if phase == _LIQUID and (saturated or math.isnan(P) or at_room_pressure):
        return f"{measure}_l"
    if phase == _GAS and saturated and measure == "rho":
        return "rho_g"
    if saturated or phase == _IDEAL or not P > 0:
        raise _Left("of a gas without a pressure")
    return measure


class DataSet:
    """A `PureOrMixtureData` element with one component."""

    def __init__(self, element: Element, molar_mass: float) -> None:
        self.element, self.molar_mass = element, molar_mass
        self.phases = set(texts_of(element, "PhaseID/ePhase"))
        self.properties = {text_of(x, "nPropNumber"): x for x in element.iterfind("Property")}
        self.variables = {text_of(x, "nVarNumber"): x for x in element.iterfind("Variable")}
        self.constraints = {
            text_of(x, "ConstraintID/ConstraintType/*"): _number(x, "nConstraintValue")
            for x in element.iterfind("Constraint")
        }

    def values(self) -> Iterator[Measurement | str]:
        """For each value, the measurement, or else what it is and why it is left."""
        for row in self.element.iterfind("NumValues"):
            conditions = dict(self.constraints)
            u_T = math.nan
            for value in row.iterfind("VariableValue"):
                variable = self.variables.get(text_of(value, "nVarNumber"), Element(""))
                name = text_of(variable, "VariableID/VariableType/*")
                conditions[name] = _number(value, "nVarValue")
                if name == _T:
                    u_T = _uncertainty(value, variable, combined=False)
            for value in row.iterfind("PropertyValue"):
                definition = self.properties.get(text_of(value, "nPropNumber"), Element(""))
                name = text_of(definition, "Property-MethodID/PropertyGroup/*/ePropName")
                try:
                    yield self._measurement(name, value, definition, conditions, u_T)
                except _Left as reason:
                    yield f"{name[:100] or 'An unnamed property'}: {reason}"

    def _measurement(
        self,
        name: str,
        value: Element,
        definition: Element,
        conditions: dict[str, float],
        u_T: float,
    ) -> Measurement:
        number = _number(value, "nPropValue")
        for start, section in _FIXED_POINTS.items():
            if name.startswith(start):
                raise _Left(f"{number:g}; to use it, enter it under '{section}' in substance.yaml")
        if name not in _PROPERTIES:
            raise _Left("not a property that is fitted")
        if not text_of(definition, "ePresentation").startswith("Direct value"):
            raise _Left("a difference, a mean or a ratio")
        if definition.find("Property-MethodID/PropertyGroup/*/Prediction") is not None:
            raise _Left("predicted, not measured")
        if others := sorted(set(conditions) - {_T, _P} - _HARMLESS):
            raise _Left(f"given against '{others[0][:100]}'")
        measure, mass_power, power = _PROPERTIES[name]
        if not (number > 0 or (measure == "B" and number <= 0)):
            raise _Left("only a limit, or no usable number")

        T = conditions.get(_T, math.nan)
        P = conditions.get(_P, _ATM if _AIR in self.phases or name == _NORMAL_BOILING else math.nan)
        phase = text_of(definition, "PropPhaseID/ePropPhase")
        phase = phase or (next(iter(self.phases)) if len(self.phases) == 1 else "")
        boils = name in (_BOILING, _NORMAL_BOILING)
        column = _column(measure, phase, self.phases | ({_LIQUID} if boils else set()), P)
        u = _uncertainty(value, definition, combined=True)
        if u > 0:
            u_T = math.nan  # it is in the combined uncertainty
        else:
            own = _uncertainty(value, definition, combined=False)
            u = own if own > 0 else _number(value, "nPropDeviceSpecValue")
        if boils:
            T, u_T = number, u
            number = P
            u = math.nan
        elif name == _COMPRESSIBILITY and P > 0:
            number, u = (x * GAS_CONSTANT * T / (1e3 * P) for x in (number, u))
        lacks_pressure = name == _COMPRESSIBILITY and not P > 0
        if lacks_pressure or not (T > 0 and (number > 0 or measure == "B")):
            raise _Left("without its temperature or pressure")
        if measure == "P" and u_T > 0:
            slope = usual_slope(T) - math.log(number / _ATM)
            u = math.hypot(u if u > 0 else 0, number * slope * u_T / T)
        scale = self.molar_mass**mass_power * (1 if power == 1 else number**-2)
        single_phase = column in SINGLE_PHASE
        return Measurement(
            column, phase.lower(), T, number * scale, u * scale, P if single_phase else math.nan
        )
