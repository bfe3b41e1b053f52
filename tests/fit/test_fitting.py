"""All data made in this file are synthetic."""

import re
from functools import partial
from pathlib import Path

import lmfit
import numpy as np
import pytest
from chemicals.vapor_pressure import Ambrose_Walton
from chemicals.virial import BVirial_Tsonopoulos

from benchmarks.constant_intervals import coverage
from chlorotherm.errors import FitError
from chlorotherm.fit.common.curve_fit import Task, direct, run
from chlorotherm.fit.papers.published import printed_curve
from chlorotherm.fit.regression.least_squares import least_squares
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.substance.points import Point, arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.corresponding_states import ambrose_walton, tsonopoulos
from chlorotherm.thermo.curves import FORMS, Curve
from tests.helpers import PAPERS, RAW_DATA, build, edit, model


@pytest.mark.parametrize("noise", [1e-2, 1e-9])
def test_errors_match_the_analytic_covariance(noise):
    x = np.linspace(1, 2, 15)
    y = 3 - 2 * x + x**2 + noise * np.random.default_rng(0).standard_normal(15)
    found = least_squares(
        lambda c: c["a"] * x**2 + c["b"] * x + c["c"] - y, dict.fromkeys("abc", 0.0), np.ones(15)
    )
    constants, covariance = np.polyfit(x, y, 2, cov=True)
    assert list(found.values.values()) == pytest.approx(constants, rel=1e-8)
    assert found.covariance == pytest.approx(covariance, rel=1e-4, abs=0)


@pytest.mark.pipeline
@pytest.mark.parametrize("outliers", [0, 0.1])
def test_robust_intervals_hold_as_often_as_they_claim(outliers):
    # The constants err together, so 500 trials would leave a sampling error of a whole point.
    assert 93 <= coverage(30, outliers, 2e-3, trials=2000) <= 97


def test_a_fit_that_does_not_converge_is_refused(monkeypatch):
    x = np.linspace(1, 2, 9)

    def fit():
        return least_squares(lambda c: np.exp(c["a"] * x) - np.exp(3 * x), {"a": 9.0}, np.ones(9))

    assert fit().values["a"] == pytest.approx(3)
    monkeypatch.setattr(lmfit, "minimize", partial(lmfit.minimize, max_nfev=4))
    with pytest.raises(FitError, match="did not converge"):
        fit()


def test_one_isotherm_names_the_undetermined_constants():
    points = [Point("P", 300.0, 1e5 + n, Path("f"), n, "") for n in range(6)]
    task = Task(
        "curve",
        "P",
        "Pa",
        Curve("kirchhoff", FORMS["kirchhoff"].start),
        [direct(points, "kirchhoff")],
    )
    with pytest.raises(FitError, match="cannot determine a, b, c, d"):
        run(task, Path())


def test_generalised_correlations_match_the_chemicals_package():
    assert ambrose_walton(500, 5e6, 0.25)(350.0) == pytest.approx(
        Ambrose_Walton(350, 500, 5e6, 0.25)
    )
    assert tsonopoulos(np.array(350.0), 500, 5e6, 0.25) == pytest.approx(
        BVirial_Tsonopoulos(350, 500, 5e6, 0.25)
    )


@pytest.mark.parametrize("name", PAPERS)
def test_refit_vapour_pressures_fit_no_worse_than_the_printed(name):
    paper = Substance(RAW_DATA / name).paper("seshadri")
    T, P = arrays(select(measured_points(paper, ""), "P"))
    refit = {fit.name: fit.curve for fit in build(RAW_DATA / name, "refit")[1]}
    for equation in (equation for equation in paper.equations if equation.of == "P"):
        curves, rows = (refit[equation.label], printed_curve(paper, equation)), equation.covers(T)
        ours, theirs = (np.sum(np.log(curve(T) / P)[rows] ** 2) for curve in curves)
        assert ours <= theirs


@pytest.mark.parametrize("name", PAPERS)
def test_refit_reads_no_printed_constant(name, copy):
    path = copy(name) / "papers/seshadri/paper.yaml"
    labels = r"(?m)^(\s+(?:- )?(?:[a-dkn]|[ABC][2-5]|lambda0|C[HS] \[.*\]): ).*$"
    text, count = re.subn(labels, r"\g<1>1.5", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    (path.parent / "superheated.csv").unlink()
    assert count > 18 and build(path.parents[2], "refit")[0] == model(name, "refit")


@pytest.mark.parametrize(
    ("file", "old", "new", "changed"),
    [
        ("papers/seshadri/saturated.csv", "300.0,0.6073", "300.0,0.6173", "eos"),
        ("papers/seshadri/saturated.csv", "0.0646", "0.0656", "eos"),
        ("data/ideal_gas.csv", "59.570", "60.570", "Cp_ideal"),
    ],
)
def test_refit_follows_the_data(file, old, new, changed, copy):
    folder = copy("methylene_chloride")
    edit(folder / file, old, new)
    assert getattr(build(folder, "refit")[0].fluid, changed) != getattr(
        model(folder.name, "refit").fluid, changed
    )


def test_refit_ignores_rows_that_the_authors_calculated(copy):
    folder = copy("methylene_chloride")
    edit(folder / "papers/seshadri/saturated.csv", "400.0,11.20", "400.0,12.20")
    assert build(folder, "refit")[0] == model(folder.name, "refit")


def test_the_diameter_gives_the_printed_critical_volume():
    assert model("methylene_chloride", "refit").Vc == pytest.approx(0.181e-3, rel=2e-3)
