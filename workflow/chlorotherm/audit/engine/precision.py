"""How finely a column is printed. One cell cannot say: it may have lost a zero, or a digit."""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from functools import cached_property

import numpy as np

from chlorotherm.reading.printed import Cell, decimals_of, significant, tidy

_SIDE = 8  # cells of like size, before or after a cell, that show its precision
_FEWEST = 3
_MIXED = 0.4  # one cell in ten loses a zero; where this share is short, the precision varies
_TIDY = 0.92  # the share of cells that keep to the rule in a column that has one


def _decade(number: float) -> int:
    return math.floor(math.log10(abs(number)))


class Precision:
    def __init__(self, cells: list[Cell], zeros_lost: bool) -> None:
        self.zeros_lost, self.cells = zeros_lost, list(dict.fromkeys(cells))
        self._place = {cell: place for place, cell in enumerate(self.cells)}
        self._repeats = Counter(cell.guess for cell in cells)
        # By decade: places and decimals. A text that repeats its neighbour adds nothing.
        self._seen: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for place, cell in enumerate(self.cells):
            if abs(cell.number) > 0 and (not place or cell.text != self.cells[place - 1].text):
                self._seen[_decade(cell.number)].append((place, decimals_of(cell.text)))
        entries = [(decade, d) for decade, seen in self._seen.items() for _, d in seen] or [(0, 2)]
        fixed, floating = Counter(d for _, d in entries), Counter(sum(entry) for entry in entries)
        self._decimals, n_fixed = fixed.most_common(1)[0]
        self._figures, n_floating = floating.most_common(1)[0]
        self._floats = n_floating > n_fixed
        # 12350 may stand for 12346 where the column keeps to a number of figures.
        large = [cell for cell in self.cells if abs(cell.number) >= 10 ** (self._figures + 1)]
        self._padded = self._floats and all(cell.text.endswith("0") for cell in large)

    def _usual(self, decimals: list[int]) -> int:
        # A lost zero shortens many cells, and a doubled digit lengthens only one.
        return sorted(decimals)[-2] if self.zeros_lost else max(decimals, key=decimals.count)

    def decimals(self, cell: Cell, number: float) -> int:
        """With which this number would be printed in the cell's place."""
        decade = _decade(number) if number else min(self._seen, default=0)
        if self._padded and decade > self._figures:
            return self._figures - decade
        seen, place = self._seen.get(decade, []), self._place[cell]
        start, stop = bisect_left(seen, (place,)), bisect_left(seen, (place + 1,))
        before = [d for _, d in seen[max(start - _SIDE, 0) : start]]
        after = [d for _, d in seen[stop : stop + _SIDE]]
        sides = [side for side in (before, after) if len(side) > _FEWEST] or [before + after]
        if len(sides[0]) < _FEWEST:
            floating = min(max(self._figures - decade, 0), self.finest + 1)
            rule = floating if self._floats else self._decimals
            own = [d for _, d in seen]
            return own[0] if len(own) > 1 and len(set(own)) == 1 and not self.zeros_lost else rule
        # Where the precision changes, a cell may go with either side.
        options = [self._usual(side) for side in sides]
        if start < stop and seen[start][1] in options:
            return seen[start][1]
        is_short = self.zeros_lost and start < stop and seen[start][1] < min(options)
        is_mixed = np.mean(np.less(before + after, min(options))) > _MIXED
        return min(options) - bool(is_short and is_mixed)

    @cached_property
    def steps(self) -> dict[Cell, float]:
        """One unit of each readable cell's last digit, in SI."""
        readable = [cell for cell in self.cells if math.isfinite(cell.guess)]
        own = np.array([cell.resolution for cell in readable])
        decimals = {cell: self.decimals(cell, float(tidy(cell.text))) for cell in readable}
        usual = np.array([10.0**-count * cell.unit.scale for cell, count in decimals.items()])
        # Where a column has a rule, a short cell has lost a digit, and gets no slack for it.
        ruled = self.zeros_lost or np.mean(np.isclose(own / usual, 1)) >= _TIDY
        steps = usual if ruled and len(own) > _SIDE else own
        return dict(zip(readable, steps.tolist(), strict=True))

    @cached_property
    def exact(self) -> set[Cell]:
        """Were these labels, those that were chosen and not rounded: round, or evenly spaced."""
        numbers = {c: float(tidy(c.text)) for c in self.cells if math.isfinite(c.guess)}

        def is_round(number: float, shared: bool = True) -> bool:
            digits = significant(f"{number:.9f}")
            return len(digits) <= 1 + digits.endswith("5") + (shared or number.is_integer())

        ordered = sorted(set(numbers.values()))
        spaced = set()
        for low, middle, high in zip(ordered, ordered[1:], ordered[2:], strict=False):
            if math.isclose(middle - low, high - middle) and is_round((middle - low) / 10, False):
                spaced |= {low, middle, high}
        shared = {cell for cell in numbers if self._repeats[cell.guess] >= _FEWEST}
        return {c for c, n in numbers.items() if n in spaced or is_round(n, c in shared)}

    @cached_property
    def finest(self) -> int:
        return max((d for seen in self._seen.values() for _, d in seen), default=0)
