"""A column of T or P that prints its label once a block."""

import re

import pytest

from tests.printed_tables import (
    save,
)
from tests.reading.layout_builders import TEXTBOOK, only_table, saturated_rows


def test_a_gap_in_a_saturated_table_is_not_filled_from_above(tmp_path):
    rows = [[T, P * (n < 3), *rest] for n, (T, P, *rest) in enumerate(saturated_rows())]
    table, _ = only_table(save(tmp_path / "table.csv", [["°C", "kPa", *TEXTBOOK[2:]], *rows]))
    assert [cell.blank for cell in table.columns["P"]] == [False] * 3 + [True] * 10


def test_temperatures_in_brackets_that_follow_each_other_are_negative(tmp_path):
    rows = [[re.sub(r"-(.*)", r"(\1)", T), *others] for T, *others in saturated_rows()]
    table, _ = only_table(save(tmp_path / "table.csv", [TEXTBOOK, *rows]))
    assert list(table.values("T")[:2] - 273.15) == pytest.approx([-40, -30])
