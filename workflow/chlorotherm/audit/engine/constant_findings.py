"""Findings for printed constants."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.engine.constant_search import (
    FROM_THE_TABLE,
    ConstantDiagnosis,
    ConstantSearch,
    in_style,
)
from chlorotherm.audit.engine.misprints import describe
from chlorotherm.audit.engine.repairs import suggest
from chlorotherm.audit.engine.robust import TINY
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


def wrong_constants(
    diagnosis: ConstantDiagnosis, group: Constants, basis: str
) -> Iterator[Finding]:
    """One finding for each wrong constant, and one for constants that traded places."""
    rivals = diagnosis.rivals[:_MOST_RIVALS]
    options = [" and ".join(f"{c.unknown.name} = {c.text}" for c in each) for each in rivals]
    rival = f" {', or '.join(options)} would serve as well." if options else ""
    marks = tuple(c.unknown.cell for each in diagnosis.rivals for c in each if c.unknown.cell)
    # Only a printed entry that has left its own place can be the source of another constant.
    vacated = {change.unknown.cell for change in diagnosis.changes}
    moved = {c.source: c for c in diagnosis.changes if c.source}
    moved = {at: c for at, c in moved.items() if at in vacated or not group.get(at.quantity)}
    if relabelled := [(cell, c) for cell, c in moved.items() if cell.quantity != c.unknown.name]:
        corrections = {cell: f"{c.unknown.name} = {c.text}" for cell, c in relabelled}
        words = (f"the number labelled {at.quantity} is {c.unknown.name}" for at, c in relabelled)
        evidence, confidence = f"By {basis}, {'; '.join(words)}.", diagnosis.confidence.values()
        yield correcting(Kind.CONSTANT_LABEL, corrections, evidence, min(confidence))
    for change in diagnosis.changes:
        unknown = change.unknown
        # Of two entries under one label, the one that has not moved elsewhere is this constant.
        twins = (c for c in group.cells if c.quantity == unknown.name and c not in moved)
        cell = unknown.cell or next(twins, None)
        if change in moved.values() or (cell and tidy(cell.text) == change.text):
            continue
        slip = describe(change.text, cell.text)[1] if cell else "it is not printed"
        cell = cell or placeholder(group, unknown.name, unknown.unit)
        expected = f"{unknown.unit.from_si(change.estimate):.7g}"
        evidence = f"By {basis}, {cell.quantity} is {expected}; {slip}.{rival}"
        larger = max(abs(change.estimate), abs(cell.guess), TINY)
        size = np.nan_to_num(abs(cell.guess - change.estimate) / larger, nan=1.0)
        chance = diagnosis.confidence[unknown.name] * change.share
        finding = correcting(Kind.CONSTANT, {cell: change.text}, evidence, chance)
        yield replace(finding, expected=expected, marks=marks, size=float(size))


def foreign_constants(search: ConstantSearch, group: Constants, evidence: str) -> Finding:
    """One finding for a set of constants that no few slips would mend, with the recovered set."""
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
    repair = suggest(cell.text, number, tolerance / cell.unit.scale / _TOLERANCE, max(decimals, 0))
    text, confidence = repair.text, repair.share
    if kind is Kind.OFFSET:  # no slip, so the table's own value stands, to one more place
        text, confidence = written(number, decimals + 1), FROM_THE_TABLE
    evidence = f"By {basis}, {cell.quantity} is {number:.7g}; {describe(text, cell.text)[1]}."
    yield correcting(kind, {cell: text}, evidence, confidence, expected=f"{number:.7g}")
