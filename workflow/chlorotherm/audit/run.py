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
from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.findings import Audit, Finding, Kind, correcting, rank
from chlorotherm.audit.review import review
from chlorotherm.audit.stages import AuditCheck, Stage, checks_in
from chlorotherm.audit.surfaces.states import Critical
from chlorotherm.paper.errata import read_errata
from chlorotherm.reading.printed import Cell, MassOrigin, TableSet, tidy, written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT

Progress = Callable[[int, int, str], None]  # done, total, and what is being done
_TICKS = 100  # of progress in a stage
_TIDIED = 0.99  # the confidence in a number whose punctuation was tidied, if a check agrees
_TIDIED_BLIND = 0.7  # and if none covers it
_SAME_FIGURES = 0.2  # of a decade: a factor just under a power of ten needs no further figure
_USUAL_DECIMALS = 4  # of a cell whose precision is unknown


def find_checks() -> list[AuditCheck]:
    """Every check in checks/, by the name of its file."""
    names = sorted(entry.name for entry in pkgutil.iter_modules(checks.__path__))
    modules = (importlib.import_module(f"{checks.__name__}.{name}") for name in names)
    return [check for module in modules for check in checks_in(module)]


CHECKS = find_checks()


def _in_heading_unit(reading: BestReading, cell: Cell) -> str:
    step = reading.step(cell) / cell.unit.scale
    decimals = math.ceil(-math.log10(step) - _SAME_FIGURES) if step > 0 else _USUAL_DECIMALS
    return written(float(cell.unit.from_si(reading.value(cell))), decimals)


def _converted(case: Case) -> Iterator[Finding]:
    """Give each rescaled cell a correction in the unit of its heading, after any other repair."""
    reading = case.reading
    repaired = {cell for finding in case.findings for cell in finding.corrections}
    for finding in case.findings:
        only_rescaled = [cell for cell in finding.rescaled if cell not in repaired]
        texts = {
            cell: _in_heading_unit(reading, cell)
            for cell in (*finding.corrections, *only_rescaled)
            if cell in reading.rescaled and math.isfinite(reading.value(cell))
        }
        yield replace(finding, corrections={**finding.corrections, **texts})


def _damaged_text(case: Case, cell: Cell) -> Finding:
    if math.isnan(cell.guess):
        return Finding(Kind.CHARACTER, cell, "Not a number, and no check gives its value.", 1.0)
    tidied = {cell: tidy(cell.text)}
    if expectation := case.expectations.get(cell):
        expected = case.reading.number(cell, expectation.expected)
        evidence = f"Its punctuation is damaged; the checks expect {expected:.7g}."
        return correcting(Kind.PUNCTUATION, tidied, evidence, _TIDIED)
    evidence = "Its punctuation is damaged; no check covers it."
    return correcting(Kind.PUNCTUATION, tidied, evidence, _TIDIED_BLIND)


def _malformed(case: Case, cells: list[Cell]) -> Iterator[Finding]:
    """Damaged text that no check has corrected."""
    blocks = (finding for finding in case.findings if finding.kind is Kind.BLOCK)
    dealt_with = {*case.reading.corrected, *(cell for block in blocks for cell in block.marks)}
    for cell in cells:
        if math.isnan(cell.number) and cell not in dealt_with:
            yield _damaged_text(case, cell)


def _order(finding: Finding) -> tuple[object, ...]:
    cell = finding.cell
    return *rank(finding.kind, finding.size), cell.file.name, cell.line, cell.column, cell.quantity


def _after_every_stage(case: Case, progress: Progress | None) -> Case:
    def advance(stage: Stage, share: float) -> None:
        if progress:
            progress(round(_TICKS * (stage.position + share)), _TICKS * len(Stage), stage.value)

    for stage in Stage:
        advance(stage, 0)
        case = replace(case, progress=partial(advance, stage))
        due = (check for check in CHECKS if check.stage is stage)
        case = case.after([result for check in due for result in check.run(case)])
    advance(stage, 1)
    return case


def _audit(case: Case, constants: list[Cell], progress: Progress | None) -> Audit:
    tables = list(case.tables.values())
    cells = [*constants, *(cell for table in tables for cell in table.cells())]
    # Damaged cells are NaN throughout, and whole columns may be.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        case = _after_every_stage(case, progress)
        case = case.after(_malformed(case, cells))
        findings = list(_converted(case))
    if case.paper:
        errata = read_errata(case.paper.folder)
        findings = review(findings, case.expectations, errata, cells, case.row_of)
    findings.sort(key=_order)
    value = case.reading.value
    unknown = case.unknown_cells
    expectations = {cell: each for cell, each in case.expectations.items() if cell not in unknown}
    return Audit(findings, expectations, cells, tables, value, case.substance, case.paper)


def case_of_tables(table_set: TableSet) -> Case:
    """Tables of one fluid, of which nothing else is known, before any check."""
    tables = {str(number): table for number, table in enumerate(table_set.tables)}
    reading = BestReading.of(table_set.tables)
    return Case(tables, table_set.molar_mass, table_set.mass_origin, GAS_CONSTANT, reading)


def audit_tables(table_set: TableSet, progress: Progress | None = None) -> Audit:
    return _audit(case_of_tables(table_set), [], progress)


def audit_paper(substance: Substance, name: str, progress: Progress | None = None) -> Audit:
    paper = substance.paper(name, corrected=False)
    tables = paper.tables()
    case = Case(
        tables,
        paper.molar_mass,
        MassOrigin.GIVEN,
        paper.R,
        BestReading.of(tables.values()),
        Critical(substance.Tc, substance.Pc, substance.Vc),
        substance,
        paper,
    )
    constants = [cell for group in paper.constant_groups() for cell in group.cells]
    return _audit(case, [cell for cell in constants if not cell.blank], progress)
