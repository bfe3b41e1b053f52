"""What to tell the user of the numbers in a section that no draft took."""

from chlorotherm.errors import Problem
from chlorotherm.reading.caption_words import is_unchecked_property
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.layouts.drafts import Draft
from chlorotherm.reading.layouts.lines import field_at, is_number
from chlorotherm.reading.layouts.matrices import is_matrix
from chlorotherm.reading.layouts.named_columns import LEFT_OUT, NAME_THE_COLUMNS
from chlorotherm.reading.layouts.section_columns import ColumnGroup, SectionColumns


class NoLawFor(Problem):
    """A column such as a viscosity, which is left out and is no gap in the audit."""


def _is_waived(section: SectionColumns, column: int, used: set[int]) -> bool:
    """The user has left it out, or it merely numbers the rows or repeats their labels."""
    if section.captions.get(column) is LEFT_OUT:
        return True
    texts = section.texts(column)
    for first in (0, 1):
        if texts == [str(first + n) for n in range(len(texts))]:
            return True
    return any(texts == section.texts(other) for other in used if section.name(other) in KEYS)


def _why_nothing_is_read(section: SectionColumns, left: list[int]) -> str:
    names = {section.name(column) for column in left}
    has_key = any(name in KEYS for name in names)
    has_value = any(name not in ("", *KEYS) for name in names)
    if has_key and has_value:
        absent = "pressure" if "T" in names else "temperature"
        return (
            f"no {absent} was found for these rows; write the like of 'P = 1 bar' above them, "
            f"or {NAME_THE_COLUMNS}"
        )
    if is_matrix(section):
        return (
            "a matrix whose title names no property; give its rows, its columns and its "
            'values, as in --columns "T [K],P [atm],V [L/mol]"'
        )
    return (
        "the numbers from here on have no header that is known, and the laws do not show what "
        f"they are; {NAME_THE_COLUMNS}"
    )


def _column_title(section: SectionColumns, column: int) -> str:
    cell = next(row[column] for row in section.rows if column in row)
    letter = column_letter(cell.column)
    caption = section.captions.get(column)
    return f"{letter} '{caption.text}'" if caption and caption.text else letter


def _column_titles(section: SectionColumns, columns: list[int]) -> str:
    noun = "columns" if len(columns) > 1 else "column"
    return f"{noun} {', '.join(_column_title(section, column) for column in columns)}"


def _why_some_are_left(section: SectionColumns, groups: list[ColumnGroup], left: list[int]) -> str:
    if any(not group.columns for group in groups):
        cause = "no label says which pressure or temperature they are for"
    elif any(section.name(column) for column in left):
        cause = "not among the quantities that are checked, or given twice"
    else:
        cause = "not among the quantities that are checked"
    return f"{_column_titles(section, left)}: {cause}"


def unread_columns(section: SectionColumns, groups: list[ColumnGroup]) -> list[Problem]:
    used = {column for group in groups for column in group.columns.values()}
    left = [c for c in section.numeric if c not in used and not _is_waived(section, c, used)]
    if not used:
        return [section.grid.problem(section.first_line, _why_nothing_is_read(section, left))]
    headings = {column: section.captions.get(column, Caption()).text for column in left}
    lawless = [column for column in left if is_unchecked_property(headings[column])]
    others = [column for column in left if column not in lawless]
    problems = []
    if others:
        cause = _why_some_are_left(section, groups, others)
        problems.append(section.grid.problem(section.header_line, cause))
    if lawless:
        cause = f"{_column_titles(section, lawless)}: no law of thermodynamics checks such numbers"
        problem = section.grid.problem(section.header_line, cause)
        problems.append(NoLawFor(problem.file, problem.line, problem.cause))
    return problems


def unplaced_numbers(
    section: SectionColumns, groups: list[ColumnGroup], drafts: list[Draft]
) -> list[Problem]:
    """Numbers in a column that is read, whose row says nothing of what they are."""
    states = [state for draft in drafts for state in draft.states]
    placed = {entry.field for state in states for entry in state.entries.values()}
    columns = [column for group in groups for column in group.value_columns]
    cells = [field_at(row, column) for row in section.rows for column in columns]
    lost = [cell for cell in cells if cell not in placed and is_number(cell.text)]
    if not lost:
        return []
    cause = f"nothing says what the number {lost[0].text} is"
    if len(lost) > 1:
        cause += f", and {len(lost) - 1} more after it"
    return [section.grid.problem(lost[0].line, cause)]
