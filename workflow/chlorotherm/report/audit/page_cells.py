"""The evidence on each cell, as the script of the audit's page reads it."""

import math
from typing import Any, NamedTuple

from chlorotherm.audit.findings import Audit, Kind
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.printed import Cell, Table, TableKind
from chlorotherm.report.audit.record import Record
from chlorotherm.report.audit.text import table_title
from chlorotherm.report.notation import unit_label
from chlorotherm.report.typesetting import notation

_RELATIVE = ("pressure", "molar volume", "molar density")  # these span decades
_AXES = {
    TableKind.SINGLE_PHASE: ("T", "P"),
    TableKind.SATURATED: ("T",),
    TableKind.IDEAL_GAS: ("T",),
}
# Significant figures; more would only make the page larger.
_OF_VALUE = 7
_OF_TOLERANCE = 2
_OF_RESIDUAL = 3


class _ShownMiss(NamedTuple):
    """In the cell's unit; but the last two in percent, where the column spans decades."""

    expected: float = math.nan
    tolerance: float = math.nan
    residual: float = math.nan


def _figure(value: float, figures: int) -> float | None:
    return float(f"{value:.{figures}g}") if math.isfinite(value) else None


def _column_of(cell: Cell) -> tuple[object, ...]:
    return cell.file, cell.sheet, cell.quantity


def _address(cell: Cell) -> str:
    if cell.column:
        return f"row {cell.line}, column {column_letter(cell.column)}"
    return f"line {cell.line}"


class CellEvidence:
    """`columns` and `cells` go into the page as JSON; audit_page.js names the items of a cell."""

    def __init__(self) -> None:
        self.columns: list[Record] = []
        self.cells: list[list[Any]] = []
        self.index: dict[Cell, int] = {}  # into `cells`
        self.findings: dict[Cell, list[int]] = {}  # their numbers on the page

    def begin(self, audit: Audit, first_number: int) -> None:
        """The cells that are added next are of this audit."""
        self._audit = audit
        for number, finding in enumerate(audit.findings, start=first_number):
            for cell in finding.cells:
                self.findings.setdefault(cell, []).append(number)
        of_units = (finding for finding in audit.findings if finding.kind == Kind.UNIT)
        self._in_other_unit = {_column_of(finding.cell) for finding in of_units}

    def add_column(self, name: str, first: Cell, table: Table | None = None) -> int:
        """Returns its number. A constant is a column of no table."""
        axes = {}
        if table:
            labels = (label for label in _AXES.get(table.kind, ()) if label in table)
            axes = {label: unit_label(table.columns[label][0].unit.text) for label in labels}
        self.columns.append(
            {
                "symbol": notation(name),
                "unit": unit_label(first.unit.text),
                "relative": first.unit.dimension in _RELATIVE,
                "table": table_title(table) if table else first.file.name,
                "axes": axes,
            }
        )
        return len(self.columns) - 1

    def _comparison(self, cell: Cell, relative: bool) -> _ShownMiss:
        if cell not in self._audit.expectations:
            return _ShownMiss()
        expected, tolerance = self._audit.expectations[cell]
        if _column_of(cell) in self._in_other_unit:
            printed = self._audit.value(cell)
            shown = math.nan  # it would be in the heading's unit, unlike the cell
        else:
            printed = cell.guess
            shown = cell.unit.from_si(expected)
        if tolerance > 0:  # to the digits that mean something
            shown = round(shown, 1 - math.floor(math.log10(tolerance / cell.unit.scale)))
        scale = abs(expected) / 100 if relative and expected else cell.unit.scale
        return _ShownMiss(shown, tolerance / scale, (printed - expected) / scale)

    def add_cell(self, cell: Cell, column: int, T: float = math.nan, P: float = math.nan) -> None:
        """T and P are its row's, in their printed units."""
        if cell in self.index or (cell.blank and cell not in self.findings):
            return
        comparison = self._comparison(cell, self.columns[column]["relative"])
        self.index[cell] = len(self.cells)
        self.cells.append(
            [
                column,
                _address(cell),
                _figure(T, _OF_VALUE),
                _figure(P, _OF_VALUE),
                _figure(comparison.expected, _OF_VALUE),
                _figure(comparison.tolerance, _OF_TOLERANCE),
                _figure(comparison.residual, _OF_RESIDUAL),
                self.findings.get(cell, []),
            ]
        )
