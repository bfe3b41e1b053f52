"""Which files of a paper's folder are tables, and the tables in each."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from chlorotherm.errors import InputError, Problem
from chlorotherm.paper.tables import property_tables, side_table
from chlorotherm.project.paths import MAIN_TABLES
from chlorotherm.reading.formats import sure_suffixes, table_suffixes
from chlorotherm.reading.layouts.column_units import UnitReader
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.reading.table_reader import TableReading

Corrector = Callable[[Path, list[Cell]], list[Cell]]  # gives a file's cells with errata applied
_NOT_TABLES = {"errata", "unplaced", "readme", "license", "licence"}
_HIDDEN_OR_LOCK = (".", "~")  # how the names of such files begin


def table_files(folder: Path) -> dict[str, Path]:
    """By stem. Of two files with one stem, the less likely suffix goes by its full name."""
    paths = [
        path
        for path in folder.iterdir()
        if path.stem.lower() not in _NOT_TABLES and not path.name.startswith(_HIDDEN_OR_LOCK)
    ]
    files: dict[str, Path] = {}
    for suffix in table_suffixes():
        for path in paths:
            if path.suffix.lower() == suffix:
                name = path.name if path.stem in files else path.stem
                files[name] = path
    return dict(sorted(files.items()))


@dataclass
class TableFolder:
    """Files are read on demand, and once, so that a job depends only on those that it uses."""

    folder: Path
    unit_of: UnitReader
    molar_mass: float
    has_property_tables: bool  # otherwise every file is a side table
    correct: Corrector
    reading: TableReading
    _read: dict[str, list[Table]] = field(default_factory=dict)

    def tables_in(self, name: str) -> list[Table]:
        if name not in self._read:
            path = table_files(self.folder)[name]
            try:
                self._read[name] = self._corrected(path, self._read_file(path))
            except InputError as error:
                # A text file may well be notes or raw OCR, so it does not stop the paper.
                if name in MAIN_TABLES or path.suffix.lower() in sure_suffixes():
                    raise
                self._read[name] = []
                self.reading.unread += error.problems[:1]
        return self._read[name]

    def _read_file(self, path: Path) -> list[Table]:
        tables = []
        if self.has_property_tables:
            tables = property_tables(path, self.unit_of, self.molar_mass, self.reading)
        if not tables:
            side = side_table(path, self.unit_of, self.molar_mass, self.reading)
            if side.columns:
                tables = [side]
            else:
                self.reading.unread.append(Problem(path, 1, "no column has a unit"))
        for table in tables:
            self.reading.notes += table.unit_notes()
        return tables

    def _corrected(self, path: Path, tables: list[Table]) -> list[Table]:
        columns = [column for table in tables for column in table.columns.values()]
        cells = list(dict.fromkeys(cell for column in columns for cell in column))
        mended = dict(zip(cells, self.correct(path, cells), strict=True))
        return [_with_cells(table, mended) for table in tables]


def _with_cells(table: Table, mended: dict[Cell, Cell]) -> Table:
    columns = {name: [mended[cell] for cell in cells] for name, cells in table.columns.items()}
    return replace(table, columns=columns)
