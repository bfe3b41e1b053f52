"""The sheets of an xlsx, xls or ods workbook as grids, read as each sheet shows itself."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from chlorotherm.errors import InputError, refuse
from chlorotherm.reading.formats.number_formats import cell_text
from chlorotherm.reading.grid import MAX_COLUMNS, Grid, Place, column_letter, is_comment, trimmed
from chlorotherm.reading.text import MAX_TABLE_BYTES

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_UNPACKED_BYTES = 10 * MAX_TABLE_BYTES
_MAX_CELLS = 5_000_000  # an ods file can repeat one cell without end
_ODS_TABLE, _ODS_OFFICE, _ODS_STYLE = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0" for name in ("table", "office", "style")
)
Wanted = Callable[[str], bool]  # of a sheet, by its name; any other may be left empty


@dataclass
class _Worksheet:
    """What the three formats have in common. Lines and columns count from 1."""

    name: str
    hidden: bool
    cells: dict[Place, tuple[object, str]] = field(default_factory=dict)  # value, number format
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[Place, int]] = field(default_factory=list)  # first cell, last line
    uncalculated: set[Place] = field(default_factory=set)


def _note_xlsx_structure(xml: bytes, page: _Worksheet) -> None:
    """What openpyxl's streaming reader leaves out."""
    from defusedxml.ElementTree import iterparse
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    if not re.search(rb"hidden=|mergeCell|[<:]f[ >]", xml):
        return
    for _, element in iterparse(io.BytesIO(xml)):
        tag, hidden = element.tag.rpartition("}")[2], element.get("hidden") in ("1", "true")
        if tag == "c" and (formula := element.find("{*}f")) is not None:
            if not element.findtext("{*}v") and element.get("t") not in ("str", "inlineStr"):
                place = coordinate_to_tuple(element.get("r"))
                page.uncalculated.add(place)
                page.cells[place] = (f"={formula.text or ''}", "")
        elif tag == "row":
            if hidden:
                page.hidden_lines.add(int(element.get("r")))
            element.clear()
        elif tag == "col" and hidden:
            last = min(int(element.get("max")), MAX_COLUMNS)
            page.hidden_columns.update(range(int(element.get("min")), last + 1))
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.get("ref"))
            page.merged.append(((top or 1, left or 1), bottom or 1))


def _xlsx_pages(raw: bytes, wanted: Wanted) -> Iterator[_Worksheet]:
    import openpyxl

    book: Any = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    for sheet in book.worksheets:
        page = _Worksheet(sheet.title, sheet.sheet_state != "visible")
        if not wanted(sheet.title):  # parsing is slow
            yield page
            continue
        sheet.reset_dimensions()  # some programs store them wrong
        for row in sheet.iter_rows():
            for cell in row:
                if cell.value is not None:
                    page.cells[cell.row, cell.column] = (cell.value, cell.number_format or "")
        with sheet._get_source() as source:
            _note_xlsx_structure(source.read(), page)
        yield page


def _xls_pages(raw: bytes) -> Iterator[_Worksheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=raw, formatting_info=True, logfile=io.StringIO())
    meanings = {
        xlrd.XL_CELL_DATE: lambda value: xlrd.xldate_as_datetime(value, book.datemode),
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
    }
    for sheet in book.sheets():
        page = _Worksheet(sheet.name, bool(sheet.visibility))
        for line, row in enumerate(sheet.get_rows(), start=1):
            for column, cell in enumerate(row, start=1):
                if cell.value != "":
                    value = meanings.get(cell.ctype, lambda value: value)(cell.value)
                    code = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                    page.cells[line, column] = (value, code.format_str if code else "")
        page.hidden_lines = {n + 1 for n, info in sheet.rowinfo_map.items() if info.hidden}
        page.hidden_columns = {n + 1 for n, info in sheet.colinfo_map.items() if info.hidden}
        page.merged = [((top + 1, left + 1), end) for top, end, left, _ in sheet.merged_cells]
        yield page


def _ods_value(cell: Any) -> tuple[object, str]:
    """An ods cell holds the text that it shows, which tells its format."""
    from odf.teletype import extractText

    shown = " ".join(extractText(part) for part in cell.childNodes if part.tagName == "text:p")
    kind = cell.getAttrNS(_ODS_OFFICE, "value-type")
    if kind == "date":
        return cell.getAttrNS(_ODS_OFFICE, "date-value"), ""
    if kind not in ("float", "percentage", "currency") or shown.startswith(("#", "Err:")):
        return shown, ""
    value, percent = float(cell.getAttrNS(_ODS_OFFICE, "value")), "%" * (kind == "percentage")
    match = re.search(r"(\d[\d.,\s']*?)(?:[.,](\d+))?([eE][-+]?\d+)?\D*$", shown)
    if not match:
        return value, percent
    # In 1,250 the last three digits may be thousands.
    digits = re.sub(r"\D", "", match[1]) + (match[2] or "")
    grouped = not match[3] and abs(abs(value) * (100 if percent else 1) - int(digits)) <= 0.5
    decimals = 0 if grouped and value else len(match[2] or "")
    return value, "0." + "0" * decimals + "E+00" * bool(match[3]) + percent


def _ods_spans(elements: list[Any], repeats: str) -> Iterator[tuple[range, Any]]:
    start = 1
    for element in elements:
        count = int(element.getAttrNS(_ODS_TABLE, repeats) or 1)
        yield range(start, start + count), element
        start += count


def _ods_pages(raw: bytes) -> Iterator[_Worksheet]:
    from odf import opendocument, style, table

    def is_hidden(element: Any) -> bool:
        return element.getAttrNS(_ODS_TABLE, "visibility") in ("collapse", "filter")

    book = opendocument.load(io.BytesIO(raw))
    hiding_styles = {
        properties.parentNode.getAttrNS(_ODS_STYLE, "name")
        for properties in book.getElementsByType(style.TableProperties)
        if properties.getAttrNS(_ODS_TABLE, "display") == "false"
    }
    for sheet in book.spreadsheet.getElementsByType(table.Table):
        hidden = sheet.getAttrNS(_ODS_TABLE, "style-name") in hiding_styles
        page = _Worksheet(sheet.getAttrNS(_ODS_TABLE, "name") or "Sheet", hidden)
        declared = sheet.getElementsByType(table.TableColumn)
        for columns, element in _ods_spans(declared, "number-columns-repeated"):
            page.hidden_columns.update(columns[:MAX_COLUMNS] if is_hidden(element) else ())
        rows = sheet.getElementsByType(table.TableRow)
        for lines, row in _ods_spans(rows, "number-rows-repeated"):
            cells = [child for child in row.childNodes if child.tagName.endswith("table-cell")]
            for columns, cell in _ods_spans(cells, "number-columns-repeated"):
                content, formula = _ods_value(cell), cell.getAttrNS(_ODS_TABLE, "formula")
                if formula and not cell.childNodes and content[0] == "":
                    content = (formula.removeprefix("of:"), "")
                    page.uncalculated.add((lines[0], columns[0]))
                if content[0] == "" or "covered" in cell.tagName:
                    continue
                if len(page.cells) + len(lines) * len(columns) > _MAX_CELLS:
                    raise ValueError(f"it has more than the limit of {_MAX_CELLS} cells")
                page.cells |= {(line, column): content for line in lines for column in columns}
                page.hidden_lines.update(lines if is_hidden(row) else ())
                spanned = int(cell.getAttrNS(_ODS_TABLE, "number-rows-spanned") or 1)
                if spanned > 1:
                    page.merged.append(((lines[0], columns[0]), lines[0] + spanned - 1))
        yield page


def _listed(noun: str, names: list[str]) -> str:
    shown = ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
    return f"{noun} {shown} is" if len(names) == 1 else f"{noun}s {shown} are"


def _grid(path: Path, page: _Worksheet, as_shown: bool) -> Grid:
    texts: dict[int, list[str]] = defaultdict(list)
    lines, columns, rounded = set(), set(), []
    for (line, column), (value, code) in sorted(page.cells.items()):
        if not (text := cell_text(value, code, as_shown).strip()):
            continue
        if column > MAX_COLUMNS:
            raise refuse(path, line, f"the row has more than the limit of {MAX_COLUMNS} columns")
        if line in page.hidden_lines:
            lines.add(line)
        elif column in page.hidden_columns:
            columns.add(column)
        else:
            texts[line] += [""] * (column - 1 - len(texts[line])) + [text]
            if as_shown and text != cell_text(value, code, False):
                rounded.append(line)
    rows, last = list(trimmed(path, texts.items())), max(texts, default=0)
    grid = Grid(
        path,
        [row for row in rows if not is_comment(row[1])],
        page.name,
        hidden=page.hidden,
        comments=[(n, [row[0].lstrip("# "), *row[1:]]) for n, row in rows if is_comment(row)],
        merged={
            (line, left): (top, left)
            for (top, left), bottom in page.merged
            if (top, left) in page.cells
            for line in range(top + 1, min(bottom, last) + 1)
        },
        uncalculated=frozenset(page.uncalculated),
    )
    for noun, hidden, spell in (("row", lines, str), ("column", columns, column_letter)):
        if hidden:
            cause = f"{_listed(noun, [spell(n) for n in sorted(hidden)])} hidden, and left unread"
            grid.passed_over.append(grid.problem(min(hidden) if noun == "row" else 1, cause))
    if rounded:
        cause = "numbers are read as the sheet shows them, without the digits that it hides"
        grid.notes.append(grid.problem(rounded[0], cause))
    return grid


def is_workbook(raw: bytes) -> bool:
    """By content, since many an .xls file is text."""
    return raw.startswith((_ZIP, _OLE))


def _pages(path: Path, raw: bytes, wanted: Wanted) -> Iterator[_Worksheet]:
    if raw.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in raw:
            raise refuse(path, 1, "the workbook has a password; save a copy without one")
        return _xls_pages(raw)
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
        limit = f"{_MAX_UNPACKED_BYTES / 1e6:g} MB"
        raise refuse(path, 1, f"the workbook unpacks to more than the limit of {limit}")
    return _ods_pages(raw) if "content.xml" in archive.namelist() else _xlsx_pages(raw, wanted)


def workbook_grids(path: Path, raw: bytes, as_shown: bool, wanted: Wanted) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that a table does not need
            return [_grid(path, page, as_shown) for page in _pages(path, raw, wanted)]
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        cause = f"the workbook cannot be read ({error}); save it again as xlsx or CSV"
        raise refuse(path, 1, cause) from None
