"""Points that are not what their column's name says: a solid's, or taken at a set pressure."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from chlorotherm.substance.points import Point
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.corresponding_states import ambrose_walton, implied_acentric_factor
from chlorotherm.thermo.quantities import FITTED, SATURATED

SOLID = "below the melting point"
SET_PRESSURE = "the pressure of a measurement, not a vapour pressure"

_AT_A_PRESSURE = {name: x.at_a_pressure for name, x in FITTED.items() if x.at_a_pressure}
_MELTING_SPREAD = 0.5  # K; handbooks' melting and triple points differ by this much
_WEATHER = 0.04  # relative change of a barometer, and so the width of an isobar
_THERMOSTAT = 0.2  # K, the width of an isotherm
_TOO_FAR = 0.2  # in ln P: more than scatter, or the generalised curve's own error
_MOST = 0.75  # of a series' rows; fewer are misprints or outliers, which the robust fit judges
_ROOM_PRESSURES = (0.75 * ATM, 1.06 * ATM)  # from a mountain laboratory to the highest glass

Row = tuple[Path, int]


def _spread_within(key: Array, width: float, values: Array) -> Array:
    """For each point, the range of `values` over the points whose `key` lies near its own."""
    order = np.argsort(key)
    run = np.empty(len(key), int)
    label, start = -1, -np.inf
    for index in order:
        if key[index] - start > width:
            label, start = label + 1, key[index]
        run[index] = label
    low, high = np.full(label + 1, np.inf), np.full(label + 1, -np.inf)
    np.minimum.at(low, run, values)
    np.maximum.at(high, run, values)
    return (high - low)[run]


def _is_held(T: Array, P: Array, Tc: float) -> bool:
    """A vapour pressure has one value at each T, and rises at least as a simple fluid's does."""
    simple = np.log(ambrose_walton(Tc, 1.0, 0.0)(np.clip(T, 0.2 * Tc, Tc)))
    held = (_spread_within(np.log(P), _WEATHER, simple) > _TOO_FAR) | (
        _spread_within(T, _THERMOSTAT, np.log(P)) > _TOO_FAR
    )
    return len(T) > 2 and bool(held.mean() > _MOST)


def _set_pressures(points: list[Point], Tc: float, Pc: float) -> dict[Row, float]:
    """The rows whose P was set by the experimenter or the weather."""
    series: dict[tuple[Path, str], list[Point]] = defaultdict(list)
    for point in points:
        if point.quantity == "P":
            series[point.file, point.source].append(point)
    found: dict[Row, float] = {}
    for members in series.values():
        T, P = np.array([(point.T, point.value) for point in members]).T
        if _is_held(T, P, Tc):
            found |= {(point.file, point.line): point.value for point in members}

    # A row or two at room pressure show no pattern, but lie far from the other pressures.
    shared = {(point.file, point.line) for point in points if point.quantity != "P"}
    left = [p for members in series.values() for p in members if (p.file, p.line) not in found]
    low, high = _ROOM_PRESSURES
    suspects = [p for p in left if low < p.value < high and (p.file, p.line) in shared]
    others = [(p.T, p.value) for p in set(left) - set(suspects) if 0.3 * Tc < p.T < 0.95 * Tc]
    if suspects and len(others) > 2:
        T, P = np.array(sorted(others)).T
        omega = implied_acentric_factor(T, P, Tc, Pc)
        for point in suspects:
            nearest = np.median(omega[np.argsort(np.abs(T - point.T), kind="stable")[:5]])
            expected = _through(float(nearest), min(point.T, Tc), Tc, Pc)
            if abs(np.log(point.value / expected)) > _TOO_FAR:
                found[point.file, point.line] = point.value
    return found


def _through(omega: float, T: float, Tc: float, Pc: float) -> float:
    """The pressure at T whose implied acentric factor is `omega`."""
    simple, acentric = (float(ambrose_walton(Tc, Pc, known)(T)) for known in (0.0, 0.3))
    return float(simple * (acentric / simple) ** (omega / 0.3))


@np.errstate(all="ignore")
def screened(points: list[Point], Tc: float, Pc: float, melting_T: float) -> list[Point]:
    """The same points, with those that must not be fitted set aside, each with its reason."""
    pressures, result = _set_pressures(points, Tc, Pc), []
    for point in points:
        pressure = pressures.get((point.file, point.line))
        if pressure and point.quantity == "P":
            point = replace(point, weight=0.0, set_aside=SET_PRESSURE)
        elif point.quantity in SATURATED and point.T < melting_T - _MELTING_SPREAD:
            point = replace(point, weight=0.0, set_aside=SOLID)
        elif pressure and point.quantity in _AT_A_PRESSURE:
            point = replace(point, quantity=_AT_A_PRESSURE[point.quantity], P=pressure)
        result.append(point)
    return result
