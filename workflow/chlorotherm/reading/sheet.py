"""A table file of any format as headers and rows of text with their line numbers."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.reading.captions import read_captions
from chlorotherm.reading.formats.delimited import text_grid
from chlorotherm.reading.formats.workbook import Wanted, is_workbook, workbook_grids
from chlorotherm.reading.grid import Grid, Row
from chlorotherm.reading.headers import Header, parse_header
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.layouts.tables import find_tables
from chlorotherm.reading.numbers import looks_numeric, read_number, without_percent_sign
from chlorotherm.reading.printed import Layout, TableKind
from chlorotherm.reading.text import MAX_TABLE_BYTES, read_bytes
from chlorotherm.reading.units import familiar_unit

_HEADER_WITHIN = 50  # rows
_LAYOUT_WITHIN = 300  # rows
_HEADER_DEPTH = 4  # rows


@dataclass(frozen=True)
class Sheet:
    path: Path
    header_line: int
    headers: list[Header]
    rows: list[Row]
    delimiter: str
    name: str = ""  # of a workbook's sheet
    notes: list[Problem] = field(default_factory=list)  # what was assumed or passed over


def _find_header(rows: list[Row], names: Collection[str]) -> tuple[float, int]:
    """Score and index of the row that looks most like the header."""
    best = (0.0, 0)
    for index, (_, fields) in enumerate(rows[:_HEADER_WITHIN]):
        headers = [parse_header(text, names) for text in fields if not looks_numeric(text)]
        score = sum(h.known + 0.5 * bool(h.unit) for h in headers) if len(fields) > 1 else 0
        if score > best[0]:
            best = (score, index)
    return best


def read_grids(
    path: Path,
    names: Collection[str] | None = None,
    as_shown: bool = False,
    wanted: Wanted = lambda name: True,
) -> list[Grid]:
    """A text file's one grid, or a workbook's sheets. Expected `names` help find a delimiter."""
    raw = read_bytes(path, MAX_TABLE_BYTES)
    if is_workbook(raw):
        return workbook_grids(path, raw, as_shown, wanted)
    return [text_grid(path, raw, lambda rows: 0 if names is None else _find_header(rows, names)[0])]


def _is_text(fields: list[str]) -> bool:
    return len(fields) > 1 and not any(map(looks_numeric, fields))


def _headers(rows: list[Row], start: int, names: Collection[str]) -> tuple[list[Header], int]:
    """Headers from the row at `start` and the text around it, and where the body begins."""
    fields = rows[start][1]
    headers = [parse_header(text, names) for text in fields]
    if "T" not in names:
        return headers, start + 1
    top, end = start, start + 1
    while top > 0 and end - top < _HEADER_DEPTH and _is_text(rows[top - 1][1]):
        top -= 1
    lacks_units = any(header.known and not header.unit for header in headers) or not all(fields)
    while lacks_units and end < len(rows) and end - top < _HEADER_DEPTH and _is_text(rows[end][1]):
        end += 1
    if end - top == 1:
        return headers, end
    stack = [dict(filter(lambda item: item[1], enumerate(row))) for _, row in rows[top:end]]
    width = max(len(row) for _, row in rows[start:end])  # a title above may be wider
    captions = {c: k for c, k in read_captions(stack).items() if c < width or k.name}
    headers += [Header("", "", "", False)] * (max(captions) + 1 - len(headers))
    for index, caption in captions.items():
        header, below = headers[index], stack[-1].get(index, "") if end > start + 1 else ""
        if header.known and header.unit:
            continue
        if caption.name in names and caption.has_fitting_unit:
            headers[index] = Header(caption.text, caption.name, caption.scaled_unit, True)
        elif below:
            unit = below[1:-1] if below[0] + below[-1] in ("[]", "()") else below
            headers[index] = parse_header(f"{header.text} [{unit}]", names)
    return headers, end


def _the_table(path: Path, grids: list[Grid], names: Collection[str]) -> tuple[Grid, list[Problem]]:
    """The one sheet that holds a table, and a note on each other that holds anything."""
    tables = [
        grid
        for grid in grids
        if not grid.hidden
        if _find_header(_with_header(grid, names), names)[0] or _has_shared_labels(grid, names)
    ]
    if len(tables) > 1:
        listed = ", ".join(f"'{grid.sheet}'" for grid in tables)
        raise refuse(path, 1, f"several sheets hold a table ({listed}); keep one table a file")
    if not tables:
        raise refuse(path, 1, "no header row found; expected the like of 'T [K],P [kPa]'")
    notes = [
        grid.problem(1, f"it {'is hidden' if grid.hidden else 'has no known header'}; left unread")
        for grid in grids
        if grid is not tables[0] and any(looks_numeric(t) for _, row in grid.rows for t in row)
    ]
    return tables[0], notes


def _with_header(grid: Grid, names: Collection[str]) -> list[Row]:
    """The rows, with the header restored if it was written as a comment."""
    if not grid.rows or _find_header(grid.rows, names)[0]:
        return grid.rows
    return [row for row in grid.comments if row[0] < grid.rows[0][0]][-2:] + grid.rows


def _misshapen(grid: Grid, body: list[Row], width: int) -> list[Problem]:
    if grid.sheet:
        excess = "a value stands to the right of the last header"
    else:
        excess = "if the decimal mark is a comma, separate the columns with semicolons"
    problems = [
        grid.problem(line, f"{len(fields)} fields under {width} headers; {excess}")
        for line, fields in body
        if len(fields) > width
    ]
    return problems + [
        grid.problem(line, "a field is missing, and spaces do not show which; use commas")
        for line, fields in body
        if len(fields) < width and grid.delimiter == " " and all(fields) and not grid.aligned
    ]


def _filled(grid: Grid, body: list[Row], headers: list[Header]) -> list[Row]:
    """Rows of full width, in which a merged cell stands in each row that it spans."""
    rows = {line: fields + [""] * (len(headers) - len(fields)) for line, fields in body}
    for (line, column), (top, _) in grid.merged.items():
        if line in rows and top in rows and column <= len(headers):
            rows[line][column - 1] = rows[top][column - 1]
    return [
        (line, [without_percent_sign(t, h.unit) for t, h in zip(fields, headers, strict=True)])
        for line, fields in rows.items()
    ]


def _has_shared_labels(grid: Grid, names: Collection[str]) -> bool:
    """Whether states stand in blocks or a matrix, where the caller wants one row a state."""
    if not {"T", "P", "rho"} <= set(names):
        return False
    drafts = find_tables(replace(grid, rows=grid.rows[:_LAYOUT_WITHIN]), (), [])
    return any(d.kind is TableKind.SINGLE_PHASE and d.layout is not Layout.ROWS for d in drafts)


def _in_unit(entry: CaptionedNumber | None, unit: str) -> str:
    if entry is None:
        return ""
    own, wanted = familiar_unit(entry.caption.scaled_unit), familiar_unit(unit)
    if not (own and wanted) or (own.scale, own.offset) == (wanted.scale, wanted.offset):
        return entry.field.text
    mark = "," if "," in entry.field.text else "."
    return f"{wanted.from_si(own.to_si(read_number(entry.field.text, mark))):.12g}".replace(
        ".", mark
    )


def _one_row_a_state(grid: Grid, names: Collection[str], notes: list[Problem]) -> Sheet:
    table, *others = find_tables(grid, (), notes)
    if others or grid.uncalculated:
        several = grid.problem(1, "the file holds several tables; keep one table a file")
        raise InputError(several if others else grid.uncalculated_problem())
    captions = {n: e.caption for state in reversed(table.states) for n, e in state.entries.items()}
    headers = [Header(k.text, n, k.scaled_unit, n in names) for n, k in captions.items()]
    rows = [
        (
            max(entry.field.line for entry in state.entries.values()),
            [_in_unit(state.entries.get(header.name), header.unit) for header in headers],
        )
        for state in table.states
    ]
    return Sheet(grid.path, grid.rows[0][0], headers, rows, grid.delimiter, grid.sheet, notes)


def read_sheet(path: Path, names: Collection[str], as_shown: bool = False) -> Sheet:
    """Read a table whose columns are expected to be among `names`."""
    grid, notes = _the_table(path, read_grids(path, names, as_shown), names)
    notes = [*grid.notes, *grid.passed_over, *notes]
    if _has_shared_labels(grid, names):
        return _one_row_a_state(grid, names, notes)
    rows = _with_header(grid, names)
    start = _find_header(rows, names)[1]
    header_line = rows[start][0]
    headers, end = _headers(rows, start, names)
    repeated = [fields for _, fields in rows[max(end - _HEADER_DEPTH, 0) : end] if _is_text(fields)]
    body = [row for row in rows[end:] if row[1] not in repeated]
    problems = _misshapen(grid, body, len(headers))
    seen = [header.name for header in headers if header.name]
    twice = sorted({name for name in seen if seen.count(name) > 1})
    problems += [grid.problem(header_line, f"the column '{name}' stands twice") for name in twice]
    known = {column for column, header in enumerate(headers, start=1) if header.known}
    if lost := [(n, c) for n, c in grid.uncalculated if n > header_line and c in known]:
        problems.append(grid.uncalculated_problem(lost))
    if problems:
        raise InputError(*problems)
    notes += [
        grid.problem(line, "these numbers stand above the header; left unread")
        for line, fields in rows[:start]
        if sum(map(looks_numeric, fields)) > max(1, len(fields) / 2)
    ][:1]
    body = _filled(grid, body, headers)
    return Sheet(path, header_line, headers, body, grid.delimiter, grid.sheet, notes)
