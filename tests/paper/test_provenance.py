"""Every constant says where it comes from, and a refit owes nothing to the printed ones."""

import re

import pytest

from chlorotherm.compare.paper_diff import PaperDiff
from chlorotherm.compare.steps import reproduction
from chlorotherm.fit.papers.published_constants import published_constants
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.substance.substance import Substance
from tests.helpers import PAPERS, RAW_DATA, build, edit, model


def constants(name):
    paper = Substance(RAW_DATA / name).paper("seshadri")
    return {row.name: row for row in published_constants(model(name, "published"), paper)}


@pytest.mark.parametrize(
    ("name", "constant", "origin", "printed"),
    [
        ("methylene_chloride", "Equation 2: a", "recovered", "7.1083"),
        ("methylene_chloride", "Equation 3: lambda0", "corrected", "9.062"),
        ("methylene_chloride", "CH", "recovered", ""),
        ("methylene_chloride", "A2", "printed", "-16.355163"),
        ("chloroform", "Tc", "recovered", "536 71"),
        ("chloroform", "CH", "recovered", "-22915"),
        ("chloroform", "CS", "recovered", "25.30"),
        ("chloroform", "C3", "corrected", "5.4014024"),
        ("chloroform", "Vc", "derived", "0.50 g/cm^3"),
        ("carbon_tetrachloride", "Vc", "recovered", "276.0 cm^3/mol"),
        ("phosgene", "B2", "corrected", "B3 = 1.2038081e-2"),
    ],
)
def test_a_constant_has_its_true_origin(name, constant, origin, printed):
    row = constants(name)[constant]
    assert (row.origin, row.printed) == (origin, printed)


@pytest.mark.parametrize("name", PAPERS)
def test_what_is_called_printed_stands_in_the_paper(name):
    text = (RAW_DATA / name / "papers/seshadri/paper.yaml").read_text(encoding="utf-8")
    rows = [row for row in constants(name).values() if row.origin == "printed"]
    assert len(rows) > 10
    for row in rows:
        number = row.printed.split()[0]
        assert f": {number}" in text and row.value == pytest.approx(float(number), rel=1e-12)


def steps(name):
    substance = Substance(RAW_DATA / name)
    papers = (substance.paper("seshadri", corrected) for corrected in (False, True))
    return reproduction(*papers, model(name, "published"))


def test_the_print_is_reproduced_in_three_steps():
    printed, corrected, recovered = steps("methylene_chloride")
    assert printed["lacking"] == ["CH", "CS"] and printed["readable"] == 780
    assert printed["V"] > 98 and printed["H"] == corrected["S"] == 0 and recovered["all"] > 98
    printed, corrected, recovered = steps("chloroform")
    assert printed["V"] < corrected["V"] <= recovered["V"] and corrected["all"] < 35
    assert steps("phosgene")[0]["lacking"][:2] == ["B2", "B3"]


@pytest.mark.parametrize(
    ("name", "constant", "stated"),
    [("carbon_tetrachloride", "Vc", 276e-6), ("chloroform", "Tc", 536.71)],
)
def test_the_refit_takes_the_stated_critical_point_and_the_diff_says_so(name, constant, stated):
    substance, (refit, fits) = Substance(RAW_DATA / name), build(RAW_DATA / name, "refit")
    assert getattr(refit, constant) == pytest.approx(stated, rel=1e-12)
    papers = (substance.paper("seshadri", corrected) for corrected in (False, True))
    models = {"published": model(name, "published"), "refit": refit}
    rows = {row["quantity"]: row for row in PaperDiff(substance, *papers, models, fits).constants()}
    assert "takes the stated" in rows[constant]["cause"]


def test_a_garbled_critical_constant_gives_way_to_todays(copy):
    paper = copy("chloroform") / "papers/seshadri"
    edit(paper / "paper.yaml", "536 71", "586 71")
    edit(paper / "errata.csv", "536 71", "586 71")
    assert build(paper.parents[1], "refit")[0].Tc == pytest.approx(Substance(paper.parents[1]).Tc)


def test_only_digits_that_stand_in_the_print_are_data():
    def weights(name):
        points = measured_points(Substance(RAW_DATA / name).paper("seshadri"), "")
        return {(point.quantity, point.T): point.weight for point in points}

    assert weights("carbon_tetrachloride")["rho_g", 280] == 0  # from the equation of state
    assert weights("phosgene")["rho_l", 330] == weights("phosgene")["P", 350] == 1  # slipped; 8 100


@pytest.mark.pipeline
@pytest.mark.parametrize("name", PAPERS)
def test_other_printed_constants_give_the_same_refit(name, copy, command):
    paper = copy(name) / "papers/seshadri"

    def refit_after_a_new_audit():
        (paper / "errata.csv").unlink()
        assert command("accept", paper, "--all").exit_code == 0
        return build(paper.parents[1], "refit")[0]

    def changed(match):
        return f"{match[1]}{float(match[2]) * 1.004:.8g}"

    before, errata = refit_after_a_new_audit(), (paper / "errata.csv").read_text("utf-8")
    fitted = r"(?m)^(\s+(?:- )?(?:[a-dn]|[ABC][2-5]|lambda0|C[HS] \[.*\]): )(\S+)$"
    text, count = re.subn(fitted, changed, (paper / "paper.yaml").read_text("utf-8"))
    (paper / "paper.yaml").write_text(text, "utf-8")
    assert count > 15 and refit_after_a_new_audit() == before
    assert (paper / "errata.csv").read_text("utf-8") != errata
