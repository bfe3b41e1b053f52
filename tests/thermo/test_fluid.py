import numpy as np
import pytest
from scipy.integrate import quad

from chlorotherm.project.paths import OWN_MODELS
from tests.helpers import PAPERS, model

MODELS = [(name, kind) for name in PAPERS for kind in ("published", "refit")]
MODELS += [(name, kind) for name in ("chloroform", "chlorine") for kind in OWN_MODELS]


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
