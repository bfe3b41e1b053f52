import json
from dataclasses import replace

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest

from chlorotherm.tables.for_coolprop import coolprop_fluids, coolprop_name
from tests.helpers import EACH_SUBSTANCE, build, model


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


@pytest.mark.pipeline
def test_coolprop_takes_a_cubic_heat_capacity_an_odd_name_and_a_reference_state(copy):
    folder = copy("chlorine")
    with (folder / "substance.yaml").open("a") as stream:
        stream.write("recommended: {forms: {heat_capacity: cubic}, reference_state: IIR}\n")
    found = replace(build(folder, "recommended")[0], substance="1,2-di&chloro[x]")
    assert_same_states(found, in_coolprop(found))
    H = coolprop.PropsSI("H", "T", 273.15, "Q", 0, "chlorotherm_1_2_di_chloro_x")
    assert H == pytest.approx(2e5, rel=1e-7)
