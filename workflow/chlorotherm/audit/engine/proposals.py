"""The best correction of one cell in a network of laws.

Each relation is solved for the cell, and the solutions that agree with a failing one are averaged.
The likeliest text near that mean is tried in all the cell's relations. Its gain is the fall in
their cost, less the cost of the misprint that it implies. Costs are -ln of a probability.
"""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from chlorotherm.audit.engine.misprints import ONE_SLIP, single_edits
from chlorotherm.audit.engine.network import ABSURD, Network, Relation
from chlorotherm.audit.engine.repairs import MISFIT, Repair, is_round
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD
from chlorotherm.reading.printed import Cell

# The cost of a relation.
_AT_THE_LIMIT = 3.0  # an identity that only just holds
_ANOTHER_ERROR = 12.0  # an identity that fails
_TAILS = 6  # Student's degrees of freedom for a fitted law: a near miss is not yet a whole error
_WILD = 20.0  # the most for a fitted law
_CARRIED_ON = 1.5  # the most where the authors may have computed on from a wrong input

# The gain of a proposal.
_LEAST_GAIN = 3.0  # odds of 20 to 1
_SLIP_WEIGHT = 0.8  # below 1, since the costs of failure are capped
_MALFORMED = 3.0  # in favour of blaming a cell whose text is damaged anyway
_GAIN_DECIMALS = 6  # gains that differ by less are equal, and the sharper estimate wins

_EXACT_MISFIT = MISFIT / 50  # an identity that holds on every other row has almost no tails
_SHARPEST = 3.0  # no relation gives a value better than its standard deviation over this
_LABEL_SUPPORT = 2  # relations that a plausible label must resolve; any other, twice as many


@dataclass(frozen=True)
class Proposal:
    """A correction of one cell. `expected` and `spread` are its estimated value, in SI."""

    cell: Cell
    is_label: bool
    expected: float
    spread: float
    repair: Repair
    gain: float
    resolves: list[Relation]  # that fail now, and would then hold
    carried: list[Relation]  # whose output was computed from the wrong value


class Suspect:
    """One cell, with the relations in which all other cells are known."""

    def __init__(self, network: Network, cell: Cell) -> None:
        self.network = network
        self.reading = network.reading
        self.cell = cell
        self.value = self.reading.value(cell)
        self.relations = [each for each in network.relations[cell] if self._is_solvable(each)]
        self.is_label = any(each.cells.index(cell) in each.law.labels for each in self.relations)
        self.failed = [each for each in self.relations if not network.miss(each) <= THRESHOLD]
        self.carried = self._computed_from_it()

    def _is_solvable(self, relation: Relation) -> bool:
        others = (cell for cell in relation.cells if cell is not self.cell)
        return all(math.isfinite(self.reading.value(cell)) for cell in others)

    def _computed_from_it(self) -> list[Relation]:
        """The authors' sums, if the cell is an input to all of them and all of them held."""
        sums = [relation for relation in self.relations if relation.output]
        held = self.network.held_at_first(self.cell)
        only_input = all(each in held and each.output is not self.cell for each in sums)
        return sums if only_input and not self.is_label else []

    def _cost(self, relation: Relation, error: float) -> float:
        if self.network.fitted[relation.law].fit:
            student = (_TAILS + 1) / 2 * math.log1p(min(error, ABSURD) ** 2 / _TAILS)
            cost = min(student, _WILD)
        elif error <= THRESHOLD:
            cost = _AT_THE_LIMIT * (error / THRESHOLD) ** 2
        else:
            cost = _ANOTHER_ERROR
        return min(cost, _CARRIED_ON) if relation in self.carried else cost

    def _solutions(self) -> dict[Relation, tuple[float, float, float]]:
        """By each relation: the cell's value, its sd, and the share of that which is scatter."""
        network, reading, cell = self.network, self.reading, self.cell
        edits = [reading.value_of(cell, text) for text in single_edits(cell.text)]
        starts = np.array([self.value, *reading.values(network.neighbours[cell]), *edits])
        solutions = {}
        for relation in self.relations:
            tried = starts if relation in self.failed else starts[:1]
            value, sd = network.solve(relation, cell, tried)
            if sd > 1 / ABSURD**2:
                share = network.fitted[relation.law].scatter_share(relation.row)
                solutions[relation] = value, sd, share
        return solutions

    def _estimates(self) -> list[tuple[float, float]]:
        """For each group of relations that agree with a failed one, their mean and its spread."""
        solutions = self._solutions()
        values, sds, shares = np.reshape(list(solutions.values()), (-1, 3)).T
        # The cell's own rounding is in every relation, and is no doubt about its true value.
        own = 0 if self.is_label else np.nan_to_num(ROUNDING_SD * self.reading.step(self.cell))
        variances = np.maximum((sds * shares) ** 2 - own**2, (sds / _SHARPEST) ** 2)
        by_group = {}
        for relation in self.failed:
            if relation not in solutions:
                continue
            value, sd, _ = solutions[relation]
            agreeing = np.abs(values - value) <= THRESHOLD * np.maximum(sds, sd)
            # A far sharper relation would drown this one, and has a group of its own.
            weights = (agreeing & (sds >= sd / THRESHOLD)) / variances
            mean = weights @ values / weights.sum()
            by_group[weights.tobytes()] = mean, weights.sum() ** -0.5
        return list(by_group.values())

    def _convinces(self, repair: Repair, resolves: list[Relation], breaks: int) -> bool:
        """A label must suit its whole row, and no cell falls to one law about another cell."""
        if not self.is_label:
            return len(resolves) > 1 or not resolves[0].is_about_another(self.cell)
        plausible = repair.cost <= ONE_SLIP or is_round(repair.text)
        needed = _LABEL_SUPPORT if plausible else 2 * _LABEL_SUPPORT
        return len(resolves) >= needed and breaks <= 1

    def _repair(self, expected: float, spread: float) -> Repair:
        if self.is_label:
            return self.reading.repair_label(self.cell, expected, spread)
        exact = any(self.network.fitted[each.law].fit is None for each in self.failed)
        return self.reading.repair(self.cell, expected, spread, _EXACT_MISFIT if exact else MISFIT)

    def _proposal(self, expected: float, spread: float) -> Proposal | None:
        cell = self.cell
        repair = self._repair(expected, spread)
        trials = np.array([self.value, self.reading.value_of(cell, repair.text)])
        errors = np.abs([self.network.errors(each, cell, trials) for each in self.relations])
        errors = np.nan_to_num(errors, nan=ABSURD)
        errors[errors.min(axis=1) > THRESHOLD] = np.inf  # it has another error, of unknown size
        before, after = errors.T

        failing = set(compress(self.relations, after > THRESHOLD))
        resolves = [relation for relation in self.failed if relation not in failing]
        if not resolves:
            return None
        cost_before = sum(map(self._cost, self.relations, before))
        saving = cost_before - sum(map(self._cost, self.relations, after))
        convinces = self._convinces(repair, resolves, breaks=len(failing - set(self.failed)))
        if math.isfinite(self.value) and (saving < _LEAST_GAIN or not convinces):
            return None

        gain = saving - _SLIP_WEIGHT * repair.cost
        if math.isnan(cell.number):
            gain += _MALFORMED
        if any(relation.output is cell for relation in resolves):
            gain += _CARRIED_ON
        carried = [relation for relation in self.carried if relation in failing]
        return Proposal(cell, self.is_label, expected, spread, repair, gain, resolves, carried)

    def best_proposal(self) -> Proposal | None:
        if self.is_label and math.isfinite(self.value) and len(self.failed) < _LABEL_SUPPORT:
            return None
        proposals = (self._proposal(*estimate) for estimate in self._estimates())
        return max(
            filter(None, proposals),
            key=lambda each: (round(each.gain, _GAIN_DECIMALS), -each.spread),
            default=None,
        )
