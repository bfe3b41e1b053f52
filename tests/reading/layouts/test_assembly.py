"""Which sections make one table."""

from itertools import zip_longest

import pytest

from chlorotherm.reading.printed import TableKind
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    save,
)
from tests.reading.layout_builders import (
    TEXTBOOK,
    label_above_each_block,
    long,
    saturated_rows,
)


@pytest.mark.parametrize("beside", [False, True])
def test_two_tables_in_one_sheet(beside, tmp_path):
    first = [TEXTBOOK, *saturated_rows()]
    if beside:
        rows = [left + right for left, right in zip_longest(first, long(), fillvalue=[""] * 12)]
    else:
        rows = [*first, [], *label_above_each_block()]
    path = save(tmp_path / "both.csv", rows)
    (tables,) = read_tables([path]).sets
    assert [(table.kind, len(table)) for table in tables.tables] == [
        (TableKind.SATURATED, 13),
        (TableKind.SINGLE_PHASE, 24),
    ]
