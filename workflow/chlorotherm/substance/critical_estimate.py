"""A missing Tc or Pc, by corresponding states from the vapour pressure and the liquid's density.

Tc, Pc and the acentric factor are fitted together, with a robust loss. Ambrose and Walton's curve
must meet the vapour pressures, and Rackett's equation the densities. Neither fixes all three, so
Tb/Tc, Pc and the acentric factor are also drawn to what is usual for a molecule of this size.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chlorotherm.substance.points import Point
from chlorotherm.substance.validation.boiling import BoilingLine
from chlorotherm.substance.validation.screening import screened
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, Array
from chlorotherm.thermo.correlations.equations import rackett
from chlorotherm.thermo.corresponding_states import (
    USUAL_REDUCED_TB,
    USUAL_ZC,
    ambrose_walton,
    rackett_compressibility,
)


class _Usual(NamedTuple):
    """What is assumed before the data are seen."""

    mean: float
    deviation: float

    def miss(self, value: float) -> float:
        return (value - self.mean) / self.deviation


class _HalfWidths(NamedTuple):
    """Relative, of 95% intervals. docs/handbook-accuracy.md shows how often they hold."""

    Tc: float
    Pc: float
    Pc_given_Tc: float


_REDUCED_BOILING_POINT = _Usual(USUAL_REDUCED_TB, 0.04)  # where the formula is unknown
_LN_PC = _Usual(math.log(4.2e6), 0.45)  # likewise
_ACENTRIC_FACTOR = _Usual(0.28, 0.25)
_ZC_DEVIATION = 0.04  # relative
# Errors of the generalised curves, which all the points of a quantity share.
_PRESSURE_ERROR = 0.01
_DENSITY_ERROR = 0.02
_DENSITY_SHAPE_ERROR = 0.003
_LOWEST_PRESSURE = 500.0  # Pa; below it the generalised curve and the data are both poor
_MOST_POINTS = 200
# By the best data that there are.
_FROM_DENSITIES = _HalfWidths(Tc=0.04, Pc=0.2, Pc_given_Tc=0.1)
_FROM_A_CURVE = _HalfWidths(Tc=0.06, Pc=0.4, Pc_given_Tc=0.12)
_FROM_A_POINT = _HalfWidths(Tc=0.06, Pc=0.45, Pc_given_Tc=0.45)
_PRESSURE_FREEDOM = 3  # however many the pressures, they tell a level, a slope and a curvature
_SHAPE_FREEDOM = 2  # and the densities, beside their level, a slope and a curvature


@dataclass(frozen=True)
class Estimate:
    Tc: float
    Pc: float
    basis: str
    u_Tc: float
    u_Pc: float


def _expected(atoms: dict[str, int]) -> tuple[_Usual, _Usual]:
    """Tb/Tc and ln Pc.

    The lines are fitted to the 476 compounds without chlorine, and with up to 30 atoms, whose Tc
    and Pc the CRC Handbook lists. `python -m benchmarks.handbooks estimates` tests them.
    """
    count = sum(atoms.values())
    if not (heavy := count - atoms.get("H", 0)):
        return _REDUCED_BOILING_POINT, _LN_PC
    return (
        _Usual(0.529 + 0.0356 * math.log(heavy) + 0.0272 * math.log(count), 0.018),
        _Usual(16.487 - 0.293 * math.log(heavy * count), 0.18),
    )


def _columns(points: list[Point], quantity: str, least: float = 0.0) -> tuple[Array, Array]:
    pairs = [(p.T, p.value) for p in points if p.quantity == quantity and p.weight > 0]
    pairs = sorted(pair for pair in pairs if pair[1] > least)
    T, values = np.array(pairs[:: len(pairs) // _MOST_POINTS + 1]).reshape(-1, 2).T
    return T, values


@np.errstate(all="ignore")
def estimate_critical(
    points: list[Point], Tc: float, Pc: float, Vc: float, melting_T: float, atoms: dict[str, int]
) -> Estimate | None:
    """What is unknown is infinite. None if no vapour pressure leads to a boiling point."""
    from scipy.optimize import least_squares

    reduced_Tb, ln_Pc = _expected(atoms)
    if not len(T_P := _columns(points, "P")[0]):
        return None
    # Telling a vapour pressure from a barometer's reading takes only a rough critical point.
    rough_Tc = Tc if Tc < math.inf else float(np.median(T_P)) / reduced_Tb.mean
    rough_Pc = Pc if Pc < math.inf else math.exp(ln_Pc.mean)
    points = screened(points, rough_Tc, rough_Pc, melting_T)
    T_P, P = _columns(points, "P", _LOWEST_PRESSURE)
    T_rho, rho = _columns(points, "rho_l")
    line = BoilingLine.through(T_P, P)
    if not line:
        return None
    hottest = float(np.max([*T_P, *T_rho]))

    def unpack(x: Array) -> tuple[float, float, float]:
        return (
            Tc if Tc < math.inf else float(np.exp(x[0])),
            Pc if Pc < math.inf else float(np.exp(x[1])),
            float(x[2]),
        )

    def misses(x: Array) -> Array:
        Tc, Pc, omega = unpack(x)
        curve = ambrose_walton(Tc, Pc, omega)
        # The further below 1 atm, the less the generalised curve is trusted.
        gaps = np.log(curve(np.minimum(T_P, Tc)) / P) / (1 + np.maximum(np.log(ATM / P), 0) / 3)
        found = [
            *(gaps / _PRESSURE_ERROR * math.sqrt(min(1, _PRESSURE_FREEDOM / len(P)))),
            reduced_Tb.miss(line.Tb / Tc),
            _ACENTRIC_FACTOR.miss(omega),
            ln_Pc.miss(math.log(Pc)),
        ]
        if len(rho):
            usual = rackett(np.minimum(T_rho, Tc), Tc, rackett_compressibility(omega))
            gaps = np.log(rho * GAS_CONSTANT * Tc / Pc * usual)
            level = np.median(gaps)
            share = math.sqrt(min(1, _SHAPE_FREEDOM / len(rho)))
            shape = (gaps - level) / _DENSITY_SHAPE_ERROR * share
            found += [level / _DENSITY_ERROR, *shape]
        if Vc < math.inf:
            found += [math.log(Pc * Vc / (GAS_CONSTANT * Tc) / USUAL_ZC) / _ZC_DEVIATION]
        return np.array(found)

    lowest = math.log(max(1.001 * hottest, 1.15 * line.Tb))
    start = max(math.log(line.Tb / reduced_Tb.mean), lowest + 0.01)
    fit = least_squares(
        misses,
        [start, ln_Pc.mean, _ACENTRIC_FACTOR.mean],
        bounds=([lowest, math.log(1e5), -0.1], [start + 0.5, math.log(5e7), 1.0]),
        loss="soft_l1",
    )
    if len(rho):
        basis = "the vapour pressure and the liquid's density"
        widths = _FROM_DENSITIES
    elif len(set(T_P)) > _PRESSURE_FREEDOM:
        basis = "the vapour pressure"
        widths = _FROM_A_CURVE
    else:
        basis = "the vapour pressure"
        widths = _FROM_A_POINT
    u_Pc = widths.Pc_given_Tc if Tc < math.inf else widths.Pc
    return Estimate(*unpack(fit.x)[:2], basis, widths.Tc, u_Pc)
