"""A table on two axes beside what is expected of it, and the findings for its lone wrong cells."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.misprints import ONE_SLIP
from chlorotherm.audit.engine.repairs import WORTH_SAYING, Repair, error_rate
from chlorotherm.audit.engine.robust import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding
from chlorotherm.reading.printed import Cell, quoted, tidy
from chlorotherm.thermo.constants import Array

Spot = tuple[int, int]  # column, row
_GROSS = 3.0  # tolerances
_PLAIN = 100.0  # tolerances; no other cell could cause a larger miss
_WILD = 0.5  # a relative miss
_NAMED_RIVAL = 0.2  # its probability


class _Option(NamedTuple):
    odds: float  # ln of how much better the table is explained with this cell wrong
    spot: Spot
    expected: float
    repair: Repair


@dataclass(frozen=True)
class Axis:
    cells: list[Cell]
    values: Array
    line: str  # the name of a line along which this label moves


@dataclass(frozen=True)
class PredictedTable:
    """Arrays have a row for each column of the table, in SI."""

    reading: BestReading
    axes: tuple[Axis, Axis]
    columns: list[list[Cell]]
    expected: Array
    spread: Array  # of the unrounded value
    # Were this cell right: the cell that would then look worst, its expected value and its spread.
    rival: Callable[[Spot], tuple[Spot, float, float] | None]

    def cell(self, spot: Spot) -> Cell:
        return self.columns[spot[0]][spot[1]]

    @cached_property
    def read(self) -> Array:
        return np.array([self.reading.values(cells) for cells in self.columns])

    @cached_property
    def steps(self) -> Array:
        """A unit of the last digit. A wild cell's own text says nothing of it."""
        steps = np.array([self.reading.steps(cells) for cells in self.columns])
        for spot in zip(*np.nonzero(~(np.abs(self.read / self.expected - 1) < _WILD)), strict=True):
            cell = self.cell(spot)
            steps[spot] = np.nan if cell.blank else self.reading.step(cell, self.expected[spot])
        return steps

    @cached_property
    def tolerance(self) -> Array:
        return THRESHOLD * np.hypot(ROUNDING_SD * self.steps, self.spread) + 0 * self.expected

    @cached_property
    def suspects(self) -> frozenset[Spot]:
        wrong = np.isfinite(self.tolerance) & ~(np.abs(self.read - self.expected) <= self.tolerance)
        return frozenset((int(column), int(row)) for column, row in np.argwhere(wrong))

    @cached_property
    def rate(self) -> float:
        gross = np.sum(np.abs(self.read - self.expected) > _GROSS * self.tolerance)
        return error_rate(int(gross), int(np.isfinite(self.tolerance).sum()))

    @cached_property
    def lines(self) -> list[tuple[Axis, list[int]]]:
        """The rows of each line along either axis, in order."""
        lines = []
        for moving, fixed in (self.axes, self.axes[::-1]):
            placed = np.isfinite(fixed.values + moving.values)
            order = [int(row) for row in np.lexsort((moving.values, fixed.values)) if placed[row]]
            groups = groupby(order, key=fixed.values.__getitem__)
            lines += [(moving, list(rows)) for _, rows in groups]
        return lines

    def where(self, rows: list[int]) -> str:
        def extent(axis: Axis) -> str:
            low, high = (axis.cells[end(rows, key=axis.values.__getitem__)] for end in (min, max))
            return f"{tidy(low.text)} to " * (tidy(low.text) != tidy(high.text)) + quoted(high)

        return ", ".join(map(extent, self.axes))

    def repair(self, spot: Spot) -> Repair:
        return self.reading.repair(self.cell(spot), self.expected[spot], self.spread[spot])

    def is_lone_slip(self, spot: Spot) -> bool:
        return self.repair(spot).cost <= ONE_SLIP

    def expectations(self) -> Expectations:
        expectations = Expectations()
        for spot in zip(*np.nonzero(np.isfinite(self.tolerance)), strict=True):
            expectations.tighten(self.cell(spot), self.expected[spot], self.tolerance[spot])
        return expectations

    def _option(self, spot: Spot, expected: float, spread: float) -> _Option:
        repair = self.reading.repair(self.cell(spot), expected, spread)
        step = self.reading.step(self.cell(spot), expected)
        sd = math.hypot(spread, ROUNDING_SD * step)
        # Half of the normal law's exponent, since the spreads are themselves uncertain.
        odds = ((self.read[spot] - expected) / sd) ** 2 / 4 + np.log(repair.if_wrong * sd / step)
        return _Option(odds, spot, expected, repair)

    def lone_cells(self, spots: frozenset[Spot], basis: str) -> Iterator[Finding]:
        """At an edge two cells may check only each other; the likelier slip is then named."""
        named = set(self.suspects)
        for spot in sorted(spots):
            best, other = self._option(spot, self.expected[spot], self.spread[spot]), None
            near = abs(self.read[spot] - best.expected) < _PLAIN * self.tolerance[spot]
            rival, share = self.rival(spot) if near else None, 1.0
            strays = rival and abs(self.read[rival[0]] - rival[1]) > THRESHOLD * rival[2]
            if rival and strays and rival[0] not in named:
                best, other = sorted((best, self._option(*rival)), key=lambda option: -option.odds)
                share = 1 / (1 + math.exp(other.odds - best.odds))
            named.add(best.spot)
            if (wrong := best.repair.wrong(self.rate)) < WORTH_SAYING:
                continue
            cell, start = self.cell(best.spot), f"{self.where([best.spot[1]])}: {basis}"
            confidence = wrong * share * best.repair.share
            finding = self.reading.wrong_cell(cell, best.expected, best.repair, start, confidence)
            if other and share < 1 - _NAMED_RIVAL:
                cell, place = self.cell(other.spot), self.where([other.spot[1]])
                words = f" {cell.quantity} = {other.repair.text} at {place} would mend it instead."
                finding = replace(finding, evidence=finding.evidence + words, marks=(cell,))
            yield finding
