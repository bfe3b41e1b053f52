"""The likeliest assignments for one kind of table, by a beam search.

The names are handed out one after another, each to any free column or to none. An assignment's
score is the sum of its priors and of the weights of the laws that it obeys. A law is tested as soon
as all its columns are named, and a binding one that fails ends that branch. After each name only
the most promising branches are kept, which are those with the best score and prospects.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from chlorotherm.reading.caption_words import LIQUID, VAPOUR
from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.column_names import REPEATS, base_and_phase, has_phase
from chlorotherm.reading.layouts.identification.assignment import (
    LABELS,
    Assignment,
    left_headed,
)
from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    ColumnLaw,
    KindOfTable,
    LawVerdict,
)
from chlorotherm.reading.layouts.identification.priors import (
    agrees,
    is_named,
    prior_of,
)
from chlorotherm.reading.layouts.identification.samples import Sample
from chlorotherm.reading.printed import TableKind

_BEAM_WIDTH = 60
_WIDTH_FOR_SAME_KEYS = 20  # so that one lucky choice of T and P cannot fill the beam
_BEAM_DEPTH = 20.0  # a branch that is this far behind the best never catches up
_PROMISE = 2.5  # of a name for which a law is still to come, and may pay
_ABSOLUTE_ZEROS = (-273.15, 0.0, -459.67)  # on the scales of Celsius, Kelvin and Fahrenheit
_OTHER_SCALE = -1.0  # than the heading states
_MISTYPED_ROWS = 0.05  # the share that may lie below absolute zero on the right scale
_NO_PRESSURE = -1.0  # for reading a table as an isobar, though nothing says which
_STRAY_HEADING = -10.0  # for a heading that this kind of table has no column for
_ODD_PHASE = -2.0  # for a property of one phase alone, beside a column of the other
_SIDE_BY_SIDE = 0.1  # for neighbouring columns of one property, where nothing else decides


def _laws_by_last_name(kind: KindOfTable) -> dict[str, list[ColumnLaw]]:
    """Each law under the name that completes it. The binding and the cheap ones come first."""
    laws = defaultdict(list)
    for law in sorted(kind.laws, key=lambda law: (not law.binding, len(law.names))):
        laws[max(law.names, key=kind.names.index)].append(law)
    return laws


def _most_promising(
    branches: list[Assignment], to_come: list[ColumnLaw], prospects: dict[int, float]
) -> list[Assignment]:
    """`prospects` are what the headed columns may yet gain, if a branch has left them free."""
    awaited = {name for law in to_come for name in law.names}

    def promise(branch: Assignment) -> float:
        forgone = sum(prospects.get(column, 0.0) for column in branch.columns.values())
        return branch.score + _PROMISE * len(awaited & branch.columns.keys()) - forgone

    kept: list[Assignment] = []
    with_keys: Counter[tuple[object, ...]] = Counter()
    for branch in sorted(branches, key=promise, reverse=True):
        if len(kept) == _BEAM_WIDTH or (kept and promise(branch) < promise(kept[0]) - _BEAM_DEPTH):
            break
        keys = (branch.columns.get("T"), branch.columns.get("P"), branch.zero)
        with_keys[keys] += 1
        if with_keys[keys] <= _WIDTH_FOR_SAME_KEYS:
            kept.append(branch)
    return kept


class Beam:
    """The `bound` columns may not go against their headings."""

    def __init__(self, sample: Sample, kind: KindOfTable, bound: Collection[int]) -> None:
        self.sample = sample
        self.kind = kind
        self.bound = bound
        self.laws = _laws_by_last_name(kind)
        labels = sample.columns.get(LABELS)
        self.labelled = labels.heading.base if labels else ""
        self._candidates = cache(self._find_candidates)

    def _find_candidates(self, name: str) -> dict[int, float]:
        """The columns that may take a name, with their priors."""
        if name == self.labelled:
            return {LABELS: 0.0}
        is_testable = any(name in law.names for law in self.kind.laws)
        priors = {}
        printed = [column for column in self.sample.columns if column != LABELS]
        for place, column in enumerate(printed):
            heading = self.sample.columns[column].heading
            is_bound = not is_testable or (column in self.bound and is_named(heading))
            if agrees(heading, name) or not is_bound:
                priors[column] = prior_of(heading, name, place)
        if name == "P" and self.kind.kind is TableKind.SINGLE_PHASE and not self.labelled:
            priors[LABELS] = _NO_PRESSURE
        return priors

    def _on_each_scale(self, branch: Assignment) -> Iterator[Assignment]:
        column = self.sample.columns[branch.columns["T"]]
        stated = column.heading.has_fitting_unit and column.heading.base == "T"
        for zero in _ABSOLUTE_ZEROS:
            if np.mean(column.numbers < zero) <= _MISTYPED_ROWS:
                differs = stated and not np.isclose(zero, -column.heading.unit_offset)
                penalty = _OTHER_SCALE if differs else 0.0
                yield branch._replace(zero=zero, score=branch.score + penalty)

    def _tested(self, branch: Assignment, name: str) -> Assignment | None:
        obeyed = []
        for law in self.laws[name]:
            if all(other in branch.columns for other in law.names):
                verdict = self.sample.verdict(law, branch.columns, branch.zero)
                if verdict is LawVerdict.HOLDS:
                    obeyed.append(law)
                elif verdict is LawVerdict.FAILS and law.binding:
                    return None
        score = branch.score + sum(law.weight for law in obeyed)
        return branch._replace(score=score, obeyed=(*branch.obeyed, *obeyed))

    def _branches(
        self, parent: Assignment, name: str, priors: dict[int, float]
    ) -> Iterator[Assignment]:
        is_optional = name not in KEYS or self.kind.kind is TableKind.SATURATED
        if is_optional:
            yield parent
        if name in REPEATS and parent.columns.get(REPEATS[name], LABELS) == LABELS:
            return
        for column, prior in priors.items():
            if column in parent.columns.values():
                continue
            columns = parent.columns | {name: column}
            branch = parent._replace(columns=columns, score=parent.score + prior)
            for each in self._on_each_scale(branch) if name == "T" else [branch]:
                if tested := self._tested(each, name):
                    yield tested

    def _odd_phases(self, branch: Assignment) -> int:
        """No law tells a lone h of the liquid from one of the vapour, but its neighbour may."""
        phased = [
            (column, *base_and_phase(name))
            for column, name in sorted(branch.names.items())
            if has_phase(name)
        ]
        bases = [base for _, base, _ in phased]
        return sum(
            {before, phase} == {LIQUID, VAPOUR}
            and bases.count(base) == 1
            and not self.sample.columns[column].heading.phase
            for (_, _, before), (column, base, phase) in pairwise(phased)
        )

    def _judged_as_a_whole(self, branch: Assignment) -> Assignment:
        strays = 0
        for column in left_headed(self.sample, branch):
            heading = self.sample.columns[column].heading
            if not any(agrees(heading, name) for name in self.kind.names):
                strays += 1
        penalty = _STRAY_HEADING * strays + _ODD_PHASE * self._odd_phases(branch)
        bases = [base_and_phase(name)[0] for _, name in sorted(branch.names.items())]
        neighbours = sum(left == right for left, right in pairwise(bases))
        return branch._replace(score=branch.score + penalty + _SIDE_BY_SIDE * neighbours)

    def renamings(self, best: Assignment, name: str) -> Iterator[Assignment]:
        """The same assignment with each other name for one column, which the beam may have cut."""
        column = best.columns[name]
        others = {each: place for each, place in best.columns.items() if each != name}
        for other in self.kind.names:
            if other not in best.columns and column in self._candidates(other):
                yield from self._scored(others | {other: column}, best.zero)

    def _scored(self, columns: dict[str, int], zero: float) -> list[Assignment]:
        """Nothing if a binding law fails."""
        beam = [Assignment(self.kind, {})]
        for name in filter(columns.__contains__, self.kind.names):
            prior = {columns[name]: self._candidates(name)[columns[name]]}
            branches = (each for parent in beam for each in self._branches(parent, name, prior))
            beam = [each for each in branches if name in each.columns and each.zero == zero]
        return [self._judged_as_a_whole(branch) for branch in beam]

    def _prospects(self, names: Sequence[str]) -> dict[int, float]:
        prospects: dict[int, float] = defaultdict(float)
        for name in names:
            for column, prior in self._candidates(name).items():
                if prior > 0 and name not in REPEATS:
                    prospects[column] = max(prospects[column], prior + _PROMISE)
        return prospects

    def run(self) -> list[Assignment]:
        beam = [Assignment(self.kind, {})]
        for done, name in enumerate(self.kind.names, start=1):
            priors = self._candidates(name)
            beam = [branch for parent in beam for branch in self._branches(parent, name, priors)]
            if any(law.weight >= CLOSE for law in self.laws[name]):  # else nothing could choose
                to_come = [law for later in self.kind.names[done:] for law in self.laws[later]]
                beam = _most_promising(beam, to_come, self._prospects(self.kind.names[done:]))
        with_key = [branch for branch in beam if any(key in branch.columns for key in KEYS)]
        return [self._judged_as_a_whole(branch) for branch in with_key]
