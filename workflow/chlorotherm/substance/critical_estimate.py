"""A missing Tc or Pc, by corresponding states from the vapour pressure and the liquid's density."""

import math
from dataclasses import dataclass

import numpy as np

from chlorotherm.substance.points import Point
from chlorotherm.substance.validation.boiling import BoilingLine
from chlorotherm.substance.validation.screening import screened
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, Array
from chlorotherm.thermo.correlations.equations import rackett
from chlorotherm.thermo.corresponding_states import ambrose_walton, rackett_compressibility

# Standard deviations of what is assumed before the data are seen.
_REDUCED_BOILING_POINT = (0.645, 0.04)  # Guldberg's rule, where the formula is unknown
_LN_PC = (math.log(4.2e6), 0.45)
_ACENTRIC_FACTOR = (0.28, 0.25)
_USUAL_ZC = (0.27, 0.04)  # the second figure is relative
# Errors of the generalised curves, which all the points of a quantity share.
_PRESSURE_ERROR = 0.01
_DENSITY_ERROR = 0.02
_DENSITY_SHAPE_ERROR = 0.003
_LOWEST_PRESSURE = 500.0  # Pa; below it the generalised curve and the data are both poor
_MOST_POINTS = 200
# Relative 95% half-widths of Tc, of Pc, and of Pc where Tc is known, by the best data that there
# are. docs/handbook-accuracy.md shows how often they hold.
_UNCERTAINTY = {
    "density": (0.04, 0.2, 0.1),
    "curve": (0.06, 0.4, 0.12),
    "point": (0.06, 0.45, 0.45),
}


@dataclass(frozen=True)
class Estimate:
    Tc: float
    Pc: float
    basis: str
    u_Tc: float
    u_Pc: float


def _expected(atoms: dict[str, int]) -> tuple[tuple[float, float], tuple[float, float]]:
    """Tb/Tc and ln Pc, each with its standard deviation.

    The lines are fitted to the 476 compounds without chlorine, and with up to 30 atoms, whose Tc
    and Pc the CRC Handbook lists. `python -m benchmarks.handbooks estimates` tests them.
    """
    count = sum(atoms.values())
    if not (heavy := count - atoms.get("H", 0)):
        return _REDUCED_BOILING_POINT, _LN_PC
    return (
        (0.529 + 0.0356 * math.log(heavy) + 0.0272 * math.log(count), 0.018),
        (16.487 - 0.293 * math.log(heavy * count), 0.18),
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

    (reduced, reduced_spread), (ln_Pc, ln_Pc_spread) = _expected(atoms)
    if not len(T_P := _columns(points, "P")[0]):
        return None
    # Telling a vapour pressure from a barometer's reading takes only a rough critical point.
    rough_Tc = Tc if Tc < math.inf else float(np.median(T_P)) / reduced
    points = screened(points, rough_Tc, Pc if Pc < math.inf else math.exp(ln_Pc), melting_T)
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
        # However many the points, they count as three: a level, a slope and a curvature.
        gaps = np.log(curve(np.minimum(T_P, Tc)) / P) / (1 + np.maximum(np.log(ATM / P), 0) / 3)
        found = [
            *(gaps / _PRESSURE_ERROR * math.sqrt(min(1, 3 / len(P)))),
            (line.Tb / Tc - reduced) / reduced_spread,
            (omega - _ACENTRIC_FACTOR[0]) / _ACENTRIC_FACTOR[1],
            (math.log(Pc) - ln_Pc) / ln_Pc_spread,
        ]
        if len(rho):
            usual = rackett(np.minimum(T_rho, Tc), Tc, rackett_compressibility(omega))
            gaps = np.log(rho * GAS_CONSTANT * Tc / Pc * usual)
            level = np.median(gaps)
            shape = (gaps - level) / _DENSITY_SHAPE_ERROR * math.sqrt(min(1, 2 / len(rho)))
            found += [level / _DENSITY_ERROR, *shape]
        if Vc < math.inf:
            found += [math.log(Pc * Vc / (GAS_CONSTANT * Tc) / _USUAL_ZC[0]) / _USUAL_ZC[1]]
        return np.array(found)

    lowest = math.log(max(1.001 * hottest, 1.15 * line.Tb))
    start = max(math.log(line.Tb / reduced), lowest + 0.01)
    fit = least_squares(
        misses,
        [start, ln_Pc, _ACENTRIC_FACTOR[0]],
        bounds=([lowest, math.log(1e5), -0.1], [start + 0.5, math.log(5e7), 1.0]),
        loss="soft_l1",
    )
    basis = "the vapour pressure" + (" and the liquid's density" if len(rho) else "")
    data = "density" if len(rho) else "curve" if len(set(T_P)) > 3 else "point"
    u_Tc, u_Pc, u_Pc_given_Tc = _UNCERTAINTY[data]
    u_Pc = u_Pc_given_Tc if Tc < math.inf else u_Pc
    return Estimate(*unpack(fit.x)[:2], basis, u_Tc, u_Pc)
