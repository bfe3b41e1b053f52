"""Rows of text."""

from pathlib import Path

import pytest
from openpyxl.utils import get_column_letter

from chlorotherm.errors import InputError
from chlorotherm.reading.grid import MAX_COLUMNS, column_letter, trimmed


def test_columns_are_named_as_in_a_spreadsheet():
    assert all(column_letter(n) == get_column_letter(n) for n in range(1, 800))


def test_blank_rows_and_trailing_fields_are_dropped():
    assert list(trimmed(Path("a"), [(1, [" "]), (2, ["", " 5 ", ""])])) == [(2, ["", "5"])]


def test_the_limit_on_columns():
    with pytest.raises(InputError, match="a:7: .*limit"):
        list(trimmed(Path("a"), [(7, ["1"] * (MAX_COLUMNS + 1))]))
