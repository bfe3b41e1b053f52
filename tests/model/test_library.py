import json
import re
import subprocess
import sys

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import chlorotherm
from chlorotherm.model.file import save
from chlorotherm.project.files import write_json
from chlorotherm.tables.for_coolprop import coolprop_fluids
from chlorotherm.tables.for_thermo import thermo_correlations
from tests.helpers import ATM, EACH_SUBSTANCE, ROOT, build, model

FORMAT_1 = ROOT / "tests/formats/v1"
FORMAT_2 = ROOT / "tests/formats/v2"


@pytest.fixture
def fluid():
    return model("chlorodifluoromethane", "martin_hou")


def test_every_pair_leads_back_to_the_same_state(fluid):
    rng = np.random.default_rng(3)
    T, P = rng.uniform(230, 540, 2000), np.exp(rng.uniform(np.log(1e3), np.log(2e7), 2000))
    valid = fluid.state(T=T, P=P, errors="flag").valid
    state = fluid.state(T=T[valid], P=P[valid])
    assert fluid.state(T=state.T, V=state.V).P == pytest.approx(state.P, rel=1e-9)
    assert fluid.state(P=state.P, H=state.H).T == pytest.approx(state.T, rel=1e-9)
    assert fluid.state(P=state.P, S=state.S).T == pytest.approx(state.T, rel=1e-9)


def test_scalars_give_scalars_and_arrays_broadcast(fluid):
    assert isinstance(fluid.state(T=400, P=1e5).H, float)
    assert fluid.state(T=[[400], [450]], P=[1e5, 2e5, 3e5]).S.shape == (2, 3)
    assert fluid.state(T=[], P=[]).V.shape == (0,)


def test_a_state_does_not_follow_later_changes_of_its_input(fluid):
    T = np.array([400.0])
    state = fluid.state(T=T, P=1e5)
    T += 50
    assert state.H[0] == fluid.state(T=400, P=1e5).H


def test_the_phase_is_stated_around_the_vapour_pressure(fluid):
    dew = fluid.saturation(T=300)
    state = fluid.state(T=300, P=dew.P * np.array([1 - 1e-9, 1, 1 + 1e-9]), errors="flag")
    assert list(state.phase) == ["vapour", "saturated vapour", "liquid"]
    assert state.V[:2] == pytest.approx(dew.V_g) and np.isnan(state.V[2] + state.H[2])
    assert fluid.state(P=dew.P, H=dew.H_g).phase == "saturated vapour"
    assert fluid.state(P=dew.P, H=dew.H_g - 100, errors="flag").phase == "two-phase"
    assert fluid.state(T=300, V=dew.V_g / 2, errors="flag").phase == "two-phase"
    assert fluid.saturation(P=dew.P).T == pytest.approx(300, rel=1e-12)


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_the_dome_closes_at_the_critical_point(name, kind):
    found = model(name, kind)
    dome = found.saturation(T=found.Tc - np.append(np.geomspace(100, 1e-6, 300), 0))
    assert np.all(dome.V_g >= dome.V_l) and np.all(np.diff(dome.dH_vap) < 0)
    assert dome.dH_vap[-1] == 0 and dome.P[-1] == pytest.approx(found.Pc)
    assert found.state(T=found.Tc + 0.001, P=found.Pc).phase == "supercritical"
    with pytest.raises(chlorotherm.StateError, match="no saturation"):
        found.saturation(T=found.Tc + 0.001)


@pytest.mark.parametrize(
    "given",
    [
        {"T": 300, "P": 5e6},
        {"T": 100, "P": 1},
        {"T": 5000, "P": 1e5},
        {"T": 375, "P": 2e7},
        {"T": 500, "P": 3e7},
        {"T": np.nan, "P": 1e5},
        {"T": 400, "P": np.inf},
        {"T": 400, "P": 0},
        {"T": 400, "P": -1},
        {"T": 400, "V": 1e-5},
        {"T": 400, "V": -1},
        {"P": 1e5, "H": 1e9},
        {"P": 1e5, "S": np.nan},
    ],
)
def test_impossible_states_give_no_number(fluid, given):
    with pytest.raises(chlorotherm.StateError):
        fluid.state(**given)
    flagged = fluid.state(**given, errors="flag")
    assert not flagged.valid and np.isnan([flagged.V, flagged.H, flagged.S, flagged.Cp]).all()


@pytest.mark.parametrize("folder", [FORMAT_1, FORMAT_2])
def test_a_query_loads_nothing_heavy(folder):
    code = (
        "import sys, chlorotherm; chlorotherm.load(sys.argv[1]).state(T=400, P=1e5).H; "
        "print({'pandas', 'lmfit', 'matplotlib', 'scipy', 'pint', 'yaml'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code, folder], text=True).strip() == "set()"
    )


@pytest.mark.parametrize("kind", ["published", "refit", "martin_hou", "recommended"])
def test_a_saved_model_is_the_same_model(kind, tmp_path):
    save(model("chloroform", kind), tmp_path / "model.json")
    assert chlorotherm.load(tmp_path / "model.json") == model("chloroform", kind)


def test_files_of_format_1_still_open():
    """Never regenerate these files. The expected values are the paper's printed ones."""
    state = chlorotherm.load(FORMAT_1 / "model.json").state(T=600, P=10 * ATM)
    calorie = 101.325 / 24.205
    assert (1e3 * state.V, state.H / calorie, state.S / calorie) == pytest.approx(
        (4.790, -44505, 73.80), rel=1.5e-4
    )
    assert build(FORMAT_1 / "phosgene", "published")[0].state(T=600, P=10 * ATM).V == pytest.approx(
        state.V
    )
    assert build(FORMAT_1 / "phosgene", "recommended")[0].saturation(P=ATM).T == pytest.approx(
        280.7, abs=0.5
    )


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda content: content.update(format_version=3), "upgrade"),
        (lambda content: content["fluid"]["eos"].pop("A2"), "A2"),
        (lambda content: content["fluid"]["Cp_ideal"].update(constants={}), "missing"),
        (lambda content: content["fluid"].update(CH=float("nan")), "finite"),
    ],
)
def test_a_damaged_model_file_is_refused(damage, cause, tmp_path):
    content = json.loads((FORMAT_1 / "model.json").read_text(encoding="utf-8"))
    damage(content)
    (tmp_path / "model.json").write_text(json.dumps(content))
    with pytest.raises(chlorotherm.InputError, match=cause):
        chlorotherm.load(tmp_path)


def test_files_of_format_2_still_open():
    """Never regenerate these files. They were fitted to synthetic data of CoolProp's R22."""
    liquid = chlorotherm.load(FORMAT_2 / "model.json").state(T=250, P=5e6)
    gas = chlorotherm.load(FORMAT_2 / "model_martin_hou.json").state(T=400, P=2e6)
    for state, frozen in (
        (liquid, (6.3209301207e-05, -22120.939458, -94.644782236, 9.6464e-08)),
        (gas, (0.0014734364986, 4934.0912075, -9.2165750928, 1.5778e-05)),
    ):
        assert (state.V, state.H, state.S) == pytest.approx(frozen[:3], rel=1e-9)
        assert state.interval("V") == pytest.approx(frozen[3], rel=1e-3)
        assert abs(state.V - 1 / PropsSI("Dmolar", "T", state.T, "P", state.P, "R22")) < frozen[3]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content.update(family="cubic"),
        lambda content: content["fluid"]["eos"]["n"].pop(),
        lambda content: content["fluid"]["eos"].update(c=[9] * 18),
        lambda content: content["fluid"]["eos"].update(Vc="large"),
        lambda content: content["errors"].append({"fluid": {"eos": {"n": {"99": 1.0}}}}),
        lambda content: content["errors"].append(3.0),
        lambda content: content["evidence"]["spans"].update(P=[]),
        lambda content: content.pop("errors"),
    ],
)
def test_a_damaged_file_of_format_2_is_refused(damage, tmp_path):
    content = json.loads((FORMAT_2 / "model.json").read_text(encoding="utf-8"))
    damage(content)
    (tmp_path / "model.json").write_text(json.dumps(content))
    with pytest.raises(chlorotherm.InputError, match="not a model file"):
        chlorotherm.load(tmp_path)


@pytest.mark.pipeline
def test_the_examples_of_the_manual_run(tmp_path):
    found, folder = model("chloroform", "recommended"), tmp_path / "results/chloroform/recommended"
    save(found, folder / "model.json")
    write_json(folder / "thermo.json", thermo_correlations(found))
    write_json(folder / "coolprop.json", coolprop_fluids(found))
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?s)```python\n(.*?)```", page)
    code = "\n".join(examples) + "\nprint(density, pressure(350))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    expected = [found.molar_mass / found.state(T=298.15, P=ATM).V, found.saturation(T=350).P]
    assert list(map(float, printed.split())) == pytest.approx(expected, rel=1e-6)
