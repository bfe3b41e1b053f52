"""Files and their sheets, as tables of one fluid or of several."""

import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    save,
)
from tests.reading.layout_builders import TEXTBOOK, long, saturated_rows


def test_a_workbook_is_read_sheet_by_sheet_unless_sheets_are_named(tmp_path):
    sheets = {"Gas": long(), "Boiling": [TEXTBOOK, *saturated_rows()], "Notes": [["From a book"]]}
    path = save(tmp_path / "book.xlsx", sheets)
    reading = read_tables([path])
    assert [[table.name for table in s.tables] for s in reading.sets] == [["Gas"], ["Boiling"]]
    assert "sheet 'Notes'" in reading.unread[0].cause
    together = read_tables([path], sheets=["gas", "Boiling"])
    assert [len(s.tables) for s in together.sets] == [2] and not together.unread
    with pytest.raises(ChlorothermError, match="did you mean 'Boiling'"):
        read_tables([path], sheets=["Boilng"])


def test_a_formula_that_the_table_contradicts_is_pointed_out(tmp_path):
    (note,) = read_tables([save(tmp_path / "table.csv", long())], formula="CO2").notes
    assert "44.01 g/mol" in note.cause and "17.0" in note.cause
