"""Significant-structure theory of a liquid, as reconstructed from Paik and Chang (1964).

A/RT = -[ln fs/x + (1 - 1/x)·ln fg], with x = V/Vs. Rotation and internal vibration depend on T
alone and cancel in every property here. docs/liquid-theory.md has the full reading.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from chlorotherm.errors import FitError, StateError
from chlorotherm.thermo.constants import AVOGADRO, BOLTZMANN, GAS_CONSTANT, PLANCK, Array
from chlorotherm.thermo.roots import solve_rising

NEIGHBOURS = 12
LAYERS = 6
PARAMETERS = ("Vs", "Es_over_R", "theta", "a")
_AREA_FACTOR = 0.9165  # of close packing
_STEP = 1e-30
# Values of V/Vs on which an isotherm's loop is looked for.
_SCAN = 1 + np.geomspace(1e-4, 1e3, 500)


@dataclass(frozen=True)
class Coexistence:
    P: float
    V_l: float
    V_g: float
    dS_vap: float


@dataclass(frozen=True)
class Liquid:
    """SI units. `Es_over_R` and `theta` are in K; `Vm` is the volume at the melting point."""

    molar_mass: float
    Vm: float
    Vs: float
    Es_over_R: float
    theta: float
    a: float

    def strain_and_sites(self, T: ArrayLike, V: ArrayLike) -> tuple[Array, Array]:
        """ω, and λ = n·(x - 1)·exp(-ω)."""
        holes = NEIGHBOURS * self.Vs / self.Vm * (np.asarray(V) / self.Vs - 1)
        omega = self.a * self.Es_over_R / (holes * np.asarray(T))
        return omega, holes * np.exp(-omega)

    def helmholtz(self, T: ArrayLike, V: ArrayLike) -> Array:
        T, V = np.asarray(T), np.asarray(V)
        solid = self.Es_over_R / T - 3 * np.log(1 - np.exp(-self.theta / T))
        solid = solid + np.log(1 + self.strain_and_sites(T, V)[1])
        thermal = 2 * np.pi * self.molar_mass / AVOGADRO * BOLTZMANN * T / PLANCK**2
        gas = 1.5 * np.log(thermal) + 1 + np.log(V / AVOGADRO)
        return -GAS_CONSTANT * T * (gas + (solid - gas) * self.Vs / V)

    def pressure(self, T: float, V: ArrayLike) -> Array:
        return -self.helmholtz(T, np.asarray(V) + 1j * _STEP).imag / _STEP

    def entropy(self, T: float, V: ArrayLike) -> Array:
        return -self.helmholtz(T + 1j * _STEP, V).imag / _STEP

    def gibbs(self, T: float, V: ArrayLike, P: ArrayLike) -> Array:
        return self.helmholtz(T, V) + np.asarray(P) * V

    def _branches(self, T: float) -> tuple[Array, Array, list[int]]:
        """The isotherm, and the indices at which its liquid branch begins and ends.

        P(V) climbs just above Vs, so a root there is unstable; the liquid is on the first descent.
        """
        V = self.Vs * _SCAN
        P = self.pressure(T, V)
        falls = np.diff(P) < 0
        turns = (np.flatnonzero(falls[1:] != falls[:-1]) + 1).tolist()
        if len(turns) < 2 or not falls[-1]:
            raise StateError(f"the theory has no liquid at {T:g} K")
        return V, P, ([0, *turns] if len(turns) == 2 else turns)[-3:]

    def _root(self, T: float, P: float, low: float, high: float) -> float:
        """The volume between `low` and `high`, where P falls. Newton's method, bracketed."""
        V = (low * high) ** 0.5
        for _ in range(100):
            here, beside = self.pressure(T, V * np.array([1, 1 + 1e-7])) - P
            low, high = (V, high) if here > 0 else (low, V)
            step = -here * 1e-7 / (beside - here) if beside != here else 1.0
            if abs(step) < 1e-12:
                break
            V = V * (1 + step) if low < V * (1 + step) < high else (low * high) ** 0.5
        return float(V * (1 + step) if abs(step) < 1e-12 else V)

    def liquid_volume(self, T: float, P: float) -> float:
        """The mechanically stable liquid root."""
        V, pressures, (start, end, _) = self._branches(T)
        below = start + int(np.searchsorted(-pressures[start : end + 1], -P))
        if not start < below <= end:
            raise StateError(f"the theory has no liquid at {T:g} K and {P:g} Pa")
        return self._root(T, P, V[below - 1], V[below])

    def coexistence(self, T: float) -> Coexistence:
        """Liquid and vapour at equal P and G, sought between the ends of the isotherm's loop."""
        if not 0 < T < self.critical_point[0]:
            raise StateError(
                f"no liquid at {T:g} K: the theory's critical point is "
                f"{self.critical_point[0]:.2f} K"
            )
        V, pressures, (start, end, gas) = self._branches(T)
        lowest = max(pressures[end], 0)
        highest = min(pressures[gas], pressures[start])
        P = (lowest + highest) / 2 if lowest else highest / 10
        for _ in range(60):
            V_l = self._root(T, P, V[start], V[end])
            V_g = self._root(T, P, V[gas], 2 * GAS_CONSTANT * T / P + V[gas])
            # Newton's step in ln P, since dG = V·dP in each phase.
            step = float(self.gibbs(T, V_l, P) - self.gibbs(T, V_g, P)) / (P * (V_g - V_l))
            if abs(step) < 1e-11:
                return Coexistence(P, V_l, V_g, float(self.entropy(T, V_g) - self.entropy(T, V_l)))
            P = float(
                np.clip(P * np.exp(step), (P + lowest) / 2 if lowest else 0, (P + highest) / 2)
            )
        raise StateError(f"the theory has no liquid in equilibrium with its vapour at {T:g} K")

    @cached_property
    def critical_point(self) -> tuple[float, float, float]:
        """Tc, Pc and Vc: where the steepest rise of the loop falls to zero."""

        def steepest(T: float) -> tuple[float, float]:
            V = self.Vs * np.linspace(1.8, 6, 64)
            for _ in range(3):
                slopes = (self.pressure(T, V * 1.0001) - self.pressure(T, V * 0.9999)) / V
                at = int(np.clip(np.argmax(slopes), 1, 62))
                best = V[at]
                V = np.linspace(V[at - 1], V[at + 1], 64)
            return float(slopes[at]), float(best)

        bounds = np.array(0.04 * self.Es_over_R), np.array(0.4 * self.Es_over_R)
        Tc = float(solve_rising(lambda T: np.array(-steepest(float(T))[0]), *bounds))
        if not np.isfinite(Tc):
            raise StateError("the theory has no critical point with these parameters")
        Vc = steepest(Tc)[1]
        return Tc, float(self.pressure(Tc, Vc)), Vc

    def surface_tension(self, T: float, observed_Tc: float) -> tuple[float, Array]:
        """γ in N/m, and each layer's share of it.

        A layer is a liquid whose Es is lowered by the neighbours that it lacks above and below.
        Their volumes are solved in turn until they settle; γ is their excess of G by area.
        """
        bulk = self.coexistence(T)
        V = np.full(LAYERS + 1, bulk.V_l)
        layers = [replace(self, Es_over_R=0.75 * self.Es_over_R)] * LAYERS
        for _ in range(200):
            before = V.copy()
            for i in range(LAYERS):
                vapour_side = np.exp(-layers[0].Es_over_R / (2 * T) * (1 - T / observed_Tc))
                above = V[i] / V[i - 1] if i else vapour_side
                layers[i] = replace(
                    self, Es_over_R=self.Es_over_R * (2 + above + V[i] / V[i + 1]) / 4
                )
                V[i] = layers[i].liquid_volume(T, bulk.P)
            if np.allclose(V, before, rtol=1e-7, atol=0):
                break
        else:
            raise StateError(f"the surface layers do not settle at {T:g} K")
        G = np.array([layer.gibbs(T, v, bulk.P) for layer, v in zip(layers, V, strict=False)])
        parts = (
            (G - self.gibbs(T, bulk.V_l, bulk.P))
            * _AREA_FACTOR
            * np.cbrt(self.Vs / AVOGADRO)
            / V[:-1]
        )
        return float(parts.sum()), parts / parts.sum()


def from_melting_point(molar_mass: float, T: float, P: float, V_l: float, dH_vap: float) -> Liquid:
    """Es, θ, Vs and a from the melting point.

    Three conditions are physics: the liquid's pressure, equal G, and ΔS = ΔHvap/T. The fourth,
    ω = λ, is a conjecture.
    """

    def liquid(x: Array) -> Liquid:
        free, Es, theta, a = np.exp(x).tolist()
        return Liquid(molar_mass, V_l, V_l / (1 + free), Es, theta, a)

    def conditions(x: Array) -> Array:
        model = liquid(x)
        RT = GAS_CONSTANT * T
        V_g = RT / P
        for _ in range(8):
            V_g *= float(model.pressure(T, V_g)) / P
        omega, sites = model.strain_and_sites(T, V_l)
        return np.array(
            [
                (model.pressure(T, V_l) - P) * V_l / RT,
                (model.gibbs(T, V_l, P) - model.gibbs(T, V_g, P)) / RT,
                (T * (model.entropy(T, V_g) - model.entropy(T, V_l)) - dH_vap) / RT,
                np.log(omega / sites),
            ]
        )

    if not 4 < dH_vap / (GAS_CONSTANT * T) < 40:
        raise FitError(
            "the heat of vaporization at the melting point is not 4 to 40 RT; check its units"
        )
    Es = 1.04 * dH_vap / GAS_CONSTANT
    x = np.log([0.03, Es, 50.0, 0.1 * T / Es])
    with np.errstate(all="ignore"):
        for _ in range(80):
            errors = conditions(x)
            slopes = np.column_stack(
                [(conditions(x + 1e-7 * e) - errors) / 1e-7 for e in np.eye(4)]
            )
            if not np.isfinite(slopes).all():
                break
            if np.abs(errors).max() < 1e-10:
                return liquid(x)
            step = np.linalg.lstsq(slopes, -errors)[0]
            x = x + step / max(1, 2 * np.abs(step).max())
    raise FitError("no Es, theta, Vs and a meet these melting-point data; check their units")
