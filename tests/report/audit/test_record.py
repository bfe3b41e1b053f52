import pytest

from chlorotherm.audit.run import audit_paper
from chlorotherm.report.audit.record import has_gaps, summary
from chlorotherm.substance.substance import Substance

SUBSTANCE = """\
name: synthetic
formula: CH2Cl2
critical: {T: 510 K, P: 60 atm, V: 193 cm^3/mol, source: synthetic}
"""
SURVEY = "year,investigator,Tc [K]\n1919,A,509.1\n1926,B,510.2\n"
TOO_SHORT = "T [K],P [atm],V [L/mol]\n300,0.1,245.1\n300,0.2,122.1\n320,0.1,261.7\n"


@pytest.mark.parametrize(
    ("name", "text", "is_gap"),
    [
        ("survey.csv", SURVEY, False),
        ("superheated.csv", TOO_SHORT, True),
        ("notes.txt", "Some words, and no table.\n", True),
    ],
)
def test_all_that_is_not_audited_is_reported_but_a_survey_is_no_gap(name, text, is_gap, tmp_path):
    paper = tmp_path / "papers/p"
    paper.mkdir(parents=True)
    (tmp_path / "substance.yaml").write_text(SUBSTANCE)
    (paper / "survey.csv").write_text(SURVEY)
    (paper / name).write_text(text)
    audit = audit_paper(Substance(tmp_path), "p")
    assert any(name in line for line in summary(audit)["not_audited"])
    assert has_gaps(audit) is is_gap
