"""Weighted least squares with lmfit, optional priors and a robust loss.

A prior is one more row, which pulls its constant to a mean. A robust fit goes in rounds: it takes
the scatter from the median deviation, lowers the weight of each point as Cauchy's loss does, and
solves again. Its covariance is that of a plain fit with the same precision, plus what leaving out
each doubtful point would change.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import lmfit
import numpy as np
from scipy.special import ndtri, stdtrit

from chlorotherm.errors import FitError
from chlorotherm.fit.regression.arrays import Array, Mask

Deviation = Callable[[dict[str, Any]], Array]
Priors = dict[str, tuple[float, float]]  # mean and standard deviation

_CAUCHY = 2.385  # 95% efficient on normal errors
_MAD_TO_SD = 1.4826
_SMALLEST_SCALE = 0.05  # of the stated sigma: exact data must not outweigh everything else
_ROBUST_ROUNDS = 8  # of reweighting; the weights have settled well before the last
_FIRST_SCALE = 4.0  # of the stated sigma: the least scale in the first round, halved in each next
_COMPLEX_STEP = 1e-30
_REAL_STEP = 1e-6  # relative
_SINGULAR = 1e-11  # of the largest singular value: a direction that the data do not see

_AT_MACHINE_PRECISION = (6, 7, 8)  # MINPACK's codes for a minimum that cannot be improved
_HUGE = 1e100  # lmfit refuses residuals whose sum overflows
_FAR = 4.0  # scales; a point further out says nothing of the scatter of the others
_DOUBTFUL = 2.5  # scales; the fit may have bent to a point that stands out this far
_FREEDOM_KEPT = 0.7  # a robust scale is as unsure as a plain one from this share of the points
_MOST_LEVERAGE = 0.95  # a point that alone fixes a constant cannot be judged by the others


@dataclass(frozen=True)
class Solution:
    values: dict[str, float]
    covariance: Array
    deviations: Array
    sigma: Array  # of each point, as the scatter shows it
    gain: Array  # -d(values)/d(deviations)
    condition_number: float


def jacobian(
    deviation: Deviation, values: dict[str, float], names: list[str], exact: bool
) -> Array:
    """By the complex step if `exact`, else by central differences."""
    columns = []
    for name in names:
        if exact:
            columns.append(
                deviation(values | {name: values[name] + _COMPLEX_STEP * 1j}).imag / _COMPLEX_STEP
            )
        else:
            step = _REAL_STEP * (abs(values[name]) or 1)
            above, below = (deviation(values | {name: values[name] + s}) for s in (step, -step))
            columns.append((above - below) / (2 * step))
    return np.column_stack(columns)


def _pseudo_inverse(design: Array, names: list[str]) -> Array:
    norms = np.linalg.norm(design, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(design / norms, full_matrices=len(design) < len(names))
    blind = directions[np.count_nonzero(singular > _SINGULAR * singular.max(initial=0)) :]
    if len(blind):
        lost = [n for n, part in zip(names, np.abs(blind).max(axis=0), strict=True) if part > 1e-6]
        raise FitError(f"the data cannot determine {', '.join(lost)}; add more temperatures")
    return np.linalg.pinv(design / norms, rcond=1e-13) / norms[:, None]


def _robust_scale(z: Array, constants: int, round_: int) -> float:
    # Few points say little about their own scatter, so the stated sigma keeps a vote.
    spare = max(len(z) - constants / 2, 1)
    seen = (_MAD_TO_SD * np.median(np.abs(z))) ** 2 * len(z)
    # The first rounds are lenient, as the start may be far from the data.
    lenient = _FIRST_SCALE / 2**round_ if round_ < _ROBUST_ROUNDS / 2 else 0.0
    return max(float(np.sqrt((seen + 1) / (spare + 1))), _SMALLEST_SCALE, lenient)


def _robust_error(z: Array, near: Mask, fitted: float) -> float:
    """The standard deviation at which plain least squares would be as unsure as Cauchy's loss.

    Huber's formula for an M-estimator, on the points that are `near`. The
    scatter is itself estimated, so Student's factor is included: ±1.96 errors then hold 95%.
    `z` is in units of the scale, and `fitted` counts the constants that the points determine.
    """
    u = z[near] / _CAUCHY
    pull, stiffness = z[near] / (1 + u**2), (1 - u**2) / (1 + u**2) ** 2
    freedom = len(u) - fitted
    mean = max(float(stiffness.mean()), 0.5)
    if freedom < 1:
        return 1.0
    few = 1 + fitted / len(u) * stiffness.var() / mean**2
    student = stdtrit(_FREEDOM_KEPT * freedom, 0.975) / ndtri(0.975)
    return float(few * student * np.sqrt(pull @ pull / freedom) / mean)


def least_squares(
    deviation: Deviation,
    start: dict[str, float],
    sigma: Array,
    priors: Priors | None = None,
    robust: bool = False,
    exact: bool = True,
) -> Solution:
    """Minimise Σ(deviation/sigma)². The scatter sets the scale of sigma and of the covariance.

    A robust fit reweights with Cauchy's loss, beginning from the deviations at `start`.
    """
    names = list(start)
    priors = priors or {}
    prior_rows = np.zeros((len(priors), len(names)))
    for row, (name, (_, sd)) in enumerate(priors.items()):
        prior_rows[row, names.index(name)] = 1 / sd

    def design(values: dict[str, float], weights: Array) -> Array:
        return np.vstack([jacobian(deviation, values, names, exact) * weights[:, None], prior_rows])

    def minimise(values: dict[str, float], weights: Array) -> dict[str, float]:
        def residual(parameters: lmfit.Parameters) -> Array:
            now = parameters.valuesdict()
            pulls = [(now[name] - mean) / sd for name, (mean, sd) in priors.items()]
            found = np.nan_to_num(np.append(deviation(now) * weights, pulls), nan=1e10)
            return np.clip(found, -_HUGE, _HUGE)

        result = lmfit.minimize(
            residual,
            lmfit.create_params(**values),
            Dfun=lambda parameters: design(parameters.valuesdict(), weights),
            xtol=1e-13,
            ftol=1e-13,
            calc_covar=False,
        )
        if not result.success and getattr(result, "ier", 0) not in _AT_MACHINE_PRECISION:
            raise FitError(f"the fit did not converge: {result.message}")
        return {name: float(value) for name, value in result.params.valuesdict().items()}

    def influence(values: dict[str, float], weights: Array) -> tuple[Array, Array, Array]:
        """The covariance, the gain, and each point's leverage."""
        rows = design(values, weights)
        inverse = _pseudo_inverse(rows, names)
        count = len(weights)
        leverage = np.einsum("ij,ji->i", rows[:count], inverse[:, :count])
        return (
            inverse @ inverse.T,
            inverse[:, :count] * weights,
            np.minimum(leverage, _MOST_LEVERAGE),
        )

    _pseudo_inverse(design(start, 1 / sigma), names)  # refuses constants that no datum fixes
    values = start
    scale = 1.0
    trust = np.ones_like(sigma)
    leverage = np.zeros_like(sigma)
    for round_ in range(_ROBUST_ROUNDS if robust else 1):
        if robust:
            z = deviation(values) / sigma
            scale = _robust_scale(z, len(names), round_)
            # A point at the end of the range pulls the curve to itself, and hides its own error.
            trust = 1 / (1 + (z / (_CAUCHY * scale)) ** 2 / (1 - leverage))
        weights = np.sqrt(trust) / (scale * sigma)
        values = minimise(values, weights)
        if not np.isfinite(deviations := deviation(values)).all():
            raise FitError("the fit did not converge; check the units and the critical point")
        covariance, gain, leverage = influence(values, weights)
    z = deviations / (scale * sigma)
    if robust:
        near = np.abs(z) < _FAR
        error = max(scale * _robust_error(z, near, float(leverage.sum())), _SMALLEST_SCALE)
        covariance = influence(values, np.where(near, 1, np.sqrt(trust)) / (error * sigma))[0]
        # What leaving out each doubtful point would change is part of the uncertainty.
        doubtful = near & (np.abs(z) > _DOUBTFUL * np.sqrt(1 - leverage))
        shifts = (gain * deviations / (1 - leverage))[:, doubtful]
        covariance = covariance + shifts @ shifts.T
    elif len(sigma) > len(names):
        scale = max(float(np.sqrt(z @ z / (len(sigma) - len(names)))), 1e-13)
        covariance, gain, _ = influence(values, weights / scale)
    condition_number = float(np.linalg.cond(design(values, weights)))
    return Solution(values, covariance, deviations, scale * sigma, gain, condition_number)
