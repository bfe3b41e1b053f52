"""All data made in this file are synthetic."""

import numpy as np
import pytest
from chemicals.virial import BVirial_Tsonopoulos

from benchmarks.recommended import errors_of, peng_robinson, summary
from benchmarks.reference_fluids import write_substance
from tests.helpers import EACH_SUBSTANCE, build, model


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
def test_martin_hou_is_sound(name):
    found = model(name, "martin_hou")
    T = np.linspace(0.65, 1, 15) * found.Tc
    omega = -np.log10(found.saturation(T=0.7 * found.Tc).P / found.Pc) - 1
    usual = [BVirial_Tsonopoulos(t, found.Tc, found.Pc, omega) for t in T]
    assert found.fluid.eos.second_virial(T) == pytest.approx(usual, rel=0.25)
    dome, below = found.saturation(T=T), found.saturation(T=T - 1e-3)
    assert dome.H_g - dome.H_l == pytest.approx(
        T * (dome.V_g - dome.V_l) * (dome.P - below.P) / 1e-3, rel=0.005
    )


def test_martin_hou_entropy_meets_janaf_away_from_its_anchor():
    assert model("chloroform", "martin_hou").state(T=700, P=1.0).S == pytest.approx(
        361.977 + 8.31446 * np.log(1e5), abs=0.05
    )


@pytest.mark.parametrize("fluid", ["R22", "R123", "R11"])
@pytest.mark.pipeline
def test_minimal_input_against_coolprop(fluid, tmp_path):
    found = build(write_substance(tmp_path, fluid, seed=5), "martin_hou")[0]
    error, covered = summary([errors_of(found, fluid)])["V"]
    assert error < min(0.5, summary([peng_robinson(fluid)])["V"][0]) and covered > 85
