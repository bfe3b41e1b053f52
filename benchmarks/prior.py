"""Learn the prior of `recommended` from CoolProp's fluids without chlorine; write prior.json."""

import argparse
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import CoolProp
import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.linalg import null_space

from chlorotherm.fit.multiparameter.prior import FILE, Prior, molecular_size
from chlorotherm.project.files import write_json
from chlorotherm.thermo.constants import GAS_CONSTANT
from chlorotherm.thermo.multiparameter.terms import Terms

# (d, t, c). Fourteen terms that serve from 0.4 Tc up; `choose_terms` adds to them.
CORE = list(
    zip(
        (1, 1, 1, 3, 7, 2, 1, 1, 2, 5, 1, 1, 4, 2),
        (1.5, 0.25, 1.25, 0.25, 0.875, 1.375, 0, 2.375, 2, 2.125, 3.5, 6.5, 4.75, 12.5),
        (0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3),
        strict=True,
    )
)
FURTHER_TERMS = 4  # eight did no better on fluids that were held out
BANK = [
    *product((1, 2, 3, 4, 7), (0.25, 0.875, 1.5, 2), [0]),
    *product((1, 2, 3, 4, 5, 7), (0.25, 0.875, 1.5, 2, 3.5, 4.75), [1]),
    *product((1, 2, 3, 4, 5, 7), (0.875, 2, 3.5, 4.75, 6.5), [2]),
    *product((2, 3, 4), (3.5, 6.5, 12.5), [3]),
]
ASSOCIATING = {"Water", "HeavyWater", "Ammonia", "Methanol", "Ethanol", "PropyleneGlycol"}
BELOW = [*np.arange(0.24, 0.93, 0.04), 0.95, 0.97, 0.99]  # T/Tc
ABOVE = [1.01, 1.03, 1.06, 1.1, 1.15, 1.22, 1.3, 1.4, 1.6, 2, 3, 4]
HIGHEST_P = 12  # of Pc
FIRST_SPREAD = 3.0  # of a coefficient, before anything is learnt


@dataclass(frozen=True)
class Sample:
    """One reference fluid: α and its five derivatives, as `Terms.basis` orders them."""

    name: str
    ordinary: bool
    Cp_over_R: float
    tau: np.ndarray
    delta: np.ndarray
    values: np.ndarray
    looseness: np.ndarray


def densities(state, T):
    """On one isotherm, from the dilute gas to the compressed liquid."""
    Pc = state.p_critical()
    found = []
    pressures = [HIGHEST_P * state.p_critical()]
    if T < state.T_critical():
        state.update(coolprop.QT_INPUTS, 1, T)
        found += [share * state.rhomolar() for share in (0.3, 0.7, 1)]
        state.update(coolprop.QT_INPUTS, 0, T)
        found.append(state.rhomolar())
        pressures += [state.p() + step * Pc for step in (0.5, 2, 5)]
    else:
        for delta in (0.1, 0.3, 0.5, 0.75, 1, 1.25, 1.5, 1.8, 2.1):
            state.update(coolprop.DmolarT_INPUTS, delta * state.rhomolar_critical(), T)
            if state.p() < HIGHEST_P * Pc:
                found.append(state.rhomolar())
    for P in pressures:
        with suppress(ValueError):  # beyond the melting line
            state.update(coolprop.PT_INPUTS, P, T)
            found.append(state.rhomolar())
    return found


def sample(name):
    state = coolprop.AbstractState("HEOS", name)
    Tc = state.T_critical()
    rows = []
    for T in Tc * np.array(BELOW + ABOVE):
        for rho in densities(state, T) if T >= state.Tmin() else ():
            state.specify_phase(coolprop.iphase_gas)  # evaluate, and look for no second phase
            state.update(coolprop.DmolarT_INPUTS, rho, T)
            d, t = state.delta(), state.tau()
            values = (
                *(state.alphar(), d * state.dalphar_dDelta(), d * d * state.d2alphar_dDelta2()),
                *(t * state.dalphar_dTau(), t * t * state.d2alphar_dTau2()),
                d * t * state.d2alphar_dDelta_dTau(),
            )
            # Where the reference itself is extrapolated, or few will ask, it counts for less.
            looseness = 10 if T > 1.7 * Tc else 3 if T > state.Tmax() or T < 0.35 * Tc else 1
            rows.append((Tc / T, rho / state.rhomolar_critical(), looseness, *values))
            state.unspecify_phase()
    tau, delta, looseness, *values = np.array(rows).T
    state.update(coolprop.DmolarT_INPUTS, 1e-6, Tc)
    ordinary = Tc > 120 and state.acentric_factor() < 0.5 and name not in ASSOCIATING
    Cp_over_R = state.cp0molar() / GAS_CONSTANT
    return Sample(name, ordinary, Cp_over_R, tau, delta, np.array(values), looseness)


def samples():
    """Every pure fluid without chlorine, less helium, and one spin isomer of each hydrogen."""
    about = coolprop.get_fluid_param_string
    return [
        sample(name)
        for name in sorted(coolprop.FluidsList())
        if about(name, "pure") == "true" and "Cl" not in about(name, "formula")
        if not name.startswith(("Helium", "Ortho", "Para"))
    ]


def observations(fluid, terms):
    """Design and target, in standard deviations: of G, density, U, Cv, ∂P/∂ρ and ∂P/∂T."""

    def combined(a):
        return np.array([a[0], a[1], a[3], a[4], 2 * a[1] + a[2], a[1] - a[5]])

    target = combined(fluid.values)
    Z, stiffness, slope = 1 + target[1], 1 + target[4], 1 + target[5]
    # No analytic equation follows Cv and the stiffness into the critical point.
    near_critical = 1 + 0.3 / (np.abs(stiffness) + 0.01)
    sigma = fluid.looseness * np.array(
        [
            np.full_like(Z, 5e-4),
            4e-4 * np.hypot(stiffness, Z),
            np.full_like(Z, 4e-3),
            (0.02 + 0.02 * np.abs(target[3])) * near_critical,
            0.01 * np.abs(stiffness) * near_critical,
            0.005 * np.abs(slope) * near_critical,
        ]
    )
    # A cold vapour is nearly ideal, yet its second virial coefficient should come out right.
    vapour = (fluid.delta < 0.1) & (1 < fluid.tau) & (fluid.tau < 2.6)
    sigma[1, vapour] = np.minimum(sigma[1], 0.1 * np.abs(target[1]))[vapour]
    design = combined(terms.basis(fluid.tau, fluid.delta)) / sigma[:, :, None]
    return design.reshape(-1, len(terms.t)), (target / sigma).ravel()


def misfit(gram, pull, total):
    """χ² of the best coefficients under a weak ridge, for one fluid or a stack of them."""
    ridged = gram + np.eye(gram.shape[-1]) / FIRST_SPREAD**2
    return total - np.sum(pull * np.linalg.solve(ridged, pull[..., None])[..., 0], axis=-1)


def normal_equations(fluid, terms):
    """With the critical conditions as two tight observations."""
    design, target = observations(fluid, terms)
    matrix, goal = terms.critical_conditions()
    design = np.vstack([design, 1e4 * matrix])
    target = np.append(target, 1e4 * goal)
    return design.T @ design, design.T @ target, target @ target


def terms_from(exponents):
    return Terms(*zip(*exponents, strict=True))


def choose_terms(fluids, count=FURTHER_TERMS):
    """Add, one by one, the term of the bank that lowers the fluids' mean ln χ² most."""
    bank = CORE + [term for term in BANK if term not in CORE]
    terms = terms_from(bank)
    chosen = list(range(len(CORE)))
    parts = [normal_equations(fluid, terms) for fluid in fluids if fluid.ordinary]
    gram, pull, total = map(np.array, zip(*parts, strict=True))

    def cost(extra):
        used = [*chosen, extra]
        return np.log(misfit(gram[:, used][:, :, used], pull[:, used], total)).mean()

    for _ in range(count):
        chosen.append(min(set(range(len(bank))) - set(chosen), key=cost))
    return [bank[index] for index in chosen]


def learn(fluids, terms):
    """Expectation-maximisation, so that a fluid says nothing of what its range does not reach."""
    matrix, goal = terms.critical_conditions()
    origin = np.linalg.lstsq(matrix, goal)[0]
    free = null_space(matrix)
    grams, pulls = [], []
    for fluid in fluids:
        design, target = observations(fluid, terms)
        design, target = design @ free, target - design @ origin
        gram, pull = design.T @ design, design.T @ target
        # A fluid that the form fits badly says less.
        variance = max(1, misfit(gram, pull, target @ target) / len(target))
        grams.append(gram / variance)
        pulls.append(pull / variance)
    # The terms are nearly collinear, so work in units in which a typical fluid's data are white.
    unit = np.linalg.inv(np.linalg.cholesky(np.mean(grams, axis=0))).T
    free, grams, pulls = free @ unit, unit.T @ np.array(grams) @ unit, np.array(pulls) @ unit
    predictors = np.array([[1, molecular_size(fluid.Cp_over_R)] for fluid in fluids])
    regression = np.zeros((2, len(unit)))
    covariance = FIRST_SPREAD**2 * np.linalg.inv(unit.T @ unit)
    for _ in range(60):
        precision = np.linalg.inv(covariance)
        spreads = np.linalg.inv(grams + precision)
        each = np.einsum("fij,fj->fi", spreads, pulls + predictors @ regression @ precision)
        regression = np.linalg.lstsq(predictors, each)[0]
        gaps = each - predictors @ regression
        covariance = gaps.T @ gaps / len(fluids) + spreads.mean(axis=0)
        covariance = (covariance + covariance.T) / 2
    directions = free @ np.linalg.cholesky(covariance)
    return Prior(terms, origin + free @ regression[0], free @ regression[1], directions)


def priors_from(fluids, terms):
    return [learn([fluid for fluid in fluids if fluid.ordinary], terms), learn(fluids, terms)]


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    fluids = samples()
    terms = terms_from(choose_terms(fluids))
    names = [[fluid.name for fluid in fluids if fluid.ordinary], [fluid.name for fluid in fluids]]
    priors = {
        label: {"fluids": members}
        | {name: getattr(prior, name).tolist() for name in ("mean", "trend", "directions")}
        for label, members, prior in zip(
            ("ordinary", "broad"), names, priors_from(fluids, terms), strict=True
        )
    }
    content = {
        "source": f"python -m benchmarks.prior, on the fluids of CoolProp {CoolProp.__version__}",
        "exponents": {name: getattr(terms, name).tolist() for name in "dtc"},
        "priors": priors,
    }
    write_json(FILE, content)
    print(
        f"Wrote {FILE.name}: {len(terms.t)} terms, from {len(names[0])} and {len(names[1])} fluids."
    )


if __name__ == "__main__":
    main()
