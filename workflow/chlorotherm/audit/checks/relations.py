"""Every law that a check has put forward, judged together."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.culprits import CulpritSearch
from chlorotherm.audit.engine.laws import Nature, exactly
from chlorotherm.audit.engine.network import Network
from chlorotherm.audit.engine.tolerances import THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding, Kind, marking
from chlorotherm.audit.stages import Stage, check
from chlorotherm.project.phrases import listed
from chlorotherm.reading.printed import Cell

DRIFT_CONFIDENCE = 0.9  # that a drift is the table's, and not the fit's
_CONVENTIONS = 1e-3  # relative; another ice point or calorie opens an identity by less
_STRAY = 3.0  # in last digits, and half that in standard deviations or in tolerances
_FEWEST_STRAYS = 3  # rows; fewer may be misprints
_DRIFTING = 0.2  # the share of the rows that must stray to show a drift
_EXACT = 1 / 3  # the share of the rows that cannot hold to the last digit by chance


def _drift(network: Network) -> Iterator[Finding]:
    """One finding for columns that stray smoothly from what they should follow exactly."""
    clauses = []
    marks: list[Cell] = []
    for law, fitted in network.fitted.items():
        if law.subject is None or not fitted.fit or law.nature is Nature.TREND:
            continue
        cells = [row[law.subject] for row in law.rows]
        values = law.values(network.reading)
        slopes = fitted.slopes(values)[law.subject]
        drift = (law.gap(*values) - fitted.residual(values)) / slopes
        noise = np.maximum(network.reading.steps(cells), np.abs(fitted.sd / slopes) / 2)
        strays = np.abs(drift) > _STRAY * noise
        if law.nature is Nature.IDENTITY:
            strays &= np.abs(drift) > _CONVENTIONS * np.abs(values[law.subject])
        if strays.sum() > max(_FEWEST_STRAYS, _DRIFTING * len(cells)):
            unit = cells[0].unit
            typical = f"{np.median(drift[strays]) / unit.scale:+.2g} {unit.text}"
            clauses.append(f"{cells[0].quantity} by about {typical} in {strays.sum()} rows")
            marks += compress(cells, strays)
    if clauses:
        amounts = " and ".join(clauses)
        evidence = f"The saturated table strays smoothly from its equations: {amounts}."
        yield marking(Kind.DRIFT, marks, evidence, DRIFT_CONFIDENCE)


def _failing_identities(network: Network) -> Iterator[Finding]:
    """The engine judges such rows against each other. That they all fail must still be said."""
    for law, fitted in network.fitted.items():
        if law.nature is not Nature.IDENTITY or law.subject is not None or not fitted.fit:
            continue
        values = law.values(network.reading)
        exact = exactly(law, network.reading)
        gaps = np.abs(law.gap(*values))
        smallest_term = np.min(np.abs(exact.slopes(values) * values), axis=0)
        fails = gaps > _STRAY * THRESHOLD * exact.sd + 2 * _CONVENTIONS * smallest_term
        if fails.sum() > max(_FEWEST_STRAYS, len(fails) / 2):
            place = law.output if law.output is not None else -1
            marks = [row[place] for row in compress(law.rows, fails)]
            typical = np.median((gaps / np.abs(exact.slopes(values)[place]))[fails])
            unit = marks[0].unit
            evidence = (
                f"{law.statement} fails in {fails.sum()} of {len(fails)} rows, by about "
                f"{typical / unit.scale:.2g} {unit.text} in {marks[0].quantity}."
            )
            yield marking(Kind.DRIFT, marks, evidence, DRIFT_CONFIDENCE)


def _ragged(case: Case, network: Network, named: set[Cell]) -> Iterator[Finding]:
    """A column that its authors' equation gives exactly in many rows, and misses in many others.

    So many misses pass for the column's noise, and none can be told from the rest as a misprint.
    """
    for law in network.fitted:
        if law.nature is not Nature.EQUATION or law.subject is None:
            continue
        values = law.values(network.reading)
        misses = np.abs(exactly(law, network.reading).errors(values)) / THRESHOLD
        holds = misses <= 1
        strays = (misses > _STRAY / 2) & [named.isdisjoint(row) for row in law.rows]
        if np.mean(holds) > _EXACT and strays.sum() >= _FEWEST_STRAYS:
            marks = [row[law.subject] for row in compress(law.rows, strays)]
            unit = law.rows[0][law.subject].unit
            largest = np.abs(law.gap(*values)[strays]).max() / unit.scale
            evidence = (
                f"{law.statement} holds to the last digit in {holds.sum()} rows, and "
                f"misses by up to {largest:.2g} {unit.text} at {listed(map(case.where, marks))}."
            )
            yield marking(Kind.CONFLICT, marks, evidence, DRIFT_CONFIDENCE)


@check(Stage.RELATIONS)
def relations(case: Case) -> Iterator[Finding | Expectations]:
    unknown = case.unknown_cells
    laws = [law for law in case.laws if law.rows and unknown.isdisjoint(law.rows[0])]
    network = Network(case.reading, laws)
    findings, expectations = CulpritSearch(network, case.findings, case.where).run()
    yield from findings
    yield expectations
    yield from _drift(network)
    yield from _failing_identities(network)
    wrong = (finding for finding in findings if finding.kind is not Kind.PUNCTUATION)
    yield from _ragged(case, network, {cell for finding in wrong for cell in finding.cells})
