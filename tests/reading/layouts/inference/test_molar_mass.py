"""Where the molar mass comes from."""

import pytest

from chlorotherm.reading.printed import MassOrigin
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    saturated,
    save,
)
from tests.reading.layout_builders import AMMONIA, HEAD, STATES, long, long_rows, only_table


def test_a_liquid_does_not_show_the_molar_mass(tmp_path):
    rows = [[T, P, f"{0.0015 + 4e-6 * float(T) - 1e-9 * float(P):.6f}"] for T, P in STATES]
    _, tables = only_table(save(tmp_path / "liquid.csv", [long()[0][:3], *rows]))
    assert tables.mass_origin is MassOrigin.NOMINAL


def test_volumes_per_mass_beside_energies_per_mole_show_the_molar_mass(tmp_path):
    rows = [["T [°C]", "P [kPa]", "vg [m^3/kg]", "ug [J/mol]", "hg [J/mol]"]]
    for row in map(saturated, BOILING_TEMPERATURES[-3:]):
        molar = (f"{1e3 * AMMONIA * float(row[name]):.0f}" for name in ("ug", "hg"))
        rows.append([row["T"], row["P"], row["vg"], *molar])
    (tables,) = read_tables([save(tmp_path / "table.csv", rows)]).sets
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=2e-3)


def test_energies_from_two_zeros_do_not_overrule_the_dilute_gas(tmp_path):
    rows = [["T [°C]", "P [kPa]", HEAD[0], "u [J/mol]", "h [J/mol]"]]
    for T, P, v, u, h, _ in long_rows():
        rows.append([T, P, v, f"{17.03 * float(u) - 900:.0f}", f"{17.03 * float(h):.0f}"])
    (tables,) = read_tables([save(tmp_path / "table.csv", rows)]).sets
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=5e-3)


def test_volumes_on_another_basis_need_a_formula_where_nothing_shows_the_molar_mass(tmp_path):
    rows = [
        [T, saturated(T)["vf"], f"{17.03 * float(saturated(T)['hf']):.0f}"]
        for T in BOILING_TEMPERATURES
    ]
    reading = read_tables(
        [save(tmp_path / "t.csv", [["T [°C]", "vf [m^3/kg]", "hf [J/mol]"], *rows])]
    )
    assert list(reading.sets[0].tables[0].columns) == ["T", "H_l"]
    assert "--formula" in reading.unread[0].cause
