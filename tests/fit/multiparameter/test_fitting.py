"""All data made in this file are synthetic."""

import numpy as np
import pytest

from benchmarks.recommended import errors_of, summary
from benchmarks.reference_fluids import add_dataset, write_substance
from chlorotherm.substance.substance import Substance
from tests.helpers import edit
from tests.reference_fluid import FLUID, fitted, residuals, table, true


@pytest.mark.parametrize("fluid", ["R22", "R123", "HydrogenChloride", "Ammonia"])
@pytest.mark.pipeline
def test_minimal_input_against_coolprop(fluid, tmp_path):
    found = summary([errors_of(fitted(write_substance(tmp_path, fluid)), fluid)])
    assert found["V"][0] < 0.4 and found["rho_l"][0] < 0.3 and found["P"][0] < 0.15
    assert np.mean([covered for _, covered in found.values()]) > 80


@pytest.mark.pipeline
def test_outliers_are_listed_and_do_not_bend_the_fit(folder):
    T = np.array([250.0, 260, 270])
    P = true("P [Pa]", T)
    add_dataset(folder, table({"T [K]": T, "P [Pa]": P * [1.97, 0.95, 1]}))
    outliers = [(r.file, r.line) for r in residuals(folder) if r.status == "outlier"]
    assert outliers == [("data/more.csv", 2), ("data/more.csv", 3)]
    assert fitted(folder).saturation(T=T).P == pytest.approx(P, rel=0.002)


@pytest.mark.pipeline
def test_what_is_not_fitted_is_listed_with_the_reason(folder):
    before = fitted(folder)
    add_dataset(folder, "T [K],P [bar]\n250,2.2\n", "calculated")
    add_dataset(folder, "T [K],P [bar]\n369.2,49.8\n", name="hot")
    left = [(r.status, round(r.deviation)) for r in residuals(folder) if r.status != "fitted"]
    assert left == [("not fitted: too near Tc", 0), ("not fitted: no weight", -2)]
    assert fitted(folder).fluid == before.fluid


@pytest.mark.pipeline
def test_rough_critical_constants_are_corrected_by_the_data(tmp_path):
    critical = "T: 380 K, u_T: 6 %, P: 4.4 MPa, u_P: 20 %"
    found = fitted(write_substance(tmp_path, FLUID, span=(0.45, 0.9), critical=critical))
    assert (found.Tc, found.Pc, found.Vc) == (
        pytest.approx(369.3, rel=0.005),
        pytest.approx(4.99e6, rel=0.04),
        pytest.approx(165e-6, rel=0.03),
    )


@pytest.mark.pipeline
def test_a_critical_constant_without_uncertainty_is_kept(folder):
    edit(folder / "substance.yaml", "critical: {", "critical: {u_T: 0 K, u_P: 0 %, u_rho: 0 %, ")
    found, substance = fitted(folder), Substance(folder)
    stated = (substance.Tc, substance.Pc, substance.Vc)
    assert (found.Tc, found.Pc, found.Vc) == pytest.approx(stated, rel=1e-8)
