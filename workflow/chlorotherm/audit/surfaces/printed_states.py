"""From a printed single-phase table to the numbers that a surface takes, and back to its cells."""

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.predicted_table import Axis, CellPrediction, PredictedTable, Spot
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Expectations
from chlorotherm.audit.surfaces.first_guess import apparent_R
from chlorotherm.audit.surfaces.states import (
    ENTHALPY,
    ENTROPY,
    QUANTITIES,
    VOLUME,
    States,
    Surface,
)
from chlorotherm.reading.printed import Table
from chlorotherm.thermo.constants import Array


def column_names(table: Table) -> list[str]:
    """The column that would give each of QUANTITIES; a density may stand for the volume."""
    volume = "rho" if "rho" in table and "V" not in table else "V"
    return [volume, *QUANTITIES[ENTHALPY:]]


def printed_names(table: Table) -> list[str]:
    """Those of them that the table has."""
    return [name for name in column_names(table) if name in table]


def _boiling_rows(table: Table, T: Array, P: Array) -> set[int]:
    """In a grid, a temperature that only one isobar has is its boiling point."""
    _, isotherm, lengths = np.unique(T, return_inverse=True, return_counts=True)
    if np.median(lengths[isotherm]) <= 1:  # it is no grid
        return set()
    ends_isobar = (P != np.roll(P, 1)) | (P != np.roll(P, -1))
    has_fraction = np.array([cell.number for cell in table.columns["T"]]) % 1 != 0
    boiling = (lengths[isotherm] == 1) & (ends_isobar | has_fraction)
    return {*np.flatnonzero(boiling).tolist(), *table.saturated_rows}


def _label_steps(reading: BestReading, table: Table, T: Array, P: Array) -> Array:
    of_T, of_P = ([reading.label_step(cell) for cell in table.columns[name]] for name in "TP")
    for row in _boiling_rows(table, T, P):  # these are rounded, however round they look
        cell = table.columns["T"][row]
        finest = 10.0 ** -reading.precision[cell].finest * cell.unit.scale
        of_T[row] = np.nan_to_num(finest if table.zeros_lost or cell.blank else cell.resolution)
    return np.array([of_T, of_P])


def states_of(reading: BestReading, table: Table, R: float, knows_R: bool) -> States:
    """Unless the caller `knows_R`, the table's own dilute gas gives it."""
    names = column_names(table)
    labels = (reading.column(table, name) for name in "TP")
    T, P = (np.where(values > 0, values, np.nan) for values in labels)
    read = np.array([reading.column(table, name) for name in names])
    steps = np.full_like(read, np.nan)
    for name in printed_names(table):
        steps[names.index(name)] = reading.steps(table.columns[name])
    if names[VOLUME] == "rho":
        steps[VOLUME] /= read[VOLUME] ** 2
        read[VOLUME] = 1 / read[VOLUME]
    if not knows_R:
        R = apparent_R(T, P, read[VOLUME], read[ENTROPY], R)
    return States(T, P, read, steps, _label_steps(reading, table, T, P), R)


def predicted_table(reading: BestReading, table: Table, surface: Surface) -> PredictedTable:
    """The printed columns that the surface gives, beside what it expects of them."""
    states = surface.states
    names = column_names(table)
    present = [place for place in range(len(surface.expected)) if names[place] in table]

    def as_printed(quantity: int, value: Array, spread: Array) -> tuple[Array, Array]:
        return (1 / value, spread / value**2) if names[quantity] == "rho" else (value, spread)

    def rival(spot: Spot) -> CellPrediction | None:
        column, row = spot
        point, gap, sd = surface.fit.rival(present[column] * len(table) + row)
        quantity, row = divmod(point, len(table))
        if quantity not in present or not np.isfinite(gap):
            return None
        spread = np.array(np.hypot(sd, surface.fit.noise_sd[point]))
        value, spread = as_printed(quantity, states.read[quantity, row] - gap, spread)
        return CellPrediction((present.index(quantity), row), float(value), float(spread))

    predictions = [as_printed(q, surface.expected[q], surface.spread[q]) for q in present]
    expected, spread = np.swapaxes(predictions, 0, 1)
    expected[:, states.in_other_phase(surface.expected)] = np.nan  # it has not seen that phase
    axes = (
        Axis(table.columns["T"], states.T, "isobar"),
        Axis(table.columns["P"], states.P, "isotherm"),
    )
    columns = [table.columns[names[quantity]] for quantity in present]
    return PredictedTable(reading, axes, columns, expected, spread, rival)


def label_expectations(predicted: PredictedTable, surface: Surface) -> Expectations:
    """A label is as sure as the sound cell of its row that moves most with it."""
    states = surface.states
    count = len(surface.spread)
    sd = np.hypot(ROUNDING_SD * states.steps[:count], surface.spread)
    sound = np.abs(states.read[:count] - surface.expected) < THRESHOLD * sd
    slopes_by_axis = states.label_slopes(surface.expected[VOLUME])[:, :count]
    found = Expectations()
    for axis, slopes in zip(predicted.axes, slopes_by_axis, strict=True):
        tolerances = THRESHOLD * np.min(np.where(sound, sd / np.abs(slopes), np.inf), axis=0)
        for cell, value, tolerance in zip(axis.cells, axis.values, tolerances, strict=True):
            found.tighten(cell, value, tolerance)
    return found
