"""Printed property tables from files as people have them: any format, layout and units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from molmass import FormulaError

from chlorotherm.errors import ChlorothermError, InputError, Problem, collecting, nearest_name
from chlorotherm.reading.captions import Caption
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.formula import parse_formula
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.layouts.assembly import find_tables
from chlorotherm.reading.layouts.column_units import TableWithUnits, UnitReader
from chlorotherm.reading.layouts.inference.molar_mass import molar_mass_of
from chlorotherm.reading.layouts.joining import are_complementary, joined
from chlorotherm.reading.layouts.named_columns import parse_columns
from chlorotherm.reading.printed import MassOrigin, TableSet
from chlorotherm.reading.units import parse_unit

_MASS_MISMATCH = 0.04  # well beyond what the extrapolation to zero density can miss by
_LONGEST_FORMULA = 100  # characters


@dataclass
class TableReading:
    sets: list[TableSet] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # what was assumed
    unread: list[Problem] = field(default_factory=list)  # what is in no table
    errors: list[Problem] = field(default_factory=list)  # files that gave no table


def _formula_mass(formula: str) -> float:
    """In kg/mol."""
    try:
        mass = float(parse_formula(formula[:_LONGEST_FORMULA]).mass) / 1e3
    except (FormulaError, ValueError):
        mass = 0.0
    if not mass > 0:
        raise ChlorothermError(f"'{formula}' is not a chemical formula; write the like of CCl2F2")
    return mass


def _once_each(problems: list[Problem]) -> list[Problem]:
    """The first problem of each cause, which every block of a table may repeat."""
    first = {problem.cause: problem for problem in reversed(problems)}
    return list(reversed(first.values()))


def tables_in_grid(
    grid: Grid,
    reading: TableReading,
    molar_mass: float | None,
    columns: Sequence[Caption] = (),
    unit_of: UnitReader = parse_unit,
) -> list[TableWithUnits]:
    """All that is assumed or left out goes into `reading`."""
    unread: list[Problem] = []
    drafts = find_tables(grid, columns, unread)
    tables = [TableWithUnits(draft, unit_of, molar_mass, unread) for draft in drafts]
    tables = [table for table in tables if table.usable]
    if grid.uncalculated:
        unread.append(grid.uncalculated_problem())
    if not tables and not unread and grid.rows:
        unread.append(grid.problem(1, "no table of numbers was found"))
    reading.unread += grid.passed_over + _once_each(unread)
    reading.notes += grid.notes
    return tables


def _molar_mass(
    tables: list[TableWithUnits], given: float | None, notes: list[Problem]
) -> tuple[float, MassOrigin]:
    """By the formula, or else from columns on two bases, or else from the dilute gas."""
    per_mass = [table for table in tables if table.has_units_per_mass]
    by_gas, sure = molar_mass_of([table.per_kilogram() for table in per_mass])
    if given:
        if sure and abs(by_gas / given - 1) > _MASS_MISMATCH:
            cause = (
                f"the formula gives {given * 1e3:.2f} g/mol, but the table's dilute gas gives "
                f"about {by_gas * 1e3:.1f}; the formula or a unit is wrong"
            )
            notes.append(per_mass[0].draft.grid.problem(1, cause))
        return given, MassOrigin.GIVEN
    if not per_mass:
        return by_gas, MassOrigin.UNNEEDED
    for table in per_mass:
        between = table.mass_between_units(exactly=sure)
        # Where the gas shows it, a value far from that comes from a wrong column.
        contradicted = sure and abs(between / by_gas - 1) > _MASS_MISMATCH
        if between > 0 and not contradicted:
            return between, MassOrigin.BETWEEN_UNITS
    return by_gas, MassOrigin.INFERRED if sure else MassOrigin.NOMINAL


def _table_set(
    tables: list[TableWithUnits], given: float | None, reading: TableReading
) -> TableSet:
    mass, origin = _molar_mass(tables, given, reading.notes)
    if origin is MassOrigin.NOMINAL:
        for table in tables:
            reading.unread += table.keep_to_one_basis()
    return TableSet(joined([table.table(mass) for table in tables]), mass, origin)


def _is_among(sheets: Sequence[str], name: str) -> bool:
    """Letter case and spacing are free. If no sheet is named, all are."""
    keys = [each.casefold().split() for each in sheets]
    return not sheets or name.casefold().split() in keys


def _chosen(grids: list[Grid], sheets: Sequence[str], reading: TableReading) -> list[Grid]:
    """The named sheets, or else those that are not hidden."""
    if sheets:
        return [grid for grid in grids if not grid.sheet or _is_among(sheets, grid.sheet)]
    for grid in grids:
        if grid.hidden and grid.rows:
            reading.unread.append(grid.problem(1, "it is hidden; name it with --sheet to audit it"))
    return [grid for grid in grids if not grid.hidden]


def _tables_in_file(
    path: Path,
    grids: list[Grid],
    reading: TableReading,
    molar_mass: float | None,
    columns: Sequence[Caption],
) -> list[TableWithUnits]:
    """If there are none, what was left unread is raised as the reason."""
    before = len(reading.unread)
    tables = []
    for grid in grids:
        tables += tables_in_grid(grid, reading, molar_mass, columns)
    if not tables:
        causes = reading.unread[before:] or [Problem(path, 1, "the file holds no table")]
        del reading.unread[before:]
        raise InputError(*(replace(p, cause=f"NOT AUDITED: {p.cause}") for p in causes))
    return tables


def _sheets_stand_alone(tables: list[TableWithUnits]) -> bool:
    """Several sheets may be of several fluids, unless each has one property of the same table."""
    sheets = {id(table.draft.grid) for table in tables}
    parts = [(table.draft.layout, table.entries) for table in tables]
    return len(sheets) > 1 and not are_complementary(parts)


def _require_sheets(named: Sequence[str], offered: list[str]) -> None:
    for name in named:
        if not any(_is_among([name], sheet) for sheet in offered):
            raise ChlorothermError(f"there is no sheet '{name}'; {nearest_name(name, offered)}")


def read_tables(
    paths: Sequence[Path],
    sheets: Sequence[str] = (),
    formula: str | None = None,
    columns: str | None = None,
) -> TableReading:
    """Read files of one fluid. Unless sheets are named, each sheet of several stands alone."""
    reading = TableReading()
    given = _formula_mass(formula) if formula else None
    captions = parse_columns(columns) if columns else []
    fluids: dict[tuple[Path, str] | None, list[TableWithUnits]] = defaultdict(list)
    offered: list[str] = []
    for path in paths:
        with collecting(reading.errors):
            grids = read_grids(path, as_shown=True, wanted=partial(_is_among, sheets))
            offered += [grid.sheet for grid in grids if grid.sheet]
            chosen = _chosen(grids, sheets, reading)
            if sheets and not chosen:
                continue
            tables = _tables_in_file(path, chosen, reading, given, captions)
            alone = not sheets and _sheets_stand_alone(tables)
            for table in tables:
                fluid = (path, table.draft.grid.sheet) if alone else None
                fluids[fluid].append(table)
    _require_sheets(sheets, offered)
    reading.sets = [_table_set(tables, given, reading) for tables in fluids.values()]
    return reading
