"""Name the wrong cells among overlapping laws, the best supported change first."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from chlorotherm.audit.engine.laws import Nature
from chlorotherm.audit.engine.network import Network, Proposal, Relation, Suspect
from chlorotherm.audit.engine.repairs import WORTH_SAYING, error_rate, near_enough
from chlorotherm.audit.engine.robust import THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding, Kind, correcting
from chlorotherm.project.phrases import listed
from chlorotherm.reading.printed import Cell

_ROUNDS = 16  # each makes one change to a row, and a row has at most 14 cells
_GROSS = 3 * THRESHOLD  # standard deviations
_BLAMING = 0.9  # the probability that it takes to call an error the authors' own
_NAMED_RIVAL = 0.25  # its odds
_UNEXPLAINED = 0.5  # the confidence of a conflict
_SHORTEST_BLOCK = 3
_SAME_OFFSET = 2.5, 0.25  # in last digits and as a share: how far the misses of a block differ
_MOST_LAWS = 3  # that the evidence names
_LOOSEST = 0.1, 300  # a pin that is wider both as a share and in last digits checks nothing


def _row(cell: Cell) -> tuple[object, ...]:
    return cell.file, cell.sheet, cell.line


class CulpritSearch:
    """`where` names a cell's row. The network's reading moves on as cells are mended."""

    def __init__(self, network: Network, earlier: Iterable[Finding], where: Callable[[Cell], str]):
        self.network, self.where = network, where
        # An earlier finding that lost a value is completed here.
        self.findings = [replace(each, replaces=(each,)) for each in earlier if each.lost]
        self.cause = {cell: n for n, finding in enumerate(self.findings) for cell in finding.lost}
        self.excused: set[Cell] = set()
        gross = {_row(r.cells[-1]) for r, error in network.failing().items() if error > _GROSS}
        self.rate = error_rate(len(gross), len(network.relations))

    def _amend(self, number: int, **changes: Any) -> None:
        self.findings[number] = replace(self.findings[number], **changes)

    def _mend(self, cell: Cell, text: str, number: int, carried: list[Relation]) -> None:
        """Add a correction to a finding, and recompute the cells that follow from it."""
        network, finding = self.network, self.findings[number]
        self._amend(number, corrections={**finding.corrections, cell: text})
        if finding.cell is cell:
            self._amend(number, expected=finding.expected or text, suggested=text)
        self.cause[cell] = number
        network.reading = network.reading.after([correcting(finding.kind, {cell: text}, "", 1)])
        for relation in carried:
            result = relation.output
            if result and result not in self.cause and network.miss(relation) > THRESHOLD:
                value, _ = network.solve(relation, result, network.reading.values([result]))
                if math.isfinite(value):
                    text = network.reading.write(result, value)
                    self._mend(result, text, number, network.held(result))

    def _join_cause(self, move: Proposal) -> bool:
        """A cell that a slip left empty, or that agreed with one since repaired, has that cause."""
        cell, network = move.cell, self.network
        agreed = all(network.miss(relation, as_read=True) <= THRESHOLD for relation in move.mends)
        partners = [c for r in move.mends for c in r.cells if agreed and math.isfinite(cell.number)]
        number = next((self.cause[c] for c in (cell, *partners) if c in self.cause), None)
        if number is None:
            return False
        if cell not in self.cause:
            words = f" {cell.quantity} in {cell.file.name} agrees with the wrong value."
            self._amend(number, evidence=self.findings[number].evidence + words)
        chance = near_enough(move.spread, network.reading.step(cell, move.expected))
        self._amend(number, confidence=min(self.findings[number].confidence, chance))
        self._mend(cell, move.repair.text, number, move.carried)
        return True

    def _finding(self, move: Proposal, odds: list[tuple[Proposal, float]]) -> Finding:
        mends, repair = sorted(move.mends, key=lambda r: r.law.nature.value), move.repair
        # A repair that leans on other repairs is no surer than they are.
        causes = (self.findings[self.cause[c]] for c in mends[0].cells if c in self.cause)
        confidence = min((cause.confidence for cause in causes), default=1)
        confidence *= repair.wrong(self.rate) * repair.share
        confidence /= 1 + sum(chance for _, chance in odds)
        laws = list(dict.fromkeys(relation.law.statement for relation in mends))[:_MOST_LAWS]
        basis = f"{self.where(move.cell)}: {listed(laws)} give{'s' * (len(laws) == 1)}"
        found = self.network.reading.wrong_cell(move.cell, move.expected, repair, basis, confidence)
        evidence = found.evidence
        for rival in (rival for rival, chance in odds if chance > _NAMED_RIVAL):
            evidence += f" {rival.cell.quantity} = {rival.repair.text} would mend it instead."
        kind = Kind.LABEL if move.is_label and found.kind is Kind.VALUE else found.kind
        return replace(found, kind=kind, evidence=evidence)

    def _apply(self, move: Proposal, rivals: Iterable[Proposal]) -> None:
        if self._join_cause(move):
            return
        odds = [(rival, math.exp(min(rival.gain - move.gain, 0))) for rival in rivals]
        finding, wrong = self._finding(move, odds), move.repair.wrong(self.rate)
        followers = tuple(relation.output for relation in move.carried if relation.output)
        by_equation = any(relation.law.nature is not Nature.TREND for relation in move.mends)
        if wrong < (_BLAMING if followers and not by_equation else WORTH_SAYING):
            self.excused |= {move.cell, *followers}
            return
        if followers:
            # Where other cells vouch for it, only the authors' own equation can convict a cell.
            names = listed(cell.quantity for cell in followers)
            if not (by_equation and wrong >= _BLAMING * (1 + sum(chance for _, chance in odds))):
                self.excused |= {move.cell, *followers}
                evidence = f"{finding.evidence} But it agrees with {names} as printed."
                finding = replace(finding, evidence=evidence, corrections={}, marks=followers)
                self.findings.append(replace(finding, kind=Kind.CONFLICT))
                return
            words = f" The authors computed {names} from it, so the error is their own."
            finding = replace(finding, kind=Kind.CARRIED, evidence=finding.evidence + words)
        self.findings.append(finding)
        self._mend(move.cell, move.repair.text, len(self.findings) - 1, move.carried)

    def _accused(self) -> list[Cell]:
        reading, accused = self.network.reading, dict[Cell, None]()
        for relation in self.network.failing():
            unknown = [cell for cell in relation.cells if math.isnan(reading.value(cell))]
            unmended = [cell for cell in relation.cells if cell not in reading.corrected]
            accused |= dict.fromkeys(unknown or unmended)
        return [cell for cell in accused if cell not in self.excused]

    def _is_displaced(self, cell: Cell) -> bool:
        """Whether a sum vouches for it, although it is far from its column's curve."""
        network = self.network
        sums = (law.nature is Nature.IDENTITY and not law.labels for law, _ in network.held(cell))
        curves = (r for r in network.relations[cell] if r.law.nature is Nature.TREND)
        own = [curve for curve in curves if curve.cells[1:] == (cell,)]
        return any(sums) and any(network.miss(curve) > _GROSS for curve in own)

    def _displaced_rows(self, moves: list[Proposal]) -> bool:
        """Cells of a row that agree with each other, and not with their columns, have one cause."""
        network, by_row, before = self.network, defaultdict(list), len(self.findings)
        labelled = {_row(move.cell) for move in moves if move.is_label}
        for cell in self._accused():
            if cell not in self.cause and _row(cell) not in labelled:
                by_row[_row(cell)].append(cell)
        for accused in by_row.values():
            if len(cells := tuple(filter(self._is_displaced, accused))) < _SHORTEST_BLOCK:
                continue
            alike = {c: [n for n in network.neighbours[c] if n.text == c.text] for c in accused}
            twins = {cell: others[0] for cell, others in alike.items() if len(others) == 1}
            kind, why = Kind.BLOCK, "agree with each other, but not with their columns"
            if twins.keys() >= set(cells):
                kind, why = Kind.SLIP, f"repeat the row at {self.where(twins[cells[0]])}"
                cells = tuple(twins)
            evidence = f"{self.where(cells[0])}: {listed(cell.quantity for cell in cells)} {why}."
            finding = Finding(kind, cells[0], evidence, _UNEXPLAINED, size=len(cells), lost=cells)
            self.cause |= dict.fromkeys(cells, len(self.findings))
            self.findings.append(finding)
            network.reading = network.reading.after([finding])
        return len(self.findings) > before

    def _urgency(self, move: Proposal, moves: dict[Cell, Proposal]) -> tuple[int, float]:
        """Lost values first, the best known first; then by gain, but inputs before results."""
        if move.cell in self.cause:
            return 0, move.spread / self.network.reading.step(move.cell, move.expected)
        is_result = move.carried and any(law.subject is not None for law, _ in move.mends)
        # A partner that is wrong for another reason may be all that is wrong here too.
        partners = (moves[cell] for cell in move.mends[0].cells if cell in moves)
        waits = len(move.mends) == 1 and any(move.mends[0] not in each.mends for each in partners)
        return 1 + bool(is_result or waits), -move.gain

    def _round(self, moves: dict[Cell, Proposal]) -> None:
        """One change to a row at a time: the others may then be needless."""
        network, before, busy = self.network, self.network.reading, set[Relation]()
        for move in sorted(moves.values(), key=lambda move: self._urgency(move, moves)):
            own = network.relations[move.cell]
            if busy.isdisjoint(own):
                others = {c: moves[c] for r in move.mends for c in r.cells if c in moves}
                rivals = (m for m in others.values() if set(m.mends) & set(move.mends))
                self._apply(move, [rival for rival in rivals if rival is not move])
                row = {cell for relation in own for cell in relation.cells}
                busy.update(relation for cell in row for relation in network.relations[cell])
            # A better move that has to wait must not lose to a worse one.
            busy.update(move.mends if move.is_label else own)
        network.relearn({c for c in self.cause if before.value(c) != network.reading.value(c)})

    def _same_block(self, one: Finding, other: Finding) -> bool:
        """Whether the second is the next cell of a column, and off by the same amount."""
        reading, above, cell = self.network.reading, one.cell, other.cell
        same_column = (above.file, above.quantity) == (cell.file, cell.quantity)
        before, here = (reading.as_read(each) - reading.value(each) for each in (above, cell))
        allowed = min(_SAME_OFFSET[0] * reading.step(cell), _SAME_OFFSET[1] * abs(here))
        alike = abs(here - before) <= allowed
        follows = same_column and cell.line == above.line + 1
        return follows and alike and all(f.corrections and not f.lost for f in (one, other))

    def _with_blocks(self) -> Iterator[Finding]:
        reading = self.network.reading
        ordered = sorted(self.findings, key=lambda f: (f.cell.file, f.cell.quantity, f.cell.line))
        runs = [ordered[:1]]
        for one, other in pairwise(ordered):
            runs += [] if self._same_block(one, other) else [[]]
            runs[-1].append(other)
        for run in runs:
            if len(run) < _SHORTEST_BLOCK:
                yield from run
                continue
            cell, confidence = run[0].cell, sum(each.confidence for each in run) / len(run)
            amount = (reading.as_read(cell) - reading.value(cell)) / reading.scale(cell)
            evidence = (
                f"From {self.where(cell)} to {self.where(run[-1].cell)}, {cell.quantity} is off by "
                f"{amount:+.4g} {cell.unit.text}."
            )
            corrections = {c: text for finding in run for c, text in finding.corrections.items()}
            yield correcting(Kind.BLOCK, corrections, evidence, confidence)

    def _conflicts(self) -> Iterator[Finding]:
        reported, failing = {*self.network.reading.corrected, *self.excused}, self.network.failing()
        for relation in sorted(failing, key=lambda relation: relation.law.nature.value):
            law, cells, error = relation.law, relation.cells, failing[relation]
            if error > _GROSS * (law.nature is Nature.TREND) and reported.isdisjoint(cells):
                reported.update(cells[len(law.labels) :])
                by = f" by {error / THRESHOLD:.1f} times its tolerance" * math.isfinite(error)
                evidence = f"{self.where(cells[0])}: {law.statement} misses{by}, "
                evidence += "and no one cell mends it."
                yield Finding(Kind.CONFLICT, cells[-1], evidence, _UNEXPLAINED, marks=cells)

    def _pins(self) -> Expectations:
        """Each cell is pinned by its tightest sound relation."""
        reading, expectations = self.network.reading, Expectations()
        for law, learnt in self.network.learnt.items():
            values = law.values(reading)
            errors, widths = learnt.errors(values), learnt.sd / learnt.slopes(values)
            expected = values - errors * widths
            tolerances = np.fmax(THRESHOLD, abs(errors)) * abs(widths)
            for (place, row), tolerance in np.ndenumerate(tolerances):
                cells, value = law.rows[row], float(values[place, row])
                sound = abs(errors[row]) <= THRESHOLD or not self.excused.isdisjoint(cells)
                loosest = max(_LOOSEST[0] * abs(value), _LOOSEST[1] * reading.step(cells[place]))
                if sound and float(tolerance) <= loosest:
                    expectations.tighten(cells[place], expected.item(place, row), float(tolerance))
        return expectations

    def run(self) -> tuple[list[Finding], Expectations]:
        for _ in range(_ROUNDS):
            options = (Suspect(self.network, cell).best_move() for cell in self._accused())
            moves = {move.cell: move for move in options if move}
            if not self._displaced_rows(list(moves.values())):
                if not moves:
                    break
                self._round(moves)
        return [*self._with_blocks(), *self._conflicts()], self._pins()
