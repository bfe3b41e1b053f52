"""A printed table set out for the eye, and what the audit made of each of its cells."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from chlorotherm.audit.findings import Audit, Kind
from chlorotherm.reading.printed import Cell, Table, TableKind

_LEAST_FILLED = 0.15  # a T × P grid emptier than this is a list of scattered states
_FEWEST_STARTS = 3  # isobars that begin at a T of their own; it then takes a third of them too

_Label = tuple[float, str]  # a sort key: the value, or the text if that is unreadable
_SATURATED: _Label = (-np.inf, "")


class CellState(StrEnum):
    """Each is the letter that stands for it in a picture."""

    SOUND = "o"
    MISPRINTED = "m"
    AT_SOURCE = "s"
    UNCHECKED = "u"


def cell_states(audit: Audit) -> dict[Cell, CellState]:
    """A later finding overrides an earlier one, but a misprint is never blamed on the source."""
    states = dict.fromkeys(audit.cells, CellState.UNCHECKED)
    states |= {cell: CellState.SOUND for cell in audit.cells if cell in audit.expectations}
    for finding in audit.findings:
        kind = Kind(finding.kind)
        for cell in finding.cells:
            if kind is Kind.UNCHECKED:
                states[cell] = CellState.UNCHECKED
            elif not kind.at_source:
                states[cell] = CellState.MISPRINTED
            elif states.get(cell) is not CellState.MISPRINTED:
                states[cell] = CellState.AT_SOURCE
    return states


@dataclass(frozen=True)
class Isotherm:
    """One band of a T × P grid. `states` holds a row of the table, or None, for each isobar."""

    states: list[int | None]
    at_saturation: bool = False  # each isobar has its own temperature here


def _label(cell: Cell) -> _Label:
    if np.isnan(cell.guess):
        return np.inf, cell.text
    return float(f"{cell.guess:.9g}"), ""  # the same value in two units is one label


def _unmarked_boiling_rows(T: list[_Label], P: list[_Label]) -> frozenset[int]:
    """Textbooks begin each isobar at its boiling point, with or without saying so."""
    coldest: dict[_Label, _Label] = {}
    for temperature, pressure in zip(T, P, strict=True):
        coldest[pressure] = min(coldest.get(pressure, temperature), temperature)
    counts = Counter(T)
    starts = [row for row in range(len(T)) if counts[T[row]] == 1 and T[row] == coldest[P[row]]]
    is_habit = len(starts) >= _FEWEST_STARTS and len(starts) > len(coldest) / 3
    return frozenset(starts if is_habit else ())


def isotherms(table: Table) -> list[Isotherm] | None:
    """The table as temperatures down and pressures across, if its states form such a grid."""
    if table.kind is not TableKind.SINGLE_PHASE:
        return None
    T, P = ([_label(cell) for cell in table.columns[name]] for name in ("T", "P"))
    boiling = table.saturated_rows or _unmarked_boiling_rows(T, P)
    # A state that is printed twice opens a second band at its temperature.
    bands: dict[tuple[_Label, int], dict[_Label, int]] = {}
    seen: Counter[tuple[_Label, _Label]] = Counter()
    for row in range(len(table)):
        level = _SATURATED if row in boiling else T[row]
        band = bands.setdefault((level, seen[level, P[row]]), {})
        band[P[row]] = row
        seen[level, P[row]] += 1

    isobars = sorted(set(P))
    if len(isobars) < 2 or len(table) < _LEAST_FILLED * len(bands) * len(isobars):
        return None
    return [
        Isotherm([band.get(pressure) for pressure in isobars], at_saturation=level == _SATURATED)
        for (level, _), band in sorted(bands.items())
    ]


def value_names(table: Table) -> list[str]:
    return [name for name in table.columns if name not in ("T", "P")]


def picture(table: Table, states: dict[Cell, CellState]) -> dict[str, object]:
    """One letter a cell and a space for none. A T × P grid has a panel for each property."""

    def letter(name: str, row: int | None) -> str:
        return " " if row is None else states.get(table.columns[name][row], " ")

    if bands := isotherms(table):
        panels = {
            name: ["".join(letter(name, row) for row in band.states) for band in bands]
            for name in value_names(table)
        }
    else:
        rows = range(len(table))
        panels = {"": ["".join(letter(name, row) for name in table.columns) for row in rows]}
    return {"name": table.name, "kind": table.kind.value, "panels": panels}
