"""The ideal gas of rigid, harmonically vibrating molecules."""

import math
from dataclasses import dataclass

import numpy as np

from chlorotherm.thermo.constants import AVOGADRO, BOLTZMANN, GAS_CONSTANT, PLANCK, Array

LIGHT_SPEED = 299792458.0
KELVIN_PER_WAVENUMBER = 100 * PLANCK * LIGHT_SPEED / BOLTZMANN  # for wavenumbers in cm⁻¹


def einstein(x: Array) -> Array:
    """Cv/R of one oscillator, at x = θ/T."""
    return x**2 * np.exp(-x) / np.expm1(-x) ** 2


@dataclass(frozen=True)
class Molecule:
    """Wavenumbers are in cm⁻¹, one a mode. The rest is SI, and is needed only for the entropy.

    >>> chlorine = Molecule((554.4,), linear=True)
    >>> round(float(chlorine.heat_capacity(np.array(298.15))), 1)
    33.8
    """

    wavenumbers: tuple[float, ...]
    linear: bool
    inertia: float = math.nan  # the product of the three principal moments, or a linear one's own
    symmetry_number: int = 1
    multiplicity: int = 1

    @property
    def _rotations(self) -> int:
        return 2 if self.linear else 3

    def _quanta(self, T: Array | float) -> Array:
        return np.multiply.outer(KELVIN_PER_WAVENUMBER / T, self.wavenumbers)

    def heat_capacity(self, T: Array) -> Array:
        return GAS_CONSTANT * ((5 + self._rotations) / 2 + einstein(self._quanta(T)).sum(axis=-1))

    def enthalpy(self, T: float) -> float:
        """H(T) − H(0)."""
        x = self._quanta(T)
        return GAS_CONSTANT * T * float((5 + self._rotations) / 2 + np.sum(x / np.expm1(x)))

    def entropy(self, T: float, P: float, molar_mass: float) -> float:
        kT = BOLTZMANN * T
        x = self._quanta(T)
        translations = (2 * math.pi * molar_mass / AVOGADRO * kT / PLANCK**2) ** 1.5 * kT / P
        per_moment = 8 * math.pi**2 * kT / PLANCK**2
        rotations = (
            per_moment * self.inertia
            if self.linear
            else math.sqrt(math.pi * per_moment**3 * self.inertia)
        )
        states = translations * rotations * self.multiplicity / self.symmetry_number
        vibration = float(np.sum(x / np.expm1(x) - np.log(-np.expm1(-x))))
        return GAS_CONSTANT * (math.log(states) + (5 + self._rotations) / 2 + vibration)
