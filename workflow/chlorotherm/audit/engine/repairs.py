"""The likeliest original of a damaged number, and the probability that it is.

A cost is -ln(probability) of a slip, given that the cell has one.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, stdtr

from chlorotherm.audit.engine.robust import TINY
from chlorotherm.audit.findings import Kind
from chlorotherm.data.printed import decimals_of, last_digit, significant, tidy, written
from chlorotherm.data.text import parse_number, plain
from chlorotherm.thermo.constants import Array

GARBLED = 13.0  # the cost of a text that has nothing to do with its original
ONE_SLIP = 6.0  # no single slip costs more
SUREST = 0.999
WORTH_SAYING = 0.1  # a miss that is less likely to be an error is put down to the model
MISFIT = 0.02  # the share of a model's errors that are far larger than it says
_MISFIT_SHAPE = 3  # Student's degrees of freedom for those
_EVEN_ODDS = 2.5  # the miss, in tolerances, that is as likely a misfit as a run of errors
_MISCALCULATED = 0.005  # over the miss in last digits: the chance of a wrong sum, not a misprint
_LEAST_SPREAD = 0.08  # in last digits; the authors' own arithmetic is no better
_OTHER_PRECISION = 0.03  # the chance that an original had other decimals than its neighbours
_REACH = 8  # in standard deviations, and in last digits: how far candidates are sought
_LONGEST = 40  # characters
_SWAPPED = 3.6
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
    read = read[:_LONGEST]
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


def _spellings(text: str) -> list[str]:
    """With and without the zeros that a typist or a spreadsheet drops."""
    return [text, text.rstrip("0").rstrip(".")] if re.fullmatch(r"-?\d+\.\d*0", text) else [text]


def describe(original: str, read: str) -> tuple[Kind, str]:
    """The kind of finding, and the slip in words."""
    read = plain(read)
    original = min(_spellings(original), key=lambda text: edit_cost(text, read))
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
        return (
            Kind.POINT,
            f"its {'exponent' if 'e' in original else 'decimal point'} is wrong{also}",
        )
    if edit_cost(digits, digits_read) > ONE_SLIP:
        return Kind.VALUE, "no single slip explains it"
    if len(digits) != len(digits_read):
        return Kind.DIGIT, f"a digit is {'dropped' if len(digits) > len(digits_read) else 'added'}"
    swapped = sorted(digits) == sorted(digits_read)
    return Kind.DIGIT, "two digits are swapped" if swapped else "one digit is wrong" + also


@dataclass(frozen=True)
class Repair:
    text: str
    cost: float
    share: float  # the probability that `text` is the original, if the cell is wrong
    if_wrong: float  # the probability of what was read, if the cell is wrong
    if_right: float
    rivals: list[str]

    def wrong(self, rate: float) -> float:
        """The probability that the cell is wrong, where `rate` of all cells are."""
        return min(rate * self.if_wrong / (rate * self.if_wrong + self.if_right + TINY), SUREST)

    @property
    def note(self) -> str:
        return f" {' or '.join(self.rivals)} would fit as well." if self.rivals else ""


def error_rate(gross: int, count: int) -> float:
    """The share of wrong cells, given so many plain errors. A typed table has about 1 in 300."""
    return (gross + 0.5) / (count + 150)


def within(
    miss: Array | float, half: Array | float, spread: Array | float, misfit: float = MISFIT
) -> Array:
    """The probability that an estimate's error lies within `half` of `miss`."""
    near, far = ((side * half - np.abs(miss)) / spread for side in (1, -1))
    heavy = stdtr(_MISFIT_SHAPE, near) - stdtr(_MISFIT_SHAPE, far)
    return (1 - misfit) * (ndtr(near) - ndtr(far)) + misfit * heavy


def near_enough(spread: float, step: float) -> float:
    """The probability that an estimate is within a last digit, which is enough in a run."""
    return float(within(0.0, 1.5 * step, spread))


def beyond_misfit(miss: float) -> float:
    """The probability that neighbouring cells which miss by this many tolerances are wrong.

    They share the surface's misfit, so together they prove no more than one of them does.
    """
    return 1 - 1 / (1 + (miss / _EVEN_ODDS) ** _MISFIT_SHAPE)


def _likeliest(
    read: str, chances: dict[str, float], unlisted: float, if_right: float, step: float
) -> Repair:
    """`chances` are those of each candidate before its text was read; `unlisted`, of all others."""
    number = parse_number(read)
    padded = (
        written(number, round(-math.log10(step)))
        if last_digit(read if number == number else "1e-99") > step
        else read
    )

    def cost(text: str) -> float:
        return min(edit_cost(one, other) for one in _spellings(text) for other in (read, padded))

    def slip(text: str) -> float:
        miscalculated = _MISCALCULATED * step / max(abs(float(text) - number), step)
        return math.exp(-cost(text)) + (miscalculated if number == number else 0)

    wrong = [text for text in chances if float(text) != number] or list(chances)
    weights = {text: chances[text] * slip(text) for text in wrong}
    total = sum(weights.values()) + unlisted * min(map(slip, wrong)) + TINY
    best, *others = sorted(weights, key=lambda text: -weights[text])
    rivals = [
        text for text in others[:3] if weights[text] > weights[best] / 5 and cost(best) < GARBLED
    ]
    return Repair(best, cost(best), weights[best] / total, total, if_right, rivals)


def suggest(
    read: str, expected: float, spread: float, decimals: int, misfit: float = MISFIT
) -> Repair:
    """The likeliest original, whose unrounded value was `expected` ± `spread` (printed units)."""
    step, read = 10.0**-decimals, plain(read)
    spread = max(spread, _LEAST_SPREAD * step)
    reach = min(int(4 * spread / step) + 1, _REACH)
    candidates = {written(expected + n * step, decimals) for n in range(-reach, reach + 1)}
    for edit in single_edits(read):
        if abs(float(edit) - expected) < _REACH * spread + step:
            candidates.add(
                edit
                if decimals_of(edit) > decimals or "e" in edit
                else written(float(edit), decimals)
            )
    texts = sorted(candidates)
    steps = np.minimum([last_digit(text) for text in texts], step) if decimals >= 0 else step
    chances = within(np.array(texts, float) - expected, steps / 2, spread)
    chances *= np.where(steps < step / 2, _OTHER_PRECISION, 1)
    if_right = float(np.nan_to_num(within(parse_number(read) - expected, step / 2, spread, misfit)))
    unlisted = max(1 - chances.sum(), 0)
    return _likeliest(read, dict(zip(texts, chances, strict=True)), unlisted, if_right, step)


def suggest_label(
    read: str, expected: float, spread: float, finest: int, others: Iterable[float] = ()
) -> Repair:
    """The same for a row's label, which is likelier if it is round or stands in `others` too."""
    read, known, own = (
        plain(read),
        set(others),
        len(tidy(read).lower().partition("e")[0].partition(".")[2]),
    )
    step = 10.0 ** -(finest := max(finest, own))
    spread = max(spread, _LEAST_SPREAD * step)
    numbers = {round(expected, decimals) for decimals in range(finest - 4, finest)}
    numbers |= {round(expected + n * step, finest) for n in range(-_REACH, _REACH + 1)}
    numbers |= {
        n for n in (*map(float, single_edits(read)), *known) if abs(n - expected) < _REACH * spread
    }

    def chance(number: float) -> float:
        # Each number of figures is taken as equally likely, so a round label stands for many.
        digits = significant(f"{number:.{max(finest, 0)}f}")
        unit = abs(number) / int(digits) if digits else 10 * step
        stands_for = unit * (1 + 2 * digits.endswith("5")) * (1 + 10 * (number in known))
        return float(within(number - expected, step / 2, spread)) * stands_for / step

    def text(number: float) -> str:
        return written(
            number, next((d for d in range(own, finest) if round(number, d) == number), finest)
        )

    chances = {text(number): chance(number) for number in sorted(numbers)}
    if_right = chance(number) if math.isfinite(number := parse_number(read)) else 0.0
    return _likeliest(read, chances, max(1 - _REACH * step / spread, 0), if_right, step)
