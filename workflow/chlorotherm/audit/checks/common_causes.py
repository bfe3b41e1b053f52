"""Findings of single cells that lie so close together that they must have one cause."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from chlorotherm.audit.case import Case
from chlorotherm.audit.findings import Finding, Kind, correcting, marking
from chlorotherm.audit.stages import Stage, check
from chlorotherm.project.phrases import counted, listed
from chlorotherm.reading.printed import Cell, Table, TableKind, tidy

_CROWD = 3  # wrong digits in one row, which chance does not bring together
_WRONG_DIGITS = Kind.DIGIT, Kind.VALUE, Kind.CONFLICT
Row = list[Cell]
Lone = dict[Cell, Finding]  # the findings that correct one cell at most


def _findings_in(cells: Iterable[Cell], lone: Lone, *kinds: Kind) -> list[Finding]:
    return [lone[cell] for cell in cells if cell in lone and lone[cell].kind in kinds]


def _span(case: Case, first: Cell, last: Cell) -> str:
    """From one's row to the other's, in words."""
    return " to ".join(dict.fromkeys([case.where(first), case.where(last)]))


def _merged(kind: Kind, findings: list[Finding], evidence: str, confidence: float) -> Finding:
    cells = [cell for finding in findings for cell in (finding.corrections or [finding.cell])]
    corrections = {cell: text for finding in findings for cell, text in finding.corrections.items()}
    if corrections:
        merged = correcting(kind, corrections, evidence, confidence, marks=tuple(cells))
    else:
        merged = marking(kind, cells, evidence, confidence)
    return replace(merged, replaces=tuple(findings))


def _negated(case: Case, rows: list[Row], lone: Lone) -> Iterator[Finding]:
    """A spreadsheet takes numbers in brackets, as of a saturated row, for negative ones."""

    def is_negated(cell: Cell) -> bool:
        is_confirmed = cell in case.expectations and cell not in lone
        return cell.guess < 0 and not is_confirmed

    rows = [row for row in rows if len(row) >= _CROWD and all(map(is_negated, row))]
    if signs := _findings_in((cell for row in rows for cell in row), lone, Kind.SIGN):
        evidence = (
            f"Every value has a minus sign in {counted(len(rows), 'row')}, the first at "
            f"{case.where(rows[0][0])}. Brackets may have been taken for minus signs."
        )
        # The rows confirm each other.
        yield _merged(Kind.SIGN, signs, evidence, max(finding.confidence for finding in signs))


def _crowd(case: Case, run: list[Row], lone: Lone) -> Finding:
    """One finding for neighbouring rows that each have many wrong cells."""
    cells = [cell for row in run for cell in row]
    findings = _findings_in(cells, lone, *_WRONG_DIGITS)
    printed = {tidy(finding.cell.text) for finding in findings}
    right = {finding.suggested for finding in findings}
    untidy = []
    if len(printed & right) >= len(findings) / 2:
        kind, why = Kind.SLIP, "hold the numbers of other columns"
        findings = [f for f in findings if tidy(f.cell.text) in right or f.suggested in printed]
    else:
        kind, why = Kind.BLOCK, "are wrong together"
        # In such rows, a text that only looks untidy may be wrong in any way.
        untidy = [cell for cell in cells if math.isnan(cell.number)]
        findings += [lone[cell] for cell in untidy if cell in lone and lone[cell] not in findings]
    names = listed(finding.cell.quantity for finding in findings)
    evidence = f"{_span(case, run[0][0], run[-1][0])}: {names} {why}."
    merged = _merged(kind, findings, evidence, min(finding.confidence for finding in findings))
    return replace(merged, marks=(*merged.marks, *untidy))


def _crowded(case: Case, rows: list[Row], lone: Lone) -> Iterator[Finding]:
    def is_crowded(row: Row) -> bool:
        return len(_findings_in(row, lone, *_WRONG_DIGITS)) >= _CROWD

    for crowded, run in groupby(rows, key=is_crowded):
        if crowded:
            yield _crowd(case, list(run), lone)


def _conflicts(case: Case, rows: list[Row], lone: Lone) -> Iterator[Finding]:
    """A kink makes conflicts in several rows, and a wrong label in several cells."""

    def conflicts_in(row: Row) -> list[Finding]:
        return [each for each in _findings_in(row, lone, Kind.CONFLICT) if not each.suggested]

    for _, run in groupby(rows, key=lambda row: bool(conflicts_in(row))):
        findings = [finding for row in run for finding in conflicts_in(row)]
        if len(findings) > 1:
            place = _span(case, findings[0].cell, findings[-1].cell)
            names = listed(finding.cell.quantity for finding in findings)
            evidence = f"{place}: {names} cannot agree with the rest, and no one cell mends it."
            yield _merged(Kind.CONFLICT, findings, evidence, findings[0].confidence)


def _rows(table: Table) -> list[Row]:
    """The printed cells of each row, without labels that other rows share."""
    shared = ("T", "P") if table.kind is TableKind.SINGLE_PHASE else ()
    columns = (cells for name, cells in table.columns.items() if name not in shared)
    return [[cell for cell in row if not cell.blank] for row in zip(*columns, strict=True)]


@check(Stage.CONCLUSIONS)
def common_causes(case: Case) -> Iterator[Finding]:
    lone = {finding.cell: finding for finding in case.findings if len(finding.corrections) <= 1}
    for table in case.tables.values():
        rows = _rows(table)
        for cause in (_negated, _crowded, _conflicts):
            found = list(cause(case, rows, lone))
            yield from found
            joined = {part for finding in found for part in finding.replaces}
            lone = {cell: finding for cell, finding in lone.items() if finding not in joined}
