"""A table as plain columns of numbers, in which whatever is not printed is NaN."""

import math

import numpy as np
from numpy.typing import NDArray

from chlorotherm.thermo.constants import Array

Columns = dict[str, Array]
_FEWEST_FOR_A_MEDIAN = 3  # so that one wrong number cannot move it far


def median(values: Array) -> float:
    """Of the finite values; NaN if they are too few."""
    values = values[np.isfinite(values)]
    return float(np.median(values)) if len(values) >= _FEWEST_FOR_A_MEDIAN else math.nan


def spread(values: Array) -> float:
    """The median distance from the median, in logarithms."""
    logarithms = np.log(values)
    return median(np.abs(logarithms - median(logarithms)))


def column(columns: Columns, *names: str) -> Array:
    """The first of these columns that the table has, or NaN."""
    for name in names:
        if name in columns:
            return columns[name]
    rows = len(next(iter(columns.values())))
    return np.full(rows, np.nan)


def volume(columns: Columns, suffix: str = "") -> Array:
    """Of the phase that the suffix names, from the density if need be."""
    if f"V{suffix}" in columns:
        return columns[f"V{suffix}"]
    return 1 / column(columns, f"rho{suffix}")


def gas_volume(columns: Columns) -> Array:
    is_single_phase = "V" in columns or "rho" in columns
    return volume(columns) if is_single_phase else volume(columns, "_g")


def change_on_boiling(columns: Columns, base: str) -> Array:
    if f"d{base}_vap" in columns:
        return columns[f"d{base}_vap"]
    return column(columns, f"{base}_g") - column(columns, f"{base}_l")


def neighbours(fixed: Array, moving: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The pairs of rows that follow each other in `moving`, at one value of `fixed`.

    Two rows with the same value of both are a pair too.
    """
    order = np.lexsort((moving, fixed))
    same = fixed[order[1:]] == fixed[order[:-1]]
    return order[:-1][same], order[1:][same]


def successive_rows(moving: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The same for a table that is one line of states."""
    return neighbours(np.zeros(len(moving)), moving)
