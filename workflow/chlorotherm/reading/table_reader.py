"""Printed property tables from files as people have them: any format, layout and units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from molmass import FormulaError

from chlorotherm.errors import ChlorothermError, InputError, Problem, collecting, nearest_name
from chlorotherm.reading.captions import Caption, read_captions
from chlorotherm.reading.formula import parse_formula
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.layouts.column_units import TableWithUnits, UnitReader
from chlorotherm.reading.layouts.drafts import LEFT_OUT, NAME_THE_COLUMNS
from chlorotherm.reading.layouts.inference import NOMINAL_MOLAR_MASS, molar_mass_of
from chlorotherm.reading.layouts.joining import are_complementary, joined
from chlorotherm.reading.layouts.lines import KEYS
from chlorotherm.reading.layouts.tables import find_tables
from chlorotherm.reading.printed import MassOrigin, TableSet
from chlorotherm.reading.sheet import read_grids
from chlorotherm.reading.units import parse_unit
from chlorotherm.thermo.quantities import DIMENSIONS

_MASS_MISMATCH = 0.04  # well beyond what the extrapolation to zero density can miss by


@dataclass
class TableReading:
    sets: list[TableSet] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # what was assumed
    unread: list[Problem] = field(default_factory=list)  # what is in no table
    errors: list[Problem] = field(default_factory=list)  # files that gave no table


def _formula_mass(formula: str) -> float:
    """In kg/mol."""
    try:
        mass = float(parse_formula(formula[:100]).mass) / 1e3
    except (FormulaError, ValueError):
        mass = 0.0
    if not mass > 0:
        raise ChlorothermError(f"'{formula}' is not a chemical formula; write the like of CCl2F2")
    return mass


def parse_columns(text: str) -> list[Caption]:
    """The captions of a list such as `T [°C],P [kPa],-,v`. An empty name or - skips a column."""
    names, depth = [""], 0
    for character in text:
        depth += (character in "[(") - (character in "])")
        if character in ",;" and depth <= 0:
            names.append("")
        else:
            names[-1] += character
    skips = ("", "skip", "ignore")
    captions = [
        LEFT_OUT if name.strip(" -_") in skips else read_captions([{1: name.strip()}])[1]
        for name in names
    ]
    if not any(caption.name in KEYS for caption in captions):
        raise ChlorothermError(f"--columns names neither T nor P; {NAME_THE_COLUMNS}")
    for caption in captions:
        if caption.name and caption.unit:
            parse_unit(caption.unit).molar(DIMENSIONS[caption.name], NOMINAL_MOLAR_MASS)
    return captions


def measure(
    grid: Grid,
    reading: TableReading,
    molar_mass: float | None,
    columns: Sequence[Caption] = (),
    unit_of: UnitReader = parse_unit,
) -> list[TableWithUnits]:
    """The tables of one grid. All that is assumed or left out goes into `reading`."""
    unread: list[Problem] = []
    drafts = find_tables(grid, columns, unread)
    tables = [t for d in drafts if (t := TableWithUnits(d, unit_of, molar_mass, unread)).usable]
    if grid.uncalculated:
        unread.append(grid.uncalculated_problem())
    if not tables and not unread and grid.rows:
        unread.append(grid.problem(1, "no table of numbers was found"))
    repeated = {problem.cause: problem for problem in reversed(unread)}  # once for all blocks
    reading.unread += [*grid.passed_over, *reversed(repeated.values())]
    reading.notes += grid.notes
    return tables


def _table_set(
    tables: list[TableWithUnits], given: float | None, reading: TableReading
) -> TableSet:
    per_mass = [t for t in tables if any(unit.per_mass for unit in t.units.values())]
    mass, sure = molar_mass_of([table.per_kilogram() for table in per_mass])
    if given and sure and abs(mass / given - 1) > _MASS_MISMATCH:
        cause = (
            f"the formula gives {given * 1e3:.2f} g/mol, but the table's dilute gas gives about "
            f"{mass * 1e3:.1f}; the formula or a unit is wrong"
        )
        reading.notes.append(per_mass[0].draft.grid.problem(1, cause))
    between = [table.mass_between_units(sure) for table in per_mass]
    # Where the gas shows it, a value far from that comes from a wrong column.
    between = [x for x in between if x > 0 and not (sure and abs(x / mass - 1) > _MASS_MISMATCH)]
    if given:
        mass, origin = given, MassOrigin.GIVEN
    elif not per_mass:
        origin = MassOrigin.UNNEEDED
    elif between:
        mass, origin = between[0], MassOrigin.BETWEEN_UNITS
    else:
        origin = MassOrigin.INFERRED if sure else MassOrigin.NOMINAL
    if origin is MassOrigin.NOMINAL:
        reading.unread += [problem for table in tables for problem in table.keep_to_one_basis()]
    return TableSet(joined([table.table(mass) for table in tables]), mass, origin)


def _is_among(sheets: Sequence[str], name: str) -> bool:
    """Letter case and spacing are free. If no sheet is named, all are."""
    keys = [each.casefold().split() for each in sheets]
    return not sheets or name.casefold().split() in keys


def _chosen(grids: list[Grid], sheets: Sequence[str], reading: TableReading) -> list[Grid]:
    if sheets:
        return [grid for grid in grids if not grid.sheet or _is_among(sheets, grid.sheet)]
    for grid in (grid for grid in grids if grid.hidden and grid.rows):
        reading.unread.append(grid.problem(1, "it is hidden; name it with --sheet to audit it"))
    return [grid for grid in grids if not grid.hidden]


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
    fluids: dict[object, list[TableWithUnits]] = defaultdict(list)
    offered: list[str] = []
    for path in paths:
        with collecting(reading.errors):
            grids = read_grids(path, as_shown=True, wanted=partial(_is_among, sheets))
            offered += [grid.sheet for grid in grids if grid.sheet]
            chosen, before = _chosen(grids, sheets, reading), len(reading.unread)
            found = [(grid, measure(grid, reading, given, captions)) for grid in chosen]
            found = [(grid, tables) for grid, tables in found if tables]
            parts = [(t.draft.layout, t.entries) for _, tables in found for t in tables]
            alone = len(found) > 1 and not sheets and not are_complementary(parts)
            for grid, tables in found:
                fluids[(path, grid.sheet) if alone else None] += tables
            if not found and (chosen or not sheets):
                causes = reading.unread[before:] or [Problem(path, 1, "the file holds no table")]
                del reading.unread[before:]
                raise InputError(*(replace(p, cause=f"NOT AUDITED: {p.cause}") for p in causes))
    for name in sheets:
        if not any(_is_among([name], sheet) for sheet in offered):
            raise ChlorothermError(f"there is no sheet '{name}'; {nearest_name(name, offered)}")
    reading.sets = [_table_set(tables, given, reading) for tables in fluids.values()]
    return reading
