"""A paper's table file as columns of printed cells. Damage in a cell is kept for the audit.

A *property table* gives states, in any layout. Any other is a *side table*, with one plain header.
"""

import re
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.project.paths import MAIN_TABLES
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.headers import Header
from chlorotherm.reading.layouts.column_units import UnitReader
from chlorotherm.reading.layouts.joining import joined
from chlorotherm.reading.notation import without_house_style
from chlorotherm.reading.numbers import has_decimal_commas
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.reading.sheet import Sheet, read_sheet
from chlorotherm.reading.table_reader import TableReading, tables_in_grids
from chlorotherm.reading.units import Unit, UnitError
from chlorotherm.thermo.quantities import DIMENSIONS

# The side tables that are known by their file's name, and the columns that each must have.
_SIDE_COLUMNS = {
    "saturated": ("T",),  # under another theory than Martin and Hou's
    "surface_tension": ("T",),
    "pressures": ("T", "P_calc", "P_obs"),
    "simpson": ("P", "T_from", "T_to", "dH_calc", "dH_table"),
    "liquid_heat_capacity": ("T", "Cs_calc"),
}
_COMPARISON = re.compile(r"_(calc|obs|deviation)\b")
_HEADER_ROWS = 3  # that are searched for the columns of a comparison
_FEWEST_STATES = 4  # fewer are a list of fixed points rather than a table


def _side_unit(header: Header, unit_of: UnitReader, molar_mass: float) -> Unit:
    if not header.unit:
        raise UnitError("it has no unit")
    unit = unit_of(header.unit)
    return unit.molar(DIMENSIONS[header.name], molar_mass) if header.name in DIMENSIONS else unit


def _side_column(sheet: Sheet, index: int, unit: Unit, decimal_comma: bool) -> list[Cell]:
    name = sheet.headers[index].name
    texts = without_house_style([fields[index] for _, fields in sheet.rows], decimal_comma)
    return [
        Cell(sheet.path, line, name, text, unit, sheet.name, index + 1)
        for (line, _), text in zip(sheet.rows, texts, strict=True)
    ]


def side_table(path: Path, unit_of: UnitReader, molar_mass: float, reading: TableReading) -> Table:
    """A table with one header of any names. The columns that have a unit are read."""
    required = _SIDE_COLUMNS.get(path.stem, ())
    sheet = read_sheet(path, required, as_shown=True)
    texts = (text for _, fields in sheet.rows for text in fields)
    decimal_comma = sheet.delimiter != "," and has_decimal_commas(texts)
    columns = {}
    causes = []
    for index, header in enumerate(sheet.headers):
        if not (header.known or header.unit):
            continue
        try:
            unit = _side_unit(header, unit_of, molar_mass)
        except UnitError as error:
            causes.append(f"column '{header.text}': {error}")
        else:
            columns[header.name] = _side_column(sheet, index, unit, decimal_comma)
    if not causes:
        causes = [f"there is no column '{name}'" for name in required if name not in columns]
    if not causes and not sheet.rows:
        causes = ["the table has no rows"]
    if causes:
        raise InputError(*(Problem(path, sheet.header_line, cause) for cause in causes))
    reading.notes += sheet.notes
    return Table(path, columns, sheet=sheet.name)


def _is_comparison(grid: Grid) -> bool:
    """Whether it sets calculated values against observed ones."""
    texts = (text for _, fields in grid.rows[:_HEADER_ROWS] for text in fields)
    return any(map(_COMPARISON.search, texts))


def property_tables(
    path: Path, unit_of: UnitReader, molar_mass: float, reading: TableReading
) -> list[Table]:
    """The tables of states in a file, in any layout; none if it is a side table."""
    is_main = path.stem in MAIN_TABLES
    if not is_main and path.stem in _SIDE_COLUMNS:
        return []
    grids = read_grids(path, as_shown=True)
    if not is_main and any(map(_is_comparison, grids)):
        return []
    attempt = TableReading()  # its messages count only if the file proves to hold such tables
    visible = [grid for grid in grids if not grid.hidden]
    found = tables_in_grids(visible, attempt, molar_mass, unit_of=unit_of)
    tables = [each.table(molar_mass) for each in found]
    for grid in grids:
        if grid.hidden and grid.rows:
            attempt.unread.append(grid.problem(1, "it is hidden"))
    if is_main and not tables:
        if attempt.unread:
            raise InputError(*attempt.unread)
        raise refuse(path, 1, "the table has no rows")
    if not is_main and not any(len(table) >= _FEWEST_STATES and "P" in table for table in tables):
        return []
    reading.notes += attempt.notes
    reading.unread += attempt.unread
    return joined(tables)
