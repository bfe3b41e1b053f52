"""Tables of vapour or liquid by T and P.

A surface is fitted to each, and predicts every cell from the others. The suspects are then given to
causes, the widest first: slipped runs and other reference states, wrong labels, blocks, and last
lone cells. Where whole rows had a wrong label or zero, the surface is fitted again with them.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.case import Case, FittedTable, Result
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.blocks import blocks
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.lines import jumps_apart
from chlorotherm.audit.engine.lone_cells import lone_cells
from chlorotherm.audit.engine.predicted_table import PredictedTable, Spot
from chlorotherm.audit.engine.repairs import SUREST
from chlorotherm.audit.engine.slipped_lines import slipped_lines
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.findings import Finding, Kind, marking
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.choice import best_surface
from chlorotherm.audit.surfaces.first_guess import below_boiling
from chlorotherm.audit.surfaces.labels import wrong_labels
from chlorotherm.audit.surfaces.printed_states import (
    column_names,
    label_expectations,
    predicted_table,
    printed_names,
    states_of,
)
from chlorotherm.audit.surfaces.states import VOLUME
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import Table, TableKind
from chlorotherm.thermo.constants import Array, Mask

_LARGEST_PART = 800  # rows under one surface; a larger table is split, so time grows linearly
_MOST_LISTED = 4  # unchecked rows that the evidence names
_ARBITRARY_ZERO = ("H", "S", "U")
_NO_SURFACE = (
    "No smooth surface fits this table, so its cells are unchecked. It may have too few rows, "
    "too many errors, or other units than its headings."
)
# Each with its columns; the second is the one that the surface took for the volume.
_IDENTITIES: dict[str, tuple[list[str], Callable[..., Array]]] = {
    "U = H − PV": (["P", "V", "H", "U"], lambda P, V, H, U: H - P * V - U),
    "U = H − P/ρ": (["P", "rho", "H", "U"], lambda P, rho, H, U: H - P / rho - U),
    "ρ·V = 1": (["P", "V", "rho"], lambda P, V, rho: rho * V - 1),
}


def _declares_martin_hou(case: Case) -> bool:
    return bool(case.paper and case.paper.eos_constants.cells)


def _has_volumes(table: Table) -> bool:
    return column_names(table)[VOLUME] in table


def _rows_of(table: Table, rows: Mask) -> Table:
    return table.take(np.flatnonzero(rows).tolist())


def _parts(reading: BestReading, table: Table) -> Iterator[Table]:
    """Halve a large table along the axis that has more labels."""
    if len(table) <= _LARGEST_PART:
        yield table
        return
    labels = max((reading.column(table, name) for name in "PT"), key=lambda x: len(np.unique(x)))
    for rows in np.array_split(np.argsort(labels, kind="stable"), 2):
        yield from _parts(reading, table.take(sorted(rows.tolist())))


def _either_side_of_boiling(reading: BestReading, isobar: Table) -> list[Table]:
    name = column_names(isobar)[VOLUME]
    T, values = reading.column(isobar, "T"), reading.column(isobar, name)
    steps = reading.steps(isobar.columns[name]) / values
    parts = jumps_apart(list(range(len(isobar))), T, np.log(values), steps)
    return (
        [isobar.take(rows) for rows in parts] if min(map(len, parts)) >= FEWEST_ROWS else [isobar]
    )


def _phases(reading: BestReading, table: Table) -> list[Table]:
    """Without volumes, one surface cannot hold both phases; nor can it on a single isobar."""
    if _has_volumes(table):
        is_one_isobar = len(np.unique(reading.column(table, "P"))) == 1
        return _either_side_of_boiling(reading, table) if is_one_isobar else [table]
    T, P, rising = (reading.column(table, name) for name in ("T", "P", printed_names(table)[0]))
    liquid = below_boiling(T, P, rising)
    return [_rows_of(table, ~liquid), _rows_of(table, liquid)] if liquid.any() else [table]


def _zero_rows(table: Table) -> Mask:
    """As a spreadsheet has where the print has nothing. A lone H or S may be 0; a lone V cannot."""
    names = printed_names(table)
    zeros = np.all([table.values(name) == 0 for name in names], axis=0)
    return zeros & (len(names) > 1 or _has_volumes(table))


def _no_entries(zero_rows: Table) -> Finding:
    columns = [zero_rows.columns[name] for name in printed_names(zero_rows)]
    marks = (cell for row in zip(*columns, strict=True) for cell in row)
    evidence = (
        f"Every value is 0 in {counted(len(zero_rows), 'state')}; that can only mean no entry."
    )
    return marking(Kind.BLOCK, marks, evidence, SUREST)


def _unexplained(predicted: PredictedTable, findings: list[Finding]) -> frozenset[Spot]:
    explained = {cell for finding in findings for cell in finding.cells}
    return frozenset(spot for spot in predicted.suspects if predicted.cell(spot) not in explained)


def _patterns(predicted: PredictedTable) -> list[Finding]:
    """Slipped runs, and then blocks among the suspects that are left."""
    slips = list(slipped_lines(predicted))
    arbitrary_zero = [cells[0].quantity in _ARBITRARY_ZERO for cells in predicted.columns]
    return [*slips, *blocks(predicted, _unexplained(predicted, slips), arbitrary_zero)]


def _unchecked_rows(predicted: PredictedTable) -> Iterator[Finding]:
    unchecked = np.isnan(predicted.expected).all(axis=0) & np.isfinite(predicted.read).any(axis=0)
    rows = np.flatnonzero(unchecked).tolist()
    if not rows:
        return
    places = [predicted.where([row]) for row in rows[:_MOST_LISTED]]
    if len(rows) > _MOST_LISTED:
        places.append("…")
    evidence = f"{counted(len(rows), 'row')} cannot be checked by any others: {'; '.join(places)}."
    marks = (cells[row] for row in rows for cells in predicted.columns)
    yield marking(Kind.UNCHECKED, marks, evidence, 1.0, size=len(rows))


def _judge(case: Case, table: Table) -> Iterator[Result]:
    declared = _declares_martin_hou(case)
    states = states_of(case.reading, table, case.R, case.knows_R)
    surface, martin_hou = best_surface(states, case.critical, declared)
    if surface is None:
        if len(table):
            yield Finding(Kind.UNCHECKED, table.columns["T"][0], _NO_SURFACE, 1.0)
        return
    predicted = predicted_table(case.reading, table, surface)
    patterns = _patterns(predicted)

    # A wrong label would make a block of its rows, so blocks do not yet count as explained.
    runs = [finding for finding in patterns if finding.kind is not Kind.BLOCK]
    labels, (T, P) = wrong_labels(predicted, surface, _unexplained(predicted, runs))
    # Rows that were out of the fit for these causes can now join it, and be checked one by one.
    if causes := [*labels, *(finding for finding in runs if finding.rescaled)]:
        yield from (cause for cause in causes if not cause.cell.blank)  # a T may go unprinted
        reading = case.reading.after(causes)
        states = replace(states_of(reading, table, case.R, case.knows_R), T=T, P=P)
        refitted, martin_hou = best_surface(states, case.critical, declared, surface)
        surface = refitted or surface
        predicted = predicted_table(reading, table, surface)
        patterns = _patterns(predicted)

    yield from patterns
    yield from lone_cells(predicted, _unexplained(predicted, patterns))
    yield from _unchecked_rows(predicted)
    yield predicted.expectations()
    yield label_expectations(predicted, surface)
    yield FittedTable(table, surface, martin_hou)


@check(Stage.SURFACES)
def single_phase(case: Case) -> Iterator[Result]:
    tables = [table for table in case.tables_of(TableKind.SINGLE_PHASE) if printed_names(table)]
    if not _declares_martin_hou(case):
        tables = [part for table in tables for part in _parts(case.reading, table)]
    tables = [phase for table in tables for phase in _phases(case.reading, table)]
    for done, table in enumerate(tables):
        case.progress(done / len(tables))
        zeros = _zero_rows(table)
        if zeros.any():
            yield _no_entries(_rows_of(table, zeros))
            table = _rows_of(table, ~zeros)
        yield from _judge(case, table)


@check(Stage.LAWS)
def identities(case: Case) -> Iterator[Law]:
    # A row that a finding has spoken for would only repeat it.
    spoken = (each for each in case.findings if each.kind not in (Kind.UNIT, Kind.UNCHECKED))
    done = {cell for finding in spoken for cell in finding.cells}
    for table in case.tables_of(TableKind.SINGLE_PHASE):
        for statement, (names, gap) in _IDENTITIES.items():
            if names[1] == column_names(table)[VOLUME]:
                rows = [row for row in table.complete_rows(*names) if done.isdisjoint(row[1:])]
                yield Law(statement, Nature.IDENTITY, rows, gap, labels=(0,))
