"""First guesses at a fluid of which only a table is known: its gas constant, and where it boils."""

from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.tolerances import Indices
from chlorotherm.thermo.constants import Array, Mask

_NEARLY_IDEAL = 0.1  # in Z
_MOST_IDEAL = 0.9  # the quantile of PV/T that stands for the ideal gas
_THINNEST = 0.3  # the share of the gas, nearest to zero pressure, that gives R
_LEAST_R = 0.15  # of the nominal one; a liquid's entropy gives far less than the heaviest gas's
_EVAPORATION = 4.0  # times the usual rise between two rows
_BOILING_ISOBARS = 1 / 3  # the share that must show such a step


class Pairs(NamedTuple):
    """Neighbouring rows along a line: those with the lower label, and those with the higher."""

    low: Indices
    high: Indices

    def rise(self, values: Array) -> Array:
        return values[self.high] - values[self.low]


def neighbours(fixed: Array, moving: Array) -> Pairs:
    """The pairs of rows that follow each other at one value of `fixed`."""
    order = np.lexsort((moving, fixed))
    low, high = order[:-1], order[1:]
    follows = (fixed[high] == fixed[low]) & (moving[high] > moving[low])
    return Pairs(low[follows], high[follows])


class DiluteGas(NamedTuple):
    pairs: Pairs  # along isotherms, in nearly ideal gas
    R: Array  # PV/T at zero pressure, by each of the thinnest pairs
    doubt: float  # relative: how far that was extrapolated


def dilute_gas(T: Array, P: Array, V: Array) -> DiluteGas:
    """Without volumes, the lower half of the pressures is taken for gas."""
    pairs = neighbours(T, P)
    low, high = pairs
    ZR = P * V / T
    limit = ZR[low] - P[low] * pairs.rise(ZR) / pairs.rise(P)
    reach = np.abs(limit / ZR[low] - 1)
    if np.isfinite(V).any():
        # Z is level at its minimum too, so it must also be near its largest.
        ideal = np.nanquantile(ZR, _MOST_IDEAL)
        gas = (reach < _NEARLY_IDEAL) & (ZR[low] > (1 - 2 * _NEARLY_IDEAL) * ideal)
    else:
        gas = P[low] <= np.nanmedian(P)
    thin = gas & (reach <= np.nanquantile(reach[gas], _THINNEST))
    return DiluteGas(Pairs(low[gas], high[gas]), limit[thin], float(np.nanmedian(reach[thin])))


def R_by_entropy(P: Array, S: Array, pairs: Pairs) -> Array:
    """-dS/d ln P for each pair along an isotherm, which in an ideal gas is R."""
    return -pairs.rise(S) / np.log(P[pairs.high] / P[pairs.low])


def apparent_R(T: Array, P: Array, V: Array, S: Array, otherwise: float) -> float:
    """The gas constant of a table whose molar mass is unknown, by PV/T or else by dS/d ln P."""
    gas = dilute_gas(T, P, V)
    for estimates in (gas.R, R_by_entropy(P, S, gas.pairs)):
        R = float(np.nanmedian(estimates))
        if R > _LEAST_R * otherwise:
            return R
    return otherwise


def _last_liquid_temperatures(T: Array, P: Array, rising: Array) -> dict[float, float]:
    """By pressure, on each isobar that shows the step of evaporation."""
    pairs = neighbours(P, T)
    rise = pairs.rise(rising)
    usual = np.nanmedian(rise / pairs.rise(T)) * pairs.rise(T)
    # A mistyped cell makes a step too, but a fall beside it.
    is_step = (rise > _EVAPORATION * usual) & (np.roll(rise, 1) > 0) & (np.roll(rise, -1) > 0)
    largest_last = np.argsort((rise / usual)[is_step])
    return {P[row]: T[row] for row in pairs.low[is_step][largest_last]}


def below_boiling(T: Array, P: Array, rising: Array) -> Mask:
    """Rows on the cold side of the step that evaporation makes in a quantity that rises with T."""
    last_liquid = _last_liquid_temperatures(T, P, rising)
    if len(last_liquid) < max(_BOILING_ISOBARS * len(np.unique(P)), 1):
        return np.zeros(len(T), bool)

    def limit(pressure: float) -> float:
        """What is liquid at a lower pressure is liquid at this one."""
        lower = (hottest for other, hottest in last_liquid.items() if other < pressure)
        return last_liquid.get(pressure, max(lower, default=0))

    return T <= [limit(pressure) for pressure in P]
