"""From a pair of inputs to T, P, V and the phase.

Each pair is first placed against the saturation curve, which gives its phase. On or under the dome,
the lever rule answers. Elsewhere T and V give P directly, T and P need the equation's root, and P
with H or S needs a search along the isobar, between the boiling point and an end of the range. A
state that has no answer is not an error here: it gets a code that says why.
"""

import numpy as np
from numpy.typing import NDArray

from chlorotherm.model.data import ModelData
from chlorotherm.model.properties import of_one_phase
from chlorotherm.model.saturation import (
    boiling_pressure,
    boiling_temperature,
    mixture,
    quality,
    saturated,
    sides,
)
from chlorotherm.thermo.constants import ROUNDING, Array
from chlorotherm.thermo.roots import solve_rising

PAIRS = ("TP", "TV", "PH", "PS", "TQ", "PQ")
# A model of the vapour alone answers in the first three.
PHASES = (
    *("vapour", "saturated vapour", "supercritical"),
    *("liquid", "saturated liquid", "two-phase", "out of range"),
)
VAPOUR, DEW, SUPERCRITICAL, LIQUID, BUBBLE, TWO_PHASE, OUT_OF_RANGE = range(len(PHASES))
Codes = NDArray[np.int8]
Solved = tuple[Array, Array, Array, Codes]
_ON_THE_LINE = 1e-10  # of R·Tc in H, or of R in S
_NO_ROOT = -1e3  # the gap where an equation has no vapour: such a T is too cold
_FLAT = 1e-9  # of RT/V²: the slope of the critical isotherm at its inflection, but for rounding
_POLISHING_STEPS = 2
_SOLVED = 1e-6  # in the same units; a larger gap is a step in the function, and no root


def flash(model: ModelData, pair: str, first: Array, second: Array) -> Solved:
    if pair == "TP":
        return _from_T_P(model, first, second)
    if pair == "TV":
        return _from_T_V(model, first, second)
    if pair[1] == "Q":
        T = first if pair == "TQ" else boiling_temperature(model, first)
        T, P, V, codes = _from_T_Q(model, T, second)
        return T, first if pair == "PQ" else P, V, codes
    return _from_P_and(model, pair[1], first, second)


def answers(model: ModelData, codes: Codes) -> NDArray[np.bool_]:
    return codes <= (TWO_PHASE if model.has_liquid else SUPERCRITICAL)


def _is_unstable(model: ModelData, T: Array, V: Array) -> NDArray[np.bool_]:
    eos = model.fluid.eos
    return (model.fluid.Cv(T, V) <= 0) | (eos.dP_dV(T, V) * V**2 > _FLAT * eos.R * T)


def _classified(model: ModelData, T: Array, P: Array, V: Array, cold: Codes) -> Solved:
    """`cold` is each state's phase if it lies below Tc."""
    below = T < model.Tc
    hot = np.where(P >= model.Pc, np.int8(SUPERCRITICAL), np.int8(VAPOUR))
    codes = np.where(below, cold, hot)
    outside = ~model.limits.hold(T, P, V)
    if not model.has_liquid:  # its V and P mean nothing past the dew line, but the phase does
        outside &= ~(below & (T >= model.limits.T_min) & (cold >= LIQUID))
        # Its equation was never held to be stable throughout, as one with a liquid was.
        outside |= (codes <= SUPERCRITICAL) & _is_unstable(model, T, V)
    codes[outside] = OUT_OF_RANGE
    return T, P, V, codes


def _phases(past_dew: Array, past_bubble: Array) -> Codes:
    """From how far V, H or S lies above each line, in units of what is mere rounding."""
    cases = [past_dew > 1, past_dew >= -1, past_bubble > 1, past_bubble >= -1, past_bubble < -1]
    return np.select(cases, [VAPOUR, DEW, TWO_PHASE, BUBBLE, LIQUID], VAPOUR).astype(np.int8)


def _from_T_P(model: ModelData, T: Array, P: Array) -> Solved:
    boiling = boiling_pressure(model, np.minimum(T, model.Tc))
    cold = np.zeros(len(T), np.int8)
    cold[P >= boiling * (1 - ROUNDING)] = DEW
    cold[P > boiling * (1 + ROUNDING)] = LIQUID
    # Spare the search where there is no root to find.
    hopeless = P > 2 * model.limits.P_max if model.has_liquid else (cold == LIQUID) & (T < model.Tc)
    return _classified(model, T, P, model.fluid.eos.volume(T, np.where(hopeless, 1.0, P)), cold)


def _from_T_V(model: ModelData, T: Array, V: Array) -> Solved:
    P = model.fluid.eos.pressure(T, V)
    dome = saturated(model, np.minimum(T, model.Tc))
    positive = np.where(V > 0, V, np.nan)
    cold = _phases(*((positive / line - 1) / ROUNDING for line in (dome.V_g, dome.V_l)))
    if model.has_liquid:
        condensed = np.where(cold == LIQUID, np.maximum(P, dome.P), dome.P)
        P = np.where((T < model.Tc) & (cold != VAPOUR), condensed, P)
    return _classified(model, T, P, V, cold)


def _from_T_Q(model: ModelData, T: Array, Q: Array) -> Solved:
    dome = saturated(model, np.where((Q >= 0) & (Q <= 1) & (T <= model.Tc), T, np.nan))
    cold = np.select([Q == 0, Q == 1], [BUBBLE, DEW], TWO_PHASE).astype(np.int8)
    T, P, V, codes = _classified(model, T, dome.P, mixture(dome, "V", Q), cold)
    codes[np.isnan(V)] = OUT_OF_RANGE
    return T, P, V, np.where((T == model.Tc) & (codes != OUT_OF_RANGE), cold, codes)


def _from_P_and(model: ModelData, name: str, P: Array, target: Array) -> Solved:
    limits = model.limits
    scale = model.fluid.eos.R * (model.Tc if name == "H" else 1)
    dome = saturated(model, boiling_temperature(model, P))
    bubble, dew = sides(dome, name)
    if not model.has_liquid:
        # A paper's dew line is not quite on its own equation, which may even have no root there.
        own = model.fluid.at(dome.T, P)["VHS".index(name)]
        dew = np.where(np.isnan(own), dew - 2 * scale * _ON_THE_LINE, own)
    cold = _phases(*((target - line) / scale / _ON_THE_LINE for line in (dew, bubble)))
    above_dome = P >= boiling_pressure(model, np.array(model.Tc)) * (1 - ROUNDING)
    cold[above_dome] = LIQUID if model.has_liquid else VAPOUR
    coldest = np.where(above_dome & (not model.has_liquid), model.Tc, limits.T_min)
    # Just short of boiling, so that the root there is the liquid's.
    low = np.where(cold == VAPOUR, np.fmax(dome.T, coldest), coldest)
    high = np.where((cold == LIQUID) & ~above_dome, dome.T * (1 - ROUNDING), limits.T_max)
    single = np.flatnonzero((cold == VAPOUR) | ((cold == LIQUID) & model.has_liquid))
    T = dome.T.copy()
    wet = mixture(dome, "V", quality(dome, name, target))
    V = np.select([cold == DEW, cold == BUBBLE], [dome.V_g, dome.V_l], wet)
    if not model.has_liquid:
        V = model.fluid.eos.volume(T, P)
    T[single], V[single] = _along_isobar(
        model, name, scale, *(a[single] for a in (P, target, low, high))
    )
    return _classified(model, T, P, V, cold)


def _along_isobar(
    model: ModelData, name: str, scale: float, P: Array, target: Array, low: Array, high: Array
) -> tuple[Array, Array]:
    """T and V of the one phase that has this H or S; NaN where there is none."""
    eos = model.fluid.eos

    def gap(T: Array, V: Array | None = None) -> Array:
        found = of_one_phase(model, name, T, P, eos.volume(T, P) if V is None else V)
        return np.nan_to_num((found - target) / scale, nan=_NO_ROOT)

    T = solve_rising(gap, low, high)
    for bound in (low, high):
        T = np.where(np.isnan(T) & (np.abs(gap(bound)) < 10 * _ON_THE_LINE), bound, T)
    V = eos.volume(T, P)
    # Near the critical point T and P hardly fix V, but P with H or S does.
    for _ in range(_POLISHING_STEPS if model.has_liquid else 0):
        own = eos.pressure(T, V)
        misses = own - P, of_one_phase(model, name, T, own, V) - target
        dT, dV = newton_step(model, "P" + name, T, V, *misses)
        T = np.clip(T + dT, low, high)
        V = V + dV
    solved = np.abs(gap(T, V)) < _SOLVED
    return np.where(solved, T, np.nan), np.where(solved, V, np.nan)


def newton_step(
    model: ModelData, pair: str, T: Array, V: Array, first: Array, second: Array
) -> tuple[Array, Array]:
    """The changes of T and V that undo these small misses of the pair's two inputs."""
    eos = model.fluid.eos
    zero, one = np.zeros_like(T), np.ones_like(T)
    Cv = model.fluid.Cv(T, V)
    P_T = eos.dP_dT(T, V)
    P_V = np.minimum(eos.dP_dV(T, V), -1e-9 * eos.R * T / V**2)  # it is zero at the critical point
    slopes = {  # in T and in V
        "T": (one, zero),
        "V": (zero, one),
        "P": (P_T, P_V),
        "H": (Cv + V * P_T, T * P_T + V * P_V),
        "S": (Cv / T, P_T),
    }
    (a, b), (c, d) = slopes[pair[0]], slopes[pair[1]]
    determinant = a * d - b * c
    return (b * second - d * first) / determinant, (c * first - a * second) / determinant
