"""Matrices of one property each, on several sheets or in several files, as one table."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from chlorotherm.reading.layouts.lines import KEYS
from chlorotherm.reading.printed import Cell, Layout, Table


def are_complementary(parts: Sequence[tuple[Layout, Collection[str]]]) -> bool:
    """Whether tables with these layouts and columns are matrices that share no property."""
    values = [name for _, names in parts for name in names if name not in KEYS]
    matrices = all(layout is Layout.MATRIX for layout, _ in parts)
    return matrices and len(parts) > 1 and len(set(values)) == len(values)


def joined(tables: list[Table]) -> list[Table]:
    matrices = [table for table in tables if table.layout is Layout.MATRIX]
    if not are_complementary([(table.layout, table.columns) for table in matrices]):
        return tables
    states: list[dict[str, Cell]] = []
    at: dict[tuple[object, ...], int] = {}
    saturated = set()
    for table in matrices:
        for row in range(len(table)):
            cells = {name: column[row] for name, column in table.columns.items()}
            marked = row in table.saturated_rows
            place = (*(f"{cells[key].guess:.9g}" for key in KEYS), marked)
            if place not in at or set(cells) & set(states[at[place]]) != set(KEYS):
                at[place] = len(states)
                states.append({})
            states[at[place]] = cells | states[at[place]]
            saturated.update([at[place]] * marked)
    first = {
        name: cells[0] for table in reversed(matrices) for name, cells in table.columns.items()
    }
    columns = {
        name: [state.get(name) or replace(first[name], text="", column=0) for state in states]
        for name in dict.fromkeys(name for table in matrices for name in table.columns)
    }
    lost = any(table.zeros_lost for table in matrices)
    whole = replace(
        matrices[0], columns=columns, saturated_rows=frozenset(saturated), zeros_lost=lost
    )
    return [whole, *(table for table in tables if table.layout is not Layout.MATRIX)]
