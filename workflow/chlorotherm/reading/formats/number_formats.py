"""A spreadsheet's stored value as text, under its number format."""

import datetime
import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')
_STORED_DIGITS = 15  # beyond these, a spreadsheet's number is binary noise
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)


class _Format(NamedTuple):
    fewest: int = 0  # decimals
    most: int | None = None  # None: as many as the number has
    percent: bool = False
    scientific: bool = False


@lru_cache(maxsize=256)
def _parse(code: str) -> _Format:
    code = _LITERALS.sub("", code).split(";")[0]
    match = re.search(r"[0#?,]*[0#?](?:\.(0*)([#?]*))?|\.(0+)", code)
    if not match or "/" in code:  # General, text or a fraction
        return _Format(percent="%" in code)
    fewest = len(match[1] or match[3] or "")
    scientific = bool(re.search("[eE][-+]", code))
    return _Format(fewest, fewest + len(match[2] or ""), "%" in code, scientific)


def _digits(number: Decimal, fewest: int, most: int | None) -> str:
    if most is not None:
        number = number.quantize(Decimal(1).scaleb(-most), context=_ROUNDING)
    whole, _, decimals = f"{number or abs(number):f}".partition(".")
    return f"{whole}.{decimals.rstrip('0').ljust(fewest, '0')}".rstrip(".")


def cell_text(value: object, code: str, as_shown: bool) -> str:
    """With `as_shown`, digits that the format hides are rounded away; otherwise they are kept.

    >>> cell_text(0.0312, "0%", True), cell_text(0.0312, "0%", False), cell_text(1.5, "0.00", True)
    ('3%', '3.12%', '1.50')
    """
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if not isinstance(value, int | float) or not abs(value) < 1e300 or math.isnan(value):
        return "" if value is None else str(value)
    form = _parse(code)
    stored = f"{value * 100 if form.percent else value:.{_STORED_DIGITS}g}"
    number, most = Decimal(stored), form.most if as_shown else None
    if form.scientific:
        power = number.adjusted() if number else 0
        text = f"{_digits(number.scaleb(-power), form.fewest, most)}E{power:+03d}"
    else:
        text = stored if form.most is None else _digits(number, form.fewest, most)
    return text + "%" * form.percent
