"""A printed number stands for a rounding interval."""

import math
from pathlib import Path

import pytest

from chlorotherm.reading.printed import (
    Cell,
    Constants,
    Table,
    decimals_of,
    significant,
    tidy,
    written,
)
from chlorotherm.reading.units import parse_unit


def cell(text, quantity="P"):
    return Cell(Path("a"), 1, quantity, text, parse_unit("kPa"))


def test_digits():
    assert [tidy(text) for text in ("16 65", "1,234.5", "−3")] == ["16.65", "1234.5", "-3"]
    assert [decimals_of(text) for text in ("1.50", "12", "1.5e3")] == [2, 0, -2]
    assert significant("0.01200e5") == "12"
    assert (written(-0.001, 2), written(1234, -2)) == ("0.00", "1200")


def test_a_damaged_cell_has_a_guess_and_no_value():
    damaged = cell("16 65")
    assert math.isnan(damaged.value)
    assert (damaged.guess, damaged.resolution) == pytest.approx((16650, 10))


def test_rows_of_a_table():
    label = cell("100")
    values = [cell("1"), cell("-"), cell("3")]
    table = Table(Path("a"), {"P": [label] * 3, "V": values}, saturated_rows=frozenset({2}))
    assert table.cells() == [label, values[0], values[2]]
    assert table.complete_rows("P", "V") == [(label, values[0]), (label, values[2])]
    assert table.take([2, 0]).saturated_rows == {0}


def test_a_constant_that_stands_twice_is_not_chosen_from():
    constants = Constants(Path("a"), 1, [cell("1", "a"), cell("2", "a"), cell("3", "b")])
    assert constants.get("a") is None and constants.get("b").text == "3"
