"""A linear fit that learns its data's noise, and judges each point without that point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chlorotherm.thermo.constants import Array, Mask

THRESHOLD = 4.5  # standard deviations; 1.3 units of the last digit where rounding is the only noise
ROUNDING_SD = 12**-0.5  # of one unit of the last digit
_MEDIAN_SQUARE = 0.6  # of a standardised error: between the normal 0.45 and the uniform 0.75


@dataclass(frozen=True)
class Data:
    """Variance = rounding² + (noise·span)², with one noise level for each group."""

    y: Array
    rounding: Array
    span: Array
    groups: NDArray[np.intp]


@dataclass(frozen=True)
class RobustFit:
    coefficients: Array
    weights: Array
    gap: Array  # y less what the other points predict
    prediction_sd: Array
    noise_sd: Array  # beyond rounding
    sd: Array

    @property
    def inliers(self) -> Mask:
        return np.abs(self.gap) <= THRESHOLD * self.sd

    @property
    def score(self) -> float:
        """-2·ln of the leave-one-out predictive density, with an outlier's cost capped."""
        known = np.isfinite(self.gap / self.sd)
        misfit = np.minimum((self.gap / self.sd)[known] ** 2, THRESHOLD**2)
        return float(np.sum(misfit + 2 * np.log(self.sd[known])))


def triangular_factor(matrix: Array) -> Array:
    """R of the QR decomposition."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def _leave_one_out(design: Array, y: Array, precision: Array) -> tuple[Array, Array, Array]:
    """Coefficients under a unit prior, then each point's left-out gap and prediction variance."""
    count = design.shape[1]
    if not count:
        return np.zeros(0), y, np.zeros_like(y)
    root = np.sqrt(precision)
    stacked = np.vstack([np.column_stack([design, y]) * root[:, None], np.eye(count, count + 1)])
    triangle = triangular_factor(stacked)
    inverse = np.linalg.inv(triangle[:count, :count])
    coefficients = inverse @ triangle[:count, count]
    variance = np.sum((design @ inverse) ** 2, axis=1)
    spare = np.maximum(1 - variance * precision, 1e-12)
    return coefficients, (y - design @ coefficients) / spare, variance / spare


def robust_fit(design: Array, data: Data, start: RobustFit | None = None) -> RobustFit:
    """Fit y = design·c, where each column is scaled so that its c is of order one or less.

    The assumed noise begins wide and narrows, so that outliers leave in order of size. A `start`
    from a similar fit skips that. NaN in y or the design leaves a point out.
    """
    usable = np.isfinite(data.y + data.rounding + data.span + design.sum(axis=1))
    design, y = np.where(usable[:, None], design, 0), np.where(usable, data.y, 0)
    rounding, span = (np.where(usable, array, 1) ** 2 for array in (data.rounding, data.span))
    members = [
        m for group in np.unique(data.groups) if (m := usable & (data.groups == group)).any()
    ]
    noise = np.zeros_like(y)

    def learn_noise(
        gap: Array, variance: Array, slowest: float, inliers: Mask | None = None
    ) -> None:
        for group in members:
            before = noise[group][0] / span[group][0]
            known = rounding + variance
            if inliers is None or not (kept := group & inliers).any():
                level = np.median(((gap**2 / _MEDIAN_SQUARE - known) / span)[group])
            else:
                weight = (span / (known + noise))[kept] ** 2
                level = np.sum(weight * ((gap**2 - known) / span)[kept]) / weight.sum()
            noise[group] = max(level, slowest * before, 0) * span[group]

    if start is None:
        learn_noise(y, np.zeros_like(y), 0)
        prior_variance = np.sum(design**2, axis=1)
        weights = usable / (1 + y**2 / (rounding + noise + prior_variance) / 6) ** 2
    else:
        weights = usable * np.where(np.isfinite(start.gap), start.weights, 1e-3)
        for group in members:
            noise[group] = np.median((start.noise_sd**2 / span)[group]) * span[group]
    for _ in range(40):
        _, gap, variance = _leave_one_out(design, y, weights / (rounding + noise))
        previous = np.sum(np.log(rounding + noise))
        learn_noise(gap, variance, slowest=0.15)
        target = usable / (1 + gap**2 / (rounding + noise + variance) / 9) ** 2
        change, weights = (
            np.abs(target - weights).max(initial=0),
            np.sqrt(target * np.maximum(weights, 1e-4 * target)),
        )
        if change < 0.1 and abs(previous - np.sum(np.log(rounding + noise))) < 0.05 * len(y):
            break
    for _ in range(4):
        inliers = usable & (gap**2 <= THRESHOLD**2 * (rounding + noise + variance))
        learn_noise(gap, variance, 0, inliers & (gap**2 <= 3.5**2 * (rounding + noise + variance)))
        weights = inliers / (1 + gap**2 / (rounding + noise + variance) / 40) ** 2
        coefficients, gap, variance = _leave_one_out(design, y, weights / (rounding + noise))
    sd = np.sqrt(rounding + noise + variance)
    return RobustFit(
        coefficients, weights, np.where(usable, gap, np.nan), np.sqrt(variance), np.sqrt(noise), sd
    )
