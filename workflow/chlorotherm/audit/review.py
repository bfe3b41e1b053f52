"""Errata meet findings here, and only here: after the audit has reached its own conclusions."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from chlorotherm.audit.findings import Expectation, Finding, Group, Kind, Status
from chlorotherm.paper.errata import Erratum, locate
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT, Unit

SURE = 0.9  # a repair that is less likely than this is doubtful
_LEAVE_VALUES = Kind.CLAIM, Kind.DRIFT, Kind.PUNCTUATION  # cast no doubt on the rest of a row


def _place(erratum: Erratum, unit: Unit) -> Cell:
    """The erratum's own line, as the cell of a finding about it."""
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
    """A finding, if the evidence is against an erratum. `own` is the audit's for the same cell."""
    amended = erratum.applied_to(cell)
    proposed = own.corrections[cell] if own else ""
    place = _place(erratum, cell.unit)
    if own and own.confidence < SURE and amended.guess == cell.guess and "=" not in proposed:
        return None  # it only tidies a number that the audit is unsure of
    if amended.quantity != cell.quantity:  # it gives a constant another label
        proposed_label = proposed.partition("=")[0].strip()
        if proposed_label == amended.quantity or not (expectation or own):
            return None
        evidence = f"Nothing shows that this {cell.quantity} is {amended.quantity}."
        return Finding(Kind.ERRATUM, place, evidence, SURE)
    if not expectation or proposed == erratum.corrected:
        return None
    if abs(amended.value - expectation.expected) <= expectation.tolerance + amended.resolution / 2:
        return None
    expected = f"{cell.unit.from_si(expectation.expected):.7g}"
    evidence = (
        f"The erratum for {erratum.file}:{cell.line} gives {erratum.corrected}; "
        f"the evidence gives {expected}."
    )
    confidence = own.confidence if own else SURE
    suggested = proposed or cell.text
    return Finding(Kind.ERRATUM, place, evidence, confidence, expected, suggested, marks=(cell,))


def _unsettled_cells(findings: list[Finding], with_errata: set[Cell | None]) -> set[Cell]:
    """Cells about which the audit has doubts that no erratum settles."""
    cells = set()
    for finding in findings:
        if finding.kind.group is not Group.TRANSCRIPTION or finding.kind in _LEAVE_VALUES:
            continue
        settled = with_errata.intersection(finding.corrections)
        # A finding without corrections is left aside once any erratum has lost its cell.
        is_covered = with_errata.issuperset(finding.corrections or [None])
        if finding.confidence < SURE / 2 or not is_covered:
            cells |= {cell for cell in finding.cells if cell not in settled}
    return cells


class _Notes:
    """Errata that correct nothing, and only acknowledge a finding."""

    def __init__(self, errata: list[Erratum], cells: list[Cell]) -> None:
        notes = [erratum for erratum in errata if not erratum.corrected]
        self._on_cells = {(note.kind, cell) for note, cell in locate(notes, cells).items()}
        # A note on a whole column or equation quotes no text.
        self._on_lines = {(note.kind, note.file, note.line) for note in notes if not note.printed}

    def cover(self, finding: Finding) -> bool:
        kind, cell = finding.kind.value, finding.cell
        on_cell = (kind, cell) in self._on_cells or ("", cell) in self._on_cells
        return on_cell or (kind, cell.file.name, cell.line) in self._on_lines


def _is_corrected(finding: Finding, corrected: dict[Cell, float]) -> bool:
    cell = finding.cell
    if finding.kind is Kind.CONFLICT:  # tidying its text settles nothing
        return cell in corrected and corrected[cell] != cell.guess
    return bool(finding.corrections) and corrected.keys() >= finding.corrections.keys()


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
    finding_of = {cell: finding for finding in findings for cell in finding.corrections}
    # What the audit expects of a cell rests on the rest of its row, or of its equation. Where it
    # has doubts there, it is in no position to contradict an erratum.
    unsettled_rows = set(map(row_of, _unsettled_cells(findings, set(located.values()))))

    corrected: dict[Cell, float] = {}
    against_errata = []
    for erratum, cell in located.items():
        if cell is None:
            against_errata.append(_stale(erratum))
            continue
        objection = _contradiction(erratum, cell, finding_of.get(cell), expectations.get(cell))
        if objection and row_of(cell) not in unsettled_rows:
            against_errata.append(objection)
        else:
            corrected[cell] = erratum.applied_to(cell).guess

    notes = _Notes(errata, cells)
    reviewed = []
    for finding in findings:
        is_accepted = notes.cover(finding) or _is_corrected(finding, corrected)
        reviewed.append(replace(finding, status=Status.ACCEPTED) if is_accepted else finding)
    return reviewed + against_errata
