"""Audited tables as pandas DataFrames, with every suggested repair made."""

from collections.abc import Mapping, Sequence

import pandas as pd

from chlorotherm.reading.frames import FrameGrid
from chlorotherm.reading.printed import Cell, Table, tidy
from chlorotherm.reading.text import parse_number
from chlorotherm.report.audit.text import table_title


def _number(cell: Cell, first: Cell, repairs: Mapping[Cell, str]) -> float:
    """In the unit of its column's first cell."""
    number = parse_number(tidy(repairs.get(cell, cell.text)))
    if (cell.unit.scale, cell.unit.offset) == (first.unit.scale, first.unit.offset):
        return number
    return float(first.unit.from_si(cell.unit.to_si(number)))


def _states(table: Table, repairs: Mapping[Cell, str]) -> pd.DataFrame:
    columns = {}
    for name, cells in table.columns.items():
        unit = cells[0].unit.text
        heading = f"{name} [{unit}]" if unit else name
        columns[heading] = [_number(cell, cells[0], repairs) for cell in cells]
    return pd.DataFrame(columns)


def corrected_states(tables: Sequence[Table], repairs: Mapping[Cell, str]) -> pd.DataFrame:
    """One row a state. Of several tables, the first level of the index names each."""
    frames = [_states(table, repairs) for table in tables]
    if len(frames) == 1:
        return frames[0]
    titles = [table_title(table) for table in tables]
    keys = [
        f"{title} ({titles[: place + 1].count(title)})" if titles.count(title) > 1 else title
        for place, title in enumerate(titles)
    ]
    return pd.concat(frames, keys=keys, names=["table", "state"])


def _repaired(values: list[object], repairs: dict[int, str]) -> list[object]:
    """Text stays text."""
    for row, text in repairs.items():
        number = float(text)
        if isinstance(values[row], str):
            values[row] = text
        else:
            stays_whole = isinstance(values[row], int) and number.is_integer()
            values[row] = int(number) if stays_whole else number
    return values


def corrected_frame(
    frame: pd.DataFrame, source: FrameGrid, repairs: Mapping[Cell, str]
) -> pd.DataFrame:
    """A copy in the frame's own shape. A repair of a label in its header is not made."""
    by_column: dict[int, dict[int, str]] = {}
    for cell, text in repairs.items():
        if cell.line > source.header_rows:
            by_column.setdefault(cell.column - 1, {})[cell.line - 1 - source.header_rows] = text
    copy = frame.copy()
    levels = [frame.index.get_level_values(n).tolist() for n in range(source.index_columns)]
    for column, texts in by_column.items():
        place = column - source.index_columns
        if place >= 0:
            values = _repaired(copy.iloc[:, place].tolist(), texts)
            copy.isetitem(place, pd.Series(values).to_numpy())
        else:
            _repaired(levels[column], texts)
            index = pd.MultiIndex.from_arrays(levels, names=frame.index.names)
            copy.index = index if len(levels) > 1 else index.get_level_values(0)
    return copy
