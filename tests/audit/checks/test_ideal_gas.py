"""Slips in each column of a synthetic ideal-gas table."""

import pytest

from chlorotherm.audit.findings import Kind
from chlorotherm.reading.printed import TableKind
from tests.audit.synthetic import findings_in, ideal_gas_columns, printed, repairs, table


def findings(columns):
    return findings_in(table(TableKind.IDEAL_GAS, **columns))


def test_a_clean_table_has_no_finding():
    assert findings(ideal_gas_columns()) == []


@pytest.mark.parametrize("name", list(ideal_gas_columns()))
def test_a_wrong_digit_is_repaired(name):
    columns = ideal_gas_columns()
    right = columns[name][7]
    at = [place for place, character in enumerate(right) if character.isdigit()][1]
    columns[name][7] = right[:at] + str((int(right[at]) + 3) % 10) + right[at + 1 :]
    (finding,) = findings(columns)
    assert repairs(finding) == {(name, 7): right}


def test_no_law_reaches_across_a_transition():
    columns = {name: ideal_gas_columns()[name] for name in ("T", "Cp_ideal", "H_ideal", "S_ideal")}
    for name, jump in (("T", 0), ("Cp_ideal", 0), ("H_ideal", 8000), ("S_ideal", 10)):  # at 800 K
        after = [float(text) + jump for text in columns[name][10:]]
        columns[name][11:] = printed(after, ".3f" if name[0] in "CS" else ".0f")
    assert findings(columns) == []


def test_an_enthalpy_in_another_unit_is_one_finding():
    columns = {name: ideal_gas_columns()[name] for name in ("T", "H_ideal", "S_ideal")}
    columns["H_ideal"] = printed([float(text) / 1000 for text in columns["H_ideal"]], ".3f")
    (finding,) = findings(columns)
    assert (finding.kind, finding.suggested) == (Kind.UNIT, "× 1000")


def test_another_gas_constant_is_a_finding_and_no_wider_tolerance():
    columns = {name: ideal_gas_columns()[name] for name in ("T", "H_ideal")}
    rows = zip(columns["T"], columns["H_ideal"], strict=True)
    columns["U_ideal"] = printed([float(H) - 9 * float(T) for T, H in rows], ".0f")
    (finding,) = findings(columns)
    assert "1.082 times the gas constant" in finding.evidence
