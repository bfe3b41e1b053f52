import json
from dataclasses import replace

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest

from benchmarks.coolprop_pairs import our_states, outcomes, output, own_states
from chlorotherm.tables.for_coolprop import coolprop_fluids, coolprop_name
from tests.helpers import EACH_SUBSTANCE, build, model

# By pair and number of phases: CoolProp solves these for some states only, or for none.
INCOMPLETE = {("SU", 1), ("SU", 2), ("HT", 1), ("DQ", 2), ("HQ", 2), ("QS", 2)}
TWO_STATES = {"HT", "DQ", "HQ", "QS"}  # the same two values can belong to two states


def in_coolprop(found):
    coolprop.add_fluids_as_JSON("HEOS", json.dumps(coolprop_fluids(found)))
    return coolprop.AbstractState("HEOS", coolprop_name(found))


def assert_same_states(found, theirs):
    rng, limits = np.random.default_rng(0), found.limits
    T = rng.uniform(limits.T_min, limits.T_max, 150)
    ours = found.state(T=T, P=np.exp(rng.uniform(np.log(1e3), np.log(limits.P_max), len(T))))
    assert {"liquid", "vapour", "supercritical"} <= set(ours.phase)
    rows = []
    for t, p in zip(T, ours.P, strict=True):
        theirs.update(coolprop.PT_INPUTS, p, t)
        # Once more from the density, since the flash leaves its last iterate's derivatives.
        theirs.update(coolprop.DmolarT_INPUTS, theirs.rhomolar(), t)
        keys = ("Dmolar", "Hmolar", "Smolar", "Cpmolar", "Cvmolar", "speed_of_sound")
        rows.append([theirs.keyed_output(coolprop.get_parameter_index(key)) for key in keys])
    rho, H, S, Cp, Cv, w = np.array(rows).T
    mine = np.array([1 / ours.V, ours.Cp, ours.Cv, ours.speed_of_sound])
    assert np.array([rho, Cp, Cv, w]) == pytest.approx(mine, rel=1e-8)
    assert np.array([H / T, S]) == pytest.approx(np.array([ours.H / T, ours.S]), rel=1e-8, abs=1e-7)


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_coolprop_gives_the_same_values(name):
    found = model(name, "recommended")
    theirs = in_coolprop(found)
    assert_same_states(found, theirs)
    for T in np.linspace(found.limits.T_min + 1, found.Tc - 1, 12):
        wet = found.state(T=T, Q=0.3)
        theirs.update(coolprop.QT_INPUTS, 0.3, T)
        assert (theirs.p(), theirs.rhomolar()) == pytest.approx((wet.P, 1 / wet.V), rel=1e-6)
        theirs.update(coolprop.HmolarP_INPUTS, wet.H, wet.P)
        assert (theirs.T(), theirs.Q()) == pytest.approx((T, 0.3), rel=1e-5)


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_every_pair_of_inputs_leads_back_to_our_state(name):
    found = replace(model(name, "recommended"), substance=f"{name} by pairs")
    in_coolprop(found)
    counts = outcomes(coolprop_name(found), found, our_states(found, 12))
    assert len(counts) == 32
    for (pair, phases), seen in counts.items():
        allowed = {"same", "twin"} if pair in TWO_STATES else {"same"}
        allowed |= {"refused"} if (pair, phases) in INCOMPLETE else set()
        allowed |= {"critical"} if pair == "QS" else set()
        assert set(seen) <= allowed, pair


def test_the_pairs_that_are_refused_are_refused_for_coolprops_own_fluid():
    fluid = coolprop.AbstractState("HEOS", "Chlorine")
    fluid.update(coolprop.PT_INPUTS, 6 * fluid.p_critical(), 1.05 * fluid.T_critical())
    dense = {key: output(fluid, key) for key in "DHPSTU"}
    counts = outcomes("Chlorine", None, [dense, *own_states("Chlorine", 12)])
    assert all(counts[case]["refused"] for case in INCOMPLETE)


def test_coolprop_takes_its_own_fluid_for_critical_by_the_entropy_alone():
    fluid = coolprop.AbstractState("HEOS", "Chlorine")
    fluid.update(coolprop.DmolarT_INPUTS, fluid.rhomolar_reducing(), fluid.T_reducing())
    fluid.update(coolprop.QSmolar_INPUTS, 0.5, fluid.smolar() + 5e-4)
    assert fluid.T() == fluid.T_critical()


def test_coolprops_saturation_is_ours_from_the_coldest_to_the_critical_point():
    found = replace(model("chloroform", "recommended"), substance="along the dome")
    theirs = in_coolprop(found)
    near_critical = found.Tc - np.logspace(-3, 0, 10)
    ours = found.saturation(T=[*np.linspace(found.limits.T_min, found.Tc, 60), *near_critical])
    for Q, volumes in enumerate((ours.V_l, ours.V_g)):
        for T, P, V in zip(ours.T, ours.P, volumes, strict=True):
            theirs.update(coolprop.QT_INPUTS, Q, T)
            assert (theirs.p(), theirs.rhomolar()) == pytest.approx((P, 1 / V), rel=1e-8)


@pytest.mark.pipeline
def test_coolprop_takes_a_cubic_heat_capacity_an_odd_name_and_a_reference_state(copy):
    folder = copy("chlorine")
    with (folder / "substance.yaml").open("a") as stream:
        stream.write("recommended: {forms: {heat_capacity: cubic}, reference_state: IIR}\n")
    found = replace(build(folder, "recommended")[0], substance="1,2-di&chloro[x]")
    assert_same_states(found, in_coolprop(found))
    H = coolprop.PropsSI("H", "T", 273.15, "Q", 0, "chlorotherm_1_2_di_chloro_x")
    assert H == pytest.approx(2e5, rel=1e-7)
