"""The likeliest original of a damaged number, and the probability that it is.

This is Bayes's rule over a list of candidates: the numbers near the prediction, and those that one
slip would turn into the printed text. A candidate's weight is the chance that the true value rounds
to it, times the chance of the slip from it to the print. The sum of the weights is the probability
of the print if the cell is wrong, and is set against its probability if the cell is right.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtr

from chlorotherm.audit.engine.misprints import GARBLED, edit_cost, single_edits, spellings
from chlorotherm.audit.engine.tolerances import TINY
from chlorotherm.reading.printed import decimals_of, last_digit, significant, tidy, written
from chlorotherm.reading.text import parse_number, plain
from chlorotherm.thermo.constants import Array

SUREST = 0.999  # no confidence is higher
WORTH_SAYING = 0.1  # a miss that is less likely to be an error is put down to the model

# How a prediction errs.
MISFIT = 0.02  # the share of a model's errors that are far larger than it says
_MISFIT_SHAPE = 3  # Student's degrees of freedom for those
_EVEN_ODDS = 2.5  # the miss, in tolerances, that is as likely a misfit as a run of errors
_LEAST_SPREAD = 0.08  # in last digits; the authors' own arithmetic is no better
_ONE_DIGIT_OFF = 1.5  # last digits: whatever lies nearer rounds to the estimate or beside it

# How a table errs.
_MISCALCULATED = 0.005  # over the miss in last digits: the chance of a wrong sum, not a misprint
_OTHER_PRECISION = 0.03  # the chance that an original had other decimals than its neighbours
_TYPED_RATE = 1 / 300  # the share of wrong cells in a typed table
_TYPED_VOTES = 150  # cells; the weight of that prior against the table's own count

# Candidates.
_REACH = 8  # in standard deviations, and in last digits: how far they are sought
_NAMED_RIVAL = 0.2  # the odds from which the evidence names a second one
_MOST_RIVALS = 3

# Labels, which authors choose.
_ROUND_FIGURES = 2  # a label with no more figures is round
_ROUNDEST = 4  # decimals by which a label may be shorter than the finest of its column
_ENDS_IN_FIVE = 3  # times likelier than another label of as many figures
_STANDS_ELSEWHERE = 11  # the same for one that other rows have too


@dataclass(frozen=True)
class Repair:
    text: str
    cost: float  # of the slip from `text` to what was read; see misprints.py
    share: float  # the probability that `text` is the original, if the cell is wrong
    if_wrong: float  # the probability of what was read, if the cell is wrong
    if_right: float  # and if it is right
    rivals: list[str]

    def wrong(self, rate: float) -> float:
        """The probability that the cell is wrong, where `rate` of all cells are."""
        return min(rate * self.if_wrong / (rate * self.if_wrong + self.if_right + TINY), SUREST)

    @property
    def note(self) -> str:
        return f" {' or '.join(self.rivals)} would fit as well." if self.rivals else ""


def is_round(label: str) -> bool:
    return len(significant(label)) <= _ROUND_FIGURES


def error_rate(gross: int, count: int) -> float:
    """The share of wrong cells, given so many plain errors among `count` cells."""
    return (gross + _TYPED_RATE * _TYPED_VOTES) / (count + _TYPED_VOTES)


def within(
    miss: Array | float, half: Array | float, spread: Array | float, misfit: float = MISFIT
) -> Array:
    """The probability that an estimate's error lies within `half` of `miss`.

    The error is normal, but for a share `misfit` that follows Student's law.
    """
    near = (half - np.abs(miss)) / spread
    far = (-half - np.abs(miss)) / spread
    normal = ndtr(near) - ndtr(far)
    heavy = stdtr(_MISFIT_SHAPE, near) - stdtr(_MISFIT_SHAPE, far)
    return (1 - misfit) * normal + misfit * heavy


def near_enough(spread: float, step: float) -> float:
    """The probability that an estimate is within a last digit, which is enough in a run."""
    return float(within(0.0, _ONE_DIGIT_OFF * step, spread))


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
    printed = [read]
    if math.isfinite(number) and last_digit(read) > step:  # it may have lost trailing zeros
        printed.append(written(number, round(-math.log10(step))))

    def cost(text: str) -> float:
        return min(edit_cost(one, other) for one in spellings(text) for other in printed)

    def chance_of_print(text: str) -> float:
        misprinted = math.exp(-cost(text))
        if not math.isfinite(number):
            return misprinted
        return misprinted + _MISCALCULATED * step / max(abs(float(text) - number), step)

    candidates = [text for text in chances if float(text) != number] or list(chances)
    weights = {text: chances[text] * chance_of_print(text) for text in candidates}
    total = sum(weights.values()) + unlisted * min(map(chance_of_print, candidates)) + TINY
    best, *others = sorted(weights, key=lambda text: -weights[text])
    rivals = []
    if cost(best) < GARBLED:
        least = _NAMED_RIVAL * weights[best]
        rivals = [text for text in others[:_MOST_RIVALS] if weights[text] > least]
    return Repair(best, cost(best), weights[best] / total, total, if_right, rivals)


def _candidates(read: str, expected: float, spread: float, decimals: int) -> list[str]:
    """The numbers around the prediction, and the edits of the print that come near it."""
    step = 10.0**-decimals
    reach = min(int(_REACH / 2 * spread / step) + 1, _REACH)
    texts = {written(expected + n * step, decimals) for n in range(-reach, reach + 1)}
    for edit in single_edits(read):
        if abs(float(edit) - expected) < _REACH * spread + step:
            has_own_style = decimals_of(edit) > decimals or "e" in edit
            texts.add(edit if has_own_style else written(float(edit), decimals))
    return sorted(texts)


def suggest(
    read: str, expected: float, spread: float, decimals: int, misfit: float = MISFIT
) -> Repair:
    """The likeliest original, whose unrounded value was `expected` ± `spread` (printed units)."""
    read = plain(read)
    step = 10.0**-decimals
    spread = max(spread, _LEAST_SPREAD * step)
    texts = _candidates(read, expected, spread, decimals)
    steps = np.minimum([last_digit(text) for text in texts], step) if decimals >= 0 else step
    chances = within(np.array(texts, float) - expected, steps / 2, spread)
    chances *= np.where(steps < step / 2, _OTHER_PRECISION, 1)
    unlisted = max(1 - chances.sum(), 0)
    if_right = float(np.nan_to_num(within(parse_number(read) - expected, step / 2, spread, misfit)))
    return _likeliest(read, dict(zip(texts, chances, strict=True)), unlisted, if_right, step)


def suggest_label(
    read: str, expected: float, spread: float, finest: int, others: Iterable[float] = ()
) -> Repair:
    """The same for a row's label, which is likelier if it is round or stands in `others` too.

    `finest` is the most decimals that a label of its column has.
    """
    read = plain(read)
    known = set(others)
    mantissa = tidy(read).lower().partition("e")[0]
    own_decimals = len(mantissa.partition(".")[2])
    finest = max(finest, own_decimals)
    step = 10.0**-finest
    spread = max(spread, _LEAST_SPREAD * step)

    numbers = {round(expected, decimals) for decimals in range(finest - _ROUNDEST, finest)}
    numbers |= {round(expected + n * step, finest) for n in range(-_REACH, _REACH + 1)}
    edits = map(float, single_edits(read))
    numbers |= {number for number in (*edits, *known) if abs(number - expected) < _REACH * spread}

    def chance(number: float) -> float:
        # Each number of figures is taken as equally likely, so a round label stands for many.
        digits = significant(f"{number:.{max(finest, 0)}f}")
        stands_for = abs(number) / int(digits) if digits else 10 * step
        if digits.endswith("5"):
            stands_for *= _ENDS_IN_FIVE
        if number in known:
            stands_for *= _STANDS_ELSEWHERE
        return float(within(number - expected, step / 2, spread)) * stands_for / step

    def shortest_text(number: float) -> str:
        enough = (count for count in range(own_decimals, finest) if round(number, count) == number)
        return written(number, next(enough, finest))

    chances = {shortest_text(number): chance(number) for number in sorted(numbers)}
    unlisted = max(1 - _REACH * step / spread, 0)
    printed = parse_number(read)
    if_right = chance(printed) if math.isfinite(printed) else 0.0
    return _likeliest(read, chances, unlisted, if_right, step)
