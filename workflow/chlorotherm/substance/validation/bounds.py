"""What a real fluid can have, given its formula and its critical point. Bounds are generous."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chlorotherm.reading.formula import elements
from chlorotherm.substance.points import Point, arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import (
    AVOGADRO,
    BOLTZMANN,
    GAS_CONSTANT,
    PLANCK,
    STANDARD_T,
    Array,
    Mask,
)
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    guggenheim,
    implied_acentric_factor,
)

R = GAS_CONSTANT
QUANTUM_BELOW = 50.0  # K, of Tc: helium, hydrogen and neon obey no corresponding states
DENSE = 1.5  # of the critical density; a denser fluid is a liquid
_ANHARMONIC = 1.15  # by which a real gas's Cp* may pass the classical limit
_COLD_LIQUID = 0.9  # of Tc; above it Cp grows and the speed of sound falls without bound


@dataclass(frozen=True)
class Bounds:
    substance: Substance
    points: list[Point]

    @cached_property
    def atoms(self) -> dict[str, int]:
        """Empty for a formula that is only a label, which a stated molar mass allows."""
        return elements(self.substance.spec.formula)

    @property
    def is_quantum(self) -> bool:
        return self.substance.Tc < QUANTUM_BELOW

    @cached_property
    def acentric_factor(self) -> float | None:
        """From the vapour pressures, if there are believable ones."""
        Tc, Pc = self.substance.Tc, self.substance.Pc
        points = select(self.points, "P", lambda point: 0.4 * Tc < point.T < 0.9 * Tc)
        if not points or self.allow("P", points)[0].mean() < 0.5:
            return None
        return float(np.median(implied_acentric_factor(*arrays(points), Tc, Pc)))

    @cached_property
    def heat_capacity(self) -> tuple[float, float]:
        """Cp*/R with no vibration excited, and with all of them."""
        count = sum(self.atoms.values())
        if not count:
            return 2.5, 150.0
        if count == 1:
            return 2.5, 2.5 * _ANHARMONIC
        # Up to four atoms may stand in a line. Hydrogen's rotation freezes out.
        lowest = 2.5 if self.is_quantum else 3.5 if count < 5 else 4.0
        return lowest, (3 * count - 1.5) * _ANHARMONIC

    def allow(self, quantity: str, points: list[Point]) -> tuple[Mask, str]:
        """Which of these points are possible, and what is wrong with the others."""
        value, low, high, lack = self._limits(quantity, points)
        return (value > low) & (value < high), lack

    def _limits(
        self, quantity: str, points: list[Point]
    ) -> tuple[Array, Array | float, Array | float, str]:
        Tc, Pc, Vc = self.substance.Tc, self.substance.Pc, self.substance.Vc
        T, values = arrays(points)
        below, cold = np.minimum(T, Tc), T < _COLD_LIQUID * Tc
        lowest, highest = self.heat_capacity
        sound = values / np.sqrt(R * Tc / self.substance.molar_mass)
        match quantity:
            case "P":
                omegas = (0.9, -0.5 if self.is_quantum else -0.15)
                low, high = (ambrose_walton(Tc, Pc, omega)(below) for omega in omegas)
                lack = "is no vapour pressure for this critical point"
                return values, 0.9 * low, 1.1 * high, lack
            case "rho_l":
                lack = "is no saturated liquid's density for this critical point"
                return values / guggenheim(Tc, 1 / Vc)(below), 0.75, 1.35, lack
            case "rho_g":
                lack = "is a vapour denser than the critical fluid, and so than its liquid"
                return values * Vc, 0, 1.05, lack
            case "dH_vap":
                reduced = values / (R * Tc) / (1 - below / Tc + 1e-4) ** 0.38
                lack = "is no heat of vaporization for this Tc"
                return reduced, 2 if self.is_quantum else 5, 20, lack
            case "Cp_ideal":
                lack = (
                    f"is no ideal gas's Cp, which is at least 2.5 R, and for this formula "
                    f"{lowest:g} to {highest:.3g} R"
                )
                return values / R, 0.98 * lowest, highest, lack
            case "Cs_l" | "Cp_l":
                # The forces between molecules add up to about 10 R.
                high = np.where(cold, highest + 10, np.inf)
                lack = "is no liquid's heat capacity for this formula"
                return values / R, 1 if self.is_quantum else lowest + 1, high, lack
            case "Cp":
                lack = "is below the ideal gas's heat capacity"
                return values / R, 1 if self.is_quantum else 0.98 * lowest, np.inf, lack
            case "w_l":
                return sound, np.where(cold, 1.2, 0), 14, "is no liquid's speed of sound"
            case "w":
                return sound, 0.2, 25, "is no speed of sound for this critical point"
            case "rho":
                Z = np.array([point.P for point in points]) / (values * R * T)
                gas = (Z > 0.15) & (Z < 1.6)
                lack = "is neither a gas's density nor a liquid's"
                return values * Vc, np.where(gas, 0, DENSE), 4.5, lack
            case "B":
                return values / Vc, -500, 2, "is no second virial coefficient"
        return values, -np.inf, np.inf, ""

    def reference_faults(self) -> Iterator[tuple[str, str]]:
        """The keys of `reference` that no ideal gas of this formula has, each with the cause."""
        if not (reference := self.substance.reference):
            return
        lowest, highest = self.heat_capacity
        heat = reference.H298_minus_H0 / (R * STANDARD_T)
        if not 0.95 * lowest < heat < highest:
            yield (
                "H298_minus_H0",
                f"is {heat:.3g} RT; this formula allows {lowest:g} to {highest:.3g}",
            )
        # Sackur and Tetrode's entropy of translation is the least that a gas can have.
        mass, kT = self.substance.molar_mass / AVOGADRO, BOLTZMANN * STANDARD_T
        least = 2.5 + np.log((2 * np.pi * mass * kT / PLANCK**2) ** 1.5 * kT / reference.P)
        most = least + 14 + highest  # rotation, and at most about R for each other motion
        if not 0.99 * least < reference.S298 / R < most:
            yield (
                "S298",
                f"lies outside {R * least:.0f} to {R * most:.0f} J/(mol K), "
                "the bounds for this formula",
            )
        # No compound is bound by more than about 300 kJ for each mole of atoms.
        if self.atoms and abs(reference.dH_f0) > 3.5e5 * sum(self.atoms.values()):
            yield "dH_f0", "is too large for this formula"
