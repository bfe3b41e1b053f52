"""All data made in this file are synthetic."""

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest

from benchmarks.reference_fluids import add_dataset, vapour_states, write_substance
from tests.helpers import build, edit


def test_outliers_are_listed_and_do_not_bend_the_fit(tmp_path):
    folder = write_substance(tmp_path, "R22")
    P = coolprop.PropsSI("P", "T", [250, 260, 270], "Q", 0, "R22")
    add_dataset(folder, f"T [K],P [Pa]\n250,{1.97 * P[0]}\n260,{0.95 * P[1]}\n270,{P[2]}\n")
    found, fits = build(folder, "martin_hou")
    assert [(r.file, r.line) for r in fits[0].residuals if r.status == "outlier"] == [
        ("data/more.csv", 2),
        ("data/more.csv", 3),
    ]
    assert found.saturation(T=[250, 260, 270]).P == pytest.approx(P, rel=0.003)


@pytest.mark.pipeline
def test_calculated_data_are_listed_but_not_fitted(tmp_path):
    folder = write_substance(tmp_path, "R22")
    before = build(folder, "martin_hou")[0]
    add_dataset(folder, "T [K],P [bar]\n250,2.2\n", "calculated")
    after, fits = build(folder, "martin_hou")
    assert after == before and fits[0].residuals[-1].status == "not fitted: no weight"


@pytest.mark.parametrize("kind", ["PVT", "virial"])
@pytest.mark.pipeline
def test_vapour_data_improve_the_equation_of_state(kind, tmp_path):
    folder = write_substance(tmp_path, "R141b")
    T, P, V, _ = vapour_states("R141b")
    B = coolprop.PropsSI("Bvirial", "T", T, "Dmolar", 1e-5, "R141b")
    before = build(folder, "martin_hou")[0].fluid.eos
    header, columns = (
        ("T [K],P [Pa],V [m^3/mol]", (T, P, V)) if kind == "PVT" else ("T [K],B [m^3/mol]", (T, B))
    )
    add_dataset(
        folder,
        "\n".join([header, *(",".join(map(str, row)) for row in np.column_stack(columns)[::5])]),
    )
    found = build(folder, "martin_hou")[0]
    errors = [
        np.mean(
            np.abs(
                eos.volume(T, P) / V - 1 if kind == "PVT" else (eos.second_virial(T) - B) / found.Vc
            )
        )
        for eos in (found.fluid.eos, before)
    ]
    assert errors[0] < 0.7 * errors[1]
    assert found.state(T=500, P=1e6).interval("V") > 0


@pytest.mark.pipeline
def test_the_diameter_overrules_a_wrong_critical_density_unless_it_is_pinned(copy):
    folder = copy("chlorodifluoromethane")
    edit(folder / "substance.yaml", "V: 165 cm^3/mol", "V: 180 cm^3/mol")
    found = build(folder, "martin_hou")[0]
    assert found.Vc == pytest.approx(165e-6, rel=0.02) and "diameter" in found.notes[0]
    edit(folder / "substance.yaml", "  V: 180", "  u_V: 0 %\n  V: 180")
    assert build(folder, "martin_hou")[0].Vc == pytest.approx(180e-6)


def test_a_vague_virial_coefficient_is_only_compared(tmp_path):
    folder = write_substance(tmp_path, "R22")
    before = build(folder, "martin_hou")[0]
    add_dataset(folder, "T [K],B [cm^3/mol],u_B [%]\n300,-400,20\n", "evaluated")
    after, fits = build(folder, "martin_hou")
    assert after.fluid == before.fluid and fits[0].residuals[-1].status == "compared only"


@pytest.mark.pipeline
def test_a_missing_critical_volume_comes_from_the_liquid(tmp_path):
    critical = "T: 351.255 K, P: 5.782 MPa"  # Zc is 0.243, far from the usual 0.27
    folder = write_substance(tmp_path, "R32", span=(0.45, 0.63), critical=critical)
    assert build(folder, "martin_hou")[0].Vc == pytest.approx(122.7e-6, rel=0.03)
