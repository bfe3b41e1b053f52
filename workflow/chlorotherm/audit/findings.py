"""Findings, and the ledger in which an audit keeps what it has established."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell
from chlorotherm.data.substance import Substance
from chlorotherm.thermo.constants import Array

# kind: (grade, group). Findings are ranked by grade, then in this order.
KINDS = {
    "erratum": ("high", "transcription"),
    "foreign_constants": ("high", "transcription"),
    "constant": ("high", "transcription"),
    "constant_label": ("high", "transcription"),
    "unit": ("high", "transcription"),
    "formation_enthalpy": ("high", "science"),
    "virial": ("high", "science"),
    "entropy": ("high", "science"),
    "clapeyron": ("high", "science"),
    "slip": ("high", "transcription"),
    "offset": ("high", "transcription"),
    "heat_capacity": ("medium", "science"),
    "vapour_pressure": ("medium", "science"),
    "latent_heat": ("medium", "science"),
    "no_vapour": ("medium", "science"),
    "metastable": ("medium", "science"),
    "critical_point": ("medium", "science"),
    "block": ("medium", "transcription"),
    "label": ("medium", "transcription"),
    "unchecked": ("medium", "transcription"),
    "drift": ("medium", "transcription"),
    "claim": ("medium", "transcription"),
    "digit": ("medium", "transcription"),
    "value": ("medium", "transcription"),
    "carried": ("medium", "transcription"),
    "conflict": ("low", "transcription"),
    "point": ("low", "transcription"),
    "sign": ("low", "transcription"),
    "character": ("low", "transcription"),
    "punctuation": ("low", "transcription"),
}
GRADES = ("high", "medium", "low")


@dataclass(eq=False)
class Finding:
    """One cause. `cell` is where it shows first; `corrections` mend every cell that it touches."""

    kind: str
    cell: Cell
    evidence: str
    expected: str = ""
    suggested: str = ""
    confidence: float = 0.99
    corrections: dict[Cell, str] = field(default_factory=dict)
    marks: list[Cell] = field(default_factory=list)  # cells to show, though none is corrected
    size: float = 0.0  # how far off, relative; ranks findings of one kind
    status: str = "open"

    @property
    def cells(self) -> list[Cell]:
        return list(dict.fromkeys([self.cell, *self.corrections, *self.marks]))


class Pin(NamedTuple):
    """What the evidence expects of a number, and how far off it could be unnoticed, in SI."""

    expected: float
    tolerance: float


@dataclass
class Ledger:
    findings: list[Finding] = field(default_factory=list)
    pins: dict[Cell, Pin] = field(default_factory=dict)
    mended: dict[Cell, float] = field(default_factory=dict)  # SI; NaN for a lost value
    rescaled: dict[Cell, tuple[Finding, float, float]] = field(default_factory=dict)

    def value(self, cell: Cell) -> float:
        """The best reading so far."""
        return self.mended.get(cell, cell.guess)

    def values(self, cells: list[Cell]) -> Array:
        return np.array([self.value(cell) for cell in cells])

    def scale_of(self, cell: Cell) -> tuple[float, float]:
        """SI value = factor·(value as the header reads) + shift, after any unit finding."""
        return self.rescaled[cell][1:] if cell in self.rescaled else (1.0, 0.0)

    def pin(self, cell: Cell, expected: float, tolerance: float) -> None:
        tighter = cell not in self.pins or tolerance < self.pins[cell].tolerance
        if math.isfinite(expected + tolerance) and tolerance >= 0 and tighter:
            self.pins[cell] = Pin(float(expected), float(tolerance))

    def add(self, finding: Finding) -> Finding:
        finding.size = float(np.nan_to_num(finding.size, posinf=1e9))
        finding.confidence = float(np.nan_to_num(finding.confidence))
        self.findings.append(finding)
        return finding


@dataclass(frozen=True)
class Audit:
    substance: Substance
    paper: Paper
    ledger: Ledger
    cells: list[Cell]  # every printed number

    @property
    def findings(self) -> list[Finding]:
        return self.ledger.findings


def rank(kind: str, size: float) -> tuple[int, int, float]:
    return GRADES.index(KINDS[kind][0]), list(KINDS).index(kind), -size


def shown(cell: Cell, value: float, digits: int = 6) -> str:
    """An SI value in the cell's unit."""
    return f"{cell.unit.from_si(value):.{digits}g}"
