"""The audit's page: the printed tables, with suspect cells marked and the evidence beside them."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from chlorotherm.audit.findings import KINDS, Audit
from chlorotherm.data.printed import Cell
from chlorotherm.report.pages import write_page


def write_audit_page(audit: Audit, result: dict[str, Any], path: Path, root: Path | None) -> None:
    numbers: dict[Cell, list[int]] = defaultdict(list)
    for number, finding in enumerate(audit.findings):
        for cell in finding.cells:
            numbers[cell].append(number)

    def row(cells: list[Cell], shown: set[int]) -> dict[str, Any]:
        entries = []
        notes: list[tuple[int, bool]] = []
        for cell in cells:
            findings = [audit.findings[n] for n in numbers[cell]]
            repair = next((f.corrections[cell] for f in findings if cell in f.corrections), "")
            mark = "wrong" if repair else "noted" if findings else ""
            if repair and all(KINDS[f.kind][0] == "low" for f in findings if cell in f.corrections):
                mark = "minor"
            entries.append({"text": cell.text, "repair": repair, "mark": mark})
            # A finding that spans many rows gives its evidence once, and is referred to after that.
            notes += [
                (n, n not in shown) for n in numbers[cell] if all(n != other for other, _ in notes)
            ]
        shown.update(n for n, _ in notes)
        return {"line": cells[0].line, "cells": entries, "notes": notes}

    sheets = []
    constants = sorted(
        (cell for cell in audit.cells if cell.file.name == "paper.yaml"), key=lambda cell: cell.line
    )
    if constants:
        shown: set[int] = set()
        rows = [row([cell], shown) for cell in constants]
        for entry, cell in zip(rows, constants, strict=True):
            entry["cells"].insert(
                0, {"text": f"{cell.quantity} {cell.unit.text}", "repair": "", "mark": ""}
            )
        sheets.append({"path": constants[0].file, "header": ["constant", "printed"], "rows": rows})
    for table in audit.paper.tables().values():
        shown = set()
        header = [f"{name} [{cells[0].unit.text}]" for name, cells in table.columns.items()]
        rows = [row(list(cells), shown) for cells in zip(*table.columns.values(), strict=True)]
        sheets.append({"path": table.path, "header": header, "rows": rows})
    write_page("audit.html", path, root, result=result, sheets=sheets)
