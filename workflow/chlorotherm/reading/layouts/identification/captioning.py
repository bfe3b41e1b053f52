"""Give the sections of a grid the captions that their numbers bear out.

Blocks under one header are judged together. Where columns repeat across the page, each run of
them is judged apart, unless the laws prefer the whole as one table. A headed column that the best
assignment leaves out keeps its heading, since a wrong unit or a slipped column is the audit's to
find.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.project.phrases import listed
from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.column_names import DIMENSIONLESS, REPEATS, base_and_phase, is_of_ideal_gas
from chlorotherm.reading.formula import elements
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.layouts.column_groups import runs_of_columns
from chlorotherm.reading.layouts.identification.assignment import (
    LABELS,
    Assignment,
    against_headings,
    left_headed,
)
from chlorotherm.reading.layouts.identification.column_laws import EXACT, KindOfTable
from chlorotherm.reading.layouts.identification.ideal_gas import IDEAL_GAS
from chlorotherm.reading.layouts.identification.priors import agrees, fitting_unit, is_named
from chlorotherm.reading.layouts.identification.samples import Sample
from chlorotherm.reading.layouts.identification.saturated import SATURATED
from chlorotherm.reading.layouts.identification.search import Outcome, best_assignment
from chlorotherm.reading.layouts.identification.section_numbers import SectionNumbers
from chlorotherm.reading.layouts.identification.single_phase import SINGLE_PHASE
from chlorotherm.reading.layouts.matrices import is_matrix
from chlorotherm.reading.layouts.section_columns import SectionColumns
from chlorotherm.reading.printed import WrongHeading

_MOST_COLUMNS = 30  # of one run; a wider one is no list of properties
# Without any heading, some assignment obeys the looser laws by chance. So the more columns it
# leaves unexplained, the more it must show.
_LEAST_EVIDENCE = 12.0  # if it explains all; this is more than any one law gives
_MOST_OF_THE_COLUMNS = 0.7  # for which one identity is enough
_AMPLE_IDENTITIES = 2
_LIKE_A_FORMULA = re.compile(r"\b[A-Z][A-Za-z]*\d[A-Za-z\d]*\b|\b[A-Z][a-z]?[A-Z][a-z]?\b")


def _without_formula(heading: Caption) -> Caption:
    """Where gases stand side by side, each heading may name its own, as `Cp N2` does."""
    if not heading.foreign:
        return heading
    text = _LIKE_A_FORMULA.sub(lambda word: "" if elements(word[0]) else word[0], heading.text)
    plain = read_caption(text)
    return replace(plain, text=heading.text) if plain.is_value else heading


def _runs(section: SectionColumns, columns: list[int]) -> list[list[int]]:
    """The runs by the headings, each with the unnamed columns after it and the keys it shares."""
    starts = [run[0] for run in runs_of_columns(section)[1:]]
    runs = []
    keys: dict[str, int] = {}
    for _, members in groupby(columns, key=lambda column: sum(s <= column for s in starts)):
        own = list(members)
        keys |= {section.name(c): c for c in reversed(own) if section.name(c) in KEYS}
        runs.append(sorted({*own, *keys.values()}))
    return runs


def _kinds(sample: Sample, section: SectionColumns) -> list[KindOfTable]:
    labels = sample.columns[LABELS]
    has_blocks = bool(labels.heading.base) and len(np.unique(labels.numbers)) > 1
    if has_blocks or len(section.labels) > 1 or section.names_both_phases:
        headed = [column.heading.name for column in sample.columns.values()]
        return [SINGLE_PHASE, IDEAL_GAS] if any(map(is_of_ideal_gas, headed)) else [SINGLE_PHASE]
    return [SINGLE_PHASE, SATURATED, IDEAL_GAS]


def _donated_unit(sample: Sample, name: str) -> Caption | None:
    """The heading that names this column elsewhere, or else another of its property."""
    headings = [column.heading for column in sample.columns.values() if column.heading.unit]
    base = base_and_phase(name)[0]
    donors = [heading for heading in headings if heading.name == name]
    if name != "V_l":  # which is often in thousandths
        donors += [h for h in headings if is_named(h) and h.base == base and not h.power]
    return donors[0] if donors else None


def _caption(sample: Sample, column: int, name: str, is_discredited: bool) -> Caption:
    heading = sample.columns[column].heading
    base, phase = base_and_phase(name)
    if heading.name == name:
        return heading
    if agrees(heading, name) and not is_discredited:
        return replace(heading, base=base, phase=phase)
    caption = Caption(heading.text, base, phase)
    if not is_discredited:
        return replace(caption, unit=fitting_unit(heading, name), power=heading.power)
    donor = _donated_unit(sample, name)
    return replace(caption, unit=donor.unit, power=donor.power) if donor else caption


def _with_headings_kept(sample: Sample, best: Assignment) -> dict[str, int]:
    """The assignment's columns, and each headed one that it leaves out, if its name is free."""
    columns = dict(best.columns)
    phases = {base_and_phase(name)[1] for name in columns}
    for column in left_headed(sample, best):
        heading = sample.columns[column].heading
        fitting = [
            name
            for name in best.kind.names
            if name == heading.name or (agrees(heading, name) and name.rpartition("_")[2] in phases)
        ]
        # Pr is a Prandtl number or a reduced pressure, unless it behaves as a relative one.
        if len(fitting) == 1 and fitting[0] not in (*columns, *DIMENSIONLESS):
            columns[fitting[0]] = column
    return columns


def _witness(best: Assignment, name: str) -> str:
    law = best.witness(name)
    return law.statement if law else ""


def _wrong_headings(sample: Sample, outcome: Outcome, line: int) -> list[WrongHeading]:
    """Once one heading is wrong, so is each that leaves out the phase of its column."""
    best = outcome.best
    if not against_headings(sample, best):
        return []
    wrong = []
    for column, name in sorted(best.names.items()):
        heading = sample.columns[column].heading
        is_as_headed = heading.name == name or (agrees(heading, name) and is_of_ideal_gas(name))
        if column != LABELS and is_named(heading) and not is_as_headed:
            rivals = outcome.rivals.get(column, ())
            law = _witness(best, name)
            wrong.append(WrongHeading(line, column, heading.text, name, law, rivals))
    return wrong


def _note_on_names(sample: Sample, outcome: Outcome) -> str:
    """Which columns the numbers alone have named, and where another name would do as well."""
    best = outcome.best
    clauses = []
    laws = []
    for column, name in sorted(best.names.items()):
        if column == LABELS or is_named(sample.columns[column].heading):
            continue
        names = " or ".join([name, *outcome.rivals.get(column, ())])
        clauses.append(f"{column_letter(column)} is {names}")
        laws.append(_witness(best, name))
    if not clauses:
        return ""
    by_laws = f", by {listed(list(dict.fromkeys(filter(None, laws))))}" if any(laws) else ""
    return f"no known heading says so, but column {listed(clauses)}{by_laws}"


def _apply(
    sections: Sequence[SectionColumns], sample: Sample, outcome: Outcome, notes: list[Problem]
) -> None:
    first = sections[0]
    best = outcome.best
    wrong = _wrong_headings(sample, outcome, first.header_line)
    columns = _with_headings_kept(sample, best)
    captions = {
        column: _caption(sample, column, name, is_discredited=bool(wrong))
        for name, column in columns.items()
        if column != LABELS
    }
    for column in left_headed(sample, best):
        heading = sample.columns[column].heading
        has_lost_its_name = heading.name in best.columns and wrong
        if column not in captions and (has_lost_its_name or heading.name in DIMENSIONLESS):
            captions[column] = replace(heading, foreign=True)
    for section in sections:
        section.captions |= captions
        section.wrong_headings += wrong
    if note := _note_on_names(sample, outcome):
        line = first.header_line if any(c.text for c in captions.values()) else first.first_line
        notes.append(first.grid.problem(line, note))


def _convinces(best: Assignment, columns: int) -> bool:
    named = len(best.names.keys() - {LABELS})
    exact = [law for law in best.obeyed if law.weight >= EXACT]
    identities = {law.statement for law in exact if REPEATS.keys().isdisjoint(law.names)}
    if named == columns:
        return best.evidence >= _LEAST_EVIDENCE
    return len(identities) >= (1 if named >= _MOST_OF_THE_COLUMNS * columns else _AMPLE_IDENTITIES)


def _judged(
    numbers: SectionNumbers, runs: list[list[int]], section: SectionColumns, are_given: bool
) -> list[tuple[Sample, Outcome]]:
    judged = []
    for place, run in enumerate(runs):
        if not 1 < len(run) <= _MOST_COLUMNS:
            continue
        sample = numbers.sample(run, place, len(runs))
        outcome = best_assignment(sample, _kinds(sample, section), trust_headings=are_given)
        has_headings = any(is_named(sample.columns[column].heading) for column in run)
        if outcome and (has_headings or _convinces(outcome.best, len(run))):
            judged.append((sample, outcome))
    return judged


def _evidence(judged: list[tuple[Sample, Outcome]]) -> float:
    """What the keys alone obey counts for nothing, since runs may share them."""
    laws = (law for _, outcome in judged for law in outcome.best.obeyed)
    return sum(law.weight for law in laws if not set(law.names) <= set(KEYS))


def _obeys_an_identity(outcome: Outcome) -> bool:
    return any(law.weight >= EXACT for law in outcome.best.obeyed)


def _identify(sections: Sequence[SectionColumns], are_given: bool, notes: list[Problem]) -> None:
    first = sections[0]
    if "P" not in map(first.name, first.captions):
        for section in sections:
            section.captions = {c: _without_formula(each) for c, each in section.captions.items()}
    numbers = SectionNumbers(sections)
    columns = [column for column in numbers.columns if not are_given or column in first.captions]
    runs = _runs(first, columns)
    judged = _judged(numbers, runs, first, are_given)
    are_alike = len({frozenset(map(first.name, run)) for run in runs}) == 1
    each_stands = len(judged) == len(runs) and all(_obeys_an_identity(each) for _, each in judged)
    if not (are_alike or each_stands or first.labels):
        as_one = _judged(numbers, [columns], first, are_given)
        judged = max(judged, as_one, key=_evidence)
    for sample, outcome in judged:
        _apply(sections, sample, outcome, notes)


def identify_columns(
    sections: Sequence[SectionColumns], are_given: bool, notes: list[Problem]
) -> None:
    """Captions that `are_given` by the user are completed, and never overruled."""
    plain = [each for each in sections if not (is_matrix(each) or each.property_column)]
    for _, alike in groupby(plain, key=lambda section: section.captions):
        _identify(list(alike), are_given, notes)
