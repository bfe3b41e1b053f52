"""Headings that the numbers contradict.

The reader has renamed every column for which the laws show a better name; that is reported here.
A law may still fail grossly in most rows, after units and slipped runs are mended. Then some column
is not what it is said to be, and nothing can tell a wrong cell of it from a right one. Those of the
law's columns that no other law vouches for are set aside, with whatever was found in them.
"""

from collections.abc import Iterator
from dataclasses import replace

from chlorotherm.audit.case import Case, Result, UnknownColumns
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.stages import Stage, check
from chlorotherm.project.phrases import listed
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    ColumnLaw,
    FreeFactor,
    LawVerdict,
    within,
)
from chlorotherm.reading.layouts.identification.ideal_gas import IDEAL_GAS
from chlorotherm.reading.layouts.identification.samples import NumberColumn, Sample
from chlorotherm.reading.layouts.identification.saturated import SATURATED
from chlorotherm.reading.layouts.identification.single_phase import SINGLE_PHASE
from chlorotherm.reading.printed import Cell, Table, WrongHeading
from chlorotherm.reading.units import NO_UNIT

_KINDS = {each.kind: each for each in (SINGLE_PHASE, SATURATED, IDEAL_GAS)}
_GROSSLY = 0.1  # a smaller miss is a table's poor arithmetic, against which cells are still judged
_PROVED = 0.99  # the confidence in names that the laws have settled
_OF_SEVERAL = 0.5  # and in those that have a rival


def _what_it_holds(wrong: WrongHeading) -> str:
    names = " or ".join([wrong.name, *wrong.rivals])
    return f"column {column_letter(wrong.column)} '{wrong.text}' holds {names}"


@check(Stage.UNITS)
def wrong_headings(case: Case) -> Iterator[Finding]:
    for table in case.tables.values():
        wrong = list({each.column: each for each in reversed(table.wrong_headings)}.values())
        if not wrong:
            continue
        wrong.sort(key=lambda each: each.column)
        first = wrong[0]
        laws = [each.law for each in wrong if each.law]
        evidence = (
            f"{'This heading is' if len(wrong) == 1 else 'These headings are'} wrong: by "
            f"{listed(laws or ['the other columns'])}, {listed(map(_what_it_holds, wrong))}. "
            "The cells are audited as that."
        )
        cell = Cell(
            table.path, first.line, first.name, first.text, NO_UNIT, table.sheet, first.column
        )
        confidence = _OF_SEVERAL if any(each.rivals for each in wrong) else _PROVED
        yield Finding(Kind.HEADING, cell, evidence, confidence, first.name, first.name)


def _in_si(law: ColumnLaw) -> ColumnLaw:
    """Units explain no factor any longer."""
    return law if law.factor is FreeFactor.ANY else replace(law, factor=FreeFactor.NONE)


def _broken_and_obeyed(case: Case, table: Table) -> tuple[list[ColumnLaw], list[ColumnLaw]]:
    places = {name: place for place, name in enumerate(table.columns)}
    columns = {
        places[name]: NumberColumn(
            Caption(), case.reading.values(cells), case.reading.steps(cells) / 2
        )
        for name, cells in table.columns.items()
    }
    sample = Sample(columns)
    laws = [_in_si(law) for law in _KINDS[table.kind].laws if places.keys() >= set(law.names)]
    equations = [law for law in laws if law.binding and law.is_equation]
    close = [law for law in laws if law.weight >= CLOSE]
    lenient = [replace(law, band=within(_GROSSLY)) for law in equations]
    broken = [law for law in lenient if sample.verdict(law, places, 0.0) is LawVerdict.FAILS]
    obeyed = [law for law in close if sample.verdict(law, places, 0.0) is LawVerdict.HOLDS]
    return broken, obeyed


@check(Stage.LAWS)
def unknown_columns(case: Case) -> Iterator[Result]:
    for table in case.tables.values():
        if table.kind not in _KINDS:
            continue
        broken, obeyed = _broken_and_obeyed(case, table)
        if not broken:
            continue
        involved = [name for law in broken for name in law.names if name not in KEYS]
        vouched_for = {name for law in obeyed for name in law.names}
        names = [name for name in involved if name not in vouched_for] or involved
        cells = frozenset(cell for name in names for cell in table.columns[name])
        statements = list(dict.fromkeys(law.statement for law in broken))
        evidence = (
            f"{listed(statements)} {'fails' if len(statements) == 1 else 'fail'} in most rows, and "
            f"no other reading of the columns does better. No cell of {listed(names)} is judged."
        )
        in_doubt = cells if obeyed else frozenset(table.cells())
        symptoms = tuple(
            finding
            for finding in case.findings
            if finding.cell in in_doubt and finding.kind is not Kind.HEADING
        )
        heading = Cell(table.path, table.header_line, names[0], "", NO_UNIT, table.sheet)
        yield Finding(Kind.HEADING, heading, evidence, _PROVED, replaces=symptoms)
        yield UnknownColumns(cells)
