"""The nearest plausible original of a damaged number.

Costs are -ln(probability) of a slip, so they add to a candidate's misfit.
"""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chlorotherm.data.printed import Cell, last_digit, tidy
from chlorotherm.data.text import parse_number, plain
from chlorotherm.thermo.constants import Array

GARBLED = 13.0  # the cost of a text that has nothing to do with its original
ONE_SLIP = 6.0  # no single slip costs more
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
        return 0.7 if original == "." else 1.5
    if original in _DIGITS and read in _DIGITS:
        return 3.7 if frozenset(original + read) in _SIMILAR_DIGITS else 4.2
    return 3.2 if read not in _DIGITS + "." else 4.6


def _inserting(read: str, before: str) -> float:
    if read in _DIGITS:
        return 3.9 if read == before else 5.5
    return 2.2 if read in ".-" else 1.0


def _dropping(original: str) -> float:
    return {"-": 1.2, ".": 1.6}.get(original, 4.4)


@lru_cache(maxsize=20_000)
def edit_cost(original: str, read: str) -> float:
    """The cheapest series of slips that turns the original into what was read."""
    read = read[:40]
    rows = [[0.0]]
    for j, got in enumerate(read):
        rows[0].append(rows[0][j] + _inserting(got, read[j - 1 : j]))
    for i, wanted in enumerate(original):
        above, row = rows[i], [rows[i][0] + _dropping(wanted)]
        for j, got in enumerate(read):
            cost = min(
                above[j] + _replacing(wanted, got),
                above[j + 1] + _dropping(wanted),
                row[j] + _inserting(got, read[j - 1 : j]),
            )
            if i and j and wanted == read[j - 1] and got == original[i - 1]:
                cost = min(cost, rows[i - 1][j - 1] + 3.6)
            row.append(cost)
        rows.append(row)
    return min(rows[-1][-1], GARBLED)


@lru_cache(maxsize=2000)
def single_edits(text: str) -> list[str]:
    """Every well-formed number that one slip, after tidying, would turn into this text."""
    base = tidy(text)[:40].lower()
    for digit, letters in _LOOK_ALIKES.items():
        base = re.sub(f"[{re.escape(letters.lower())}]", digit, base)
    mantissa, marker, exponent = base.partition("e")
    edits = {base, base[1:] if base.startswith("-") else "-" + base}
    for i in range(len(base) + 1):
        edits |= {base[:i] + digit + base[i + skip :] for digit in _DIGITS for skip in (0, 1)}
        edits |= {
            base[:i] + base[i + 1 :],
            base[:i] + base[i + 1 : i + 2] + base[i : i + 1] + base[i + 2 :],
        }
    bare = mantissa.replace(".", "")
    edits |= {bare[:i] + "." + bare[i:] + marker + exponent for i in range(1, len(bare))}
    edits |= {
        bare + marker + exponent,
        f"{mantissa}e{exponent[1:] if '-' in exponent else '-' + exponent}",
    }
    edits |= {f"{mantissa}e{power}" for power in range(-12, 7) if marker}
    usual = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d\d?)?")
    if re.fullmatch(r"-?[1-9]\.\d+", mantissa) and marker:  # keep to scientific notation
        usual = re.compile(r"-?[1-9]\.\d+e[-+]?\d\d?")
    return sorted(edit for edit in edits if usual.fullmatch(edit))


def describe(original: str, read: str) -> tuple[str, str]:
    """The kind of finding, and the slip in words."""
    read = plain(read)
    digits, digits_read = (re.sub(r"\D", "", text.partition("e")[0]) for text in (original, read))
    same_sign = original.startswith("-") == read.startswith("-")
    also = "" if same_sign else ", and its sign"
    if not re.fullmatch(r"[-+]?[\d .,']+(e[-+]?\d+)?", read):
        return "character", "it holds a character that is no digit"
    if digits == digits_read:
        if math.isnan(parse_number(read)):
            return "punctuation", "its punctuation is damaged" + also
        if read.lstrip("+-") == original.lstrip("+-"):
            return "sign", "its sign is wrong"
        return "point", f"its {'exponent' if 'e' in original else 'decimal point'} is wrong{also}"
    if edit_cost(digits, digits_read) > ONE_SLIP:
        return "value", "no single slip explains it"
    if len(digits) != len(digits_read):
        return "digit", f"a digit is {'dropped' if len(digits) > len(digits_read) else 'added'}"
    swapped = sorted(digits) == sorted(digits_read)
    return "digit", "two digits are swapped" if swapped else "one digit is wrong" + also


@dataclass(frozen=True)
class Repair:
    text: str
    cost: float
    confidence: float  # that `text` is the original
    rivals: list[str]

    @property
    def note(self) -> str:
        return f" {' or '.join(self.rivals)} would fit as well." if self.rivals else ""


def written(number: float, decimals: int) -> str:
    return f"{round(number, decimals) + 0.0:.{max(decimals, 0)}f}"


def suggest(
    read: str, expected: float, spread: float, decimals: int, is_label: bool = False
) -> Repair:
    """The likeliest original, whose unrounded value was `expected` ± `spread` (printed units).

    A label, such as a row's temperature, is likelier the rounder it is.
    """
    step, read = 10.0**-decimals, plain(read)
    spread = max(spread, 0.15 * step)
    reach = min(int(4 * spread / step) + 1, 6)
    candidates = {written(expected + n * step, decimals) for n in range(-reach, reach + 1)}
    candidates |= {
        edit for edit in single_edits(read) if abs(float(edit) - expected) < 4.5 * spread + step
    }

    if is_label:
        candidates |= {written(round(expected, decimals - fewer), decimals) for fewer in (1, 2)}

    def roundness(text: str) -> float:
        digits = text.replace(".", "")
        return 6.0 ** (len(digits) - len(digits.rstrip("0"))) if is_label and float(text) else 1.0

    def probability(text: str) -> float:
        half = min(last_digit(text), step) / 2
        low, high = (
            (float(text) + side - expected) / spread / math.sqrt(2) for side in (-half, half)
        )
        usual = 1.0 if math.isclose(last_digit(text), step) else 0.03
        return usual * (math.erf(high) - math.erf(low)) / 2

    weights = {
        text: probability(text) * roundness(text) * math.exp(-edit_cost(text, read))
        for text in sorted(candidates)
    }
    unlisted = max(1 - sum(map(probability, weights)), 0.01)
    total = sum(weights.values()) + unlisted * math.exp(-GARBLED)
    best, *others = sorted(weights, key=lambda text: -weights[text])
    rivals = [text for text in others[:3] if weights[text] > 0.2 * weights[best]]
    cost = edit_cost(best, read)
    return Repair(best, cost, weights[best] / total, rivals if cost < GARBLED else [])


class Layout:
    """How many decimals a column prints at each magnitude."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        self._seen: dict[int, Counter[int]] = defaultdict(Counter)
        for cell in cells:
            if abs(cell.number) > 0:
                self._seen[_decade(cell.number)][round(-math.log10(last_digit(cell.text)))] += 1
        fixed, floating = Counter[int](), Counter[int]()
        for decade, counts in self._seen.items():
            fixed.update(counts)
            floating.update({decimals + decade: n for decimals, n in counts.items()})
        ((self._decimals, n_fixed),) = fixed.most_common(1) or [(2, 0)]
        ((self._figures, n_floating),) = floating.most_common(1) or [(3, 0)]
        self._floats = n_floating > n_fixed

    def decimals(self, number: float) -> int:
        decade = _decade(number or 1.0)
        if common := [d for d, n in self._seen.get(decade, Counter()).most_common(1) if n > 2]:
            return common[0]
        return max(self._figures - decade, 0) if self._floats and number else self._decimals

    def resolutions(self) -> Array:
        """A unit of each cell's last digit in SI. In a tidy column, a short cell gets no slack."""
        result = []
        for cell in self.cells:
            number, own = float(cell.unit.from_si(cell.guess)), cell.resolution
            counts = self._seen.get(_decade(number)) if abs(number) > 0 else None
            if counts and counts.total() > 4 and max(counts.values()) + 1 >= 0.94 * counts.total():
                own = min(own, 10.0 ** -self.decimals(number) * cell.unit.scale)
            result.append(own)
        return np.array(result)


def _decade(number: float) -> int:
    return math.floor(math.log10(abs(number)))
