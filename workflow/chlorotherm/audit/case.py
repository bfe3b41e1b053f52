"""What a check is given, and what it may yield."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law
from chlorotherm.audit.findings import Expectations, Finding
from chlorotherm.audit.surfaces.cubic import USUAL_PC
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.states import Critical, Surface
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.reading.printed import Cell, MassOrigin, Table, TableKind, quoted
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.curves import Curve


class Fact:
    """What a check has established for later stages, which get it from Case.known."""


Result = Finding | Expectations | Law | Fact
_SomeFact = TypeVar("_SomeFact", bound=Fact)


@dataclass(frozen=True)
class FittedTable(Fact):
    """A single-phase table, with the surface that judged its cells."""

    table: Table
    surface: Surface
    martin_hou: MartinHouSurface | None  # by which printed constants are judged


@dataclass(frozen=True)
class EstablishedConstants(Fact):
    """Printed constants of the vapour, in SI and as corrected."""

    constants: dict[str, float]


@dataclass(frozen=True)
class JudgedEquation(Fact):
    """A printed equation as corrected, with the saturated table that it was judged by."""

    equation: Equation
    curve: Curve
    dome: Dome


@dataclass(frozen=True)
class UnknownColumns(Fact):
    """Cells of columns that cannot be what their headings say. None is accused, or vouched for."""

    cells: frozenset[Cell]


class MartinHouTable(NamedTuple):
    table: Table
    surface: MartinHouSurface


@dataclass(frozen=True)
class Case:
    """The tables under audit, and all that earlier stages have made of them."""

    tables: dict[str, Table]
    molar_mass: float
    mass_origin: MassOrigin
    R: float
    reading: BestReading  # the cells as the findings so far have corrected them
    critical: Critical | None = None
    substance: Substance | None = None
    paper: Paper | None = None
    findings: tuple[Finding, ...] = ()
    expectations: Expectations = field(default_factory=Expectations)
    laws: tuple[Law, ...] = ()
    facts: tuple[Fact, ...] = ()
    progress: Callable[[float], None] = lambda share: None  # of the present stage

    @property
    def knows_R(self) -> bool:
        """Whether the gas constant holds as it is, with no molar mass that was only inferred."""
        return self.mass_origin in (MassOrigin.GIVEN, MassOrigin.UNNEEDED)

    @property
    def rough_Pc(self) -> float:
        """The critical pressure, or that of a usual fluid."""
        return self.critical.P if self.critical else USUAL_PC

    def tables_of(self, kind: TableKind) -> list[Table]:
        return [table for table in self.tables.values() if table.kind is kind]

    def known(self, kind: type[_SomeFact]) -> list[_SomeFact]:
        return [fact for fact in self.facts if isinstance(fact, kind)]

    @property
    def surfaces(self) -> list[Surface]:
        """Those of the single-phase tables, once they are fitted."""
        return [fitted.surface for fitted in self.known(FittedTable)]

    @property
    def unknown_cells(self) -> frozenset[Cell]:
        return frozenset().union(*(fact.cells for fact in self.known(UnknownColumns)))

    @cached_property
    def domes(self) -> list[Dome]:
        """One for each saturated table."""
        hints = []
        if self.paper and (printed := self.paper.constants.get("Tc")):
            hints.append(printed.guess)
        if self.critical:
            hints.append(self.critical.T)
        tables = self.tables_of(TableKind.SATURATED)
        return [Dome(self.reading, table, self.R, tuple(hints)) for table in tables]

    @property
    def dome(self) -> Dome | None:
        """A paper has at most one saturated table."""
        return next(iter(self.domes), None)

    @property
    def martin_hou(self) -> MartinHouTable | None:
        """The largest table with that form, by which printed constants are judged."""
        fits = self.known(FittedTable)
        tables = [MartinHouTable(fit.table, fit.martin_hou) for fit in fits if fit.martin_hou]
        return max(tables, key=lambda each: len(each.table), default=None)

    @cached_property
    def _labels(self) -> dict[Cell, tuple[Cell, ...]]:
        """Of each cell's row: T and P in a single-phase table, and else the first of them."""
        labels: dict[Cell, tuple[Cell, ...]] = {}
        for table in self.tables.values():
            columns = [cells for name, cells in table.columns.items() if name in ("T", "P")]
            if table.kind is not TableKind.SINGLE_PHASE:
                columns = columns[:1]
            by_row = list(zip(*columns, strict=True))
            for cells in table.columns.values():
                labels |= dict(zip(cells, by_row, strict=False))
        return labels

    def where(self, cell: Cell) -> str:
        """The labels of a cell's row, in words."""
        return ", ".join(map(quoted, self._labels.get(cell, []))) or cell.file.name

    def row_of(self, cell: Cell) -> object:
        """The same for the cells of one state, in whatever table, and for all constants."""
        return tuple(self.reading.value(label) for label in self._labels.get(cell, [])) or cell.file

    def after(self, results: Iterable[Result]) -> "Case":
        """The case that the next stage is given."""
        findings, laws, facts = list(self.findings), list(self.laws), list(self.facts)
        expectations = Expectations(self.expectations)
        replaced: set[Finding] = set()
        for result in results:
            if isinstance(result, Finding):
                findings.append(result)
                replaced.update(result.replaces)
            elif isinstance(result, Expectations):
                for cell, expectation in result.items():
                    expectations.tighten(cell, *expectation)
            elif isinstance(result, Law):
                laws.append(result)
            else:
                facts.append(result)
        replaced &= set(self.findings)  # a finding stands in only for those of earlier stages
        findings = [finding for finding in findings if finding not in replaced]
        return replace(
            self,
            reading=BestReading(self.reading.precision).after(findings),
            findings=tuple(findings),
            expectations=expectations,
            laws=tuple(laws),
            facts=tuple(facts),
        )
