"""The check values come from two separate programs, not from this one."""

import numpy as np
import pytest
from scipy.integrate import quad

from chlorotherm.errors import FitError, StateError
from chlorotherm.thermo.liquid_theory import Liquid, from_melting_point
from tests.helpers import ATM

MMHG = 133.322387415
PRINTED = Liquid(0.153823, Vm=92.12e-6, Vs=89.39e-6, Es_over_R=4334.3, theta=53.53, a=0.003758)


@pytest.mark.parametrize(
    ("celsius", "V", "P", "tension", "layers"),
    [
        (0, 93.851, 31.906, 37.344, (90.17, 9.24, 0.55)),
        (20, 95.583, 87.721, 34.591, (88.40, 10.79, 0.76)),
        (50, 98.576, 308.108, 30.214, (85.33, 13.38, 1.19)),
        (76.75, 101.766, 771.117, 26.159, (82.15, 15.91, 1.74)),
    ],
)
def test_check_values(celsius, V, P, tension, layers):
    T = celsius + 273.15
    state, (total, shares) = PRINTED.coexistence(T), PRINTED.surface_tension(T, 556.3)
    assert (1e6 * state.V_l, state.P / MMHG, 1e3 * total) == pytest.approx(
        (V, P, tension), rel=5e-5
    )
    assert 100 * shares[:3] == pytest.approx(layers, abs=0.01)


def test_boiling_entropy_and_critical_point():
    assert PRINTED.coexistence(349.9).dS_vap / 4.184 == pytest.approx(21.228, rel=5e-5)
    assert PRINTED.critical_point == pytest.approx((568.50, 57.10 * ATM, 295.25e-6), rel=1e-4)


def test_the_unstable_root_above_Vs_is_passed_over():
    T, P = 293.15, 87.721 * MMHG
    assert PRINTED.pressure(T, 89.68e-6) < P < PRINTED.pressure(T, 89.69e-6)
    assert PRINTED.liquid_volume(T, P) == pytest.approx(95.583e-6, rel=1e-5)


@pytest.mark.parametrize("T", [250.22, 350, 480, 560, 568.3])
def test_the_phases_have_equal_pressure_and_gibbs_energy(T):
    state = PRINTED.coexistence(T)
    volumes = np.array([state.V_l, state.V_g])
    assert PRINTED.pressure(T, volumes) == pytest.approx(state.P, rel=1e-6)
    assert np.ptp(PRINTED.gibbs(T, volumes, state.P)) < 1e-5
    work = quad(lambda x: PRINTED.pressure(T, np.exp(x)) * np.exp(x), *np.log(volumes), limit=200)[
        0
    ]
    assert work == pytest.approx(state.P * np.ptp(volumes), rel=1e-6)  # Maxwell's equal areas


def test_no_liquid_above_the_critical_point():
    with pytest.raises(StateError, match="critical point is 568.50 K"):
        PRINTED.coexistence(570)


def test_parameters_from_the_melting_point():
    found = from_melting_point(0.153823, 250.22, 8.45 * MMHG, 92.12e-6, 8240 * 4.184)
    assert (found.Es_over_R, found.theta, found.Vs, found.a) == pytest.approx(
        (4327.9, 53.75, 89.388e-6, 0.005584), rel=1e-4
    )


def test_it_serves_another_substance():
    """Argon's triple point, from CoolProp."""
    from CoolProp.CoolProp import PropsSI

    def argon(name, T, quality=0):
        return PropsSI(name, "T", T, "Q", quality, "Argon")

    heat = argon("Hmolar", 84, 1) - argon("Hmolar", 84)
    state = from_melting_point(
        0.039948, 84, argon("P", 84), 1 / argon("Dmolar", 84), heat
    ).coexistence(100)
    assert (state.P, 1 / state.V_l) == pytest.approx(
        (argon("P", 100), argon("Dmolar", 100)), rel=0.05
    )


def test_impossible_melting_data_are_refused():
    with pytest.raises(FitError, match="units"):
        from_melting_point(0.153823, 250.22, 8.45 * MMHG, 92.12e-6, 8.24)
