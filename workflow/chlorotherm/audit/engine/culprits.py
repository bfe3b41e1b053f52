"""Name the wrong cells among overlapping laws, the best supported correction first.

The search is greedy, and goes in rounds. Every cell of a failing relation proposes its own best
correction. In each row the best proposal is applied, and those that would resolve the same
relations lower its confidence. The laws are then fitted again, and the next round looks at what
still fails. A cell whose miss is more likely the model's is acquitted and left alone. What no
single cell resolves is reported at the end as a conflict.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from chlorotherm.audit.engine.column_blocks import SHORTEST_BLOCK, with_blocks
from chlorotherm.audit.engine.laws import Nature
from chlorotherm.audit.engine.network import Network, Relation
from chlorotherm.audit.engine.proposals import Proposal, Suspect
from chlorotherm.audit.engine.repairs import WORTH_SAYING, error_rate, near_enough
from chlorotherm.audit.engine.tolerances import THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding, Kind, correcting
from chlorotherm.project.phrases import listed
from chlorotherm.reading.printed import Cell

_ROUNDS = 16  # each makes one change to a row, and a row has at most 14 cells
_GROSS = 3 * THRESHOLD  # standard deviations; no model misses by as much
_BLAMING = 0.9  # the probability that it takes to call an error the authors' own
_NAMED_RIVAL = 0.25  # the odds from which the evidence names another correction
_UNEXPLAINED = 0.5  # the confidence of a finding that offers no correction
_MOST_LAWS = 3  # that the evidence names

Odds = list[tuple[Proposal, float]]  # rival proposals, each with its odds against the chosen one


def _row(cell: Cell) -> tuple[object, ...]:
    return cell.file, cell.sheet, cell.line


def _strongest_first(relations: Iterable[Relation]) -> list[Relation]:
    return sorted(relations, key=lambda relation: relation.law.nature.value)


def _rivals(proposal: Proposal, proposals: dict[Cell, Proposal]) -> Odds:
    """The proposals of other cells that would resolve one of the same relations."""
    cells = dict.fromkeys(cell for relation in proposal.resolves for cell in relation.cells)
    others = (proposals[cell] for cell in cells if cell in proposals and cell is not proposal.cell)
    return [
        (other, math.exp(min(other.gain - proposal.gain, 0)))
        for other in others
        if set(other.resolves) & set(proposal.resolves)
    ]


class CulpritSearch:
    """`earlier` are the findings so far, and `where` names a cell's row."""

    def __init__(self, network: Network, earlier: Iterable[Finding], where: Callable[[Cell], str]):
        self.network = network
        self.where = where
        self.findings: list[Finding] = []
        self.cause: dict[Cell, int] = {}  # the number of the finding that accounts for a cell
        self.acquitted: set[Cell] = set()
        for finding in earlier:
            if finding.lost:  # it is completed here
                self._add(replace(finding, replaces=(finding,)))
        failing = network.failing()
        gross_rows = {_row(each.cells[-1]) for each, error in failing.items() if error > _GROSS}
        self.rate = error_rate(len(gross_rows), len(network.relations))

    def run(self) -> tuple[list[Finding], Expectations]:
        for _ in range(_ROUNDS):
            best = (Suspect(self.network, cell).best_proposal() for cell in self._accused())
            proposals = {proposal.cell: proposal for proposal in best if proposal}
            if self._report_displaced_rows(proposals.values()):
                continue
            if not proposals:
                break
            self._round(proposals)
        findings = [*with_blocks(self.network.reading, self.findings, self.where)]
        return [*findings, *self._conflicts()], self.network.expectations(self.acquitted)

    def _accused(self) -> list[Cell]:
        """The unknown cells of each failing relation or, if it has none, the uncorrected ones."""
        reading = self.network.reading
        accused: dict[Cell, None] = {}
        for relation in self.network.failing():
            unknown = [cell for cell in relation.cells if math.isnan(reading.value(cell))]
            uncorrected = [cell for cell in relation.cells if cell not in reading.corrected]
            accused |= dict.fromkeys(unknown or uncorrected)
        return [cell for cell in accused if cell not in self.acquitted]

    def _round(self, proposals: dict[Cell, Proposal]) -> None:
        """One change to a row at a time: the others may then be needless."""
        network = self.network
        before = network.reading
        busy: set[Relation] = set()
        for proposal in sorted(proposals.values(), key=lambda p: self._priority(p, proposals)):
            own = network.relations[proposal.cell]
            if busy.isdisjoint(own):
                if not self._join_cause(proposal):
                    self._judge(proposal, _rivals(proposal, proposals))
                row = {cell for relation in own for cell in relation.cells}
                busy.update(relation for cell in row for relation in network.relations[cell])
            # A better proposal that has to wait must not lose to a worse one.
            busy.update(proposal.resolves if proposal.is_label else own)
        changed = {cell for cell in self.cause if before.value(cell) != network.reading.value(cell)}
        network.refit(changed)

    def _priority(self, proposal: Proposal, proposals: dict[Cell, Proposal]) -> tuple[int, float]:
        """Lost values first, the best known first; then by gain, but inputs before results."""
        if proposal.cell in self.cause:
            return 0, proposal.spread / self.network.reading.step(proposal.cell, proposal.expected)
        resolves = proposal.resolves
        is_result = proposal.carried and any(each.law.subject is not None for each in resolves)
        # A partner that is wrong for another reason may be all that is wrong here too.
        partners = (proposals[cell] for cell in resolves[0].cells if cell in proposals)
        waits = len(resolves) == 1 and any(resolves[0] not in each.resolves for each in partners)
        return 2 if is_result or waits else 1, -proposal.gain

    # Keeping the findings.

    def _add(self, finding: Finding) -> int:
        number = len(self.findings)
        self.findings.append(finding)
        self.cause |= dict.fromkeys(finding.lost, number)
        return number

    def _amend(self, number: int, **changes: Any) -> None:
        self.findings[number] = replace(self.findings[number], **changes)

    def _correct(self, cell: Cell, text: str, number: int, carried: list[Relation]) -> None:
        """Add a correction to a finding, and recompute the cells that follow from it."""
        network = self.network
        finding = self.findings[number]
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
                    recomputed = network.reading.write(result, value)
                    self._correct(result, recomputed, number, network.held_at_first(result))

    # Applying one proposal.

    def _join_cause(self, proposal: Proposal) -> bool:
        """A cell whose value was lost, or that agreed with one since corrected, has that cause."""
        network, cell = self.network, proposal.cell
        candidates = [cell]
        agreed = all(network.miss(each, as_read=True) <= THRESHOLD for each in proposal.resolves)
        if agreed and math.isfinite(cell.number):
            candidates += [partner for each in proposal.resolves for partner in each.cells]
        number = next((self.cause[each] for each in candidates if each in self.cause), None)
        if number is None:
            return False
        if cell not in self.cause:
            words = f" {cell.quantity} in {cell.file.name} agrees with the wrong value."
            self._amend(number, evidence=self.findings[number].evidence + words)
        chance = near_enough(proposal.spread, network.reading.step(cell, proposal.expected))
        self._amend(number, confidence=min(self.findings[number].confidence, chance))
        self._correct(cell, proposal.repair.text, number, proposal.carried)
        return True

    def _confidence(self, proposal: Proposal, rivals: Odds) -> float:
        # A repair that rests on other repairs is no surer than they are.
        partners = _strongest_first(proposal.resolves)[0].cells
        causes = (self.findings[self.cause[cell]] for cell in partners if cell in self.cause)
        confidence = min((cause.confidence for cause in causes), default=1)
        confidence *= proposal.repair.wrong(self.rate) * proposal.repair.share
        return confidence / (1 + sum(odds for _, odds in rivals))

    def _finding(self, proposal: Proposal, rivals: Odds) -> Finding:
        statements = (each.law.statement for each in _strongest_first(proposal.resolves))
        laws = list(dict.fromkeys(statements))[:_MOST_LAWS]
        verb = "gives" if len(laws) == 1 else "give"
        finding = self.network.reading.wrong_cell(
            proposal.cell,
            proposal.expected,
            proposal.repair,
            basis=f"{self.where(proposal.cell)}: {listed(laws)} {verb}",
            confidence=self._confidence(proposal, rivals),
        )
        evidence = finding.evidence
        for rival, odds in rivals:
            if odds > _NAMED_RIVAL:
                evidence += f" {rival.cell.quantity} = {rival.repair.text} would mend it instead."
        kind = Kind.LABEL if proposal.is_label and finding.kind is Kind.VALUE else finding.kind
        return replace(finding, kind=kind, evidence=evidence)

    def _judge(self, proposal: Proposal, rivals: Odds) -> None:
        """Acquit the cell, report a conflict, or correct it.

        Cells that were computed from it support it, so then it takes the authors' own equation,
        and a high probability, to correct it.
        """
        finding = self._finding(proposal, rivals)
        wrong = proposal.repair.wrong(self.rate)
        followers = tuple(relation.output for relation in proposal.carried if relation.output)
        by_equation = any(each.law.nature is not Nature.TREND for each in proposal.resolves)
        if wrong < (_BLAMING if followers and not by_equation else WORTH_SAYING):
            self.acquitted |= {proposal.cell, *followers}
            return
        if followers:
            names = listed(cell.quantity for cell in followers)
            is_sure = wrong >= _BLAMING * (1 + sum(odds for _, odds in rivals))
            if not (by_equation and is_sure):
                self.acquitted |= {proposal.cell, *followers}
                evidence = f"{finding.evidence} But it agrees with {names} as printed."
                conflict = replace(finding, kind=Kind.CONFLICT, evidence=evidence)
                self._add(replace(conflict, corrections={}, marks=followers))
                return
            words = f" The authors computed {names} from it, so the error is their own."
            finding = replace(finding, kind=Kind.CARRIED, evidence=finding.evidence + words)
        self._correct(proposal.cell, proposal.repair.text, self._add(finding), proposal.carried)

    # Rows that are wrong as a whole.

    def _is_displaced(self, cell: Cell) -> bool:
        """Whether it satisfies an identity, although it is far from its column's curve."""
        network = self.network
        held = (relation.law for relation in network.held_at_first(cell))
        if not any(law.nature is Nature.IDENTITY and not law.labels for law in held):
            return False
        trends = (each for each in network.relations[cell] if each.law.nature is Nature.TREND)
        return any(each.cells[1:] == (cell,) and network.miss(each) > _GROSS for each in trends)

    def _displaced_row(self, accused: list[Cell]) -> Finding | None:
        cells = tuple(filter(self._is_displaced, accused))
        if len(cells) < SHORTEST_BLOCK:
            return None
        twins = {}
        for cell in accused:
            alike = [other for other in self.network.neighbours[cell] if other.text == cell.text]
            if len(alike) == 1:
                twins[cell] = alike[0]
        if twins.keys() >= set(cells):
            kind, why = Kind.SLIP, f"repeat the row at {self.where(twins[cells[0]])}"
            cells = tuple(twins)
        else:
            kind, why = Kind.BLOCK, "agree with each other, but not with their columns"
        evidence = f"{self.where(cells[0])}: {listed(cell.quantity for cell in cells)} {why}."
        return Finding(kind, cells[0], evidence, _UNEXPLAINED, size=len(cells), lost=cells)

    def _report_displaced_rows(self, proposals: Iterable[Proposal]) -> bool:
        """Cells of a row that agree with each other, and not with their columns, have one cause.

        Their values count as lost, for later rounds to supply. Returns whether there were any.
        """
        mislabelled = {_row(proposal.cell) for proposal in proposals if proposal.is_label}
        by_row = defaultdict(list)
        for cell in self._accused():
            if cell not in self.cause and _row(cell) not in mislabelled:
                by_row[_row(cell)].append(cell)
        found = False
        for accused in by_row.values():
            if finding := self._displaced_row(accused):
                self._add(finding)
                self.network.reading = self.network.reading.after([finding])
                found = True
        return found

    def _conflicts(self) -> Iterator[Finding]:
        """Relations that still fail, and hold no cell that has been dealt with."""
        reported = {*self.network.reading.corrected, *self.acquitted}
        failing = self.network.failing()
        for relation in _strongest_first(failing):
            law, cells, error = relation.law, relation.cells, failing[relation]
            least = _GROSS if law.nature is Nature.TREND else 0
            if not (error > least and reported.isdisjoint(cells)):
                continue
            reported.update(cells[len(law.labels) :])
            evidence = f"{self.where(cells[0])}: {law.statement} misses"
            if math.isfinite(error):
                evidence += f" by {error / THRESHOLD:.1f} times its tolerance"
            evidence += ", and no one cell mends it."
            yield Finding(Kind.CONFLICT, cells[-1], evidence, _UNEXPLAINED, marks=cells)
