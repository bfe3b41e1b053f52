"""A pure substance's values in one of a report's data sets, in this project's columns."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from chlorotherm.sources.thermoml.report import number_at, text_of, texts_of
from chlorotherm.sources.thermoml.uncertainty import (
    COVERAGE,
    half_width,
    own_uncertainty,
    sensitivities,
)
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
    "compressibility": "1/kPa",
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
    "Isothermal compressibility, 1/kPa": ("kappa_T", 0, 1),
    "2nd virial coefficient, m3/mol": ("B", 0, 1),
}
_FIXED_POINTS = {"Critical": "critical", "Triple point t": "melting", "Normal melting": "melting"}
_T, _P = "Temperature, K", "Pressure, kPa"
_FREQUENCY = "Frequency, MHz"  # of a sound wave
_HIGHEST_FREQUENCY = 50.0  # the vibrations of some small molecules lag from about 100 MHz
_LIQUID, _GAS, _IDEAL, _AIR = "Liquid", "Gas", "Ideal gas", "Air at 1 atmosphere"
_FLUID_PHASES = {_LIQUID, _GAS, _IDEAL, _AIR, "Fluid (supercritical or subcritical phases)"}
_ATM = ATM / 1e3
_ROOM_PRESSURE = 1.1 * _ATM
# Words in a method's name. By the second law, a heat only repeats the vapour pressures.
_CALCULATED = re.compile(r"(?i)equations? of state|\bEOS\b|second law|clapeyron")
_DERIVED = re.compile(r"(?i)derived|calculat|extrapolat|smoothed")


class Batch(NamedTuple):
    """What the values of one file share."""

    column: str
    kind: str


class _Condition(NamedTuple):
    """A variable or a constraint, with its 95% half-width."""

    value: float = math.nan
    u: float = math.nan


@dataclass(frozen=True)
class Measurement:
    """In the column's unit. `u` is a 95% half-width, and P is that of a single phase, in kPa."""

    batch: Batch
    phase: str
    T: float
    value: float
    u: float
    P: float = math.nan


class _Left(Exception):
    """Why a value is not taken."""


def _column(measure: str, phase: str, phases: set[str], P: float) -> str:
    if other := sorted((phases | {phase}) - _FLUID_PHASES - {""}):
        raise _Left(f"of the phase '{other[0]}'")
    saturated = {_LIQUID, _GAS} <= phases
    if measure in ("P", "dH_vap", "Cs"):
        if _LIQUID not in phases | {phase} or (measure == "Cs" and phase != _LIQUID):
            raise _Left("not known to be the liquid's")
        if _IDEAL in phases:
            raise _Left("from the liquid to the ideal gas, not to its saturated vapour")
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


def _kind(definition: Element, has_sample: bool) -> str:
    """Of a data set: measured, evaluated or calculated."""
    group = "Property-MethodID/PropertyGroup/*"
    if definition.find(f"{group}/Prediction") is not None:
        raise _Left("predicted, not measured")
    method = " ".join(text_of(definition, f"{group}/{x}") for x in ("eMethodName", "sMethodName"))
    if definition.find(f"{group}/CriticalEvaluation/EquationOfState") is not None:
        return "calculated"
    if _CALCULATED.search(method):
        return "calculated"
    is_evaluated = definition.find(f"{group}/CriticalEvaluation") is not None
    return "evaluated" if is_evaluated or _DERIVED.search(method) or not has_sample else "measured"


def _has_sample(element: Element, compound: Element) -> bool:
    number = text_of(element, "Component/nSampleNm")
    return not any(
        text_of(sample, "eSource") == "No sample used" or text_of(sample, "eStatus") == "noSample"
        for sample in compound.iterfind("Sample")
        if text_of(sample, "nSampleNm") == number
    )


class DataSet:
    """A `PureOrMixtureData` element with one component, which is `compound`."""

    def __init__(self, element: Element, compound: Element, molar_mass: float) -> None:
        self.element = element
        self.molar_mass = molar_mass
        self.has_sample = _has_sample(element, compound)
        self.phases = set(texts_of(element, "PhaseID/ePhase"))
        self.properties = {text_of(x, "nPropNumber"): x for x in element.iterfind("Property")}
        self.variables = {text_of(x, "nVarNumber"): x for x in element.iterfind("Variable")}
        self.constraints = {
            text_of(x, "ConstraintID/ConstraintType/*"): _Condition(
                number_at(x, "nConstraintValue"), own_uncertainty(x, x, "Constr")
            )
            for x in element.iterfind("Constraint")
        }

    def values(self) -> Iterator[Measurement | str]:
        """For each value, the measurement, or else what it is and why it is left."""
        for row in self.element.iterfind("NumValues"):
            conditions = dict(self.constraints)
            for value in row.iterfind("VariableValue"):
                variable = self.variables.get(text_of(value, "nVarNumber"), Element(""))
                conditions[text_of(variable, "VariableID/VariableType/*")] = _Condition(
                    number_at(value, "nVarValue"), own_uncertainty(value, variable, "Var")
                )
            for value in row.iterfind("PropertyValue"):
                definition = self.properties.get(text_of(value, "nPropNumber"), Element(""))
                name = text_of(definition, "Property-MethodID/PropertyGroup/*/ePropName")
                try:
                    self._require_usable(name, value, definition, conditions)
                    yield self._measurement(name, value, definition, conditions)
                except _Left as reason:
                    yield f"{name[:100] or 'An unnamed property'}: {reason}"

    def _require_usable(
        self, name: str, value: Element, definition: Element, conditions: dict[str, _Condition]
    ) -> None:
        number = number_at(value, "nPropValue")
        for start, section in _FIXED_POINTS.items():
            if name.startswith(start):
                raise _Left(f"{number:g}; to use it, enter it under '{section}' in substance.yaml")
        if name not in _PROPERTIES:
            raise _Left("not a property that is fitted")
        if not text_of(definition, "ePresentation").startswith("Direct value"):
            raise _Left("a difference, a mean or a ratio")
        helpers = set(texts_of(self.element, "AuxiliarySubstance/eFunction"))
        has_solvent = definition.find("Solvent") is not None or helpers & {"Solvent", "Buffer"}
        if has_solvent or text_of(definition, "eStandardState").endswith("solute"):
            raise _Left("in a solution")
        if others := sorted(set(conditions) - {_T, _P, _FREQUENCY}):
            raise _Left(f"given against '{others[0][:100]}'")
        if conditions.get(_FREQUENCY, _Condition()).value > _HIGHEST_FREQUENCY:
            raise _Left(f"above {_HIGHEST_FREQUENCY:g} MHz, where sound may be out of equilibrium")
        if not (number > 0 or (_PROPERTIES[name][0] == "B" and number <= 0)):
            raise _Left("only a limit, or no usable number")

    def _phases(self, name: str, definition: Element) -> tuple[str, set[str]]:
        """The property's own phase, and all that are present."""
        own = texts_of(definition, "PropPhaseID/ePropPhase")
        present = self.phases | set(own)
        if name in (_BOILING, _NORMAL_BOILING):
            present.add(_LIQUID)
        phase = next(iter(own or (self.phases if len(self.phases) == 1 else [])), "")
        if text_of(definition, "eStandardState"):  # a gas's standard state is the ideal gas
            is_transition = _PROPERTIES[name][0] in ("P", "dH_vap")
            if phase == _GAS or is_transition:
                present = (present - {_GAS}) | {_IDEAL}
            phase = _IDEAL if phase == _GAS else phase
        return phase, present

    def _measurement(
        self, name: str, value: Element, definition: Element, conditions: dict[str, _Condition]
    ) -> Measurement:
        kind = _kind(definition, self.has_sample)
        measure, mass_power, power = _PROPERTIES[name]
        stated = number_at(value, "nPropValue")
        at_one_atmosphere = _AIR in self.phases or name == _NORMAL_BOILING
        T, u_T = conditions.get(_T, _Condition())
        P, u_P = conditions.get(_P, _Condition(_ATM if at_one_atmosphere else math.nan))
        phase, phases = self._phases(name, definition)
        column = _column(measure, phase, phases, P)

        boils = name in (_BOILING, _NORMAL_BOILING)
        if boils:
            T = stated
            number = P
        elif name == _COMPRESSIBILITY:
            number = 1e3 * P * self.molar_mass / (stated * GAS_CONSTANT * T) if T > 0 else math.nan
        else:
            number = stated**power * self.molar_mass**mass_power
        if not (T > 0 and (number > 0 or measure == "B")):
            raise _Left("without its temperature or pressure")

        per_T, per_P = sensitivities(column, phase == _LIQUID, T, number if column == "P" else P)
        # What a unit of the stated value, and the conditions' errors, come to in the column.
        if boils:
            scale = number * per_T
            from_conditions = [u_P]
        else:
            scale = abs(number / stated) if stated else 1.0
            from_conditions = [abs(number) * per_T * u_T, abs(number) * per_P * u_P]
        usual = COVERAGE * FITTED[column].errors.scatter * abs(number)
        u = half_width(value, definition, scale, from_conditions, usual)
        pressure = P if column in SINGLE_PHASE else math.nan
        return Measurement(Batch(column, kind), phase.lower(), T, number, u, pressure)
