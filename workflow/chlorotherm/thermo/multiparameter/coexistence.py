"""Maxwell's construction for a reduced Helmholtz function with its critical point at τ = δ = 1.

Such a function is analytic, so the coexisting densities are one smooth function of
x = ±√(1 - T/Tc): the liquid at positive x, the vapour at negative x.

Newton's method on equal P and G fails from a poor guess, so the curve is first followed down from
the critical point on a ladder in x, each rung guessed from the two before it. The wanted
temperatures start from that path. For queries, the curve is then stored as polynomial pieces in x.
"""

import numpy as np

from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.multiparameter.terms import Terms

_RUNG = 0.04  # in x: a step away from the critical point, short enough to follow the curve
_PIECE = 0.02  # width in x of a polynomial piece
_NODES = 10  # a piece; even, so that none falls on the critical point
_FIRST_GUESS = 0.3  # |ln δ| one step from the critical point; from outside, Newton converges
_RUNG_TOLERANCE = 0.01  # in ln δ: a rung only has to start the next
_TOLERANCE = 1e-7  # of a Newton step; the error after that step is its square
_LONGEST_STEP = np.array([[0.1], [1.5]])  # in ln δ, of the liquid and of the vapour


def _newton(terms: Terms, amplitudes: Array, logs: Array, tolerance: float) -> Array:
    """ln δ of liquid and vapour (two rows) at equal P and G; NaN where there is no such pair."""
    both = np.hstack([amplitudes, amplitudes])
    for _ in range(30):
        delta = np.exp(logs)
        Z, stiffness = (a.reshape(2, -1) for a in terms.along_isotherm(both, delta.ravel()))
        gibbs = terms.value(both, delta.ravel()).reshape(2, -1) + Z + logs
        pressure = delta * Z
        # Since dG = dP/ρ, both phases reach equal G at this common pressure.
        common = (gibbs[0] - Z[0] - gibbs[1] + Z[1]) / (1 / delta[1] - 1 / delta[0])
        step = (common - pressure) / (delta * stiffness)
        logs = logs + np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
        settled = np.abs(step).max(axis=0) < tolerance
        if np.all(settled | np.isnan(logs[0])):
            break
    return np.where(settled & (stiffness > 0).all(axis=0) & (logs[0] > logs[1]), logs, np.nan)


def coexisting(terms: Terms, n: Array, reduced_T: Array) -> Array:
    """δ of liquid and vapour, as two rows. NaN from where the curve cannot be followed."""
    x = np.sqrt(1 - reduced_T)
    ladder = _RUNG * np.arange(np.ceil(x.max(initial=0) / _RUNG) + 1)
    amplitudes = terms.amplitudes(n, 1 / (1 - ladder**2))
    # T·ln δ is nearly straight, even for the cold vapour, so it is what is extrapolated.
    path = np.zeros((2, len(ladder)))
    with np.errstate(all="ignore"):
        for rung in range(1, len(ladder)):
            guess = np.array([_FIRST_GUESS, -_FIRST_GUESS])
            if rung > 1:
                guess = 2 * path[:, rung - 1] - path[:, rung - 2]
            t = 1 - ladder[rung] ** 2
            logs = _newton(terms, amplitudes[:, [rung]], guess[:, None] / t, _RUNG_TOLERANCE)
            path[:, rung] = t * logs[:, 0]
        start = np.array([np.interp(x, ladder, row) for row in path]) / reduced_T
        return np.exp(_newton(terms, terms.amplitudes(n, 1 / reduced_T), start, _TOLERANCE))


class CoexistenceCurve:
    """The saturation curve as polynomial pieces, from `coldest` T/Tc up, good to 1e-10 or so."""

    def __init__(self, terms: Terms, n: Array, coldest: float) -> None:
        self._last = round(np.sqrt(1 - coldest) / _PIECE)
        nodes = np.cos(np.pi * (np.arange(_NODES) + 0.5) / _NODES) / 2
        x = _PIECE * (np.arange(-self._last, self._last + 1)[:, None] + nodes).ravel()
        reduced_T = 1 - x**2
        liquid, vapour = coexisting(terms, n, reduced_T)
        Z = terms.along_isotherm(terms.amplitudes(n, 1 / reduced_T), vapour)[0]
        to_powers = np.linalg.inv(np.vander(nodes))

        def pieces(values: Array) -> Array:
            return np.asarray(to_powers @ np.log(values).reshape(-1, _NODES).T, float)

        self._density = pieces(np.where(x > 0, liquid, vapour))
        self._pressure = pieces(reduced_T * vapour * Z)
        self._density[-1, self._last] = 0  # the critical point is known exactly
        self._pressure[-1, self._last] = np.log1p(terms.critical_rows()[0] @ n)

    def _evaluate(self, table: Array, x: Array) -> Array:
        position = x / _PIECE
        piece = np.rint(position)
        offset = np.where(np.abs(piece) <= self._last, position - piece, np.nan)
        index = np.fmax(piece + self._last, 0).astype(np.intp)
        total = table[0].take(index, mode="clip")
        for row in table[1:]:
            total *= offset
            total += row.take(index, mode="clip")
        return np.exp(total)

    def density(self, x: Array) -> Array:
        """δ: of the liquid where x is positive, of the vapour where it is negative."""
        return self._evaluate(self._density, x)

    def pressure(self, x: Array) -> Array:
        """P/(ρc·R·Tc)."""
        return self._evaluate(self._pressure, x)
