"""Queries of an equation for liquid and vapour."""

import pickle
from dataclasses import replace

import numpy as np
import pint
import pytest

import chlorotherm
from chlorotherm.model.variation import shifted
from tests.helpers import ATM, EACH_SUBSTANCE, model


@pytest.fixture
def fluid():
    return model("chloroform", "recommended")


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


def test_the_phase_is_stated_around_the_vapour_pressure(fluid):
    dome = fluid.saturation(T=300)
    state = fluid.state(T=300, P=dome.P * np.array([1 - 1e-9, 1, 1 + 1e-9]))
    assert list(state.phase) == ["vapour", "saturated vapour", "liquid"]
    assert state.V == pytest.approx([dome.V_g, dome.V_g, dome.V_l], rel=1e-8)


@pytest.mark.parametrize(
    "given",
    [
        *({"T": T, "P": 1e5} for T in (50, 5000, np.nan, -3)),
        *({"T": 300, "P": P} for P in (0, -1, np.inf, 3e7, 1e300)),
        *({"T": 300, "V": V} for V in (0, -1, 1e-5, 7e-5, np.inf)),
        *({"T": 300, "Q": Q} for Q in (-0.1, 1.1, np.nan)),
        *({"P": 1e5, "H": H} for H in (1e9, -1e9, np.nan)),
        *({"P": P, "Q": 0.5} for P in (1e7, 1e-9, 0)),
        {"T": 600, "Q": 0.5},
        {"P": 1e9, "S": 200},
    ],
)
def test_impossible_states_give_no_number(fluid, given):
    with pytest.raises(chlorotherm.StateError, match="out of range"):
        fluid.state(**given)
    flagged = fluid.state(**given, errors="flag")
    assert not flagged.valid and not flagged.extrapolated
    assert np.isnan([flagged.V, flagged.H, flagged.Cp, flagged.Q, flagged.interval("S")]).all()


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.pipeline
def test_intervals_agree_with_solving_each_shifted_model_afresh(kind):
    found = model("chloroform", kind)
    gas, boiling = found.state(T=[420, 600], P=[2e5, 4e6]), found.saturation(P=[1e5, 2e6])
    questions = [
        (lambda m: m.state(T=gas.T, P=gas.P), "V H S Z Cp Cv speed_of_sound fugacity"),
        (lambda m: m.state(T=gas.T, V=gas.V), "P H"),
        (lambda m: m.state(P=gas.P, S=gas.S), "T H"),
        (lambda m: m.saturation(T=boiling.T), "P V_l V_g dH_vap H_l S_g"),
        (lambda m: m.saturation(P=boiling.P), "T dH_vap"),
    ] + found.has_liquid * [
        (lambda m: m.state(T=300, P=[1e5, 1e7]), "V H Cp speed_of_sound fugacity"),
        (lambda m: m.state(P=boiling.P, H=boiling.H_l + 3000), "T Q V S"),
        (lambda m: m.state(T=boiling.T, Q=0), "P Cp"),
    ]
    others = [shifted(replace(found, errors=[]), error, 0.001) for error in found.errors]
    for ask, names in questions:
        answer, moved = ask(found), [ask(other) for other in others]
        for name in names.split():
            shifts = np.array([getattr(each, name) for each in moved]) - getattr(answer, name)
            expected = 1.96 * np.linalg.norm(shifts, axis=0) / 0.001
            assert answer.interval(name) == pytest.approx(expected, rel=0.02), name
    assert not gas.interval("T").any()


def test_a_model_without_uncertainties_says_so():
    with pytest.raises(chlorotherm.ChlorothermError, match="no uncertainties"):
        model("chloroform", "published").state(T=500, P=1e5).interval("V")


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.parametrize(
    ("name", "at", "H", "S"),
    [("IIR", {"T": 273.15}, 2e5, 1e3), ("ASHRAE", {"T": 233.15}, 0, 0), ("NBP", {"P": ATM}, 0, 0)],
)
def test_reference_states(kind, name, at, H, S):
    own = model("chlorodifluoromethane", kind)
    found = own.with_reference(name)
    liquid = found.saturation(**at)
    assert np.array([liquid.H_l, liquid.S_l]) / own.molar_mass == pytest.approx([H, S], abs=1e-6)
    assert liquid.interval("H_l") < 0.01 < liquid.interval("H_g") and name in found.reference_state
    assert np.diff(found.state(T=[300, 400], P=1e5).H) == pytest.approx(
        np.diff(own.state(T=[300, 400], P=1e5).H)
    )


def test_a_reference_state_outside_the_range_is_refused():
    with pytest.raises(chlorotherm.StateError, match="needs .* −40 °C"):
        model("chloroform", "published").with_reference("ASHRAE")


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_results_cannot_be_changed_from_outside(kind):
    found, given = model("chloroform", kind), np.array([400.0, 450.0])
    gas, dome, H = (
        found.state(T=given, P=1e5),
        found.saturation(T=given),
        found.state(T=400, P=1e5).H,
    )
    for array in (given, gas.T, gas.V, gas.P, gas.H, dome.T, dome.H_g):
        array -= 273.15
    assert (gas.T[0], gas.H[0], dome.T[0]) == (400, pytest.approx(H, rel=1e-12), 400)
    for result in (gas, dome):
        with pytest.raises(AttributeError):
            result.T = 300
        assert pickle.loads(pickle.dumps(result)).T[0] == 400


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_quantities_are_converted(kind):
    found, Q = model("chloroform", kind), pint.UnitRegistry().Quantity
    gas = found.state(T=573.15, P=2e5)
    assert found.state(T=Q(300, "degC"), P=Q([2], "bar")).V == pytest.approx([gas.V])
    assert found.state(T=[Q(300, "degC"), 573.15], P=2e5).V == pytest.approx([gas.V] * 2)
    assert found.state(P=2e5, H=Q(gas.H / found.molar_mass / 1e3, "kJ/kg")).T == pytest.approx(
        573.15
    )
    assert found.saturation(P=Q(1, "atm")).T == found.saturation(P=ATM).T
    with pytest.raises(pint.DimensionalityError):
        found.state(T=Q(2, "bar"), P=1e5)
