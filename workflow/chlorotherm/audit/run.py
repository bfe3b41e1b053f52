"""The audit of a paper, or of tables that come alone: every check, stage by stage."""

import importlib
import math
import pkgutil
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from chlorotherm.audit import checks
from chlorotherm.audit.case import CHECKS, Case, Stage
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.findings import Audit, Finding, Kind, correcting, rank
from chlorotherm.audit.review import review
from chlorotherm.audit.surfaces.states import Critical
from chlorotherm.paper.errata import read_errata
from chlorotherm.reading.printed import Cell, MassOrigin, TableSet, tidy, written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT

Progress = Callable[[int, int, str], None]  # done, total, and what is being done
_TICKS = 100  # of progress in a stage
_TIDIED, _TIDIED_BLIND = 0.99, 0.7  # the confidence in a tidied number, with a check and without
_SAME_FIGURES = 0.2  # of a decade: a factor just under a power of ten needs no further figure

for _module in pkgutil.iter_modules(checks.__path__):
    importlib.import_module(f"{checks.__name__}.{_module.name}")


def _converted(case: Case) -> Iterator[Finding]:
    """Give each rescaled cell a correction in the unit of its header, after any other repair."""
    reading = case.reading
    repaired = {cell for finding in case.findings for cell in finding.corrections}

    def text(cell: Cell) -> str:
        step = reading.step(cell) / cell.unit.scale
        decimals = math.ceil(-math.log10(step) - _SAME_FIGURES) if step > 0 else 4
        return written(float(cell.unit.from_si(reading.value(cell))), decimals)

    for finding in case.findings:
        own = [*finding.corrections, *(cell for cell in finding.rescaled if cell not in repaired)]
        known = (c for c in own if c in reading.rescaled and math.isfinite(reading.value(c)))
        texts = {cell: text(cell) for cell in known}
        yield replace(finding, corrections={**finding.corrections, **texts})


def _malformed(case: Case, cells: list[Cell]) -> Iterator[Finding]:
    """Damaged text that no check has corrected."""
    blocks = {cell for f in case.findings if f.kind is Kind.BLOCK for cell in f.marks}
    for cell in cells:
        if cell in case.reading.corrected or cell in blocks or not math.isnan(cell.number):
            continue
        if math.isnan(cell.guess):
            yield Finding(Kind.CHARACTER, cell, "Not a number, and no check gives its value.", 1.0)
        elif expectation := case.expectations.get(cell):
            expected = case.reading.number(cell, expectation.expected)
            evidence = f"Its punctuation is damaged; the checks expect {expected:.7g}."
            yield correcting(Kind.PUNCTUATION, {cell: tidy(cell.text)}, evidence, _TIDIED)
        else:
            evidence = "Its punctuation is damaged; no check covers it."
            yield correcting(Kind.PUNCTUATION, {cell: tidy(cell.text)}, evidence, _TIDIED_BLIND)


def _order(finding: Finding) -> tuple[object, ...]:
    cell = finding.cell
    return *rank(finding.kind, finding.size), cell.file.name, cell.line, cell.column, cell.quantity


def _audit(case: Case, constants: list[Cell], progress: Progress | None) -> Audit:
    def advance(stage: Stage, share: float) -> None:
        done = list(Stage).index(stage) + share
        if progress:
            progress(round(_TICKS * done), _TICKS * len(Stage), stage.value)

    tables = list(case.tables.values())
    cells = [*constants, *(cell for table in tables for cell in table.cells())]
    # Damaged cells are NaN throughout, and whole columns may be.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        for stage in Stage:
            advance(stage, 0)
            case = replace(case, progress=partial(advance, stage))
            case = case.after([result for check in CHECKS[stage] for result in check(case)])
        advance(stage, 1)
        case = case.after(list(_malformed(case, cells)))
        findings = list(_converted(case))
    if case.paper:
        findings = review(
            findings, case.expectations, read_errata(case.paper.folder), cells, case.row_of
        )
    findings.sort(key=_order)
    return Audit(
        findings, case.expectations, cells, tables, case.reading.value, case.substance, case.paper
    )


def audit_paper(substance: Substance, name: str, progress: Progress | None = None) -> Audit:
    paper = substance.paper(name, corrected=False)
    tables, critical = paper.tables(), Critical(substance.Tc, substance.Pc, substance.Vc)
    case = Case(
        tables, paper.molar_mass, MassOrigin.GIVEN, paper.R, BestReading.of(tables.values())
    )
    case = replace(case, critical=critical, substance=substance, paper=paper)
    constants = [cell for group in paper.constant_groups() for cell in group.cells]
    return _audit(case, [cell for cell in constants if not cell.blank], progress)


def audit_tables(table_set: TableSet, progress: Progress | None = None) -> Audit:
    """Tables of one fluid, of which nothing else is known."""
    tables = {str(number): table for number, table in enumerate(table_set.tables)}
    reading = BestReading.of(table_set.tables)
    case = Case(tables, table_set.molar_mass, table_set.mass_origin, GAS_CONSTANT, reading)
    return _audit(case, [], progress)
