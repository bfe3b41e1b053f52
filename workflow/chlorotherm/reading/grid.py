"""A text file or one sheet of a workbook as rows of text, before anything is understood."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_uppercase

from chlorotherm.errors import Problem, refuse
from chlorotherm.reading.numbers import looks_numeric

MAX_ROWS = 200_000
MAX_COLUMNS = 200
Row = tuple[int, list[str]]  # the line, counted from 1, and its fields
Place = tuple[int, int]  # line and column, counted from 1


def column_letter(column: int) -> str:
    """A column, counted from 1, as a spreadsheet names it.

    >>> column_letter(28)
    'AB'
    """
    if not column:
        return ""
    leading, last = divmod(column - 1, len(ascii_uppercase))
    return column_letter(leading) + ascii_uppercase[last]


def problem_in(path: Path, sheet: str, line: int, cause: str) -> Problem:
    return Problem(path, line, f"sheet '{sheet}': {cause}" if sheet else cause)


@dataclass(frozen=True)
class Grid:
    path: Path
    rows: list[Row]
    sheet: str = ""
    delimiter: str = ""  # of a text file
    aligned: bool = False  # spaces set its columns in line, so a gap shows which field is empty
    hidden: bool = False
    comments: list[Row] = field(default_factory=list)  # lines that begin with #, without it
    merged: dict[Place, Place] = field(default_factory=dict)  # a covered cell: the one above it
    uncalculated: frozenset[Place] = frozenset()  # formulas that were saved without a value
    notes: list[Problem] = field(default_factory=list)  # what was assumed in reading
    passed_over: list[Problem] = field(default_factory=list)  # content that `rows` leaves out
    hidden_numbers: int = 0  # how many of that content's cells are numbers

    def problem(self, line: int, cause: str) -> Problem:
        return problem_in(self.path, self.sheet, line, cause)

    def uncalculated_problem(self, places: Iterable[Place] = ()) -> Problem:
        (line, column), *others = sorted(places or self.uncalculated)
        more = f", as were {len(others)} more" if others else ""
        return self.problem(
            line,
            f"the formula in {column_letter(column)}{line} was saved without its value{more}; "
            "open the workbook in a spreadsheet program and save it again",
        )


def trimmed(path: Path, rows: Iterable[Row]) -> Iterator[Row]:
    """Drop blank rows and trailing empty fields, and hold the limits."""
    filled = ((line, fields) for line, fields in rows if any(map(str.strip, fields)))
    for count, (line, fields) in enumerate(filled):
        if count >= MAX_ROWS:
            raise refuse(path, line, f"the table has more than the limit of {MAX_ROWS} rows")
        fields = [text.strip() for text in fields]
        while not fields[-1]:
            fields.pop()
        if len(fields) > MAX_COLUMNS:
            raise refuse(path, line, f"the row has more than the limit of {MAX_COLUMNS} columns")
        yield line, fields


def is_comment(fields: list[str]) -> bool:
    """A row that begins with #N/A, or with a column headed #, is no comment. `#0, 1.5` is one."""
    if len(fields) == 1:
        return fields[0].startswith("#")
    is_numbers = fields[0].startswith("#") and all(map(looks_numeric, (fields[0][1:], fields[1])))
    return is_numbers or fields[0].startswith(("# ", "##"))
