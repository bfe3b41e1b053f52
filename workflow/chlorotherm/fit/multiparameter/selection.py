"""Which of a substance's points are fitted, and why the others are only compared."""

import numpy as np

from chlorotherm.fit.common.laboratories import property_of
from chlorotherm.substance.points import Point
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.quantities import FITTED, SATURATED

# Of Tc. Nearer to it, no analytic equation follows a real fluid's saturated states.
_HOTTEST = dict.fromkeys(SATURATED, 0.995) | {"P": 0.998}
_COLDEST = 0.9 * COLDEST
# An estimate of these stays beside real data, which may be too few to fit without it.
_NEEDED = ("P", "rho_l", "Cp_ideal")


def _why_unfitted(point: Point, Tc: float, near: set[Point]) -> str:
    if point.weight == 0:
        return point.set_aside or "no weight"
    if point.quantity == "Cp_ideal":
        return "" if point in near else "far outside the tables"
    if point.T > _HOTTEST.get(point.quantity, np.inf) * Tc:
        return "at or above Tc" if point.T >= Tc else "too near Tc"
    return "colder than any liquid" if point.T < _COLDEST * Tc else ""


def _repeats_once(judged: list[tuple[Point, str]]) -> list[tuple[Point, str]]:
    """A measured value that an earlier source gives for the same state is no new measurement."""
    first_source: dict[tuple[str, float, float, float], str] = {}
    found = []
    for point, reason in judged:
        if point.kind == "measured" and not reason:
            datum = point.quantity, point.T, float(np.nan_to_num(point.P)), point.value
            if first_source.setdefault(datum, point.source) != point.source:
                reason = "it repeats another source"
        found.append((point, reason))
    return found


def _estimates_last(judged: list[tuple[Point, str]]) -> list[tuple[Point, str]]:
    known = {
        property_of(p.quantity) for p, reason in judged if not reason and p.kind != "estimated"
    }
    outranked = known - set(_NEEDED)
    found = []
    for point, reason in judged:
        if point.kind == "estimated" and not reason and property_of(point.quantity) in outranked:
            reason = "an estimate, where there are data"
        found.append((point, reason))
    return found


def with_reasons(points: list[Point], Tc: float, near: set[Point]) -> list[tuple[Point, str]]:
    """Each point, and why it is not fitted, if it is not. `near` is the usable part of Cp*."""
    judged = [(p, _why_unfitted(p, Tc, near)) for p in points if p.quantity in FITTED]
    return _estimates_last(_repeats_once(judged))
