"""The layouts of ideal-gas tables, on a synthetic gas."""

import pytest

from chlorotherm.reading.printed import TableKind
from chlorotherm.reading.table_reader import read_tables
from tests.audit.synthetic import ideal_gas_columns
from tests.printed_tables import save

TEXTBOOK = ["T", "H_ideal", "Pr", "U_ideal", "Vr", "S_ideal"]
JANAF = ["T", "Cp_ideal", "S_ideal", "gef", "H_ideal", "dH_f", "dG_f", "log_Kf"]


def rows_of(names, **gas):
    columns = ideal_gas_columns(**gas)
    return [list(row) for row in zip(*(columns[name] for name in names), strict=True)]


def tables_in(tmp_path, rows):
    reading = read_tables([save(tmp_path / "table.csv", rows)])
    assert not reading.errors and not reading.unread
    return reading.sets[0].tables


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (["T (K)", "h", "pr", "u", "vr", "s°"], TEXTBOOK),
        ([], TEXTBOOK),
        (["T(K)", "Cp", "S", "-[G-H(Tr)]/T", "H-H(Tr)", "delta-f H", "delta-f G", "log Kf"], JANAF),
        (["T/K", "Cp°", "S°", "-(G°-H°298)/T", "H°-H°(298 K)", "ΔfH°", "ΔfG°", "log K"], JANAF),
        (["T [K]", "Cp [J/(mol K)]"], ["T", "Cp_ideal"]),
    ],
)
def test_headers(header, names, tmp_path):
    (table,) = tables_in(tmp_path, [header, *rows_of(names)])
    assert table.kind is TableKind.IDEAL_GAS and list(table.columns) == names
    assert table.values("T")[0] == 300 and not table.wrong_headings


@pytest.mark.parametrize(
    "header",
    [
        [["", "first", "", "second", ""], ["T [K]", "h", "s", "h", "s"]],
        [["T [K]", "h N2", "s N2", "h CO2", "s CO2"]],
    ],
)
def test_gases_side_by_side_are_tables_of_their_own(header, tmp_path):
    first = rows_of(["T", "H_ideal", "S_ideal"])
    second = rows_of(["H_ideal", "S_ideal"], slope=0.03)
    tables = tables_in(tmp_path, [*header, *map(list.__add__, first, second)])
    assert [table.columns["H_ideal"][0].column for table in tables] == [2, 4]


def test_a_table_that_goes_on_at_the_right_is_one(tmp_path):
    rows = rows_of(["T", "H_ideal", "S_ideal"])
    header = ["T [K]", "h [J/mol]", "s [J/(mol K)]"]
    (table,) = tables_in(tmp_path, [2 * header, *map(list.__add__, rows[:10], rows[10:])])
    assert len(table) == 20


def test_a_remark_on_a_transition_is_no_damaged_number(tmp_path):
    rows = rows_of(JANAF)
    rows[5][5:] = ["CRYSTAL <--> LIQUID"]
    (table,) = tables_in(tmp_path, [JANAF, ["100"], ["200"], *rows])
    assert len(table) == 20 and table.columns["dH_f"][5].blank
