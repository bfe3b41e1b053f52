"""What a check is given, and when it runs.

A check is a function in checks/, marked with its stage. It is given a Case, which it cannot change,
and yields findings, pins, and facts for later stages. The checks of one stage are all given the
same Case, so their order does not matter.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import TypeVar

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.findings import Expectations, Finding
from chlorotherm.audit.surfaces.choice import FittedTable
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.states import Critical
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, MassOrigin, Table, TableKind, quoted
from chlorotherm.substance.substance import Substance

Fact = TypeVar("Fact")


class Stage(Enum):
    """In the order in which they run: causes before symptoms."""

    UNITS = "units of single-phase tables"
    SURFACES = "single-phase cells"
    SCALES = "units of saturated tables"
    SLIPS = "slipped columns"
    CONSTANTS = "printed constants"
    LAWS = "laws between cells"
    RELATIONS = "cells that break a law"
    CONCLUSIONS = "claims and independent data"


@dataclass(frozen=True)
class Case:
    tables: dict[str, Table]
    molar_mass: float
    mass_origin: MassOrigin
    R: float
    reading: BestReading  # the cells as the findings so far have mended them
    critical: Critical | None = None
    substance: Substance | None = None
    paper: Paper | None = None
    findings: tuple[Finding, ...] = ()
    expectations: Expectations = field(default_factory=Expectations)
    facts: tuple[object, ...] = ()
    progress: Callable[[float], None] = lambda share: None  # of the present stage

    @property
    def knows_R(self) -> bool:
        return self.mass_origin in (MassOrigin.GIVEN, MassOrigin.UNNEEDED)

    @cached_property
    def domes(self) -> list[Dome]:
        printed = self.paper.constants.get("Tc") if self.paper else None
        hints = [printed.guess] if printed else []
        hints += [self.critical.T] if self.critical else []
        tables = self.tables_of(TableKind.SATURATED)
        return [Dome(self.reading, table, self.R, tuple(hints)) for table in tables]

    @property
    def dome(self) -> Dome | None:
        """A paper has at most one saturated table."""
        return next(iter(self.domes), None)

    @property
    def martin_hou(self) -> tuple[Table, MartinHouSurface] | None:
        """The largest table with that form, by which printed constants are judged."""
        fits = [
            (each.table, each.martin_hou) for each in self.known(FittedTable) if each.martin_hou
        ]
        return max(fits, key=lambda fit: len(fit[0]), default=None)

    @cached_property
    def _labels(self) -> dict[Cell, tuple[Cell, ...]]:
        labels: dict[Cell, tuple[Cell, ...]] = {}
        for table in self.tables.values():
            own = [cells for name, cells in table.columns.items() if name in ("T", "P")]
            own = own if table.kind is TableKind.SINGLE_PHASE else own[:1]
            for cells in table.columns.values():
                labels |= dict(zip(cells, zip(*own, strict=True), strict=False))
        return labels

    def where(self, cell: Cell) -> str:
        """The labels of a cell's row."""
        return ", ".join(map(quoted, self._labels.get(cell, []))) or cell.file.name

    def row_of(self, cell: Cell) -> object:
        """The same for the cells of one state, in whatever table, and for all constants."""
        return tuple(self.reading.value(label) for label in self._labels.get(cell, [])) or cell.file

    def tables_of(self, kind: TableKind) -> list[Table]:
        return [table for table in self.tables.values() if table.kind is kind]

    def known(self, kind: type[Fact]) -> list[Fact]:
        return [fact for fact in self.facts if isinstance(fact, kind)]

    def after(self, results: list[object]) -> "Case":
        """The case that the next stage is given."""
        new = [result for result in results if isinstance(result, Finding)]
        replaced = {old for finding in new for old in finding.replaces}
        findings = (*(finding for finding in self.findings if finding not in replaced), *new)
        expectations = Expectations(self.expectations)
        for more in (result for result in results if isinstance(result, Expectations)):
            for cell, expectation in more.items():
                expectations.tighten(cell, *expectation)
        facts = (*self.facts, *(r for r in results if not isinstance(r, Finding | Expectations)))
        reading = BestReading(self.reading.precision).after(findings)
        return replace(
            self, reading=reading, findings=findings, expectations=expectations, facts=facts
        )


Check = Callable[[Case], Iterable[object]]
PaperCheck = Callable[[Case, Paper, Substance], Iterable[object]]
CHECKS: dict[Stage, list[Check]] = defaultdict(list)


def check(stage: Stage) -> Callable[[Check], None]:
    return CHECKS[stage].append


def paper_check(stage: Stage) -> Callable[[PaperCheck], None]:
    """For a check that needs a paper's folder; tables that come alone skip it."""

    def register(function: PaperCheck) -> None:
        @check(stage)
        def run(case: Case) -> Iterable[object]:
            paper, substance = case.paper, case.substance
            return function(case, paper, substance) if paper and substance else ()

    return register
