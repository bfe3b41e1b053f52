"""Tables of vapour or liquid by T and P: a surface, then labels, runs, blocks and lone cells."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.engine import patterns
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.predicted_table import Axis, PredictedTable, Spot
from chlorotherm.audit.engine.repairs import SUREST
from chlorotherm.audit.engine.robust import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding, Kind, marking
from chlorotherm.audit.surfaces.choice import FittedTable, best_surface
from chlorotherm.audit.surfaces.first_guess import apparent_R, below_boiling
from chlorotherm.audit.surfaces.labels import wrong_labels
from chlorotherm.audit.surfaces.states import QUANTITIES, States, Surface
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import Table, TableKind
from chlorotherm.thermo.constants import Array, Mask

_LARGEST_PART = 800  # rows under one free surface; a larger table is split, so time grows linearly
_MOST_LISTED = 4


def _names(table: Table) -> list[str]:
    return ["rho" if "rho" in table and "V" not in table else "V", *QUANTITIES[1:]]


def _label_steps(reading: BestReading, table: Table, T: Array, P: Array) -> Array:
    steps = np.array([[reading.label_step(cell) for cell in table.columns[name]] for name in "TP"])
    # A temperature that only one isobar has is its boiling point, which only looks round.
    _, where, counts = np.unique(T, return_inverse=True, return_counts=True)
    ends = (P != np.roll(P, 1)) | (P != np.roll(P, -1))
    boiling = (counts[where] == 1) & (ends | [cell.number % 1 != 0 for cell in table.columns["T"]])
    if np.median(counts[where]) > 1:
        for row in {*np.flatnonzero(boiling), *table.saturated_rows}:
            cell = table.columns["T"][row]
            finest = 10.0 ** -reading.precision[cell].finest * cell.unit.scale
            own = finest if table.zeros_lost or cell.blank else cell.resolution
            steps[0, row] = np.nan_to_num(own)
    return steps


def _states(case: Case, reading: BestReading, table: Table) -> States:
    names = _names(table)
    T, P = (np.where(x > 0, x, np.nan) for x in (reading.column(table, name) for name in "TP"))
    read = np.array([reading.column(table, name) for name in names])
    steps = np.array([reading.steps(table.columns[n]) if n in table else T * np.nan for n in names])
    if names[0] == "rho":
        read[0], steps[0] = 1 / read[0], steps[0] / read[0] ** 2
    R = case.R if case.knows_R else apparent_R(T, P, read[0], read[2], case.R)
    return States(T, P, read, steps, _label_steps(reading, table, T, P), R)


def _grid(reading: BestReading, table: Table, surface: Surface) -> PredictedTable:
    names, states = _names(table), surface.states
    present = [q for q in range(len(surface.expected)) if names[q] in table]

    def as_printed(q: int, value: Array, spread: Array) -> tuple[Array, Array]:
        return (1 / value, spread / value**2) if names[q] == "rho" else (value, spread)

    def rival(spot: Spot) -> tuple[Spot, float, float] | None:
        other, gap, sd = surface.fit.rival(present[spot[0]] * len(table) + spot[1])
        q, row = divmod(other, len(table))
        if q not in present or not np.isfinite(gap):
            return None
        sd = np.hypot(sd, surface.fit.noise_sd[other])
        value, spread = as_printed(q, states.read[q, row] - gap, np.array(sd))
        return (present.index(q), row), float(value), float(spread)

    predictions = [as_printed(q, surface.expected[q], surface.spread[q]) for q in present]
    expected, spread = np.swapaxes(predictions, 0, 1)
    expected[:, states.in_other_phase(surface.expected)] = np.nan  # it has not seen that phase
    T, P = table.columns["T"], table.columns["P"]
    axes = Axis(T, states.T, "isobar"), Axis(P, states.P, "isotherm")
    return PredictedTable(
        reading, axes, [table.columns[names[q]] for q in present], expected, spread, rival
    )


def _label_pins(grid: PredictedTable, surface: Surface) -> Expectations:
    """A label is as sure as the sound cell of its row that moves most with it."""
    expectations, states = Expectations(), surface.states
    sd = np.hypot(ROUNDING_SD * states.steps[: len(surface.spread)], surface.spread)
    sound = np.abs(states.read[: len(sd)] - surface.expected) < THRESHOLD * sd
    both = states.label_slopes(surface.expected[0])[:, : len(sd)]
    for axis, slopes in zip(grid.axes, both, strict=True):
        reach = THRESHOLD * np.min(np.where(sound, sd / np.abs(slopes), np.inf), axis=0)
        for cell, value, tolerance in zip(axis.cells, axis.values, reach, strict=True):
            expectations.tighten(cell, value, tolerance)
    return expectations


def _unchecked(grid: PredictedTable) -> Iterator[Finding]:
    unchecked = np.isnan(grid.expected).all(axis=0) & np.isfinite(grid.read).any(axis=0)
    if rows := np.flatnonzero(unchecked).tolist():
        listed = "; ".join(grid.where([row]) for row in rows[:_MOST_LISTED])
        listed += "; …" * (len(rows) > _MOST_LISTED)
        evidence = f"{counted(len(rows), 'row')} cannot be checked by any others: {listed}."
        marks = (cells[row] for row in rows for cells in grid.columns)
        yield marking(Kind.UNCHECKED, marks, evidence, 1.0, size=len(rows))


def _zero_rows(table: Table) -> Mask:
    """As a spreadsheet has where the print has nothing. A lone H or S may be 0; a lone V cannot."""
    names = [name for name in _names(table) if name in table]
    zeros = np.all([table.values(name) == 0 for name in names], axis=0)
    return zeros & (len(names) > 1 or names[0] == _names(table)[0])


def _patterns(grid: PredictedTable) -> list[Finding]:
    slipped = list(patterns.slips(grid, grid.suspects))
    from_a_zero = [cells[0].quantity in QUANTITIES[1:] for cells in grid.columns]
    return [*slipped, *patterns.blocks(grid, _unexplained(grid, slipped), from_a_zero)]


def _audit(case: Case, table: Table) -> Iterator[object]:
    declared = bool(case.paper and case.paper.eos_constants.cells)
    if (zeros := _zero_rows(table)).any():
        columns = [table.columns[name] for name in _names(table) if name in table]
        marks = (cells[row] for row in np.flatnonzero(zeros) for cells in columns)
        count = counted(zeros.sum(), "state")
        evidence = f"Every value is 0 in {count}; that can only mean no entry."
        yield marking(Kind.BLOCK, marks, evidence, SUREST)
        table = table.take(np.flatnonzero(~zeros).tolist())
    reading = case.reading
    surface, martin_hou = best_surface(_states(case, reading, table), case.critical, declared)
    if surface is None:
        evidence = (
            "No smooth surface fits this table, so its cells are unchecked. It may have too few "
            "rows, too many errors, or other units than its headings."
        )
        yield from (Finding(Kind.UNCHECKED, cell, evidence, 1.0) for cell in table.columns["T"][:1])
        return
    grid = _grid(reading, table, surface)
    found = _patterns(grid)
    whole = [finding for finding in found if finding.kind is not Kind.BLOCK]
    labels, (T, P) = wrong_labels(grid, surface, _unexplained(grid, whole))
    # Rows that were out of the fit for these causes can now join it, and be checked one by one.
    if causes := [*labels, *(finding for finding in whole if finding.rescaled)]:
        yield from (cause for cause in causes if not cause.cell.blank)  # a T may go unprinted
        reading = reading.after(causes)
        states = replace(_states(case, reading, table), T=T, P=P)
        again, martin_hou = best_surface(states, case.critical, declared, surface)
        grid = _grid(reading, table, surface := again or surface)
        found = _patterns(grid)
    yield from (*found, *grid.lone_cells(_unexplained(grid, found), "the rest of the table gives"))
    yield from (*_unchecked(grid), grid.expectations(), _label_pins(grid, surface))
    yield FittedTable(table, surface, martin_hou)


def _unexplained(grid: PredictedTable, findings: list[Finding]) -> frozenset[Spot]:
    explained = {cell for finding in findings for cell in finding.cells}
    return frozenset(spot for spot in grid.suspects if grid.cell(spot) not in explained)


def _parts(reading: BestReading, table: Table) -> Iterator[Table]:
    """Halve a large table along the axis that has more labels."""
    if len(table) <= _LARGEST_PART:
        yield table
        return
    labels = max((reading.column(table, name) for name in "PT"), key=lambda x: len(np.unique(x)))
    for rows in np.array_split(np.argsort(labels, kind="stable"), 2):
        yield from _parts(reading, table.take(sorted(rows.tolist())))


def _phases(reading: BestReading, table: Table) -> list[Table]:
    """Without volumes, one surface cannot hold both phases."""
    name = next(name for name in _names(table) if name in table)
    liquid = below_boiling(*(reading.column(table, each) for each in ("T", "P", name)))
    if name == _names(table)[0] or not liquid.any():
        return [table]
    return [table.take(np.flatnonzero(phase).tolist()) for phase in (~liquid, liquid)]


@check(Stage.SURFACES)
def single_phase(case: Case) -> Iterator[object]:
    tables = [t for t in case.tables_of(TableKind.SINGLE_PHASE) if any(n in t for n in _names(t))]
    if not (case.paper and case.paper.eos_constants.cells):
        tables = [part for table in tables for part in _parts(case.reading, table)]
    tables = [phase for table in tables for phase in _phases(case.reading, table)]
    for done, table in enumerate(tables):
        case.progress(done / len(tables))
        yield from _audit(case, table)


@check(Stage.LAWS)
def identities(case: Case) -> Iterator[Law]:
    # A row that a finding has spoken for would only repeat it.
    spoken = (f for f in case.findings if f.kind not in (Kind.UNIT, Kind.UNCHECKED))
    done = {cell for finding in spoken for cell in finding.cells}
    laws: dict[str, tuple[list[str], Callable[..., Array]]] = {
        "U = H − PV": (["P", "V", "H", "U"], lambda P, V, H, U: H - P * V - U),
        "U = H − P/ρ": (["P", "rho", "H", "U"], lambda P, rho, H, U: H - P / rho - U),
        "ρ·V = 1": (["P", "V", "rho"], lambda P, V, rho: rho * V - 1),
    }
    for table in case.tables_of(TableKind.SINGLE_PHASE):
        for statement, (names, gap) in laws.items():
            if names[1] == _names(table)[0]:
                sound = [row for row in table.complete_rows(*names) if done.isdisjoint(row[1:])]
                yield Law(statement, Nature.IDENTITY, sound, gap, labels=(0,))
