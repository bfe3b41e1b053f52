"""A grid's rows as lines of fields."""

import pytest

from chlorotherm.reading.labels import Field
from chlorotherm.reading.layouts.lines import corner_keys, field_at, holds_data, lines_of
from tests.reading.layout_builders import grid


def texts(*rows):
    return [[cell.text for cell in line.values()] for line in lines_of(grid(*rows))]


def test_a_table_on_its_side_is_turned_and_keeps_its_places():
    lines = lines_of(grid("T,300,310", "P,1,2", "h,5"))
    assert list(lines[1].values()) == [Field("300", 1, 2), Field("1", 2, 2), Field("5", 3, 2)]
    assert field_at(lines[2], 3) == Field("", 3, 3)


def test_a_label_over_three_cells_is_joined():
    assert texts("P =,0.06,MPa") == [["P = 0.06 MPa"]]


def test_a_row_in_brackets_is_saturated():
    assert texts(",(1.1),(1563)", "20,1.4,1681")[0] == ["Sat.", "1.1", "1563"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [("20,1.4", True), ("Sat.,1.4", True), ("version,1.5", False), ("T,P", False)],
)
def test_what_is_data(row, expected):
    assert holds_data(lines_of(grid(row))[0]) is expected


def test_a_corner_names_the_rows_and_then_the_columns():
    assert [key.name for key in corner_keys("kPa \\ °C")] == ["P", "T"]
