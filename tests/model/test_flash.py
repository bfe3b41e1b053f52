import numpy as np
import pytest

from tests.helpers import EACH_SUBSTANCE, model


def test_every_pair_leads_back_to_the_same_state(vapour_only):
    rng = np.random.default_rng(3)
    T, P = rng.uniform(230, 540, 2000), np.exp(rng.uniform(np.log(1e3), np.log(2e7), 2000))
    valid = vapour_only.state(T=T, P=P, errors="flag").valid
    state = vapour_only.state(T=T[valid], P=P[valid])
    assert vapour_only.state(T=state.T, V=state.V).P == pytest.approx(state.P, rel=1e-9)
    assert vapour_only.state(P=state.P, H=state.H).T == pytest.approx(state.T, rel=1e-9)
    assert vapour_only.state(P=state.P, S=state.S).T == pytest.approx(state.T, rel=1e-9)


def test_the_phase_is_stated_around_the_vapour_pressure_without_a_liquid(vapour_only):
    dew = vapour_only.saturation(T=300)
    state = vapour_only.state(T=300, P=dew.P * np.array([1 - 1e-9, 1, 1 + 1e-9]), errors="flag")
    assert list(state.phase) == ["vapour", "saturated vapour", "liquid"]
    assert state.V[:2] == pytest.approx(dew.V_g) and np.isnan(state.V[2] + state.H[2])
    assert vapour_only.state(P=dew.P, H=dew.H_g).phase == "saturated vapour"
    assert vapour_only.state(P=dew.P, H=dew.H_g - 100, errors="flag").phase == "two-phase"
    assert vapour_only.state(T=300, V=dew.V_g / 2, errors="flag").phase == "two-phase"
    assert vapour_only.saturation(P=dew.P).T == pytest.approx(300, rel=1e-12)


def states_of(found):
    """All over the range, and crowded around the critical point."""
    rng, limits = np.random.default_rng(3), found.limits
    near = 1 + rng.choice([-1, 1], (2, 400)) * 10 ** rng.uniform(-7, -1.3, (2, 400))
    T = np.append(rng.uniform(limits.T_min, limits.T_max, 600), found.Tc * near[0])
    P = np.append(limits.P_max * 10 ** rng.uniform(-6, 0, 600), found.Pc * near[1])
    corners = [limits.T_min, limits.T_min, limits.T_max], [limits.P_max, 0.01, limits.P_max]
    return found.state(T=np.append(T, corners[0]), P=np.append(P, corners[1]))


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_one_phase_is_stable_and_every_pair_leads_back_to_it(name):
    found = model(name, "recommended")
    state = states_of(found)
    assert (
        np.all(state.Cp >= state.Cv) and np.all(state.Cv > 0) and np.all(state.speed_of_sound > 0)
    )
    by_volume = found.state(T=state.T, V=state.V)
    assert by_volume.P == pytest.approx(state.P, rel=1e-9, abs=1e-3)
    for back in (found.state(P=state.P, H=state.H), found.state(P=state.P, S=state.S)):
        assert back.T == pytest.approx(state.T, rel=1e-10)
        assert back.V == pytest.approx(state.V, rel=1e-7)
        assert list(back.phase) == list(by_volume.phase) == list(state.phase)


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_two_phases_are_in_equilibrium_and_every_pair_leads_back_to_them(name):
    found = model(name, "recommended")
    T = found.Tc - np.geomspace(1e-4, found.Tc - found.limits.T_min, 60)[:, None]
    wet = found.state(T=T, Q=[0, 1e-3, 0.5, 0.999, 1])
    assert list(wet.phase[7]) == ["saturated liquid", *["two-phase"] * 3, "saturated vapour"]
    assert wet.fugacity == pytest.approx(
        np.tile(found.fluid.fugacity(T, wet.V[:, :1]), 5), rel=1e-8
    )
    stiff = found.fluid.eos.pressure(wet.T, wet.V)[:, [0, -1]]
    assert stiff == pytest.approx(wet.P[:, [0, -1]], rel=1e-9, abs=0.1)
    for pair in ("TV", "PH", "PS", "PQ"):
        back = found.state(**{given: getattr(wet, given) for given in pair})
        assert back.T == pytest.approx(wet.T, rel=1e-10) and back.V == pytest.approx(
            wet.V, rel=1e-6
        )
        assert back.Q[:, 1:-1] == pytest.approx(wet.Q[:, 1:-1], abs=1e-6)
    assert np.isnan(wet.Cp[:, 1:-1]).all() and np.all(wet.Cp[:, [0, -1]] > 0)


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_the_critical_point_is_where_the_model_says(name):
    found = model(name, "recommended")
    V = found.Vc / np.linspace(0.99, 1.01, 9)
    cubic = np.polyfit(found.Vc / V - 1, found.state(T=found.Tc, V=V).P / found.Pc, 5)[::-1]
    assert cubic[:3] == pytest.approx([1, 0, 0], abs=1e-7) and cubic[3] > 0.1
    critical = found.state(T=found.Tc, V=found.Vc)
    assert found.state(T=found.Tc, P=found.Pc).V == pytest.approx(found.Vc, rel=1e-3)
    assert found.state(P=found.Pc, H=critical.H).V == pytest.approx(found.Vc, rel=1e-8)
    assert found.state(T=found.Tc, Q=0.5).V == found.Vc
    assert (
        0
        < critical.interval("P")
        < found.state(T=found.Tc, P=found.Pc).interval("V") / V[0] * found.Pc
    )


def test_the_phase_is_stated_around_the_vapour_pressure(full_range):
    dome = full_range.saturation(T=300)
    state = full_range.state(T=300, P=dome.P * np.array([1 - 1e-9, 1, 1 + 1e-9]))
    assert list(state.phase) == ["vapour", "saturated vapour", "liquid"]
    assert state.V == pytest.approx([dome.V_g, dome.V_g, dome.V_l], rel=1e-8)
