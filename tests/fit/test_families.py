"""The recipe for an equation family, tried with Peng and Robinson's. The data are synthetic."""

import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from thermo import VaporPressure
from thermo.eos import PR

import chlorotherm
import chlorotherm.fit
import chlorotherm.thermo
from chlorotherm.errors import FitError, InputError
from chlorotherm.fit.families import FAMILIES
from chlorotherm.fit.models import build_model
from chlorotherm.fit.own_constants import own_constants
from chlorotherm.model.file import save
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.for_coolprop import coolprop_fluids
from chlorotherm.tables.for_thermo import thermo_correlations
from chlorotherm.tables.states import recommended_tables
from chlorotherm.thermo.families import equation_classes
from tests.reference_fluid import fitted

SAMPLE = Path(__file__).with_name("sample_family")


def choose(folder, family):
    with (folder / "substance.yaml").open("a") as stream:
        stream.write(f"recommended: {{family: {family}}}\n")
    return folder


@pytest.fixture
def two_folders(monkeypatch):
    """As if the sample's folders lay in thermo/ and fit/."""
    for name, package in (("thermo", chlorotherm.thermo), ("fit", chlorotherm.fit)):
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(SAMPLE / name)])
    yield
    for name in [name for name in sys.modules if ".peng_robinson" in name]:
        del sys.modules[name]


@pytest.fixture
def cubic(two_folders, folder, monkeypatch):
    """A substance that chooses the sample family, after its one registration."""
    family = import_module("chlorotherm.fit.peng_robinson.family").PENG_ROBINSON
    monkeypatch.setitem(FAMILIES, family.name, family)
    return choose(folder, family.name)


def test_every_family_has_both_of_its_folders():
    assert set(FAMILIES) == set(equation_classes()) == {"martin_hou", "multiparameter"}


def test_a_new_family_is_stored_and_answers_as_another_library_does(cubic, tmp_path):
    save(fitted(cubic), tmp_path / "model.json")
    model = chlorotherm.load(tmp_path / "model.json")
    assert model == fitted(cubic) and model.fluid.eos.family == "peng_robinson"
    omega = min(np.roots([-0.26992, 1.54226, 0.37464 - model.fluid.eos.kappa]))
    assert omega == pytest.approx(0.2208, abs=0.005)  # R22's

    def theirs(P):
        return PR(Tc=model.Tc, Pc=model.Pc, omega=omega, T=280, P=P)

    states = model.state(T=280, P=[1e5, 5e6])
    gas, liquid = theirs(1e5), theirs(5e6)
    assert list(states.phase) == ["vapour", "liquid"]
    assert states.V == pytest.approx([gas.V_g, liquid.V_l], rel=1e-7)
    assert np.diff(states.H) == pytest.approx(liquid.H_dep_l - gas.H_dep_g, rel=1e-7)
    assert np.diff(states.Cp) == pytest.approx(liquid.Cp_dep_l - gas.Cp_dep_g, rel=1e-6)
    assert model.saturation(T=280).P == pytest.approx(gas.Psat(280, polish=True), rel=1e-6)
    assert model.state(P=states.P, H=states.H).T == pytest.approx(280)
    assert 0 < model.saturation(T=280).interval("P") < 0.01 * gas.Psat(280)


def test_a_new_family_is_tabulated_and_exported(cubic):
    substance = Substance(cubic)
    built = build_model(substance, substance.points())
    model = built.model
    for columns in recommended_tables(model, substance).values():
        assert len(columns["T"]) > 10 and np.isfinite(list(columns.values())).all()
    rows = own_constants(substance, substance.points(), built.fits, model)
    assert {"Tc", "Pc", "Vc", "kappa", "CH", "A2"} <= {row.name for row in rows}
    exported = VaporPressure(**thermo_correlations(model)["VaporPressure"])
    assert exported(300) == pytest.approx(model.saturation(T=300).P, rel=1e-6)
    with pytest.warns(UserWarning, match="peng_robinson family has no terms for CoolProp"):
        assert coolprop_fluids(model) == []
    assert "no terms for CoolProp" in model.notes[-1]


@pytest.mark.filterwarnings("ignore:.*no terms for CoolProp")
def test_a_new_family_passes_the_steps_of_a_run(cubic, command):
    done = command("check", cubic)
    assert done.exit_code == 0 and "ready" in done.output, done.output


def test_a_family_that_is_not_registered_says_so(two_folders, folder):
    with pytest.raises(FitError, match="peng_robinson family is not registered"):
        fitted(choose(folder, "peng_robinson"))


def test_an_unknown_family_is_refused_at_its_line(folder):
    with pytest.raises(InputError, match=r"substance.yaml:8: .*did you mean 'martin_hou'"):
        Substance(choose(folder, "martin-hou"))


def test_a_folder_may_choose_martin_hou_by_name(folder):
    assert fitted(choose(folder, "martin_hou")).fluid.eos.family == "martin_hou"
