"""Errata meet findings here, and only here: after the audit has reached its own conclusions."""

import csv
import io
from collections.abc import Collection
from pathlib import Path

from chlorotherm.audit.findings import Finding, Ledger, shown
from chlorotherm.data.errata import COLUMNS, Erratum, locate, read_errata
from chlorotherm.data.printed import Cell
from chlorotherm.data.sheet import read_sheet
from chlorotherm.data.text import MAX_TABLE_BYTES, read_text
from chlorotherm.data.units import NO_UNIT
from chlorotherm.files import csv_field, write_text


def _contradiction(ledger: Ledger, erratum: Erratum, cell: Cell | None) -> Finding | None:
    place = Cell(
        erratum.path,
        erratum.own_line,
        erratum.quantity,
        erratum.corrected,
        cell.unit if cell else NO_UNIT,
    )
    if cell is None:
        evidence = (
            f"No {erratum.quantity} reads '{erratum.printed}' at {erratum.file}:{erratum.line}, "
            "so this erratum does nothing."
        )
        return Finding("erratum", place, evidence)
    mended, pin = erratum.applied_to(cell), ledger.pins.get(cell)
    proposed = next((f.corrections[cell] for f in ledger.findings if cell in f.corrections), None)
    if proposed == erratum.corrected:
        return None
    if mended.quantity != cell.quantity:
        evidence = f"Nothing shows that this {cell.quantity} is {mended.quantity}."
        return (
            None
            if proposed and proposed.startswith(mended.quantity)
            else Finding("erratum", place, evidence)
        )
    if pin is None or abs(mended.value - pin.expected) <= pin.tolerance + mended.resolution / 2:
        return None
    expected = shown(cell, pin.expected, 7)
    evidence = (
        f"The erratum for {erratum.file}:{cell.line} gives {erratum.corrected}; the evidence "
        f"gives {expected}."
    )
    return Finding("erratum", place, evidence, expected, proposed or cell.text, marks=[cell])


def review(ledger: Ledger, errata: list[Erratum], cells: list[Cell]) -> None:
    """Set each finding's status, and add one for each erratum that the evidence contradicts."""
    cells = list(
        dict.fromkeys([*cells, *(cell for finding in ledger.findings for cell in finding.cells)])
    )
    corrected, contradictions = set(), []
    for erratum, cell in locate((e for e in errata if e.corrected), cells).items():
        if contradiction := _contradiction(ledger, erratum, cell):
            contradictions.append(contradiction)
        else:
            corrected.add(cell)
    noted = {
        (erratum.kind, cell)
        for erratum, cell in locate((e for e in errata if not e.corrected), cells).items()
    }
    for finding in ledger.findings:
        if (
            finding.corrections and corrected.issuperset(finding.corrections)
        ) or not noted.isdisjoint([(finding.kind, finding.cell), ("", finding.cell)]):
            finding.status = "accepted"
    ledger.findings += contradictions


def choose(
    findings: list[Finding], places: Collection[str], kinds: Collection[str], least: float | None
) -> list[Finding]:
    """The open findings that meet every given filter. A wrong erratum is for its author to mend."""

    def is_at(cell: Cell) -> bool:
        place = f"{cell.file.name}:{cell.line}"
        return place in places or f"{place}:{cell.quantity}" in places

    return [
        finding
        for finding in findings
        if finding.status == "open" and finding.kind != "erratum"
        if (not places or is_at(finding.cell)) and (not kinds or finding.kind in kinds)
        if least is None or (finding.corrections and finding.confidence >= least)
    ]


def accept(folder: Path, findings: list[Finding]) -> int:
    """Add findings to a paper's errata.csv, keeping all that it holds. Returns the rows added."""
    path, errata = folder / "errata.csv", read_errata(folder)
    present = {(e.file, e.line, e.quantity, bool(e.corrected) or e.kind) for e in errata}
    kept = read_text(path, MAX_TABLE_BYTES).rstrip("\n") if path.exists() else ""
    sheet = read_sheet(path, COLUMNS) if kept.strip() else None
    names = [header.name for header in sheet.headers] if sheet else list(COLUMNS)
    added = io.StringIO()
    writer = csv.writer(added, delimiter=sheet.delimiter if sheet else ",", lineterminator="\n")
    count = 0
    for finding in findings:
        for cell, text in (finding.corrections or {finding.cell: ""}).items():
            if (
                cell.file.name,
                cell.line,
                cell.quantity,
                bool(text) or finding.kind,
            ) not in present:
                fields = (
                    cell.file.name,
                    cell.line,
                    cell.quantity,
                    cell.text,
                    text,
                    finding.kind,
                    finding.evidence,
                )
                row = dict(zip(COLUMNS, fields, strict=True))
                writer.writerow(csv_field(row.get(name)) for name in names)
                count += 1
    if count:
        write_text(path, (kept if sheet else ",".join(COLUMNS)) + "\n" + added.getvalue())
    return count
