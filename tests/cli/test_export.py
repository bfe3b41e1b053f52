import os
from dataclasses import replace

import openpyxl
import pytest

from chlorotherm.model.file import save
from chlorotherm.project.freshness import record_tabulation
from tests.helpers import records


def test_export_in_si_per_mass(built, command, tmp_path):
    found, folder = built
    options = ("--units", "SI", "--basis", "mass")
    assert (
        command("export", folder, "si", *options).exit_code
        == command("export", folder, "si.xlsx", *options).exit_code
        == 0
    )
    row = {name: float(text) for name, text in records(tmp_path / "si/superheated.csv")[50].items()}
    state = found.state(T=row["T [K]"], P=row["P [Pa]"])
    assert (row["V [m^3/kg]"], row["S [J/(kg K)]"]) == pytest.approx(
        (state.V / 0.0709058, state.S / 0.0709058), rel=2e-6
    )
    book = openpyxl.load_workbook(tmp_path / "si.xlsx")
    assert [cell.value for cell in book["superheated"][52]] == list(row.values())
    assert (book["about"]["B1"].value, book["about"]["B1"].data_type) == ("=1+1", "s")
    assert command("export", folder, "si").exit_code == 2


def test_an_earlier_models_tables_are_not_exported(built, command, tmp_path):
    found, folder = built
    record_tabulation(folder / "tabulated_from.txt", folder / "model.json")
    assert command("export", folder, "first").exit_code == 0
    save(replace(found, fluid=replace(found.fluid, CH=0.0)), folder / "model.json")
    os.utime(folder / "model.json", (0, 0))
    result = command("export", folder, "second")
    assert result.exit_code == 2 and "are an earlier model's; run snakemake" in result.stderr
    assert not (tmp_path / "second").exists()


def test_an_earlier_releases_tables_are_judged_by_their_date(built, command):
    assert not command("export", built[1], "first").stderr
    os.utime(built[1] / "saturated.csv", (0, 0))
    assert "the tables are older than" in command("export", built[1], "second").stderr


def test_a_model_without_tables_says_so(built, command):
    (built[1] / "superheated.csv").unlink()
    assert "has no tables yet" in command("export", built[1], "out").stderr
