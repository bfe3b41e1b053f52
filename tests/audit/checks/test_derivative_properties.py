"""An isobar of water through its boiling point, laid out as the NIST WebBook exports it."""

import pytest
from CoolProp.CoolProp import PropsSI

import chlorotherm
from tests.printed_tables import save

COLUMNS = {
    "Density (kg/m3)": ("D", 1),
    "Enthalpy (kJ/kg)": ("H", 1e3),
    "Entropy (J/g*K)": ("S", 1e3),
    "Cv (J/g*K)": ("Cvmass", 1e3),
    "Cp (J/g*K)": ("C", 1e3),
    "Sound Spd. (m/s)": ("A", 1),
    "Viscosity (uPa*s)": ("V", 1e-6),
}


@pytest.fixture
def rows():
    def row(T):
        values = (PropsSI(key, "T", T, "P", 1e6, "Water") / unit for key, unit in COLUMNS.values())
        return [f"{T:.2f}", "1.0000", *(f"{value:#.5g}" for value in values)]

    return [["Temperature (K)", "Pressure (MPa)", *COLUMNS], *map(row, range(300, 620, 10))]


def test_it_passes_whole_though_no_law_checks_the_viscosity(rows, tmp_path):
    result = chlorotherm.audit_tables(save(tmp_path / "table.csv", rows))
    assert result.clean and "Viscosity" in result.not_audited[0]


def test_a_slip_in_each_is_found(rows, tmp_path):
    places = [(6, 5), (24, 6), (10, 7)]
    for row, column in places:
        rows[row][column] = f"{1.01 * float(rows[row][column]):#.5g}"
    findings = chlorotherm.audit_tables(save(tmp_path / "table.csv", rows)).findings
    found = zip(findings.line, findings.quantity, strict=True)
    assert sorted(found) == [(7, "Cv"), (11, "w"), (25, "Cp")]
