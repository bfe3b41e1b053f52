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
from chlorotherm.reading.layouts.assembly import across_sheets, assembled, headed_sections
from chlorotherm.reading.layouts.column_units import TableWithUnits, UnitReader
from chlorotherm.reading.layouts.drafts import Draft
from chlorotherm.reading.layouts.identification.captioning import identify_columns
from chlorotherm.reading.layouts.inference.molar_mass import molar_mass_of
from chlorotherm.reading.layouts.joining import are_complementary, joined
from chlorotherm.reading.layouts.named_columns import parse_columns
from chlorotherm.reading.layouts.unread import NoLawFor
from chlorotherm.reading.printed import MassOrigin, TableSet
from chlorotherm.reading.tally import numbers_left_out
from chlorotherm.reading.units import parse_unit

_MASS_MISMATCH = 0.04  # well beyond what the extrapolation to zero density can miss by
_LONGEST_FORMULA = 100  # characters
_NO_TABLE = "no table of numbers was found"


@dataclass
class TableReading:
    sets: list[TableSet] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # what was assumed
    unread: list[Problem] = field(default_factory=list)  # what is in no table
    errors: list[Problem] = field(default_factory=list)  # files that gave no table
    left_out: dict[Path, int] = field(default_factory=dict)  # how many numbers are in no table

    @property
    def has_gaps(self) -> bool:
        """Whether something is unread that a check might have covered."""
        return not all(isinstance(problem, NoLawFor) for problem in self.unread)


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


def _drafts_in(grid: Grid, columns: Sequence[Caption], reading: TableReading) -> list[Draft]:
    unread: list[Problem] = []
    notes: list[Problem] = []
    sections = headed_sections(grid, columns, unread)
    identify_columns(sections, bool(columns), notes)
    drafts = assembled(sections, unread)
    if grid.uncalculated:
        unread.append(grid.uncalculated_problem())
    if not drafts and not unread and grid.rows:
        unread.append(grid.problem(1, _NO_TABLE))
    reading.unread += grid.passed_over + _once_each(unread)
    reading.notes += grid.notes + _once_each(notes)
    return drafts


def tables_in_grids(
    grids: Sequence[Grid],
    reading: TableReading,
    molar_mass: float | None,
    columns: Sequence[Caption] = (),
    unit_of: UnitReader = parse_unit,
) -> list[TableWithUnits]:
    """All that is assumed or left out goes into `reading`."""
    drafts = [draft for grid in grids for draft in _drafts_in(grid, columns, reading)]
    tables = []
    unread: list[Problem] = []
    for draft in across_sheets(drafts):
        before = len(unread)
        table = TableWithUnits(draft, unit_of, molar_mass, unread)
        if table.usable:
            tables.append(table)
        elif len(unread) == before:
            unread.append(draft.grid.problem(1, _NO_TABLE))
    reading.unread += _once_each(unread)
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
    tables = tables_in_grids(grids, reading, molar_mass, columns)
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


def _grids_of(source: Path | Grid, sheets: Sequence[str]) -> tuple[Path, list[Grid]]:
    if isinstance(source, Grid):
        return source.path, [source]
    return source, read_grids(source, as_shown=True, wanted=partial(_is_among, sheets))


def read_tables(
    sources: Sequence[Path | Grid],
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
    opened: list[Grid] = []
    for source in sources:
        with collecting(reading.errors):
            path, grids = _grids_of(source, sheets)
            offered += [grid.sheet for grid in grids if grid.sheet]
            chosen = _chosen(grids, sheets, reading)
            if sheets and not chosen:
                continue
            opened += chosen if sheets else grids
            tables = _tables_in_file(path, chosen, reading, given, captions)
            alone = not sheets and _sheets_stand_alone(tables)
            for table in tables:
                fluid = (path, table.draft.grid.sheet) if alone else None
                fluids[fluid].append(table)
    _require_sheets(sheets, offered)
    reading.sets = [_table_set(tables, given, reading) for tables in fluids.values()]
    for grid in opened:
        taken = [table for each in reading.sets for table in each.tables if table.path == grid.path]
        count = numbers_left_out(grid, taken)
        reading.left_out[grid.path] = reading.left_out.get(grid.path, 0) + count
    return reading
