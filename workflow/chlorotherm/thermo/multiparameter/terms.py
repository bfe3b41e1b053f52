"""The terms δ^d·τ^t·exp(-δ^c) of a reduced Helmholtz function, and their derivatives."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from chlorotherm.thermo.constants import Array

HIGHEST_C = 3
_UNTHREADED = 250_000  # multiplications; OpenBLAS spreads a larger product over its threads


def product(matrix: Array, columns: Array) -> Array:
    """matrix @ columns, in pieces. Threads gain nothing on so little work, and waste the cores."""
    result = np.empty((len(matrix), columns.shape[1]), np.result_type(matrix, columns))
    width = _UNTHREADED // matrix.size
    for start in range(0, columns.shape[1], width):
        piece = slice(start, start + width)
        np.matmul(matrix, columns[:, piece], out=result[:, piece])
    return result


class Terms:
    """Exponents, with no exponential where c = 0. τ and δ are one-dimensional arrays.

    Terms with equal d and c share a *shape*, δ^d·exp(-δ^c). On an isotherm the function is a sum
    of shapes, so a search for the density evaluates the powers of τ only once.
    """

    def __init__(self, d: Sequence[int], t: Sequence[float], c: Sequence[int]) -> None:
        if not (len(d) == len(t) == len(c) and min(d) >= 1 and 0 <= min(c) <= max(c) <= HIGHEST_C):
            raise ValueError(f"each term needs a t, a d from 1 up, and a c from 0 to {HIGHEST_C}")
        self.d, self.t, self.c = np.array(d, int), np.array(t, float), np.array(c, int)
        shapes, self.shape_of = np.unique([self.d, self.c], axis=1, return_inverse=True)
        self.powers, self.power_of = np.unique(self.t, return_inverse=True)
        shape_d, shape_c = shapes
        self.virial_shapes = shape_d == 1
        decays = shape_c[:, None] == np.arange(1, HIGHEST_C + 1)
        self._exponents = np.column_stack([shape_d, -1.0 * decays])
        # δ·∂/∂δ multiplies a shape by d - c·δ^c, and δ²·∂²/∂δ² by a like polynomial in δ.
        first, second = np.zeros((2, 2 * HIGHEST_C + 1, len(shape_d)))
        for shape, (own_d, own_c) in enumerate(shapes.T):
            first[0, shape] = own_d
            second[0, shape] = own_d * (own_d - 1)
            first[own_c, shape] -= own_c
            second[own_c, shape] -= own_c * (2 * own_d - 1 + own_c)
            second[2 * own_c, shape] += own_c**2
        self._factors = np.vstack([first[: HIGHEST_C + 1], second])

    def shapes(self, delta: Array) -> Array:
        """One row a shape."""
        square = delta * delta
        exponents = product(
            self._exponents, np.array([np.log(delta), delta, square, square * delta])
        )
        return np.exp(exponents, out=exponents)

    def amplitudes(self, n: Array, tau: Array) -> Array:
        """Σ n·τ^t of each shape, one row a shape."""
        table = np.zeros((len(self._exponents), len(self.powers)))
        np.add.at(table, (self.shape_of, self.power_of), n)
        exponents = self.powers[:, None] * np.log(tau)
        return product(table, np.exp(exponents, out=exponents))

    def along_isotherm(self, amplitudes: Array, delta: Array) -> tuple[Array, Array]:
        """Z = 1 + δ·α_δ, and the stiffness (∂P/∂ρ)/RT = 1 + 2δ·α_δ + δ²·α_δδ."""
        parts = self.shapes(delta)
        parts *= amplitudes
        rows = product(self._factors, parts)
        first, second = _horner(rows[: HIGHEST_C + 1], delta), _horner(rows[HIGHEST_C + 1 :], delta)
        first += 1
        return first, 2 * first + second - 1

    def value(self, amplitudes: Array, delta: Array) -> Array:
        return np.einsum("ij,ij->j", amplitudes, self.shapes(delta))

    def basis(self, tau: Array, delta: Array) -> Array:
        """α, δ·α_δ, δ²·α_δδ, τ·α_τ, τ²·α_ττ and δτ·α_δτ of each term: (6, states, terms)."""
        plain = self.shapes(delta)[self.shape_of].T * tau[:, None] ** self.t
        decay = self.c * delta[:, None] ** self.c
        slope = self.d - decay
        t = self.t
        bend = slope * (slope - 1) - self.c * decay
        return np.array([plain * f for f in (1, slope, bend, t, t * (t - 1), slope * t)])

    def _at_critical(self) -> Array:
        """The first four derivatives of each term in ln δ, at τ = δ = 1."""
        c = self.c
        u = self.d - self.c
        third = u**3 - 3 * u * c**2 - c**3
        fourth = u**4 - 6 * u**2 * c**2 - 4 * u * c**3 + 2 * c**4
        return np.exp(-1.0 * (c > 0)) * np.array([u, u**2 - c**2, third, fourth])

    def critical_conditions(self) -> tuple[Array, Array]:
        """Matrix and target that make ∂P/∂ρ and ∂²P/∂ρ² vanish at τ = δ = 1."""
        first, second, third, _ = self._at_critical()
        return np.array([first + second, second + third]), np.array([-1.0, 0.0])

    def critical_rows(self) -> tuple[Array, Array]:
        """Times n, these give Zc - 1, and the reduced ∂³P/∂ρ³ at the critical point."""
        first, _, third, fourth = self._at_critical()
        return first, third + fourth


def _horner(rows: Array, x: Array) -> Array:
    total = rows[-1] * x
    for row in rows[-2:0:-1]:
        total += row
        total *= x
    total += rows[0]
    return total


@cache
def terms_of(d: tuple[int, ...], t: tuple[float, ...], c: tuple[int, ...]) -> Terms:
    return Terms(d, t, c)
