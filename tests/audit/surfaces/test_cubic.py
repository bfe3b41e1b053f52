import numpy as np
import pytest

from chlorotherm.audit.surfaces.cubic import apparent_critical, redlich_kwong
from chlorotherm.audit.surfaces.states import States
from tests.audit.synthetic import R


def test_the_critical_point_is_redlich_and_kwongs():
    Z, stiffness, _ = redlich_kwong(np.array(1.0), np.array(1.0))
    assert (Z, stiffness) == pytest.approx((1 / 3, 0), abs=2e-3)


def test_the_slopes_are_those_of_the_pressure():
    def pressure(T, delta):
        return redlich_kwong(1 / T, delta).Z * delta * T

    T, delta, step = 1.2, 0.7, 1e-7
    state = redlich_kwong(1 / T, delta)
    by_density = (pressure(T, delta + step) - pressure(T, delta)) / step
    by_T = (pressure(T + step, delta) - pressure(T, delta)) / step
    assert state[1:] == pytest.approx((by_density / T, by_T / delta), rel=1e-5)


def test_a_van_der_waals_fluid_gives_its_critical_point_roughly():
    Tc, Pc = 300.0, 5e6
    a, b = 27 * (R * Tc) ** 2 / (64 * Pc), R * Tc / (8 * Pc)
    T, V = (x.ravel() for x in np.meshgrid(np.linspace(310, 450, 6), b * np.geomspace(4, 100, 8)))
    read = np.array([V, *np.full((3, len(T)), np.nan)])
    critical = apparent_critical(States(T, R * T / (V - b) - a / V**2, read, read, read[:2], R))
    assert (critical.T, critical.P) == pytest.approx((Tc, Pc), rel=0.3)
