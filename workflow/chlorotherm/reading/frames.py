"""A pandas DataFrame as a grid: the rows and columns that it would have as a CSV file."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from chlorotherm.reading.grid import Grid, trimmed

_NAME = Path("DataFrame")  # in place of a file's


@dataclass(frozen=True)
class FrameGrid:
    grid: Grid
    header_rows: int
    index_columns: int


def _text(value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    text = str(value)
    return "" if text.startswith("Unnamed: ") else text  # what pandas calls an empty heading


def _index_holds_data(index: pd.Index) -> bool:
    """Unnamed whole numbers only number the rows."""
    return any(name is not None for name in index.names) or index.dtype.kind not in "iu"


def _header(frame: pd.DataFrame, index_names: list[str]) -> list[list[str]]:
    """A row for each level. Columns that are merely numbered have none."""
    columns = frame.columns
    if columns.name is None and columns.equals(pd.RangeIndex(len(columns))):
        return [index_names] if any(index_names) else []
    rows = [
        [""] * len(index_names) + [_text(label) for label in columns.get_level_values(level)]
        for level in range(columns.nlevels)
    ]
    rows[-1][: len(index_names)] = index_names
    if len(index_names) == 1 and columns.name is not None:  # the corner of a pivot table
        rows[-1][0] += f" \\ {columns.name}"
    return rows


def grid_of(frame: pd.DataFrame) -> FrameGrid:
    levels = range(frame.index.nlevels if _index_holds_data(frame.index) else 0)
    header = _header(frame, [_text(frame.index.names[level]) for level in levels])
    columns = [frame.index.get_level_values(level).to_numpy() for level in levels]
    columns += [frame.iloc[:, place].to_numpy() for place in range(frame.shape[1])]
    body = [[_text(value) for value in row] for row in zip(*columns, strict=True)]
    rows = list(trimmed(_NAME, enumerate(header + body, start=1)))
    return FrameGrid(Grid(_NAME, rows, delimiter=","), len(header), len(levels))
