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
    Mask,
)
from chlorotherm.thermo.corresponding_states import (
    implied_acentric_factor,
)
from chlorotherm.thermo.quantities import FITTED, Readings

R = GAS_CONSTANT
QUANTUM_BELOW = 50.0  # K, of Tc: helium, hydrogen and neon obey no corresponding states
_STRONGEST_BINDING = 3.5e5  # J a mole of atoms; no compound's ΔHf passes about 3e5
_ANHARMONIC = 1.15  # by which a real gas's Cp* may pass the classical limit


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
        if self.is_quantum:  # hydrogen's rotation freezes out
            lowest = 2.5
        elif count <= 4:  # so few atoms may stand in a line
            lowest = 3.5
        else:
            lowest = 4.0
        return lowest, (3 * count - 1.5) * _ANHARMONIC

    def allow(self, quantity: str, points: list[Point]) -> tuple[Mask, str]:
        """Which of these points are possible, and what is wrong with the others."""
        record = FITTED.get(quantity)
        if not (record and record.allowed):
            return np.ones(len(points), bool), ""
        T, values = arrays(points)
        least_Cp, most_Cp = self.heat_capacity
        readings = Readings(
            values=values,
            T=T,
            P=np.array([point.P for point in points]),
            Tc=self.substance.Tc,
            Pc=self.substance.Pc,
            Vc=self.substance.Vc,
            molar_mass=self.substance.molar_mass,
            is_quantum=self.is_quantum,
            least_Cp=least_Cp,
            most_Cp=most_Cp,
        )
        allowed = record.allowed(readings)
        return allowed.holds, allowed.complaint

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
        mass = self.substance.molar_mass / AVOGADRO
        kT = BOLTZMANN * STANDARD_T
        least = 2.5 + np.log((2 * np.pi * mass * kT / PLANCK**2) ** 1.5 * kT / reference.P)
        most = least + 14 + highest  # rotation, and at most about R for each other motion
        if not 0.99 * least < reference.S298 / R < most:
            yield (
                "S298",
                f"lies outside {R * least:.0f} to {R * most:.0f} J/(mol K), "
                "the bounds for this formula",
            )
        if self.atoms and abs(reference.dH_f0) > _STRONGEST_BINDING * sum(self.atoms.values()):
            yield "dH_f0", "is too large for this formula"
