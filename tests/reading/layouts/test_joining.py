"""Matrices of one property each make one table."""

from tests.printed_tables import (
    save,
)
from tests.reading.layout_builders import HEAD, WORDS, assert_states, matrix


def test_a_sheet_for_each_property_makes_one_table(tmp_path):
    sheets = {WORDS[n]: [[HEAD[n]], *matrix(name)] for n, name in enumerate("vuhs")}
    table, _ = assert_states(save(tmp_path / "book.xlsx", sheets))
    assert table.columns["H"][0].sheet == "Enthalpy"
