"""Where a sheet's header is, and what its columns are called.

The header is the row with most known names. If its names lack their units, the rows of text below
it belong to it too, and those above it may hold headings such as `Density` over `Sat. liquid`.
"""

from collections.abc import Collection

from chlorotherm.reading.grid import Grid, Row
from chlorotherm.reading.headers import Header, parse_header
from chlorotherm.reading.numbers import looks_numeric
from chlorotherm.reading.stacked_captions import read_captions

HEADER_DEPTH = 4  # rows, at most
_HEADER_WITHIN = 50  # rows
_WORTH_OF_A_UNIT = 0.5  # where a known name is worth 1
_COMMENTED_ROWS = 2  # names and units


def is_text(fields: list[str]) -> bool:
    return len(fields) > 1 and not any(map(looks_numeric, fields))


def _row_score(fields: list[str], names: Collection[str]) -> float:
    if len(fields) < 2:
        return 0
    headers = [parse_header(text, names) for text in fields if not looks_numeric(text)]
    known = sum(1 for header in headers if header.known)
    units = sum(1 for header in headers if header.unit)
    return known + _WORTH_OF_A_UNIT * units


def _row_scores(rows: list[Row], names: Collection[str]) -> list[float]:
    return [_row_score(fields, names) for _, fields in rows[:_HEADER_WITHIN]]


def header_score(rows: list[Row], names: Collection[str]) -> float:
    """How much the best of the rows looks like a header; 0 if none does."""
    return max(_row_scores(rows, names), default=0)


def header_index(rows: list[Row], names: Collection[str]) -> int:
    scores = _row_scores(rows, names)
    return scores.index(max(scores))


def with_commented_header(grid: Grid, names: Collection[str]) -> list[Row]:
    """The rows, with the header restored if it was written as a comment."""
    if not grid.rows or header_score(grid.rows, names):
        return grid.rows
    first_line = grid.rows[0][0]
    above = [(line, fields) for line, fields in grid.comments if line < first_line]
    return above[-_COMMENTED_ROWS:] + grid.rows


def _extent(rows: list[Row], start: int, lacks_units: bool) -> tuple[int, int]:
    """The first row of the header, and the first row after it."""
    top = start
    end = start + 1
    while top > 0 and end - top < HEADER_DEPTH and is_text(rows[top - 1][1]):
        top -= 1
    while lacks_units and end < len(rows) and end - top < HEADER_DEPTH and is_text(rows[end][1]):
        end += 1
    return top, end


def _without_brackets(text: str) -> str:
    return text[1:-1] if text[0] + text[-1] in ("[]", "()") else text


def read_headers(rows: list[Row], start: int, names: Collection[str]) -> tuple[list[Header], int]:
    """Headers from the row at `start` and the text around it, and where the body begins."""
    fields = rows[start][1]
    headers = [parse_header(text, names) for text in fields]
    if "T" not in names:  # only tables of properties have headers of several rows
        return headers, start + 1
    lacks_units = any(header.known and not header.unit for header in headers) or not all(fields)
    top, end = _extent(rows, start, lacks_units)
    if end - top == 1:
        return headers, end

    stack = [{index: text for index, text in enumerate(row) if text} for _, row in rows[top:end]]
    units_below = stack[-1] if end > start + 1 else {}
    width = max(len(row) for _, row in rows[start:end])  # a title above may be wider
    for index, caption in read_captions(stack).items():
        if index >= width and not caption.name:
            continue
        while len(headers) <= index:
            headers.append(Header("", "", "", False))
        header = headers[index]
        if header.known and header.unit:
            continue
        if caption.name in names and caption.has_fitting_unit:
            headers[index] = Header(caption.text, caption.name, caption.scaled_unit, True)
        elif index in units_below:
            unit = _without_brackets(units_below[index])
            headers[index] = parse_header(f"{header.text} [{unit}]", names)
    return headers, end
