"""One table, set out in every way that people have, reads as the same states."""

import pytest

from chlorotherm.reading.formats import read_grids
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from tests.printed_tables import (
    as_csv,
    gas,
    save,
)
from tests.reading.layout_builders import (
    AMMONIA,
    LAYOUTS,
    STATES,
    a_matrix_for_each_property,
    assert_states,
    label_above_each_block,
    long,
    long_rows,
    pressure_once_a_block,
    sat_side_by_side_under_one_header,
    title_and_header_above_each_block,
)


@pytest.mark.parametrize(
    "suffix", [".csv", *(pytest.param(s, marks=pytest.mark.pipeline) for s in (".txt", ".xlsx"))]
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_states(layout, suffix, tmp_path):
    path = save(tmp_path / f"table{suffix}", layout())
    table, tables = assert_states(path, with_sat=layout.__name__.startswith("sat"))
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=0.005)
    assert not table.zeros_lost
    rows = dict(read_grids(path, as_shown=True)[0].rows)
    assert all(cell.text in rows[cell.line][cell.column - 1] for cell in table.cells())


@pytest.mark.parametrize("suffix", [".tsv", ".xlsm", ".xls", ".ods"])
def test_every_format(suffix, tmp_path):
    path = save(tmp_path / f"table{suffix}", sat_side_by_side_under_one_header())
    table, _ = assert_states(path, with_sat=True)
    cell = table.columns["S"][-1]
    assert (cell.line, cell.column, cell.text) == (18, 9, gas("120", "800")["s"])
    assert len({id(cell) for cell in table.columns["P"]}) == 4


@pytest.mark.parametrize(
    "text",
    [
        lambda: as_csv(label_above_each_block(), ";").replace(".", ","),
        lambda: "T (C) P (kPa) v u h s\n" + as_csv(long_rows(), " "),
        lambda: "Temp C Press kPa v m3/kg u kJ/kg h kJ/kg s kJ/kg.K\n" + as_csv(long_rows(), " "),
        lambda: "# from a book\n# T[C] P[kPa] v u h s\n" + as_csv(long_rows(), " "),
        lambda: "# " + as_csv(long()),
        lambda: "".join(
            f"| {' | '.join(row)} |\n" for row in [long()[0], ["---"] * 6, *long_rows()]
        ),
        lambda: as_csv(label_above_each_block(), " ").replace('"', ""),
        lambda: as_csv(label_above_each_block()).replace("P =", "# P ="),
        lambda: as_csv(pressure_once_a_block(), " ").replace('"', ""),
        lambda: as_csv([long()[0], *([f"{T} °C", f"{P} kPa", *v] for T, P, *v in long_rows())]),
    ],
)
def test_text_as_it_is_pasted_or_printed_by_programs(text, tmp_path):
    assert_states(save(tmp_path / "table.txt", text()))


@pytest.mark.parametrize(
    "layout", [pressure_once_a_block, title_and_header_above_each_block, a_matrix_for_each_property]
)
def test_a_data_set_takes_the_same_layouts(layout, tmp_path):
    template = Point("", 0, 0, save(tmp_path / "data.csv", layout()), 1, "")
    points = [p for p in read_points(template, AMMONIA, ["U"], None) if p.quantity == "rho"]
    assert [(p.T, p.P, p.value) for p in points] == [
        pytest.approx((float(T) + 273.15, float(P) * 1e3, 1 / AMMONIA / float(gas(T, P)["v"])))
        for T, P in STATES
    ]
