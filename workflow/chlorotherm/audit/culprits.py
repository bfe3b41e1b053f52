"""Name the wrong cell among overlapping relations.

Each cell of a failed relation is solved for in turn. The change that leaves the least to explain,
by the likeliest slip, is kept. Costs are those of repairs.py.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from chlorotherm.audit.findings import Finding
from chlorotherm.audit.relations import Network, Relation
from chlorotherm.audit.repairs import ONE_SLIP, Repair, single_edits
from chlorotherm.audit.robust import ROUNDING_SD, THRESHOLD
from chlorotherm.data.printed import Cell
from chlorotherm.thermo.constants import Array

_ANOTHER_ERROR = 12.0
_CARRIED_ON = 1.5  # a wrong input leaves what the authors computed from it consistent
_ADVICE = 4.0
_ROUNDS = 8


@dataclass(frozen=True)
class _Move:
    cell: Cell
    expected: float
    spread: float
    repair: Repair
    gain: float
    mends: list[Relation]
    carried: list[Relation]  # relations whose output was computed from the wrong value


def _output(relation: Relation) -> Cell | None:
    law, row = relation
    return None if law.output is None else law.rows[row][law.output]


class _Suspect:
    """One cell, with the relations in which all other cells are known."""

    def __init__(self, network: Network, cell: Cell) -> None:
        self.network, self.cell, self.now = network, cell, network.ledger.value(cell)
        self.relations = [
            (law, row)
            for law, row in network.relations[cell]
            if all(
                other is cell or math.isfinite(network.ledger.value(other))
                for other in law.rows[row]
            )
        ]
        self.is_label = any(law.rows[row].index(cell) in law.labels for law, row in self.relations)
        self.failed = [
            r
            for r, error in zip(self.relations, self._errors(np.array([self.now])), strict=True)
            if not error[0] <= 1
        ]
        computed = [relation for relation in self.relations if _output(relation) is not None]
        fed_forward = all(
            law.held[row] and _output((law, row)) is not cell for law, row in computed
        )
        self.carried = computed if fed_forward and not self.is_label else []

    def _errors(self, trial: Array) -> Array:
        """One row a relation; above 1 is failure."""
        errors = [self.network.errors(relation, self.cell, trial) for relation in self.relations]
        return np.abs(np.array(errors).reshape(-1, len(trial))) / THRESHOLD

    def _costs(self, errors: Array) -> Array:
        total = np.zeros(errors.shape[1])
        for relation, error in zip(self.relations, np.nan_to_num(errors, nan=1e9), strict=True):
            law = relation[0]
            failure = (
                _CARRIED_ON
                if relation in self.carried
                else _ADVICE
                if law.advisory
                else _ANOTHER_ERROR
            )
            # A learnt law has heavy tails: a near miss is not yet a whole error.
            beyond = np.minimum(0.6 + 0.3 * np.log(np.maximum(error, 1)), 1.1) if law.drifts else 1
            total += failure * np.where(error <= 1, 0.25 * error**2, beyond)
        return total

    def _solve(self, relation: Relation, starts: Array) -> tuple[float, float]:
        """The value that satisfies one relation, and its standard deviation."""
        errors = np.abs(self.network.errors(relation, self.cell, starts))
        if np.isnan(errors).all():
            return math.nan, math.nan
        x = float(starts[np.nanargmin(errors)])
        for _ in range(8):
            step = -1e-6 * (abs(x) + 1e-9)
            here, moved = self.network.errors(relation, self.cell, np.array([x, x + step]))
            slope = (moved - here) / step
            x -= here / slope
            if not abs(here) > 0.03:
                break
        return (x, abs(1 / slope)) if abs(here) < 0.1 else (math.nan, math.nan)

    def _estimates(self) -> list[tuple[float, float]]:
        """For each group of relations that agree with a failed one, their mean and its spread."""
        reader, cell = self.network.reader, self.cell
        edits = [reader.value_of(cell, text) for text in single_edits(cell.text)]
        starts = np.array([self.now, *reader.ledger.values(self.network.neighbours[cell]), *edits])
        solved = {
            r: self._solve(r, starts if r in self.failed else starts[:1]) for r in self.relations
        }
        solved = {
            r: pair for r, pair in solved.items() if abs(pair[0]) < 1e12 and 1e-30 < pair[1] < 1e12
        }
        values, sds = np.array(list(solved.values())).reshape(-1, 2).T
        estimates = {}
        for value, sd in (pair for relation, pair in solved.items() if relation in self.failed):
            agreeing = (np.abs(values - value) <= THRESHOLD * np.maximum(sds, sd)) & (
                sds >= sd / THRESHOLD
            )
            weights = agreeing / sds**2
            expected, spread = float(weights @ values / weights.sum()), float(weights.sum() ** -0.5)
            # The cell's own rounding is no doubt about its unrounded value.
            own = 0 if self.is_label else ROUNDING_SD * reader.resolution(cell, expected)
            estimates[agreeing.tobytes()] = (
                expected,
                math.sqrt(max(spread**2 - own**2, 0.6 * spread**2)),
            )
        return list(estimates.values())

    def _move(self, expected: float, spread: float) -> _Move | None:
        reader, cell = self.network.reader, self.cell
        repair = reader.repair(cell, expected, spread, self.is_label)
        errors = self._errors(np.array([self.now, reader.value_of(cell, repair.text)]))
        before, after = self._costs(errors)
        holds = dict(zip(self.relations, errors[:, 1] <= 1, strict=True))
        mends = [relation for relation in self.failed if holds[relation]]
        if math.isfinite(self.now):
            accusing = sum(not law.advisory for law, _ in mends)
            implausible_label = (
                repair.cost > ONE_SLIP
                and not repair.text.rstrip("0").endswith(".")
                and not repair.text.endswith("0")
            )
            if (
                not accusing
                or after > before - 3
                or (self.is_label and (accusing < 2 or implausible_label))
            ):
                return None
        elif not mends:
            return None
        is_output = any(_output(relation) is cell for relation in mends)
        gain = before - after - 0.8 * repair.cost + 1.5 * is_output + 3 * math.isnan(cell.number)
        carried = [relation for relation in self.carried if not holds[relation]]
        return _Move(cell, expected, spread, repair, gain, mends, carried)

    def best_move(self) -> _Move | None:
        if self.is_label and math.isfinite(self.now) and len(self.failed) < 2:
            return None
        moves = (self._move(*estimate) for estimate in self._estimates())
        return max(
            (move for move in moves if move),
            key=lambda move: (round(move.gain, 6), -move.spread),
            default=None,
        )


def _mend(network: Network, cell: Cell, text: str, finding: Finding) -> None:
    finding.corrections[cell] = text
    if finding.cell is cell:
        finding.expected, finding.suggested = finding.expected or text, text
    network.ledger.mended[cell], network.settled[cell] = (
        network.reader.value_of(cell, text),
        finding,
    )


def _carry_on(network: Network, relations: list[Relation], finding: Finding) -> None:
    """Recompute the cells that follow from a repaired one."""
    for relation in relations:
        cell = _output(relation)
        if cell and cell not in network.settled and abs(network.errors(relation)[0]) > THRESHOLD:
            value, _ = _Suspect(network, cell)._solve(
                relation, np.array([network.ledger.value(cell)])
            )
            if math.isfinite(value):
                _mend(network, cell, network.reader.write(cell, value), finding)
                _carry_on(network, [r for r in network.relations[cell] if r[0].held[r[1]]], finding)


def _apply(network: Network, move: _Move, rivals: list[_Move]) -> None:
    cell = move.cell
    # A cell that a slip left empty, or that agreed with a cell since repaired, has that cause.
    follows = math.isfinite(cell.number) and all(map(network.holds_as_read, move.mends))
    partners = [other for law, row in move.mends for other in law.rows[row]]
    causes = (network.settled.get(other) for other in [cell, *partners * follows])
    if cause := next(filter(None, causes), None):
        if cell not in network.settled:
            cause.evidence += f" {cell.quantity} in {cell.file.name} agrees with the wrong value."
        _mend(network, cell, move.repair.text, cause)
        _carry_on(network, move.carried, cause)
        return
    decisive = [law for law, _ in move.mends if not law.advisory] or [law for law, _ in move.mends]
    laws = list(dict.fromkeys(law.statement for law in decisive))[:3]
    basis = f"{' and '.join(laws)} give{'s' * (len(laws) == 1)}"
    finding = network.reader.wrong_cell(
        cell, move.expected, move.spread, network.where(cell), basis, move.repair
    )
    network.settled[cell] = finding
    odds = [math.exp(min(rival.gain - move.gain, 0)) for rival in rivals]
    finding.confidence /= 1 + sum(odds)
    if all(law.drifts for law in decisive) and math.isfinite(cell.number):
        # Only scatter speaks against the cell, and old tables are rough in places.
        excess = abs(cell.guess - move.expected) / move.spread / THRESHOLD
        finding.confidence *= min(
            0.3 + 0.1 * excess * len(decisive), 1 if move.repair.cost <= ONE_SLIP else 0.6
        )
    for rival, chance in zip(rivals, odds, strict=True):
        if chance > 0.25:
            finding.evidence += (
                f" {rival.cell.quantity} = {rival.repair.text} would mend it instead."
            )
    _carry_on(network, move.carried, finding)
    if followers := [other.quantity for other in finding.corrections if other is not cell]:
        finding.kind = "carried"
        finding.evidence += (
            f" The authors computed {' and '.join(followers)} from it, so the error is their own."
        )


def _accused(network: Network) -> list[Cell]:
    accused: dict[Cell, None] = {}
    for law in network.laws:
        for row in np.flatnonzero(network.failing(law)):
            unknown = [cell for cell in law.rows[row] if math.isnan(network.ledger.value(cell))]
            accused |= dict.fromkeys(unknown or (() if law.advisory else law.rows[row]))
    return [
        cell
        for cell in accused
        if cell not in network.settled or math.isnan(network.ledger.value(cell))
    ]


def _join_blocks(network: Network) -> None:
    """Make one finding of a column's consecutive cells that are off by the same amount."""
    ledger = network.ledger
    lone = [
        f
        for cell, f in network.settled.items()
        if f and f.cell is cell and f.kind in ("digit", "value", "carried")
    ]
    runs: list[list[Finding]] = []
    for finding in sorted(lone, key=lambda f: (f.cell.file, f.cell.quantity, f.cell.line)):
        cell, last = finding.cell, runs[-1][-1].cell if runs else finding.cell
        follows = (cell.file, cell.quantity, cell.line) == (last.file, last.quantity, last.line + 1)
        here, before = (each.guess - ledger.value(each) for each in (cell, last))
        if not (follows and abs(here - before) <= min(2.5 * cell.resolution, abs(here) / 4)):
            runs.append([])
        runs[-1].append(finding)
    for first, *others in (run for run in runs if len(run) > 2):
        cell = first.cell
        amount = (cell.guess - ledger.value(cell)) / cell.unit.scale
        first.kind, first.size = "block", len(others) + 1
        first.evidence = (
            f"From {network.where(cell)} to {network.where(others[-1].cell)}, {cell.quantity} is "
            f"off by {amount:+.4g} {cell.unit.text}."
        )
        for other in others:
            first.corrections |= other.corrections
            ledger.findings.remove(other)


def _conclude(network: Network) -> None:
    """Pin every cell by its tightest sound relation, and report what still fails."""
    reported = set(network.settled)
    for law in (law for law in network.laws if not law.advisory):
        values, failing = network.values(law), network.failing(law)
        slopes, gaps = network.slopes(law, values), law.gap(*values) - law.offset
        for row, cells in enumerate(law.rows):
            if not failing[row]:
                for cell, value, slope in zip(cells, values[:, row], slopes[:, row], strict=True):
                    network.ledger.pin(
                        cell, value - gaps[row] / slope, THRESHOLD * law.sd[row] / abs(slope)
                    )
            elif np.isfinite(gaps[row]) and len(cells) > 1 and reported.isdisjoint(cells):
                reported.update(cells)
                evidence = (
                    f"{network.where(cells[0])}: {law.statement} misses by "
                    f"{abs(gaps[row] / law.sd[row] / THRESHOLD):.1f} "
                    "times its tolerance, and no one cell mends it."
                )
                network.ledger.add(
                    Finding("conflict", cells[-1], evidence, confidence=0.3, marks=list(cells))
                )


def diagnose(network: Network) -> None:
    for law in network.laws:
        network.learn(law)
        law.held = ~network.failing(law)
    for _ in range(_ROUNDS):
        moves = [
            move for cell in _accused(network) if (move := _Suspect(network, cell).best_move())
        ]
        if not moves:
            break
        by_relation = defaultdict(list)
        for move in moves:
            for relation in move.mends:
                by_relation[relation].append(move)
        busy: set[Relation] = set()
        before = set(network.settled)
        for move in sorted(moves, key=lambda move: -move.gain):
            # One change to a row at a time: the others may then be needless.
            if busy.isdisjoint(network.relations[move.cell]):
                rivals = {m.cell: m for r in move.mends for m in by_relation[r] if m is not move}
                _apply(network, move, list(rivals.values()))
                for law, row in network.relations[move.cell]:
                    busy.update(r for other in law.rows[row] for r in network.relations[other])
            busy.update(move.mends)  # a better move that has to wait must not lose to a worse one
        changed = {move.cell for move in moves if move.cell in before} | (
            network.settled.keys() - before
        )
        for law in {law for cell in changed for law, _ in network.relations[cell]}:
            network.learn(law)
    _join_blocks(network)
    _conclude(network)
