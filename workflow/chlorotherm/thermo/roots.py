"""Vectorised root finding."""

from collections.abc import Callable
from math import comb

import numpy as np

from chlorotherm.thermo.constants import Array, Mask

_TOLERANCE = 3e-8  # of a Newton step; the error after that step is its square


def _slope_hull(pieces: int) -> Array:
    """Map a quintic's terms c_k·y^k to the Bernstein coefficients of its slope on pieces of [0, y].

    A polynomial lies within the hull of these coefficients: if all are positive, the quintic
    rises all the way from 0 to y.
    """
    to_bernstein = np.array([[comb(i, j) / comb(4, j) for j in range(5)] for i in range(5)])
    blocks = []
    for piece in range(pieces):
        start, width = piece / pieces, 1 / pieces
        shift = [
            [(k + 1) * comb(k, j) * start ** max(k - j, 0) * width**j for k in range(5)]
            for j in range(5)
        ]
        blocks.append(to_bernstein @ np.array(shift))
    return np.vstack(blocks)


_COARSE_HULL, _FINE_HULL = _slope_hull(1), _slope_hull(12)


def _newton(c: Array, P: Array, y: Array, steps: int) -> tuple[Array, Mask]:
    for _ in range(steps):
        value = c[4] * y
        slope = value.copy()
        for k in (3, 2, 1):
            value += c[k]
            slope += value
            value *= y
            slope *= y
        value += c[0]
        slope += value
        step = (value * y - P) / slope
        y = y - step
    return y, np.abs(step) <= _TOLERANCE * y


def _rises_to(c: Array, y: Array, hull: Array) -> Mask:
    terms = c.copy()
    power = y
    for k in range(1, 5):
        terms[k] *= power
        power = power * y
    rises: Mask = (hull @ terms).min(axis=0) > 0
    return rises


def _first_positive_root(ascending: Array) -> Array:
    """Smallest positive real root of each column's polynomial, or infinity.

    Solved for 1/root, so that a vanishing leading coefficient does no harm.
    """
    degree = len(ascending) - 1
    count = ascending.shape[1]
    companion = np.zeros((count, degree, degree))
    companion[:, 0, :] = -(ascending[1:] / ascending[0]).T
    companion[:, np.arange(1, degree), np.arange(degree - 1)] = 1
    companion[~np.isfinite(companion).all(axis=(1, 2))] = 0  # overflow: no root
    inverse = np.linalg.eigvals(companion)
    real = np.abs(inverse.imag) <= 1e-8 * np.abs(inverse)
    return np.asarray(1 / np.where(real & (inverse.real > 0), inverse.real, 0).max(axis=1))


def _by_eigenvalues(c: Array, P: Array, one_phase: Mask) -> Array:
    ideal = P / c[0]
    scaled = c * ideal ** np.arange(1, 6)[:, None] / P
    root = _first_positive_root(np.vstack([-np.ones_like(P), scaled]))
    spinodal = _first_positive_root(scaled * np.arange(1, 6)[:, None])
    return np.where(np.isfinite(root) & (one_phase | (root <= spinodal)), root * ideal, np.nan)


def vapour_root(c: Array, P: Array, one_phase: Mask) -> Array:
    """Solve Σ c[k]·y^(k+1) = P on the branch that starts at y = 0; NaN where it never reaches P.

    Newton's answer is kept only with a proof that the isotherm rises all the way to it. The rest
    are settled from all five roots. Where `one_phase`, the first root counts even beyond a dip.
    """
    with np.errstate(all="ignore"):
        ideal = P / c[0]
        # Start from the root of the first two terms.
        start = 2 * ideal / (1 + np.sqrt(np.maximum(1 + 4 * c[1] / c[0] * ideal, 0.05)))
        y, done = _newton(c, P, start, 2)
        for steps in (2, 4, 28):
            late = np.flatnonzero(~done)
            if late.size:
                y[late], done[late] = _newton(c[:, late], P[late], y[late], steps)
        unproved = np.flatnonzero(~(done & _rises_to(c, y, _COARSE_HULL)))
        if unproved.size:
            proved = done[unproved] & _rises_to(c[:, unproved], y[unproved], _FINE_HULL)
            hard = unproved[~proved]
            y[hard] = np.nan
            finite = np.isfinite(P[hard] + c[:, hard].sum(axis=0))
            hard = hard[finite & (P[hard] > 0) & (c[0, hard] > 0)]
            if hard.size:
                y[hard] = _by_eigenvalues(c[:, hard], P[hard], one_phase[hard])
    return y


def solve_rising(f: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Zero of a rising function within [low, high], elementwise; NaN where there is none.

    Regula falsi with the Illinois rule, and a bisection every fourth step to bound the work.
    """
    low, high = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
    with np.errstate(all="ignore"):
        f_low, f_high = f(low), f(high)
        bracketed = (f_low <= 0) & (f_high >= 0)
        x = low
        was_below = np.zeros(f_low.shape, bool)
        for iteration in range(200):
            previous = x
            x = low - f_low * (high - low) / (f_high - f_low)
            x = np.where(np.isfinite(x) & (iteration % 4 != 3), x, (low + high) / 2)
            value = f(x)
            if iteration % 4 == 2 and not np.any(bracketed & (abs(x - previous) > 1e-14 * abs(x))):
                break
            below = value <= 0
            damping = np.where(below == was_below, 0.5, 1.0)
            low, f_low = np.where(below, x, low), np.where(below, value, f_low * damping)
            high, f_high = np.where(below, high, x), np.where(below, f_high * damping, value)
            was_below = below
    return np.where(bracketed, x, np.nan)
