"""A table whose numbers are placed gets its units, and becomes columns of printed cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.project.phrases import listed
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.labels import CaptionedNumber, Field
from chlorotherm.reading.layouts.drafts import NAME_THE_COLUMNS, Draft
from chlorotherm.reading.layouts.inference import (
    Columns,
    family,
    in_thousandths,
    infer_units,
    molar_mass_between,
)
from chlorotherm.reading.layouts.lines import KEYS
from chlorotherm.reading.numbers import has_decimal_commas, without_house_style, zeros_were_lost
from chlorotherm.reading.printed import Cell, Layout, Table, TableKind, tidy
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import Unit, UnitError
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.quantities import DIMENSIONS

UnitReader = Callable[[str], Unit]


def _measures(name: str) -> str:
    return DIMENSIONS[name].removeprefix("molar ")


class TableWithUnits:
    """A draft whose columns have their units, though perhaps not yet their molar mass."""

    def __init__(
        self, draft: Draft, unit_of: UnitReader, molar_mass: float | None, unread: list[Problem]
    ) -> None:
        self.draft, self._unit_of, self._unread = draft, unit_of, unread
        self.entries = {
            name: [state.entries.get(name) for state in draft.states] for name in draft.names
        }
        self._read_texts()
        self._stated: dict[tuple[str, str], Unit | None] = {}
        self.units: dict[str, Unit] = {}
        for name, entries in self.entries.items():
            stated = (self._stated_unit(name, entry) for entry in entries if entry)
            if unit := next(filter(None, stated), None):
                self.units[name] = unit
        self.numbers = {name: self._numbers(name) for name in self.entries}
        inferred = infer_units(self.numbers, self.units, molar_mass)
        self._inferred = {n: replace(unit_of(u.text), note=u.note) for n, u in inferred.items()}
        for name, unit in self._inferred.items():
            if typed := next(filter(None, self.entries[name])).caption.unit:
                note = f"{unit.note}, since '{typed}' is no unit of {_measures(name)}"
                self._inferred[name] = replace(unit, note=note)
        self.units |= self._inferred
        self._drop_columns_without_unit()

    def _read_texts(self) -> None:
        printed = [list(dict.fromkeys(e.field for e in c if e)) for c in self.entries.values()]
        comma = has_decimal_commas(field.text for fields in printed for field in fields)
        self.texts: dict[Field, str] = {}
        for fields in printed:
            texts = without_house_style([field.text for field in fields], comma)
            self.texts |= zip(fields, texts, strict=True)

    def _stated_unit(self, name: str, entry: CaptionedNumber) -> Unit | None:
        text = entry.caption.scaled_unit
        if (name, text) not in self._stated:
            self._stated[name, text] = None
            with suppress(UnitError):
                if text and (unit := self._unit_of(text)).molar_dimension == DIMENSIONS[name]:
                    self._stated[name, text] = unit
        return self._stated[name, text]

    def _numbers(self, name: str) -> Array:
        """A column in the unit of its first cell."""
        numbers, usual = np.full(len(self.draft.states), np.nan), self.units.get(name)
        for row, entry in enumerate(self.entries[name]):
            if entry:
                numbers[row] = parse_number(tidy(self.texts[entry.field]))
                own = self._stated_unit(name, entry)
                if own and usual and own is not usual:
                    numbers[row] = usual.from_si(own.to_si(numbers[row]))
        return numbers

    def _columns_option(self) -> str:
        """The option that would name this table's columns, with a ? for each unit to fill in."""
        units = {name: unit.text for name, unit in self.units.items()}
        names = {name: f"{name} [{units.get(name, '?')}]" for name in self.entries}
        if self.draft.layout is Layout.ROWS:
            at = {entry.field.column: name for name, entry in self.draft.states[0].entries.items()}
            names = {str(c): names.get(at.get(c, ""), "-") for c in range(min(at), max(at) + 1)}
        elif self.draft.layout is Layout.MATRIX and len(names) == 3:
            down, values, across = names.items()
            names = dict((down, across, values))
        else:
            return NAME_THE_COLUMNS
        return f'give --columns "{",".join(names.values())}" with the units filled in'

    def _drop_columns_without_unit(self) -> None:
        option, faults = self._columns_option(), defaultdict(list)
        for name in [name for name in self.entries if name not in self.units]:
            entry = next(filter(None, self.entries.pop(name)))
            typed = entry.caption.unit
            fault = f"'{typed}' is no unit of {_measures(name)}" if typed else "there is no unit"
            column = f"{column_letter(entry.field.column)} ({name})"
            faults[fault].append((entry.field.line, column))
        for fault, columns in faults.items():
            cause = (
                f"column{'s' * (len(columns) > 1)} {listed(name for _, name in columns)}: {fault}, "
                f"and the numbers do not show which is meant; add it to the header, or {option}"
            )
            self._unread.append(self.draft.grid.problem(columns[0][0], cause))

    @property
    def usable(self) -> bool:
        keys = sum(name in self.entries for name in KEYS)
        if self.draft.kind is TableKind.SINGLE_PHASE:
            return keys == len(KEYS) < len(self.entries)
        return keys > 0 and len(self.entries) > 1

    def per_kilogram(self) -> Columns:
        """T, P and the columns that are per mass, in SI."""
        wanted = (name for name, unit in self.units.items() if name in KEYS or unit.per_mass)
        return {name: self.units[name].to_si(self.numbers[name]) for name in wanted}

    def _volumes_apart(self) -> list[str]:
        """The volumes and densities, if they are on another basis than the energies."""
        volumes = [name for name in self.entries if family(name) in ("V", "rho")]
        energies = [name for name in self.entries if family(name) in ("H", "S")]
        one, other = ({self.units[name].per_mass for name in each} for each in (volumes, energies))
        return volumes if len(one) == len(other) == 1 and one != other else []

    def mass_between_units(self, exactly: bool) -> float:
        """The molar mass that it takes to bring both to one basis; NaN if nothing shows it."""
        if not (volumes := self._volumes_apart()):
            return math.nan
        columns = {name: self.units[name].to_si(self.numbers[name]) for name in self.entries}
        return molar_mass_between(columns, self.units[volumes[0]].per_mass, exactly)

    def keep_to_one_basis(self) -> Iterator[Problem]:
        """For want of a molar mass, leave out the volumes that would need it."""
        for name in self._volumes_apart():
            field = next(filter(None, self.entries.pop(name))).field
            cause = "units per mass stand beside units per mole; give --formula"
            place = f"column {column_letter(field.column)} ({name})"
            yield self.draft.grid.problem(field.line, f"{place}: {cause}")

    def _column(self, name: str, molar_mass: float) -> list[Cell]:
        grid, usual = self.draft.grid, self.units[name].molar(DIMENSIONS[name], molar_mass)
        if name == "V_l" and name in self._inferred and in_thousandths(self.numbers[name], usual):
            text, note = f"1e-3 {usual.text}", "inferred from the liquid's density"
            usual = replace(usual, text=text, scale=usual.scale / 1e3, note=note)
        cells: dict[Field, Cell] = {}
        units = {
            text: unit.molar(DIMENSIONS[name], molar_mass)
            for (owner, text), unit in self._stated.items()
            if unit and owner == name
        }
        column = []
        for state, entry in zip(self.draft.states, self.entries[name], strict=True):
            if entry is None:
                line = max(other.field.line for other in state.entries.values())
                column.append(Cell(grid.path, line, name, "", usual, grid.sheet))
                continue
            if (at := entry.field) not in cells:
                text, unit = self.texts[at], units.get(entry.caption.scaled_unit, usual)
                cells[at] = Cell(grid.path, at.line, name, text, unit, grid.sheet, at.column)
            column.append(cells[at])
        return column

    def table(self, molar_mass: float) -> Table:
        draft = self.draft
        columns = {name: self._column(name, molar_mass) for name in self.entries}
        values = ([c.text for c in cells] for name, cells in columns.items() if name not in KEYS)
        marked = frozenset(n for n, state in enumerate(draft.states) if state.saturated)
        return Table(
            draft.grid.path,
            columns,
            draft.kind,
            draft.grid.sheet,
            marked if draft.kind is TableKind.SINGLE_PHASE else frozenset(),
            zeros_were_lost(values),
            draft.layout,
        )
