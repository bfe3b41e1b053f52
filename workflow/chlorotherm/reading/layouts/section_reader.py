"""Which state and which property each number of a section belongs to.

The columns are divided into groups, each of which describes one state in a row: a plain table is
one group, and each isobar of a page or each column of a matrix is another. A group gives a draft.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from chlorotherm.errors import Problem
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.layouts.column_groups import column_groups
from chlorotherm.reading.layouts.drafts import Draft, DraftState
from chlorotherm.reading.layouts.group_states import states_of
from chlorotherm.reading.layouts.lines import Line
from chlorotherm.reading.layouts.matrices import is_matrix, matrix_groups
from chlorotherm.reading.layouts.named_columns import name_columns
from chlorotherm.reading.layouts.section_columns import ColumnGroup, SectionColumns
from chlorotherm.reading.layouts.sections import Section
from chlorotherm.reading.layouts.unread import unplaced_numbers, unread_columns
from chlorotherm.reading.printed import Layout, TableKind
from chlorotherm.reading.text import parse_number

_FEWEST_ONES = 3  # in a row of factors; a row of data may well hold two


def _powers_of_ten(row: Line) -> dict[int, int]:
    """Each column's power, if this is a row of factors such as `1 1 1e-3 1`."""
    ones = sum(cell.text == "1" for cell in row.values())
    if ones < _FEWEST_ONES or ones <= len(row) / 2:
        return {}
    powers = {}
    for column, cell in row.items():
        number = parse_number(cell.text)
        if not (number > 0 and math.log10(number).is_integer()):
            return {}
        powers[column] = int(math.log10(number))
    return powers


def _apply_factors(section: SectionColumns) -> None:
    powers = _powers_of_ten(section.rows[0])
    for column, power in powers.items():
        if caption := section.captions.get(column):
            section.captions[column] = replace(caption, power=caption.power + power)
    if powers and len(section.rows) > 1:
        section.rows = section.rows[1:]


def _shares_its_keys(draft: Draft) -> bool:
    """Whether one printed T or P serves more than two states, on average."""
    printed = min(len({id(state.entries.get(key)) for state in draft.states}) for key in KEYS)
    return printed < len(draft.states) / 2


def section_columns(grid: Grid, found: Section, given: Sequence[Caption]) -> SectionColumns:
    """`given` are the user's names for the columns."""
    section = SectionColumns(grid, found)
    if given:
        name_columns(section, given)
    _apply_factors(section)
    return section


def _draft(
    section: SectionColumns, group: ColumnGroup, layout: Layout, states: list[DraftState]
) -> Draft:
    draft = Draft(section.grid, layout, states, section.header_line)
    own = group.columns.values()
    draft.wrong_headings = [wrong for wrong in section.wrong_headings if wrong.column in own]
    is_plain = layout is Layout.ROWS and draft.kind is TableKind.SINGLE_PHASE
    if is_plain and (group.label or _shares_its_keys(draft)):
        draft.layout = Layout.BLOCKS
    return draft


def read_section(section: SectionColumns, unread: list[Problem]) -> list[Draft]:
    """A draft for each group of columns."""
    if is_matrix(section):
        groups = matrix_groups(section)
        layout = Layout.MATRIX
    else:
        groups = column_groups(section)
        layout = Layout.SIDE_BY_SIDE if len(groups) > 1 else Layout.ROWS

    drafts = []
    for group in groups:
        if group.columns and (states := states_of(section, group)):
            drafts.append(_draft(section, group, layout, states))
    unread += unread_columns(section, groups)
    unread += unplaced_numbers(section, groups, drafts)
    return drafts
