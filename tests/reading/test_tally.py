"""Every number is in a table, or is counted as left out."""

from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import save
from tests.reading.layout_builders import STATES, long


def test_row_numbers_and_commented_rows_are_left_out(tmp_path):
    header, *rows = long()
    numbered = [[str(n), *row] for n, row in enumerate(rows)]
    path = save(tmp_path / "table.csv", [["", *header], *numbered, ["#24", *rows[0]]])
    reading = read_tables([path])
    assert len(reading.sets[0].tables[0].cells()) == 6 * len(STATES)
    assert reading.left_out == {path: len(STATES) + 7}
