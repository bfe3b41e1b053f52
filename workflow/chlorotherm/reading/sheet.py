"""A file that holds one table, as a sheet: a row of headers over rows of text of the same width.

Data sets, errata and a paper's side tables are read so. States that stand in blocks or in a
matrix are first set out with one row a state.
"""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.reading.captions import Caption
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.grid import Grid, Row
from chlorotherm.reading.header_rows import (
    HEADER_DEPTH,
    header_index,
    header_score,
    is_text,
    read_headers,
    with_commented_header,
)
from chlorotherm.reading.headers import Header
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.layouts.assembly import find_tables
from chlorotherm.reading.numbers import looks_numeric, read_number, without_percent_sign
from chlorotherm.reading.printed import Layout, TableKind
from chlorotherm.reading.units import familiar_unit

_LAYOUT_WITHIN = 300  # rows


@dataclass(frozen=True)
class Sheet:
    path: Path
    header_line: int
    headers: list[Header]
    rows: list[Row]
    delimiter: str
    name: str = ""  # of a workbook's sheet
    notes: list[Problem] = field(default_factory=list)  # what was assumed or passed over


def _has_shared_labels(grid: Grid, names: Collection[str]) -> bool:
    """Whether states stand in blocks or a matrix, where the caller wants one row a state."""
    if not {"T", "P", "rho"} <= set(names):
        return False
    drafts = find_tables(replace(grid, rows=grid.rows[:_LAYOUT_WITHIN]), (), [])
    return any(d.kind is TableKind.SINGLE_PHASE and d.layout is not Layout.ROWS for d in drafts)


def _holds_a_table(grid: Grid, names: Collection[str]) -> bool:
    has_header = header_score(with_commented_header(grid, names), names) > 0
    return has_header or _has_shared_labels(grid, names)


def _the_table(path: Path, grids: list[Grid], names: Collection[str]) -> tuple[Grid, list[Problem]]:
    """The one grid that holds a table, and a note on each other that holds numbers."""
    tables = [grid for grid in grids if not grid.hidden and _holds_a_table(grid, names)]
    if len(tables) > 1:
        listed = ", ".join(f"'{grid.sheet}'" for grid in tables)
        raise refuse(path, 1, f"several sheets hold a table ({listed}); keep one table a file")
    if not tables:
        raise refuse(path, 1, "no header row found; expected the like of 'T [K],P [kPa]'")
    notes = []
    for grid in grids:
        texts = (text for _, fields in grid.rows for text in fields)
        if grid is not tables[0] and any(map(looks_numeric, texts)):
            reason = "is hidden" if grid.hidden else "has no known header"
            notes.append(grid.problem(1, f"it {reason}; left unread"))
    return tables[0], notes


def _in_unit(entry: CaptionedNumber | None, unit: str) -> str:
    """An entry's text in its column's unit, since one block may be in kPa and the next in MPa."""
    if entry is None:
        return ""
    text = entry.field.text
    own = familiar_unit(entry.caption.scaled_unit)
    wanted = familiar_unit(unit)
    if not (own and wanted) or (own.scale, own.offset) == (wanted.scale, wanted.offset):
        return text
    mark = "," if "," in text else "."
    number = wanted.from_si(own.to_si(read_number(text, mark)))
    return f"{number:.12g}".replace(".", mark)


def _from_blocks(grid: Grid, names: Collection[str], notes: list[Problem]) -> Sheet:
    table, *others = find_tables(grid, (), notes)
    if others:
        raise InputError(grid.problem(1, "the file holds several tables; keep one table a file"))
    if grid.uncalculated:
        raise InputError(grid.uncalculated_problem())
    captions: dict[str, Caption] = {}
    for state in reversed(table.states):  # so that the first state's captions count
        captions |= {name: entry.caption for name, entry in state.entries.items()}
    headers = [
        Header(caption.text, name, caption.scaled_unit, name in names)
        for name, caption in captions.items()
    ]
    rows = []
    for state in table.states:
        fields = [_in_unit(state.entries.get(header.name), header.unit) for header in headers]
        rows.append((state.line, fields))
    return Sheet(grid.path, grid.rows[0][0], headers, rows, grid.delimiter, grid.sheet, notes)


def _misshapen_rows(grid: Grid, body: list[Row], width: int) -> list[Problem]:
    if grid.sheet:
        excess = "a value stands to the right of the last header"
    else:
        excess = "if the decimal mark is a comma, separate the columns with semicolons"
    problems = [
        grid.problem(line, f"{len(fields)} fields under {width} headers; {excess}")
        for line, fields in body
        if len(fields) > width
    ]
    if grid.delimiter == " " and not grid.aligned:
        problems += [
            grid.problem(line, "a field is missing, and spaces do not show which; use commas")
            for line, fields in body
            if len(fields) < width and all(fields)
        ]
    return problems


def _unusable_columns(grid: Grid, headers: list[Header], header_line: int) -> list[Problem]:
    """Columns that stand twice, and formulas without a value in a known column."""
    names = [header.name for header in headers if header.name]
    twice = sorted({name for name in names if names.count(name) > 1})
    problems = [grid.problem(header_line, f"the column '{name}' stands twice") for name in twice]
    known = {column for column, header in enumerate(headers, start=1) if header.known}
    lost = [(n, column) for n, column in grid.uncalculated if n > header_line and column in known]
    if lost:
        problems.append(grid.uncalculated_problem(lost))
    return problems


def _numbers_above_header(grid: Grid, above: list[Row]) -> list[Problem]:
    for line, fields in above:
        numbers = sum(map(looks_numeric, fields))
        if numbers > 1 and numbers > len(fields) / 2:
            return [grid.problem(line, "these numbers stand above the header; left unread")]
    return []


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


def _from_rows(grid: Grid, names: Collection[str], notes: list[Problem]) -> Sheet:
    rows = with_commented_header(grid, names)
    start = header_index(rows, names)
    header_line = rows[start][0]
    headers, end = read_headers(rows, start, names)
    # Each page of a long table may repeat the header.
    head = [fields for _, fields in rows[max(end - HEADER_DEPTH, 0) : end] if is_text(fields)]
    body = [(line, fields) for line, fields in rows[end:] if fields not in head]
    problems = _misshapen_rows(grid, body, len(headers))
    problems += _unusable_columns(grid, headers, header_line)
    if problems:
        raise InputError(*problems)
    notes = notes + _numbers_above_header(grid, rows[:start])
    body = _filled(grid, body, headers)
    return Sheet(grid.path, header_line, headers, body, grid.delimiter, grid.sheet, notes)


def read_sheet(path: Path, names: Collection[str], as_shown: bool = False) -> Sheet:
    """Read a table whose columns are expected to be among `names`."""
    grids = read_grids(path, as_shown, header_score=partial(header_score, names=names))
    grid, on_other_grids = _the_table(path, grids, names)
    notes = [*grid.notes, *grid.passed_over, *on_other_grids]
    if _has_shared_labels(grid, names):
        return _from_blocks(grid, names, notes)
    return _from_rows(grid, names, notes)
