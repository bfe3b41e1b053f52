from chlorotherm.audit.checks.common_causes import common_causes
from chlorotherm.audit.findings import Kind, correcting
from tests.audit.synthetic import case, repairs, table

TABLE = table(a=["1.1", "1.2"], b=["2.1", "2.2"], c=["3.1", "3.2"])


def joined(**texts):
    """The findings after the check, when each named cell of row 1 had one of its own."""
    lone = [correcting(Kind.DIGIT, {TABLE.columns[n][1]: t}, "", 0.9) for n, t in texts.items()]
    before = case(TABLE).after(lone)
    return before.after(common_causes(before)).findings


def test_two_wrong_cells_in_a_row_may_be_chance():
    assert [finding.kind for finding in joined(a="1.3", b="2.3")] == ["digit", "digit"]


def test_three_are_a_block():
    (finding,) = joined(a="1.3", b="2.3", c="3.3")
    assert finding.kind == "block" and len(repairs(finding)) == 3


def test_cells_that_hold_each_others_numbers_have_slipped():
    (finding,) = joined(a="2.2", b="3.2", c="1.2")
    assert finding.kind == "slip" and "other columns" in finding.evidence
