import numpy as np
import pytest

from chlorotherm.audit.surfaces.first_guess import apparent_R, below_boiling, neighbours
from tests.audit.synthetic import R, gas, gas_grid


def test_neighbours_follow_each_other_on_one_line():
    low, high = neighbours(np.array([2, 1, 1, 2, 1, 3]), np.array([5, 9, 4, 6, 7, 8]))
    assert list(zip(low, high, strict=True)) == [(2, 4), (4, 1), (0, 3)]


def test_the_gas_constant_comes_from_volumes_or_else_from_entropies():
    T, P = gas_grid()
    V, _, S = gas(T, P)
    assert apparent_R(T, P, 3 * V, S, 1.0) == pytest.approx(3 * R)
    assert apparent_R(T, P, V * np.nan, 2 * S, 1.0) == pytest.approx(2 * R, rel=0.01)


def test_evaporation_parts_the_phases_and_a_misprint_does_not():
    T, P = gas_grid()
    liquid = T < 390 + P / 1e4
    assert list(below_boiling(T, P, 40 * T + 2e4 * ~liquid)) == list(liquid)
    assert not below_boiling(T, P, 40 * T + 2e4 * (T == 420)).any()
