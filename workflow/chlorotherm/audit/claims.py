"""Stated mean and maximum deviations, recomputed."""

from collections.abc import Callable
from typing import Any

import numpy as np

from chlorotherm.audit.comparisons import Comparison
from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.repairs import written
from chlorotherm.data.printed import Cell, Constants
from chlorotherm.thermo.constants import Array

_STATISTICS: dict[str, Callable[[Array], Any]] = {
    "mean_deviation": np.mean,
    "max_deviation": np.max,
}


def _report(ledger: Ledger, cell: Cell, found: float, basis: str, confidence: float) -> None:
    decimals = round(-np.log10(cell.resolution / cell.unit.scale)) if cell.resolution > 0 else 2
    text = written(100 * found, max(decimals, 2))
    evidence = (
        f"The stated {cell.quantity.replace('_', ' ')} is {cell.text}%; {basis} gives {text}%."
    )
    size = abs(found - cell.guess) / max(found, cell.guess)
    ledger.add(
        Finding(
            "claim",
            cell,
            evidence,
            text,
            text,
            confidence,
            {cell: text},
            size=size if size > 0 else 1,
        )
    )


def check_table_claims(
    ledger: Ledger, stated: dict[str, Constants], found: list[Comparison]
) -> None:
    """Claims about a printed percent column. They are named `table` or `table.COLUMN`."""
    for comparison in found:
        group = stated.get(f"{comparison.table}.{comparison.name}") or stated.get(comparison.table)
        cells = [row[2] for row in comparison.rows]
        # The authors summed what they computed, even where they computed from a wrong cell.
        retyped = {finding.cell for finding in ledger.findings}
        mended = np.abs([ledger.value(cell) if cell in retyped else cell.guess for cell in cells])
        as_read = np.abs([cell.guess for cell in cells])
        for claim in group.cells if group and np.isfinite(mended).all() else ():
            statistic = _STATISTICS[claim.quantity]
            tolerance = (
                claim.resolution + np.nanmedian([cell.resolution for cell in cells])
            ) / 2 + 1e-12
            value = float(statistic(mended))
            ledger.pin(claim, value, tolerance + abs(np.nan_to_num(statistic(as_read) - value)))
            # A claim that follows from a wrong entry has that entry as its cause.
            if not any(
                abs(claim.guess - statistic(column)) <= tolerance for column in (mended, as_read)
            ):
                _report(ledger, claim, value, "its own table", 0.95)


def check_fit_claims(
    ledger: Ledger, stated: Constants, deviations: Array, rounding: Array, basis: str
) -> None:
    """Claims about data that are not printed. The smoothed rows bound them on one side."""
    known = np.isfinite(deviations + rounding)
    if known.sum() < 3:
        return
    beyond_rounding = np.maximum(np.abs(deviations) - rounding, 0)[known]
    for claim in stated.cells:
        statistic = _STATISTICS[claim.quantity]
        allowed = (claim.guess + claim.resolution / 2) * (1.25 if statistic is np.mean else 1)
        if statistic(beyond_rounding) > allowed:
            _report(ledger, claim, float(statistic(np.abs(deviations[known]))), basis, 0.8)
