"""A single-phase table as numbers, and what every surface through it offers."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from chlorotherm.audit.engine.robust import RobustFit
from chlorotherm.audit.engine.tolerances import NUDGE
from chlorotherm.thermo.constants import Array, Mask

QUANTITIES = ("V", "H", "S", "U")  # the order of the rows in every array of values
VOLUME, ENTHALPY, ENTROPY, ENERGY = range(len(QUANTITIES))
LIQUID_DENSITY = 1.5  # ρ/ρc above which a state is taken for liquid
VAPOUR_Z = 0.25  # a liquid's is lower, far from the critical point

_BULK = 0.1, 0.9  # the quantiles of T between which no mistyped one lies
_BEYOND_BULK = 0.6, 1.5  # the factors on them that hold every true T

# The least slopes that V, H, S and U are likely to have. Those in ln T are in natural sizes.
_GAS_BY_T = np.c_[[1, 2.5, 2.5, 1.5]]  # a monatomic gas's
_LIQUID_BY_T = np.c_[[0.2, 2.5, 2.5, 1.5]]
_STIFFEST = 2e9  # Pa; water's bulk modulus
_GAS_DH_DP = 0.01  # in units of V
_LIQUID_DH_DP = 0.5


def natural_sizes(R: float, T: Array, V: Array) -> Array:
    """The scale of each quantity: V, RT, R and RT."""
    return np.array([V, R * T, R + 0 * T, R * T])


@dataclass(frozen=True)
class Critical:
    """A critical point in SI. It only sets scales, so a rough one serves."""

    T: float
    P: float
    V: float


@dataclass(frozen=True)
class States:
    """In SI, with NaN for what is damaged or absent. `read` has a row for each of QUANTITIES."""

    T: Array
    P: Array
    read: Array
    steps: Array  # one unit of each cell's last digit
    label_steps: Array  # the same for T and P; 0 where the label is exact
    R: float

    @property
    def V(self) -> Array:
        return self.read[VOLUME]

    @property
    def ideal_V(self) -> Array:
        return self.R * self.T / self.P

    @property
    def has_volumes(self) -> bool:
        return bool(np.isfinite(self.V).any())

    @cached_property
    def T_range(self) -> tuple[float, float]:
        """Without a mistyped temperature that lies far from all others."""
        T = np.unique(self.T[self.T > 0])
        lower, upper = np.quantile(T, _BULK) * _BEYOND_BULK
        T = T[(T > lower) & (T < upper)]
        return float(T[0]), float(T[-1]) * (1 + NUDGE)

    def sizes(self, V: Array) -> Array:
        """The natural sizes in each row, given its volume."""
        return natural_sizes(self.R, self.T, V)

    def whole_isotherms(self, rows: Mask) -> Mask:
        """The rows of each isotherm of which these are at least three, and most."""
        _, isotherm, lengths = np.unique(self.T, return_inverse=True, return_counts=True)
        is_whole = np.bincount(isotherm, rows) > np.maximum(lengths / 2, 2)
        return is_whole[isotherm]

    def in_other_phase(self, expected: Array) -> Mask:
        """Rows whose volume and energies all say so, by more than their natural sizes."""
        count = len(expected)
        misses = (self.read[:count] - expected) / self.sizes(expected[VOLUME])[:count]
        expansion = np.log(self.V / expected[VOLUME])
        least_energy_miss = np.nanmin(misses[ENTHALPY:] * np.sign(expansion), axis=0)
        return (np.abs(expansion) > 1) & (least_energy_miss > 1)

    def label_slopes(self, V: Array) -> Array:
        """The least slopes in T and in P that each quantity is likely to have, in either phase."""
        V = np.where(np.isnan(V), self.ideal_V, V)
        is_gas = self.P * V / (self.R * self.T) > VAPOUR_Z
        by_T = self.sizes(V) * np.where(is_gas, _GAS_BY_T, _LIQUID_BY_T) / self.T
        of_gas = np.array([V / self.P, V * _GAS_DH_DP, self.R / self.P, 0 * V])
        of_liquid = np.array([V / _STIFFEST, V * _LIQUID_DH_DP, 0 * V, 0 * V])
        by_P = np.where(is_gas, of_gas, of_liquid)
        return np.nan_to_num(np.array([by_T, by_P]))


class Surface(Protocol):
    """Arrays have rows for V, H, S and perhaps U, and NaN where the surface cannot tell."""

    @property
    def states(self) -> States: ...

    @property
    def fit(self) -> RobustFit:
        """Its points are the table's cells, one quantity after another."""

    @property
    def expected(self) -> Array:
        """What the other cells predict for each cell of the table."""

    @property
    def spread(self) -> Array:
        """The standard deviation of that prediction from the cell's unrounded value."""

    def at(self, T: Array, P: Array, V: Array) -> tuple[Array, Array]:
        """Values and their spread, on the branch of the isotherm that lies near V."""

    def at_volume(self, T: Array, V: Array) -> Array:
        """P, H and S."""
