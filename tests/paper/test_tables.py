"""A paper's side tables. The numbers here are synthetic."""

import pytest

from chlorotherm.errors import InputError
from chlorotherm.paper.tables import property_tables, side_table
from chlorotherm.reading.table_reader import TableReading
from chlorotherm.reading.units import parse_unit
from tests.printed_tables import save


def test_a_comparison_is_a_side_table_of_the_columns_with_units(tmp_path):
    path = save(tmp_path / "other.csv", "T [K];P_calc [atm];remark\n300,5;1,25;good\n310;2;\n")
    assert property_tables(path, parse_unit, 0.1, TableReading()) == []
    table = side_table(path, parse_unit, 0.1, TableReading())
    assert list(table.columns) == ["T", "P_calc"]
    assert table.values("P_calc") == pytest.approx([1.25 * 101325, 2 * 101325])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T [K],P_calc [atm],P_obs\n300,1,1\n", "column 'P_obs': it has no unit"),
        ("T [K],P_calc [atm]\n300,1\n", "there is no column 'P_obs'"),
        ("T [K],P_calc [atm],P_obs [atm]\n", "the table has no rows"),
    ],
)
def test_a_known_side_table_must_be_whole(text, message, tmp_path):
    with pytest.raises(InputError, match=f"pressures.csv:1: {message}"):
        side_table(save(tmp_path / "pressures.csv", text), parse_unit, 0.1, TableReading())
