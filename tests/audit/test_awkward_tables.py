"""Small synthetic tables, each with one trap for the reader, and at most one planted error."""

from pathlib import Path

import pytest

import chlorotherm
from chlorotherm.reading.table_reader import read_tables

FOLDER = Path(__file__).with_name("awkward_tables")
# The columns in order; then the line, column and repair of the planted error.
READINGS = {
    "brackets.csv": ("T P V H S", (21, "D", "-15366")),
    "conditional_format.xlsx": ("T P V_l V_g H_l H_g S_l S_g", (10, "C", "0.00081824")),
    "format_hides_digit.xlsx": ("T P V_g H_l H_g S_l S_g", None),
    "grouped_with_final_point.csv": ("T P V_g H_g", None),
    "hlv_unknown.csv": ("T P H_l dH_vap H_g S_l dS_vap S_g", (6, "D", "307.11")),
    "ideal_gas.csv": ("T H_ideal U_ideal S_ideal", (7, "B", "26135")),
    "janaf_header.txt": ("T Cp_ideal S_ideal H_ideal dH_f", None),
    "padded_zeros.csv": ("T P V_l U_l H_l", None),
    "savetxt.txt": ("T P H_l H_g dH_vap", None),
    "sheet_named_by_pressure.xlsx": ("T V H S P", None),
    "twin_headers.txt": ("P T H_l H_g dH_vap rho_l rho_g", (6, "D", "507.1")),
    "unit_row_as_data.txt": ("T P H_l H_g S_l S_g", None),
}


def only_table(name):
    ((table,),) = (each.tables for each in read_tables([FOLDER / name]).sets)
    return table


@pytest.mark.parametrize("name", READINGS)
def test_the_columns_are_known_and_only_the_planted_error_is_found(name):
    columns, error = READINGS[name]
    assert list(only_table(name).columns) == columns.split()
    findings = chlorotherm.audit_tables(FOLDER / name).findings
    found = findings[["line", "column", "suggested"]].itertuples(index=False, name=None)
    assert list(found) == ([error] if error else [])


def test_the_gas_law_gives_the_unit_of_a_sheets_name():
    assert set(only_table("sheet_named_by_pressure.xlsx").values("P")) == {1e5, 2e5, 3e5}


def test_a_density_headed_p_is_one_finding_on_the_heading():
    result = chlorotherm.audit_tables(FOLDER / "density_headed_p.csv")
    (finding,) = result.findings.itertuples()
    assert (finding.kind, finding.line, finding.column) == ("heading", 1, "D")
    assert finding.suggested == "rho"
    assert list(*result.counts.values()) == [24 * 6, 0, 0]


def test_wrong_headings_are_one_finding_and_their_cells_are_still_audited(tmp_path):
    text = (FOLDER / "identity_fails_everywhere.csv").read_text(encoding="utf-8")
    path = tmp_path / "table.csv"
    path.write_text(text.replace("0.1196", "0.1916"), encoding="utf-8")
    heading, cell = chlorotherm.audit_tables(path).findings.itertuples()
    assert (heading.kind, heading.line) == ("heading", 1)
    assert "holds V_l," in heading.evidence and "'u (kJ/kg)' holds V_g " in heading.evidence
    assert "U_g" in heading.evidence  # no law can tell it from H_g here
    assert (cell.line, cell.quantity, cell.suggested) == (6, "V_g", "0.1196")


def test_columns_that_are_left_out_are_counted():
    result = chlorotherm.audit_tables(FOLDER / "unit_row_as_data.txt")
    assert list(*result.counts.values()) == [12 * 6, 0, 12 * 2]
    assert not result.clean
