"""The habits of a printed column: how it writes minus signs, groups digits and ends its decimals.

`(12.3)` or `16 650` in one cell is damage, which the audit must see. The same form in many cells
is the publisher's notation, and is undone here. So each form is counted, and held against the
cells that write such a number in the ordinary way.
"""

import re
from collections.abc import Iterable

from chlorotherm.reading.text import NUMBER, plain

_FEWEST_FOR_A_HABIT = 3  # cells
_GROUPED_PER_EXCEPTION = 10  # cells with grouped thousands that outweigh one without
_TOO_MANY_FOR_CHANCE = 70  # decimals without a final zero: 0.9^70 is under 1 in 1,000

_DIGIT = re.compile(r"\d")
_NO_BREAK_SPACE = re.compile("[\xa0\u202f]")
_ORDINARY_NEGATIVE = re.compile(r"-[\d.,]")
_OTHER_NEGATIVES = (
    re.compile(r"^\(([\d., ]+)\)$"),  # (12.3)
    re.compile(r"^([\d., ]+)-$"),  # 12.3-
    re.compile(r"^[-−–] ([\d., ]+)$"),  # − 12.3
)
_SPEAKS_AGAINST_GROUPS = re.compile(r"-?(\d{5,}[.,]?\d*|\d\d?[.,]\d{3})")  # 12345 or 12.345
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


def _without_grouped_thousands(texts: list[str], separator: str) -> list[str]:
    grouped = re.compile(rf"-?[1-9]\d{{0,2}}({re.escape(separator)}\d{{3}})+([.,]\d+)?")
    count = _count(grouped, map(plain, texts))
    others = [text for text in texts if not grouped.fullmatch(text)]
    exceptions = _count(_SPEAKS_AGAINST_GROUPS, others)
    if count < _FEWEST_FOR_A_HABIT or count <= _GROUPED_PER_EXCEPTION * exceptions:
        return texts
    return [t.replace(separator, "") if grouped.fullmatch(plain(t)) else t for t in texts]


def _without_spaced_decimals(texts: list[str]) -> list[str]:
    count = _count(_SPACED_DECIMALS, texts)
    if count < _FEWEST_FOR_A_HABIT or count <= _count(_LONG_DECIMALS, texts):
        return texts
    return [t.replace(" ", "") if _SPACED_DECIMALS.fullmatch(t) else t for t in texts]


def without_house_style(texts: list[str], decimal_comma: bool) -> list[str]:
    """A column's texts, with any notation undone that the whole column keeps to."""
    if not decimal_comma and all(map(NUMBER.fullmatch, texts)):
        return texts
    texts = [_with_plain_spaces(text) for text in texts]
    texts = _with_minus_signs(texts)
    separators = ". '" if decimal_comma else ", '"
    for separator in separators:
        texts = _without_grouped_thousands(texts, separator)
    texts = _without_spaced_decimals(texts)
    return [text.replace(",", ".") for text in texts] if decimal_comma else texts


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
