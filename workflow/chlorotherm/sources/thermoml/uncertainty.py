"""What ThermoML says of a value's precision, as one 95% half-width.

A combined uncertainty has every source of error in it. A property's own uncertainty leaves out
those of the temperature and the pressure, which are added here. Repeatability and rounding are
only part of an uncertainty.
"""

import math
from collections.abc import Iterable, Iterator
from statistics import NormalDist
from typing import NamedTuple
from xml.etree.ElementTree import Element

from chlorotherm.sources.thermoml.report import number_at, text_of
from chlorotherm.substance.validation.boiling import usual_slope
from chlorotherm.thermo.constants import ATM

COVERAGE = 2.0  # standard uncertainties in a 95% half-width
_MOST_DIGITS = 17


class _Slopes(NamedTuple):
    """Typical sizes, good to a factor of about two, since no model exists yet."""

    T: float  # d ln X/d ln T
    P: float = 0.0  # d ln X/dP, in 1/kPa, for a liquid; d ln X/d ln P for a gas


_OF_LIQUID = {
    "rho": _Slopes(0.35, 1e-6),
    "w": _Slopes(1.0, 4e-6),
    "kappa_T": _Slopes(2.3, 1e-5),
    "Cp": _Slopes(0.4),
    "Cs": _Slopes(0.4),
}
_OF_GAS = {
    "rho": _Slopes(1.0, 1.0),
    "w": _Slopes(0.5),
    "kappa_T": _Slopes(0.0, 1.0),
    "Cp": _Slopes(0.5),
}
_OF_EITHER = {"dH_vap": _Slopes(0.5), "B": _Slopes(2.5), "Cp_ideal": _Slopes(0.5)}


def sensitivities(column: str, is_liquid: bool, T: float, P: float) -> tuple[float, float]:
    """The column's relative change for each kelvin, and for each kPa. P is in kPa."""
    if column in ("P", "rho_g"):
        from_boiling = math.log(1e3 * P / ATM) if P > 0 else 0.0
        return (usual_slope(T) - from_boiling) / T, 0.0
    if column in _OF_EITHER:
        return _OF_EITHER[column].T / T, 0.0
    if is_liquid:
        slopes = _OF_LIQUID[column.removesuffix("_l")]
        return slopes.T / T, slopes.P
    return _OF_GAS[column].T / T, _OF_GAS[column].P / P


def _largest(numbers: Iterable[float]) -> float:
    """NaN if none is positive."""
    return max((number for number in numbers if number > 0), default=math.nan)


def _to_95(level: float, factor: float = math.nan) -> float:
    """What turns a half-width at this level of confidence, or coverage factor, into ours."""
    if factor > 0:
        return COVERAGE / factor
    if 50 <= level < 100 and level != 95:
        return COVERAGE / NormalDist().inv_cdf((1 + level / 100) / 2)
    return 1.0


def _wider_side(stated: Element, name: str) -> float:
    """The schema has each uncertainty as one number, or as one for each side."""
    sides = [f"Asym{name}/nPositiveValue", f"Asym{name}/nNegativeValue"]
    return _largest(abs(number_at(stated, path)) for path in (f"n{name}Value", *sides))


def _assessments(value: Element, definition: Element, tag: str, mark: str = "") -> Iterator[float]:
    """The author's, the compiler's and so on. The definition says what each one's numbers mean."""
    key = f"n{mark}UncertAssessNum"
    for stated in value.iterfind(tag):
        kinds = [x for x in definition.iterfind(tag) if text_of(x, key) == text_of(stated, key)]
        kind = stated if value is definition or not kinds else kinds[0]
        level = number_at(kind, f"n{mark}UncertLevOfConfid")
        factor = number_at(kind, f"n{mark}CoverageFactor")
        yield COVERAGE * _wider_side(stated, f"{mark}StdUncert")
        yield _to_95(level, factor) * _wider_side(stated, f"{mark}ExpandUncert")


def own_uncertainty(value: Element, definition: Element, role: str) -> float:
    """Of a Prop, a Var or a Constr; or else its instrument's specification; or else NaN."""
    if (assessed := _largest(_assessments(value, definition, f"{role}Uncertainty"))) > 0:
        return assessed
    path = "ConstrDeviceSpec/nDeviceSpecValue" if role == "Constr" else f"n{role}DeviceSpecValue"
    level = number_at(definition, f"{role}DeviceSpec/nDeviceSpecLevOfConfid")
    return _largest([_to_95(level) * number_at(value, path)])


def _rounding(value: Element) -> float:
    number = abs(number_at(value, "nPropValue"))
    digits = number_at(value, "nPropDigits")
    if not (number > 0 and 1 <= digits <= _MOST_DIGITS):
        return math.nan
    return 0.5 * 10 ** (math.floor(math.log10(number)) + 1 - digits)


def _in_quadrature(parts: Iterable[float]) -> float:
    return math.hypot(*(part for part in parts if part > 0))


def half_width(
    value: Element, definition: Element, scale: float, from_conditions: list[float], usual: float
) -> float:
    """Of a `PropertyValue`, whose numbers `scale` turns into the unit of the other arguments.

    Parts of an uncertainty cannot stand for the whole. They count only where they pass what is
    `usual`; otherwise the result is NaN, and the fit takes its own default.
    """
    combined = _largest(_assessments(value, definition, "CombinedUncertainty", "Comb"))
    if combined > 0:
        return scale * combined
    if (own := own_uncertainty(value, definition, "Prop")) > 0:
        return _in_quadrature([scale * own, *from_conditions])
    scatter = COVERAGE * number_at(value, "PropRepeatability/nPropRepeatValue")
    known = _in_quadrature([scale * scatter, scale * _rounding(value), *from_conditions])
    return math.hypot(known, usual) if known > usual else math.nan
