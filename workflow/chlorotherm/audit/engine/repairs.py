"""The likeliest original of a damaged number, and the probability that it is."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtr

from chlorotherm.audit.engine.misprints import GARBLED, edit_cost, single_edits, spellings
from chlorotherm.audit.engine.robust import TINY
from chlorotherm.reading.printed import decimals_of, last_digit, significant, tidy, written
from chlorotherm.reading.text import parse_number, plain
from chlorotherm.thermo.constants import Array

SUREST = 0.999
WORTH_SAYING = 0.1  # a miss that is less likely to be an error is put down to the model
MISFIT = 0.02  # the share of a model's errors that are far larger than it says
_MISFIT_SHAPE = 3  # Student's degrees of freedom for those
_EVEN_ODDS = 2.5  # the miss, in tolerances, that is as likely a misfit as a run of errors
_MISCALCULATED = 0.005  # over the miss in last digits: the chance of a wrong sum, not a misprint
_LEAST_SPREAD = 0.08  # in last digits; the authors' own arithmetic is no better
_OTHER_PRECISION = 0.03  # the chance that an original had other decimals than its neighbours
_REACH = 8  # in standard deviations, and in last digits: how far candidates are sought
_TYPED_RATE, _TYPED_VOTES = 1 / 300, 150  # a typed table's errors, and their weight in cells
_NAMED_RIVAL, _MOST_RIVALS = 0.2, 3  # its odds; and how many are named
_ROUNDEST = 4  # decimals by which a label may be shorter than the finest of its column
_ENDS_IN_FIVE, _STANDS_ELSEWHERE = 3, 11  # times likelier than another label of as many figures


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
    """The share of wrong cells, given so many plain errors."""
    return (gross + _TYPED_RATE * _TYPED_VOTES) / (count + _TYPED_VOTES)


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
    is_short = math.isfinite(number) and last_digit(read) > step
    padded = written(number, round(-math.log10(step))) if is_short else read

    def cost(text: str) -> float:
        return min(edit_cost(one, other) for one in spellings(text) for other in (read, padded))

    def slip(text: str) -> float:
        miscalculated = _MISCALCULATED * step / max(abs(float(text) - number), step)
        return math.exp(-cost(text)) + (miscalculated if math.isfinite(number) else 0)

    wrong = [text for text in chances if float(text) != number] or list(chances)
    weights = {text: chances[text] * slip(text) for text in wrong}
    total = sum(weights.values()) + unlisted * min(map(slip, wrong)) + TINY
    best, *others = sorted(weights, key=lambda text: -weights[text])
    rivals = [t for t in others[:_MOST_RIVALS] if weights[t] > _NAMED_RIVAL * weights[best]]
    rivals = rivals if cost(best) < GARBLED else []
    return Repair(best, cost(best), weights[best] / total, total, if_right, rivals)


def suggest(
    read: str, expected: float, spread: float, decimals: int, misfit: float = MISFIT
) -> Repair:
    """The likeliest original, whose unrounded value was `expected` ± `spread` (printed units)."""
    step, read = 10.0**-decimals, plain(read)
    spread = max(spread, _LEAST_SPREAD * step)
    reach = min(int(_REACH / 2 * spread / step) + 1, _REACH)
    candidates = {written(expected + n * step, decimals) for n in range(-reach, reach + 1)}
    for edit in single_edits(read):
        if abs(float(edit) - expected) < _REACH * spread + step:
            keeps_style = decimals_of(edit) > decimals or "e" in edit
            candidates.add(edit if keeps_style else written(float(edit), decimals))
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
    read, known = plain(read), set(others)
    own = len(tidy(read).lower().partition("e")[0].partition(".")[2])
    step = 10.0 ** -(finest := max(finest, own))
    spread = max(spread, _LEAST_SPREAD * step)
    numbers = {round(expected, decimals) for decimals in range(finest - _ROUNDEST, finest)}
    numbers |= {round(expected + n * step, finest) for n in range(-_REACH, _REACH + 1)}
    edits = map(float, single_edits(read))
    numbers |= {n for n in (*edits, *known) if abs(n - expected) < _REACH * spread}

    def chance(number: float) -> float:
        # Each number of figures is taken as equally likely, so a round label stands for many.
        digits = significant(f"{number:.{max(finest, 0)}f}")
        stands_for = abs(number) / int(digits) if digits else 10 * step
        stands_for *= _ENDS_IN_FIVE if digits.endswith("5") else 1
        stands_for *= _STANDS_ELSEWHERE if number in known else 1
        return float(within(number - expected, step / 2, spread)) * stands_for / step

    def text(number: float) -> str:
        enough = (decimals for decimals in range(own, finest) if round(number, decimals) == number)
        return written(number, next(enough, finest))

    chances = {text(number): chance(number) for number in sorted(numbers)}
    if_right = chance(number) if math.isfinite(number := parse_number(read)) else 0.0
    return _likeliest(read, chances, max(1 - _REACH * step / spread, 0), if_right, step)
