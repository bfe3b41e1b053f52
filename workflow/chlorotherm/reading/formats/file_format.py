"""What a file format says of itself, and what its reader is told."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from chlorotherm.reading.grid import Grid, Row

SheetFilter = Callable[[str], bool]
HeaderScore = Callable[[list[Row]], float]


@dataclass(frozen=True)
class GridOptions:
    """The caller's wishes. A format ignores those that do not concern it."""

    as_shown: bool  # round away the digits that a number format hides
    wanted: SheetFilter  # by name; any other sheet may be left empty
    header_score: HeaderScore  # how good a header some rows have, which helps to find a delimiter


@dataclass(frozen=True)
class FileFormat:
    """`read` is given a file's path and bytes. Several grids are told apart by their `sheet`."""

    suffixes: tuple[str, ...]  # in lower case; they pick files out of a folder, and no more
    recognises: Callable[[bytes], bool] | None  # None for plain text, which takes what is left
    read: Callable[[Path, bytes, GridOptions], list[Grid]]
    sure_suffixes: tuple[str, ...] = ()  # those of `suffixes` that notes never have
    rank: int = 100  # the more usual for tables, the lower
