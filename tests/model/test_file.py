import json
import subprocess
import sys

import pytest
from CoolProp.CoolProp import PropsSI

import chlorotherm
from chlorotherm.model.file import save
from tests.helpers import ATM, ROOT, build, model

FORMAT_1 = ROOT / "tests/formats/v1"
FORMAT_2 = ROOT / "tests/formats/v2"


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
