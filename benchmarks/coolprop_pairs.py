"""Does CoolProp find our states again, from every pair of inputs that it offers?

    python -m benchmarks.coolprop_pairs [RESULTS]

Each shipped model is exported, and random states of it are given back to CoolProp. Beside it stand
three of CoolProp's own fluids, on states of their own, to show what it cannot do for any fluid.
"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

import CoolProp
import CoolProp.CoolProp as coolprop
import numpy as np

from chlorotherm.model.file import read_model
from chlorotherm.tables.for_coolprop import coolprop_fluids, coolprop_name

KEYS = {"D": "Dmolar", "H": "Hmolar", "S": "Smolar", "U": "Umolar", "P": "P", "T": "T", "Q": "Q"}
# The pairs on a mass basis are converted to these.
PAIRS = "PT DT DP DH DS DU HP PS PU HS ST HT TU SU QT PQ DQ HQ QS".split()  # noqa: SIM905
OWN_FLUIDS = ("R22", "R123", "Chlorine")
TOLERANCE = 1e-6  # relative, in T and in density
STATES = 300  # of each fluid, in one phase and in two


def random_inputs(T_min, Tc, T_max, P_max, count, seed):
    """(T, P) in one phase, and (T, Q) in two. Many of the latter are near Tc, or saturated."""
    rng = np.random.default_rng(seed)
    T = rng.uniform(T_min, T_max, count)
    P = np.exp(rng.uniform(np.log(1e3), np.log(P_max), count))
    wet_T = rng.uniform(T_min, Tc, count)
    wet_T[::5] = Tc - 10 ** rng.uniform(-2, 0, len(wet_T[::5]))
    Q = np.clip(rng.uniform(-0.15, 1.15, count), 0, 1)
    return {"T": T, "P": P}, {"T": wet_T, "Q": Q}


def our_states(model, count, seed=0):
    limits = model.limits
    for given in random_inputs(limits.T_min, model.Tc, limits.T_max, limits.P_max, count, seed):
        found = model.state(**given)
        columns = {"D": 1 / found.V, "P": found.P, "H": found.H, "S": found.S} | given
        columns["U"] = found.H - found.P * found.V
        for row in zip(*columns.values(), strict=True):
            yield dict(zip(columns, row, strict=True))


def own_states(name, count, seed=0):
    fluid = coolprop.AbstractState("HEOS", name)
    Tc = fluid.T_critical()
    T_max = min(1.5 * Tc, fluid.Tmax())
    for given in random_inputs(fluid.Tmin(), Tc, T_max, min(2e7, fluid.pmax()), count, seed):
        for row in zip(*given.values(), strict=True):
            state = dict(zip(given, row, strict=True))
            update(fluid, "QT" if "Q" in state else "PT", state)
            yield {key: output(fluid, key) for key in "DPHSU"} | state


def output(fluid, key):
    return fluid.keyed_output(coolprop.get_parameter_index(KEYS[key]))


def update(fluid, pair, state):
    inputs = getattr(CoolProp, f"{KEYS[pair[0]]}{KEYS[pair[1]]}_INPUTS")
    fluid.update(inputs, state[pair[0]], state[pair[1]])


def outcome(name, model, pair, state):
    """'same'; 'twin', for another state with the same two inputs; 'refused'; 'wrong'."""
    fluid = coolprop.AbstractState("HEOS", name)
    try:
        update(fluid, pair, state)
    except (ValueError, RuntimeError):
        return "refused"
    if np.allclose([fluid.T(), fluid.rhomolar()], [state["T"], state["D"]], TOLERANCE, 0):
        return "same"
    if pair == "QS" and fluid.phase() == CoolProp.iphase_critical_point:
        return "critical"  # its answer to any S within 0.001 J/(mol K) of the critical point's
    there = _state_at(name, model, fluid.T(), fluid.rhomolar())
    RT = 8.314 * state["T"]
    scales = {"H": RT, "U": RT, "S": 8.314, "Q": 1}
    gaps = [abs(there[key] - state[key]) / scales.get(key, state[key]) for key in pair]
    return "twin" if all(gap < TOLERANCE for gap in gaps) else "wrong"


def _state_at(name, model, T, density):
    """The stable state, by our model, or by CoolProp for a fluid of its own; NaN if it has none."""
    if model:
        found = model.state(T=T, V=1 / density, errors="flag")
        state = {"T": T, "D": density, "P": found.P, "H": found.H, "S": found.S, "Q": found.Q}
        return state | {"U": found.H - found.P / density}
    fluid = coolprop.AbstractState("HEOS", name)
    try:
        update(fluid, "DT", {"D": density, "T": T})
    except ValueError:
        return dict.fromkeys(KEYS, np.nan)
    return {key: output(fluid, key) for key in KEYS}


def outcomes(name, model, states):
    """How often each outcome came, by pair and number of phases."""
    counts = defaultdict(Counter)
    for state in states:
        phases = 2 if "Q" in state else 1
        for pair in PAIRS:
            if set(pair) <= set(state) and (pair, phases) != ("PT", 2):
                counts[pair, phases][outcome(name, model, pair, state)] += 1
    return counts


def main(results):
    ours = defaultdict(Counter)
    theirs = defaultdict(Counter)
    for path in sorted(results.glob("*/recommended/model.json")):
        model = read_model(path)
        coolprop.add_fluids_as_JSON("HEOS", json.dumps(coolprop_fluids(model)))
        for key, found in outcomes(coolprop_name(model), model, our_states(model, STATES)).items():
            ours[key] += found
    for name in OWN_FLUIDS:
        for key, found in outcomes(name, None, own_states(name, STATES)).items():
            theirs[key] += found
    print(f"pair phases  {'our fluids':52}{', '.join(OWN_FLUIDS)}")
    for (pair, phases), found in ours.items():
        print(f"{pair:5}{phases:<8}{dict(found)!s:52}{dict(theirs[pair, phases])}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "results"))
