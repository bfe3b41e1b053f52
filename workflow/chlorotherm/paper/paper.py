"""A paper's folder: its constants, claims and tables, as read or with errata applied."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from chlorotherm.errors import InputError, nearest_name, refuse
from chlorotherm.paper.constant_reader import ConstantReader
from chlorotherm.paper.conventions import read_conventions
from chlorotherm.paper.errata import corrector, read_errata
from chlorotherm.paper.schema import FORMS_OF, EquationOfStateSpec, PaperSpec
from chlorotherm.paper.table_folder import Corrector, TableFolder, table_files
from chlorotherm.reading.printed import Cell, Constants, Table, TableKind
from chlorotherm.reading.table_reader import TableReading
from chlorotherm.reading.units import NO_UNIT, Unit, parse_unit
from chlorotherm.reading.yaml_file import Document, read_yaml
from chlorotherm.thermo.constants import Array, Mask
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.martin_hou.equation import FORM_CONSTANTS, constant_scale
from chlorotherm.thermo.quantities import DIMENSIONS

_KIND_OF_MAIN_TABLE = {"superheated": TableKind.SINGLE_PHASE, "saturated": TableKind.SATURATED}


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


def _read_equations(reader: ConstantReader, spec: PaperSpec) -> list[Equation]:
    equations = []
    for index, item in enumerate(spec.equations):
        key = ("equations", index)
        if item.form not in FORMS_OF[item.of]:
            hint = nearest_name(item.form, FORMS_OF[item.of])
            reader.complain((*key, "form"), f"unknown form; {hint}")
            continue
        unit = reader.unit((*key, "unit"), item.unit, DIMENSIONS[item.of])
        units = dict.fromkeys(FORMS[item.form].start, NO_UNIT)
        constants = reader.constants((*key, "constants"), item.constants, units)
        stated = reader.claims((*key, "stated"), item.stated)
        equations.append(
            Equation(item.label, item.of, item.form, unit, item.range, item.used, constants, stated)
        )
    return equations


def _eos_units(reader: ConstantReader, eos: EquationOfStateSpec) -> dict[str, Unit]:
    """Each constant's unit, which follows from those of pressure and volume."""
    P = reader.unit(("equation_of_state", "pressure_unit"), eos.pressure_unit, "pressure")
    V = reader.unit(("equation_of_state", "volume_unit"), eos.volume_unit, "molar volume")
    names = ("k", *FORM_CONSTANTS[eos.form])
    return {name: Unit("", "fraction", constant_scale(name, P.scale, V.scale)) for name in names}


def _add_blanks(group: Constants, units: dict[str, Unit]) -> None:
    """An erratum can supply a constant that the paper left out; it names the group's line."""
    printed = {cell.quantity for cell in group.cells}
    for name, unit in units.items():
        if name not in printed:
            group.cells.append(Cell(group.file, group.line, name, "", unit))


@dataclass
class Paper:
    """paper.yaml is read at once, and the tables on demand."""

    folder: Path
    molar_mass: float
    corrected: bool
    spec: PaperSpec = field(init=False)
    equations: list[Equation] = field(init=False)

    def __post_init__(self) -> None:
        path = self.folder / "paper.yaml"
        self.document = read_yaml(path) if path.exists() else Document(path, {})
        self.spec = self.document.validate(PaperSpec)
        correct: Corrector = (
            corrector(read_errata(self.folder)) if self.corrected else lambda _, cells: cells
        )
        self.reading = TableReading()  # what was assumed or left out in the files read so far
        self._conventions = read_conventions(self.document, self.spec.conventions)
        self.R = self._conventions.R
        self.calorie = self._conventions.calorie
        self.ice_point = self._conventions.ice_point
        self._read_constants()
        if self.corrected:
            self._correct_constants(correct)
        self._tables = TableFolder(
            self.folder,
            self.unit,
            self.molar_mass,
            has_property_tables=self.spec.theory == "martin_hou",
            correct=correct,
            reading=self.reading,
        )

    def unit(self, text: str, dimension: str | None = None) -> Unit:
        """A unit with this paper's own calorie and ice point; a molar one if given a dimension."""
        unit = self._conventions.unit(text)
        return unit.molar(dimension, self.molar_mass) if dimension else unit

    def _read_constants(self) -> None:
        reader = ConstantReader(self.document, self.unit, self.reading.notes)
        self.constants = reader.constants(("constants",), self.spec.constants)
        self.stated = {
            name: reader.claims(("stated", name), claims)
            for name, claims in self.spec.stated.items()
        }
        self.equations = _read_equations(reader, self.spec)
        self.eos_units: dict[str, Unit] = {}
        self.eos_constants = self.eos_stated = Constants(self.document.path, 1, [])
        if eos := self.spec.equation_of_state:
            at = "equation_of_state"
            self.eos_units = _eos_units(reader, eos)
            self.eos_constants = reader.constants((at, "constants"), eos.constants, self.eos_units)
            self.eos_stated = reader.claims((at, "stated"), eos.stated)
        if reader.problems:
            raise InputError(*reader.problems)

    def constant_groups(self) -> list[Constants]:
        groups = [self.constants, self.eos_constants, self.eos_stated]
        for equation in self.equations:
            groups += [equation.constants, equation.stated]
        return groups + list(self.stated.values())

    def _correct_constants(self, correct: Corrector) -> None:
        _add_blanks(self.eos_constants, self.eos_units)
        for equation in self.equations:
            _add_blanks(equation.constants, dict.fromkeys(equation.names, NO_UNIT))
        groups = self.constant_groups()
        cells = [cell for group in groups for cell in group.cells]
        mended = dict(zip(cells, correct(self.document.path, cells), strict=True))
        for group in groups:
            group.cells[:] = [mended[cell] for cell in group.cells]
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
        """A constant in molar SI, if it is printed."""
        return self.require(self.constants, name).value if self.constants.get(name) else None

    def critical_volume(self) -> float:
        """Vc as printed, or from the printed density and molar mass."""
        density = self.optional("rho_c")
        if not density:
            return self.require(self.constants, "Vc").value
        printed_unit = parse_unit(self.require(self.constants, "rho_c").unit.text)
        # A density per mass was made molar with today's molar mass, and not with the paper's.
        own_mass = self.optional("M") if printed_unit.per_mass else None
        return (own_mass or self.molar_mass) / self.molar_mass / density

    def equations_of(self, quantity: str) -> list[Equation]:
        """Those that the tables were made with, from cold to hot."""
        used = [item for item in self.equations if item.of == quantity and item.used]
        return sorted(used, key=lambda item: item.range[1])

    def is_measured(self, name: str, T: Array) -> Mask:
        """Which saturated rows of a column are smoothed measurements, not the authors' sums."""
        ranges = dict(self.spec.measured).get(name, [])  # type: ignore[call-overload]
        return np.array([any(low <= t <= high for low, high in ranges) for t in T], dtype=bool)

    def table_files(self) -> dict[str, Path]:
        return table_files(self.folder)

    def tables(self) -> dict[str, Table]:
        """By the name of their file. Further tables of one file are numbered from 2."""
        tables = {}
        for name in self.table_files():
            for number, table in enumerate(self._tables.tables_in(name), start=1):
                tables[name if number == 1 else f"{name}_{number}"] = table
        return tables

    def table(self, name: str) -> Table | None:
        """The table in the file of this name. A main table may be in a file of any name."""
        if name in self.table_files():
            return next(iter(self._tables.tables_in(name)), None)
        if name not in _KIND_OF_MAIN_TABLE:
            return None
        kind = _KIND_OF_MAIN_TABLE[name]
        return next((table for table in self.tables().values() if table.kind is kind), None)

    def require_table(self, name: str) -> Table:
        table = self.table(name)
        if not table:
            raise refuse(self.folder / f"{name}.csv", 1, "this table is missing or has no rows")
        return table
