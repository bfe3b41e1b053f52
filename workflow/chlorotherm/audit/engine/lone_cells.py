"""Findings for the suspects of a table on two axes that share a cause with no others.

At an edge of the table two cells may check only each other, and the fit may have rejected the
wrong one. So each suspect is weighed against the cell that would look worst if it were right, and
the one with the likelier misprint is named.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.predicted_table import CellPrediction, PredictedTable, Spot
from chlorotherm.audit.engine.repairs import WORTH_SAYING, Repair
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.findings import Finding

_PLAIN = 100.0  # tolerances; no other cell could cause a larger miss
_NAMED_RIVAL = 0.2  # the probability from which the evidence names the other cell


class _Accusation(NamedTuple):
    ln_odds: float  # how much better the table is explained with this cell wrong
    spot: Spot
    expected: float
    repair: Repair


def _accusation(table: PredictedTable, prediction: CellPrediction) -> _Accusation:
    spot, expected, spread = prediction
    cell = table.cell(spot)
    repair = table.reading.repair(cell, expected, spread)
    step = table.reading.step(cell, expected)
    sd = math.hypot(spread, ROUNDING_SD * step)
    # Half of the normal law's exponent, since the spreads are themselves uncertain.
    misfit = ((table.read[spot] - expected) / sd) ** 2 / 4
    return _Accusation(misfit + np.log(repair.if_wrong * sd / step), spot, expected, repair)


def _accusations(table: PredictedTable, spot: Spot, named: set[Spot]) -> list[_Accusation]:
    """Of a suspect, and of its rival if that is not yet `named`; the likelier first."""
    predictions = [CellPrediction(spot, table.expected[spot], table.spread[spot])]
    rival = table.rival(spot) if abs(table.miss[spot]) < _PLAIN * table.tolerance[spot] else None
    if rival and rival.spot not in named:
        strays = abs(table.read[rival.spot] - rival.expected) > THRESHOLD * rival.spread
        if strays:
            predictions.append(rival)
    accusations = (_accusation(table, prediction) for prediction in predictions)
    return sorted(accusations, key=lambda accusation: -accusation.ln_odds)


def _naming_rival(table: PredictedTable, finding: Finding, rival: _Accusation) -> Finding:
    cell = table.cell(rival.spot)
    place = table.where([rival.spot[1]])
    words = f" {cell.quantity} = {rival.repair.text} at {place} would mend it instead."
    return replace(finding, evidence=finding.evidence + words, marks=(cell,))


def lone_cells(table: PredictedTable, spots: frozenset[Spot]) -> Iterator[Finding]:
    named = set(table.suspects)
    for spot in sorted(spots):
        best, *rivals = _accusations(table, spot, named)
        named.add(best.spot)
        wrong = best.repair.wrong(table.rate)
        if wrong < WORTH_SAYING:
            continue
        share = 1 / (1 + sum(math.exp(rival.ln_odds - best.ln_odds) for rival in rivals))
        finding = table.reading.wrong_cell(
            table.cell(best.spot),
            best.expected,
            best.repair,
            basis=f"{table.where([best.spot[1]])}: the rest of the table gives",
            confidence=wrong * share * best.repair.share,
        )
        if share < 1 - _NAMED_RIVAL:
            finding = _naming_rival(table, finding, rivals[0])
        yield finding
