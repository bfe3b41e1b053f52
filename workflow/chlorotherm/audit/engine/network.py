"""Cells among overlapping laws.

A relation is one law on one row. Each cell stands in several relations, and each relation holds
several cells, so a wrong cell shows as the one that the failing relations have in common.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature, fit_law
from chlorotherm.audit.engine.tolerances import NUDGE, THRESHOLD
from chlorotherm.audit.findings import Expectations
from chlorotherm.reading.printed import Cell
from chlorotherm.thermo.constants import Array

ABSURD = 1e12  # no property is as large, in SI
_SOLVED = 0.1  # standard deviations from zero, at which Newton's method stops
_NEWTON_STEPS = 8
_NEIGHBOURS = 2  # rows on either side of a cell
# A tolerance that is wider than both of these checks nothing.
_LOOSEST_SHARE = 0.1  # of the value
_LOOSEST_DIGITS = 300  # units of its last digit


class Relation(NamedTuple):
    """A law on one of its rows."""

    law: Law
    row: int

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.law.rows[self.row]

    @property
    def output(self) -> Cell | None:
        """The cell that the authors computed from the others."""
        return None if self.law.output is None else self.cells[self.law.output]

    def is_about_another(self, cell: Cell) -> bool:
        """Whether it is a fitted law of another of its cells, in which this is only an input."""
        if self.law.nature is Nature.IDENTITY or self.law.subject is None:
            return False
        return self.cells[self.law.subject] is not cell


class Network:
    """Laws with their learnt noise. The search for culprits replaces `reading` as it goes."""

    def __init__(self, reading: BestReading, laws: list[Law]) -> None:
        self.reading = reading
        self.fitted = {law: fit_law(law, reading) for law in laws if law.rows}
        self.relations: dict[Cell, list[Relation]] = defaultdict(list)
        self.neighbours: dict[Cell, list[Cell]] = {}  # in its column
        for law in self.fitted:
            for row in range(len(law.rows)):
                self._connect(Relation(law, row))
        self._failed_at_first = set(self.failing())

    def _connect(self, relation: Relation) -> None:
        law, row = relation
        nearby = law.rows[max(row - _NEIGHBOURS, 0) : row + _NEIGHBOURS + 1]
        for place, cell in enumerate(relation.cells):
            self.relations[cell].append(relation)
            others = [cells[place] for cells in nearby if cells[place] is not cell]
            self.neighbours.setdefault(cell, others)

    def failing(self) -> dict[Relation, float]:
        """The relations that do not hold, with their errors; NaN where a cell is unknown."""
        found = {}
        for law, fitted in self.fitted.items():
            errors = np.abs(fitted.errors(law.values(self.reading)))
            for row, error in enumerate(errors.tolist()):
                if not error <= THRESHOLD:
                    found[Relation(law, row)] = error
        return found

    def held_at_first(self, cell: Cell) -> list[Relation]:
        """The relations of a cell that held before anything was corrected."""
        return [each for each in self.relations[cell] if each not in self._failed_at_first]

    def refit(self, cells: set[Cell]) -> None:
        """Fit the laws of these cells again, now that they are corrected."""
        for law in {relation.law for cell in cells for relation in self.relations[cell]}:
            self.fitted[law] = fit_law(law, self.reading, self.fitted[law])

    def errors(self, relation: Relation, cell: Cell, trials: Array) -> Array:
        """A relation's error in standard deviations, for each trial value of one cell."""
        values = [
            trials if each is cell else np.full(len(trials), self.reading.value(each))
            for each in relation.cells
        ]
        return self.fitted[relation.law].errors(np.array(values), relation.row)

    def miss(self, relation: Relation, as_read: bool = False) -> float:
        """The size of its error, with the cells as corrected or as they were read."""
        value = self.reading.as_read if as_read else self.reading.value
        values = np.array([[value(cell)] for cell in relation.cells])
        return abs(self.fitted[relation.law].errors(values, relation.row).item())

    def solve(self, relation: Relation, cell: Cell, starts: Array) -> tuple[float, float]:
        """The value of the cell that satisfies one relation, and its standard deviation.

        Newton's method goes from the best of `starts`. Both are NaN if it fails.
        """
        errors = np.nan_to_num(np.abs(self.errors(relation, cell, starts)), nan=np.inf)
        x = float(starts[np.argmin(errors)])
        for _ in range(_NEWTON_STEPS):
            step = -NUDGE * (abs(x) + NUDGE)
            error, moved_error = self.errors(relation, cell, np.array([x, x + step]))
            per_sd = step / (moved_error - error)
            x -= error * per_sd
            if abs(error) <= _SOLVED and abs(x) + abs(per_sd) < ABSURD:
                return x, abs(per_sd)
            if not abs(error) > _SOLVED:
                break
        return math.nan, math.nan

    def expectations(self, acquitted: set[Cell]) -> Expectations:
        """What each cell's tightest relation expects of it.

        A failing relation counts only if it has an `acquitted` cell, and is as wide as its miss.
        """
        found = Expectations()
        for law, fitted in self.fitted.items():
            values = law.values(self.reading)
            errors = fitted.errors(values)
            per_sd = fitted.sd / fitted.slopes(values)
            expected = values - errors * per_sd
            tolerances = np.fmax(THRESHOLD, abs(errors)) * abs(per_sd)
            for (place, row), tolerance in np.ndenumerate(tolerances):
                cell = law.rows[row][place]
                counts = abs(errors[row]) <= THRESHOLD or not acquitted.isdisjoint(law.rows[row])
                loosest = max(
                    _LOOSEST_SHARE * abs(values.item(place, row)),
                    _LOOSEST_DIGITS * self.reading.step(cell),
                )
                if counts and float(tolerance) <= loosest:
                    found.tighten(cell, expected.item(place, row), float(tolerance))
        return found
