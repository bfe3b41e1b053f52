"""The habits of a printed column: how it writes minus signs, groups digits and ends its decimals.

`(12.3)` or `16 650` in one cell is damage, which the audit must see. The same form in many cells
is the publisher's notation, and is undone here. So each form is counted, and held against the
cells that write such a number in the ordinary way.
"""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from chlorotherm.reading.text import NUMBER, parse_number, plain

_FEWEST_FOR_A_HABIT = 3  # cells
_GROUPED_PER_EXCEPTION = 10  # cells with grouped thousands that outweigh one without
_TOO_MANY_FOR_CHANCE = 70  # decimals without a final zero: 0.9^70 is under 1 in 1,000
_A_JUMP = 2.0  # decades; thousands that are taken for decimals jump by three
_DOUBLE_DIGITS = 15  # beyond these, a program has printed the noise of binary fractions
_SINGLE_DIGITS = 9  # the same for single precision

_DIGIT = re.compile(r"\d")
_NO_BREAK_SPACE = re.compile("[\xa0\u202f]")
_ORDINARY_NEGATIVE = re.compile(r"-[\d.,]")
_OTHER_NEGATIVES = (
    re.compile(r"^\(([\d., ]+)\)$"),  # (12.3)
    re.compile(r"^([\d., ]+)-$"),  # 12.3-
    re.compile(r"^[-−–] ([\d., ]+)$"),  # − 12.3
)
_UNGROUPED = re.compile(r"-?\d{5,}[.,]?\d*")  # 12345
_THREE_DECIMALS = re.compile(r"-?\d\d?[.,]\d{3}")  # 12.345
_SPACED_DECIMALS = re.compile(r"-?\d+[.,]\d{3}( \d{3})*( \d{1,3})")  # 0.001 002
_LONG_DECIMALS = re.compile(r"-?\d+[.,]\d{5,}")  # 0.001002
_DECIMALS = re.compile(r"\D?\d*(?:\.(\d+))?(?:[eE].*)?")


def _count(pattern: re.Pattern[str], texts: Iterable[str]) -> int:
    return sum(1 for text in texts if pattern.fullmatch(text))


def _with_plain_spaces(text: str) -> str:
    return plain(text) if _DIGIT.search(text) and _NO_BREAK_SPACE.search(text) else text


def _with_minus_signs(texts: list[str]) -> list[str]:
    for negative in _OTHER_NEGATIVES:
        is_common = _count(negative, texts) >= _FEWEST_FOR_A_HABIT
        if is_common and not any(_ORDINARY_NEGATIVE.match(plain(text)) for text in texts):
            texts = [negative.sub(r"-\1", text) for text in texts]
    return texts


def _travel(texts: list[str]) -> float:
    """How far a column goes up and down, in decades."""
    sizes = [math.log10(abs(number)) for number in map(parse_number, texts) if abs(number) > 0]
    return sum(abs(after - before) for before, after in pairwise(sizes))


def _without_grouped_thousands(texts: list[str], separator: str) -> list[str]:
    grouped = re.compile(rf"-?[1-9]\d{{0,2}}({re.escape(separator)}\d{{3}})+([.,]\d*)?")
    count = _count(grouped, map(plain, texts))
    others = [text for text in texts if not grouped.fullmatch(text)]
    if count < _FEWEST_FOR_A_HABIT:
        return texts

    def replaced(by: str) -> list[str]:
        return [t.replace(separator, by) if grouped.fullmatch(plain(t)) else t for t in texts]

    exceptions = _count(_UNGROUPED, others)
    # The form may be a damaged 12.345, unless that reading makes the column jump about.
    if _travel(replaced(".")) < _travel(replaced("")) + _A_JUMP:
        exceptions += _count(_THREE_DECIMALS, others)
    return replaced("") if count > _GROUPED_PER_EXCEPTION * exceptions else texts


def _without_spaced_decimals(texts: list[str]) -> list[str]:
    count = _count(_SPACED_DECIMALS, texts)
    if count < _FEWEST_FOR_A_HABIT or count <= _count(_LONG_DECIMALS, texts):
        return texts
    return [t.replace(" ", "") if _SPACED_DECIMALS.fullmatch(t) else t for t in texts]


def _digit_count(text: str) -> int:
    mantissa = text.lower().partition("e")[0]
    return len("".join(filter(str.isdigit, mantissa)).lstrip("0"))


def _is_single_precision(text: str) -> bool:
    return abs(float(np.float32(text)) - float(text)) <= 10.0**-_SINGLE_DIGITS * abs(float(text))


def _without_binary_noise(texts: list[str]) -> list[str]:
    """1.207000000000000028e+02 is 120.7, and so is 120.69999694824219 in a column of its like."""
    long = [t for t in texts if len(t) > _SINGLE_DIGITS and _digit_count(t) > _SINGLE_DIGITS]
    long = [text for text in long if not math.isnan(parse_number(text)) and text.isascii()]
    with np.errstate(over="ignore"):
        is_single = len(long) >= _FEWEST_FOR_A_HABIT and all(map(_is_single_precision, long))
    shortest = {}
    for text in long:
        if is_single:
            shortest[text] = np.format_float_positional(np.float32(text), trim="-")
        elif _digit_count(text) > _DOUBLE_DIGITS:
            rounded = float(f"{float(text):.{_DOUBLE_DIGITS}g}")
            shortest[text] = np.format_float_positional(rounded, trim="-")
    return [shortest.get(text, text) for text in texts]


def without_house_style(texts: list[str], decimal_comma: bool) -> list[str]:
    """A column's texts, with any notation undone that the whole column keeps to."""
    if not decimal_comma and all(map(NUMBER.fullmatch, texts)):
        return _without_binary_noise(texts)
    texts = [_with_plain_spaces(text) for text in texts]
    texts = _with_minus_signs(texts)
    separators = ". '" if decimal_comma else ", '"
    for separator in separators:
        texts = _without_grouped_thousands(texts, separator)
    texts = _without_spaced_decimals(texts)
    if decimal_comma:
        texts = [text.replace(",", ".") for text in texts]
    return _without_binary_noise(texts)


def _decimals(texts: list[str]) -> list[str]:
    """The digits after the point, of each number."""
    matches = [_DECIMALS.fullmatch(text) for text in texts if text]
    return [match[1] or "" for match in matches if match]


def zeros_were_lost(columns: Iterable[list[str]]) -> bool:
    """One decimal in ten ends in zero, unless a spreadsheet or a program has dropped the zeros."""
    decimals = [_decimals(texts) for texts in columns]
    is_ragged = any(len(set(map(len, column))) > 1 for column in decimals)
    if not is_ragged:
        return False
    without_zeros = []
    for column in decimals:
        telling = [digits for digits in column if len(digits) > 1]  # Python keeps 12.0
        if not any(digits.endswith("0") for digits in telling):
            without_zeros.append(telling)
    if len(without_zeros) == len(decimals):
        return True
    return any(len(column) >= _TOO_MANY_FOR_CHANCE for column in without_zeros)
