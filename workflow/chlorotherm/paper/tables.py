"""A paper's table file as columns of printed cells. Damage in a cell is kept for the audit."""

import re
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.project.paths import MAIN_TABLES
from chlorotherm.reading.layouts.column_units import UnitReader
from chlorotherm.reading.layouts.joining import joined
from chlorotherm.reading.numbers import has_decimal_commas, without_house_style
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.reading.sheet import read_grids, read_sheet
from chlorotherm.reading.table_reader import TableReading, measure
from chlorotherm.reading.units import UnitError
from chlorotherm.thermo.quantities import DIMENSIONS

# Of two files with one stem, the earlier suffix gets the stem for its name.
TABLE_SUFFIXES = (".xlsx", ".csv", ".xlsm", ".xls", ".ods", ".tsv", ".txt", ".dat")
_SIDE_COLUMNS = {
    "saturated": ("T",),  # under another theory than Martin and Hou's
    "surface_tension": ("T",),
    "pressures": ("T", "P_calc", "P_obs"),
    "simpson": ("P", "T_from", "T_to", "dH_calc", "dH_table"),
    "liquid_heat_capacity": ("T", "Cs_calc"),
}
_COMPARISON = re.compile(r"_(calc|obs|deviation)\b")
_FEWEST_STATES = 4  # fewer are a list of fixed points rather than a table


def side_table(path: Path, unit_of: UnitReader, molar_mass: float, reading: TableReading) -> Table:
    """A table with one header of any names. The columns that have a unit are read."""
    required = _SIDE_COLUMNS.get(path.stem, ())
    sheet = read_sheet(path, required, as_shown=True)
    comma = sheet.delimiter != "," and has_decimal_commas(t for _, row in sheet.rows for t in row)
    columns, problems = {}, []
    for index, header in enumerate(sheet.headers):
        try:
            if header.known and not header.unit:
                raise UnitError("it has no unit")
            if header.unit:
                unit = unit_of(header.unit)
                if header.name in DIMENSIONS:
                    unit = unit.molar(DIMENSIONS[header.name], molar_mass)
                texts = without_house_style([row[index] for _, row in sheet.rows], comma)
                columns[header.name] = [
                    Cell(path, line, header.name, text, unit, sheet.name, index + 1)
                    for (line, _), text in zip(sheet.rows, texts, strict=True)
                ]
        except UnitError as error:
            problems.append(f"column '{header.text}': {error}")
    absent = [f"there is no column '{name}'" for name in required if name not in columns]
    if causes := problems or absent or ([] if sheet.rows else ["the table has no rows"]):
        raise InputError(*(Problem(path, sheet.header_line, cause) for cause in causes))
    reading.notes += sheet.notes
    return Table(path, columns, sheet=sheet.name)


def property_tables(
    path: Path, unit_of: UnitReader, molar_mass: float, reading: TableReading
) -> list[Table]:
    """The tables of states in a file, in any layout; none if it is a side table."""
    is_main, own = path.stem in MAIN_TABLES, TableReading()
    if path.stem in _SIDE_COLUMNS and not is_main:
        return []
    grids = read_grids(path, as_shown=True)
    heads = (text for grid in grids for _, row in grid.rows[:3] for text in row)
    if not is_main and any(map(_COMPARISON.search, heads)):
        return []
    tables = []
    for grid in grids:
        if grid.hidden:
            own.unread += [grid.problem(1, "it is hidden")] * bool(grid.rows)
        else:
            tables += [t.table(molar_mass) for t in measure(grid, own, molar_mass, (), unit_of)]
    if is_main and not tables:
        raise InputError(*own.unread) if own.unread else refuse(path, 1, "the table has no rows")
    if not is_main and not any(len(t) >= _FEWEST_STATES and "P" in t for t in tables):
        return []
    reading.notes += own.notes
    reading.unread += own.unread
    return joined(tables)
