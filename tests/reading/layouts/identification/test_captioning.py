"""Tables of ammonia under missing, wrong and repeated headings."""

import numpy as np
import pytest

from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import PRESSURES, TEMPERATURES, save, values
from tests.reading.layout_builders import (
    HEAD,
    NAMES,
    TEXTBOOK,
    assert_states,
    long,
    long_rows,
    saturated_rows,
)


def read(tmp_path, rows):
    reading = read_tables([save(tmp_path / "table.csv", rows)])
    ((table,),) = (each.tables for each in reading.sets)
    return table, reading


def test_a_grid_needs_no_header(tmp_path):
    assert_states(save(tmp_path / "table.csv", long_rows()))


def test_a_saturated_table_needs_none_and_a_note_says_what_was_taken(tmp_path):
    table, reading = read(tmp_path, saturated_rows())
    assert list(table.columns) == list(NAMES) and not table.wrong_headings
    assert "column A is T, B is P, C is V_l" in reading.notes[0].cause


def test_numbers_that_obey_no_law_are_refused(tmp_path):
    rows = np.random.default_rng(0).uniform(1, 100, (20, 5)).round(2).astype(str).tolist()
    reading = read_tables([save(tmp_path / "table.csv", rows)])
    assert not reading.sets and "the laws do not show" in reading.errors[0].cause


@pytest.mark.parametrize(("one", "other"), [(0, 1), (3, 4), (4, 5), (1, 2)])
def test_swapped_headings_are_put_right_with_their_units(one, other, tmp_path):
    header, *rows = long()
    header[one], header[other] = header[other], header[one]
    assert_states(save(tmp_path / "table.csv", [header, *rows]))
    table, _ = read(tmp_path, [header, *rows])
    assert [wrong.column - 1 for wrong in table.wrong_headings] == [one, other]


def test_blocks_under_one_header_are_judged_together(tmp_path):
    v, u, h, s = HEAD
    rows = [["T [°C]", v, h, u, s]]
    for P in PRESSURES:
        rows += [[f"P = {P} kPa"], *([T, *values(T, P)] for T in TEMPERATURES)]
    assert_states(save(tmp_path / "table.csv", rows))


def test_swapped_phases_are_put_right(tmp_path):
    header = [{"sf": "sg", "sg": "sf"}.get(text, text) for text in TEXTBOOK]
    table, _ = read(tmp_path, [header, *saturated_rows()])
    assert list(table.columns) == list(NAMES)
    assert [wrong.name for wrong in table.wrong_headings] == ["S_l", "S_g"]


def test_the_absolute_pressure_is_the_key_and_the_gauge_one_its_repeat(tmp_path):
    rows = [[f"{float(row[1]) - 101.325:.2f}", *row] for row in saturated_rows()]
    header = ["P [kPa (g)]", "T [°C]", "P [kPa]", *TEXTBOOK[2:]]
    table, reading = read(tmp_path, [header, *rows])
    assert table.columns["P"][0].column == 3 and not reading.unread
    assert table.values("P_again") == pytest.approx(table.values("P"), abs=10)


def test_the_users_names_are_never_overruled(tmp_path):
    path = save(tmp_path / "table.csv", long_rows())
    columns = "T [°C],P [kPa],v [m^3/kg],h [kJ/kg],u [kJ/kg]"
    assert list(read_tables([path], columns=columns).sets[0].tables[0].columns) == [*"TPVHU"]


def test_a_gas_at_one_pressure_is_not_taken_for_a_density_beside_its_volume(tmp_path):
    rows = [[str(T), f"{348.3 / T:.4f}", f"{0.9 - T / 4000:.3f}"] for T in range(200, 900, 50)]
    reading = read_tables([save(tmp_path / "air.csv", [["T [K]", "rho [kg/m3]", "Pr"], *rows])])
    assert not reading.sets and "no pressure" in reading.errors[0].cause


def test_a_file_that_is_named_by_its_pressure_needs_no_header(tmp_path):
    path = save(tmp_path / "400.csv", [[T, *values(T, "400")] for T in TEMPERATURES])
    (table,) = read_tables([path]).sets[0].tables
    assert list(table.columns) == [*"TVUHSP"] and table.values("P")[0] == 4e5
