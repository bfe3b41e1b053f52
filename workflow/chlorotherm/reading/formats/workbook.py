"""What the workbook formats share: a sheet's stored cells, and the grid that they show."""

import io
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.reading.formats.number_formats import cell_text, looks_typed
from chlorotherm.reading.grid import MAX_COLUMNS, Grid, Place, column_letter, is_comment, trimmed
from chlorotherm.reading.numbers import looks_numeric
from chlorotherm.reading.text import MAX_TABLE_BYTES

ZIP_SIGNATURE = b"PK\x03\x04"
_MAX_UNPACKED_BYTES = 10 * MAX_TABLE_BYTES
_MOST_LISTED = 8  # hidden rows or columns in one message
_FEWEST_TYPED = 5  # numbers in a column, which round results of a formula could not be by chance
_MOSTLY_TYPED = 0.9  # a few cells of a typed column may be interpolated


@dataclass
class StoredSheet:
    """A sheet as its file holds it. Lines and columns count from 1."""

    name: str
    hidden: bool
    cells: dict[Place, tuple[object, str]] = field(default_factory=dict)  # value, number format
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[Place, int]] = field(default_factory=list)  # first cell, last line
    uncalculated: set[Place] = field(default_factory=set)


def check_unpacked_size(path: Path, raw: bytes) -> None:
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
        limit = f"{_MAX_UNPACKED_BYTES / 1e6:g} MB"
        raise refuse(path, 1, f"the workbook unpacks to more than the limit of {limit}")


def _hidden_problem(grid: Grid, line: int, noun: str, names: list[str]) -> Problem:
    shown = ", ".join(names[:_MOST_LISTED])
    if len(names) > _MOST_LISTED:
        shown += f" and {len(names) - _MOST_LISTED} more"
    subject = f"{noun} {shown} is" if len(names) == 1 else f"{noun}s {shown} are"
    return grid.problem(line, f"{subject} hidden, and left unread")


def _covered_cells(sheet: StoredSheet, last_line: int) -> dict[Place, Place]:
    """Each cell that a merge covers, with the cell above it that holds the value."""
    covered = {}
    for (top, left), bottom in sheet.merged:
        if (top, left) in sheet.cells:
            for line in range(top + 1, min(bottom, last_line) + 1):
                covered[line, left] = (top, left)
    return covered


def _visible_grid(path: Path, sheet: StoredSheet, texts: dict[int, list[str]]) -> Grid:
    rows = list(trimmed(path, texts.items()))
    return Grid(
        path,
        [row for row in rows if not is_comment(row[1])],
        sheet.name,
        hidden=sheet.hidden,
        comments=[(n, [row[0].lstrip("# "), *row[1:]]) for n, row in rows if is_comment(row)],
        merged=_covered_cells(sheet, max(texts, default=0)),
        uncalculated=frozenset(sheet.uncalculated),
    )


def _typed_columns(sheet: StoredSheet) -> set[int]:
    """Their numbers are the table's own to the last stored digit, whatever a format hides."""
    typed = defaultdict(list)
    for (_, column), (value, _) in sheet.cells.items():
        if isinstance(value, int | float):
            typed[column].append(looks_typed(value))
    return {
        column
        for column, flags in typed.items()
        if sum(flags) >= max(_FEWEST_TYPED, _MOSTLY_TYPED * len(flags))
    }


def _grid(path: Path, sheet: StoredSheet, as_shown: bool) -> Grid:
    """What the sheet shows, with a message on whatever it holds and does not show."""
    texts: dict[int, list[str]] = defaultdict(list)
    unseen_lines = set()
    unseen_columns = set()
    rounded_lines = []
    hidden_numbers = 0
    typed_columns = _typed_columns(sheet)
    for (line, column), (value, code) in sorted(sheet.cells.items()):
        is_typed = column in typed_columns and isinstance(value, float) and looks_typed(value)
        text = cell_text(value, code, as_shown and not is_typed).strip()
        if not text:
            continue
        if column > MAX_COLUMNS:
            raise refuse(path, line, f"the row has more than the limit of {MAX_COLUMNS} columns")
        if (line in sheet.hidden_lines or column in sheet.hidden_columns) and looks_numeric(text):
            hidden_numbers += 1
        if line in sheet.hidden_lines:
            unseen_lines.add(line)
        elif column in sheet.hidden_columns:
            unseen_columns.add(column)
        else:
            gap = [""] * (column - 1 - len(texts[line]))
            texts[line] += [*gap, text]
            if as_shown and text != cell_text(value, code, as_shown=False):
                rounded_lines.append(line)

    grid = replace(_visible_grid(path, sheet, texts), hidden_numbers=hidden_numbers)
    if unseen_lines:
        names = [str(line) for line in sorted(unseen_lines)]
        grid.passed_over.append(_hidden_problem(grid, min(unseen_lines), "row", names))
    if unseen_columns:
        names = [column_letter(column) for column in sorted(unseen_columns)]
        grid.passed_over.append(_hidden_problem(grid, 1, "column", names))
    if rounded_lines:
        cause = "numbers are read as the sheet shows them, without the digits that it hides"
        grid.notes.append(grid.problem(rounded_lines[0], cause))
    return grid


def workbook_grids(path: Path, sheets: Iterator[StoredSheet], as_shown: bool) -> list[Grid]:
    """`sheets` is a generator, so that whatever goes wrong in parsing is caught here."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that a table does not need
            return [_grid(path, sheet, as_shown) for sheet in sheets]
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        cause = f"the workbook cannot be read ({error}); save it again as xlsx or CSV"
        raise refuse(path, 1, cause) from None
