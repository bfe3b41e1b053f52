"""Stated mean and maximum deviations, recomputed."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.checks.correlations import JudgedEquation
from chlorotherm.audit.checks.side_tables import comparisons
from chlorotherm.audit.findings import Expectation, Expectations, Finding, Kind, correcting
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, Constants, decimals_of, written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array

_STATISTICS: dict[str, Callable[[Array], Any]] = {
    "mean_deviation": np.mean,
    "max_deviation": np.max,
}
_RECOMPUTED, _BOUNDED = 0.95, 0.8  # confidences: from the printed data, and from smoothed rows
_OTHER_POINTS = 1.25  # a mean over the authors' own points may be this much below one over the rows
_VOLUME_ROUNDING = 5e-4  # relative, of four figures
_HALF = 0.501  # of a last digit; the excess is for floating point


def _untrue(cell: Cell, found: float, basis: str, confidence: float) -> Finding:
    text = written(100 * found, max(decimals_of(cell.text) if cell.resolution > 0 else 0, 2))
    name = cell.quantity.replace("_", " ")
    evidence = f"The stated {name} is {cell.text}%; {basis} gives {text}%."
    size = abs(found - cell.guess) / max(found, cell.guess)
    return correcting(Kind.CLAIM, {cell: text}, evidence, confidence, size=size if size > 0 else 1)


@paper_check(Stage.CONCLUSIONS)
def table_claims(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    """Claims about a printed percent column. They are named `table` or `table.COLUMN`."""
    retyped = {finding.cell for finding in case.findings}
    for comparison in comparisons(case.tables):
        own = paper.stated.get(f"{comparison.table}.{comparison.name}")
        group, cells = own or paper.stated.get(comparison.table), [r[2] for r in comparison.rows]
        as_read = np.abs([cell.guess for cell in cells])
        # The authors summed what they computed, even where they computed from a wrong cell.
        corrected = np.where(
            [c in retyped for c in cells], abs(case.reading.values(cells)), as_read
        )
        step = float(np.nanmedian([cell.resolution for cell in cells]))
        for claim in group.cells if group and np.isfinite(corrected).all() else ():
            value, unmended = map(_STATISTICS[claim.quantity], (corrected, as_read))
            tolerance = _HALF * (claim.resolution + step)
            yield Expectations(
                {claim: Expectation(value, tolerance + abs(np.nan_to_num(unmended - value)))}
            )
            # A claim that follows from a wrong entry has that entry as its cause.
            if not any(abs(claim.guess - each) <= tolerance for each in (value, unmended)):
                yield _untrue(claim, value, "its own table", _RECOMPUTED)


def _bounded(
    stated: Constants, deviations: Array, rounding: Array | float, basis: str
) -> Iterator[Finding]:
    known = np.isfinite(deviations + rounding)
    beyond_rounding = np.maximum(np.abs(deviations) - rounding, 0)[known]
    for claim in stated.cells if known.sum() > 2 else ():
        statistic = _STATISTICS[claim.quantity]
        allowed = claim.guess + claim.resolution / 2
        allowed *= _OTHER_POINTS if statistic is np.mean else 1
        if statistic(beyond_rounding) > allowed:
            yield _untrue(claim, float(statistic(np.abs(deviations[known]))), basis, _BOUNDED)


@paper_check(Stage.CONCLUSIONS)
def fit_claims(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Claims about data that are not printed. The smoothed rows bound them on one side."""
    for each in case.known(JudgedEquation):
        equation, cells = each.equation, each.dome.table.columns[each.equation.of]
        T, values = case.reading.column(each.dome.table, "T"), case.reading.values(cells)
        rows = equation.covers(T) & paper.is_measured(equation.of, T)
        rounding = case.reading.steps(cells) / 2 / values
        basis = f"{equation.label} on the table's measured rows"
        deviations = each.curve(T) / values - 1
        yield from _bounded(equation.stated, deviations[rows], rounding[rows], basis)
    if (dome := case.dome) and (fitted := case.martin_hou):
        deviations = fitted[1].fluid.eos.pressure(dome["T"], dome["V_g"]) / dome["P"] - 1
        rows = paper.is_measured("V_g", dome["T"])
        basis = "the equation of state on the measured vapour volumes"
        yield from _bounded(paper.eos_stated, deviations[rows], _VOLUME_ROUNDING, basis)
