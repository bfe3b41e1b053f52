"""Excel's workbooks since 2007."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from chlorotherm.reading.formats.file_format import FileFormat, GridOptions, SheetFilter
from chlorotherm.reading.formats.workbook import (
    ZIP_SIGNATURE,
    StoredSheet,
    check_unpacked_size,
    workbook_grids,
)
from chlorotherm.reading.grid import MAX_COLUMNS, Grid

_HIDDEN_MERGED_OR_FORMULA = re.compile(rb"hidden=|mergeCell|[<:]f[ >]")


def _note_if_uncalculated(cell: Any, stored: StoredSheet) -> None:
    from openpyxl.utils import coordinate_to_tuple

    formula = cell.find("{*}f")
    has_value = cell.findtext("{*}v") or cell.get("t") in ("str", "inlineStr")
    if formula is not None and not has_value:
        place = coordinate_to_tuple(cell.get("r"))
        stored.uncalculated.add(place)
        stored.cells[place] = (f"={formula.text or ''}", "")


def _note_structure(xml: bytes, stored: StoredSheet) -> None:
    """What openpyxl's streaming reader leaves out."""
    from defusedxml.ElementTree import iterparse
    from openpyxl.utils import range_boundaries

    if not _HIDDEN_MERGED_OR_FORMULA.search(xml):
        return
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        hidden = element.get("hidden") in ("1", "true")
        if tag == "c":
            _note_if_uncalculated(element, stored)
        elif tag == "row":
            if hidden:
                stored.hidden_lines.add(int(element.get("r")))
            element.clear()
        elif tag == "col" and hidden:
            last = min(int(element.get("max")), MAX_COLUMNS)
            stored.hidden_columns.update(range(int(element.get("min")), last + 1))
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.get("ref"))
            stored.merged.append(((top or 1, left or 1), bottom or 1))


def _fill(stored: StoredSheet, sheet: Any) -> None:
    sheet.reset_dimensions()  # some programs store them wrong
    for row in sheet.iter_rows():
        for cell in row:
            if cell.value is not None:
                stored.cells[cell.row, cell.column] = (cell.value, cell.number_format or "")
    with sheet._get_source() as source:
        _note_structure(source.read(), stored)


def _sheets(path: Path, raw: bytes, wanted: SheetFilter) -> Iterator[StoredSheet]:
    import openpyxl

    check_unpacked_size(path, raw)
    book: Any = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    for sheet in book.worksheets:
        stored = StoredSheet(sheet.title, hidden=sheet.sheet_state != "visible")
        if wanted(sheet.title):  # parsing is slow
            _fill(stored, sheet)
        yield stored


def _read(path: Path, raw: bytes, options: GridOptions) -> list[Grid]:
    return workbook_grids(path, _sheets(path, raw, options.wanted), options.as_shown)


FORMAT = FileFormat(
    suffixes=(".xlsx", ".xlsm"),
    recognises=lambda raw: raw.startswith(ZIP_SIGNATURE),
    read=_read,
    sure_suffixes=(".xlsx",),
    rank=1,
)
