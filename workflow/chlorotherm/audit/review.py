"""Errata meet findings here, and only here: after the audit has reached its own conclusions."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from chlorotherm.audit.findings import Expectation, Finding, Group, Kind, Status
from chlorotherm.paper.errata import Erratum, locate
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT, Unit

SURE = 0.9  # a repair that is less likely than this is doubtful


def _place(erratum: Erratum, unit: Unit) -> Cell:
    return Cell(erratum.path, erratum.own_line, erratum.quantity, erratum.corrected, unit)


def _stale(erratum: Erratum) -> Finding:
    evidence = (
        f"No {erratum.quantity} reads '{erratum.printed}' at {erratum.file}:{erratum.line}, "
        "so this erratum does nothing."
    )
    return Finding(Kind.ERRATUM, _place(erratum, NO_UNIT), evidence, 1.0)


def _contradiction(
    erratum: Erratum, cell: Cell, own: Finding | None, expectation: Expectation | None
) -> Finding | None:
    """`own` is the audit's finding for the cell."""
    amended, proposed = erratum.applied_to(cell), own.corrections[cell] if own else ""
    finding = partial(Finding, Kind.ERRATUM, _place(erratum, cell.unit))
    if own and own.confidence < SURE and amended.guess == cell.guess and "=" not in proposed:
        return None  # it only tidies a number that the audit is unsure of
    if amended.quantity != cell.quantity:
        if proposed.partition("=")[0].strip() == amended.quantity or not (expectation or own):
            return None
        return finding(f"Nothing shows that this {cell.quantity} is {amended.quantity}.", SURE)
    if not expectation or proposed == erratum.corrected:
        return None
    if abs(amended.value - expectation.expected) <= expectation.tolerance + amended.resolution / 2:
        return None
    expected, confidence = (
        f"{cell.unit.from_si(expectation.expected):.7g}",
        own.confidence if own else SURE,
    )
    evidence = f"The erratum for {erratum.file}:{cell.line} gives {erratum.corrected}; "
    evidence += f"the evidence gives {expected}."
    return finding(evidence, confidence, expected, proposed or cell.text, marks=(cell,))


def review(
    findings: list[Finding],
    expectations: Mapping[Cell, Expectation],
    errata: list[Erratum],
    cells: list[Cell],
    row_of: Callable[[Cell], object],
) -> list[Finding]:
    """The findings with their status, and one for each erratum that the evidence contradicts."""
    cells = list(dict.fromkeys([*cells, *(cell for finding in findings for cell in finding.cells)]))
    located = locate((erratum for erratum in errata if erratum.corrected), cells)
    owners = {cell: finding for finding in findings for cell in finding.corrections}
    # What the audit expects of a cell rests on the rest of its row, or of its equation. Where it
    # has doubts there that no erratum settles, it is in no position to contradict one.
    settled = set(located.values())
    unsettled = {
        row_of(cell)
        for finding in findings
        if finding.kind.group is Group.TRANSCRIPTION
        and finding.kind not in (Kind.CLAIM, Kind.DRIFT, Kind.PUNCTUATION)
        if finding.confidence < SURE / 2 or not settled.issuperset(finding.corrections or [None])
        for cell in finding.cells
        if cell not in settled or cell not in finding.corrections
    }
    corrected, contradictions = dict[Cell, float](), []
    for erratum, cell in located.items():
        found = cell and _contradiction(erratum, cell, owners.get(cell), expectations.get(cell))
        if not cell:
            contradictions.append(_stale(erratum))
        elif found and row_of(cell) not in unsettled:
            contradictions.append(found)
        else:
            corrected[cell] = erratum.applied_to(cell).guess
    notes = [erratum for erratum in errata if not erratum.corrected]
    noted = {(erratum.kind, cell) for erratum, cell in locate(notes, cells).items()}
    # A note on a whole column or equation quotes no text.
    noted_lines = {(e.kind, e.file, e.line) for e in notes if not e.printed}

    def is_accepted(finding: Finding) -> bool:
        kind, cell = finding.kind.value, finding.cell
        if noted & {(kind, cell), ("", cell)} or (kind, cell.file.name, cell.line) in noted_lines:
            return True
        if finding.kind is Kind.CONFLICT:  # tidying its text settles nothing
            return cell in corrected and corrected[cell] != cell.guess
        return bool(finding.corrections) and corrected.keys() >= finding.corrections.keys()

    reviewed = [replace(f, status=Status.ACCEPTED) if is_accepted(f) else f for f in findings]
    return reviewed + contradictions
