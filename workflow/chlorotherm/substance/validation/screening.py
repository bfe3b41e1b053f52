"""Points that are not what their column's name says: a solid's, or taken at a set pressure.

A column P beside densities is often the pressure of the apparatus. A series gives itself away if P
stays put while T changes, or changes while T stays put. A lone row does if it lies near 1 atm and
far from the curve through the other pressures. Such a P is set aside, and the rest of its row is
fitted as one phase at that pressure.
"""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from chlorotherm.substance.points import Point, arrays
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    implied_acentric_factor,
    implied_pressure,
)
from chlorotherm.thermo.quantities import FITTED, SATURATED

SOLID = "below the melting point"
SET_PRESSURE = "the pressure of a measurement, not a vapour pressure"

_AT_A_PRESSURE = {name: x.at_a_pressure for name, x in FITTED.items() if x.at_a_pressure}
_MELTING_SPREAD = 0.5  # K; handbooks' melting and triple points differ by this much
_WEATHER = 0.04  # relative change of a barometer, and so the width of an isobar
_THERMOSTAT = 0.2  # K, the width of an isotherm
_TOO_FAR = 0.2  # in ln P: more than scatter, or the generalised curve's own error
_MOST = 0.75  # of a series' rows; fewer are misprints or outliers, which the robust fit judges
_LOWEST_ROOM = 0.75 * ATM  # a mountain laboratory
_HIGHEST_ROOM = 1.06 * ATM  # the highest barometer
_CURVE_FROM, _CURVE_TO = 0.3, 0.95  # of Tc: where a pressure tells the acentric factor
_NEIGHBOURS = 5  # against which a lone row is held

Row = tuple[Path, int]


def _spread_within(key: Array, width: float, values: Array) -> Array:
    """For each point, the range of `values` over the points whose `key` lies near its own."""
    order = np.argsort(key)
    run = np.empty(len(key), int)
    label, start = -1, -np.inf
    for index in order:
        if key[index] - start > width:
            label = label + 1
            start = key[index]
        run[index] = label
    low, high = np.full(label + 1, np.inf), np.full(label + 1, -np.inf)
    np.minimum.at(low, run, values)
    np.maximum.at(high, run, values)
    return (high - low)[run]


def _is_held(T: Array, P: Array, Tc: float) -> bool:
    """A vapour pressure has one value at each T, and rises at least as a simple fluid's does."""
    simple = np.log(ambrose_walton(Tc, 1.0, 0.0)(np.clip(T, 0.2 * Tc, Tc)))
    isobar = _spread_within(np.log(P), _WEATHER, simple) > _TOO_FAR
    isotherm = _spread_within(T, _THERMOSTAT, np.log(P)) > _TOO_FAR
    held = isobar | isotherm
    return len(T) > 2 and bool(held.mean() > _MOST)


def _row(point: Point) -> Row:
    return point.file, point.line


def _held_series(pressures: list[Point], Tc: float) -> list[Point]:
    series: dict[tuple[Path, str], list[Point]] = defaultdict(list)
    for point in pressures:
        series[point.file, point.source].append(point)
    held = []
    for members in series.values():
        if _is_held(*arrays(members), Tc):
            held += members
    return held


def _lone_room_pressures(
    pressures: list[Point], shared_rows: set[Row], Tc: float, Pc: float
) -> list[Point]:
    """`shared_rows` hold another quantity too."""
    in_a_room = [point for point in pressures if _LOWEST_ROOM < point.value < _HIGHEST_ROOM]
    suspects = [point for point in in_a_room if _row(point) in shared_rows]
    others = set(pressures) - set(suspects)
    curve = sorted((p.T, p.value) for p in others if _CURVE_FROM * Tc < p.T < _CURVE_TO * Tc)
    if not suspects or len(curve) <= 2:
        return []
    T, P = np.array(curve).T
    omega = implied_acentric_factor(T, P, Tc, Pc)
    found = []
    for point in suspects:
        nearest = np.argsort(np.abs(T - point.T), kind="stable")[:_NEIGHBOURS]
        expected = implied_pressure(min(point.T, Tc), float(np.median(omega[nearest])), Tc, Pc)
        if abs(np.log(point.value / expected)) > _TOO_FAR:
            found.append(point)
    return found


def _set_pressures(points: list[Point], Tc: float, Pc: float) -> dict[Row, float]:
    """The rows whose P was set by the experimenter or the weather."""
    pressures = [point for point in points if point.quantity == "P"]
    found = {_row(point): point.value for point in _held_series(pressures, Tc)}
    left = [point for point in pressures if _row(point) not in found]
    shared_rows = {_row(point) for point in points if point.quantity != "P"}
    return found | {_row(p): p.value for p in _lone_room_pressures(left, shared_rows, Tc, Pc)}


@np.errstate(all="ignore")
def screened(points: list[Point], Tc: float, Pc: float, melting_T: float) -> list[Point]:
    """The same points, with those that must not be fitted set aside, each with its reason."""
    pressures = _set_pressures(points, Tc, Pc)
    result = []
    for point in points:
        pressure = pressures.get(_row(point))
        if pressure and point.quantity == "P":
            point = replace(point, weight=0.0, set_aside=SET_PRESSURE)
        elif point.quantity in SATURATED and point.T < melting_T - _MELTING_SPREAD:
            point = replace(point, weight=0.0, set_aside=SOLID)
        elif pressure and point.quantity in _AT_A_PRESSURE:
            point = replace(point, quantity=_AT_A_PRESSURE[point.quantity], P=pressure)
        result.append(point)
    return result
