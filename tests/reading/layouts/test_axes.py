"""Rows of numbers that head the columns below them."""

import pytest

from chlorotherm.reading.layouts.axes import axis_rows
from chlorotherm.reading.layouts.lines import holds_data, lines_of
from tests.reading.layout_builders import grid


@pytest.mark.parametrize(
    ("rows", "axes"),
    [
        (["T \\ P,1,2", "300,5,6"], [0]),
        (["h,1,2", "300,5,6"], [0]),
        ([",1,2", "300,5,6"], [0]),
        ([",1,2", "300,5,6", ",7,8", "320,9,10"], [0]),
        (["T,P,h", ",1,2", "300,5,6"], []),
        (["T,v,h", "100", "300,5,6"], [1]),
    ],
)
def test_axes(rows, axes):
    lines = lines_of(grid(*rows))
    assert axis_rows(lines, [holds_data(line) for line in lines], ()) == axes
