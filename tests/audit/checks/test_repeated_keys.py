"""Two columns of pressure check each other."""

import pytest

import chlorotherm
from tests.printed_tables import save
from tests.reading.layout_builders import saturated_rows


@pytest.mark.parametrize(
    ("heading", "convert"),
    [("P [psia]", lambda P: P / 6.894757), ("P [barg]", lambda P: P / 100 - 1)],
)
def test_a_slip_in_the_second_is_found(heading, convert, tmp_path):
    rows = [[*row, f"{convert(float(row[1])):.2f}"] for row in saturated_rows(["T", "P", "vg"])]
    right = rows[7][3]
    rows[7][3] = f"{float(right) + 2:.2f}"
    path = save(tmp_path / "table.csv", [["T [°C]", "P [kPa]", "vg [m^3/kg]", heading], *rows])
    (finding,) = chlorotherm.audit_tables(path).findings.itertuples()
    assert (finding.line, finding.quantity, finding.suggested) == (9, "P_again", right)
