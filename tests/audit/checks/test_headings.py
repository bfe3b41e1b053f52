"""A law that fails in most rows is a finding."""

import numpy as np

from chlorotherm.audit.findings import Kind
from chlorotherm.audit.run import audit_tables
from chlorotherm.reading.printed import MassOrigin, TableKind, TableSet
from tests.audit.synthetic import findings_in, printed, saturated_columns, table


def with_energy(share_of_work):
    columns = saturated_columns()
    P, V, H = (np.array(columns[name], float) for name in ("P", "V_g", "H_g"))
    return columns | {"U_g": printed(H - share_of_work * P * V, ".0f")}


def test_a_column_of_something_else_is_not_judged_while_the_others_are():
    columns = with_energy(np.linspace(1, 9, 15))
    columns["U_g"][4] = "1234"
    right = columns["H_l"][6]
    columns["H_l"][6] = "18" + right[2:]
    made = table(TableKind.SATURATED, **columns)
    audit = audit_tables(TableSet([made], 0.1, MassOrigin.GIVEN))
    heading, digit = audit.findings
    assert heading.kind is Kind.HEADING and "No cell of U_g is judged" in heading.evidence
    assert (digit.cell.quantity, digit.suggested) == ("H_l", right)
    assert audit.unaudited == [(made, "U_g")]


def test_an_identity_that_every_row_misses_a_little_is_reported():
    columns = with_energy(np.linspace(1.02, 1.09, 15))
    (finding,) = findings_in(table(TableKind.SATURATED, **columns))
    assert finding.kind is Kind.DRIFT and "U = H − PV fails in 15 of 15 rows" in finding.evidence
