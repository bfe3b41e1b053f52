"""Matrices of one property each, on several sheets or in several files, as one table.

Their units are known by now, so states are matched by T and P in SI. The first matrix to print a
state supplies its T and P. What no matrix prints for a state is a blank cell.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.printed import Cell, Layout, Table

_MATCHING_DIGITS = 9  # so that the rounding in a change of units does not keep states apart


@dataclass
class _JoinedState:
    saturated: bool
    cells: dict[str, Cell] = field(default_factory=dict)


def are_complementary(parts: Sequence[tuple[Layout, Collection[str]]]) -> bool:
    """Whether tables with these layouts and columns are matrices that share no property."""
    values = [name for _, names in parts for name in names if name not in KEYS]
    matrices = all(layout is Layout.MATRIX for layout, _ in parts)
    return matrices and len(parts) > 1 and len(set(values)) == len(values)


def _states(matrices: list[Table]) -> list[_JoinedState]:
    states = []
    latest_at: dict[tuple[object, ...], _JoinedState] = {}
    for table in matrices:
        for row in range(len(table)):
            cells = {name: column[row] for name, column in table.columns.items()}
            saturated = row in table.saturated_rows
            place = (*(f"{cells[key].guess:.{_MATCHING_DIGITS}g}" for key in KEYS), saturated)
            state = latest_at.get(place)
            # A state that one matrix prints twice stays two states.
            if state is None or cells.keys() & state.cells.keys() != set(KEYS):
                state = latest_at[place] = _JoinedState(saturated)
                states.append(state)
            state.cells = cells | state.cells
    return states


def _as_one(matrices: list[Table]) -> Table:
    states = _states(matrices)
    first_cells: dict[str, Cell] = {}
    for table in matrices:
        for name, cells in table.columns.items():
            first_cells.setdefault(name, cells[0])
    columns = {
        name: [state.cells.get(name) or replace(first, text="", column=0) for state in states]
        for name, first in first_cells.items()
    }
    return replace(
        matrices[0],
        columns=columns,
        saturated_rows=frozenset(row for row, state in enumerate(states) if state.saturated),
        zeros_lost=any(table.zeros_lost for table in matrices),
    )


def joined(tables: list[Table]) -> list[Table]:
    matrices = [table for table in tables if table.layout is Layout.MATRIX]
    others = [table for table in tables if table.layout is not Layout.MATRIX]
    if not are_complementary([(table.layout, table.columns) for table in matrices]):
        return tables
    return [_as_one(matrices), *others]
