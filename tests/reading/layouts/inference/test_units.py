"""The laws give the units that a table leaves out."""

import pytest

from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    saturated,
    save,
    values,
)
from tests.reading.layout_builders import STATES, only_table


@pytest.mark.parametrize(
    ("units", "scales"),
    [
        (("°F", "psia", "ft^3/lb", "Btu/lb", "Btu/(lb °R)"), (6.894757, 0.062428, 2.326, 4.1868)),
        (("K", "bar", "m^3/kg", "kJ/kg", "kJ/(kg K)"), (100, 1, 1, 1)),
        (("K", "MPa", "m^3/kg", "kJ/kg", "kJ/(kg K)"), (1000, 1, 1, 1)),
        (("K", "Pa", "m^3/kg", "J/kg", "J/(kg K)"), (1e-3, 1, 1e-3, 1e-3)),
        (
            ("K", "atm", "L/mol", "cal/mol", "cal/(mol K)"),
            (101.325, 1 / 17.031, 4.184 / 17.031, 4.184 / 17.031),
        ),
    ],
)
def test_units_are_inferred_from_physics(units, scales, tmp_path):
    rows = [["T", "P", "v", "h", "s"]]
    for T, P in STATES:
        numbers = (float(a) / b for a, b in zip([P, *values(T, P, "vhs")], scales, strict=True))
        degrees = float(T) * 1.8 + 32 if units[0] == "°F" else float(T) + 273.15
        rows.append([f"{number:.6g}" for number in (degrees, *numbers)])
    table, _ = only_table(save(tmp_path / "table.csv", rows))
    assert tuple(cells[0].unit.text for cells in table.columns.values()) == units
    assert all("inferred" in cells[0].unit.note for cells in table.columns.values())


def test_the_units_of_a_saturated_liquid_alone_are_inferred(tmp_path):
    names = ["T", "P", "vf", "uf", "hf", "sf"]
    rows = [[saturated(T)[name] for name in names] for T in BOILING_TEMPERATURES]
    (table,) = read_tables([save(tmp_path / "table.csv", [names, *rows])]).sets[0].tables
    units = [cells[0].unit.text for cells in table.columns.values()]
    assert units == ["°C", "kPa", "m^3/kg", "kJ/kg", "kJ/kg", "kJ/(kg K)"]


def test_a_table_without_volumes_gets_its_units_from_its_isobars(tmp_path):
    rows = [["T", "P [kPa]", "h", "s"], *([T, P, *values(T, P, "hs")] for T, P in STATES)]
    table, _ = only_table(save(tmp_path / "table.csv", rows))
    assert [table.columns[name][0].unit.text for name in "THS"] == ["°C", "kJ/kg", "kJ/(kg K)"]
