"""A datum, as every fit takes it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from chlorotherm.thermo.quantities import QUANTITIES


@dataclass(frozen=True)
class Point:
    """One value in molar SI. Volumes are held as densities; `u` is a 95% half-width."""

    quantity: str
    T: float
    value: float
    file: Path
    line: int
    source: str
    kind: str = "evaluated"
    u: float = math.nan
    weight: float = 1.0
    P: float = math.nan  # of a single-phase state
    set_aside: str = ""  # why it is not what its column says; it then has no weight
    rigid: bool = False  # it is off an equation whose few constants leave the curvature no freedom


def as_density(point: Point) -> Point:
    record = QUANTITIES.get(point.quantity)
    if not (record and record.inverse):
        return point
    u = point.u / point.value**2
    return replace(point, quantity=record.inverse, value=1 / point.value, u=u)


def select(
    points: list[Point], quantity: str, where: Callable[[Point], bool] = lambda _: True
) -> list[Point]:
    """The points of one quantity that have weight, by rising temperature."""
    chosen = [p for p in points if p.quantity == quantity and p.weight > 0 and where(p)]
    return sorted(chosen, key=lambda point: point.T)


def arrays(points: list[Point]) -> tuple[np.ndarray, np.ndarray]:
    return np.array([p.T for p in points]), np.array([p.value for p in points])
