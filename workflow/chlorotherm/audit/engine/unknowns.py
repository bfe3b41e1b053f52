"""Printed constants as the unknowns of a fit, and the likeliest text for one that is wrong."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.misprints import GARBLED, edit_cost, single_edits
from chlorotherm.audit.engine.repairs import within
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, TINY
from chlorotherm.reading.printed import Cell, last_digit, tidy
from chlorotherm.reading.text import plain
from chlorotherm.reading.units import NO_UNIT, Unit

FROM_THE_TABLE = 0.92  # the confidence in a value that is only meant to give the table

# Costs, as in misprints.py.
_BEING_WRONG = 2.5  # of any printed constant
_TRADING_PLACES = 2.0  # of its number standing under another label
_OTHER_RECIPE = 6.0  # of an unprinted choice not being the usual one

# The doubt of a constant that is right.
_EXACT = 1e-5  # in sizes, if the authors computed with the printed number
_FINEST = 1e-9  # in sizes; the least for any
_TRUNCATED = 1.2  # times the rounding, since constants are often cut off

# Writing an estimate.
_FEWEST_FIGURES = 3
_MOST_FIGURES = 9
_SMALLEST_PLAIN = 1e-3  # beyond these two it gets an exponent
_LARGEST_PLAIN = 1e7


@dataclass
class Unknown:
    """A constant, in SI."""

    name: str
    start: float
    size: float  # how far it may lie from `start`; the search works in these units
    unit: Unit = NO_UNIT
    cell: Cell | None = None  # None if it is not printed
    exact: bool = False  # the authors computed with the very number that they printed
    held: float = math.nan  # the usual value of one that is not printed, if there is such
    required: bool = True  # its absence is a finding

    @property
    def printed(self) -> float:
        return self.cell.guess if self.cell else self.held

    def sd(self, text: str | None = None) -> float:
        """How far the authors' own value may lie from the print, or from `text` in its place."""
        if self.exact or not self.cell:
            return _EXACT * self.size
        step = last_digit(text) * self.unit.scale if text else self.cell.resolution
        return max(_TRUNCATED * ROUNDING_SD * step, _FINEST * self.size)


@dataclass(frozen=True)
class Change:
    """Another text for a constant."""

    unknown: Unknown
    estimate: float  # in SI
    text: str
    plausible: bool  # a likely slip leads from the text to the print
    share: float = 1.0  # the probability of this text, if the constant is wrong
    source: Cell | None = None  # the printed entry whose number this is


class Explanation(NamedTuple):
    """Why a constant is not what was printed, and what that says of its value, in sizes."""

    change: Change | None  # None if there is nothing to correct
    cost: float
    value: float
    sd: float = np.inf  # infinite if it says nothing new


def in_style(number: float, sd: float, like: str) -> str:
    """An estimate, to the digits that it deserves, in the notation of the printed text."""
    certain = math.log10(max(abs(number), TINY) / max(sd, TINY))
    figures = int(np.clip(certain + 2, _FEWEST_FIGURES, _MOST_FIGURES))
    if "e" in like.lower() or not _SMALLEST_PLAIN < abs(number) < _LARGEST_PLAIN:
        mantissa, exponent = f"{number:.{figures - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    decimals = max(figures - 1 - math.floor(math.log10(abs(number))), 0)
    return f"{number:.{decimals}f}"


def _as_estimated(unknown: Unknown, estimate: float, sd: float) -> Change:
    """The estimate itself, for when no slip explains the print. Both numbers are in SI."""
    cell, unit = unknown.cell, unknown.unit
    # No more digits than were printed.
    shown_sd = 10 * cell.resolution if cell and cell.resolution > 2 * sd else sd
    text = in_style(float(unit.from_si(estimate)), shown_sd / unit.scale, cell.text if cell else "")
    half_digit = cell.resolution / 2 if cell and cell.resolution > 0 else math.inf
    share = FROM_THE_TABLE * float(within(0.0, half_digit, sd))
    return Change(unknown, estimate, text, plausible=False, share=share)


def _candidates(unknown: Unknown, pool: list[Cell]) -> list[tuple[str, Cell | None]]:
    """Edits of its own text, and other printed entries with their cells."""
    edits = single_edits(unknown.cell.text) if unknown.cell else []
    others = [cell for cell in pool if cell is not unknown.cell and math.isfinite(cell.guess)]
    return [*((text, None) for text in edits), *((tidy(cell.text), cell) for cell in others)]


def explain(unknown: Unknown, x: float, sd: float, pool: list[Cell]) -> Explanation:
    """The likeliest text for a constant that the evidence puts at x ± sd, in sizes.

    `pool` lists the printed entries, any of which may hold its number.
    """
    cell, size = unknown.cell, unknown.size
    estimate = float(x * size)
    if not cell and not unknown.required:
        return Explanation(None, 0.0 if math.isnan(unknown.held) else _OTHER_RECIPE, x)
    if cell and abs(estimate - cell.guess) <= cell.resolution / 2:
        return Explanation(None, _BEING_WRONG, x)

    best = Explanation(_as_estimated(unknown, estimate, sd * size), GARBLED, x)
    odds = math.exp(-GARBLED)
    for text, source in _candidates(unknown, pool):
        value = unknown.unit.to_si(float(text)) / size
        own_sd = unknown.sd(text) / size
        # A loose estimate fits many a text, and a text with few digits many an estimate.
        cost = (value - x) ** 2 / (sd**2 + own_sd**2) / 2 + math.log1p(own_sd / sd) / 4
        if cell and cost < GARBLED:
            cost += _TRADING_PLACES if source else edit_cost(text, plain(cell.text))
        odds += math.exp(-cost)
        if cost < best.cost:
            change = Change(unknown, estimate, text, plausible=True, source=source)
            best = Explanation(change, cost, value, own_sd)
    if best.change and best.change.plausible:
        best = best._replace(change=replace(best.change, share=math.exp(-best.cost) / odds))
    return best._replace(cost=best.cost + _BEING_WRONG)
