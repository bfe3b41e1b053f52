"""A spreadsheet's stored value as text, under its number format."""

import datetime
import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')  # quoted text, colours and padding
_PLACEHOLDERS = re.compile(
    r"[0#?,]*[0#?](?:\.(?P<zeros>0*)(?P<optional>[#?]*))?|\.(?P<bare_zeros>0+)"
)
_EXPONENT = re.compile("[eE][-+]")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_TYPED_DIGITS = 7  # a number with more was calculated in the sheet
_STORED_DIGITS = 15  # beyond these, a spreadsheet's number is binary noise
_LARGEST = 1e300  # leaves room for a percentage
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)  # enough digits for the largest number


class _NumberFormat(NamedTuple):
    fewest: int = 0  # decimals
    most: int | None = None  # None: as many as the number has
    percent: bool = False
    scientific: bool = False


def _part_for(value: float, code: str) -> str:
    """The first part of a format whose condition holds, as in `[>=100]0.0;0.000`."""
    for part in code.split(";"):
        condition = _CONDITION.search(part)
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return part
    return ""


@lru_cache(maxsize=256)
def _parse(code: str) -> _NumberFormat:
    code = _LITERALS.sub("", code)
    match = _PLACEHOLDERS.search(code)
    if not match or "/" in code:  # General, text or a fraction
        return _NumberFormat(percent="%" in code)
    fewest = len(match["zeros"] or match["bare_zeros"] or "")
    most = fewest + len(match["optional"] or "")
    return _NumberFormat(fewest, most, "%" in code, bool(_EXPONENT.search(code)))


def _digits(number: Decimal, fewest: int, most: int | None) -> str:
    if most is not None:
        number = number.quantize(Decimal(1).scaleb(-most), context=_ROUNDING)
    if number.is_zero():
        number = abs(number)  # never -0.0
    whole, _, decimals = f"{number:f}".partition(".")
    decimals = decimals.rstrip("0").ljust(fewest, "0")
    return f"{whole}.{decimals}" if decimals else whole


def _number_text(value: float, form: _NumberFormat, as_shown: bool) -> str:
    stored = f"{value:.{_STORED_DIGITS}g}"
    if form.most is None:
        return stored
    number = Decimal(stored)
    most = form.most if as_shown else None
    if not form.scientific:
        return _digits(number, form.fewest, most)
    power = number.adjusted() if number else 0
    return f"{_digits(number.scaleb(-power), form.fewest, most)}E{power:+03d}"


def looks_typed(value: float) -> bool:
    """
    >>> looks_typed(0.0649), looks_typed(0.1 + 0.2), looks_typed(1 / 3)
    (True, True, False)
    """
    return f"{value:.{_TYPED_DIGITS}g}" == f"{value:.{_STORED_DIGITS}g}"


def cell_text(value: object, code: str, as_shown: bool) -> str:
    """With `as_shown`, digits that the format hides are rounded away; otherwise they are kept.

    >>> cell_text(0.0312, "0%", True), cell_text(0.0312, "0%", False), cell_text(1.5, "0.00", True)
    ('3%', '3.12%', '1.50')
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if not (isinstance(value, int | float) and abs(value) < _LARGEST):  # NaN too
        return str(value)
    form = _parse(_part_for(value, code))
    if form.percent:
        return _number_text(value * 100, form, as_shown) + "%"
    return _number_text(value, form, as_shown)
