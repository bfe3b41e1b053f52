"""All data made in this file are synthetic."""

import re

import numpy as np
import pytest

from chlorotherm.fit.papers.published import printed_curve
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from tests.helpers import PAPERS, RAW_DATA, build, edit, model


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


@pytest.mark.parametrize("name", ["phosgene", "chloroform"])
def test_refit_does_not_inherit_a_positive_C2(name):
    assert model(name, "refit").fluid.eos.C2 < 0 < model(name, "published").fluid.eos.C2
