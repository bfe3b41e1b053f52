"""A stored value as text, under its number format."""

import datetime

import pytest

from chlorotherm.reading.formats.number_formats import cell_text


@pytest.mark.parametrize(
    ("value", "code", "shown", "stored"),
    [
        (0.1194, "0.00000", "0.11940", "0.11940"),
        (12.3456, "0.0", "12.3", "12.3456"),
        (0.125, "0.00", "0.13", "0.125"),
        (1234.5, "#,##0.00_);[Red](#,##0.00)", "1234.50", "1234.50"),
        (1.5, "0.0##", "1.5", "1.5"),
        (0.003, "0.0%", "0.3%", "0.3%"),
        (3, '0.0"%"', "3.0", "3.0"),
        (0.00012345, "0.00E+00", "1.23E-04", "1.2345E-04"),
        (-0.001, "0.0", "0.0", "-0.001"),
        (0.1 + 0.2, "General", "0.3", "0.3"),
        (300.0, "General", "300", "300"),
        (datetime.datetime(2024, 1, 5), "d-mmm", "2024-01-05", "2024-01-05"),
        (True, "General", "TRUE", "TRUE"),
    ],
)
def test_number_formats(value, code, shown, stored):
    assert (cell_text(value, code, True), cell_text(value, code, False)) == (shown, stored)


def test_a_condition_chooses_the_part_of_a_format():
    code = "[>=100]0.0;[>=1]0.000;0.0000000"
    texts = [cell_text(value, code, True) for value in (206.14, 4.7977, 0.00081)]
    assert texts == ["206.1", "4.798", "0.0008100"]
