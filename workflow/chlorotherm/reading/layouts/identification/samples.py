"""The numbers of some columns, and what the laws make of them under any names."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chlorotherm.reading.captions import Caption
from chlorotherm.reading.layouts.identification.column_laws import (
    ColumnLaw,
    LawVerdict,
    Over,
    verdict_on,
)
from chlorotherm.reading.layouts.inference.columns import neighbours
from chlorotherm.thermo.constants import Array

_MOST_ROWS = 60  # more add nothing to a verdict
_ROUNDING_OF_A_PRESSURE = 1e-3  # relatively, at most: an isobar's "0.1" is exact
_KEYS = (
    "T",
    "T_again",
    "P",
    "P_again",
)  # the names under which a column's numbers are made absolute

_Line = tuple[Over, int | None, int | None]  # with the columns of T and P, if it needs them


@dataclass(frozen=True)
class NumberColumn:
    heading: Caption
    numbers: Array  # as printed
    rounding: Array  # half a unit of the last digit


def _thinned(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    stride = 1 + rows.shape[-1] // _MOST_ROWS
    return rows[..., ::stride]


class Sample:
    """Columns by their number in the grid. Every verdict is kept, since a search asks again."""

    def __init__(self, columns: dict[int, NumberColumn]) -> None:
        self.columns = columns
        self._length = len(next(iter(columns.values())).numbers)
        self._rows: dict[_Line, NDArray[np.intp]] = {}
        self._taken: dict[tuple[object, ...], tuple[Array, Array]] = {}
        self._verdicts: dict[tuple[object, ...], LawVerdict] = {}

    def _find_rows(self, over: Over, T: int | None, P: int | None) -> NDArray[np.intp]:
        everyone = np.arange(self._length)
        if over is Over.ROWS:
            return everyone
        if over is Over.STEPS:
            return np.array([everyone[:-1], everyone[1:]])
        if over is Over.STRIDES:
            stride = 1 + self._length // 3
            return np.array([everyone[:-stride], everyone[stride:]])
        if T is None or P is None:
            return np.empty((2, 0), dtype=np.intp)
        fixed, moving = (P, T) if over is Over.ISOBARS else (T, P)
        return np.array(neighbours(self.columns[fixed].numbers, self.columns[moving].numbers))

    def _as_named(self, name: str, column: int, zero: float) -> tuple[Array, Array]:
        """A column's numbers and rounding. The keys are made absolute, and are mostly exact."""
        found = self.columns[column]
        if name in ("T", "T_again"):
            finest = float(np.nanmin(found.rounding))
            is_whole = finest >= 0.5
            return found.numbers - zero, np.full(self._length, 0.0 if is_whole else finest)
        if name == "P":
            absolute = found.numbers + found.heading.unit_offset
            return absolute, np.fmin(found.rounding, _ROUNDING_OF_A_PRESSURE * np.abs(absolute))
        if name == "P_again":
            return found.numbers + found.heading.unit_offset, found.rounding
        return found.numbers, found.rounding

    def _on_line(self, name: str, column: int, zero: float, line: _Line) -> tuple[Array, Array]:
        key = (name if name in _KEYS else "", column, zero if name in _KEYS else 0.0, line)
        if key not in self._taken:
            if line not in self._rows:
                self._rows[line] = _thinned(self._find_rows(*line))
            numbers, rounding = self._as_named(name, column, zero)
            self._taken[key] = numbers[self._rows[line]], rounding[self._rows[line]]
        return self._taken[key]

    def verdict(self, law: ColumnLaw, columns: Mapping[str, int], zero: float) -> LawVerdict:
        """`zero` is absolute zero, in the degrees of the column that is named T."""
        on_a_grid = law.over is Over.ISOBARS or law.over is Over.ISOTHERMS
        T, P = (columns.get("T"), columns.get("P")) if on_a_grid else (None, None)
        chosen = [columns[name] for name in law.names]
        key = (id(law), T, P, zero if "T" in law.names else None, *chosen)
        if key not in self._verdicts:
            taken = (self._on_line(n, columns[n], zero, (law.over, T, P)) for n in law.names)
            self._verdicts[key] = verdict_on(law, *zip(*taken, strict=True))
        return self._verdicts[key]
