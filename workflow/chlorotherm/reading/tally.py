"""Count the numbers of a grid that are in no table, so that none can vanish unnoticed."""

from collections import Counter
from collections.abc import Iterable

from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import Field, split_label
from chlorotherm.reading.layouts.lines import BRACKETED, is_number
from chlorotherm.reading.printed import Table


def _numbers_in(text: str) -> int:
    """A label may hold two: a pressure and its boiling point."""
    if not text:
        return 0
    if is_number(text) or BRACKETED.fullmatch(text):
        return 0 if text[0].isalpha() else 1  # R717 is a name
    label, _ = split_label(Field(text, 0, 0))
    if label is None:
        return 0
    return 2 if label.boiling else 1


def numbers_left_out(grid: Grid, tables: Iterable[Table]) -> int:
    """Those in comments and in hidden cells count too."""
    taken = Counter(
        (cell.line, cell.column)
        for table in tables
        for cell in table.cells()
        if (cell.file, cell.sheet) == (grid.path, grid.sheet)
    )
    left_out = grid.hidden_numbers
    for line, texts in (*grid.rows, *grid.comments):
        for column, text in enumerate(texts, start=1):
            left_out += max(_numbers_in(text) - taken[line, column], 0)
    return left_out
