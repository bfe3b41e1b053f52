"""Cells among overlapping laws, and the best change to one of them.

A cell of a failed relation is solved for. The change gains what it leaves less to explain, and pays
for its slip. Costs are those of misprints.py.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature, learn
from chlorotherm.audit.engine.misprints import ONE_SLIP, single_edits
from chlorotherm.audit.engine.repairs import MISFIT, Repair
from chlorotherm.audit.engine.robust import NUDGE, ROUNDING_SD, THRESHOLD
from chlorotherm.reading.printed import Cell, significant
from chlorotherm.thermo.constants import Array

_ANOTHER_ERROR = 12.0  # the cost of a relation that still fails
_WILD = 20.0  # the most that a learnt law can cost
_CARRIED_ON = 1.5  # a wrong input leaves what the authors computed from it consistent
_AT_THE_LIMIT = 3.0  # the cost of an identity that only just holds
_TAILS = 6  # Student's degrees of freedom for a learnt law: a near miss is not yet a whole error
_LEAST_GAIN = 3.0
_SLIP_WEIGHT = 0.8  # below 1, since the costs of failure are capped
_MALFORMED = 3.0  # in favour of blaming a cell whose text is damaged anyway
_EXACT_MISFIT = MISFIT / 50  # an identity that holds on every other row has almost no tails
_SOLVED, _NEWTON_STEPS = 0.1, 8  # standard deviations; and the steps to get there
_SHARPEST = 3.0  # no relation gives a value better than its standard deviation over this
_LABEL_SUPPORT = 2  # relations that a plausible label must mend; any other, twice as many
_ABSURD = 1e12  # in SI


class Relation(NamedTuple):
    """A law on one of its rows."""

    law: Law
    row: int

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.law.rows[self.row]

    @property
    def output(self) -> Cell | None:
        return None if self.law.output is None else self.cells[self.law.output]

    def only_leans_on(self, cell: Cell) -> bool:
        """Whether it is a learnt law about another of its cells."""
        subject = None if self.law.nature is Nature.IDENTITY else self.law.subject
        return subject is not None and self.cells[subject] is not cell


class Network:
    """Laws with their learnt noise, under a reading that the search for culprits moves on."""

    def __init__(self, reading: BestReading, laws: list[Law]) -> None:
        self.reading = reading
        self.learnt = {law: learn(law, reading) for law in laws if law.rows}
        self.relations: dict[Cell, list[Relation]] = defaultdict(list)
        self.neighbours: dict[Cell, list[Cell]] = {}
        for law in self.learnt:
            for row, cells in enumerate(law.rows):
                for place, cell in enumerate(cells):
                    self.relations[cell].append(Relation(law, row))
                    near = (other[place] for other in law.rows[max(row - 2, 0) : row + 3])
                    self.neighbours.setdefault(cell, [other for other in near if other is not cell])
        self.failed_at_first = set(self.failing())

    def failing(self) -> dict[Relation, float]:
        """The relations that do not hold, with their errors; NaN where a cell is unknown."""
        found: dict[Relation, float] = {}
        for law, learnt in self.learnt.items():
            errors = np.abs(learnt.errors(law.values(self.reading))).tolist()
            found |= {Relation(law, row): e for row, e in enumerate(errors) if not e <= THRESHOLD}
        return found

    def held(self, cell: Cell) -> list[Relation]:
        """The relations of a cell that held before anything was mended."""
        return [each for each in self.relations[cell] if each not in self.failed_at_first]

    def relearn(self, cells: set[Cell]) -> None:
        for law in {law for cell in cells for law, _ in self.relations[cell]}:
            self.learnt[law] = learn(law, self.reading, self.learnt[law])

    def errors(self, relation: Relation, cell: Cell, trial: Array) -> Array:
        """A relation's error in standard deviations, with trial values for one cell."""
        value = self.reading.value
        values = [trial if c is cell else np.full(len(trial), value(c)) for c in relation.cells]
        return self.learnt[relation.law].errors(np.array(values), relation.row)

    def miss(self, relation: Relation, as_read: bool = False) -> float:
        """The size of its error, with the cells as mended or as they were read."""
        value = self.reading.as_read if as_read else self.reading.value
        values = np.array([[value(cell)] for cell in relation.cells])
        return abs(self.learnt[relation.law].errors(values, relation.row).item())

    def solve(self, relation: Relation, cell: Cell, starts: Array) -> tuple[float, float]:
        """The value of the cell that satisfies one relation, and its standard deviation."""
        errors = np.nan_to_num(np.abs(self.errors(relation, cell, starts)), nan=np.inf)
        x = float(starts[np.argmin(errors)])
        for _ in range(_NEWTON_STEPS):
            step = -NUDGE * (abs(x) + NUDGE)
            here, moved = self.errors(relation, cell, np.array([x, x + step]))
            width = step / (moved - here)
            x -= here * width
            if abs(here) <= _SOLVED and abs(x) + abs(width) < _ABSURD:
                return x, abs(width)
            if not abs(here) > _SOLVED:
                break
        return math.nan, math.nan


@dataclass(frozen=True)
class Proposal:
    cell: Cell
    is_label: bool
    expected: float
    spread: float
    repair: Repair
    gain: float
    mends: list[Relation]
    carried: list[Relation]  # relations whose output was computed from the wrong value


class Suspect:
    """One cell, with the relations in which all other cells are known."""

    def __init__(self, network: Network, cell: Cell) -> None:
        self.network, self.reading, self.cell = network, network.reading, cell
        self.now = self.reading.value(cell)
        self.relations = list(filter(self._is_solvable, network.relations[cell]))
        self.is_label = any(r.cells.index(cell) in r.law.labels for r in self.relations)
        self.failed = [r for r in self.relations if not network.miss(r) <= THRESHOLD]
        computed = [relation for relation in self.relations if relation.output]
        fed_forward = all(r in network.held(cell) and r.output is not cell for r in computed)
        self.carried = computed if fed_forward and not self.is_label else []

    def _is_solvable(self, relation: Relation) -> bool:
        return all(c is self.cell or math.isfinite(self.reading.value(c)) for c in relation.cells)

    def _cost(self, relation: Relation, error: float) -> float:
        cost = _AT_THE_LIMIT * (error / THRESHOLD) ** 2 if error <= THRESHOLD else _ANOTHER_ERROR
        if self.network.learnt[relation.law].fit:
            cost = min((_TAILS + 1) / 2 * math.log1p(min(error, _ABSURD) ** 2 / _TAILS), _WILD)
        return min(cost, _CARRIED_ON) if relation in self.carried else cost

    def _estimates(self) -> list[tuple[float, float]]:
        """For each group of relations that agree with a failed one, their mean and its spread."""
        network, reading, cell = self.network, self.reading, self.cell
        edits = [reading.value_of(cell, text) for text in single_edits(cell.text)]
        starts = np.array([self.now, *reading.values(network.neighbours[cell]), *edits])
        solved = {}
        for relation in self.relations:
            tried = starts if relation in self.failed else starts[:1]
            value, sd = network.solve(relation, cell, tried)
            if sd > 1 / _ABSURD**2:
                solved[relation] = value, sd, network.learnt[relation.law].true_share(relation.row)
        values, sds, shares = np.reshape(list(solved.values()), (-1, 3)).T
        # The cell's own rounding is in every relation, and is no doubt about its true value.
        own = 0 if self.is_label else np.nan_to_num(ROUNDING_SD * reading.step(cell))
        variances = np.maximum((sds * shares) ** 2 - own**2, (sds / _SHARPEST) ** 2)
        estimates = {}
        for value, sd, _ in (solved[relation] for relation in self.failed if relation in solved):
            agreeing = np.abs(values - value) <= THRESHOLD * np.maximum(sds, sd)
            weights = (agreeing & (sds >= sd / THRESHOLD)) / variances
            estimates[weights.tobytes()] = weights @ values / weights.sum(), weights.sum() ** -0.5
        return list(estimates.values())

    def _convinces(self, repair: Repair, mends: list[Relation], breaks: int) -> bool:
        """A label must suit its whole row; no cell falls to one law that only leans on it."""
        plausible = repair.cost <= ONE_SLIP or len(significant(repair.text)) <= 2
        if self.is_label:
            return len(mends) >= _LABEL_SUPPORT * (1 if plausible else 2) and breaks <= 1
        return len(mends) > 1 or not mends[0].only_leans_on(self.cell)

    def _move(self, expected: float, spread: float) -> Proposal | None:
        network, reading, cell = self.network, self.reading, self.cell
        exact = any(network.learnt[law].fit is None for law, _ in self.failed)
        if self.is_label:
            repair = reading.repair_label(cell, expected, spread)
        else:
            repair = reading.repair(cell, expected, spread, _EXACT_MISFIT if exact else MISFIT)
        trial = np.array([self.now, reading.value_of(cell, repair.text)])
        errors = np.abs([network.errors(relation, cell, trial) for relation in self.relations])
        errors = np.nan_to_num(errors, nan=_ABSURD)
        errors[errors.min(axis=1) > THRESHOLD] = np.inf  # it has another error, of unknown size
        before, after = (sum(map(self._cost, self.relations, column)) for column in errors.T)
        fails = set(compress(self.relations, errors[:, 1] > THRESHOLD))
        if not (mends := [relation for relation in self.failed if relation not in fails]):
            return None
        convinces = self._convinces(repair, mends, len(fails - set(self.failed)))
        if math.isfinite(self.now) and (before - after < _LEAST_GAIN or not convinces):
            return None
        gain = before - after - _SLIP_WEIGHT * repair.cost + _MALFORMED * math.isnan(cell.number)
        gain += _CARRIED_ON * any(relation.output is cell for relation in mends)
        carried = [relation for relation in self.carried if relation in fails]
        return Proposal(cell, self.is_label, expected, spread, repair, gain, mends, carried)

    def best_move(self) -> Proposal | None:
        if self.is_label and math.isfinite(self.now) and len(self.failed) < _LABEL_SUPPORT:
            return None
        moves = filter(None, (self._move(*estimate) for estimate in self._estimates()))
        return max(moves, key=lambda move: (round(move.gain, 6), -move.spread), default=None)
