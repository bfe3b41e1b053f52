"""Stated mean and maximum deviations, recomputed."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from chlorotherm.audit.case import Case, JudgedEquation
from chlorotherm.audit.checks.compared_columns import compared_columns
from chlorotherm.audit.findings import Expectation, Expectations, Finding, Kind, correcting
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, Constants, decimals_of, written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array

_STATISTICS: dict[str, Callable[[Array], Any]] = {
    "mean_deviation": np.mean,
    "max_deviation": np.max,
}
_RECOMPUTED = 0.95  # the confidence from the printed data themselves
_BOUNDED = 0.8  # and from smoothed rows, which only stand for the data
_FEWEST_ROWS = 3  # that can bound a claim
_OTHER_POINTS = 1.25  # a mean over the authors' own points may be this much below one over the rows
_VOLUME_ROUNDING = 5e-4  # relative, of four figures
_HALF = 0.501  # of a last digit; the excess is for floating point
_FEWEST_DECIMALS = 2  # of a percentage


def _untrue(claim: Cell, found: float, basis: str, confidence: float) -> Finding:
    printed_decimals = decimals_of(claim.text) if claim.resolution > 0 else 0
    text = written(100 * found, max(printed_decimals, _FEWEST_DECIMALS))
    name = claim.quantity.replace("_", " ")
    evidence = f"The stated {name} is {claim.text}%; {basis} gives {text}%."
    size = abs(found - claim.guess) / max(found, claim.guess)
    return correcting(Kind.CLAIM, {claim: text}, evidence, confidence, size=size if size > 0 else 1)


def _against_column(
    case: Case, stated: Constants, cells: list[Cell]
) -> Iterator[Finding | Expectations]:
    # The authors summed what they computed, even where they computed from a wrong cell. So a cell
    # counts as corrected only if the error is its own.
    misprinted = {finding.cell for finding in case.findings}
    as_read = np.abs([cell.guess for cell in cells])
    corrected = np.where([c in misprinted for c in cells], abs(case.reading.values(cells)), as_read)
    if not np.isfinite(corrected).all():
        return
    step = float(np.nanmedian([cell.resolution for cell in cells]))
    for claim in stated.cells:
        statistic = _STATISTICS[claim.quantity]
        value, uncorrected = statistic(corrected), statistic(as_read)
        tolerance = _HALF * (claim.resolution + step)
        slack = abs(np.nan_to_num(uncorrected - value))
        yield Expectations({claim: Expectation(value, tolerance + slack)})
        # A claim that follows from a wrong entry has that entry as its cause.
        if not any(abs(claim.guess - each) <= tolerance for each in (value, uncorrected)):
            yield _untrue(claim, value, "its own table", _RECOMPUTED)


@paper_check(Stage.CONCLUSIONS)
def table_claims(
    case: Case, paper: Paper, substance: Substance
) -> Iterator[Finding | Expectations]:
    """Claims about a printed percent column. They are named `table` or `table.COLUMN`."""
    for columns in compared_columns(case.tables):
        of_column = paper.stated.get(f"{columns.table}.{columns.name}")
        if stated := of_column or paper.stated.get(columns.table):
            yield from _against_column(case, stated, columns.deviations)


def _bounded(
    stated: Constants, deviations: Array, rounding: Array | float, basis: str
) -> Iterator[Finding]:
    """Claims that are smaller than these deviations allow."""
    known = np.isfinite(deviations + rounding)
    if known.sum() < _FEWEST_ROWS:
        return
    beyond_rounding = np.maximum(np.abs(deviations) - rounding, 0)[known]
    for claim in stated.cells:
        statistic = _STATISTICS[claim.quantity]
        allowed = claim.guess + claim.resolution / 2
        if statistic is np.mean:
            allowed *= _OTHER_POINTS
        if statistic(beyond_rounding) > allowed:
            yield _untrue(claim, float(statistic(np.abs(deviations[known]))), basis, _BOUNDED)


@paper_check(Stage.CONCLUSIONS)
def fit_claims(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Claims about data that are not printed. The smoothed rows bound them on one side."""
    for judged in case.known(JudgedEquation):
        equation, table = judged.equation, judged.dome.table
        T = case.reading.column(table, "T")
        values = case.reading.column(table, equation.of)
        rows = equation.covers(T) & paper.is_measured(equation.of, T)
        deviations = judged.curve(T) / values - 1
        rounding = case.reading.steps(table.columns[equation.of]) / 2 / values
        basis = f"{equation.label} on the table's measured rows"
        yield from _bounded(equation.stated, deviations[rows], rounding[rows], basis)
    if (dome := case.dome) and (fitted := case.martin_hou):
        deviations = fitted.surface.fluid.eos.pressure(dome["T"], dome["V_g"]) / dome["P"] - 1
        rows = paper.is_measured("V_g", dome["T"])
        basis = "the equation of state on the measured vapour volumes"
        yield from _bounded(paper.eos_stated, deviations[rows], _VOLUME_ROUNDING, basis)
