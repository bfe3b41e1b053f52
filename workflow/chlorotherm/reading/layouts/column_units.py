"""A table whose numbers are placed gets its units, and becomes columns of printed cells.

A column takes the first unit that its captions state, and a cell whose caption states another
keeps its own. The units of the other columns are inferred, and a column that is still without one
is left out with a message. The cells are made last, once the fluid's molar mass is settled.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.project.phrases import listed
from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.labels import CaptionedNumber, Field
from chlorotherm.reading.layouts.drafts import Draft
from chlorotherm.reading.layouts.inference.columns import Columns
from chlorotherm.reading.layouts.inference.molar_mass import molar_mass_between
from chlorotherm.reading.layouts.inference.units import family, in_thousandths, infer_units
from chlorotherm.reading.layouts.named_columns import NAME_THE_COLUMNS
from chlorotherm.reading.notation import without_house_style, zeros_were_lost
from chlorotherm.reading.numbers import has_decimal_commas
from chlorotherm.reading.printed import Cell, Layout, Table, TableKind, tidy
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import Unit, UnitError
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.quantities import DIMENSIONS

UnitReader = Callable[[str], Unit]
Entries = list[CaptionedNumber | None]  # a column, with None for a state that lacks it


def _no_unit_of(name: str, typed: str) -> str:
    return f"'{typed}' is no unit of {DIMENSIONS[name].removeprefix('molar ')}"


def _first(entries: Entries) -> CaptionedNumber:
    return next(entry for entry in entries if entry)


def _plain_texts(columns: list[Entries], delimiter: str) -> dict[Field, str]:
    """Each field's text, without the notation of its table and column."""
    printed = [list(dict.fromkeys(e.field for e in entries if e)) for entries in columns]
    comma = has_decimal_commas((field.text for fields in printed for field in fields), delimiter)
    texts: dict[Field, str] = {}
    for fields in printed:
        plain = without_house_style([field.text for field in fields], comma)
        texts.update(zip(fields, plain, strict=True))
    return texts


def _stated_units(name: str, entries: Entries, unit_of: UnitReader) -> dict[str, Unit]:
    """The units that a column's captions state and that suit it, by their text."""
    units = {}
    for text in dict.fromkeys(entry.caption.scaled_unit for entry in entries if entry):
        try:
            if text and (unit := unit_of(text)).molar_dimension == DIMENSIONS[name]:
                units[text] = unit
        except UnitError:
            continue
    return units


class TableWithUnits:
    """A draft whose columns have their units, though perhaps not yet their molar mass."""

    def __init__(
        self, draft: Draft, unit_of: UnitReader, molar_mass: float | None, unread: list[Problem]
    ) -> None:
        self.draft = draft
        self.entries: dict[str, Entries] = {
            name: [state.entries.get(name) for state in draft.states] for name in draft.names
        }
        self._texts = _plain_texts(list(self.entries.values()), draft.grid.delimiter)
        self._stated = {
            name: _stated_units(name, entries, unit_of) for name, entries in self.entries.items()
        }
        self._units = {
            name: next(iter(units.values())) for name, units in self._stated.items() if units
        }
        self._numbers = {name: self._read_numbers(name) for name in self.entries}
        self._add_inferred_units(unit_of, molar_mass)
        unread += self._drop_columns_without_unit()

    def _own_unit(self, name: str, entry: CaptionedNumber) -> Unit | None:
        return self._stated[name].get(entry.caption.scaled_unit)

    def _read_numbers(self, name: str) -> Array:
        """A column in the unit of its first cell."""
        numbers = np.full(len(self.draft.states), np.nan)
        usual = self._units.get(name)
        for row, entry in enumerate(self.entries[name]):
            if entry:
                numbers[row] = parse_number(tidy(self._texts[entry.field]))
                own = self._own_unit(name, entry)
                if own and usual and own is not usual:
                    numbers[row] = usual.from_si(own.to_si(numbers[row]))
        return numbers

    def _add_inferred_units(self, unit_of: UnitReader, molar_mass: float | None) -> None:
        for name, unit in infer_units(self._numbers, self._units, molar_mass).items():
            note = unit.note
            if typed := _first(self.entries[name]).caption.unit:
                note += f", since {_no_unit_of(name, typed)}"
            self._units[name] = replace(unit_of(unit.text), note=note) if unit.text else unit

    def _columns_option(self) -> str:
        """The option that would name this table's columns, with a ? for each unit to fill in."""
        units = {name: unit.text for name, unit in self._units.items()}
        headers = {name: f"{name} [{units.get(name, '?')}]" for name in self.entries}
        if self.draft.layout is Layout.ROWS:
            first = self.draft.states[0].entries
            at = {entry.field.column: headers[name] for name, entry in first.items()}
            names = [at.get(column, "-") for column in range(min(at), max(at) + 1)]
        elif self.draft.layout is Layout.MATRIX and len(headers) == 3:
            down, values, across = headers.values()
            names = [down, across, values]
        else:
            return NAME_THE_COLUMNS
        return f'give --columns "{",".join(names)}" with the units filled in'

    def _drop_columns_without_unit(self) -> list[Problem]:
        option = self._columns_option()
        dropped: dict[str, dict[str, Field]] = defaultdict(dict)  # by fault and name
        for name in [name for name in self.entries if name not in self._units]:
            entry = _first(self.entries.pop(name))
            typed = entry.caption.unit
            fault = _no_unit_of(name, typed) if typed else "there is no unit"
            dropped[fault][name] = entry.field
        problems = []
        for fault, fields in dropped.items():
            noun = "columns" if len(fields) > 1 else "column"
            titles = [f"{column_letter(field.column)} ({name})" for name, field in fields.items()]
            cause = (
                f"{noun} {listed(titles)}: {fault}, "
                f"and the numbers do not show which is meant; add it to the header, or {option}"
            )
            problems.append(self.draft.grid.problem(next(iter(fields.values())).line, cause))
        return problems

    @property
    def usable(self) -> bool:
        """Whether the columns that are left still give states, and something of them to check."""
        keys = sum(name in self.entries for name in KEYS)
        if self.draft.kind is TableKind.SINGLE_PHASE:
            return keys == len(KEYS) and len(self.entries) > keys
        return keys > 0 and len(self.entries) > 1

    @property
    def has_units_per_mass(self) -> bool:
        return any(unit.per_mass for unit in self._units.values())

    def _in_si(self, names: list[str]) -> Columns:
        return {name: self._units[name].to_si(self._numbers[name]) for name in names}

    def per_kilogram(self) -> Columns:
        """T, P and the columns that are per mass, in SI."""
        return self._in_si([n for n, unit in self._units.items() if n in KEYS or unit.per_mass])

    def _volumes_apart(self) -> list[str]:
        """The volumes and densities, if they are on another basis than the energies."""
        volumes = [name for name in self.entries if family(name) in ("V", "rho")]
        energies = [name for name in self.entries if family(name) in ("H", "S")]
        of_volumes = {self._units[name].per_mass for name in volumes}
        of_energies = {self._units[name].per_mass for name in energies}
        each_has_one_basis = len(of_volumes) == len(of_energies) == 1
        return volumes if each_has_one_basis and of_volumes != of_energies else []

    def mass_between_units(self, exactly: bool) -> float:
        """The molar mass that it takes to bring both to one basis; NaN if nothing shows it."""
        volumes = self._volumes_apart()
        if not volumes:
            return math.nan
        columns = self._in_si(list(self.entries))
        return molar_mass_between(columns, self._units[volumes[0]].per_mass, exactly)

    def keep_to_one_basis(self) -> list[Problem]:
        """For want of a molar mass, leave out the volumes that would need it."""
        problems = []
        for name in self._volumes_apart():
            field = _first(self.entries.pop(name)).field
            cause = "units per mass stand beside units per mole; give --formula"
            place = f"column {column_letter(field.column)} ({name})"
            problems.append(self.draft.grid.problem(field.line, f"{place}: {cause}"))
        return problems

    def _molar_unit(self, name: str, molar_mass: float) -> Unit:
        """For the cells of a column that state no unit of their own."""
        unit = self._units[name].molar(DIMENSIONS[name], molar_mass)
        if name == "V_l" and not self._stated[name] and in_thousandths(self._numbers[name], unit):
            note = "inferred from the liquid's density"
            return replace(unit, text=f"1e-3 {unit.text}", scale=unit.scale / 1e3, note=note)
        return unit

    def _column(self, name: str, molar_mass: float) -> list[Cell]:
        grid = self.draft.grid
        usual = self._molar_unit(name, molar_mass)
        stated = {
            text: unit.molar(DIMENSIONS[name], molar_mass)
            for text, unit in self._stated[name].items()
        }
        made: dict[Field, Cell] = {}  # a label is one cell, in all the rows that it governs
        column = []
        for state, entry in zip(self.draft.states, self.entries[name], strict=True):
            if entry is None:
                column.append(Cell(grid.path, state.line, name, "", usual, grid.sheet))
                continue
            at = entry.field
            if at not in made:
                unit = stated.get(entry.caption.scaled_unit, usual)
                text = self._texts[at]
                sheet = at.sheet or grid.sheet
                made[at] = Cell(grid.path, at.line, name, text, unit, sheet, at.column)
            column.append(made[at])
        return column

    def table(self, molar_mass: float) -> Table:
        draft = self.draft
        columns = {name: self._column(name, molar_mass) for name in self.entries}
        values = [cells for name, cells in columns.items() if name not in KEYS]
        marked = frozenset(n for n, state in enumerate(draft.states) if state.saturated)
        return Table(
            draft.grid.path,
            columns,
            draft.kind,
            draft.grid.sheet,
            saturated_rows=marked if draft.kind is TableKind.SINGLE_PHASE else frozenset(),
            zeros_lost=zeros_were_lost([cell.text for cell in cells] for cells in values),
            layout=draft.layout,
            header_line=draft.header_line,
            wrong_headings=tuple(dict.fromkeys(draft.wrong_headings)),
        )
