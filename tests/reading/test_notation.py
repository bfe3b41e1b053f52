"""A form in many cells is notation, and in one it is damage."""

import numpy as np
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


@pytest.mark.parametrize(
    ("texts", "plain"),
    [
        (["160 114.", "73 103.", "10 427.", "7911.4"], ["160114.", "73103.", "10427.", "7911.4"]),
        ([f"{x:.18e}" for x in (120.7, -20, 0.0012)], ["120.7", "-20", "0.0012"]),
        (["0.30000000000000004", "0.25"], ["0.3", "0.25"]),
        ([repr(float(np.float32(x))) for x in (120.7, 0.3, 2.11)], ["120.7", "0.3", "2.11"]),
        (["2500.9109946395", "2508.237464527", "2510.0717168774"], None),
    ],
)
def test_what_programs_add_to_numbers(texts, plain):
    assert without_house_style(texts, decimal_comma=False) == (plain or texts)


def test_thousands_in_a_column_that_also_has_three_decimals_show_by_its_course():
    texts = ["9.593", "12.352", "476.16", "8587.9", "10,556", "12,858", "22,064"]
    assert without_house_style(texts, False)[-3:] == ["10556", "12858", "22064"]
    damaged = ["9.593", "10,556", "11.204", "12,858", "14,064", "15.221"]
    assert without_house_style(damaged, False) == damaged
