"""PV/T at zero density, which is the gas constant in the table's own units.

The rows are sorted by density. Those whose PV/T lies near that of the thinnest are fitted with a
second virial term, B ∝ 1/T³, and a constant part of B if they are many. The intercept is the limit.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chlorotherm.reading.layouts.inference.columns import spread
from chlorotherm.thermo.constants import Array

_FEWEST_ROWS = 4
_NEARLY_IDEAL = 0.1  # how far PV/T may lie from that of the thinnest gas, for a row to be fitted
_ROWS_FOR_A_THIRD_TERM = 40
_FOUR_FIGURES = 1e-4  # a residual beyond the rounding of a table counts less than its square


class DiluteLimit(NamedTuple):
    value: float = math.nan
    reach: float = math.inf  # how far, relatively, the table's thinnest gas lies from it


def _first_part(rows: NDArray[np.intp], parts: int, at_least: int) -> NDArray[np.intp]:
    return rows[: max(at_least, len(rows) // parts)]


def _intercept(T: Array, density: Array, ratio: Array) -> float:
    from scipy.optimize import least_squares  # slow to import, and most tables state their units

    scaled = density / np.max(density)
    terms = [np.ones_like(scaled), scaled * (np.min(T) / T) ** 3]
    if len(T) > _ROWS_FOR_A_THIRD_TERM:
        terms.append(scaled)
    design = np.column_stack(terms)
    # Nearly least absolute deviations, since the table may hold errors.
    fit = least_squares(
        lambda x: design @ x - ratio,
        x0=np.linalg.lstsq(design, ratio)[0],
        jac=lambda _: design.copy(),  # older releases of SciPy scale it in place
        loss="soft_l1",
        f_scale=_FOUR_FIGURES,
    )
    return float(fit.x[0])


def dilute_limit(T: Array, P: Array, V: Array) -> DiluteLimit:
    """T is in kelvin. The limit is NaN if the table holds no dilute gas."""
    with np.errstate(all="ignore"):
        ratio = P * V / T
        density = 1 / V
    usable = np.flatnonzero(np.isfinite(ratio + density) & (ratio > 0) & (density > 0))
    if len(usable) < _FEWEST_ROWS:
        return DiluteLimit()
    by_density = usable[np.argsort(density[usable])]
    thinnest = float(np.median(ratio[_first_part(by_density, parts=10, at_least=3)]))
    thin = _first_part(by_density, parts=3, at_least=_FEWEST_ROWS)
    # In a liquid it is the density, and not this ratio, that holds still.
    is_gas = spread(ratio[thin]) < spread(density[thin]) / 2
    nearly_ideal = by_density[np.abs(ratio[by_density] / thinnest - 1) < _NEARLY_IDEAL]
    rows = nearly_ideal[: len(_first_part(by_density, parts=2, at_least=6))]
    if len(rows) < _FEWEST_ROWS or not is_gas:
        return DiluteLimit()
    limit = _intercept(T[rows], density[rows], ratio[rows] / thinnest)
    return DiluteLimit(limit * thinnest, abs(limit - 1))
