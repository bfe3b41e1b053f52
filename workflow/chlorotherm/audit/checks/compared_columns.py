"""Percent columns of a paper's side tables: deviations, and shares of a whole."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.stages import Stage, check
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.thermo.constants import Array

_SHORT = 1e-3  # relative; an observed 91 beside a calculated 89.72 was divided by as it stands
_AGREES = 1.5  # last digits, within which a deviation follows a convention
_CLEAR_LEAD = 2  # rows by which the unusual denominator must win
_UNSIGNED = 0  # in place of the sign of an absolute deviation


@dataclass(frozen=True)
class ComparedColumns:
    """NAME_calc, NAME_obs (or NAME_table) and NAME_deviation, in that order in each row."""

    table: str
    name: str
    rows: list[tuple[Cell, ...]]

    @property
    def deviations(self) -> list[Cell]:
        return [deviation for _, _, deviation in self.rows]


def compared_columns(tables: dict[str, Table]) -> list[ComparedColumns]:
    found = []
    for stem, table in tables.items():
        for column in table.columns:
            if not column.endswith("_deviation"):
                continue
            name = column.removesuffix("_deviation")
            observed = f"{name}_obs" if f"{name}_obs" in table else f"{name}_table"
            if rows := table.complete_rows(f"{name}_calc", observed, column):
                found.append(ComparedColumns(stem, name, rows))
    return found


def _deviation_gap(sign: int, of_calculated: bool) -> Callable[..., Array]:
    def gap(calculated: Array, observed: Array, deviation: Array) -> Array:
        share = (calculated - observed) / (calculated if of_calculated else observed)
        return deviation - (np.abs(share) if sign == _UNSIGNED else sign * share)

    return gap


def _quoted_exactly(cells: tuple[Cell, ...], steps: Array) -> Array:
    """A short observed value is no rounded one, and gets no more slack than the calculated."""
    calculated, observed, deviation = steps
    if observed > _SHORT * abs(cells[1].guess):
        observed = np.fmin(calculated, observed)
    return np.array([calculated, observed, deviation])


def _agreeing_rows(
    reading: BestReading, table: list[ComparedColumns], sign: int, of_calculated: bool
) -> int:
    rows = [row for columns in table for row in columns.rows]
    values = np.array([reading.values(row) for row in rows]).T
    steps = np.array([deviation.resolution for _, _, deviation in rows])
    return int(np.sum(np.abs(_deviation_gap(sign, of_calculated)(*values)) <= _AGREES * steps))


def _best_sign(reading: BestReading, table: list[ComparedColumns], of_calculated: bool) -> int:
    is_signed = any(cell.guess < 0 for columns in table for cell in columns.deviations)
    likeliest_first = (1, -1, _UNSIGNED) if is_signed else (_UNSIGNED, 1, -1)
    return max(likeliest_first, key=lambda s: _agreeing_rows(reading, table, s, of_calculated))


@check(Stage.LAWS)
def percent_columns(case: Case) -> Iterator[Law]:
    """A paper keeps to one denominator, and a table to one sign; most rows show which."""
    reading = case.reading
    tables: dict[str, list[ComparedColumns]] = {}
    for columns in compared_columns(case.tables):
        tables.setdefault(columns.table, []).append(columns)

    def support(of_calculated: bool) -> int:
        return sum(
            _agreeing_rows(reading, table, _best_sign(reading, table, of_calculated), of_calculated)
            for table in tables.values()
        )

    of_calculated = support(True) > support(False) + _CLEAR_LEAD
    words = "the percent deviation of its row"
    for table in tables.values():
        gap = _deviation_gap(_best_sign(reading, table, of_calculated), of_calculated)
        for columns in table:
            yield Law(words, Nature.IDENTITY, columns.rows, gap, output=2, steps=_quoted_exactly)


@check(Stage.LAWS)
def shares(case: Case) -> Iterator[Law]:
    """Numbered percent columns (layer_1, layer_2, ...) are shares of one whole."""
    for table in case.tables.values():
        columns = [
            cells
            for name, cells in table.columns.items()
            if name.rpartition("_")[2].isdigit() and cells[0].unit.text == "%"
        ]
        rows = [tuple(cell for cell in row if not cell.blank) for row in zip(*columns, strict=True)]
        # The rows of a law are of one length.
        for count in sorted({len(row) for row in rows if len(row) > 1}):
            same = [row for row in rows if len(row) == count]
            yield Law("shares that sum to 100", Nature.IDENTITY, same, lambda *x: sum(x) - 1)
