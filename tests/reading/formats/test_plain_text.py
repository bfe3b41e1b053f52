"""The delimiter and the comments of a text file."""

import pytest

from chlorotherm.reading.formats import read_grids
from tests.printed_tables import save


@pytest.mark.parametrize(
    ("text", "delimiter", "last"),
    [
        ("T,P\n300,1.5\n", ",", ["300", "1.5"]),
        ("T;P\n300,5;1,5\n310,5;2,5\n320;3\n", ";", ["320", "3"]),
        ("T\tP\tv\th\ts\n300\t10 kPa\t1\t2\t3\n", "\t", ["300", "10 kPa", "1", "2", "3"]),
        ("| T | P |\n|---|---|\n| 300 | 1.5 |\n", "|", ["300", "1.5"]),
        ("T P\n300 1.5\n", " ", ["300", "1.5"]),
    ],
)
def test_the_delimiter_leaves_numbers_alone(text, delimiter, last, tmp_path):
    (grid,) = read_grids(save(tmp_path / "table.txt", text))
    assert (grid.delimiter, grid.rows[-1][1]) == (delimiter, last)


def test_comments_are_set_apart_and_lines_keep_their_numbers(tmp_path):
    (grid,) = read_grids(save(tmp_path / "table.txt", "# T,P\n\n300,1\n#N/A,2\n"))
    assert grid.comments == [(1, ["T", "P"])]
    assert grid.rows == [(3, ["300", "1"]), (4, ["#N/A", "2"])]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("T\tP\n300\t10 kPa\n310\t20 kPa\n", ["310", "20 kPa"]),
        ("300,20 235,17 740\n" * 3, ["300", "20 235", "17 740"]),
        ("300 _ 1.5 _ 2.5\n310 _1.6_ 2.6\n", ["310", "1.6", "2.6"]),
        ("300 1.5 2.5 3.5,4.5\n" * 3, ["300", "1.5", "2.5", "3.5", "4.5"]),
    ],
)
def test_spaces_beside_another_delimiter(text, last, tmp_path):
    (grid,) = read_grids(save(tmp_path / "table.txt", text))
    assert grid.rows[-1][1] == last
