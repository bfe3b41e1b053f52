import numpy as np
import pytest

from tests.helpers import PAPERS, model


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
