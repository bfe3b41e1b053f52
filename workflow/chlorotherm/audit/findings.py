"""What an audit says: findings, and what it expects of each number."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple

from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.substance.substance import Substance


class Grade(StrEnum):
    """How much a kind of finding matters to a user of the table."""

    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"


class Group(StrEnum):
    TRANSCRIPTION = "transcription"
    SCIENCE = "science"  # the paper agrees with itself, but not with nature


class Status(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"


class Kind(StrEnum):
    """The gravest first."""

    grade: Grade
    group: Group

    def __new__(
        cls, name: str, grade: Grade = Grade.LOW, group: Group = Group.TRANSCRIPTION
    ) -> "Kind":
        kind = str.__new__(cls, name)
        kind._value_ = name
        kind.grade = grade
        kind.group = group
        return kind

    ERRATUM = "erratum", Grade.HIGH
    HEADING = "heading", Grade.HIGH
    FOREIGN_CONSTANTS = "foreign_constants", Grade.HIGH
    CONSTANT = "constant", Grade.HIGH
    CONSTANT_LABEL = "constant_label", Grade.HIGH
    UNIT = "unit", Grade.HIGH
    FORMATION_ENTHALPY = "formation_enthalpy", Grade.HIGH, Group.SCIENCE
    VIRIAL = "virial", Grade.HIGH, Group.SCIENCE
    ENTROPY = "entropy", Grade.HIGH, Group.SCIENCE
    CLAPEYRON = "clapeyron", Grade.HIGH, Group.SCIENCE
    SLIP = "slip", Grade.HIGH
    OFFSET = "offset", Grade.HIGH
    HEAT_CAPACITY = "heat_capacity", Grade.MEDIUM, Group.SCIENCE
    VAPOUR_PRESSURE = "vapour_pressure", Grade.MEDIUM, Group.SCIENCE
    LATENT_HEAT = "latent_heat", Grade.MEDIUM, Group.SCIENCE
    NO_VAPOUR = "no_vapour", Grade.MEDIUM, Group.SCIENCE
    METASTABLE = "metastable", Grade.MEDIUM, Group.SCIENCE
    CRITICAL_POINT = "critical_point", Grade.MEDIUM, Group.SCIENCE
    BLOCK = "block", Grade.MEDIUM
    LABEL = "label", Grade.MEDIUM
    UNCHECKED = "unchecked", Grade.MEDIUM
    DRIFT = "drift", Grade.MEDIUM
    CLAIM = "claim", Grade.MEDIUM
    DIGIT = "digit", Grade.MEDIUM
    VALUE = "value", Grade.MEDIUM
    CARRIED = "carried", Grade.MEDIUM
    CONFLICT = "conflict", Grade.LOW
    POINT = "point", Grade.LOW
    SIGN = "sign", Grade.LOW
    CHARACTER = "character", Grade.LOW
    PUNCTUATION = "punctuation", Grade.LOW

    @property
    def at_source(self) -> bool:
        """Whether the authors' own numbers are at fault, and not their printing."""
        return self.group is Group.SCIENCE or self in (Kind.CARRIED, Kind.DRIFT)


class Rescale(NamedTuple):
    """True SI value = factor·(the value as its header reads) + shift."""

    factor: float = 1.0
    shift: float = 0.0


@dataclass(frozen=True, eq=False)
class Finding:
    """One cause. `cell` is where it shows first; `corrections` repair every cell that it touches.

    `confidence` is the probability that the cells are wrong and the corrections right or, where
    there are none, that the fault is real.
    """

    kind: Kind
    cell: Cell
    evidence: str
    confidence: float
    expected: str = ""
    suggested: str = ""
    corrections: Mapping[Cell, str] = field(default_factory=dict)
    marks: tuple[Cell, ...] = ()  # cells to show, though none is corrected
    size: float = 0.0  # how far off, relative; ranks findings of one kind
    status: Status = Status.OPEN
    rescaled: Mapping[Cell, Rescale] = field(default_factory=dict)  # corrected once all else is
    lost: tuple[Cell, ...] = ()  # their text belongs elsewhere, and their value is not yet known
    replaces: tuple["Finding", ...] = ()  # earlier findings that are only symptoms of this one

    @property
    def cells(self) -> list[Cell]:
        """Every cell that it touches, once."""
        cells = self.cell, *self.corrections, *self.marks, *self.rescaled, *self.lost
        return list(dict.fromkeys(cells))


def correcting(
    kind: Kind, corrections: Mapping[Cell, str], evidence: str, confidence: float, **fields: Any
) -> Finding:
    """A finding for cells that are wrong together. `fields` override what follows from them."""
    first = min(corrections, key=lambda cell: cell.line)
    text = corrections[first]
    size = len(corrections)
    finding = Finding(kind, first, evidence, confidence, text, text, corrections, size=size)
    return replace(finding, **fields)


def marking(
    kind: Kind, cells: Iterable[Cell], evidence: str, confidence: float, **fields: Any
) -> Finding:
    """The same for cells that are shown, and not corrected."""
    marks = tuple(cells)
    finding = Finding(kind, marks[0], evidence, confidence, marks=marks, size=len(marks))
    return replace(finding, **fields)


class Expectation(NamedTuple):
    """What the evidence expects of a number, and how far off it could be unnoticed, in SI."""

    expected: float
    tolerance: float


class Expectations(dict[Cell, Expectation]):
    def tighten(self, cell: Cell, expected: float, tolerance: float) -> None:
        """Keep this expectation of the cell if it is finite, and the tightest so far."""
        so_far = self[cell].tolerance if cell in self else math.inf
        if 0 <= tolerance < so_far and math.isfinite(expected):
            self[cell] = Expectation(float(expected), float(tolerance))


@dataclass(frozen=True)
class Audit:
    findings: list[Finding]  # the gravest first
    expectations: Mapping[Cell, Expectation]  # a number without one is under no check
    cells: list[Cell]  # every printed number
    tables: list[Table]
    value: Callable[[Cell], float]  # the best reading of a cell, in SI
    substance: Substance | None = None
    paper: Paper | None = None

    @property
    def unaudited(self) -> list[tuple[Table, str]]:
        """Columns that hold numbers, none of which any check covers."""
        return [
            (table, name)
            for table in self.tables
            for name, cells in table.columns.items()
            if not all(cell.blank for cell in cells) and self.expectations.keys().isdisjoint(cells)
        ]


def rank(kind: str, size: float) -> tuple[int, float]:
    """A key that sorts findings with the gravest kind first, and then the largest."""
    return list(Kind).index(Kind(kind)), -size
