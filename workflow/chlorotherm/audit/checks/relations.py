"""Every law that a check has put forward, judged together."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.engine.culprits import CulpritSearch
from chlorotherm.audit.engine.laws import Law, Nature, exactly
from chlorotherm.audit.engine.network import Network
from chlorotherm.audit.engine.robust import THRESHOLD
from chlorotherm.audit.findings import Finding, Kind, marking
from chlorotherm.project.phrases import listed
from chlorotherm.reading.printed import Cell

DRIFT_CONFIDENCE = 0.9
_CONVENTIONS = 1e-3  # another ice point or calorie opens an identity by less
_STRAY = 3.0  # in last digits, and half that in standard deviations
_DRIFTING, _EXACT = 0.2, 1 / 3  # shares of the rows: that show a drift, and that hold by no chance


def _drift(network: Network) -> Iterator[Finding]:
    """One finding for columns that stray smoothly from what they should follow exactly."""
    parts, marks = [], list[Cell]()
    for law, learnt in network.learnt.items():
        if law.subject is None or not learnt.fit or law.nature is Nature.TREND:
            continue
        cells, values = [row[law.subject] for row in law.rows], law.values(network.reading)
        slopes = learnt.slopes(values)[law.subject]
        drift = (law.gap(*values) - learnt.residual(values)) / slopes
        noise = np.maximum(network.reading.steps(cells), np.abs(learnt.sd / slopes) / 2)
        strays = np.abs(drift) > _STRAY * noise
        if law.nature is Nature.IDENTITY:
            strays &= np.abs(drift) > _CONVENTIONS * np.abs(values[law.subject])
        if strays.sum() > max(3, _DRIFTING * len(cells)):
            name, unit = cells[0].quantity, cells[0].unit
            typical = f"{np.median(drift[strays]) / unit.scale:+.2g} {unit.text}"
            parts.append(f"{name} by about {typical} in {strays.sum()} rows")
            marks += compress(cells, strays)
    if parts:
        evidence = f"The saturated table strays smoothly from its equations: {' and '.join(parts)}."
        yield marking(Kind.DRIFT, marks, evidence, DRIFT_CONFIDENCE)


def _ragged(case: Case, network: Network, named: set[Cell]) -> Iterator[Finding]:
    """A column that its authors' equation gives exactly in many rows, and misses in many others.

    So many misses pass for the column's noise, and none can be told from the rest as a misprint.
    """
    reading = network.reading
    for law in network.learnt:
        if law.nature is not Nature.EQUATION or law.subject is None:
            continue
        cells, values = [row[law.subject] for row in law.rows], law.values(reading)
        misses = np.abs(exactly(law, reading).errors(values)) / THRESHOLD
        strays = (misses > _STRAY / 2) & [named.isdisjoint(row) for row in law.rows]
        if np.mean(misses <= 1) > _EXACT and strays.sum() >= 3:
            marks, unit = list(compress(cells, strays)), cells[0].unit
            largest = np.abs(law.gap(*values)[strays]).max() / unit.scale
            evidence = (
                f"{law.statement} holds to the last digit in {np.sum(misses <= 1)} rows, and "
                f"misses by up to {largest:.2g} {unit.text} at {listed(map(case.where, marks))}."
            )
            yield marking(Kind.CONFLICT, marks, evidence, DRIFT_CONFIDENCE)


@check(Stage.RELATIONS)
def relations(case: Case) -> Iterator[object]:
    network = Network(case.reading, case.known(Law))
    findings, expectations = CulpritSearch(network, case.findings, case.where).run()
    named = {cell for f in findings if f.kind is not Kind.PUNCTUATION for cell in f.cells}
    yield from (*findings, expectations, *_drift(network), *_ragged(case, network, named))
