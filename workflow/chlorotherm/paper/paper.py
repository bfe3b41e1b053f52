"""A paper's folder: its constants, claims and tables, as read or with errata applied."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from chlorotherm.errors import InputError, Problem, nearest_name, refuse
from chlorotherm.paper.errata import corrector, read_errata
from chlorotherm.paper.schema import CONSTANT_DIMENSIONS, FORMS_OF, PaperSpec
from chlorotherm.paper.tables import TABLE_SUFFIXES, property_tables, side_table
from chlorotherm.project.paths import MAIN_TABLES
from chlorotherm.reading.headers import parse_header
from chlorotherm.reading.printed import Cell, Constants, Table, TableKind
from chlorotherm.reading.table_reader import TableReading
from chlorotherm.reading.units import NO_UNIT, Unit, UnitError, parse_quantity, parse_unit
from chlorotherm.reading.yaml_file import Document, Key, read_yaml
from chlorotherm.thermo.constants import ATM, CALORIE, GAS_CONSTANT, ICE_POINT, LITRE, Array, Mask
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.martin_hou.equation import FORM_CONSTANTS, constant_scale
from chlorotherm.thermo.quantities import DIMENSIONS

_NOT_TABLES = {"errata", "unplaced", "readme", "license", "licence"}
_STATED = dict.fromkeys(("mean_deviation", "max_deviation"), parse_unit("%"))


@dataclass(frozen=True)
class Equation:
    """A printed correlation. Its constants give the property in `unit`."""

    label: str
    of: str
    form: str
    unit: Unit
    range: tuple[float, float]
    used: bool
    constants: Constants
    stated: Constants

    @property
    def names(self) -> list[str]:
        return list(FORMS[self.form].start)

    def covers(self, T: Array) -> Mask:
        return (self.range[0] <= T) & (self.range[1] >= T)

    def curve(self, numbers: dict[str, float], Tc: float, ice_point: float) -> Curve:
        fixed = {"watson": {"Tc": Tc}, "antoine": {"ice_point": ice_point}}.get(self.form, {})
        return Curve(self.form, numbers | fixed, self.unit.scale, self.range[1])


@dataclass
class Paper:
    """Tables are read on demand, so that a job depends only on the files that it uses."""

    folder: Path
    molar_mass: float
    corrected: bool
    spec: PaperSpec = field(init=False)
    equations: list[Equation] = field(init=False)

    def __post_init__(self) -> None:
        path = self.folder / "paper.yaml"
        self.document = read_yaml(path) if path.exists() else Document(path, {})
        self.spec = self.document.validate(PaperSpec)
        self._correct: Callable[[Path, list[Cell]], list[Cell]] = (
            corrector(read_errata(self.folder)) if self.corrected else lambda _, cells: cells
        )
        self._tables: dict[str, list[Table]] = {}
        self.reading = TableReading()  # what was assumed or left out in the files read so far
        self._problems: list[Problem] = []
        self._read_conventions()
        self._read_constants()
        if self._problems:
            raise InputError(*self._problems)

    def _read_conventions(self) -> None:
        stated = self.spec.conventions
        per_litre_atm = stated.cal_per_litre_atm
        self.calorie = LITRE * ATM / per_litre_atm if per_litre_atm else CALORIE
        self.R = self._convention("gas_constant", "molar entropy", GAS_CONSTANT)
        self.ice_point = self._convention("ice_point", "temperature", ICE_POINT)

    def _convention(self, name: str, dimension: str, modern: float) -> float:
        text = getattr(self.spec.conventions, name)
        try:
            value = parse_quantity(text, dimension) if text else modern
            if abs(value / modern - 1) > 0.01:
                raise UnitError(f"'{text}' is more than 1% from today's value")
            return value
        except UnitError as error:
            raise InputError(self.document.problem(("conventions", name), str(error))) from None

    def unit(self, text: str, dimension: str | None = None) -> Unit:
        """A unit with this paper's own calorie and ice point."""
        unit = parse_unit(text)
        if "cal" in text.lower() and "pascal" not in text.lower():
            unit = replace(unit, scale=unit.scale * self.calorie / CALORIE)
        if unit.offset == ICE_POINT:
            unit = replace(unit, offset=self.ice_point)
        return unit.molar(dimension, self.molar_mass) if dimension else unit

    def _unit_at(self, key: Key, text: str, dimension: str) -> Unit:
        try:
            if (unit := self.unit(text, dimension)).note:
                self.reading.notes.append(self.document.problem(key, unit.note))
            return unit
        except UnitError as error:
            self._problems.append(self.document.problem(key, str(error)))
            return NO_UNIT

    def _labelled(
        self, key: Key, entries: list[dict[str, str | None]], units: dict[str, Unit] | None
    ) -> Constants:
        """Constants with the given units or, with None, units in their labels."""
        cells, valid = [], units or CONSTANT_DIMENSIONS
        for index, entry in enumerate(entries):
            for label, text in entry.items():
                at = (*key, label) if (*key, label) in self.document.lines else (*key, index, label)
                header = parse_header(label, valid)
                if not header.known:
                    hint = nearest_name(header.name, valid)
                    self._problems.append(self.document.problem(at, f"unknown constant; {hint}"))
                    continue
                if units:
                    unit = units[header.name]
                elif header.unit:
                    unit = self._unit_at(at, header.unit, CONSTANT_DIMENSIONS[header.name])
                else:
                    unit = NO_UNIT
                    if CONSTANT_DIMENSIONS[header.name] != "fraction":
                        cause = f"no unit; write '{header.name} [unit]'"
                        self._problems.append(self.document.problem(at, cause))
                line = self.document.line(*at)
                cells.append(Cell(self.document.path, line, header.name, text or "", unit))
        return Constants(self.document.path, self.document.line(*key), cells)

    def _read_constants(self) -> None:
        spec = self.spec
        self.constants = self._labelled(("constants",), spec.constants, None)
        self.stated = {
            name: self._labelled(("stated", name), claims, _STATED)
            for name, claims in spec.stated.items()
        }
        self.equations = []
        for index, item in enumerate(spec.equations):
            key = ("equations", index)
            if item.form not in FORMS_OF[item.of]:
                cause = f"unknown form; {nearest_name(item.form, FORMS_OF[item.of])}"
                self._problems.append(self.document.problem((*key, "form"), cause))
                continue
            unit = self._unit_at((*key, "unit"), item.unit, DIMENSIONS[item.of])
            names = dict.fromkeys(FORMS[item.form].start, NO_UNIT)
            constants = self._labelled((*key, "constants"), item.constants, names)
            stated = self._labelled((*key, "stated"), item.stated, _STATED)
            self.equations.append(
                Equation(
                    item.label, item.of, item.form, unit, item.range, item.used, constants, stated
                )
            )
        self.eos_units: dict[str, Unit] = {}
        self.eos_constants = self.eos_stated = Constants(self.document.path, 1, [])
        if eos := spec.equation_of_state:
            at = "equation_of_state"
            P = self._unit_at((at, "pressure_unit"), eos.pressure_unit, "pressure").scale
            V = self._unit_at((at, "volume_unit"), eos.volume_unit, "molar volume").scale
            for name in ("k", *FORM_CONSTANTS[eos.form]):
                self.eos_units[name] = Unit("", "fraction", constant_scale(name, P, V))
            self.eos_constants = self._labelled((at, "constants"), eos.constants, self.eos_units)
            self.eos_stated = self._labelled((at, "stated"), eos.stated, _STATED)
        if self.corrected and not self._problems:
            self._correct_constants()

    def constant_groups(self) -> list[Constants]:
        printed = [group for item in self.equations for group in (item.constants, item.stated)]
        return [
            self.constants,
            self.eos_constants,
            self.eos_stated,
            *printed,
            *self.stated.values(),
        ]

    def _correct_constants(self) -> None:
        groups = self.constant_groups()
        # An erratum can supply a constant that the paper left out; it names the group's line.
        for group, units in [
            (self.eos_constants, self.eos_units),
            *((item.constants, dict.fromkeys(item.names, NO_UNIT)) for item in self.equations),
        ]:
            absent = [name for name in units if all(c.quantity != name for c in group.cells)]
            group.cells.extend(Cell(group.file, group.line, n, "", units[n]) for n in absent)
        mended = iter(self._correct(self.document.path, [c for g in groups for c in g.cells]))
        for group in groups:
            group.cells[:] = [next(mended) for _ in group.cells]
        # A relabelled constant takes the unit of its new name.
        self.eos_constants.cells[:] = [
            replace(cell, unit=self.eos_units.get(cell.quantity, cell.unit))
            for cell in self.eos_constants.cells
        ]

    def require(self, group: Constants, name: str) -> Cell:
        """A constant that the chain cannot do without."""
        cell = group.get(name)
        if cell is None or math.isnan(cell.number):
            state = f"reads '{cell.text}'" if cell else "is missing or stands twice"
            advice = "run 'chlorotherm audit' and accept its finding into errata.csv"
            line = cell.line if cell else group.line
            raise refuse(group.file, line, f"the constant {name} {state}; {advice}")
        return cell

    def optional(self, name: str) -> float | None:
        return self.require(self.constants, name).value if self.constants.get(name) else None

    def critical_volume(self) -> float:
        """Vc as printed, or from the printed density and molar mass."""
        if density := self.optional("rho_c"):
            per_mass = parse_unit(self.require(self.constants, "rho_c").unit.text).dimension
            own_mass = self.optional("M") if per_mass == "mass density" else None
            return (own_mass or self.molar_mass) / self.molar_mass / density
        return self.require(self.constants, "Vc").value

    def equations_of(self, quantity: str) -> list[Equation]:
        used = [item for item in self.equations if item.of == quantity and item.used]
        return sorted(used, key=lambda item: item.range[1])

    def is_measured(self, name: str, T: Array) -> Mask:
        """Which saturated rows of a column are smoothed measurements, not the authors' sums."""
        ranges = dict(self.spec.measured).get(name, [])  # type: ignore[call-overload]
        return np.array([any(low <= t <= high for low, high in ranges) for t in T], dtype=bool)

    def table_files(self) -> dict[str, Path]:
        """By stem, or by full name where two files share a stem."""
        files: dict[str, Path] = {}
        for suffix in TABLE_SUFFIXES:
            for path in (p for p in self.folder.iterdir() if p.suffix.lower() == suffix):
                if path.stem.lower() not in _NOT_TABLES and path.name[0] not in ".~":
                    files[path.name if path.stem in files else path.stem] = path
        return dict(sorted(files.items()))

    def tables(self) -> dict[str, Table]:
        """By the name of their file. Further tables of one file are numbered from 2."""
        return {
            f"{name}_{number}" if number > 1 else name: table
            for name in self.table_files()
            for number, table in enumerate(self._tables_in(name), start=1)
        }

    def table(self, name: str) -> Table | None:
        """The table in the file of this name. A main table may be in a file of any name."""
        if name in self.table_files():
            return next(iter(self._tables_in(name)), None)
        kind = {"superheated": TableKind.SINGLE_PHASE, "saturated": TableKind.SATURATED}.get(name)
        return next((t for t in self.tables().values() if t.kind is kind), None) if kind else None

    def require_table(self, name: str) -> Table:
        if not (table := self.table(name)):
            raise refuse(self.folder / f"{name}.csv", 1, "this table is missing or has no rows")
        return table

    def _tables_in(self, name: str) -> list[Table]:
        if name not in self._tables:
            path = self.table_files()[name]
            try:
                self._tables[name] = self._corrected(path, self._read_tables(path))
            except InputError as error:
                # A text file may well be notes or raw OCR, so it does not stop the paper.
                if name in MAIN_TABLES or path.suffix.lower() in (".csv", ".xlsx"):
                    raise
                self._tables[name] = []
                self.reading.unread += error.problems[:1]
        return self._tables[name]

    def _read_tables(self, path: Path) -> list[Table]:
        arguments = (path, self.unit, self.molar_mass, self.reading)
        tables = property_tables(*arguments) if self.spec.theory == "martin_hou" else []
        if not tables and (side := side_table(*arguments)).columns:
            tables = [side]
        if not tables:
            self.reading.unread.append(Problem(path, 1, "no column has a unit"))
        self.reading.notes += [note for table in tables for note in table.unit_notes()]
        return tables

    def _corrected(self, path: Path, tables: list[Table]) -> list[Table]:
        columns = (column for table in tables for column in table.columns.values())
        cells = list(dict.fromkeys(cell for column in columns for cell in column))
        mended = dict(zip(cells, self._correct(path, cells), strict=True))
        return [
            replace(t, columns={name: [mended[c] for c in t.columns[name]] for name in t.columns})
            for t in tables
        ]
