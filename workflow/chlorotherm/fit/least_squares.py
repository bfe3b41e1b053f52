"""Weighted least squares with lmfit, optional priors and a robust loss."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import lmfit
import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.thermo.constants import Array

Deviation = Callable[[dict[str, Any]], Array]
Priors = dict[str, tuple[float, float]]  # mean and standard deviation

_CAUCHY = 2.385  # 95% efficient on normal errors
_MAD_TO_SD = 1.4826
_SMALLEST_SCALE = 0.05  # of the stated sigma: exact data must not outweigh everything else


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
            columns.append(deviation(values | {name: values[name] + 1e-30j}).imag / 1e-30)
        else:
            step = 1e-6 * abs(values[name]) or 1e-6
            above, below = (deviation(values | {name: values[name] + s}) for s in (step, -step))
            columns.append((above - below) / (2 * step))
    return np.column_stack(columns)


def _pseudo_inverse(design: Array, names: list[str]) -> Array:
    norms = np.linalg.norm(design, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(design / norms, full_matrices=len(design) < len(names))
    blind = directions[np.count_nonzero(singular > 1e-11 * singular.max(initial=0)) :]
    if len(blind):
        lost = [n for n, part in zip(names, np.abs(blind).max(axis=0), strict=True) if part > 1e-6]
        raise FitError(f"the data cannot determine {', '.join(lost)}; add more temperatures")
    return np.linalg.pinv(design / norms, rcond=1e-13) / norms[:, None]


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
    names, priors = list(start), priors or {}
    prior_rows = np.array([[(n == p) / sd for n in names] for p, (_, sd) in priors.items()])
    prior_rows = prior_rows.reshape(len(priors), len(names))

    def design(values: dict[str, float], weights: Array) -> Array:
        return np.vstack([jacobian(deviation, values, names, exact) * weights[:, None], prior_rows])

    def minimise(values: dict[str, float], weights: Array) -> dict[str, float]:
        def residual(parameters: lmfit.Parameters) -> Array:
            now = parameters.valuesdict()
            pulls = [(now[name] - mean) / sd for name, (mean, sd) in priors.items()]
            return np.nan_to_num(np.append(deviation(now) * weights, pulls), nan=1e10)

        result = lmfit.minimize(
            residual,
            lmfit.create_params(**values),
            Dfun=lambda parameters: design(parameters.valuesdict(), weights),
            xtol=1e-13,
            ftol=1e-13,
            calc_covar=False,
        )
        return {name: float(value) for name, value in result.params.valuesdict().items()}

    _pseudo_inverse(design(start, 1 / sigma), names)
    values, scale, trust = start, 1.0, np.ones_like(sigma)
    for round_ in range(8 if robust else 1):
        if robust:
            z = deviation(values) / sigma
            # Few points say little about their own scatter, so the stated sigma keeps a vote.
            spare = max(len(z) - len(names) / 2, 1)
            seen = (_MAD_TO_SD * np.median(np.abs(z))) ** 2 * len(z)
            scale = max(float(np.sqrt((seen + 1) / (spare + 1))), _SMALLEST_SCALE)
            scale = max(scale, 4.0 / 2**round_) if round_ < 4 else scale
            trust = 1 / (1 + (z / (_CAUCHY * scale)) ** 2)
        values = minimise(values, np.sqrt(trust) / (scale * sigma))
    deviations = deviation(values)
    if not np.isfinite(deviations).all():
        raise FitError("the fit did not converge; check the units and the critical point")
    if not robust and len(sigma) > len(names):
        scale = max(
            float(np.sqrt(np.sum((deviations / sigma) ** 2) / (len(sigma) - len(names)))), 1e-13
        )
    weights = np.sqrt(trust) / (scale * sigma)
    final = design(values, weights)
    inverse = _pseudo_inverse(final, names)
    gain = inverse[:, : len(sigma)] * weights
    return Solution(
        values, inverse @ inverse.T, deviations, scale * sigma, gain, float(np.linalg.cond(final))
    )
