"""Files of each format as grids of text.

A format is a module of this folder that defines a `FileFormat` named FORMAT. It is found by
itself. Every such module is imported to read any file, so it imports its library only on use.
"""

import importlib
import pkgutil
from pathlib import Path

from chlorotherm.reading.formats.file_format import (
    FileFormat,
    GridOptions,
    HeaderScore,
    SheetFilter,
)
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.text import MAX_TABLE_BYTES, read_bytes


def file_formats() -> list[FileFormat]:
    """All formats, by rank."""
    names = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    modules = [importlib.import_module(name) for name in names]
    formats = [module.FORMAT for module in modules if hasattr(module, "FORMAT")]
    return sorted(formats, key=lambda each: each.rank)


def sure_suffixes() -> list[str]:
    """The suffixes of files that are meant as tables, and never as notes."""
    return [suffix for each in file_formats() for suffix in each.sure_suffixes]


def table_suffixes() -> list[str]:
    """The suffixes of files that may hold a table, the likeliest first."""
    suffixes = [suffix for each in file_formats() for suffix in each.suffixes]
    return list(dict.fromkeys(sure_suffixes() + suffixes))


def _format_of(raw: bytes) -> FileFormat:
    """By content, since many an .xls file is text."""
    formats = file_formats()
    # The rarer formats are asked first: an ods file is a zip archive, as xlsx takes any to be.
    for each in reversed(formats):
        if each.recognises and each.recognises(raw):
            return each
    return next(each for each in formats if each.recognises is None)


def read_grids(
    path: Path,
    as_shown: bool = False,
    wanted: SheetFilter = lambda sheet: True,
    header_score: HeaderScore = lambda rows: 0,
) -> list[Grid]:
    """A text file's one grid, or one for each sheet of a workbook. See `GridOptions`."""
    raw = read_bytes(path, MAX_TABLE_BYTES)
    return _format_of(raw).read(path, raw, GridOptions(as_shown, wanted, header_score))
