"""A data set that is a published equation: its constants, units and range, as points."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.errors import nearest_name
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import Unit, parse_unit
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.points import Point, as_density
from chlorotherm.substance.schema import CorrelationSpec
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.correlations.forms import STATED_FORMS, Constants
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.quantities import DIMENSIONS, SAMPLED_UP_TO, Locus, names_at

SAMPLES = 10  # enough to show any form's shape; the samples share their error
_ANTOINE_CONSTANTS = 3
OTHER_LOGARITHM = {"antoine": "antoine_ln", "antoine_ln": "antoine"}


@dataclass(frozen=True)
class StatedCorrelation:
    """Called with kelvins, it gives molar SI. `low` and `high` are its stated range."""

    form: str
    of: str
    constants: Constants
    unit: Unit
    T_unit: Unit
    low: float
    high: float

    @np.errstate(all="ignore")
    def __call__(self, T: Array) -> Array:
        form = STATED_FORMS[self.form]
        constants = dict.fromkeys(form.names, 0.0) | dict(self.constants)
        return self.unit.to_si(form.value(self.T_unit.from_si(T), constants))

    @property
    def is_rigid(self) -> bool:
        """Antoine's form bends the way it must, and not the way that vapour pressures do."""
        few = np.count_nonzero(list(self.constants.values())) <= _ANTOINE_CONSTANTS
        return self.of == "P" and bool(few or self.form.startswith("antoine"))

    def samples(self, Tc: float = math.inf, melting_T: float = 0.0) -> Array:
        """Temperatures over the part of the range that a fit can use, or else over all of it."""
        gas = self.of in names_at(Locus.DILUTE_GAS)
        low = self.low
        if not gas:
            own_Tc = self.constants.get("C" if self.form == "dippr_105" else "Tc", math.inf)
            Tc = min(Tc, self.T_unit.to_si(own_Tc))
            low = max(low, melting_T)
        if Tc < math.inf:
            low = max(low, COLDEST * Tc)
        high = min(self.high, SAMPLED_UP_TO[self.of] * Tc)
        if low > high:
            low, high = self.low, self.high
        spaced = np.geomspace if gas else np.linspace
        return np.unique(spaced(low, high, SAMPLES).round(3))


def value_unit(text: str, of: str, molar_mass: float) -> Unit:
    """As for a column, or the gas constant."""
    if text == "R":
        return Unit(text, DIMENSIONS[of], GAS_CONSTANT)
    return parse_unit(text).molar(DIMENSIONS[of], molar_mass)


def _named(spec: CorrelationSpec, form: str, section: YamlPart) -> dict[str, tuple[str, str]]:
    """For each constant's name in the form, its key and text. C1 or the first of a list is A."""
    names = STATED_FORMS[form].names
    found = {}
    places = [name for name in names if name not in ("Tc", "Pc", "rho_c")]
    places = sorted(places) if all(len(name) == 1 for name in places) else places
    known = {f"{mark}{n}": name for n, name in enumerate(places, start=1) for mark in "#c"}
    known |= {name.lower(): name for name in names}
    for key, text in spec.constants.items():
        name = known.get(key.lower())
        if name is None:
            hint = "too many" if key[0] == "#" else f"'{key}' is not one of them"
            raise section.refusal(f"{form} takes {', '.join(names)}; {hint}", "constants", key)
        if name in found:
            raise section.refusal(f"{name} is given twice", "constants", key)
        found[name] = (key, text)
    if missing := [name for name in STATED_FORMS[form].required.split() if name not in found]:
        cause = f"{form} also needs {', '.join(missing)}, for {STATED_FORMS[form].equation}"
        raise section.refusal(cause, "constants")
    return found


def read_correlation(spec: CorrelationSpec, section: YamlPart) -> StatedCorrelation:
    name = re.sub(r"(?<=dippr)[ _-]?|[ -]", "_", spec.form.lower(), count=1)
    if name not in STATED_FORMS:
        raise section.refusal(
            f"'{spec.form}' is unknown; {nearest_name(name, STATED_FORMS)}", "form"
        )
    form = STATED_FORMS[name]
    of = spec.of or form.of
    if of not in SAMPLED_UP_TO:
        raise section.refusal(f"name the quantity; {nearest_name(of or '', SAMPLED_UP_TO)}", "of")
    texts = _named(spec, name, section)

    unit_text = spec.unit or form.unit
    if not unit_text and "Pc" in texts and math.isnan(parse_number(texts["Pc"][1])):
        unit_text = "Pa"  # Pc brings its own unit
    if not unit_text:
        raise section.refusal(f"give the unit in which the equation yields {of}", "unit")
    if form.unit and unit_text != form.unit:
        raise section.refusal(f"leave it out; {form.equation} needs none", "unit")
    # Half of all Antoine constants are for °C, so there is no safe default.
    if name in OTHER_LOGARITHM and not spec.T_unit:
        raise section.refusal("say whether T in the equation is in K or °C", "T_unit")
    with section.at("unit"):
        unit = value_unit(unit_text, of, section.molar_mass)
    if unit.note:
        section.warn(unit.note, "unit")
    with section.at("T_unit"):
        T_unit = parse_unit(spec.T_unit or "K").molar("temperature")
    if not form.any_temperature_scale and (T_unit.scale, T_unit.offset) != (1, 0):
        raise section.refusal(f"{name} takes T in K", "T_unit")

    constants = {}
    for constant, (key, text) in texts.items():
        own_unit = {"Tc": T_unit, "Pc": unit, "rho_c": unit}.get(constant)
        constants[constant] = parse_number(text)
        if math.isnan(constants[constant]) and own_unit is None:
            raise section.refusal(f"'{text}' is not a number", "constants", key)
        if math.isnan(constants[constant]) and own_unit:
            value = section.quantity(text, own_unit.dimension, "constants", key)
            constants[constant] = own_unit.from_si(value)
    low, high = sorted(section.quantity(text, "temperature", "range") for text in spec.range)
    return StatedCorrelation(name, of, constants, unit, T_unit, low, high)


def correlation_points(
    correlation: StatedCorrelation,
    T: Array,
    spec: CorrelationSpec,
    section: YamlPart,
    template: Point,
) -> list[Point]:
    of = correlation.of
    values = correlation(T)
    u = _uncertainties(spec, section, of, T, values)
    template = replace(template, rigid=correlation.is_rigid)
    return [
        as_density(replace(template, quantity=of, T=float(t), value=float(value), u=float(half)))
        for t, value, half in zip(T, values, u, strict=True)
    ]


def _uncertainties(
    spec: CorrelationSpec, section: YamlPart, of: str, T: Array, values: Array
) -> Array:
    """One half-width for the whole range, or several at named temperatures, joined by lines."""
    knots = {}
    for at, text in spec.uncertainty.items():
        place = section.quantity(at, "temperature", "uncertainty", at) if at else 0.0
        knots[place] = section.half_width(text, DIMENSIONS[of], values, "uncertainty", at)
    if not knots:
        return np.full_like(T, math.nan)
    places = sorted(knots)
    return np.array(
        [np.interp(t, places, [knots[at][n] for at in places]) for n, t in enumerate(T)]
    )
