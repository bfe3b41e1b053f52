"""Cp, Cv and the speed of sound in a single-phase table.

Within one phase, each is smooth along every isobar and every isotherm.
A long line is fitted in pieces, so that a peak near the critical point spoils only its own.
`headings.py` holds the whole columns against the enthalpy and the volume.
"""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.laws import Law
from chlorotherm.audit.engine.lines import jumps_apart, runs_of_label, smoothness
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.column_scales import ROUGHLY, ColumnScales
from chlorotherm.audit.surfaces.first_guess import neighbours
from chlorotherm.reading.printed import Table, TableKind

_NAMES = ("Cp", "Cv", "w")
_SHOW_BOILING = ("V", "rho", "H", "S", "U", *_NAMES)  # the first that a table has is used
_LONGEST_PIECE = 60  # rows


def _tables(case: Case) -> list[Table]:
    tables = case.tables_of(TableKind.SINGLE_PHASE)
    return [table for table in tables if any(name in table for name in _NAMES)]


def _pieces(case: Case, table: Table, moving: str, fixed: str) -> Iterator[list[int]]:
    """The rows of each piece of each line on which one key is fixed."""
    along, across = (case.reading.column(table, key) for key in (moving, fixed))
    witness = next(name for name in _SHOW_BOILING if name in table)
    values = case.reading.column(table, witness)
    steps = case.reading.steps(table.columns[witness])
    if witness in ("V", "rho"):
        values, steps = np.log(values), steps / values
    for label in np.unique(across[np.isfinite(across)]):
        line = np.flatnonzero((across == label) & (along > 0))
        line = line[np.argsort(along[line], kind="stable")]
        for run in runs_of_label(along[line]) if len(line) else []:
            for phase in jumps_apart(line[run].tolist(), np.log(along), values, steps):
                count = 1 + len(phase) // _LONGEST_PIECE
                yield from (piece.tolist() for piece in np.array_split(phase, count))


def _smooth_along(case: Case, table: Table, moving: str, fixed: str) -> Iterator[Law]:
    names = [name for name in _NAMES if name in table]
    for rows in _pieces(case, table, moving, fixed):
        if len(rows) > FEWEST_ROWS:
            columns = table.take(rows).columns
            for name in names:
                yield from smoothness(
                    case.reading, columns[moving], columns[name], logarithmic=True
                )


@check(Stage.SCALES)
def heat_capacity_unit(case: Case) -> Iterator[Finding]:
    for table in _tables(case):
        scales = ColumnScales(case.reading, table, case.molar_mass)
        isobars = neighbours(scales["P"], scales["T"])
        by_enthalpy = isobars.rise(scales["H"]) / isobars.rise(scales["T"])
        ratios = by_enthalpy / scales["Cp"][[*isobars]].mean(axis=0)
        scales.test_factor("Cp", ratios, ROUGHLY, "dh = Cp dT", usual_only=True)
        yield from scales.found.values()


@check(Stage.LAWS)
def derivative_properties(case: Case) -> Iterator[Law]:
    for table in _tables(case):
        yield from _smooth_along(case, table, moving="T", fixed="P")
        yield from _smooth_along(case, table, moving="P", fixed="T")
