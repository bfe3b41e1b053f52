"""The audit on the real papers, with every errata.csv emptied."""

import shutil
from functools import cache

import pytest

from chlorotherm.audit.run import audit_paper
from chlorotherm.report.audit.findings_list import name_owners
from chlorotherm.report.audit.record import summary
from chlorotherm.substance.substance import Substance
from tests.helpers import PAPERS, RAW_DATA, edit

pytestmark = pytest.mark.pipeline


@pytest.fixture(scope="module")
def blind(tmp_path_factory):
    folder = shutil.copytree(RAW_DATA, tmp_path_factory.mktemp("blind") / "raw_data")
    for path in folder.rglob("errata.csv"):
        path.write_text("")

    @cache
    def findings(name, paper="seshadri"):
        result = summary(audit_paper(Substance(folder / name), paper))
        name_owners([result])
        return result["findings"]

    return findings


@pytest.mark.parametrize(
    ("name", "printed", "kind", "suggested"),
    [
        ("methylene_chloride", "-11515", "digit", "-11415"),
        ("methylene_chloride", "7.1083", "foreign_constants", "4.2"),
        ("methylene_chloride", "9.062", "unit", "769."),
        ("methylene_chloride", "0.9", "claim", "14."),
        ("carbon_tetrachloride", "-50.681", "point", "-5068.1"),
        ("carbon_tetrachloride", "9.419", "slip", "9.754"),
        ("carbon_tetrachloride", "-5964.0", "block", "-5864.0"),
        ("carbon_tetrachloride", "0.12327", "digit", "0.12527"),
        ("carbon_tetrachloride", "-9699.61", "formation_enthalpy", ""),
        ("chloroform", "1145", "point", "114.5"),
        ("chloroform", "C.08818", "character", "0.08818"),
        ("chloroform", "16 65", "punctuation", "16.65"),
        ("chloroform", "5.4014024", "constant", "-5.4014024"),
        ("chloroform", "-1.19430307e-5", "constant", "1.19430307e-5"),
        ("chloroform", "25.30", "offset", "25.41"),
        ("chloroform", "310", "digit", "330"),
        ("chloroform", "30.306821", "virial", ""),
        ("phosgene", "5.4200e-3", "constant", "5.4200e-8"),
        ("phosgene", "1.2038081e-2", "constant_label", "B2 = 1.2038081e-2"),
        ("phosgene", "142.96485", "virial", ""),
        ("phosgene", "0.07553", "slip", "0.074"),
    ],
)
def test_known_faults_are_one_finding_each(name, printed, kind, suggested, blind):
    (finding,) = (finding for finding in blind(name) if finding["printed"] == printed)
    assert (finding["kind"], finding["status"]) == (kind, "open")
    assert finding["suggested"].startswith(suggested)


def test_one_cause_is_one_finding(blind):
    findings = blind("carbon_tetrachloride")
    assert [f["kind"] for f in findings if f["quantity"] == "dS_vap"] == ["slip"]
    assert sum(f["kind"] == "drift" for f in findings) == 1
    (block,) = (f for f in findings if f["printed"] == "-5964.0")
    assert len(block["cells"].split()) == 5
    assert sum(f["file"].endswith("superheated.csv") for f in blind("methylene_chloride")) < 8


@pytest.mark.parametrize(
    ("name", "quantity", "lines"),
    [("carbon_tetrachloride", "S_g", {3, 25, 26, 29, 35}), ("phosgene", "H_g", {17, 19})],
)
def test_a_column_that_misses_its_own_equation_in_many_rows_is_one_finding(
    name, quantity, lines, blind
):
    (finding,) = (f for f in blind(name) if "holds to the last digit" in f["evidence"])
    assert {f"{quantity}:{line}" for line in lines} <= set(finding["cells"].split())


def test_two_sums_that_agree_are_not_both_repaired_for_a_wrong_range(blind):
    own = [f for f in blind("chloroform") if f["file"].endswith("simpson.csv") and f["line"] == 5]
    assert sorted(f["kind"] for f in own) == ["conflict", "punctuation", "punctuation"]


def test_a_late_digit_is_named_where_the_table_was_computed_from_the_equation(copy):
    folder = copy("carbon_tetrachloride")
    edit(folder / "papers/seshadri/paper.yaml", "61.37647", "61.37547")
    findings = audit_paper(Substance(folder), "seshadri").findings
    assert "61.37547" in {cell.text for f in findings if f.kind == "constant" for cell in f.cells}


def test_a_borrowed_polynomial_is_traced_to_its_paper(blind):
    assert "chloroform paper" in blind("methylene_chloride")[0]["evidence"]
    assert not any(f["kind"] == "foreign_constants" for f in blind("chloroform"))


def test_science_is_reported_apart(blind):
    kinds = {f["kind"] for f in blind("methylene_chloride") if f["group"] == "science"}
    assert kinds == {"formation_enthalpy", "clapeyron", "vapour_pressure", "no_vapour"}


def test_the_liquid_theory_paper(blind):
    repairs = {
        (f["quantity"], f["printed"], f["suggested"])
        for f in blind("carbon_tetrachloride", "paik_chang")
    }
    assert repairs == {
        ("sigma_calc", "43.396", "34.396"),
        ("layer_1", "85.58", "81.58"),
        ("dS_vap_deviation", "3.79", "3.97"),
        ("V_deviation", "-1.43", "-1.41"),
        ("V_deviation", "-1.83", "-1.80"),
        ("P_deviation", "-1.43", "-1.41"),
        ("a", "0.003758", ""),
    }


@pytest.mark.parametrize("name", PAPERS)
def test_errata_change_nothing_but_the_status(name, blind):
    informed = summary(audit_paper(Substance(RAW_DATA / name), "seshadri"))["findings"]
    keys = ("line", "kind", "expected", "suggested", "confidence")
    assert [[f[key] for key in keys] for f in informed] == [
        [f[key] for key in keys] for f in blind(name)
    ]
    assert any(finding["status"] == "accepted" for finding in informed)


@pytest.mark.parametrize(
    ("old", "new"), [(",20.57,20.67,", ",20.57,20.87,"), (",20.57,20.67,", ",20.58,20.67,")]
)
def test_a_contradicted_or_stale_erratum_is_a_finding(old, new, copy):
    folder = copy("methylene_chloride")
    edit(folder / "papers/seshadri/errata.csv", old, new)
    findings = audit_paper(Substance(folder), "seshadri").findings
    assert (findings[0].kind, findings[0].cell.file.name) == ("erratum", "errata.csv")
    assert next(f for f in findings if f.cell.text == "20.57").status == "open"


def test_a_bad_cell_does_not_turn_the_audit_against_sound_errata(copy):
    folder = copy("methylene_chloride")
    edit(folder / "papers/seshadri/superheated.csv", "-16141", "-16114")
    edit(folder / "papers/seshadri/saturated.csv", "64.80", "64.08")
    findings = audit_paper(Substance(folder), "seshadri").findings
    assert {"-16114", "64.08"} <= {finding.cell.text for finding in findings}
    assert not any(finding.kind == "erratum" for finding in findings)
