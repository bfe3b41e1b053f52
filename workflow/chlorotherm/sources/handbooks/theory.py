"""Corresponding states as a second opinion, since often only one family of books speaks."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from chlorotherm.reading.formula import elements
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.correlations.equations import rackett
from chlorotherm.thermo.corresponding_states import ambrose_walton

_WITHOUT_HYDROGEN_BONDS = {"C", "H", "F", "Cl", "Br", "I"}
# How far each rule may be off, in ln(value).
_ERROR_AT_BOILING = {"P": 0.01, "rho_l": 0.002, "Cp_l": 0.06}
_ERROR_AT_HALF_TB = {"P": 0.3, "rho_l": 0.012, "Cp_l": 0.1}


def obeys_corresponding_states(formula: str) -> bool:
    atoms = set(elements(formula))
    return atoms <= _WITHOUT_HYDROGEN_BONDS and atoms != {"H", "F"}


@dataclass(frozen=True)
class Theory:
    Tb: float
    Tc: float
    Pc: float
    omega: float
    Z: float  # Rackett's
    ideal_Cp: Callable[[Array], Array]

    def gaps(self, of: str, T: Array, logs: Array) -> tuple[Array, Array]:
        """ln(book/theory), NaN where there is no theory; and how much of it the theory may err."""
        tau = 1 - T / self.Tc
        if of == "Cp_l":  # Rowlinson and Bondi
            acentric = 4.2775 + 6.3 * np.cbrt(tau) / (1 - tau) + 0.4355 / tau
            residual = GAS_CONSTANT * (1.586 + 0.49 / tau + self.omega * acentric)
            gaps = logs - np.log(self.ideal_Cp(T) + residual)
        elif of == "P":
            gaps = logs - np.log(ambrose_walton(self.Tc, self.Pc, self.omega)(T))
        elif of == "rho_l":  # Rackett's equation gives the shape far better than the level
            gaps = logs + np.log(rackett(T, self.Tc, self.Z))
            gaps -= gaps[np.where(np.isfinite(gaps), np.abs(T - self.Tb), np.inf).argmin()]
        else:
            return np.full_like(T, np.nan), np.ones_like(T)
        if of != "Cp_l":  # above the boiling point these two depend on the critical point's error
            gaps = np.where(T < self.Tb, gaps, np.nan)
        boiling, cold = _ERROR_AT_BOILING[of], _ERROR_AT_HALF_TB[of]
        return gaps, boiling + (cold - boiling) * np.clip(self.Tb / T - 1, 0, None) ** 2
