"""Printed numbers: text that stands for a rounding interval, and may be damaged."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from pathlib import Path

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.reading.grid import problem_in
from chlorotherm.reading.numbers import is_no_entry
from chlorotherm.reading.text import NUMBER, parse_number, plain
from chlorotherm.reading.units import Unit
from chlorotherm.thermo.constants import Array

_STRAY_MARKS = re.compile(r"[ ,']+")
_WITH_DEGREE_SIGN = {"degC": "°C", "C": "°C", "degF": "°F", "F": "°F"}


def last_digit(text: str) -> float:
    """The value of one unit in the last place of a well-formed number.

    >>> last_digit("1.250e3")
    1.0
    """
    mantissa, _, exponent = plain(text).lower().partition("e")
    decimals = len(mantissa.partition(".")[2])
    return float(f"1e{int(exponent or 0) - decimals}")


def decimals_of(text: str) -> int:
    return round(-math.log10(last_digit(tidy(text))))


def significant(text: str) -> str:
    """The digits, without the zeros at either end."""
    mantissa = text.lower().partition("e")[0]
    return "".join(filter(str.isdigit, mantissa)).strip("0")


def written(number: float, decimals: int) -> str:
    """Negative `decimals` round to tens, hundreds and so on."""
    rounded = round(number, decimals) + 0.0  # the sum turns -0.0 into 0.0
    return f"{rounded:.{max(decimals, 0)}f}"


def tidy(text: str) -> str:
    """The first guess at a number whose punctuation is damaged: `16 65` is 16.65."""
    text = plain(text)
    if NUMBER.fullmatch(text):
        return text
    if "." in text:
        return _STRAY_MARKS.sub("", text)
    return _STRAY_MARKS.sub(".", text)


@dataclass(frozen=True, eq=False)
class Cell:
    """A table cell or a constant, as read. Cells compare by identity."""

    file: Path
    line: int
    quantity: str
    text: str
    unit: Unit
    sheet: str = ""  # of a workbook
    column: int = 0  # counted from 1; 0 for a constant

    @cached_property
    def blank(self) -> bool:
        return is_no_entry(self.text)

    @cached_property
    def number(self) -> float:
        """In the printed unit; NaN unless the text is well formed."""
        return parse_number(self.text)

    def problem(self, cause: str) -> Problem:
        return problem_in(self.file, self.sheet, self.line, cause)

    @property
    def value(self) -> float:
        return float(self.unit.to_si(self.number))

    @cached_property
    def guess(self) -> float:
        """The SI value once the punctuation is tidied; NaN if that is not enough."""
        return float(self.unit.to_si(parse_number(tidy(self.text))))

    @cached_property
    def resolution(self) -> float:
        """One unit of the last digit, in SI."""
        return math.nan if math.isnan(self.guess) else last_digit(tidy(self.text)) * self.unit.scale


def unit_of(cell: Cell) -> str:
    """The cell's unit as a message spells it."""
    return _WITH_DEGREE_SIGN.get(cell.unit.text, cell.unit.text)


def quoted(cell: Cell) -> str:
    """A T or P cell as a message names it. A blank one is that of a saturated row."""
    return "Sat." if cell.blank else f"{tidy(cell.text)} {unit_of(cell)}"


class TableKind(Enum):
    SINGLE_PHASE = "single-phase"  # superheated vapour or compressed liquid, by T and P
    SATURATED = "saturated"
    IDEAL_GAS = "ideal-gas"  # by T alone; thermochemical tables of any standard state too
    OTHER = "other"  # a paper's side table


class Layout(Enum):
    ROWS = "with a row for each state"
    BLOCKS = "in labelled blocks"
    SIDE_BY_SIDE = "in blocks side by side"
    MATRIX = "as a matrix of T and P"


@dataclass(frozen=True)
class WrongHeading:
    """A heading that the numbers under it have overruled."""

    line: int
    column: int
    text: str
    name: str  # what the column is
    law: str  # the statement of the one that shows it best, if any does
    rivals: tuple[str, ...] = ()  # what else it may be


@dataclass(frozen=True)
class Table:
    """Each column has one entry a state.

    A label that is printed once, such as the pressure of a block, is the same Cell in every row
    that it governs. What is not printed for a state is a blank Cell.
    """

    path: Path
    columns: dict[str, list[Cell]]
    kind: TableKind = TableKind.OTHER
    sheet: str = ""
    saturated_rows: frozenset[int] = frozenset()  # marked "Sat." in a single-phase table
    zeros_lost: bool = False  # 0.11940 may stand as 0.1194
    layout: Layout = Layout.ROWS
    header_line: int = 1
    wrong_headings: tuple[WrongHeading, ...] = ()

    @property
    def name(self) -> str:
        return self.sheet or self.path.stem

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def values(self, name: str) -> Array:
        """A column in SI; NaN for what is damaged, blank or not printed."""
        if name not in self.columns:
            return np.full(len(self), np.nan)
        return np.array([cell.value for cell in self.columns[name]])

    def resolutions(self, name: str) -> Array:
        return np.array([cell.resolution for cell in self.columns[name]])

    def complete_rows(self, *names: str) -> list[tuple[Cell, ...]]:
        """The cells of these columns, in each row that prints them all."""
        if any(name not in self for name in names):
            return []
        rows = zip(*(self.columns[name] for name in names), strict=True)
        return [row for row in rows if not any(cell.blank for cell in row)]

    def take(self, rows: list[int]) -> "Table":
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        marked = frozenset(new for new, row in enumerate(rows) if row in self.saturated_rows)
        return replace(self, columns=columns, saturated_rows=marked)

    def unit_notes(self) -> list[Problem]:
        """What was assumed about units, once for all the columns that it concerns."""
        noted: dict[str, dict[str, Cell]] = defaultdict(dict)
        for cell in self.cells():
            if cell.unit.note:
                noted[cell.unit.note].setdefault(f"{cell.quantity} [{cell.unit.text}]", cell)
        notes = []
        for note, columns in noted.items():
            first_cell = next(iter(columns.values()))
            notes.append(first_cell.problem(f"{', '.join(columns)}: {note}"))
        return notes

    def cells(self) -> list[Cell]:
        """Every printed cell, once."""
        cells = (cell for column in self.columns.values() for cell in column)
        return [cell for cell in dict.fromkeys(cells) if not cell.blank]


class MassOrigin(Enum):
    GIVEN = "given"  # by a formula: exact
    UNNEEDED = "unneeded"  # every column is molar, so the gas constant holds as it is
    INFERRED = "inferred"  # from the table's dilute gas: good to about 1%
    BETWEEN_UNITS = "between units"  # from volumes per mass beside energies per mole
    NOMINAL = "nominal"  # a mere scale, so the gas constant per mole is unknown


@dataclass(frozen=True)
class TableSet:
    """Tables of one fluid. Per-mass columns were made molar with `molar_mass`, in kg/mol."""

    tables: list[Table]
    molar_mass: float
    mass_origin: MassOrigin


@dataclass(frozen=True)
class Constants:
    """Constants in printed order. A label may stand twice, or not at all."""

    file: Path
    line: int
    cells: list[Cell]

    def get(self, name: str) -> Cell | None:
        matches = [cell for cell in self.cells if cell.quantity == name and not cell.blank]
        return matches[0] if len(matches) == 1 else None
