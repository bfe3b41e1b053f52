"""Excel's workbooks before 2007."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from chlorotherm.errors import refuse
from chlorotherm.reading.formats.file_format import FileFormat, GridOptions
from chlorotherm.reading.formats.workbook import StoredSheet, workbook_grids
from chlorotherm.reading.grid import Grid

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # a locked xlsx file lies in an OLE one


def _value(book: Any, cell: Any) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value)
    return cell.value


def _number_format(book: Any, cell: Any) -> str:
    code = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return code.format_str if code else ""


def _sheets(raw: bytes) -> Iterator[StoredSheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=raw, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        stored = StoredSheet(sheet.name, hidden=bool(sheet.visibility))
        for line, row in enumerate(sheet.get_rows(), start=1):
            for column, cell in enumerate(row, start=1):
                if cell.value != "":
                    stored.cells[line, column] = (_value(book, cell), _number_format(book, cell))
        stored.hidden_lines = {n + 1 for n, info in sheet.rowinfo_map.items() if info.hidden}
        stored.hidden_columns = {n + 1 for n, info in sheet.colinfo_map.items() if info.hidden}
        stored.merged = [((top + 1, left + 1), end) for top, end, left, _ in sheet.merged_cells]
        yield stored


def _read(path: Path, raw: bytes, options: GridOptions) -> list[Grid]:
    if _ENCRYPTED in raw:
        raise refuse(path, 1, "the workbook has a password; save a copy without one")
    return workbook_grids(path, _sheets(raw), options.as_shown)


FORMAT = FileFormat(
    suffixes=(".xls",),
    recognises=lambda raw: raw.startswith(_OLE_SIGNATURE),
    read=_read,
    rank=2,
)
