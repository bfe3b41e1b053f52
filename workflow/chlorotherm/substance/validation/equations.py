"""Whether a stated equation can be this substance's, and if not, how it was probably miscopied.

A vapour-pressure equation is held against the boiling and the critical point. If it fails, its
constants are read again in every other convention: unit, logarithm, temperature scale and signs.
So is its range, and so are the boiling and the critical point, since the fault may be theirs. The
reading that suits the substance with the fewest changes is suggested.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chlorotherm.errors import InputError, Problem
from chlorotherm.reading.units import parse_unit, split_quantity
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.datasets.correlation import OTHER_LOGARITHM, StatedCorrelation
from chlorotherm.substance.validation.boiling import BoilingLine, Yardstick
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.correlations.forms import STATED_FORMS
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.quantities import QUANTITIES, Locus, names_at

_PRESSURE_UNITS = ("Pa", "kPa", "bar", "mmHg", "MPa", "psi")  # bar stands for atm as well
_TEMPERATURE_UNITS = ("K", "°C", "°F")
_COST_OF_A_CHANGE = 0.5  # in misfit, so that the simpler explanation wins
# A yardstick's values, each with its key in substance.yaml and the units that it may have had.
_MARKS = {
    "Tb": (("boiling", "T"), _TEMPERATURE_UNITS),
    "Tc": (("critical", "T"), _TEMPERATURE_UNITS),
    "Pc": (("critical", "P"), _PRESSURE_UNITS),
}
_COLDEST_LIQUID = 0.18  # of Tc; the lowest triple points are a little above 0.2
_HOTTEST_LIQUID = 1.15  # of Tc, which may be another source's, or a guess from the boiling point
_SAME_TC = 0.03  # most sources differ by less
_ANOTHER_TC = 0.2  # and none by as much
_OTHER_WAGNER_FORM = {
    "wagner": "wagner_36",
    "ppds_vapour_pressure": "wagner_36",
    "wagner_36": "wagner",
}
# At the boiling point, the right form is seldom 2% off, and the wrong one is mostly 7 to 28% off.
_WAGNER_MISS = 0.03
_CLEARLY_BETTER = 3.0

Options = dict[str, dict[str, Any]]  # a change in words, and the fields that it sets


@dataclass(frozen=True)
class _Rereading:
    changes: list[str]
    correlation: StatedCorrelation


def _conventions(stated: StatedCorrelation) -> list[Options]:
    """Each way in which sources differ, with its options."""
    units: Options = {f"'unit: {text}'": {"unit": parse_unit(text)} for text in _PRESSURE_UNITS}
    other = OTHER_LOGARITHM.get(stated.form)
    if not other:
        return [units]
    swap = "ln for log₁₀" if other == "antoine_ln" else "log₁₀ for ln"
    logarithm: Options = {f"'form: {other}' ({swap})": {"form": other}}
    scales: Options = {
        f"'T_unit: {text}'": {"T_unit": parse_unit(text)} for text in _TEMPERATURE_UNITS
    }
    signs: Options = {}
    for names in ("B", "C", "BC"):
        words = f"the other sign of {' and '.join(names)} (this form is A − B/(T + C))"
        flipped = {name: -stated.constants[name] for name in names}
        signs[words] = {"constants": {**stated.constants, **flipped}}
    return [units, logarithm, scales, signs]


def _rereadings(stated: StatedCorrelation, ranges: Options) -> list[_Rereading]:
    found = [_Rereading([], stated)]
    for options in (*_conventions(stated), ranges):
        found += [
            _Rereading([*reading.changes, change], replace(reading.correlation, **fields))
            for reading in found
            for change, fields in options.items()
        ]
    return found[1:]


def _typed(section: YamlPart, *key: str | int) -> Any:
    """What substance.yaml has under this key, counted from the top."""
    content = section.document.content
    for part in key:
        content = content[part]
    return content


def _in_other_units(text: str, units: tuple[str, ...]) -> dict[str, float]:
    """The same number with each other unit, as text and in SI."""
    number, typed = split_quantity(text)
    others = [unit for unit in map(parse_unit, units) if unit.to_si(1) != typed.to_si(1)]
    return {f"{number:g} {unit.text}": unit.to_si(number) for unit in others}


def _is_liquid_range(low: float, high: float, Tc: float) -> bool:
    if Tc == math.inf:
        return low > 0
    return low > _COLDEST_LIQUID * Tc and high < _HOTTEST_LIQUID * Tc


def _other_ranges(
    section: YamlPart, Tc: float, units: tuple[str, ...] = _TEMPERATURE_UNITS
) -> Options:
    """The range on each other scale of temperature on which a liquid can have it."""
    first, second = _typed(section, *section.key, "range")
    options: Options = {}
    for unit in units:
        ends = _in_other_units(first, (unit,)) | _in_other_units(second, (unit,))
        if len(ends) == 2:
            low, high = sorted(ends.values())
            if _is_liquid_range(low, high, Tc):
                options[f"'range: [{', '.join(ends)}]'"] = {"low": low, "high": high}
    return options


def _line(correlation: StatedCorrelation, Tc: float) -> BoilingLine | None:
    T = correlation.samples(Tc)
    return BoilingLine.through(T, correlation(T))


def _best_rereading(
    correlation: StatedCorrelation, yardstick: Yardstick, ranges: Options
) -> tuple[list[str], float] | None:
    """The changes, and the boiling point that they lead to."""
    suitable = []
    for reading in _rereadings(correlation, ranges):
        line = _line(reading.correlation, yardstick.Tc)
        if line and (misfit := yardstick.misfit(line)) <= 1:
            cost = misfit + _COST_OF_A_CHANGE * len(reading.changes)
            suitable.append((cost, reading.changes, line.Tb))
    return min(suitable)[1:] if suitable else None


def _mistyped_mark(
    correlation: StatedCorrelation, yardstick: Yardstick, section: YamlPart
) -> Problem | None:
    """A boiling or critical value that would suit the equation, if it had another unit."""
    suitable = []
    for name, (key, units) in _MARKS.items():
        if getattr(yardstick, name) == math.inf:
            continue
        for text, value in _in_other_units(_typed(section, *key), units).items():
            other = replace(yardstick, **{name: value})
            if value > 0 and (misfit := other.misfit(_line(correlation, other.Tc))) <= 1:
                suitable.append((misfit, key, text))
    if not suitable:
        return None
    _, key, text = min(suitable)
    line = section.document.line(*section.key)
    cause = f"does not suit the vapour pressures of line {line}; '{text}' would"
    return section.document.problem(key, f"'{_typed(section, *key)}' {cause}")


def _validate_pressures(
    correlation: StatedCorrelation, yardstick: Yardstick, section: YamlPart
) -> None:
    line = _line(correlation, yardstick.Tc)
    if yardstick.misfit(line) <= 1:
        return
    ranges = _other_ranges(section, yardstick.likely_Tc)
    changes, Tb = _best_rereading(correlation, yardstick, ranges) or ([], math.nan)
    mark = _mistyped_mark(correlation, yardstick, section)
    if mark and len(changes) != 1:
        raise InputError(mark)
    remedy = f"with {' and '.join(changes)} it boils at {Tb:.1f} K"
    if len(changes) == 1 and changes[0] in ranges:
        span = f"from {correlation.low:g} to {correlation.high:g} K"
        cause = f"{span} the constants {yardstick.complaint(line)}; {remedy}"
        raise section.refusal(cause, "range")
    if not changes:
        remedy = f"check their digits and signs against {STATED_FORMS[correlation.form].equation}"
    if mark:
        remedy += f". Or else the fault is in line {mark.line}, {mark.cause}"
    raise section.refusal(f"these constants {yardstick.complaint(line)}; {remedy}", "constants")


def _validate_own_critical_temperature(
    correlation: StatedCorrelation, Tc: float, section: YamlPart
) -> None:
    own = correlation.constants.get("Tc", math.nan)
    if Tc < math.inf and abs(own / Tc - 1) > _ANOTHER_TC:
        for text, value in _in_other_units(f"{own} K", _TEMPERATURE_UNITS).items():
            if abs(value / Tc - 1) < _SAME_TC:
                cause = f"is {own:g} K, but the critical point is at {Tc:g} K; write '{text}'"
                raise section.refusal(cause, "constants", "Tc")


def _validate_range(correlation: StatedCorrelation, Tc: float, section: YamlPart) -> None:
    """Speak up where the range is no liquid's, and would be on another scale of temperature."""
    low, high = correlation.low, correlation.high
    is_useless = high < COLDEST * Tc or low > Tc
    # Some books begin far below the melting point, and such a range would often do in °F.
    units = _TEMPERATURE_UNITS if is_useless else ("K", "°C")
    if _is_liquid_range(low, high, Tc) or not (ranges := _other_ranges(section, Tc, units)):
        return
    cause = (
        f"no liquid with a critical point near {Tc:.0f} K reaches from {low:g} to {high:g} K; "
        f"is {' or '.join(ranges)} meant?"
    )
    if is_useless:
        raise section.refusal(cause, "range")
    section.warn(cause, "range")


def _validate_wagner_form(
    correlation: StatedCorrelation, T: Array, P: Array, section: YamlPart
) -> None:
    """Refuse it if it misses these pressures, and its constants meet them in the other form."""
    if correlation.form not in _OTHER_WAGNER_FORM:
        return
    other = replace(correlation, form=_OTHER_WAGNER_FORM[correlation.form])
    own_miss, other_miss = (np.median(np.abs(form(T) / P - 1)) for form in (correlation, other))
    if own_miss > _WAGNER_MISS and other_miss < min(_WAGNER_MISS, own_miss / _CLEARLY_BETTER):
        cause = (
            f"as '{correlation.form}' these constants miss the pressure at {np.median(T):g} K by "
            f"{own_miss:.1%}; with 'form: {other.form}', {STATED_FORMS[other.form].equation}, "
            f"they miss it by {other_miss:.1%}"
        )
        raise section.refusal(cause, "form")


def validate_equation(
    correlation: StatedCorrelation, T: Array, yardstick: Yardstick, section: YamlPart
) -> None:
    """Refuse an equation that cannot be this substance's, or cannot be sampled at T."""
    of = correlation.of
    _validate_own_critical_temperature(correlation, yardstick.Tc, section)
    if of == "P":
        if yardstick.Tb < math.inf:
            _validate_wagner_form(correlation, np.array([yardstick.Tb]), np.array([ATM]), section)
        _validate_pressures(correlation, yardstick, section)
    if of not in names_at(Locus.DILUTE_GAS):
        _validate_range(correlation, correlation.constants.get("Tc", yardstick.likely_Tc), section)
    values = correlation(T)
    usable = np.isfinite(values) & ((values > 0) | QUANTITIES[of].signed)
    if not usable.all():
        cause = (
            f"these give no real, positive {of} at {T[~usable][0]:g} K, inside the range; "
            f"the form is {STATED_FORMS[correlation.form].equation}"
        )
        raise section.refusal(cause, "constants")
