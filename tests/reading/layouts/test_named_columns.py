"""Columns that the user names."""

import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.layouts.named_columns import parse_columns
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    PRESSURES,
    TEMPERATURES,
    save,
    values,
)
from tests.reading.layout_builders import (
    HEAD,
    STATES,
    assert_states,
    long_rows,
    matrix,
    sat_side_by_side_under_one_header,
)


def test_named_columns_may_stand_in_blocks_under_bare_pressures(tmp_path):
    rows = [row for P in PRESSURES for row in ([P], *([T, *values(T, P)] for T in TEMPERATURES))]
    reading = read_tables([save(tmp_path / "table.csv", rows)], columns=",".join(["T [°C]", *HEAD]))
    assert list(reading.sets[0].tables[0].values("P")) == [1e3 * float(P) for _, P in STATES]


def test_columns_can_be_named(tmp_path):
    names = "T [°C],P [kPa],v [m^3/kg],-,h [kJ/kg],s"
    assert_states(save(tmp_path / "bare.csv", long_rows()), names="vhs", columns=names)
    strange = [["a1", "b", "x", "y", "z", "q"], *long_rows()]
    assert_states(save(tmp_path / "strange.csv", strange), names="vhs", columns=names)
    first_only = read_tables([tmp_path / "bare.csv"], columns="T [°C],P [kPa],v")
    assert "columns D, E, F" in first_only.unread[0].cause
    wide = save(tmp_path / "wide.csv", sat_side_by_side_under_one_header())
    assert_states(wide, with_sat=True, columns=",".join(["T [°C]", *HEAD]))
    bare_matrix = save(tmp_path / "matrix.csv", matrix("h", corner=""))
    assert_states(bare_matrix, names="h", columns="T [°C],P [kPa],h [kJ/kg]")


def test_a_comma_in_brackets_divides_no_names():
    captions = parse_columns("T [K];Density (l, kg/m3),-,")
    assert [caption.name for caption in captions] == ["T", "rho_l", "", ""]


@pytest.mark.parametrize(("text", "message"), [("v,h", "neither T nor P"), ("T [kPa]", "pressure")])
def test_faulty_names_are_refused(text, message):
    with pytest.raises(ChlorothermError, match=message):
        parse_columns(text)
