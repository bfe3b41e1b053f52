"""The tables of a grid, put together from its sections."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from chlorotherm.errors import Problem, collecting
from chlorotherm.reading.captions import Caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.layouts.drafts import Draft, DraftState, SectionReader
from chlorotherm.reading.layouts.lines import KEYS
from chlorotherm.reading.layouts.sections import sections
from chlorotherm.reading.numbers import read_number
from chlorotherm.reading.printed import Layout, TableKind
from chlorotherm.reading.units import familiar_unit


def _number(entry: CaptionedNumber) -> float:
    return read_number(entry.field.text.replace(",", "."), ".")


def _place(state: DraftState) -> tuple[object, ...]:
    keys = (state.entries.get(name) for name in KEYS)
    numbers = [key and (_number(key), key.caption.unit) for key in keys]
    return (*(n if n and n[0] == n[0] else None for n in numbers), state.saturated, state.phase)


def _gathered(states: list[DraftState]) -> list[DraftState]:
    """Bring together the properties of a state that several matrices print apart."""
    gathered: list[DraftState] = []
    at: dict[tuple[object, ...], DraftState] = {}
    for state in states:
        earlier = at.setdefault(_place(state), state)
        values = {name: entry for name, entry in state.entries.items() if name not in KEYS}
        if earlier is state or not values.keys().isdisjoint(earlier.entries):
            gathered.append(state)
        else:
            earlier.entries |= values
    return gathered


def _with_phases_paired(states: list[DraftState]) -> list[DraftState]:
    """A liquid and a vapour at one T and P are saturated. If all are, so is the table."""
    at = defaultdict(list)
    for state in states:
        at[_place(state)[:2]].append(state)
    pairs = [pair for pair in at.values() if sorted(s.phase for s in pair) == ["g", "l"]]
    for state in (state for pair in pairs for state in pair):
        state.saturated = True
    if len(pairs) < len(at):
        return states
    joined = []
    for pair in pairs:
        entries = {name: entry for name, entry in pair[0].entries.items() if name in KEYS}
        for state in pair:
            for entry in (entry for name, entry in state.entries.items() if name not in KEYS):
                caption = replace(entry.caption, phase=state.phase)
                if not caption.name:  # it has a column only in a single-phase table
                    return states
                entries[caption.name] = CaptionedNumber(entry.field, caption)
        joined.append(DraftState(entries))
    return joined


def _same_unit(first: CaptionedNumber, second: CaptionedNumber) -> bool:
    """However it is spelt. A unit that is left unsaid is taken to be the same."""
    a, b = (familiar_unit(entry.caption.scaled_unit) for entry in (first, second))
    return not (a and b) or (a.scale, a.offset) == (b.scale, b.offset)


def _continues(table: Draft, part: Draft) -> bool:
    """Whether a draft carries on a table. Pressures may change their unit on the way."""
    if replace(table, states=table.states[-1:]).kind is not part.kind:
        return False
    before, after = table.states[-1].entries, part.states[-1].entries
    if part.kind is TableKind.SATURATED and list(before) != list(after):
        return False
    return all(_same_unit(before[n], after[n]) for n in before if n in after and n != "P")


def find_tables(grid: Grid, columns: Sequence[Caption], unread: list[Problem]) -> list[Draft]:
    """The tables in a grid. Numbers that none of them takes are noted in `unread`."""
    tables: list[Draft] = []
    for section in sections(grid, columns):
        with collecting(unread):
            for part in SectionReader(grid, section, unread).read(columns):
                if tables and _continues(tables[-1], part):
                    tables[-1].states += part.states
                else:
                    tables.append(part)
    for table in tables:
        if table.layout is Layout.MATRIX:
            table.states = _gathered(table.states)
        if table.kind is TableKind.SINGLE_PHASE and any(state.phase for state in table.states):
            table.states = _with_phases_paired(table.states)
    return tables
