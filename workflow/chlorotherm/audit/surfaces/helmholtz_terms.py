"""The terms of a Helmholtz function wide enough for any fluid, and the properties of each.

A/RT = ln δ + a series in ln T + Σ w·δ^d·τ^t·exp(-(g·δ)^c), with τ = Tc/T and δ = ρ/ρc. About a
known volume, V, H, S and U are linear in the weights. Each term is scaled by its prior width.
"""

from itertools import product

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebvander
from scipy.linalg import block_diag

from chlorotherm.audit.surfaces.first_guess import compressibility
from chlorotherm.audit.surfaces.states import Critical, States
from chlorotherm.thermo.constants import Array

# c, g, the highest d, and ln of the width. The last families are for what few tables need: the
# critical region, and the clusters in a cold polar vapour.
_FAMILIES = np.array(
    [(0, 1, 5, 0), (1, 1, 7, 0), (2, 1, 7, 0), (4, 0.8, 5, -4), (1, 8, 4, -4), (1, 30, 4, -4)]
)
_POWERS_OF_TAU = (-1, 0, 0.5, 1, 2, 3, 4.5, 7, 10, 15, 22, 32, 48)  # steam needs the high ones
_DECAY_WITH_T = 0.15  # of ln of the width; it also halves with each d
_LARGEST_TERM = 10.0  # of A/RT on the table, however wrong the critical point
_FREE_R = 0.05  # another gas constant, or a molar mass that was only inferred
_FREE_REFERENCE = 300.0  # in units of R·T and R
_FREE_CV = 30.0  # in units of R
_COARSE = 4, (0, 1, 2, 4)  # the degree in ln T, and the powers of τ
_DEGREE, _CV_DECAY, _SHORTEST_SPAN = 14, 3.0, 0.05  # of the series in ln T
# The prior doubt about ln of the widths: by family, and for each step of d, t and the degree.
_BY_FAMILY, _BY_D, _BY_T, _BY_DEGREE = 1.5, 0.4, 0.1, 0.5
_SMALLEST = -40  # ln of a term; subnormal numbers would slow every later product
_EVEN_NOISE, _CROWDING = 0.1, 6  # beside that of a gas with Z = 0; the power of τ in a gas's B
SOFTEST = 0.02  # the least (∂P/∂ρ)/RT believed; it vanishes at the critical point


class HelmholtzTerms:
    """A `coarse` set is too stiff to bend towards an error."""

    def __init__(
        self, states: States, critical: Critical, V: Array, gibbs: bool, coarse: bool
    ) -> None:
        self.gibbs = gibbs  # stays linear about the ideal gas, which makes it a function of T and P
        self.critical, self.T_range, self.R = critical, states.T_range, states.R
        self._degree, powers = _COARSE if coarse else (_DEGREE, _POWERS_OF_TAU)
        exponents = [
            (d, t, family)
            for family, highest in enumerate(_FAMILIES[: 1 if coarse else None, 2])
            for d, t in product(range(1, int(highest) + 1), powers)
        ]
        self._d, self._t, family = np.transpose(exponents)
        self._family = family.astype(int)
        self._widths = _FAMILIES[self._family, 3] - _DECAY_WITH_T * np.abs(self._t)
        largest = np.nanmax(self._residual(np.clip(states.T, *self.T_range), V)[0], axis=0)
        self._widths -= np.log(np.maximum(largest / _LARGEST_TERM, 1))
        self.count = 3 + self._degree + len(exponents)

    @property
    def traits(self) -> Array:
        """How the table may change the widths: by degree, all alike, with d, with t, by family."""
        families = (_BY_FAMILY * (self._family == family) for family in range(len(_FAMILIES)))
        residual = [1 + 0 * self._d, _BY_D * (self._d - 1), _BY_T * np.abs(self._t), *families]
        ideal = np.pad(_BY_DEGREE * np.arange(self._degree), (3, 0))
        return block_diag(ideal[:, None], np.transpose(residual))

    def _residual(self, T: Array, V: Array) -> tuple[Array, Array, Array]:
        """Each term φ, and the factors that make δ·∂φ/∂δ and (δ·∂/∂δ)²φ of it."""
        c, delta = _FAMILIES[:, 0], _FAMILIES[:, 1] * self.critical.V / V[:, None]
        damping, c = (delta**c * (c > 0))[:, self._family], c[self._family]
        logarithm = self._d * np.log(delta / 2)[:, self._family] - damping + self._widths
        logarithm += self._t * np.log(self.critical.T / T[:, None])
        once = self._d - c * damping
        return np.exp(np.maximum(logarithm, _SMALLEST)), once, once**2 - c**2 * damping

    def columns(self, T: Array, V: Array) -> Array:
        """Z, U/RT and S/R of each term. The first column is the ideal gas, whose weight is 1."""
        low, high = np.log(self.T_range)
        half, degree = max((high - low) / 2, _SHORTEST_SPAN), self._degree
        series = chebvander((np.log(T) - (low + high) / 2) / half, degree)
        slopes = series[:, :-1] @ chebder(np.eye(degree + 1)) / half
        decay = (half / _CV_DECAY) ** np.arange(degree)
        widths = np.append(_FREE_REFERENCE, _FREE_CV * half * decay)
        term, by_density, _ = self._residual(T, V)
        gas, zero = np.outer(1 + 0 * T, (1, _FREE_R)), 0 * T
        energy, ln_delta = _FREE_REFERENCE * self.T_range[1] / T, np.log(self.critical.V / V)
        Z = np.column_stack([gas, zero, 0 * series, term * by_density])
        U = np.column_stack([0 * gas, energy, -slopes * widths, term * self._t])
        A = np.column_stack([gas * ln_delta[:, None], energy, series * widths, term])
        return np.array([Z, U, U - A])

    def slopes(self, weights: Array, T: Array, V: Array) -> Array:
        """(∂P/∂ρ)/RT and (∂P/∂T)/Rρ."""
        term, once, twice = self._residual(T, V)
        factors = np.array([once + twice, once * (1 - self._t)])
        return 1 + _FREE_R * weights[0] + (term * factors) @ weights[-len(self._t) :]

    def linear(self, T: Array, P: Array, V: Array, slopes: Array) -> tuple[Array, Array]:
        """The four quantities near V, as base + design·weights."""
        (Z, U, S), own = self.columns(T, V), P * V / (self.R * T)
        Z[:, 0] -= own
        swell = Z / np.maximum(slopes[0], SOFTEST)[:, None]  # the change of ln V that restores P
        heat = slopes[1][:, None] * swell
        both = np.array([swell, U + heat, S + heat, U + heat - own[:, None] * swell])
        both *= self.sizes(T, V)[:, :, None]
        return both[:, :, 0] + np.array([V, P * V, 0 * V, 0 * V]), both[:, :, 1:]

    def sizes(self, T: Array, V: Array) -> Array:
        return np.array([V, self.R * T, self.R + 0 * T, self.R * T])

    def noise_spans(self, T: Array, P: Array, V: Array) -> Array:
        """Noise beyond rounding may be even, or grow with imperfection or near Tc."""
        tau, delta = self.critical.T / T, self.critical.V / V
        softness = 1 / np.clip(compressibility(tau, delta)[1], 5 * SOFTEST, 1) - 1
        imperfection = np.minimum(np.abs(1 - P * V / (self.R * T)), 1)
        shapes = np.array([_EVEN_NOISE + 0 * T, imperfection, np.minimum(delta, 1) * softness])
        if self.gibbs:
            crowding = delta * tau**_CROWDING
            shapes = np.array([shapes[0], crowding, crowding**3])
        return shapes[:, None] * self.sizes(T, V)
