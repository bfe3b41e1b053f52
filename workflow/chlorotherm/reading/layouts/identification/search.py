"""The best assignment of names to columns, and its close rivals.

The headings are tried first, by a search in which no column may go against its own. That settles
most tables at little cost. Only if it leaves a headed column without a close law to bear it out is
the search made with every choice open, which takes thirty times as long. In a saturated table such
columns are first opened alone, and that is enough if no other name suits them better.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.column_names import REPEATS
from chlorotherm.reading.layouts.identification.assignment import (
    LABELS,
    Assignment,
    against_headings,
    left_headed,
)
from chlorotherm.reading.layouts.identification.beam import Beam
from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    KindOfTable,
)
from chlorotherm.reading.layouts.identification.priors import (
    agrees,
    fitting_unit,
    is_named,
)
from chlorotherm.reading.layouts.identification.samples import Sample
from chlorotherm.reading.printed import TableKind
from chlorotherm.thermo.quantities import DIMENSIONS

_MOST_DOUBTFUL = 0.25  # of the columns; with more, the kind of table is itself in doubt
_CLOSE_RIVAL = 1.0  # in score
_RIVAL_OF_A_DISCREDITED_HEADING = 6.5  # where other headings are wrong, it counts for little


@dataclass(frozen=True)
class Outcome:
    best: Assignment
    rivals: dict[int, tuple[str, ...]]  # other names that would do nearly as well, by column


def _ranked(
    sample: Sample, kinds: Sequence[KindOfTable], bound: Collection[int]
) -> list[Assignment]:
    found = [branch for kind in kinds for branch in Beam(sample, kind, bound).run()]
    return sorted(found, key=lambda branch: -branch.score)


def _headings_stand(sample: Sample, assignment: Assignment) -> bool:
    """Whether every heading is used, and borne out by a close law or bettered by no other name."""
    if left_headed(sample, assignment):
        return False
    provable = {name for law in assignment.kind.laws if law.weight >= CLOSE for name in law.names}
    doubtful = (provable - assignment.proved - set(KEYS)) & assignment.columns.keys()
    if not doubtful:
        return True
    if assignment.kind.kind is not TableKind.SATURATED:
        return False  # P and V of one phase can change places, and obey the same close laws
    if len(doubtful) > _MOST_DOUBTFUL * len(assignment.columns):
        return False
    proved = [assignment.columns[name] for name in assignment.proved]
    renamed = _ranked(sample, [assignment.kind], bound=proved)
    return not renamed or renamed[0].score <= assignment.score


def _rivals(sample: Sample, ranked: list[Assignment]) -> dict[int, tuple[str, ...]]:
    best = ranked[0]
    is_discredited = bool(against_headings(sample, best))
    margin = _RIVAL_OF_A_DISCREDITED_HEADING if is_discredited else _CLOSE_RIVAL
    others = ranked[1:]
    if is_discredited:
        beam = Beam(sample, best.kind, bound=())
        for name in sorted(best.columns.keys() - set(KEYS) - best.proved):
            others += beam.renamings(best, name)
    rivals = defaultdict(list)
    for other in sorted(others, key=lambda other: -other.score):
        is_close = other.score > best.score - margin
        if not is_close or other.evidence < best.evidence - _CLOSE_RIVAL:
            continue
        for column, name in best.names.items():
            heading = sample.columns[column].heading
            is_trusted = agrees(heading, name) and not is_discredited
            rival = other.names.get(column, name)
            loses_unit = fitting_unit(heading, name) and not fitting_unit(heading, rival)
            if column != LABELS and rival != name and not (is_trusted or loses_unit):
                rivals[column].append(rival)
    # Which of two equal columns is the key and which the repeat is no question.
    return {
        column: tuple(dict.fromkeys(names))
        for column, names in rivals.items()
        if not REPEATS.keys() & {best.names[column], *names}
    }


def _overrules(sample: Sample, assignment: Assignment, headings_fail: bool) -> bool:
    """Trends alone overrule no heading: a close law must hold for one of the renamed columns.

    Unless the headings break a law, that column must be of another dimension too. A liquid's u
    obeys most of the laws of its h, and is still no enthalpy.
    """
    for column in against_headings(sample, assignment):
        name = assignment.names[column]
        heading = sample.columns[column].heading
        is_alike = DIMENSIONS.get(heading.name) == DIMENSIONS[name]
        if name in assignment.proved and (headings_fail or not is_alike):
            return True
    return False


def best_assignment(
    sample: Sample, kinds: Sequence[KindOfTable], trust_headings: bool = False
) -> Outcome | None:
    """None if no column can be a key."""
    ranked = _ranked(sample, kinds, bound=sample.columns)
    has_headings = any(is_named(c.heading) for n, c in sample.columns.items() if n != LABELS)
    is_settled = bool(ranked) and _headings_stand(sample, ranked[0])
    if has_headings and not is_settled and not trust_headings:
        free = _ranked(sample, kinds, bound=())
        has_failed = not ranked or bool(left_headed(sample, ranked[0]))
        is_better = bool(free) and (not ranked or free[0].score > ranked[0].score)
        if is_better and _overrules(sample, free[0], has_failed):
            ranked = free
    return Outcome(ranked[0], _rivals(sample, ranked)) if ranked else None
