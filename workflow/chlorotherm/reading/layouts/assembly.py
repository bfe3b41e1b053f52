"""The tables of a grid, put together from its sections.

A draft carries on the one before it if it is of the same kind and in the same units. Entries that
were printed apart are then brought into one state: the properties of several matrices, and the
liquid and vapour of a table that has a row for each phase.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from chlorotherm.errors import Problem, collecting
from chlorotherm.reading.caption_words import LIQUID, VAPOUR
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.layouts.drafts import Draft, DraftState
from chlorotherm.reading.layouts.section_columns import SectionColumns
from chlorotherm.reading.layouts.section_reader import read_section, section_columns
from chlorotherm.reading.layouts.sections import sections
from chlorotherm.reading.numbers import read_number
from chlorotherm.reading.printed import Layout, TableKind
from chlorotherm.reading.units import familiar_unit


def _as_printed(entry: CaptionedNumber | None) -> tuple[float, str] | None:
    """A key's number and unit, if it has a number."""
    if entry is None:
        return None
    number = read_number(entry.field.text.replace(",", "."), ".")
    return None if math.isnan(number) else (number, entry.caption.unit)


def _T_and_P(state: DraftState) -> tuple[object, ...]:
    return tuple(_as_printed(state.entries.get(key)) for key in KEYS)


def _gathered(states: list[DraftState]) -> list[DraftState]:
    """Bring together the properties of a state that several matrices print apart."""
    gathered = []
    first_at: dict[tuple[object, ...], DraftState] = {}
    for state in states:
        earlier = first_at.setdefault((_T_and_P(state), state.saturated, state.phase), state)
        if earlier is not state and state.values.keys().isdisjoint(earlier.entries):
            earlier.entries |= state.values
        else:
            gathered.append(state)
    return gathered


def _as_saturated_state(pair: list[DraftState]) -> DraftState | None:
    """None if a property has a column only in a single-phase table."""
    entries = {name: entry for name, entry in pair[0].entries.items() if name in KEYS}
    for state in pair:
        for entry in state.values.values():
            caption = replace(entry.caption, phase=state.phase)
            if not caption.name:
                return None
            entries[caption.name] = CaptionedNumber(entry.field, caption)
    return DraftState(entries)


def _is_pair_of_phases(states: list[DraftState]) -> bool:
    return len(states) == 2 and {state.phase for state in states} == {LIQUID, VAPOUR}


def _with_phases_paired(states: list[DraftState]) -> list[DraftState]:
    """A liquid and a vapour at one T and P are saturated. If all are, so is the table."""
    states_at = defaultdict(list)
    for state in states:
        states_at[_T_and_P(state)].append(state)
    pairs = list(filter(_is_pair_of_phases, states_at.values()))
    for first, second in pairs:
        first.saturated = second.saturated = True
    saturated = list(filter(None, map(_as_saturated_state, pairs)))
    return saturated if len(saturated) == len(states_at) else states


def _same_unit(first: CaptionedNumber, second: CaptionedNumber) -> bool:
    """However it is spelt. A unit that is left unsaid is taken to be the same."""
    a, b = (familiar_unit(entry.caption.scaled_unit) for entry in (first, second))
    return not (a and b) or (a.scale, a.offset) == (b.scale, b.offset)


def _goes_on_heating(table: Draft, part: Draft) -> bool:
    """Where T starts afresh, the next gas begins."""
    last = _as_printed(table.states[-1].entries.get("T"))
    first = _as_printed(part.states[0].entries.get("T"))
    return last is not None and first is not None and first > last


def _continues(table: Draft, part: Draft) -> bool:
    """Whether a draft carries on a table. Pressures may change their unit on the way."""
    ending = replace(table, states=table.states[-1:])
    if ending.kind is not part.kind:
        return False
    before = table.states[-1].entries
    after = part.states[-1].entries
    if part.kind is not TableKind.SINGLE_PHASE and list(before) != list(after):
        return False
    if part.kind is TableKind.IDEAL_GAS and not _goes_on_heating(table, part):
        return False
    shared = [name for name in before if name in after and name != "P"]
    return all(_same_unit(before[name], after[name]) for name in shared)


def headed_sections(
    grid: Grid, columns: Sequence[Caption], unread: list[Problem]
) -> list[SectionColumns]:
    """With the captions that the headers give, or the user's `columns`."""
    found = []
    for section in sections(grid, columns):
        with collecting(unread):
            found.append(section_columns(grid, section, columns))
    return found


def assembled(found: Sequence[SectionColumns], unread: list[Problem]) -> list[Draft]:
    """The tables of some sections. Numbers that none of them takes are noted in `unread`."""
    parts = [part for section in found for part in read_section(section, unread)]
    tables: list[Draft] = []
    for part in parts:
        if tables and _continues(tables[-1], part):
            tables[-1].extend(part)
        else:
            tables.append(part)
    for table in tables:
        if table.layout is Layout.MATRIX:
            table.states = _gathered(table.states)
        if table.kind is TableKind.SINGLE_PHASE and any(state.phase for state in table.states):
            table.states = _with_phases_paired(table.states)
    return tables


def find_tables(grid: Grid, columns: Sequence[Caption], unread: list[Problem]) -> list[Draft]:
    """The tables in a grid, by their headings alone."""
    return assembled(headed_sections(grid, columns, unread), unread)


def _is_labelled_by_sheet(draft: Draft) -> bool:
    from_name = (entry.field.column == 0 for entry in draft.states[0].entries.values())
    return bool(draft.grid.sheet) and any(from_name)


def across_sheets(drafts: list[Draft]) -> list[Draft]:
    """Sheets that are named by their pressure or temperature are the blocks of one table."""
    tables: list[Draft] = []
    for draft in drafts:
        if _is_labelled_by_sheet(draft):
            for state in draft.states:
                state.entries = {
                    name: replace(entry, field=entry.field._replace(sheet=draft.grid.sheet))
                    for name, entry in state.entries.items()
                }
            if tables and _is_labelled_by_sheet(tables[-1]) and _continues(tables[-1], draft):
                tables[-1].extend(draft)
                continue
        tables.append(draft)
    return tables
