"""The best reading of every cell so far. It never changes; findings lead to a new one."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from chlorotherm.audit.engine.misprints import describe
from chlorotherm.audit.engine.precision import Precision
from chlorotherm.audit.engine.repairs import MISFIT, Repair, suggest, suggest_label
from chlorotherm.audit.findings import Finding, Kind, Rescale, correcting
from chlorotherm.reading.printed import Cell, Table, decimals_of, written
from chlorotherm.thermo.constants import Array

_AS_HEADED = Rescale()
# The evidence gives a miss in units of the last digit only between these two.
_FEWEST_COUNTED = 1.5
_MOST_COUNTED = 30
_LABEL_DECIMALS = 9  # to which a label survives the trip through SI


@dataclass(frozen=True)
class BestReading:
    """Values are in SI. Texts are in the style, and the true unit, of the cell's column."""

    precision: Mapping[Cell, Precision]  # of each cell's column
    corrected: Mapping[Cell, float] = field(default_factory=dict)  # NaN for a lost value
    rescaled: Mapping[Cell, Rescale] = field(default_factory=dict)

    @classmethod
    def of(cls, tables: Iterable[Table]) -> "BestReading":
        """The tables as they are printed."""
        precision: dict[Cell, Precision] = {}
        for table in tables:
            for cells in table.columns.values():
                precision |= dict.fromkeys(cells, Precision(cells, table.zeros_lost))
        return cls(precision)

    def after(self, findings: Iterable[Finding]) -> "BestReading":
        """The reading with these findings' corrections and rescalings, in their order."""
        corrected = dict(self.corrected)
        rescaled = dict(self.rescaled)
        reading = BestReading(self.precision, corrected, rescaled)
        for finding in findings:
            for cell, (factor, shift) in finding.rescaled.items():
                first = rescaled.get(cell, _AS_HEADED)
                rescaled[cell] = Rescale(first.factor * factor, first.shift * factor + shift)
            corrected |= dict.fromkeys(finding.lost, math.nan)
            for cell, text in finding.corrections.items():
                number = text.rpartition("=")[2]  # a relabelled constant has `name = number`
                corrected[cell] = reading.value_of(cell, number)
        return reading

    def as_read(self, cell: Cell) -> float:
        """Its value in its column's true unit, without any correction."""
        factor, shift = self.rescaled.get(cell, _AS_HEADED)
        return cell.guess * factor + shift

    def value(self, cell: Cell) -> float:
        return self.corrected[cell] if cell in self.corrected else self.as_read(cell)

    def values(self, cells: Iterable[Cell]) -> Array:
        return np.array([self.value(cell) for cell in cells])

    def column(self, table: Table, name: str) -> Array:
        """All NaN if the table has no such column."""
        return self.values(table.columns[name]) if name in table else np.full(len(table), np.nan)

    def value_of(self, cell: Cell, text: str) -> float:
        """The value that this text would have in the cell."""
        factor, shift = self.rescaled.get(cell, _AS_HEADED)
        return float(cell.unit.to_si(float(text))) * factor + shift

    def number(self, cell: Cell, value: float) -> float:
        """What the cell would show for this value."""
        factor, shift = self.rescaled.get(cell, _AS_HEADED)
        return float(cell.unit.from_si((value - shift) / factor))

    def scale(self, cell: Cell) -> float:
        """The cell's true unit, in SI."""
        return abs(cell.unit.scale * self.rescaled.get(cell, _AS_HEADED).factor)

    def step(self, cell: Cell, value: float | None = None) -> float:
        """One unit of the last digit: of the cell as it now reads, or of `value` in its place."""
        if value is None and cell not in self.corrected:
            printed = self.precision[cell].steps.get(cell, math.nan)
            return printed * self.scale(cell) / cell.unit.scale
        number = self.number(cell, self.value(cell) if value is None else value)
        if not math.isfinite(number):
            return math.nan
        return 10.0 ** -self.precision[cell].decimals(cell, number) * self.scale(cell)

    def steps(self, cells: Iterable[Cell]) -> Array:
        return np.array([self.step(cell) for cell in cells])

    def label_step(self, cell: Cell) -> float:
        """The same for a row's label; 0 unless it is itself a rounded result."""
        if cell in self.corrected or cell in self.precision[cell].exact or math.isnan(cell.guess):
            return 0.0
        return self.precision[cell].resolution(cell) * self.scale(cell) / cell.unit.scale

    def write(self, cell: Cell, value: float) -> str:
        """The text that the cell would have for this value."""
        number = self.number(cell, value)
        return written(number, self.precision[cell].decimals(cell, number))

    def repair(self, cell: Cell, expected: float, spread: float, misfit: float = MISFIT) -> Repair:
        """The likeliest original of a cell whose value is `expected` ± `spread`."""
        number = self.number(cell, expected)
        precision = self.precision[cell]
        decimals = precision.decimals(cell, number)
        return suggest(precision.text(cell), number, spread / self.scale(cell), decimals, misfit)

    def repair_label(
        self, cell: Cell, expected: float, spread: float, others: Iterable[float] = ()
    ) -> Repair:
        """The same for a row's label. `others` are the labels of other rows."""
        known = (round(self.number(cell, other), _LABEL_DECIMALS) for other in others)
        number = self.number(cell, expected)
        finest = self.precision[cell].finest
        return suggest_label(cell.text, number, spread / self.scale(cell), finest, known)

    def wrong_cell(
        self, cell: Cell, expected: float, repair: Repair, basis: str, confidence: float
    ) -> Finding:
        """A finding for one cell. `basis` is the evidence, up to the expected number."""
        kind, slip = describe(repair.text, self.precision[cell].text(cell))
        off = abs(abs(self.as_read(cell)) - abs(expected))
        step = self.step(cell, expected)
        # One more digit than is printed shows how near the call was.
        decimals = 1 - round(math.log10(step / self.scale(cell)))
        number = written(self.number(cell, expected), max(decimals, decimals_of(repair.text)))
        evidence = f"{basis} {number}"
        if kind in (Kind.DIGIT, Kind.VALUE) and _FEWEST_COUNTED <= off / step < _MOST_COUNTED:
            evidence += f", {off / step:.0f} units of the last digit away"
        evidence += f"; {slip}.{repair.note}"
        size = off / max(abs(expected), off) if off > 0 else 0.0
        corrections = {cell: repair.text}
        return correcting(kind, corrections, evidence, confidence, expected=number, size=size)
