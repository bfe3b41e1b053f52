"""How a number is misprinted. A cost is -ln(probability) of a slip, given that there is one.

The cost of a misprint is a weighted Damerau-Levenshtein distance: the cheapest series of
replacements, insertions, deletions and swaps that leads from the original to the print.
"""

import math
import re
from functools import lru_cache

from chlorotherm.audit.findings import Kind
from chlorotherm.reading.printed import tidy
from chlorotherm.reading.text import parse_number, plain

GARBLED = 13.0  # the cost of a text that has nothing to do with its original
ONE_SLIP = 6.0  # no single slip costs more

# One character for another. Those that look alike are the commonest.
_POINT_ALIKE = 0.7
_LOOK_ALIKE = 1.5
_STRAY_LETTER = 3.2
_SIMILAR_DIGIT = 3.7
_OTHER_DIGIT = 4.2
_DIGIT_FOR_MARK = 4.6
# One too many. Specks become letters and marks, but seldom digits.
_ADDED_LETTER = 1.0
_ADDED_MARK = 2.2
_DOUBLED_DIGIT = 3.9
_ADDED_DIGIT = 5.5
# One too few. Small marks fade first.
_DROPPED_MARK = {"-": 1.2, ".": 1.6}
_DROPPED_DIGIT = 4.4
_SWAPPED = 3.6

_EXPONENTS = range(-12, 7)  # that a printed constant may have
_LONGEST = 40  # characters; more are prose, and would only cost time
_DIGITS = "0123456789"
_SIMILAR_DIGITS = {frozenset(pair) for pair in ("38", "17", "56", "09", "68", "06", "08", "35")}
_LOOK_ALIKES = {
    "0": "OoCcDQU()",
    "1": "lI|!i[]",
    "2": "Zz",
    "4": "A$",
    "5": "Ss$",
    "6": "bGf",
    "7": "T/?",
    "8": "B$&",
    "9": "gq",
    ".": " ,':·",
}
_WELL_FORMED = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d\d?)?")
_SCIENTIFIC = re.compile(r"-?[1-9]\.\d+e[-+]?\d\d?")
_DIGITS_AND_MARKS = re.compile(r"[-+]?[\d .,']+(e[-+]?\d+)?")


def _replacing(original: str, read: str) -> float:
    if original == read:
        return 0.0
    if read in _LOOK_ALIKES.get(original, ""):
        return _POINT_ALIKE if original == "." else _LOOK_ALIKE
    if original in _DIGITS and read in _DIGITS:
        return _SIMILAR_DIGIT if frozenset(original + read) in _SIMILAR_DIGITS else _OTHER_DIGIT
    return _DIGIT_FOR_MARK if read in _DIGITS + "." else _STRAY_LETTER


def _inserting(read: str, before: str) -> float:
    if read in _DIGITS:
        return _DOUBLED_DIGIT if read == before else _ADDED_DIGIT
    return _ADDED_MARK if read in ".-" else _ADDED_LETTER


@lru_cache(maxsize=20_000)
def edit_cost(original: str, read: str) -> float:
    """The cheapest series of slips that turns the original into what was read."""
    read = read[:_LONGEST]
    insertions = [_inserting(got, read[j - 1 : j]) for j, got in enumerate(read)]
    # rows[i][j] is the cost from the first i characters of the original to the first j read.
    rows = [[0.0]]
    for insertion in insertions:
        rows[0].append(rows[0][-1] + insertion)
    for i, wanted in enumerate(original):
        above = rows[i]
        dropping = _DROPPED_MARK.get(wanted, _DROPPED_DIGIT)
        row = [above[0] + dropping]
        for j, got in enumerate(read):
            cost = min(
                above[j] + _replacing(wanted, got),
                above[j + 1] + dropping,
                row[j] + insertions[j],
            )
            if i and j and wanted == read[j - 1] and got == original[i - 1]:
                cost = min(cost, rows[i - 1][j - 1] + _SWAPPED)
            row.append(cost)
        rows.append(row)
    return min(rows[-1][-1], GARBLED)


def _character_edits(text: str) -> set[str]:
    """With a digit added or replaced, a character dropped, or two swapped."""
    edits = set()
    for at in range(len(text) + 1):
        head, tail = text[:at], text[at:]
        edits |= {head + digit + tail for digit in _DIGITS}
        edits |= {head + digit + tail[1:] for digit in _DIGITS}
        edits.add(head + tail[1:])
        edits.add(head + tail[:2][::-1] + tail[2:])
    return edits


def _magnitude_edits(text: str) -> set[str]:
    """With the point elsewhere or gone, or with another exponent."""
    mantissa, marker, exponent = text.partition("e")
    bare = mantissa.replace(".", "")
    edits = {bare[:at] + "." + bare[at:] + marker + exponent for at in range(1, len(bare))}
    edits.add(bare + marker + exponent)
    edits.add(re.sub(r"^(-?)(?=[1-9]\d*$)", r"\g<1>0.", text))  # 123 for 0.123
    edits.add(f"{mantissa}e{exponent[1:] if '-' in exponent else '-' + exponent}")
    if marker:
        edits |= {f"{mantissa}e{power}" for power in _EXPONENTS}
    return edits


@lru_cache(maxsize=2000)
def single_edits(text: str) -> list[str]:
    """Every well-formed number that one slip, after tidying, would turn into this text."""
    base = tidy(text)[:_LONGEST].lower()
    for digit, letters in _LOOK_ALIKES.items():
        base = re.sub(f"[{re.escape(letters.lower())}]", digit, base)
    other_sign = base[1:] if base.startswith("-") else "-" + base
    edits = {base, other_sign} | _character_edits(base) | _magnitude_edits(base)
    is_scientific = re.match(r"-?[1-9]\.\d+e", base)
    notation = _SCIENTIFIC if is_scientific else _WELL_FORMED
    return sorted(edit for edit in edits if notation.fullmatch(edit))


def spellings(text: str) -> list[str]:
    """With and without the zeros that a typist or a spreadsheet drops, at either end."""
    texts = [text]
    if re.fullmatch(r"-?\d+\.\d*0", text):
        texts.append(text.rstrip("0").rstrip("."))
    return texts + [each.replace("0.", ".") for each in texts if re.match(r"-?0\.", each)]


def _digits_of(text: str) -> str:
    mantissa = text.partition("e")[0]
    return re.sub(r"\D", "", mantissa)


def describe(original: str, read: str) -> tuple[Kind, str]:
    """The kind of finding, and the slip in words."""
    read = plain(read)
    if not _DIGITS_AND_MARKS.fullmatch(read):
        return Kind.CHARACTER, "it holds a character that is no digit"
    original = min(spellings(original), key=lambda text: edit_cost(text, read))
    digits, digits_read = _digits_of(original), _digits_of(read)
    also = "" if original.startswith("-") == read.startswith("-") else ", and its sign"
    if digits == digits_read:
        if math.isnan(parse_number(read)):
            return Kind.PUNCTUATION, f"its punctuation is damaged{also}"
        if read.lstrip("+-") == original.lstrip("+-"):
            return Kind.SIGN, "its sign is wrong"
        part = "exponent" if "e" in original else "decimal point"
        return Kind.POINT, f"its {part} is wrong{also}"
    if edit_cost(digits, digits_read) > ONE_SLIP:
        return Kind.VALUE, "no single slip explains it"
    if len(digits) != len(digits_read):
        return Kind.DIGIT, f"a digit is {'dropped' if len(digits) > len(digits_read) else 'added'}"
    if sorted(digits) == sorted(digits_read):
        return Kind.DIGIT, "two digits are swapped"
    return Kind.DIGIT, f"one digit is wrong{also}"
