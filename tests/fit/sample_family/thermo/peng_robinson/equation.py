"""Peng and Robinson's equation, in y = b/V, θ = a(T)/(b·R·T) and p = P·b/(R·T)."""

from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np
from scipy.interpolate import CubicSpline

from chlorotherm.thermo.roots import solve_rising

OMEGA_A, OMEGA_B, ZC = 0.457235528921382, 0.0777960739038885, 0.307401308698703
ROOT_2 = 2**0.5


def reduced_pressure(y, theta):
    return y / (1 - y) - theta * y**2 / (1 + 2 * y - y**2)


def reduced_slope(y, theta):
    return 1 / (1 - y) ** 2 - 2 * theta * y * (1 + y) / (1 + 2 * y - y**2) ** 2


def attraction(y):
    return np.log((1 + (1 + ROOT_2) * y) / (1 + (1 - ROOT_2) * y)) / (2 * ROOT_2)


def outer_roots(p, theta):
    """The largest and the smallest y at which the reduced pressure is p."""
    companion = np.zeros((*np.shape(p), 3, 3))  # of the cubic in 1/y
    companion[..., 0, 0] = 1 / p - 1
    companion[..., 0, 1] = 3 + (2 - theta) / p
    companion[..., 0, 2] = (theta - 1) / p - 1
    companion[..., [1, 2], [0, 1]] = 1
    companion[~np.isfinite(companion).all(axis=(-1, -2))] = 0
    roots = np.linalg.eigvals(companion)
    y = 1 / np.where((roots.imag == 0) & (roots.real > 1), roots.real, np.nan)
    return np.fmax.reduce(y, axis=-1), np.fmin.reduce(y, axis=-1)


@cache
def universal_curve():
    """Every such fluid has one saturation curve in θ: (θc/θ)·ln of p, y_l and y_g, against x."""
    x = np.linspace(0, 0.95, 120)
    theta = OMEGA_A / OMEGA_B / (1 - x[1:] ** 2)
    critical = OMEGA_B / ZC

    def between(low, high, rising):
        return solve_rising(rising, np.full_like(theta, low), np.full_like(theta, high))

    def excess_gibbs(ln_p):
        y = np.array(outer_roots(np.exp(ln_p), theta))
        liquid, vapour = np.log(y / (1 - y)) - theta * attraction(y) + np.exp(ln_p) / y
        return vapour - liquid

    crest = reduced_pressure(between(0, critical, lambda y: -reduced_slope(y, theta)), theta)
    trough = reduced_pressure(between(critical, 0.999, lambda y: reduced_slope(y, theta)), theta)
    ln_low = np.log(np.maximum(trough, np.exp(-0.7 * theta))) + 1e-9
    p = np.exp(solve_rising(excess_gibbs, ln_low, np.log(crest) - 1e-9))
    rows = np.vstack([[OMEGA_B, critical, critical], np.transpose([p, *outer_roots(p, theta)])])
    return CubicSpline(x, np.log(rows) * (1 - x[:, None] ** 2))


@dataclass(frozen=True)
class PengRobinson:
    """P = RT/(V − b) − a(T)/(V² + 2bV − b²), with a ∝ [1 + kappa·(1 − √(T/Tc))]²."""

    family: ClassVar[str] = "peng_robinson"

    R: float
    Tc: float
    Pc: float
    kappa: float

    @property
    def b(self):
        return OMEGA_B * self.R * self.Tc / self.Pc

    @property
    def Vc(self):
        return ZC * self.R * self.Tc / self.Pc

    def _a_over_b(self, T, order=0):
        """Or its `order`-th derivative in T."""
        root = 1 + self.kappa * (1 - np.sqrt(T / self.Tc))
        slope = -self.kappa / (2 * np.sqrt(T * self.Tc))
        alpha = (root**2, 2 * root * slope, 2 * slope**2 - root * slope / T)[order]
        return OMEGA_A / OMEGA_B * self.R * self.Tc * alpha

    def _theta(self, T):
        return self._a_over_b(T) / (self.R * T)

    def residual_helmholtz(self, T, V, order=0):
        return -self._a_over_b(T, order) * attraction(self.b / V)

    def residual_energy(self, T, V):
        return self.residual_helmholtz(T, V) - T * self.residual_helmholtz(T, V, 1)

    def pressure(self, T, V):
        return self.R * T / self.b * reduced_pressure(self.b / V, self._theta(T))

    def dP_dT(self, T, V):
        return self.R / self.b * reduced_pressure(self.b / V, self._a_over_b(T, 1) / self.R)

    def dP_dV(self, T, V):
        return -self.R * T / V**2 * reduced_slope(self.b / V, self._theta(T))

    def second_virial(self, T):
        return self.b * (1 - self._theta(T))

    def _saturated(self, T):
        ratio = np.where(T <= self.Tc, np.minimum(OMEGA_A / OMEGA_B / self._theta(T), 1), np.nan)
        return np.exp(np.moveaxis(universal_curve()(np.sqrt(1 - ratio)), -1, 0) / ratio)

    def vapour_pressure(self, T):
        return self.R * T / self.b * self._saturated(T)[0]

    def saturated_volumes(self, T):
        return tuple(self.b / self._saturated(T)[1:])

    def volume(self, T, P):
        T, P = np.broadcast_arrays(np.asarray(T, float), np.asarray(P, float))
        liquid, vapour = outer_roots(P * self.b / (self.R * T), self._theta(T))
        return self.b / np.where(P > self.vapour_pressure(T) * (1 + 1e-12), liquid, vapour)
