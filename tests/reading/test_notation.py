"""A form in many cells is notation, and in one it is damage."""

import pytest

from chlorotherm.reading.notation import without_house_style, zeros_were_lost


@pytest.mark.parametrize(
    ("texts", "plain"),
    [
        (["(1.5)", "(2.5)", "(3.5)", "4.5"], ["-1.5", "-2.5", "-3.5", "4.5"]),
        (["1.5-", "2.5-", "3.5-"], ["-1.5", "-2.5", "-3.5"]),
        (["1,200.5", "2,300", "12,400"], ["1200.5", "2300", "12400"]),
        (["0.001 002", "0.001 004", "0.001 008"], ["0.001002", "0.001004", "0.001008"]),
    ],
)
def test_a_habit_is_undone(texts, plain):
    assert without_house_style(texts, decimal_comma=False) == plain


@pytest.mark.parametrize(
    "texts",
    [
        ["(1.5)", "2.5", "3.5"],
        ["(1.5)", "(2.5)", "(3.5)", "-4.5"],
        ["16 650", "16 700", "16 750", "16.800"],
    ],
)
def test_damage_is_kept(texts):
    assert without_house_style(texts, decimal_comma=False) == texts


def test_lost_zeros_show_in_ragged_columns_without_any():
    assert zeros_were_lost([["0.1194", "0.11945"]])
    assert not zeros_were_lost([["0.11940", "0.1195"]])
    assert not zeros_were_lost([["0.1194", "0.1195"]])
