"""How a number is misprinted. A cost is -ln(probability) of a slip, given that there is one."""

import math
import re
from functools import lru_cache

from chlorotherm.audit.findings import Kind
from chlorotherm.reading.printed import tidy
from chlorotherm.reading.text import parse_number, plain

GARBLED = 13.0  # the cost of a text that has nothing to do with its original
ONE_SLIP = 6.0  # no single slip costs more
_SWAPPED, _DOUBLED, _SIMILAR_DIGIT, _OTHER_DIGIT = 3.6, 3.9, 3.7, 4.2
_LOOK_ALIKE, _POINT_ALIKE, _STRAY_LETTER, _DIGIT_FOR_MARK = 1.5, 0.7, 3.2, 4.6
_ADDED_DIGIT, _ADDED_MARK, _ADDED_LETTER = 5.5, 2.2, 1.0
_DROPPED_DIGIT, _DROPPED_MARK = 4.4, {"-": 1.2, ".": 1.6}
_EXPONENTS = range(-12, 7)  # that a printed constant may have
_LONGEST = 40  # characters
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
        return _DOUBLED if read == before else _ADDED_DIGIT
    return _ADDED_MARK if read in ".-" else _ADDED_LETTER


@lru_cache(maxsize=20_000)
def edit_cost(original: str, read: str) -> float:
    """The cheapest series of slips that turns the original into what was read."""
    read = read[:_LONGEST]
    rows = [[0.0]]
    for j, got in enumerate(read):
        rows[0].append(rows[0][j] + _inserting(got, read[j - 1 : j]))
    for i, wanted in enumerate(original):
        above, dropping = rows[i], _DROPPED_MARK.get(wanted, _DROPPED_DIGIT)
        row = [above[0] + dropping]
        for j, got in enumerate(read):
            cost = min(
                above[j] + _replacing(wanted, got),
                above[j + 1] + dropping,
                row[j] + _inserting(got, read[j - 1 : j]),
            )
            if i and j and wanted == read[j - 1] and got == original[i - 1]:
                cost = min(cost, rows[i - 1][j - 1] + _SWAPPED)
            row.append(cost)
        rows.append(row)
    return min(rows[-1][-1], GARBLED)


@lru_cache(maxsize=2000)
def single_edits(text: str) -> list[str]:
    """Every well-formed number that one slip, after tidying, would turn into this text."""
    base = tidy(text)[:_LONGEST].lower()
    for digit, letters in _LOOK_ALIKES.items():
        base = re.sub(f"[{re.escape(letters.lower())}]", digit, base)
    mantissa, marker, exponent = base.partition("e")
    edits = {base, base[1:] if base.startswith("-") else "-" + base}
    for i in range(len(base) + 1):
        edits |= {base[:i] + digit + base[i + skip :] for digit in _DIGITS for skip in (0, 1)}
        edits.add(base[:i] + base[i + 1 :])
        edits.add(base[:i] + base[i : i + 2][::-1] + base[i + 2 :])
    bare = mantissa.replace(".", "")
    edits |= {bare[:i] + "." + bare[i:] + marker + exponent for i in range(1, len(bare))}
    edits |= {bare + marker + exponent, re.sub(r"^(-?)(?=[1-9]\d*$)", r"\g<1>0.", base)}
    edits.add(f"{mantissa}e{exponent[1:] if '-' in exponent else '-' + exponent}")
    edits |= {f"{mantissa}e{power}" for power in _EXPONENTS if marker}
    usual = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d\d?)?")
    if re.fullmatch(r"-?[1-9]\.\d+", mantissa) and marker:  # keep to scientific notation
        usual = re.compile(r"-?[1-9]\.\d+e[-+]?\d\d?")
    return sorted(edit for edit in edits if usual.fullmatch(edit))


def spellings(text: str) -> list[str]:
    """With and without the zeros that a typist or a spreadsheet drops, at either end."""
    texts = [text, text.rstrip("0").rstrip(".")] if re.fullmatch(r"-?\d+\.\d*0", text) else [text]
    return texts + [each.replace("0.", ".") for each in texts if re.match(r"-?0\.", each)]


def describe(original: str, read: str) -> tuple[Kind, str]:
    """The kind of finding, and the slip in words."""
    read = plain(read)
    original = min(spellings(original), key=lambda text: edit_cost(text, read))
    digits, digits_read = (re.sub(r"\D", "", text.partition("e")[0]) for text in (original, read))
    same_sign = original.startswith("-") == read.startswith("-")
    also = "" if same_sign else ", and its sign"
    if not re.fullmatch(r"[-+]?[\d .,']+(e[-+]?\d+)?", read):
        return Kind.CHARACTER, "it holds a character that is no digit"
    if digits == digits_read:
        if math.isnan(parse_number(read)):
            return Kind.PUNCTUATION, "its punctuation is damaged" + also
        if read.lstrip("+-") == original.lstrip("+-"):
            return Kind.SIGN, "its sign is wrong"
        part = "exponent" if "e" in original else "decimal point"
        return Kind.POINT, f"its {part} is wrong{also}"
    if edit_cost(digits, digits_read) > ONE_SLIP:
        return Kind.VALUE, "no single slip explains it"
    if len(digits) != len(digits_read):
        return Kind.DIGIT, f"a digit is {'dropped' if len(digits) > len(digits_read) else 'added'}"
    swapped = sorted(digits) == sorted(digits_read)
    return Kind.DIGIT, "two digits are swapped" if swapped else "one digit is wrong" + also
