"""Findings of single cells that lie so close together that they must have one cause."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, product

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.findings import Finding, Kind, correcting, marking
from chlorotherm.project.phrases import counted, listed
from chlorotherm.reading.printed import Cell, Table, TableKind, tidy

_CROWD = 3  # wrong digits in one row, which chance does not bring together
_SMALL = Kind.DIGIT, Kind.VALUE, Kind.CONFLICT
Row = list[Cell]


def _merged(kind: Kind, findings: list[Finding], evidence: str, confidence: float) -> Finding:
    cells = [cell for finding in findings for cell in (finding.corrections or [finding.cell])]
    corrections = {cell: text for finding in findings for cell, text in finding.corrections.items()}
    if corrections:
        finding = correcting(kind, corrections, evidence, confidence, marks=tuple(cells))
    else:
        finding = marking(kind, cells, evidence, confidence)
    return replace(finding, replaces=tuple(findings))


def _negated(case: Case, rows: list[Row], lone: dict[Cell, Finding]) -> Iterator[Finding]:
    """A spreadsheet takes numbers in brackets, as of a saturated row, for negative ones."""
    rows = [row for row in rows if len(row) >= _CROWD and all(cell.guess < 0 for cell in row)]
    rows = [
        row for row in rows if all(cell in lone or cell not in case.expectations for cell in row)
    ]
    own = (lone[cell] for row in rows for cell in row if cell in lone)
    if signs := [finding for finding in own if finding.kind is Kind.SIGN]:
        evidence = f"Every value has a minus sign in {counted(len(rows), 'row')}, the first at "
        evidence += f"{case.where(rows[0][0])}. Brackets may have been taken for minus signs."
        # The rows vouch for each other.
        yield _merged(Kind.SIGN, signs, evidence, max(finding.confidence for finding in signs))


def _crowded(case: Case, rows: list[Row], lone: dict[Cell, Finding]) -> Iterator[Finding]:
    def own(row: Row) -> list[Finding]:
        return [lone[cell] for cell in row if cell in lone and lone[cell].kind in _SMALL]

    for is_crowded, group in groupby(rows, key=lambda row: len(own(row)) >= _CROWD):
        if not is_crowded:
            continue
        run = list(group)
        findings = [finding for row in run for finding in own(row)]
        kind, why, marks = Kind.BLOCK, "are wrong together", []
        printed, right = {tidy(f.cell.text) for f in findings}, {f.suggested for f in findings}
        if len(printed & right) >= len(findings) / 2:
            findings = [f for f in findings if tidy(f.cell.text) in right or f.suggested in printed]
            kind, why = Kind.SLIP, "hold the numbers of other columns"
        else:  # in such rows, a text that only looks untidy may be wrong in any way
            marks = [cell for row in run for cell in row if math.isnan(cell.number)]
            findings += [lone[c] for c in marks if c in lone and lone[c] not in findings]
        place = " to ".join(dict.fromkeys(case.where(row[0]) for row in (run[0], run[-1])))
        evidence = f"{place}: {listed(finding.cell.quantity for finding in findings)} {why}."
        merged = _merged(kind, findings, evidence, min(finding.confidence for finding in findings))
        yield replace(merged, marks=(*merged.marks, *marks))


def _conflicts(case: Case, rows: list[Row], lone: dict[Cell, Finding]) -> Iterator[Finding]:
    """A kink makes conflicts in several rows, and a wrong label in several cells."""

    def own(row: Row) -> list[Finding]:
        conflicts = (lone[c] for c in row if c in lone and lone[c].kind is Kind.CONFLICT)
        return [finding for finding in conflicts if not finding.suggested]

    for _, group in groupby(rows, key=lambda row: bool(own(row))):
        if len(findings := [finding for row in group for finding in own(row)]) > 1:
            place = " to ".join(dict.fromkeys(case.where(findings[n].cell) for n in (0, -1)))
            names = listed(finding.cell.quantity for finding in findings)
            evidence = f"{place}: {names} cannot agree with the rest, and no one cell mends it."
            yield _merged(Kind.CONFLICT, findings, evidence, findings[0].confidence)


def _rows(table: Table) -> list[Row]:
    shared = ("T", "P") if table.kind is TableKind.SINGLE_PHASE else ()
    columns = (cells for name, cells in table.columns.items() if name not in shared)
    return [[cell for cell in row if not cell.blank] for row in zip(*columns, strict=True)]


@check(Stage.CONCLUSIONS)
def common_causes(case: Case) -> Iterator[Finding]:
    lone = {finding.cell: finding for finding in case.findings if len(finding.corrections) < 2}
    for table, cause in product(case.tables.values(), (_negated, _crowded, _conflicts)):
        for finding in list(cause(case, _rows(table), lone)):
            lone = {cell: each for cell, each in lone.items() if each not in finding.replaces}
            yield finding
