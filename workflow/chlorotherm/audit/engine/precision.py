"""How finely a column is printed. One cell cannot say: it may have lost a zero, or a digit.

A cell's precision is that of the cells of the same decade just above and below it. Where there are
too few of those, the column's own rule decides: so many decimals, or so many figures, whichever
more of its cells keep to.

A format may pad numbers with zeros that the table never had. One number in ten ends in a zero by
chance, so a long run of them is padding, and those zeros do not count as digits.
"""

import math
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from chlorotherm.reading.printed import Cell, decimals_of, last_digit, significant, tidy

_SIDE = 8  # cells of like size, before or after a cell, that show its precision
_FEWEST = 3  # cells that make a habit
_MIXED = 0.4  # one cell in ten loses a zero; where this share is short, the precision varies
_KEPT_RULE = 0.92  # the share of cells that keep to the rule in a column that has one
_USUAL_DECIMALS = 2  # of a column with no readable cell
# Runs of cells that end in a zero. A smooth column has short ones where its steps are round.
_PADDED_RUN = 10  # cells
_PADDED_DECADE = 5  # the same, if they are most of their decade
_MORE_PADDING = 2  # and in a column that is padded elsewhere
_BARE_POINT = re.compile(r"\.(?!\d)")
_FINAL_ZERO = re.compile(r"(\.\d*)0(?=$|[eE])")


class _Sample(NamedTuple):
    place: int  # in the column
    decimals: int


def _decade(number: float) -> int:
    return math.floor(math.log10(abs(number)))


def _looks_chosen(number: float, repeated: bool) -> bool:
    """One figure, or two for a whole or a repeated number; a final 5 comes free."""
    digits = significant(f"{number:.9f}")
    allowed = 2 if repeated or number.is_integer() else 1
    return len(digits.removesuffix("5")) <= allowed


def _evenly_spaced(numbers: set[float]) -> set[float]:
    """Those that stand three in a row, a round step apart."""
    ordered = sorted(numbers)
    spaced = set()
    for low, middle, high in zip(ordered, ordered[1:], ordered[2:], strict=False):
        step = middle - low
        if math.isclose(step, high - middle) and _looks_chosen(step / 10, repeated=False):
            spaced |= {low, middle, high}
    return spaced


def _runs_of_zeros(decade: list[Cell], texts: dict[Cell, str]) -> list[list[Cell]]:
    """Of successive cells whose decimals end in a zero."""
    runs = groupby(decade, key=lambda cell: bool(_FINAL_ZERO.search(texts[cell])))
    return [list(run) for ends_in_zero, run in runs if ends_in_zero]


def _distinct(run: list[Cell]) -> int:
    return len({cell.number for cell in run})


def _shows_padding(decade: list[Cell], texts: dict[Cell, str]) -> bool:
    longest = max(map(_distinct, _runs_of_zeros(decade, texts)), default=0)
    return longest >= _PADDED_RUN or longest >= max(_PADDED_DECADE, _distinct(decade) / 2)


def _without_padding(cells: list[Cell]) -> dict[Cell, str]:
    """The cells that are padded, with their own digits. Round labels are not padded."""
    by_decade = defaultdict(list)
    for cell in cells:
        if abs(cell.number) > 0:
            by_decade[_decade(cell.number)].append(cell)
    texts = {cell: tidy(cell.text) for decade in by_decade.values() for cell in decade}
    if 2 * sum(_looks_chosen(cell.number, repeated=False) for cell in texts) > len(texts):
        return {}
    padded = set()
    while any(_shows_padding(decade, texts) for decade in by_decade.values()):
        runs = [run for decade in by_decade.values() for run in _runs_of_zeros(decade, texts)]
        for cell in (cell for run in runs if _distinct(run) >= _MORE_PADDING for cell in run):
            texts[cell] = _FINAL_ZERO.sub(r"\1", texts[cell])
            padded.add(cell)
    return {cell: _BARE_POINT.sub("", texts[cell]) for cell in padded}


class Precision:
    """Of one column. With `zeros_lost`, 0.11940 may stand as 0.1194."""

    def __init__(self, cells: list[Cell], zeros_lost: bool) -> None:
        self.zeros_lost = zeros_lost
        self.cells = list(dict.fromkeys(cells))
        self._unpadded = _without_padding(self.cells)
        self._place = {cell: place for place, cell in enumerate(self.cells)}
        self._repeats = Counter(cell.guess for cell in cells)
        self._samples: dict[int, list[_Sample]] = defaultdict(list)  # by decade
        for place, cell in enumerate(self.cells):
            repeats_neighbour = place > 0 and cell.text == self.cells[place - 1].text
            if abs(cell.number) > 0 and not repeats_neighbour:
                decimals = decimals_of(self.text(cell))
                self._samples[_decade(cell.number)].append(_Sample(place, decimals))
        self._learn_rule()

    def text(self, cell: Cell) -> str:
        """Without the zeros that only pad it."""
        return self._unpadded.get(cell, cell.text)

    def resolution(self, cell: Cell) -> float:
        """One unit of that text's last digit, in SI."""
        if cell in self._unpadded:
            return last_digit(self._unpadded[cell]) * cell.unit.scale
        return cell.resolution

    def _learn_rule(self) -> None:
        seen = [
            (decade, sample.decimals)
            for decade, samples in self._samples.items()
            for sample in samples
        ] or [(0, _USUAL_DECIMALS)]
        by_decimals = Counter(decimals for _, decimals in seen)
        by_figures = Counter(decade + decimals for decade, decimals in seen)  # after the first
        self._decimals, keep_decimals = by_decimals.most_common(1)[0]
        self._figures, keep_figures = by_figures.most_common(1)[0]
        self._keeps_figures = keep_figures > keep_decimals
        # 12350 may stand for 12346 where the column keeps to a number of figures.
        large = [cell for cell in self.cells if abs(cell.number) >= 10 ** (self._figures + 1)]
        self._padded = self._keeps_figures and all(cell.text.endswith("0") for cell in large)

    def _usual(self, decimals: list[int]) -> int:
        # A lost zero shortens many cells, and a doubled digit lengthens only one.
        return sorted(decimals)[-2] if self.zeros_lost else max(decimals, key=decimals.count)

    def _by_rule(self, decade: int) -> int:
        """The decimals in a decade of few cells: their own if they agree, else the column's."""
        own = [sample.decimals for sample in self._samples.get(decade, [])]
        if len(own) > 1 and len(set(own)) == 1 and not self.zeros_lost:
            return own[0]
        if self._keeps_figures:
            return min(max(self._figures - decade, 0), self.finest + 1)
        return self._decimals

    def decimals(self, cell: Cell, number: float) -> int:
        """With which this number would be printed in the cell's place."""
        decade = _decade(number) if number else min(self._samples, default=0)
        if self._padded and decade > self._figures:
            return self._figures - decade
        samples = self._samples.get(decade, [])
        start = bisect_left(samples, (self._place[cell],))
        stop = bisect_left(samples, (self._place[cell] + 1,))
        before = [sample.decimals for sample in samples[max(start - _SIDE, 0) : start]]
        after = [sample.decimals for sample in samples[stop : stop + _SIDE]]
        sides = [side for side in (before, after) if len(side) > _FEWEST] or [before + after]
        if len(sides[0]) < _FEWEST:
            return self._by_rule(decade)

        # Where the precision changes, a cell may go with either side.
        options = [self._usual(side) for side in sides]
        coarsest = min(options)
        if start == stop:  # the cell itself is no sample of this decade
            return coarsest
        own = samples[start].decimals
        if own in options:
            return own
        is_short = self.zeros_lost and own < coarsest
        if is_short and np.mean(np.less(before + after, coarsest)) > _MIXED:
            return coarsest - 1
        return coarsest

    def _decimals_as_printed(self, cell: Cell, number: float) -> int:
        """A column may keep to its figures, and stop adding decimals among its smallest numbers."""
        usual = self.decimals(cell, number)
        own_decade = _decade(number) if number else -math.inf
        larger = [decade for decade in self._samples if decade > own_decade]
        if not larger or (number and len(self._samples.get(_decade(number), [])) > _FEWEST):
            return usual
        above = max(sample.decimals for sample in self._samples[min(larger)])
        return min(usual, max(above, decimals_of(self.text(cell))))

    @cached_property
    def _numbers(self) -> dict[Cell, float]:
        """The readable cells, in their printed unit."""
        return {cell: float(tidy(cell.text)) for cell in self.cells if math.isfinite(cell.guess)}

    @cached_property
    def steps(self) -> dict[Cell, float]:
        """One unit of each readable cell's last digit, in SI."""
        numbers = self._numbers
        own = np.array([self.resolution(cell) for cell in numbers])
        usual = np.array(
            [10.0 ** -self._decimals_as_printed(c, numbers[c]) * c.unit.scale for c in numbers]
        )
        # Where a column has a rule, a short cell has lost a digit, and gets no slack for it.
        has_rule = self.zeros_lost or np.mean(np.isclose(own / usual, 1)) >= _KEPT_RULE
        steps = usual if has_rule and len(own) > _SIDE else own
        return dict(zip(numbers, steps.tolist(), strict=True))

    @cached_property
    def exact(self) -> set[Cell]:
        """Were these labels, those that were chosen and not rounded: round, or evenly spaced."""
        spaced = _evenly_spaced(set(self._numbers.values()))
        return {
            cell
            for cell, number in self._numbers.items()
            if number in spaced or _looks_chosen(number, self._repeats[cell.guess] >= _FEWEST)
        }

    @cached_property
    def finest(self) -> int:
        """The most decimals that any cell has."""
        samples = (sample for samples in self._samples.values() for sample in samples)
        return max((sample.decimals for sample in samples), default=0)
