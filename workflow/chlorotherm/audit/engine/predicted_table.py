"""A table on two axes, beside what a surface expects of each of its cells."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.misprints import ONE_SLIP
from chlorotherm.audit.engine.repairs import Repair, error_rate
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Expectations
from chlorotherm.reading.printed import Cell, quoted, tidy
from chlorotherm.thermo.constants import Array

Spot = tuple[int, int]  # column, row
_GROSS = 3.0  # tolerances; no surface misses by as much
_WILD = 0.5  # a relative miss, beyond which a cell's text says nothing of its precision


class CellPrediction(NamedTuple):
    spot: Spot
    expected: float
    spread: float


@dataclass(frozen=True)
class Axis:
    """One of the two labels, with an entry for each row."""

    cells: list[Cell]
    values: Array
    line: str  # the name of a line along which this label moves

    def extent(self, rows: list[int]) -> str:
        """The range of these rows' labels, in words."""
        low = self.cells[min(rows, key=self.values.__getitem__)]
        high = self.cells[max(rows, key=self.values.__getitem__)]
        if tidy(low.text) == tidy(high.text):
            return quoted(high)
        return f"{tidy(low.text)} to {quoted(high)}"


@dataclass(frozen=True)
class PredictedTable:
    """Arrays are in SI, and indexed by Spot."""

    reading: BestReading
    axes: tuple[Axis, Axis]
    columns: list[list[Cell]]
    expected: Array
    spread: Array  # of the unrounded value
    rival: Callable[[Spot], CellPrediction | None]  # the worst cell, were the given one right

    def cell(self, spot: Spot) -> Cell:
        column, row = spot
        return self.columns[column][row]

    @cached_property
    def read(self) -> Array:
        return np.array([self.reading.values(cells) for cells in self.columns])

    @cached_property
    def miss(self) -> Array:
        return self.read - self.expected

    @cached_property
    def ratio(self) -> Array:
        return self.read / self.expected

    @cached_property
    def steps(self) -> Array:
        """A unit of the last digit; for a wild cell, that of its expected value."""
        steps = np.array([self.reading.steps(cells) for cells in self.columns])
        tame = np.abs(self.ratio - 1) < _WILD
        for spot in zip(*np.nonzero(~tame), strict=True):
            cell = self.cell(spot)
            steps[spot] = np.nan if cell.blank else self.reading.step(cell, self.expected[spot])
        return steps

    @cached_property
    def tolerance(self) -> Array:
        """NaN for a cell that is under no check."""
        tolerance = THRESHOLD * np.hypot(ROUNDING_SD * self.steps, self.spread)
        return np.where(np.isfinite(self.expected), tolerance, np.nan)

    @cached_property
    def suspects(self) -> frozenset[Spot]:
        """Cells that are beyond their tolerance, or unreadable."""
        wrong = np.isfinite(self.tolerance) & ~(np.abs(self.miss) <= self.tolerance)
        return frozenset((int(column), int(row)) for column, row in np.argwhere(wrong))

    @cached_property
    def rate(self) -> float:
        """The share of wrong cells."""
        gross = np.sum(np.abs(self.miss) > _GROSS * self.tolerance)
        return error_rate(int(gross), int(np.isfinite(self.tolerance).sum()))

    @cached_property
    def lines(self) -> list[tuple[Axis, list[int]]]:
        """The rows of each line along either axis, in order."""
        lines = []
        for moving, fixed in (self.axes, self.axes[::-1]):
            placed = np.isfinite(fixed.values + moving.values)
            order = [int(row) for row in np.lexsort((moving.values, fixed.values)) if placed[row]]
            for _, rows in groupby(order, key=fixed.values.__getitem__):
                lines.append((moving, list(rows)))
        return lines

    def where(self, rows: list[int]) -> str:
        return ", ".join(axis.extent(rows) for axis in self.axes)

    def repair(self, spot: Spot) -> Repair:
        return self.reading.repair(self.cell(spot), self.expected[spot], self.spread[spot])

    def is_one_misprint(self, spot: Spot) -> bool:
        """Whether a single slip of the pen explains the cell."""
        return self.repair(spot).cost <= ONE_SLIP

    def expectations(self) -> Expectations:
        found = Expectations()
        for spot in zip(*np.nonzero(np.isfinite(self.tolerance)), strict=True):
            found.tighten(self.cell(spot), self.expected[spot], self.tolerance[spot])
        return found
