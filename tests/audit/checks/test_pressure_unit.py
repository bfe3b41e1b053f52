"""Pressures that go on in another unit."""

from chlorotherm.audit.findings import Kind
from chlorotherm.reading.printed import TableKind
from tests.audit.synthetic import findings_in, saturated_columns, table


def test_they_are_one_finding_that_converts_them():
    columns = saturated_columns()
    right = columns["P"][9:]
    columns["P"][9:] = [f"{float(text) / 1000:.3f}" for text in right]
    (finding,) = findings_in(table(TableKind.SATURATED, **columns))
    assert (finding.kind, finding.cell.line) == (Kind.UNIT, 9)
    assert list(finding.corrections.values()) == right
