import pytest

from chlorotherm.audit.engine.misprints import (
    GARBLED,
    ONE_SLIP,
    describe,
    edit_cost,
    single_edits,
    spellings,
)

SLIPS = [
    ("12.84", "digit", "one digit is wrong"),
    ("12.43", "digit", "two digits are swapped"),
    ("12.4", "digit", "a digit is dropped"),
    ("12.334", "digit", "a digit is added"),
    ("-12.34", "sign", "its sign is wrong"),
    ("1234", "point", "its decimal point is wrong"),
    ("12 34", "punctuation", "its punctuation is damaged"),
    ("l2.34", "character", "it holds a character that is no digit"),
]


@pytest.mark.parametrize(("read", "kind", "words"), SLIPS)
def test_each_slip_is_named_costs_one_and_can_be_undone(read, kind, words):
    assert describe("12.34", read) == (kind, words)
    assert 0 < edit_cost("12.34", read) <= ONE_SLIP
    assert "12.34" in single_edits(read)


def test_costs_add_up_to_a_limit():
    assert edit_cost("12.34", "12.34") == 0
    both = edit_cost("12.34", "92.34") + edit_cost("12.34", "12.39")
    assert edit_cost("12.34", "92.39") == pytest.approx(both)
    assert edit_cost("12.34", "98765.0") == GARBLED
    assert describe("12.34", "92.39")[0] == "value"


def test_what_looks_alike_is_likelier():
    assert edit_cost("3", "8") < edit_cost("3", "4")
    assert edit_cost("0", "O") < edit_cost("0", "X")


def test_edits_keep_to_scientific_notation():
    edits = single_edits("1.25e-3")
    assert {"1.25e3", "1.25e-5", "-1.25e-3"} <= set(edits) and "12.5e-3" not in edits


def test_zeros_may_be_dropped_at_either_end():
    assert spellings("0.120") == ["0.120", "0.12", ".120", ".12"]
    assert spellings("120") == ["120"]
