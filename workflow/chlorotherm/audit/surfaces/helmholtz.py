"""A surface for any equation of state: the Helmholtz function as a Gaussian process.

The function is a sum of some hundreds of terms, whose weights have a normal prior. A state at a
given T and P is found by Newton's method in V. Each prediction comes with its own width, which
grows at the table's edges and in dense gas. helmholtz_fit.py finds the weights.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.robust import RobustFit
from chlorotherm.audit.surfaces.helmholtz_terms import HelmholtzTerms
from chlorotherm.audit.surfaces.states import VOLUME, States, natural_sizes
from chlorotherm.thermo.constants import Array

SUPPORTED = 0.03  # in natural sizes; a wider prediction is an extrapolation
LONGEST_STEP = 0.2  # in ln V; a longer one towards the liquid could jump to another root
_CONVERGED = 1e-4  # in ln V; the last step, which is always taken, squares it
_NEWTON_STEPS = 20


class NewtonStep(NamedTuple):
    values: Array  # V, H, S and U
    design: Array  # their slopes in the weights
    slopes: Array  # (∂P/∂ρ)/RT and (∂P/∂T)/Rρ


@dataclass(frozen=True)
class HelmholtzSurface:
    """A Surface; see states.py."""

    states: States
    terms: HelmholtzTerms
    fit: RobustFit
    V: Array  # about which each row was made linear
    expected: Array
    spread: Array

    @property
    def weights(self) -> Array:
        """Of the terms. The fit's other coefficients are the errors of rounded labels."""
        return self.fit.coefficients[: self.terms.count]

    def near(self, T: Array, P: Array, V: Array) -> NewtonStep:
        """The state at T and P, by one step from V."""
        if self.terms.gibbs:
            V = self.terms.R * T / P
            slopes = np.ones((2, len(T)))
        else:
            slopes = self.terms.slopes(self.weights, T, V)
        base, design = self.terms.linear(T, P, V, slopes)
        return NewtonStep(base + design @ self.weights, design, slopes)

    def _root(self, T: Array, P: Array, start: Array) -> Array:
        """The volume at T and P; NaN where Newton's method does not settle."""
        V = start.copy()
        moving = np.flatnonzero(np.isfinite(T + P + V))
        for _ in range(_NEWTON_STEPS):
            change = self.near(T[moving], P[moving], V[moving]).values[VOLUME] / V[moving] - 1
            V[moving] *= np.exp(np.clip(change, -LONGEST_STEP, 2 * LONGEST_STEP))
            moving = moving[np.abs(change) > _CONVERGED]
            if not len(moving):
                break
        V[moving] = np.nan
        return V

    def at(self, T: Array, P: Array, V: Array) -> tuple[Array, Array]:
        terms = self.terms
        V = terms.R * T / P if terms.gibbs else self._root(T, P, V)
        values, design, (stiffness, _) = self.near(T, P, V)
        of_weights = np.sum((design @ self.fit.root[: terms.count]) ** 2, axis=2)
        noise = np.einsum("qk,kqn->qn", self.fit.levels, terms.noise_spans(T, P, V) ** 2)
        spread = np.sqrt(of_weights + noise)
        supported = (spread < SUPPORTED * natural_sizes(terms.R, T, V)) & (stiffness > 0)
        return np.where(supported, values, np.nan), np.where(supported, spread, np.nan)

    def at_volume(self, T: Array, V: Array) -> Array:
        ZR, U_over_T, S = self.terms.R * (self.terms.columns(T, V) @ np.append(1, self.weights))
        return np.array([ZR * T / V, (ZR + U_over_T) * T, S])
