"""How much of a corrected number stands in the print."""

from pathlib import Path

import pytest

from chlorotherm.paper.origins import digits_are_printed, is_one_slip
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT


@pytest.mark.parametrize("printed", ["1234", "1.284", "1.324", "1.2334", "1.24"])
def test_one_slip(printed):
    assert is_one_slip(printed, "1.234")


@pytest.mark.parametrize("printed", ["", "1.432", "1.567", "1.2"])
def test_more_than_one_slip(printed):
    assert not is_one_slip(printed, "1.234")


def test_digits_may_have_slipped_by_two_rows_and_no_more():
    def column(*texts):
        return [Cell(Path("a"), line, "P", text, NO_UNIT) for line, text in enumerate(texts)]

    found = digits_are_printed(column("11", "22", "33", "44"), column("3.3", "22", "99", "11"))
    assert found == [True, True, False, False]
