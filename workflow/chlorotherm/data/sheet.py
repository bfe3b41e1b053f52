"""A table file, CSV or xlsx, as headers and rows of text with their line numbers."""

import csv
import io
import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from chlorotherm.data.headers import Header, parse_header
from chlorotherm.data.text import MAX_TABLE_BYTES, parse_number, read_bytes, read_text
from chlorotherm.errors import InputError, Problem, refuse

MAX_ROWS = 200_000
MAX_COLUMNS = 200
_HEADER_WITHIN = 50  # rows
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Sheet:
    path: Path
    header_line: int
    headers: list[Header]
    rows: list[Row]
    delimiter: str


def _trimmed(path: Path, rows: Iterator[Row]) -> Iterator[Row]:
    """Drop blank rows, comments and trailing empty fields, and hold the limits."""
    for line, fields in rows:
        if line > MAX_ROWS:
            raise refuse(path, line, f"the table has more than the limit of {MAX_ROWS} rows")
        fields = [field.strip() for field in fields]
        while fields and not fields[-1]:
            fields.pop()
        if len(fields) > MAX_COLUMNS:
            raise refuse(path, line, f"the row has more than the limit of {MAX_COLUMNS} columns")
        # A row that begins with #N/A is data; one that begins with "# " is a comment.
        if fields and not re.match(r"#[ #]" if len(fields) > 1 else "#", fields[0]):
            yield line, fields


def _delimited(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    # A quotation mark in a comment must not open a field.
    text = re.sub(r"(?m)^#[ #].*$", "", text)
    if delimiter == " ":
        lines = enumerate(text.split("\n"), start=1)
        yield from ((n, re.split(r"\s+(?![^[(]*[\])]|[\[(])", line.strip())) for n, line in lines)
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for fields in reader:
            if reader.line_num > line and text.count('"') % 2:
                raise refuse(path, line, "a quotation mark is opened and not closed")
            yield line, fields
            line = reader.line_num + 1
    except csv.Error as error:
        raise refuse(path, line, f"the row cannot be read: {error}") from None


def _workbook(path: Path) -> list[list[Row]]:
    import openpyxl

    raw = io.BytesIO(read_bytes(path, MAX_TABLE_BYTES))
    try:
        if sum(part.file_size for part in zipfile.ZipFile(raw).infolist()) > 10 * MAX_TABLE_BYTES:
            raise refuse(path, 1, "the workbook unpacks to more than the limit of 200 MB")
        sheets = []
        for sheet in openpyxl.load_workbook(raw, read_only=True, data_only=True).worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # some programs store them wrong
            rows = enumerate(sheet.iter_rows(values_only=True), start=1)
            texts = ((n, ["" if v is None else str(v) for v in row]) for n, row in rows)
            sheets.append(list(_trimmed(path, texts)))
        return sheets
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise refuse(path, 1, f"the workbook cannot be read: {error}") from None


def _find_header(rows: list[Row], names: Collection[str]) -> tuple[float, int]:
    """Score and index of the row that looks most like the header."""
    best = (0.0, 0)
    for index, (_, fields) in enumerate(rows[:_HEADER_WITHIN]):
        headers = [
            parse_header(field, names) for field in fields if field[:1].isalpha() or "[" in field
        ]
        score = sum(h.known + 0.5 * bool(h.unit) for h in headers) if len(fields) > 1 else 0
        if score > best[0]:
            best = (score, index)
    return best


def _with_unit_row(rows: list[Row], names: Collection[str]) -> tuple[list[Header], list[Row]]:
    """Headers from the first row, joined with a second row that holds their units."""
    fields, body = rows[0][1], rows[1:]
    headers = [parse_header(field, names) for field in fields]
    if body and "T" in names and not any(header.unit for header in headers if header.known):
        units = body[0][1]
        if all(parse_number(unit) != parse_number(unit) for unit in units):
            units = [unit.removeprefix("[").removesuffix("]") for unit in units]
            joined = [f"{name} [{unit}]" for name, unit in zip(fields, units, strict=False)]
            return [parse_header(text, names) for text in joined + fields[len(units) :]], body[1:]
    return headers, body


def read_sheet(path: Path, names: Collection[str]) -> Sheet:
    """Read a table whose columns are expected to be among `names`."""
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        tables = [rows for rows in _workbook(path) if _find_header(rows, names)[0]]
        if len(tables) > 1:
            raise refuse(path, 1, "several sheets hold a table; keep one table a file")
        rows, delimiter = (tables[0] if tables else []), ""
    else:
        text = read_text(path, MAX_TABLE_BYTES)
        head = "\n".join(line[:5000] for line in islice(text.split("\n", 300), 300))

        def score(delimiter: str) -> float:
            try:
                found = _find_header(list(_trimmed(path, _delimited(path, head, delimiter))), names)
            except InputError:
                return 0.1
            return found[0] * (0.5 if delimiter == " " else 1)

        delimiter = max(",;\t| ", key=score)
        rows = list(_trimmed(path, _delimited(path, text, delimiter)))
    found, start = _find_header(rows, names)
    if not found:
        raise refuse(path, 1, "no header row found; expected the like of 'T [K],P [kPa]'")
    header_line, header_fields = rows[start]
    headers, body = _with_unit_row(rows[start:], names)
    problems = [
        Problem(
            path,
            line,
            f"{len(fields)} fields under {len(headers)} headers; "
            "if the decimal mark is a comma, separate the columns with semicolons",
        )
        for line, fields in body
        if len(fields) > len(headers)
    ]
    if delimiter == " ":
        problems += [
            Problem(path, line, "a field is missing, and spaces do not show which; use commas")
            for line, fields in body
            if len(fields) < len(headers)
        ]
    seen = [header.name for header in headers if header.name]
    twice = sorted({name for name in seen if seen.count(name) > 1})
    problems += [Problem(path, header_line, f"the column '{name}' stands twice") for name in twice]
    if problems:
        raise InputError(*problems)
    padded = [(n, f + [""] * (len(headers) - len(f))) for n, f in body if f != header_fields]
    return Sheet(path, header_line, headers, padded, delimiter)
