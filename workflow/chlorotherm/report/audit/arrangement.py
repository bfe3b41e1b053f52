"""A printed table set out for the eye, and what the audit made of each of its cells."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from chlorotherm.audit.findings import Audit, Kind
from chlorotherm.reading.printed import Cell, Table, TableKind

_LEAST_FILLED = 0.15  # a T × P grid emptier than this is a list of scattered states


class CellState(StrEnum):
    SOUND = "o"
    MISPRINTED = "m"
    AT_SOURCE = "s"
    UNCHECKED = "u"


def cell_states(audit: Audit) -> dict[Cell, CellState]:
    states = {
        c: CellState.SOUND if c in audit.expectations else CellState.UNCHECKED for c in audit.cells
    }
    for finding in audit.findings:
        kind = Kind(finding.kind)
        for cell in finding.cells:
            if kind is Kind.UNCHECKED:
                states[cell] = CellState.UNCHECKED
            elif kind.at_source and states.get(cell) is not CellState.MISPRINTED:
                states[cell] = CellState.AT_SOURCE
            elif not kind.at_source:
                states[cell] = CellState.MISPRINTED
    return states


@dataclass(frozen=True)
class Isotherm:
    """One band of a T × P grid. `states` holds a row of the table, or None, for each isobar."""

    states: list[int | None]
    at_saturation: bool = False  # each isobar has its own temperature here


def _order(cell: Cell) -> tuple[float, str]:
    return (np.inf, cell.text) if np.isnan(cell.guess) else (float(f"{cell.guess:.9g}"), "")


def isotherms(table: Table) -> list[Isotherm] | None:
    """The table as temperatures down and pressures across, if its states form such a grid."""
    if table.kind is not TableKind.SINGLE_PHASE:
        return None
    T, P = ([_order(cell) for cell in table.columns[name]] for name in ("T", "P"))
    isobars = {pressure: n for n, pressure in enumerate(sorted(set(P)))}
    shared = Counter(T)
    coldest: dict[tuple[float, str], tuple[float, str]] = {}
    for pressure, temperature in zip(P, T, strict=True):
        coldest[pressure] = min(coldest.get(pressure, temperature), temperature)
    # Textbooks begin each isobar at its boiling point, with or without saying so.
    starts = {n for n in range(len(table)) if shared[T[n]] == 1 and T[n] == coldest[P[n]]}
    boiling = table.saturated_rows or (starts if len(starts) > max(2, len(isobars) / 3) else set())
    bands: dict[tuple[tuple[float, str], int], dict[int, int]] = {}
    repeats: Counter[object] = Counter()
    for row in range(len(table)):
        level = (-np.inf, "") if row in boiling else T[row]
        bands.setdefault((level, repeats[level, P[row]]), {})[isobars[P[row]]] = row
        repeats[level, P[row]] += 1
    if len(isobars) < 2 or len(table) < _LEAST_FILLED * len(bands) * len(isobars):
        return None
    return [
        Isotherm([band.get(n) for n in range(len(isobars))], level[0] == -np.inf)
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
