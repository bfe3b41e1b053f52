from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from chlorotherm.compare.causes import replay
from chlorotherm.fit.common.constant_list import authors_inputs, eos_names
from chlorotherm.project.paths import OWN_MODELS
from chlorotherm.thermo.martin_hou.derivation import derive
from tests.helpers import ATM, PAPERS, model

MODELS = [(name, kind) for name in PAPERS for kind in ("published", "refit")]
MODELS += [(name, kind) for name in ("chloroform", "chlorine") for kind in OWN_MODELS]


@pytest.mark.parametrize(
    ("T", "P", "litres"),
    [(300, 0.1, 245.1307), (500, 50, 0.426542), (750, 200, 0.232783), (490, 48.15, 0.36183)],
)
def test_volumes_of_an_independent_prototype(T, P, litres):
    eos = model("methylene_chloride", "published").fluid.eos
    assert 1e3 * eos.volume(T, P * ATM) == pytest.approx(litres, rel=2e-5)


def test_no_vapour_root_is_nan_and_not_the_liquid():
    assert np.isnan(model("methylene_chloride", "published").fluid.eos.volume(495, 51.03 * ATM))


@pytest.mark.parametrize("name", PAPERS)
def test_solver_agrees_with_a_scan_of_the_isotherm(name):
    found, rng = model(name, "published"), np.random.default_rng(1)
    eos = found.fluid.eos
    T = found.Tc * np.append(rng.uniform(0.6, 1.4, 200), rng.uniform(0.97, 1.02, 200))
    P = found.Pc * np.append(rng.uniform(0.01, 3, 200), rng.uniform(0.8, 1.1, 200))
    V = np.geomspace(0.2, 0.4 * found.Vc, 40_000)
    for t, p, solved in zip(T, P, eos.volume(T, P), strict=True):
        isotherm = eos.pressure(np.array(t), V)
        reached = np.argmax(np.append(isotherm, np.inf) >= p)
        dips_first = t < found.Tc and np.any(np.diff(isotherm[:reached]) < 0)
        assert np.isnan(solved) if dips_first else V[reached] <= solved <= V[reached - 1]


@pytest.mark.parametrize(("name", "kind"), MODELS)
def test_identities_at_random_states(name, kind):
    found, rng = model(name, kind), np.random.default_rng(7)
    fluid, eos = found.fluid, found.fluid.eos
    T, P = found.Tc * rng.uniform(1.1, 1.3, 30), found.Pc * rng.uniform(0.01, 1.5, 30)
    state = found.state(T=T, P=P)
    V, step = state.V, 1e-5

    def slope(function, x):
        return (function(x * (1 + step)) - function(x * (1 - step))) / (2 * step * x)

    def near(value):
        return pytest.approx(value, rel=2e-6)

    def gibbs(p):
        other = found.state(T=T, P=p)
        return other.H - T * other.S

    assert -slope(lambda v: fluid.helmholtz(T, v), V) == near(P)
    assert -slope(lambda t: fluid.helmholtz(t, V), T) == near(state.S)
    assert fluid.helmholtz(T, V) + T * state.S + P * V == near(state.H)
    assert slope(lambda t: found.state(T=t, P=P).H, T) == near(state.Cp)
    assert T * slope(lambda t: fluid.entropy(t, V), T) == near(state.Cv)
    assert slope(gibbs, P) == pytest.approx(V, rel=1e-5)
    assert eos.R * T * slope(lambda p: np.log(found.state(T=T, P=p).fugacity), P) == near(V)
    density_slope = slope(lambda p: found.molar_mass / found.state(P=p, S=state.S).V, P)
    assert density_slope**-0.5 == pytest.approx(state.speed_of_sound, rel=1e-5)


def test_fugacity_is_the_integral_of_Z():
    found = model("chlorine", "recommended")
    integral = quad(lambda P: (found.state(T=450, P=P).Z - 1) / P, 1e-3, 8e6)[0]
    assert found.state(T=450, P=8e6).fugacity == pytest.approx(8e6 * np.exp(integral), rel=1e-7)


@pytest.mark.parametrize(
    ("name", "m", "T_B", "T_prime", "closeness"),
    [
        ("methylene_chloride", 0.7643, 1123, 413.97, 1e-6),
        ("carbon_tetrachloride", 0.52026, 1210, 447.065, 2e-5),
        ("chloroform", 0.68, 1189.1, 396.44, 5e-4),
        ("phosgene", 0.78324, 1020, np.nan, 5e-6),
    ],
)
def test_derivation_backwards_and_forwards(name, m, T_B, T_prime, closeness):
    published = model(name, "published")
    inputs = authors_inputs(published)
    recovered = (inputs.m / ATM, inputs.T_B, inputs.T_prime)
    assert recovered == pytest.approx((m, T_B, T_prime), rel=2e-4, nan_ok=True)
    for constant in eos_names(published):
        printed = getattr(published.fluid.eos, constant)
        assert getattr(replay(published), constant) == pytest.approx(printed, rel=closeness)


@pytest.mark.parametrize(
    ("name", "Vc", "m", "T_B", "T_prime", "closeness"),
    [
        ("methylene_chloride", 0.181, 0.7643, 1123, None, 1.5e-6),
        ("carbon_tetrachloride", 0.2757, 0.52026, 1210, 447.065, 2.5e-5),
        ("chloroform", 0.238772, 0.68, 1189.1, 396.44, 2.5e-3),
    ],
)
def test_round_inputs_of_the_authors_give_their_constants(name, Vc, m, T_B, T_prime, closeness):
    published = model(name, "published")
    ratio = 2.0 if published.fluid.eos.C5 else None
    inputs = replace(
        authors_inputs(published), Vc=Vc / 1e3, m=m * ATM, T_B=T_B, T_prime=T_prime, n=ratio
    )
    for constant in eos_names(published):
        printed = getattr(published.fluid.eos, constant)
        assert getattr(derive(inputs), constant) == pytest.approx(printed, rel=closeness)


@pytest.mark.parametrize("name", ["phosgene", "chloroform"])
def test_refit_does_not_inherit_a_positive_C2(name):
    assert model(name, "refit").fluid.eos.C2 < 0 < model(name, "published").fluid.eos.C2
