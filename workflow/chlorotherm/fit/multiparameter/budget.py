"""What error is expected of each point, given its source and the other sources beside it.

Four things that real data have taught are added here to each point's default errors.

- A laboratory beside other sources is taken to err as published papers do. A property's only
  source keeps the narrower default, and the model's notes say so.
- Papers are not independent: they share samples, apparatus and calibrations. So each one's error
  grows with the number that cover the same temperatures, and their mean never gets below the part
  that they have in common.
- A handbook is mostly far better than its 95% interval, and now and then far worse. It is weighted
  by the first, and the model's intervals allow for the second.
- Some errors have a known shape. A pressure gauge's grows with the pressure, and an Antoine
  equation's is a bend. Where a handbook's grows towards an end of its range, that end errs by
  itself, and says nothing against the middle.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from chlorotherm.fit.common.default_errors import expected_errors, form_error
from chlorotherm.fit.common.laboratories import (
    HIGH_PRESSURE,
    antoine_error,
    curvature_error,
    handbook_core,
    laboratory_errors,
    property_of,
)
from chlorotherm.fit.multiparameter.predictions import CONDITIONS
from chlorotherm.fit.regression.error_model import ErrorBudget
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ATM, Z95, Array
from chlorotherm.thermo.quantities import CRITICAL, SATURATED

_GAS_DRIFT_LENGTH = 3  # in ln T: errors of Cp* drift over it as a liquid's do from 0 K to Tc
_NEARBY = 0.03  # of Tc: two papers this close cover the same temperature
_CURVATURE_DRIFT = 5.0  # of an error in the curvature: how much it changes in a unit of ln T


def _with_antoine_error(point: Point) -> Point:
    if point.rigid and np.isnan(point.u):
        return replace(point, u=point.value * antoine_error(point.value))
    return point


def _core(point: Point) -> float:
    """The share of its expected error by which a point usually errs."""
    is_judged = point.kind != "measured" and np.isfinite(point.u)
    return handbook_core(property_of(point.quantity)) if is_judged else 1.0


def _company(papers: list[Point], Tc: float) -> Array:
    """For each point: how many papers, on average, cover its own paper's temperatures."""
    T = np.array([point.T for point in papers])
    _, paper = np.unique([point.source for point in papers], return_inverse=True)
    counts = np.zeros(len(T))
    for other in range(paper.max() + 1):
        own = T[paper == other]
        counts += (own.min() - _NEARBY * Tc <= T) & (T <= own.max() + _NEARBY * Tc)
    return np.asarray((np.bincount(paper, counts) / np.bincount(paper))[paper])


def _as_published(substance: Substance, points: list[Point]) -> tuple[Array, Array, Array]:
    """The error that a paper shares at any pressure, that in proportion to it, and their tails."""
    shared, pressed = np.zeros((2, len(points)))
    tails = np.ones(len(points))
    names = np.array([property_of(point.quantity) for point in points])
    measured = np.array([point.kind == "measured" for point in points])
    for name in set(names[measured]):
        own = np.flatnonzero(measured & (names == name))
        sources = {
            p.source for p in points if property_of(p.quantity) == name and p.kind != "estimated"
        }
        if len(sources) == 1 or not (errors := laboratory_errors(name)):
            continue
        papers = [points[index] for index in own]
        crowding = np.sqrt(1 + errors.common * (_company(papers, substance.Tc) - 1))
        vapour_pressures = np.array([point.value if name == "P" else ATM for point in papers])
        shared[own] = crowding * errors.half_width(vapour_pressures) / Z95
        pressures = np.nan_to_num([point.P for point in papers])
        pressed[own] = errors.pressed * pressures / HIGH_PRESSURE / Z95
        if len({point.source for point in papers}) > 1:
            tails[own] = [errors.tails if np.isnan(point.u) else 1.0 for point in papers]
    return shared, pressed, tails


def _bends(T: Array, shared: Array) -> Array:
    """What an error in the curvature, and one in its slope, do to a fitted ln P: two columns.

    The level and the slope were fitted, and best where the equation is surest.
    """
    x = np.log(T) - np.average(np.log(T), weights=shared**-2)
    bends = curvature_error() * np.column_stack([x**2 / 2, _CURVATURE_DRIFT * x**3 / 6])
    line = np.column_stack([np.ones_like(x), x])
    fitted = np.linalg.lstsq(line / shared[:, None], bends / shared[:, None])[0]
    return np.asarray(bends - line @ fitted)


def _flanks(shared: Array) -> Array:
    """A curve's errors beyond its least, on the cold side of that and on the hot: two columns."""
    excess = np.sqrt((shared - shared.min()) * (shared + shared.min()))
    is_cold = np.arange(len(shared)) < shared.argmin()
    return np.column_stack([np.where(is_cold, excess, 0), np.where(is_cold, 0, excess)])


def _split_by_shape(points: list[Point], shared: Array) -> tuple[Array, Array]:
    """The handbooks' shared errors as a part that is even along each curve, and four patterns."""
    even = shared.copy()
    flanks, bends = np.zeros((2, len(points), 2))
    T = np.array([point.T for point in points])
    curves = defaultdict(list)
    for index, point in enumerate(points):
        if point.kind != "measured" and point.quantity in SATURATED:
            curves[point.quantity, point.source].append(index)
    for curve in curves.values():
        even[curve] = shared[curve].min()
        flanks[curve] = _flanks(shared[curve])
    equations = defaultdict(list)
    for index, point in enumerate(points):
        if point.rigid:
            equations[point.line].append(index)
    for equation in equations.values():
        bends[equation] = _bends(T[equation], shared[equation])
    return even, np.hstack([flanks, bends])


def error_budget(substance: Substance, points: list[Point]) -> ErrorBudget:
    """The points of one quantity and source must be neighbours, by rising temperature."""
    points = [_with_antoine_error(point) for point in points]
    core = np.array([_core(point) for point in points])
    published, pressed, tails = _as_published(substance, points)
    expected = [
        np.divide(expected_errors(point, substance.Pc, usual), point.weight**0.5)
        for point, usual in zip(points, published, strict=True)
    ]
    own, shared = core * np.array(expected).T
    even, patterns = _split_by_shape(points, shared)
    quantity = np.array([point.quantity for point in points])
    kind = np.array([point.kind for point in points])
    reduced_T = np.array([point.T for point in points]) / substance.Tc
    is_gas = quantity == "Cp_ideal"
    return ErrorBudget(
        quantity=quantity,
        source=[point.source for point in points],
        position=np.where(is_gas, np.log(reduced_T) / _GAS_DRIFT_LENGTH, reduced_T),
        own=own,
        shared=even,
        patterns=np.column_stack([pressed, patterns]),
        form=np.array([form_error(point) for point in points]),
        tails=tails / core,
        measured=kind == "measured",
        guessed=kind == "estimated",
        lone=np.isin(quantity, CRITICAL),
        firm=np.isin(quantity, CONDITIONS),
    )
