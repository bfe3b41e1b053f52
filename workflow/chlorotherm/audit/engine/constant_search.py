"""Which printed constants are wrong? The smallest set whose repair satisfies the evidence.

Every set of up to five constants is screened on a linearised problem, and the best are refined.
A set then scores by its remaining misfit and by how plausible a slip each repair would be.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from chlorotherm.audit.engine.repairs import GARBLED, describe, edit_cost, single_edits, suggest
from chlorotherm.audit.engine.robust import ROUNDING_SD, triangular_factor
from chlorotherm.audit.findings import Finding, Kind, Pin, Pins, mending
from chlorotherm.data.printed import Cell, Constants, last_digit, tidy, written
from chlorotherm.data.text import plain
from chlorotherm.data.units import NO_UNIT, Unit
from chlorotherm.thermo.constants import Array

ACCEPTED_MISFIT = 40.0  # χ² above that of the best fit
_MOST_WRONG = 5
_REFINED = 8
_BEING_WRONG = 2.5  # costs, as in repairs.py
_TRADING_PLACES = 2.0
_OTHER_RECIPE = 6.0
_AS_WELL = 9.0  # χ²
_NAMED_RIVAL = 0.03  # its odds
_ESTIMATE = (
    0.92  # the confidence of a value that no slip leads to, where its constant is surely wrong
)


@dataclass
class Unknown:
    """A constant in SI. `size` is its scale; `held` is the recipe's value, if unprinted."""

    name: str
    start: float
    size: float
    unit: Unit = NO_UNIT
    cell: Cell | None = None
    exact: bool = False  # the authors computed with the very number that they printed
    held: float = math.nan
    required: bool = False  # its absence is a finding

    @property
    def printed(self) -> float:
        return self.cell.guess if self.cell else self.held

    def sd(self, text: str | None = None) -> float:
        if self.exact or not self.cell:
            return 1e-5 * self.size
        step = last_digit(text) * self.unit.scale if text else self.cell.resolution
        return max(1.2 * ROUNDING_SD * step, 1e-9 * self.size)


@dataclass(frozen=True)
class Change:
    unknown: Unknown
    estimate: float
    text: str
    plausible: bool
    share: float = _ESTIMATE  # the probability of this text, if the constant is wrong
    source: Cell | None = None  # the printed entry whose number this is


@dataclass
class Diagnosis:
    values: dict[str, float]
    misfit: float
    score: float
    changes: list[Change] = field(default_factory=list)
    confidence: dict[str, float] = field(default_factory=dict)  # that each constant is wrong
    rivals: list[list[Change]] = field(default_factory=list)  # that would serve as well

    @property
    def names(self) -> set[str]:
        return {change.unknown.name for change in self.changes}

    def is_wholesale(self, count: int) -> bool:
        """Whether so many of `count` constants must change that the edits are mere luck."""
        guessed = sum(not change.plausible for change in self.changes)
        moved = all(change.source for change in self.changes)
        return not self.explained or (len(self.changes) + guessed > max(count - 2, 2) and not moved)

    @property
    def explained(self) -> bool:
        return self.misfit <= ACCEPTED_MISFIT


def _in_style(number: float, sd: float, like: str) -> str:
    """An estimate, to the digits that it deserves, in the notation of the printed text."""
    figures = int(np.clip(math.log10(max(abs(number), 1e-300) / max(sd, 1e-300)) + 2, 3, 9))
    if "e" in like.lower() or not 1e-3 < abs(number) < 1e7:
        mantissa, exponent = f"{number:.{figures - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    return f"{number:.{max(figures - 1 - math.floor(math.log10(abs(number))), 0)}f}"


class Search:
    """`residual` maps constants to errors in standard deviations. `pool` lists printed entries."""

    def __init__(
        self,
        unknowns: list[Unknown],
        residual: Callable[[dict[str, float]], Array],
        pool: list[Cell],
    ) -> None:
        self.unknowns, self._residual, self.pool = unknowns, residual, pool
        self.size = np.array([u.size for u in unknowns])
        self.start = np.array([u.start for u in unknowns]) / self.size
        self.printed = np.array([u.printed for u in unknowns]) / self.size
        self.sd = np.array([u.sd() for u in unknowns]) / self.size
        self.unprinted = tuple(int(i) for i in np.flatnonzero(np.isnan(self.printed)))
        self.loose = tuple(i for i, u in enumerate(unknowns) if u.cell or i in self.unprinted)
        self.best, self.floor, _ = self._refine(self.loose, self.start, steps=5)

    def _named(self, x: Array) -> dict[str, float]:
        # NumPy scalars, so that a printed zero gives a misfit and not an exception.
        return {
            u.name: np.float64(value) for u, value in zip(self.unknowns, x * self.size, strict=True)
        }

    def _at(self, x: Array) -> Array:
        return np.clip(np.nan_to_num(self._residual(self._named(x)), nan=1e8), -1e12, 1e12)

    def _linearised(self, x: Array) -> tuple[Array, Array, float]:
        """R, q and c such that χ² = |R·(x' - x) + q|² + c."""
        base = self._at(x)
        slopes = np.column_stack(
            [(self._at(x + 1e-7 * step) - base) / 1e-7 for step in np.eye(len(x))]
        )
        padded = np.vstack([np.column_stack([slopes, base]), np.zeros((len(x) + 1, len(x) + 1))])
        triangle = triangular_factor(padded)
        return triangle[:-1, :-1], triangle[:-1, -1], float(triangle[-1, -1] ** 2)

    def _priors(self, free: tuple[int, ...]) -> tuple[Array, Array]:
        mean, sd = self.printed.copy(), self.sd.copy()
        mean[list(free)], sd[list(free)] = self.start[list(free)], 3.0
        return mean, sd

    def _solve(
        self, priors: tuple[Array, Array], x: Array, linear: tuple[Array, Array, float]
    ) -> tuple[Array, float, Array]:
        """The best constants, their χ², and a square root of their covariance."""
        (mean, sd), (slopes, base, rest) = priors, linear
        count = len(x)
        system = np.vstack(
            [np.column_stack([slopes * sd, -base - slopes @ (mean - x)]), np.eye(count, count + 1)]
        )
        triangle = triangular_factor(system)
        root = sd[:, None] * np.linalg.inv(triangle[:-1, :-1])
        return mean + root @ triangle[:-1, -1], float(triangle[-1, -1] ** 2) + rest, root

    def _refine(
        self, free: tuple[int, ...], x: Array, steps: int = 2
    ) -> tuple[Array, float, Array]:
        mean, sd = priors = self._priors(free)
        for _ in range(steps):
            x, _, root = self._solve(priors, x, self._linearised(x))
        return x, float(np.sum(self._at(x) ** 2) + np.sum(((x - mean) / sd) ** 2)), root

    def _candidates(self, unknown: Unknown) -> list[tuple[str, Cell | None]]:
        """Edits of its own text, and other printed entries."""
        others = [c for c in self.pool if c is not unknown.cell and math.isfinite(c.guess)]
        edits = single_edits(unknown.cell.text) if unknown.cell else []
        return [*((text, None) for text in edits), *((tidy(c.text), c) for c in others)]

    def _repair(self, index: int, x: Array, sd: float) -> tuple[Change | None, float, float, float]:
        """The likeliest text for a freed constant: the change, its cost, and its value and sd."""
        unknown, size = self.unknowns[index], self.size[index]
        estimate, cell = float(x[index] * size), unknown.cell
        if not cell and not unknown.required:
            return None, 0.0 if index in self.unprinted else _OTHER_RECIPE, x[index], np.inf
        if cell and abs(estimate - cell.guess) <= cell.resolution / 2:
            return None, _BEING_WRONG, x[index], np.inf
        number = float(unknown.unit.from_si(estimate))
        text = _in_style(number, sd * size / unknown.unit.scale, cell.text if cell else "")
        if cell and cell.resolution > 2 * sd * size:  # no more digits than were printed
            text = _in_style(number, 10 * cell.resolution / unknown.unit.scale, cell.text)
        best = (Change(unknown, estimate, text, False), GARBLED, x[index], np.inf)
        odds = math.exp(-GARBLED)
        for text, source in self._candidates(unknown):
            value, own = unknown.unit.to_si(float(text)) / size, unknown.sd(text) / size
            # A loose estimate fits many a text, and a text with few digits many an estimate.
            total = (value - x[index]) ** 2 / (sd**2 + own**2) / 2 + math.log1p(own / sd) / 4
            if cell and total < GARBLED:
                total += _TRADING_PLACES if source else edit_cost(text, plain(cell.text))
            odds += math.exp(-total)
            if total < best[1]:
                best = (Change(unknown, estimate, text, True, source=source), total, value, own)
        change = replace(best[0], share=math.exp(-best[1]) / odds) if best[0].plausible else best[0]
        return change, best[1] + _BEING_WRONG, best[2], best[3]

    def _judge(self, free: tuple[int, ...], x: Array) -> Diagnosis:
        x, misfit, root = self._refine(free, x)
        misfit, covariance = misfit - self.floor, root @ root.T
        score, pending = misfit / 2, set(free)
        changes: list[Change | None] = []
        while pending:  # the surest repair first, since it sharpens the others
            options = {
                i: self._repair(i, x, math.sqrt(max(covariance[i, i], 1e-24))) for i in pending
            }
            index = min(sorted(pending), key=lambda i: options[i][1])
            change, cost, value, sd = options[index]
            gain = covariance[:, index] / (covariance[index, index] + sd**2)
            x, covariance = (
                x + gain * (value - x[index]),
                covariance - np.outer(gain, covariance[index]),
            )
            score, changes = score + cost, [*changes, change]
            pending.remove(index)
        return Diagnosis(self._named(x), misfit, score, [c for c in changes if c])

    def diagnose(self) -> Diagnosis:
        x, linear = self.best, self._linearised(self.best)
        candidates = [i for i in range(len(x)) if i not in self.unprinted]
        judged: list[Diagnosis] = []
        for count in range(min(_MOST_WRONG, len(candidates)) + 1):
            sets = [(*self.unprinted, *extra) for extra in combinations(candidates, count)]
            screened = sorted(
                ((free, *self._solve(self._priors(free), x, linear)[:2]) for free in sets),
                key=lambda item: item[2],
            )
            reach = max(10 * (screened[0][2] - self.floor), 50 * ACCEPTED_MISFIT) + self.floor
            judged += [
                self._judge(free, at) for free, at, misfit in screened[:_REFINED] if misfit <= reach
            ]
            judged.sort(key=lambda diagnosis: diagnosis.score)
            best = judged[0]
            if best.explained and (count == 0 or best.score < (count + 1) * (_BEING_WRONG + 3.5)):
                break
            if best.explained and all(change.plausible for change in best.changes):
                break
            if (
                not best.explained and best.misfit < 1e3 * ACCEPTED_MISFIT
            ):  # a nearer point to expand about
                x = np.array(list(best.values.values())) / self.size
                linear = self._linearised(x)
        odds = [math.exp(best.score - other.score) for other in judged]
        for name in best.names:
            support = sum(
                chance for other, chance in zip(judged, odds, strict=True) if name in other.names
            )
            best.confidence[name] = min(support / sum(odds), 0.99)
        # Whatever the slips' odds, a set that fits as well cannot be ruled out.
        best.rivals = [
            other.changes
            for other, chance in zip(judged, odds, strict=True)
            if other.names - best.names and best.names - other.names
            if chance > _NAMED_RIVAL
            or (other.misfit < best.misfit + _AS_WELL and len(other.names) <= len(best.names))
        ]
        return best

    def pins(self, diagnosis: Diagnosis | None) -> Pins:
        """How far each constant alone could move before the evidence objects.

        Without a diagnosis the whole set is recovered, and the others may move with it.
        """
        x = np.array(list(diagnosis.values.values())) / self.size if diagnosis else self.best
        linear, pins = self._linearised(x), Pins()
        changed = [change.unknown for change in diagnosis.changes] if diagnosis else self.unknowns
        for index, unknown in enumerate(self.unknowns):
            if unknown.cell:
                loose = [i for i, other in enumerate(self.unknowns) if other in changed]
                _, sd = self._priors((*self.unprinted, *loose, index))
                root = self._solve((x, sd), x, linear)[2]
                reach = ACCEPTED_MISFIT**0.5 * float(np.linalg.norm(root[index])) * unknown.size
                if reach < 5 * unknown.size:
                    pins.tighten(
                        unknown.cell, x[index] * unknown.size, max(reach, 2 * unknown.sd())
                    )
        return pins


def placeholder(group: Constants, name: str, unit: Unit = NO_UNIT) -> Cell:
    """Stands for a constant that is not printed, or for a whole group."""
    return Cell(group.file, group.line, name, "", unit)


def wrong_constants(diagnosis: Diagnosis, group: Constants, basis: str) -> Iterator[Finding]:
    """One finding for each wrong constant, and one for constants that traded places."""
    options = [
        " and ".join(f"{c.unknown.name} = {c.text}" for c in each) for each in diagnosis.rivals[:3]
    ]
    rival = f" {', or '.join(options)} would serve as well." if options else ""
    marks = tuple(c.unknown.cell for each in diagnosis.rivals for c in each if c.unknown.cell)
    # Only a printed entry that has left its own place can be the source of another constant.
    vacated = {change.unknown.cell for change in diagnosis.changes}
    moved = {
        c.source: c
        for c in diagnosis.changes
        if c.source and (c.source in vacated or not group.get(c.source.quantity))
    }
    if relabelled := {cell: c for cell, c in moved.items() if cell.quantity != c.unknown.name}:
        corrections = {cell: f"{c.unknown.name} = {c.text}" for cell, c in relabelled.items()}
        words = (
            f"the number labelled {cell.quantity} is {c.unknown.name}"
            for cell, c in relabelled.items()
        )
        evidence = f"By {basis}, {'; '.join(words)}."
        yield mending(
            Kind.CONSTANT_LABEL, corrections, evidence, min(diagnosis.confidence.values())
        )
    for change in diagnosis.changes:
        unknown = change.unknown
        # Of two entries under one label, the one that has not moved elsewhere is this constant.
        cell = unknown.cell or next(
            (c for c in group.cells if c.quantity == unknown.name and c not in moved), None
        )
        if change in moved.values() or (cell and tidy(cell.text) == change.text):
            continue
        slip = describe(change.text, cell.text)[1] if cell else "it is not printed"
        cell = cell or placeholder(group, unknown.name, unknown.unit)
        expected = f"{unknown.unit.from_si(change.estimate):.7g}"
        evidence = f"By {basis}, {cell.quantity} is {expected}; {slip}.{rival}"
        size = abs(cell.guess - change.estimate) / max(
            abs(change.estimate), abs(cell.guess), 1e-300
        )
        finding = mending(
            Kind.CONSTANT,
            {cell: change.text},
            evidence,
            diagnosis.confidence[unknown.name] * change.share,
        )
        yield replace(finding, expected=expected, marks=marks, size=size if size >= 0 else 1.0)


def foreign_constants(search: Search, group: Constants, evidence: str) -> Finding:
    """One finding for a set of constants that no few slips would mend, with the recovered set."""
    corrections = {}
    for unknown, value in zip(search.unknowns, search.best * search.size, strict=True):
        if unknown.required:
            cell = unknown.cell or placeholder(group, unknown.name, unknown.unit)
            number = float(unknown.unit.from_si(value))
            corrections[cell] = _in_style(number, abs(number) * 1e-5, cell.text)
    recovered = ", ".join(f"{cell.quantity} = {text}" for cell, text in corrections.items())
    return mending(
        Kind.FOREIGN_CONSTANTS, corrections, f"{evidence} The table gives {recovered}.", _ESTIMATE
    )


def lone_constant(
    cell: Cell | None, expected: float, tolerance: float, basis: str, kind: Kind = Kind.CONSTANT
) -> Iterator[Finding | Pins]:
    """A constant that stands in no equation, against a value that something else gives."""
    if cell is None or not (math.isfinite(expected) and tolerance > 0):
        return
    yield Pins({cell: Pin(expected, tolerance)})
    if abs(cell.guess - expected) <= tolerance + cell.resolution / 2:
        return
    number = float(cell.unit.from_si(expected))
    decimals = round(-math.log10(np.fmin(cell.resolution, 3 * tolerance) / cell.unit.scale))
    repair = suggest(cell.text, number, tolerance / cell.unit.scale / 8, max(decimals, 0))
    text, confidence = repair.text, repair.share
    if kind is Kind.OFFSET:  # no slip, so the table's own value stands, to one more place
        text, confidence = written(number, decimals + 1), _ESTIMATE
    evidence = f"By {basis}, {cell.quantity} is {number:.7g}; {describe(text, cell.text)[1]}."
    yield replace(mending(kind, {cell: text}, evidence, confidence), expected=f"{number:.7g}")
