"""Whether a stated equation can be this substance's, and if not, how it was probably miscopied.

A vapour-pressure equation is held against the boiling and the critical point. If it fails, its
constants are read again in every other convention: unit, logarithm, temperature scale and signs.
The reading that suits the substance with the fewest changes is suggested.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chlorotherm.reading.units import parse_unit
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.datasets.correlation import OTHER_LOGARITHM, StatedCorrelation
from chlorotherm.substance.validation.boiling import BoilingLine, Yardstick
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.correlations.forms import STATED_FORMS
from chlorotherm.thermo.quantities import QUANTITIES

_PRESSURE_UNITS = ("Pa", "kPa", "bar", "mmHg", "MPa", "psi")  # bar stands for atm as well
_TEMPERATURE_UNITS = ("K", "°C", "°F")
_COST_OF_A_CHANGE = 0.5  # in misfit, so that the simpler explanation wins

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


def _rereadings(stated: StatedCorrelation) -> list[_Rereading]:
    found = [_Rereading([], stated)]
    for options in _conventions(stated):
        found += [
            _Rereading([*reading.changes, change], replace(reading.correlation, **fields))
            for reading in found
            for change, fields in options.items()
        ]
    return found[1:]


def _absurdity(correlation: StatedCorrelation, yardstick: Yardstick) -> str:
    """Why a vapour-pressure equation cannot be this substance's, with the likely cause."""
    T = correlation.samples(yardstick.Tc)
    line = BoilingLine.through(T, correlation(T))
    if yardstick.misfit(line) <= 1:
        return ""
    cause = f"these constants {yardstick.complaint(line)}"
    suitable = []
    for reading in _rereadings(correlation):
        other = BoilingLine.through(T, reading.correlation(T))
        if other and (misfit := yardstick.misfit(other)) <= 1:
            cost = misfit + _COST_OF_A_CHANGE * len(reading.changes)
            suitable.append((cost, reading.changes, other.Tb))
    if not suitable:
        equation = STATED_FORMS[correlation.form].equation
        return f"{cause}; check their digits and signs against {equation}"
    _, changes, Tb = min(suitable)
    return f"{cause}; with {' and '.join(changes)} it boils at {Tb:.1f} K"


def validate_equation(
    correlation: StatedCorrelation, T: Array, yardstick: Yardstick, section: YamlPart
) -> None:
    """Refuse an equation that cannot be sampled at T."""
    of = correlation.of
    if of == "P" and (cause := _absurdity(correlation, yardstick)):
        raise section.refusal(cause, "constants")
    values = correlation(T)
    usable = np.isfinite(values) & ((values > 0) | QUANTITIES[of].signed)
    if not usable.all():
        cause = (
            f"these give no real, positive {of} at {T[~usable][0]:g} K, inside the range; "
            f"the form is {STATED_FORMS[correlation.form].equation}"
        )
        raise section.refusal(cause, "constants")
