"""Fit one correlation to points, and record how every point lies."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.fit.regression.least_squares import Priors, jacobian, least_squares
from chlorotherm.fit.regression.outliers import NEVER_AN_OUTLIER, OUTLIER_SIGMAS
from chlorotherm.substance.points import Point, arrays
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import FORMS, Curve

_EQUAL_SIGMA = 1e-3  # of points that are not weighted; their scatter rescales it
_CRITICAL_CONSTANTS = ("Tc", "Pc", "rho_c")  # as curves name them


@dataclass(frozen=True)
class PointGroup:
    """Points with their relative standard deviations, and ln(model/data) or model/data - 1."""

    points: list[Point]
    sigma: Array
    deviation: Callable[[Curve], Array]
    logarithmic: bool = False


def direct(points: list[Point], form: str, sigma: Array | None = None) -> PointGroup:
    """Points of the curve's own quantity."""
    T, values = arrays(points)
    equation = FORMS[form]

    def deviation(curve: Curve) -> Array:
        with np.errstate(all="ignore"):
            result = equation.function(T, curve.constants)
        target = values / curve.scale
        return result - np.log(target) if equation.logarithmic else result / target - 1

    equal = np.full(len(points), _EQUAL_SIGMA)
    return PointGroup(points, equal if sigma is None else sigma, deviation, equation.logarithmic)


@dataclass
class CurveTask:
    """A curve to fit. Its constants are the start, and those not `free` stay fixed."""

    name: str
    of: str
    unit: str
    curve: Curve
    observations: list[PointGroup]
    free: list[str] = field(default_factory=list)
    priors: Priors = field(default_factory=dict)
    robust: bool = False
    exact: bool = True
    note: str = ""


def residual_of(point: Point, deviation: float | None, status: str, root: Path) -> Residual:
    file = point.file.relative_to(root).as_posix()
    percent = None if deviation is None or not np.isfinite(deviation) else 100 * float(deviation)
    return Residual(point.quantity, point.T, percent, status, point.source, file, point.line)


def run(task: CurveTask, root: Path) -> Fit:
    """Fit the task. `root` is the substance's folder, to which file names are relative."""
    groups = [group for group in task.observations if group.points]
    free = task.free or list(FORMS[task.curve.form].start)
    if not groups:
        raise FitError(f"{task.name}: there are no data to determine {', '.join(free)}")

    def deviation(values: dict[str, Any]) -> Array:
        curve = task.curve.with_constants(**values)
        return np.concatenate([group.deviation(curve) for group in groups])

    start = {name: task.curve.constants[name] for name in free}
    sigma = np.concatenate([group.sigma for group in groups])
    try:
        solution = least_squares(deviation, start, sigma, task.priors, task.robust, task.exact)
    except FitError as error:
        raise FitError(f"{task.name}: {error}") from None
    curve = task.curve.with_constants(**solution.values)

    limits = np.maximum(OUTLIER_SIGMAS * solution.sigma, NEVER_AN_OUTLIER)
    points = [(point, group.logarithmic) for group in groups for point in group.points]
    residuals = []
    for (point, logarithmic), gap, limit in zip(points, solution.deviations, limits, strict=True):
        status = "outlier" if task.robust and abs(gap) > limit else "fitted"
        residuals.append(residual_of(point, np.expm1(gap) if logarithmic else gap, status, root))
    fit = Fit(
        task.name,
        task.of,
        curve,
        task.unit,
        free,
        solution.covariance.tolist(),
        solution.condition_number,
        residuals,
        note=task.note,
    )
    fixed: list[str] = [
        name for name in _CRITICAL_CONSTANTS if name in curve.constants and name not in free
    ]
    if not (task.robust and task.exact and fixed):
        return fit
    shifts = -np.dot(solution.gain, jacobian(deviation, curve.constants, fixed, exact=True))
    return replace(fit, response=dict(zip(fixed, shifts.T.tolist(), strict=True)))
