"""Whatever is not read is reported."""

import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    TEMPERATURES,
    gas,
    save,
    values,
)
from tests.reading.layout_builders import (
    HEAD,
    STATES,
    long,
    long_rows,
    matrix,
    matrix_with_a_line_for_each_property,
)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (lambda: [row[:3:2] for row in long_rows()], "no header that is known.*--columns"),
        (lambda: matrix("h"), "names no property.*--columns"),
        (
            lambda: [["T [°C]", *HEAD], *([T, *values(T, "100")] for T in TEMPERATURES)],
            "no pressure",
        ),
        (
            lambda: [["T [C]", "P [kPa]", "h"], *([*s, gas(*s)["h"]] for s in STATES)],
            r"no unit.*T \[C\],P \[kPa\],H \[\?\]",
        ),
        (lambda: "Notes on the book\n", "no table of numbers"),
    ],
)
def test_what_cannot_be_understood_names_the_remedy(rows, message, tmp_path):
    reading = read_tables([save(tmp_path / "table.csv", rows())])
    assert not reading.sets
    with pytest.raises(ChlorothermError, match=f"NOT AUDITED.*{message}"):
        raise ChlorothermError(reading.errors[0])


def test_a_row_of_something_else_is_reported(tmp_path):
    rows = matrix_with_a_line_for_each_property()
    rows[4][1] = ""
    (problem,) = read_tables([save(tmp_path / "table.csv", rows)]).unread
    assert problem.line == 5 and "3 more" in problem.cause


def test_a_column_of_something_else_is_reported(tmp_path):
    rows = [[*row, "Viscosity (uPa*s)" if n == 0 else "10.2"] for n, row in enumerate(long())]
    (problem,) = read_tables([save(tmp_path / "table.csv", rows)]).unread
    assert "column G 'Viscosity (uPa*s)'" in problem.cause
