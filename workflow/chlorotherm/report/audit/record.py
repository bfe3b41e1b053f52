"""An audit's results as a record that can be stored, merged and shown."""

import math
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from chlorotherm.audit.findings import Audit, Finding, Kind
from chlorotherm.errors import Problem
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.printed import Cell, Table, TableKind
from chlorotherm.report.audit.arrangement import cell_states, picture

Record = dict[str, Any]
_TIGHT = 5  # units of the last digit; the record counts the numbers that are held within this


class Tally(NamedTuple):
    """What became of the numbers of one file."""

    checked: int
    unchecked: int  # in a table, but under no check
    left_out: int  # in no table

    @property
    def numbers(self) -> int:
        return self.checked + self.unchecked + self.left_out


def tallies(audits: Sequence[Audit], left_out: Mapping[Path, int]) -> dict[Path, Tally]:
    counts = Counter(
        (cell.file, cell in audit.expectations) for audit in audits for cell in audit.cells
    )
    return {
        path: Tally(counts[path, True], counts[path, False], count)
        for path, count in left_out.items()
    }


def _rounded_down(confidence: float) -> float:
    """To three decimals, so that no finding seems to reach a threshold that it misses."""
    return math.floor(1000 * confidence + 1e-9) / 1000  # but 0.95 must not become 0.949


def _record(finding: Finding) -> Record:
    cell = finding.cell
    kind = Kind(finding.kind)
    foreign = finding.corrections if kind is Kind.FOREIGN_CONSTANTS else {}
    return {
        "file": cell.file.as_posix(),
        "line": cell.line,
        "quantity": cell.quantity,
        "printed": cell.text,
        "expected": finding.expected,
        "suggested": finding.suggested,
        "kind": kind.value,
        "confidence": _rounded_down(finding.confidence),
        "status": str(finding.status),
        "evidence": finding.evidence,
        "grade": kind.grade.value,
        "group": kind.group.value,
        "cells": " ".join(f"{other.quantity}:{other.line}" for other in finding.cells),
        "sheet": cell.sheet,
        "column": column_letter(cell.column),
        "size": float(f"{finding.size:.3g}"),
        "as_printed": {c.quantity: c.text for c in foreign},
    }


def constants_of(audit: Audit) -> list[Cell]:
    return sorted((c for c in audit.cells if c.file.suffix == ".yaml"), key=lambda c: c.line)


def coverage(audit: Audit, cells: list[Cell]) -> Record:
    """How many of these numbers no check covers, and how tightly the others are held."""
    expectations = audit.expectations
    checked = [cell for cell in cells if cell in expectations]
    digits = [expectations[c].tolerance / c.resolution for c in checked if c.resolution > 0]
    return {
        "file": cells[0].file.name,
        "sheet": cells[0].sheet,
        "numbers": len(cells),
        "unchecked": len(cells) - len(checked),
        "median_digits": float(f"{statistics.median(digits):.2g}") if digits else None,
        "within_five": sum(width <= _TIGHT for width in digits),
    }


def _unchecked_columns(table: Table, names: list[str]) -> Problem:
    cells = [next(cell for cell in table.columns[name] if not cell.blank) for name in names]
    if len(names) == len(table.columns):
        return cells[0].problem("no check applies to this table")
    listed = ", ".join(f"{column_letter(cell.column)} ({cell.quantity})" for cell in cells)
    noun = "column" if len(names) == 1 else "columns"
    return cells[0].problem(f"{noun} {listed}: no check applies")


def not_audited(audit: Audit) -> list[Problem]:
    """What a paper's files hold beside their tables, and columns that no check reached."""
    problems = list(audit.paper.reading.unread) if audit.paper else []
    unaudited = audit.unaudited
    for table in audit.tables:
        if names := [name for owner, name in unaudited if owner is table]:
            problems.append(_unchecked_columns(table, names))
    return problems


def has_gaps(audit: Audit) -> bool:
    """Whether some of `not_audited` should fail --strict.

    That is what could not be read, and any column of a table of states that no check
    reached. A side table may well be a survey of other work, for which no check exists.
    """
    if audit.paper and audit.paper.reading.has_gaps:
        return True
    return any(table.kind is not TableKind.OTHER for table, _ in audit.unaudited)


def summary(audit: Audit, formula: str = "") -> Record:
    """`formula` names the fluid of tables that belong to no substance's folder."""
    substance, paper = audit.substance, audit.paper
    owner = {
        "substance": substance.folder.resolve().name if substance else formula,
        "paper": paper.folder.name if paper else "",
    }
    states = cell_states(audit)
    groups = [constants_of(audit), *(table.cells() for table in audit.tables)]
    return owner | {
        "name": substance.name if substance else formula,
        "citation": paper.spec.citation if paper else "",
        "findings": [owner | _record(finding) for finding in audit.findings],
        "coverage": [coverage(audit, cells) for cells in groups if cells],
        "not_audited": [str(problem) for problem in not_audited(audit)],
        "pictures": [picture(table, states) for table in audit.tables],
    }
