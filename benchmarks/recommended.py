"""Accuracy and interval coverage of `recommended`, against CoolProp's reference equations."""

import argparse
import sys
import tempfile
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np
from thermo.eos import PR

from benchmarks import prior, reference_fluids
from benchmarks.reference_fluids import ATM, add_dataset, saturation_table, write_substance
from chlorotherm.fit.models import build_model
from chlorotherm.fit.multiparameter.family import MULTIPARAMETER
from chlorotherm.fit.multiparameter.fitting import fit_multiparameter
from chlorotherm.fit.multiparameter.prior import shipped_priors
from chlorotherm.substance.substance import Substance

FOLDS = 4
# Standard deviations of the error that a source's P and densities share, and of that of Cp*.
LABORATORY_BIAS = np.array([0.003, 0.001])
TABLE_BIAS = np.array([0.01, 0.003])
CP_BIAS = 0.005
QUANTITIES = {
    "V": "gas V, %",
    "dilute": "the same below 0.5 ρc, %",
    "dense": "the same above 0.5 ρc, %",
    "H": "gas H, J/mol",
    "P": "vapour pressure, %",
    "dH_vap": "ΔHv, %",
    "rho_l": "liquid density, %",
    "Cp": "liquid Cp, %",
    "w": "liquid speed of sound, %",
}
COVERED = ("V", "H", "P", "rho_l", "dH_vap", "Cp", "w")
COVERAGE = (88, 99)


def to_near_critical(folder, fluid, rng):
    """Data to 0.97 Tc, and the true critical point"""
    write_substance(folder, fluid, seed=rng, bias=(0, 0, rng.normal(0, CP_BIAS)))


def to_boiling_point(folder, fluid, rng):
    """Data to the boiling point; Tc ± 0.3% and Pc ± 2% (one standard deviation); no Vc"""
    Tc, Pc, lowest = (coolprop.PropsSI(name, fluid) for name in ("Tcrit", "pcrit", "Tmin"))
    Tb = coolprop.PropsSI("T", "P", ATM, "Q", 0, fluid)
    # A few references begin at about their boiling point; their data cover 0.05 Tc from there.
    span = max(0.45, lowest / Tc), max(Tb / Tc, lowest / Tc + 0.05)
    T, P = Tc * rng.normal(1, 0.003), Pc * rng.normal(1, 0.02)
    critical = f"T: {T} K, u_T: 0.6 %, P: {P} Pa, u_P: 4 %"
    bias = (0, 0, rng.normal(0, CP_BIAS))
    write_substance(folder, fluid, seed=rng, span=span, bias=bias, critical=critical)


def two_sources(folder, fluid, rng):
    """A laboratory and a smoothed table of 30 rows, at least 1% apart in P and 0.3% in density"""
    laboratory = table = np.zeros(2)
    while np.any(np.abs(laboratory - table) < TABLE_BIAS):
        laboratory, table = rng.normal(0, LABORATORY_BIAS), rng.normal(0, TABLE_BIAS)
    write_substance(folder, fluid, seed=rng, bias=(*laboratory, rng.normal(0, CP_BIAS)))
    state = coolprop.AbstractState("HEOS", fluid)
    T = np.linspace(max(0.55 * state.T_critical(), state.Tmin()), 0.97 * state.T_critical(), 30)
    errors = np.tile(table, (len(T), 1))
    add_dataset(folder, saturation_table(state, T, errors), "evaluated")


def hidden_bias(folder, fluid, rng):
    """One laboratory, with a bias of 0.3% in P and 0.1% in density that it does not state"""
    bias = (*rng.normal(0, LABORATORY_BIAS), rng.normal(0, CP_BIAS))
    write_substance(folder, fluid, seed=rng, bias=bias)


# Each case's largest mean errors. The last shows a limit of the method, and has no targets.
CASES = {
    to_near_critical: {"V": 0.22, "dense": 0.9, "rho_l": 0.12, "Cp": 1.0},
    to_boiling_point: {"V": 0.35, "P": 0.7, "rho_l": 0.3},
    two_sources: {},
    hidden_bias: {},
}


def build(fluid, seed, case=to_near_critical, name="recommended", priors=None):
    with tempfile.TemporaryDirectory() as scratch:
        case(Path(scratch), fluid, np.random.default_rng(seed))
        substance = Substance(Path(scratch))
        family = replace(MULTIPARAMETER, fit=partial(fit_multiparameter, priors=priors))
        return build_model(substance, substance.points(), name, family).model


def errors_of(model, fluid):
    """For each quantity that the model has, its errors and the half-widths of its intervals."""

    def compared(answer, name, true):
        scale = 1 if name == "H" else true / 100
        return np.array([getattr(answer, name) - true, answer.interval(name)]) / scale

    T, P, V, H = reference_fluids.vapour_states(fluid)
    gas = model.state(T=T, P=P, errors="flag")
    # A model whose vapour pressure is a little low calls the last gas states liquid.
    kept = gas.valid & (gas.phase != "liquid")
    dense = V * coolprop.PropsSI("rhomolar_critical", fluid) < 2
    volume = compared(gas, "V", V)
    found = {"V": volume[:, kept], "dilute": volume[:, kept & ~dense]}
    found |= {"dense": volume[:, kept & dense], "H": compared(gas, "H", H)[:, kept]}
    T, P, dH = reference_fluids.saturated_states(fluid)
    dome = model.saturation(T=T)
    found |= {"P": compared(dome, "P", P), "dH_vap": compared(dome, "dH_vap", dH)}
    if model.has_liquid:
        T, P, V, Cp, w = reference_fluids.liquid_states(fluid)
        liquid = model.state(T=T, P=P, errors="flag")
        for key, name, true in (("rho_l", "V", V), ("Cp", "Cp", Cp), ("w", "speed_of_sound", w)):
            found[key] = compared(liquid, name, true)[:, liquid.phase == "liquid"]
    return found


def peng_robinson(fluid):
    """Errors as `errors_of` gives them, with the true critical point and acentric factor."""
    true = [coolprop.PropsSI(name, fluid) for name in ("Tcrit", "pcrit", "acentric")]

    def solved(T, P):
        return [PR(*true, T=t, P=p) for t, p in zip(T, P, strict=True)]

    def percent(values, reference):
        return np.array([100 * (np.array(values) / reference - 1), np.nan * reference])

    T, P, V, _ = reference_fluids.vapour_states(fluid)
    gas = percent([getattr(root, "V_g", None) or root.V_l for root in solved(T, P)], V)
    dense = V * coolprop.PropsSI("rhomolar_critical", fluid) < 2
    found = {"V": gas, "dilute": gas[:, ~dense], "dense": gas[:, dense]}
    T, P, V, *_ = reference_fluids.liquid_states(fluid)
    found["rho_l"] = percent([root.V_l for root in solved(T, P)], V)
    T, P, dH = reference_fluids.saturated_states(fluid)
    found["P"] = percent([root.Psat(root.T) for root in solved(T, P)], P)
    found["dH_vap"] = percent([root.Hvap(root.T) for root in solved(T, P)], dH)
    return found


def summary(results):
    """For each quantity, the mean over fluids of the mean absolute error and of the % covered."""
    rows = defaultdict(list)
    for found in results:
        for name, (errors, widths) in found.items():
            rows[name].append((np.abs(errors).mean(), 100 * np.mean(np.abs(errors) <= widths)))
    return {name: np.mean(each, axis=0) for name, each in rows.items()}


def unseen_priors(fluids):
    """For each of these fluids, priors that were learnt without it."""
    terms = shipped_priors()[0].terms
    samples = prior.samples()
    priors = {}
    for fold in (fluids[start::FOLDS] for start in range(FOLDS)):
        learnt = prior.priors_from([each for each in samples if each.name not in fold], terms)
        priors |= dict.fromkeys(fold, learnt)
    return priors


def report(case, fluids, seeds, priors, cubic):
    """Print one case's table, and return whether its targets are met."""
    trials = [(fluid, [seed, index]) for seed in seeds for index, fluid in enumerate(fluids)]
    ours, theirs = (
        summary(errors_of(build(f, seed, case, name, priors.get(f)), f) for f, seed in trials)
        for name in ("recommended", "martin_hou")
    )
    print(f"\n### {case.__doc__}\n")
    print(
        "| mean absolute error | recommended | target | covered, % | Martin–Hou | Peng–Robinson |"
    )
    print("| --- |" + " ---: |" * 5)
    for name, words in QUANTITIES.items():
        error, covered = ours[name]
        others = (f"{found[name][0]:.3g}" if name in found else "" for found in (theirs, cubic))
        cells = (words, f"{error:.3g}", str(CASES[case].get(name, "")), f"{covered:.1f}", *others)
        print("| " + " | ".join(cells) + " |")
    covers = ", ".join(f"{name} {theirs[name][1]:.0f}%" for name in COVERED if name in theirs)
    print(f"\nMartin–Hou's intervals cover: {covers}.", flush=True)
    accurate = all(ours[name][0] <= target for name, target in CASES[case].items())
    honest = all(COVERAGE[0] <= ours[name][1] <= COVERAGE[1] for name in COVERED)
    return accurate and (honest or case is hidden_bias)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--repeats", type=int, default=5, help="sets of noise for each fluid")
    parser.add_argument(
        "--calibrate", action="store_true", help="on fluids without chlorine, by cross-validation"
    )
    options = parser.parse_args()
    fluids = reference_fluids.CHLORINE_FREE if options.calibrate else reference_fluids.CHLORINATED
    priors = unseen_priors(fluids) if options.calibrate else {}
    seeds = range(options.seed, options.seed + options.repeats)
    cubic = summary(map(peng_robinson, fluids))
    met = [report(case, fluids, seeds, priors, cubic) for case in CASES]
    if options.calibrate:
        return False  # the targets are for the chlorinated fluids
    print("\nAll targets met." if all(met) else "\nA target is missed.")
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
