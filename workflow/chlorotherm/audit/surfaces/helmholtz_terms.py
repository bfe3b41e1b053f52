"""The terms of a Helmholtz function wide enough for any fluid, and the properties of each.

A/RT = ln δ + a series in ln T + Σ w·δ^d·τ^t·exp(-(g·δ)^c), with τ = Tc/T and δ = ρ/ρc. About a
known volume, V, H, S and U are linear in the weights. Each term is scaled by its prior width.

The weights are, in order: a change of the gas constant, the zero of energy, the series in ln T
(whose first term is the zero of entropy), and the residual terms.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebvander
from scipy.linalg import block_diag

from chlorotherm.audit.surfaces.cubic import redlich_kwong
from chlorotherm.audit.surfaces.states import Critical, States, natural_sizes
from chlorotherm.thermo.constants import Array


class _Family(NamedTuple):
    """Residual terms that share their exponential."""

    c: float
    g: float
    highest_d: int
    ln_width: float


_FAMILIES = (
    _Family(c=0, g=1, highest_d=5, ln_width=0),
    _Family(c=1, g=1, highest_d=7, ln_width=0),
    _Family(c=2, g=1, highest_d=7, ln_width=0),
    # What few tables need: the critical region, and the clusters in a cold polar vapour.
    _Family(c=4, g=0.8, highest_d=5, ln_width=-4),
    _Family(c=1, g=8, highest_d=4, ln_width=-4),
    _Family(c=1, g=30, highest_d=4, ln_width=-4),
)
_C, _G, _, _LN_WIDTH = np.transpose(_FAMILIES)
_POWERS_OF_TAU = (-1, 0, 0.5, 1, 2, 3, 4.5, 7, 10, 15, 22, 32, 48)  # steam needs the high ones
_DEGREE = 14  # of the series in ln T; it follows a heat capacity to six figures
_COARSE_POWERS_OF_TAU = (0, 1, 2, 4)
_COARSE_DEGREE = 4
_CONSTANT_WEIGHTS = 3  # the gas constant, and the zeros of energy and entropy

# Prior widths.
_FREE_R = 0.05  # another gas constant, or a molar mass that was only inferred
_FREE_REFERENCE = 300.0  # in units of R·T and R
_FREE_CV = 30.0  # in units of R
_CV_REACH = 3.0  # the range of ln T over which a heat capacity changes its shape
_SHORTEST_SPAN = 0.05  # of ln T, so that one isotherm has a series too
_DECAY_WITH_T = 0.15  # of ln of a residual term's width; it also halves with each d
_LARGEST_TERM = 10.0  # of A/RT on the table, however wrong the critical point
_SMALLEST = -40  # ln of a term; subnormal numbers would slow every later product

# The prior doubt about ln of those widths.
_BY_FAMILY = 1.5
_BY_D = 0.4  # for each step of d
_BY_T = 0.1  # of t
_BY_DEGREE = 0.5  # and of the degree

_EVEN_NOISE = 0.1  # beside that of a gas with Z = 0
_VIRIAL_POWER = 6  # of τ in a cold gas's second virial coefficient
SOFTEST = 0.02  # the least (∂P/∂ρ)/RT believed; it vanishes at the critical point
SOFTEST_GUESS = 5 * SOFTEST  # the same of a cubic, whose critical point is elsewhere


class HelmholtzTerms:
    """The terms for one table, whose rows lie near the volumes V.

    A `gibbs` set stays linear about the ideal gas, which makes it a function of T and P. A `coarse`
    set is too stiff to bend towards an error.
    """

    def __init__(
        self, states: States, critical: Critical, V: Array, gibbs: bool, coarse: bool
    ) -> None:
        self.gibbs = gibbs
        self.critical = critical
        self.T_range = states.T_range
        self.R = states.R
        self._degree = _COARSE_DEGREE if coarse else _DEGREE
        powers = _COARSE_POWERS_OF_TAU if coarse else _POWERS_OF_TAU
        exponents = [
            (d, t, number)
            for number, family in enumerate(_FAMILIES[:1] if coarse else _FAMILIES)
            for d, t in product(range(1, family.highest_d + 1), powers)
        ]
        self._d, self._t, numbers = np.transpose(exponents)
        self._family = numbers.astype(int)
        self.count = _CONSTANT_WEIGHTS + self._degree + len(exponents)

        self._ln_widths = _LN_WIDTH[self._family] - _DECAY_WITH_T * np.abs(self._t)
        terms, _, _ = self._residual(np.clip(states.T, *self.T_range), V)
        self._ln_widths -= np.log(np.maximum(np.nanmax(terms, axis=0) / _LARGEST_TERM, 1))

    @property
    def traits(self) -> Array:
        """How the table may change the widths: by degree, all alike, with d, with t, by family."""
        ideal = np.pad(_BY_DEGREE * np.arange(self._degree), (_CONSTANT_WEIGHTS, 0))
        residual = [np.ones_like(self._d), _BY_D * (self._d - 1), _BY_T * np.abs(self._t)]
        residual += [_BY_FAMILY * (self._family == number) for number in range(len(_FAMILIES))]
        return block_diag(ideal[:, None], np.transpose(residual))

    def _residual(self, T: Array, V: Array) -> tuple[Array, Array, Array]:
        """Each term φ, and the factors that make δ·∂φ/∂δ and (δ·∂/∂δ)²φ of it."""
        g_delta = _G * self.critical.V / V[:, None]  # by row and family
        damping = (g_delta**_C * (_C > 0))[:, self._family]
        c = _C[self._family]
        ln_term = self._d * np.log(g_delta / 2)[:, self._family] - damping + self._ln_widths
        ln_term += self._t * np.log(self.critical.T / T[:, None])
        once = self._d - c * damping
        twice = once**2 - c**2 * damping
        return np.exp(np.maximum(ln_term, _SMALLEST)), once, twice

    def _series(self, T: Array) -> tuple[Array, Array]:
        """Chebyshev's polynomials in ln T and their slopes, each times its prior width."""
        low, high = np.log(self.T_range)
        half_span = max((high - low) / 2, _SHORTEST_SPAN)
        series = chebvander((np.log(T) - (low + high) / 2) / half_span, self._degree)
        slopes = series[:, :-1] @ chebder(np.eye(self._degree + 1)) / half_span
        decay = (half_span / _CV_REACH) ** np.arange(self._degree)
        widths = np.append(_FREE_REFERENCE, _FREE_CV * half_span * decay)
        return series * widths, slopes * widths

    def columns(self, T: Array, V: Array) -> Array:
        """Z, U/RT and S/R of each term. The first column is the ideal gas, whose weight is 1."""
        gas = np.outer(1 + 0 * T, (1, _FREE_R))
        ln_delta = np.log(self.critical.V / V)
        energy = _FREE_REFERENCE * self.T_range[1] / T
        series, slopes = self._series(T)
        term, by_density, _ = self._residual(T, V)
        Z = np.column_stack([gas, 0 * T, 0 * series, term * by_density])
        U = np.column_stack([0 * gas, energy, -slopes, term * self._t])
        A = np.column_stack([gas * ln_delta[:, None], energy, series, term])
        return np.array([Z, U, U - A])

    def slopes(self, weights: Array, T: Array, V: Array) -> Array:
        """(∂P/∂ρ)/RT and (∂P/∂T)/Rρ."""
        term, once, twice = self._residual(T, V)
        factors = np.array([once + twice, once * (1 - self._t)])
        return 1 + _FREE_R * weights[0] + (term * factors) @ weights[-len(self._t) :]

    def linear(self, T: Array, P: Array, V: Array, slopes: Array) -> tuple[Array, Array]:
        """The four quantities near V, as base + design·weights."""
        Z, U, S = self.columns(T, V)
        wanted_Z = P * V / (self.R * T)
        Z[:, 0] -= wanted_Z
        stiffness, thermal_pressure = slopes
        expansion = Z / np.maximum(stiffness, SOFTEST)[:, None]  # of ln V, which restores P
        heat = thermal_pressure[:, None] * expansion  # that this expansion takes in, over RT
        work = wanted_Z[:, None] * expansion
        effects = np.array([expansion, U + heat, S + heat, U + heat - work])
        effects *= natural_sizes(self.R, T, V)[:, :, None]
        base = effects[:, :, 0] + np.array([V, P * V, 0 * V, 0 * V])
        return base, effects[:, :, 1:]

    def noise_spans(self, T: Array, P: Array, V: Array) -> Array:
        """Noise beyond rounding may be even, or grow with imperfection or near Tc."""
        tau = self.critical.T / T
        delta = self.critical.V / V
        even = _EVEN_NOISE + 0 * T
        if self.gibbs:
            imperfection = delta * tau**_VIRIAL_POWER
            near_critical = imperfection**3
        else:
            imperfection = np.minimum(np.abs(1 - P * V / (self.R * T)), 1)
            softness = 1 / np.clip(redlich_kwong(tau, delta).stiffness, SOFTEST_GUESS, 1) - 1
            near_critical = np.minimum(delta, 1) * softness
        return np.array([even, imperfection, near_critical])[:, None] * natural_sizes(self.R, T, V)
