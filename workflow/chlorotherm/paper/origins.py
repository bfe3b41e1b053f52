"""Where a number comes from, and how much of a corrected one stands in the print."""

import re
from enum import StrEnum

from chlorotherm.reading.printed import Cell
from chlorotherm.reading.text import plain

_FURTHEST_SLIP = 2  # rows by which a column is found to slip


class Origin(StrEnum):
    PRINTED = "printed"
    CORRECTED = "corrected"  # for one slip of the pen, the press or the OCR
    RECOVERED = "recovered"  # solved from the paper's own tables or other constants
    FITTED = "fitted"
    DERIVED = "derived"
    ADOPTED = "adopted"


def _digits(text: str) -> str:
    """The significant digits, without sign, point or exponent."""
    mantissa = re.sub(r"[eE][-+]?\d+$", "", plain(text))
    return re.sub(r"\D", "", mantissa).lstrip("0")


def same_digits(printed: str, corrected: str) -> bool:
    """Whether a correction touches only the sign, point, exponent or stray marks.

    >>> same_digits("C.08818", "0.08818"), same_digits("4.1/1", "4.171")
    (True, False)
    """
    return _digits(printed) == _digits(corrected)


def digits_are_printed(as_read: list[Cell], corrected: list[Cell]) -> list[bool]:
    """For each cell of a column, whether its digits stand in its own row or a neighbouring one."""
    printed = []
    for row, cell in enumerate(corrected):
        nearby = as_read[max(row - _FURTHEST_SLIP, 0) : row + _FURTHEST_SLIP + 1]
        printed.append(any(same_digits(other.text, cell.text) for other in nearby))
    return printed


def is_one_slip(printed: str, corrected: str) -> bool:
    """Whether the digits are the same, but for one changed, dropped or doubled, or two swapped.

    >>> is_one_slip("43.396", "34.396"), is_one_slip("276.0", "275.7")
    (True, False)
    """
    old, new = _digits(printed), _digits(corrected)
    if not old:
        return False
    if len(old) != len(new):
        short, long = sorted((old, new), key=len)
        return any(long[:n] + long[n + 1 :] == short for n in range(len(long)))
    changed = [n for n in range(len(old)) if old[n] != new[n]]
    if len(changed) == 2:
        first, second = changed
        are_swapped = old[first] == new[second] and old[second] == new[first]
        return are_swapped and second == first + 1
    return len(changed) < 2
