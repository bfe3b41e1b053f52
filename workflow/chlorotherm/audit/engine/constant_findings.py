"""Findings for printed constants."""

import math
from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.engine.constant_search import ConstantDiagnosis, ConstantSearch
from chlorotherm.audit.engine.misprints import describe
from chlorotherm.audit.engine.repairs import suggest
from chlorotherm.audit.engine.tolerances import TINY
from chlorotherm.audit.engine.unknowns import FROM_THE_TABLE, Change, in_style
from chlorotherm.audit.findings import Expectation, Expectations, Finding, Kind, correcting
from chlorotherm.reading.printed import Cell, Constants, tidy, written
from chlorotherm.reading.units import NO_UNIT, Unit

_MOST_RIVALS = 3  # that the evidence names
_RECOVERED = 1e-5  # the relative precision to which a recovered set is written
_TOLERANCE = 8.0  # a lone constant's, in standard deviations of what gives it
_LAST_DIGIT = 3.0  # tolerances; a repair is written to a finer digit than this


def placeholder(group: Constants, name: str, unit: Unit = NO_UNIT) -> Cell:
    """Stands for a constant that is not printed, or for a whole group."""
    return Cell(group.file, group.line, name, "", unit)


def in_words(changes: list[Change]) -> str:
    return " and ".join(f"{change.unknown.name} = {change.text}" for change in changes)


def _moved_entries(diagnosis: ConstantDiagnosis, group: Constants) -> dict[Cell, Change]:
    """Printed entries that hold another constant's number, and so have left their own place."""
    vacated = {change.unknown.cell for change in diagnosis.changes}
    sources = {change.source: change for change in diagnosis.changes if change.source}
    return {
        cell: change
        for cell, change in sources.items()
        if cell in vacated or not group.get(cell.quantity)
    }


def _wrong_labels(
    diagnosis: ConstantDiagnosis, moved: dict[Cell, Change], basis: str
) -> Iterator[Finding]:
    corrections = {}
    clauses = []
    for cell, change in moved.items():
        if cell.quantity != change.unknown.name:
            corrections[cell] = in_words([change])
            clauses.append(f"the number labelled {cell.quantity} is {change.unknown.name}")
    if corrections:
        evidence = f"By {basis}, {'; '.join(clauses)}."
        confidence = min(diagnosis.confidence.values())
        yield correcting(Kind.CONSTANT_LABEL, corrections, evidence, confidence)


def _wrong_constant(
    diagnosis: ConstantDiagnosis, change: Change, cell: Cell, slip: str, basis: str
) -> Finding:
    expected = f"{change.unknown.unit.from_si(change.estimate):.7g}"
    evidence = f"By {basis}, {cell.quantity} is {expected}; {slip}."
    if diagnosis.rivals:
        rivals = ", or ".join(map(in_words, diagnosis.rivals[:_MOST_RIVALS]))
        evidence += f" {rivals} would serve as well."
    rival_cells = (other.unknown.cell for rival in diagnosis.rivals for other in rival)
    larger = max(abs(change.estimate), abs(cell.guess), TINY)
    return correcting(
        Kind.CONSTANT,
        {cell: change.text},
        evidence,
        diagnosis.confidence[change.unknown.name] * change.share,
        expected=expected,
        marks=tuple(filter(None, rival_cells)),
        size=float(np.nan_to_num(abs(cell.guess - change.estimate) / larger, nan=1.0)),
    )


def wrong_constants(
    diagnosis: ConstantDiagnosis, group: Constants, basis: str
) -> Iterator[Finding]:
    """One finding for each wrong constant, and one for constants that traded places."""
    moved = _moved_entries(diagnosis, group)
    yield from _wrong_labels(diagnosis, moved, basis)
    for change in diagnosis.changes:
        if change in moved.values():
            continue
        unknown = change.unknown
        # Of two entries under one label, the one that has not moved elsewhere is this constant.
        twins = (c for c in group.cells if c.quantity == unknown.name and c not in moved)
        cell = unknown.cell or next(twins, None)
        if cell is None:
            missing = placeholder(group, unknown.name, unknown.unit)
            yield _wrong_constant(diagnosis, change, missing, "it is not printed", basis)
        elif tidy(cell.text) != change.text:
            _, slip = describe(change.text, cell.text)
            yield _wrong_constant(diagnosis, change, cell, slip, basis)


def foreign_constants(search: ConstantSearch, group: Constants, evidence: str) -> Finding:
    """One finding for constants that no few slips would explain, with the recovered set."""
    corrections = {}
    for unknown, value in zip(search.unknowns, search.best * search.size, strict=True):
        if unknown.required:
            cell = unknown.cell or placeholder(group, unknown.name, unknown.unit)
            number = float(unknown.unit.from_si(value))
            corrections[cell] = in_style(number, abs(number) * _RECOVERED, cell.text)
    recovered = ", ".join(f"{cell.quantity} = {text}" for cell, text in corrections.items())
    evidence += f" The table gives {recovered}."
    return correcting(Kind.FOREIGN_CONSTANTS, corrections, evidence, FROM_THE_TABLE)


def lone_constant(
    cell: Cell | None, expected: float, tolerance: float, basis: str, kind: Kind = Kind.CONSTANT
) -> Iterator[Finding | Expectations]:
    """A constant that stands in no equation, against a value that something else gives."""
    if cell is None or not (math.isfinite(expected) and tolerance > 0):
        return
    yield Expectations({cell: Expectation(expected, tolerance)})
    if abs(cell.guess - expected) <= tolerance + cell.resolution / 2:
        return
    number = float(cell.unit.from_si(expected))
    step = np.fmin(cell.resolution, _LAST_DIGIT * tolerance) / cell.unit.scale
    decimals = round(-math.log10(step))
    if kind is Kind.OFFSET:  # no slip, so the table's own value stands, to one more place
        text = written(number, decimals + 1)
        confidence = FROM_THE_TABLE
    else:
        spread = tolerance / cell.unit.scale / _TOLERANCE
        repair = suggest(cell.text, number, spread, max(decimals, 0))
        text = repair.text
        confidence = repair.share
    _, slip = describe(text, cell.text)
    evidence = f"By {basis}, {cell.quantity} is {number:.7g}; {slip}."
    yield correcting(kind, {cell: text}, evidence, confidence, expected=f"{number:.7g}")
