"""All data made in this file are synthetic."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from benchmarks.reference_fluids import write_substance
from chlorotherm.errors import FitError
from chlorotherm.fit.models import build_model
from chlorotherm.fit.multiparameter import fitting
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.states import recommended_tables
from tests.helpers import build
from tests.reference_fluid import fitted


@pytest.mark.pipeline
def test_hydrogen_gets_both_models(tmp_path):
    """A quantum fluid lies at the edge of what the broad prior knows."""
    folder = write_substance(tmp_path, "Hydrogen")
    liquid = fitted(folder).state(T=20, P=5e5)
    true = [PropsSI(key, "T", 20, "P", 5e5, "Hydrogen") for key in ("Dmolar", "Cpmolar")]
    assert 1 / liquid.V == pytest.approx(true[0], rel=0.003)
    assert abs(liquid.Cp - true[1]) < liquid.interval("Cp") < 0.25 * true[1]
    for kind in ("recommended", "martin_hou"):
        density = 1 / build(folder, kind)[0].state(T=40, P=1e6).V
        assert density == pytest.approx(PropsSI("Dmolar", "T", 40, "P", 1e6, "Hydrogen"), rel=0.02)


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.pipeline
def test_below_the_data_an_answer_says_so_and_is_physical(kind, tmp_path):
    found = build(write_substance(tmp_path, "CarbonDioxide", noise=0), kind)[0]
    dome = found.saturation(T=np.linspace(found.limits.T_min, 290, 50))
    assert list(dome.extrapolated) == list(dome.T < 214.4)
    assert "vapour pressures begin at 216.6 K" in dome.extrapolations[0]
    for rising in (dome.P, dome.V_l, dome.H_l, dome.S_l, -dome.dH_vap):
        assert np.all(np.diff(rising) > 0)
    state = found.state(T=dome.T, Q=[[1], [0]] if found.has_liquid else 1)
    assert np.all(state.Cp > state.Cv) and np.all(state.Cv > 0) and state.extrapolated.any()


@pytest.mark.pipeline
def test_a_fluid_that_cannot_be_fitted_falls_back_with_a_warning(folder, monkeypatch):
    def unsound(_):
        raise FitError("it is mechanically unstable at 200 K")

    monkeypatch.setattr(fitting, "require_sound", unsound)
    substance = Substance(folder)
    built = build_model(substance, substance.points())
    assert (built.model.name, built.model.has_liquid) == ("recommended", False)
    assert "unstable at 200 K" in built.warnings[0] and "Martin-Hou" in built.warnings[0]


def test_a_folder_that_names_martin_hou_settings_keeps_that_as_recommended(copy):
    folder = copy("chlorine")
    with (folder / "substance.yaml").open("a") as stream:
        stream.write(
            "recommended:\n  range: {T_max: 500 K}\n"
            "  grid: {T: [300 K, 600 K], P: [1 bar, 50 bar]}\n"
            "  forms: {vapour_pressure: wagner_36, heat_capacity: cubic, "
            "equation_of_state: nine_constant}\n"
            "  martin_hou: {T_B: 1000 K}\n"
        )
    found = build(folder, "recommended")[0]
    table = recommended_tables(found, Substance(folder))["superheated"]
    assert (list(table["T"]), list(table["P"])) == ([300], [1e5])
    assert (found.fluid.eos.C5, found.fluid.Cp_ideal.form) == (0, "cubic")
    assert found.fluid.eos.second_virial(np.array(1000.0)) == pytest.approx(0, abs=1e-12)
    assert found.saturation(T=239.17).P == pytest.approx(101330, rel=0.005)
