"""OpenDocument spreadsheets, as LibreOffice saves them."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

from chlorotherm.reading.formats.file_format import FileFormat, GridOptions
from chlorotherm.reading.formats.workbook import (
    ZIP_SIGNATURE,
    StoredSheet,
    check_unpacked_size,
    workbook_grids,
)
from chlorotherm.reading.grid import MAX_COLUMNS, Grid

_MAX_CELLS = 5_000_000  # an ods file can repeat one cell without end
_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
_OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0"
_STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0"
_SHOWN_NUMBER = re.compile(
    r"(?P<whole>\d[\d.,\s']*?)(?:[.,](?P<decimals>\d+))?(?P<exponent>[eE][-+]?\d+)?\D*$"
)


def _recognises(raw: bytes) -> bool:
    if not raw.startswith(ZIP_SIGNATURE):
        return False
    try:
        return "content.xml" in zipfile.ZipFile(io.BytesIO(raw)).namelist()
    except Exception:  # zipfile raises many types; the xlsx reader reports the damage
        return False


def _number_format(shown: str, value: float, is_percentage: bool) -> str:
    """The format under which `value` gives the text that the cell shows."""
    percent = "%" if is_percentage else ""
    match = _SHOWN_NUMBER.search(shown)
    if not match:
        return percent
    decimals = match["decimals"] or ""
    if match["exponent"]:
        return f"0.{'0' * len(decimals)}E+00{percent}"
    # In 1,250 the last three digits may be thousands.
    as_integer = int(re.sub(r"\D", "", match["whole"]) + decimals)
    size = abs(value) * (100 if is_percentage else 1)
    if value and abs(size - as_integer) <= 0.5:
        decimals = ""
    return f"0.{'0' * len(decimals)}{percent}"


def _content(cell: Any) -> tuple[object, str]:
    """A cell's value and number format."""
    from odf.teletype import extractText

    shown = " ".join(extractText(part) for part in cell.childNodes if part.tagName == "text:p")
    kind = cell.getAttrNS(_OFFICE, "value-type")
    if kind == "date":
        return cell.getAttrNS(_OFFICE, "date-value"), ""
    if kind not in ("float", "percentage", "currency") or shown.startswith(("#", "Err:")):
        return shown, ""
    value = float(cell.getAttrNS(_OFFICE, "value"))
    return value, _number_format(shown, value, kind == "percentage")


def _repeated(elements: list[Any], attribute: str) -> Iterator[tuple[range, Any]]:
    """Each element with the lines or columns that it stands for."""
    start = 1
    for element in elements:
        count = int(element.getAttrNS(_TABLE, attribute) or 1)
        yield range(start, start + count), element
        start += count


def _is_hidden(element: Any) -> bool:
    return element.getAttrNS(_TABLE, "visibility") in ("collapse", "filter")


def _store_row(stored: StoredSheet, lines: range, row: Any) -> None:
    cells = [child for child in row.childNodes if child.tagName.endswith("table-cell")]
    for columns, cell in _repeated(cells, "number-columns-repeated"):
        value, code = _content(cell)
        formula = cell.getAttrNS(_TABLE, "formula")
        if formula and not cell.childNodes and value == "":
            value = formula.removeprefix("of:")
            stored.uncalculated.add((lines[0], columns[0]))
        if value == "" or "covered" in cell.tagName:
            continue
        if len(stored.cells) + len(lines) * len(columns) > _MAX_CELLS:
            raise ValueError(f"it has more than the limit of {_MAX_CELLS} cells")
        stored.cells |= dict.fromkeys(product(lines, columns), (value, code))
        if _is_hidden(row):
            stored.hidden_lines.update(lines)
        spanned = int(cell.getAttrNS(_TABLE, "number-rows-spanned") or 1)
        if spanned > 1:
            stored.merged.append(((lines[0], columns[0]), lines[0] + spanned - 1))


def _sheets(path: Path, raw: bytes) -> Iterator[StoredSheet]:
    from odf import opendocument, style, table

    check_unpacked_size(path, raw)
    book = opendocument.load(io.BytesIO(raw))
    hiding_styles = {
        properties.parentNode.getAttrNS(_STYLE, "name")
        for properties in book.getElementsByType(style.TableProperties)
        if properties.getAttrNS(_TABLE, "display") == "false"
    }
    for sheet in book.spreadsheet.getElementsByType(table.Table):
        hidden = sheet.getAttrNS(_TABLE, "style-name") in hiding_styles
        stored = StoredSheet(sheet.getAttrNS(_TABLE, "name") or "Sheet", hidden)
        declared = sheet.getElementsByType(table.TableColumn)
        for columns, element in _repeated(declared, "number-columns-repeated"):
            if _is_hidden(element):
                stored.hidden_columns.update(columns[:MAX_COLUMNS])
        rows = sheet.getElementsByType(table.TableRow)
        for lines, row in _repeated(rows, "number-rows-repeated"):
            _store_row(stored, lines, row)
        yield stored


def _read(path: Path, raw: bytes, options: GridOptions) -> list[Grid]:
    return workbook_grids(path, _sheets(path, raw), options.as_shown)


FORMAT = FileFormat(suffixes=(".ods",), recognises=_recognises, read=_read, rank=3)
