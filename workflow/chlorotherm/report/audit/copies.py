"""Copies of audited tables: corrected, or with the findings marked in the user's own layout."""

import csv
import io
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from chlorotherm.audit.findings import Audit, Finding, Kind, Status
from chlorotherm.errors import InputError
from chlorotherm.project.files import atomic, csv_field, printable, write_csv, write_text
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.grid import Grid, Place
from chlorotherm.reading.printed import Cell, Layout, Table
from chlorotherm.reading.sheet import read_sheet
from chlorotherm.reading.text import MAX_TABLE_BYTES, parse_number, read_bytes, read_text
from chlorotherm.report.audit.formula_guard import without_live_formulas
from chlorotherm.report.notation import percent

_MISPRINTED = "F8B9A2"  # the colours of the audit's page
_AT_SOURCE = "FBE08A"
_MAX_COMMENT = 2000  # characters
Edit = Callable[[str, str], str]  # what a printed number becomes, given its repair


def _long_rows(table: Table) -> tuple[list[str], list[list[str]]]:
    """One row a state. A file that has such rows also keeps the columns that were not read."""
    texts = {name: [cell.text for cell in cells] for name, cells in table.columns.items()}
    if table.layout is Layout.ROWS:
        with suppress(InputError, KeyError, IndexError):
            sheet = read_sheet(table.path, table.columns, as_shown=True)
            rows = dict(sheet.rows)
            for cell in (cell for column in table.columns.values() for cell in column):
                rows[cell.line][cell.column - 1 if cell.column else len(sheet.headers)] = cell.text
            return [header.text for header in sheet.headers], list(rows.values())
    header = []
    for name, cells in table.columns.items():
        unit = cells[0].unit
        header.append(f"{name} [{unit.text}]")
        for row, cell in enumerate(cells):
            if (cell.unit.scale, cell.unit.offset) != (unit.scale, unit.offset):
                texts[name][row] = csv_field(unit.from_si(cell.value)) or cell.text
    return header, [list(row) for row in zip(*texts.values(), strict=True)]


def suggestions(findings: Iterable[Finding]) -> dict[Cell, str]:
    return {c: t for f in findings if f.status == Status.OPEN for c, t in f.corrections.items()}


def write_corrected(audit: Audit, folder: Path, with_suggestions: bool = False) -> None:
    """A paper's tables with accepted errata applied and, if asked, the open suggestions too."""
    assert audit.substance and audit.paper
    folder.mkdir(parents=True, exist_ok=True)
    suggested = suggestions(audit.findings) if with_suggestions else {}
    as_read = audit.paper.tables()
    for name, table in audit.substance.paper(audit.paper.folder.name).tables().items():
        columns = {
            quantity: [
                replace(mended, text=suggested.get(cell, mended.text))
                for cell, mended in zip(as_read[name].columns[quantity], cells, strict=True)
            ]
            for quantity, cells in table.columns.items()
        }
        write_csv(folder / f"{name}.csv", *_long_rows(replace(table, columns=columns)))


def _edited(text: str, cells: dict[Cell, str], edit: Edit) -> str:
    """A field with its numbers edited. A label holds more than its numbers."""
    for cell, repair in cells.items():
        old, new = cell.text, repair
        was_read_with_a_point = "." in old and "," not in old
        if was_read_with_a_point and re.search(r"\d,\d", text) and "." not in text:
            old, new = old.replace(".", ","), new.replace(".", ",")
        match = re.search(rf"(?<![\d.]){re.escape(old)}(?![\d.])", text) if old else None
        start, end = match.span() if match else (0, len(text))
        text = text[:start] + edit(text[start:end], new) + text[end:]
    return text


def _edited_line(line: str, grid: Grid, fields: list[str], changed: dict[int, str]) -> str:
    """Replace fields where they stand, so that quoting and alignment stay as they were."""
    fields = fields + [""] * (max(changed) - len(fields))
    if all(fields[column - 1] for column in changed) and all(text in line for text in fields):
        done = ""
        for column, text in enumerate(fields, start=1):
            before, _, line = line.partition(text) if text else ("", "", line)
            done += before + changed.get(column, text)
        return done + line
    stream = io.StringIO()
    texts = [changed.get(column, text) for column, text in enumerate(fields, start=1)]
    csv.writer(stream, delimiter=grid.delimiter, lineterminator="").writerow(texts)
    return stream.getvalue()


def _by_place(grid: Grid, repairs: dict[Cell, str]) -> dict[Place, dict[Cell, str]]:
    places: dict[Place, dict[Cell, str]] = defaultdict(dict)
    for cell, text in repairs.items():
        if (cell.file, cell.sheet) == (grid.path, grid.sheet) and cell.column:
            places[cell.line, cell.column][cell] = text
    return places


def _changed_fields(grid: Grid, repairs: dict[Cell, str], edit: Edit) -> dict[Place, str]:
    rows = dict([*grid.rows, *grid.comments])
    return {
        (line, column): _edited("".join(rows[line][column - 1 : column]), cells, edit)
        for (line, column), cells in _by_place(grid, repairs).items()
    }


def _write_text_copy(grid: Grid, repairs: dict[Cell, str], edit: Edit, target: Path) -> None:
    lines = read_text(grid.path, MAX_TABLE_BYTES).split("\n")
    changed: dict[int, dict[int, str]] = defaultdict(dict)
    for (line, column), text in _changed_fields(grid, repairs, edit).items():
        changed[line][column] = text
    rows = dict([*grid.rows, *grid.comments])
    for line, fields in changed.items():
        lines[line - 1] = _edited_line(lines[line - 1], grid, rows[line], fields)
    write_text(target, without_live_formulas("\n".join(lines), grid.delimiter))


def _put(target: Any, text: str) -> None:
    """A number keeps its decimals, and text stays text even if it begins with =."""
    number = parse_number(text)
    if math.isnan(number) or "e" in text.lower():
        target.value = printable(text)
        target.data_type = "s"
    else:
        target.value = number
        target.number_format = ("0." + "0" * len(text.partition(".")[2])).rstrip(".")


def _workbook(grids: Sequence[Grid]) -> tuple[Any, list[Any]]:
    """The user's own xlsx workbook, or a new one with every field at its row and column."""
    import openpyxl

    raw = read_bytes(grids[0].path, MAX_TABLE_BYTES)
    if b"xl/workbook" in raw:
        # Values rather than formulas, which would be saved without their results.
        book = openpyxl.load_workbook(io.BytesIO(raw), data_only=True, keep_links=False)
        return book, [book[grid.sheet] for grid in grids]
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for grid in grids:
        title = re.sub(r"[][\\/*?:']", " ", printable(grid.sheet or grid.path.stem))
        sheet = book.create_sheet(title[:31])
        sheet.sheet_format.defaultColWidth = 12
        for line, fields in (*grid.rows, *grid.comments):
            for column, text in enumerate(fields, start=1):
                if text:
                    _put(sheet.cell(line, column), text)
    return book, book.worksheets


def _save(book: Any, target: Path) -> None:
    with atomic(target) as scratch:
        book.save(scratch)


def _comment(finding: Finding, cell: Cell) -> str:
    repair = finding.corrections.get(cell)
    if not repair and cell is finding.cell:
        repair = finding.suggested
    suggestion = f" Suggested: {repair} ({percent(finding.confidence)})." if repair else ""
    return printable(f"{finding.kind}.{suggestion} {finding.evidence}")


def _write_marked_workbook(grids: Sequence[Grid], findings: list[Finding], target: Path) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import PatternFill

    book, sheets = _workbook(grids)
    named = {(grid.path, grid.sheet): sheet for grid, sheet in zip(grids, sheets, strict=True)}
    for finding in findings:
        colour = _AT_SOURCE if Kind(finding.kind).at_source else _MISPRINTED
        for cell in (c for c in finding.cells if (c.file, c.sheet) in named and c.column):
            marked = named[cell.file, cell.sheet].cell(cell.line, cell.column)
            marked.fill = PatternFill("solid", fgColor=colour)
            notes = [marked.comment.text] if marked.comment else []
            text = "\n".join([*notes, _comment(finding, cell)])[:_MAX_COMMENT]
            with suppress(AttributeError):  # a cell that a merge covers takes no comment
                marked.comment = Comment(text, "chlorotherm", height=160, width=380)
    _save(book, target)


def _copy_names(audits: Sequence[Audit]) -> dict[Path, str]:
    """A stem for the copies of each file, which no other file has."""
    names: dict[Path, str] = {}
    columns = (cells for audit in audits for t in audit.tables for cells in t.columns.values())
    for path in dict.fromkeys(cells[0].file for cells in columns):
        taken = sum(other.stem.casefold() == path.stem.casefold() for other in names)
        names[path] = f"{path.stem} ({taken + 1})" if taken else path.stem
    return names


def write_marked(audits: Sequence[Audit], folder: Path) -> None:
    """Each file as a workbook with coloured cells and comments; a text file also as text."""
    findings = [finding for audit in audits for finding in audit.findings]
    marks = {cell: "?" for finding in findings for cell in finding.cells}
    for finding in findings:
        marks |= {cell: f"->{text}" for cell, text in finding.corrections.items()}
    for path, name in _copy_names(audits).items():
        grids = read_grids(path, as_shown=True)
        _write_marked_workbook(grids, findings, folder / f"{name}.xlsx")
        if not grids[0].sheet:
            target = folder / f"{name}{path.suffix if path.suffix != '.xlsx' else '.txt'}"
            _write_text_copy(grids[0], marks, lambda old, mark: f"{old}[{mark}]", target)


def write_repaired(audits: Sequence[Audit], folder: Path) -> None:
    """Each file in its own layout, with every suggested repair made."""
    repairs = suggestions(finding for audit in audits for finding in audit.findings)
    for path, name in _copy_names(audits).items():
        grids = read_grids(path, as_shown=True)
        if not grids[0].sheet:
            _write_text_copy(grids[0], repairs, lambda _, new: new, folder / f"{name}{path.suffix}")
            continue
        book, sheets = _workbook(grids)
        for grid, sheet in zip(grids, sheets, strict=True):
            for place, text in _changed_fields(grid, repairs, lambda _, new: new).items():
                _put(sheet.cell(*place), text)
        _save(book, folder / f"{name}.xlsx")
