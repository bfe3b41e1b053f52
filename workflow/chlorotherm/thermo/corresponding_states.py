"""Generalised correlations: independent yardsticks, and priors where data are thin."""

from collections.abc import Callable

import numpy as np

from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.curves import Curve

USUAL_ZC = 0.27  # Pc·Vc/(R·Tc)
USUAL_REDUCED_TB = 0.645  # Tb/Tc, by Guldberg's rule
_ACENTRIC = 0.3  # ω of a usual fluid; ln P is nearly linear in ω between it and a simple one


def acentric_factor(vapour_pressure: Callable[[Array], Array], Tc: float, Pc: float) -> float:
    return float(-np.log10(vapour_pressure(np.array(0.7 * Tc)) / Pc) - 1)


def tsonopoulos(T: Array, Tc: float, Pc: float, omega: float) -> Array:
    """Second virial coefficient in m³/mol, without a polar term (AIChE J. 1974, 20, 263)."""
    t = Tc / T
    simple = 0.1445 - 0.330 * t - 0.1385 * t**2 - 0.0121 * t**3 - 0.000607 * t**8
    correction = 0.0637 + 0.331 * t**2 - 0.423 * t**3 - 0.008 * t**8
    return GAS_CONSTANT * Tc / Pc * (simple + omega * correction)


def ambrose_walton(Tc: float, Pc: float, omega: float) -> Curve:
    """Generalised vapour pressure in Wagner's form (Pure Appl. Chem. 1989, 61, 1395)."""
    table = {
        "a": (-5.97616, -5.03365, -0.64771),
        "b": (1.29874, 1.11505, 2.41539),
        "c": (-0.60394, -5.41217, -4.26979),
        "d": (-1.06841, -7.46628, 3.25259),
    }
    constants = {name: f0 + omega * (f1 + omega * f2) for name, (f0, f1, f2) in table.items()}
    return Curve("wagner", constants | {"Tc": Tc, "Pc": Pc})


def implied_acentric_factor(T: Array, P: Array, Tc: float, Pc: float) -> Array:
    """For each saturation point below Tc, the ω of the generalised curve through it."""
    simple, acentric = (np.log(ambrose_walton(Tc, Pc, omega)(T)) for omega in (0.0, _ACENTRIC))
    return np.asarray(_ACENTRIC * (np.log(P) - simple) / (acentric - simple))


def implied_pressure(T: float, omega: float, Tc: float, Pc: float) -> float:
    """The pressure at T whose implied acentric factor is `omega`."""
    simple, acentric = (float(ambrose_walton(Tc, Pc, known)(T)) for known in (0.0, _ACENTRIC))
    return float(simple * (acentric / simple) ** (omega / _ACENTRIC))


def guggenheim(Tc: float, rho_c: float) -> Curve:
    """Generalised saturated-liquid density (after J. Chem. Phys. 1945, 13, 253)."""
    constants = {"a": 1.85, "b": 0.0, "c": 0.75, "d": 0.0, "Tc": Tc, "rho_c": rho_c}
    return Curve("liquid_density", constants)


def rackett_compressibility(omega: float) -> float:
    """The Z of Rackett's equation (Yamada and Gunn, J. Chem. Eng. Data 1973, 18, 234)."""
    return 0.29056 - 0.08775 * omega
