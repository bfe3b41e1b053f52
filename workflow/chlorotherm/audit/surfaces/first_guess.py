"""First guesses at a fluid of which only a table is known: the gas law, and a cubic equation."""

import numpy as np

from chlorotherm.audit.engine.robust import Indices
from chlorotherm.audit.surfaces.states import Critical, States
from chlorotherm.thermo.constants import Array, Mask

_COVOLUME, _ATTRACTION = 0.26, 1.282  # b/Vc and a/(R·Tc^1.5·Vc)
USUAL_ZC = 0.27
USUAL_PC = 4e6  # Pa; nearly every fluid lies within a factor of five
_DENSEST = 3.5  # ρ/ρc of a liquid near its triple point
_NEARLY_IDEAL = 0.1  # in Z
_EVAPORATION = 4.0  # times the usual rise between two rows
_LEAST_R = 0.15  # of the nominal one; a liquid's entropy gives far less than the heaviest gas's
_SAMPLE = 200  # rows, which are plenty for two scales
_MOST_IDEAL, _THINNEST = 0.9, 0.3  # quantiles: of PV/T, and of how far it is extrapolated
_BOILING_ISOBARS = 1 / 3  # the share that must show the step
_TRIED_TC, _TRIED_PC = np.geomspace(0.2, 2.5, 50), np.geomspace(0.04, 12, 45)  # over the usual
_CUBIC_ERROR = 0.003, 0.1  # in ln V, and as a share of the departure from the ideal gas
_CUBIC_SOFTEST = 0.3  # the least (∂P/∂ρ)/RT that it is believed to know
_INDEPENDENT_ROWS = 50  # against the prior that Tc and Pc are usual ones


def neighbours(fixed: Array, moving: Array) -> tuple[Indices, Indices]:
    """The pairs of rows that follow each other at one value of `fixed`."""
    order = np.lexsort((moving, fixed))
    same = (fixed[order[1:]] == fixed[order[:-1]]) & (moving[order[1:]] > moving[order[:-1]])
    return order[:-1][same], order[1:][same]


def dilute_gas(T: Array, P: Array, V: Array) -> tuple[tuple[Indices, Indices], Array, float]:
    """Pairs of rows in nearly ideal gas; PV/T at zero pressure by the thinnest, and its doubt."""
    low, high = neighbours(T, P)
    work = P * V / T
    limit = work[low] - P[low] * (work[high] - work[low]) / (P[high] - P[low])
    reach = np.abs(limit / work[low] - 1)
    # Z is level at its minimum too.
    ideal = np.nanquantile(work, _MOST_IDEAL)
    gas = (reach < _NEARLY_IDEAL) & (work[low] > (1 - 2 * _NEARLY_IDEAL) * ideal)
    gas = gas if np.isfinite(V).any() else P[low] <= np.nanmedian(P)
    thin = gas & (reach <= np.nanquantile(reach[gas], _THINNEST))
    return (low[gas], high[gas]), limit[thin], float(np.nanmedian(reach[thin]))


def apparent_R(T: Array, P: Array, V: Array, S: Array, otherwise: float) -> float:
    """The gas constant of a table whose molar mass is unknown, by PV/T or else by dS/d ln P."""
    (low, high), by_volume, _ = dilute_gas(T, P, V)
    by_entropy = (S[low] - S[high]) / np.log(P[high] / P[low])
    options = (float(np.nanmedian(each)) for each in (by_volume, by_entropy))
    return next((R for R in options if R > _LEAST_R * otherwise), otherwise)


def below_boiling(T: Array, P: Array, rising: Array) -> Mask:
    """Rows on the cold side of the step that evaporation makes in a quantity that rises with T."""
    cold, hot = neighbours(P, T)
    rise = rising[hot] - rising[cold]
    usual = np.nanmedian(rise / (T[hot] - T[cold])) * (T[hot] - T[cold])
    # A mistyped cell makes a step too, but a fall beside it.
    steps = (rise > _EVAPORATION * usual) & (np.roll(rise, 1) > 0) & (np.roll(rise, -1) > 0)
    boiling = {P[row]: T[row] for row in cold[steps][np.argsort((rise / usual)[steps])]}
    if len(boiling) < max(_BOILING_ISOBARS * len(np.unique(P)), 1):
        return np.zeros(len(T), bool)
    below = (max((t for q, t in boiling.items() if q < p), default=0) for p in P)
    return T <= [boiling.get(p, lower) for p, lower in zip(P, below, strict=True)]


def compressibility(tau: Array, delta: Array) -> tuple[Array, Array, Array]:
    """Redlich and Kwong's Z, (∂P/∂ρ)/RT and (∂P/∂T)/Rρ at τ = Tc/T and δ = ρ/ρc."""
    packing = _COVOLUME * np.minimum(delta, _DENSEST)
    repulsion, attraction = 1 / (1 - packing), _ATTRACTION * tau**1.5 * delta / (1 + packing)
    stiffness = repulsion**2 - attraction * (2 + packing) / (1 + packing)
    return repulsion - attraction, stiffness, repulsion + attraction / 2


def apparent_critical(states: States) -> Critical:
    """The critical point at which the cubic comes nearest to the table's volumes."""
    known = np.flatnonzero(np.isfinite(states.T + states.P) & (states.read[0] > 0))
    known = known[:: len(known) // _SAMPLE + 1]
    T, P, V, R = states.T[known], states.P[known], states.read[0, known], states.R
    middle = float(np.nanmedian(states.T))
    Tc, Pc = np.meshgrid(middle * _TRIED_TC, USUAL_PC * _TRIED_PC)
    Tc, Pc = Tc.reshape(-1, 1), Pc.reshape(-1, 1)
    Vc = USUAL_ZC * R * Tc / Pc
    Z, stiffness, _ = compressibility(Tc / T, Vc / V)
    miss = (Z - P * V / (R * T)) / np.maximum(stiffness, _CUBIC_SOFTEST)
    miss += np.maximum(Vc / V - _DENSEST, 0)
    allowed = _CUBIC_ERROR[0] + _CUBIC_ERROR[1] * np.minimum(np.abs(1 - P * V / (R * T)), 1)
    misfit = _INDEPENDENT_ROWS * np.sum(np.log1p((miss / allowed) ** 2), axis=1) / max(len(T), 1)
    best = int(np.argmin(misfit + np.ravel(np.log(Pc / USUAL_PC) ** 2 + np.log(Tc / middle) ** 2)))
    return Critical(Tc.item(best), Pc.item(best), Vc.item(best))
