"""Which printed constants are wrong? The smallest set whose repair satisfies the evidence.

Every set of up to five constants is screened on a linearised problem, and the best are refined.
A set then scores by its remaining misfit and by how plausible a slip each repair would be.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from chlorotherm.audit.engine.misprints import GARBLED, ONE_SLIP, edit_cost, single_edits
from chlorotherm.audit.engine.repairs import within
from chlorotherm.audit.engine.robust import ROUNDING_SD, TINY, triangular_factor
from chlorotherm.audit.findings import Expectations
from chlorotherm.reading.printed import Cell, last_digit, tidy
from chlorotherm.reading.text import plain
from chlorotherm.reading.units import NO_UNIT, Unit
from chlorotherm.thermo.constants import Array

FROM_THE_TABLE = 0.92  # the confidence in a value that is only meant to give the table
_ACCEPTED_MISFIT = 40.0  # χ² above that of the best fit
_MOST_WRONG, _REFINED = 5, 8  # constants in a set; and the sets of each size that are refined
_WORTH_REFINING = 10.0, 2e3  # times the best screened χ², or this χ² itself
_WORTH_MOVING = 4e4  # χ² below which a diagnosis is a better point to expand about
_BEING_WRONG, _TRADING_PLACES, _OTHER_RECIPE = 2.5, 2.0, 6.0  # costs, as in misprints.py
_AS_WELL = 9.0  # χ² within which another set fits as well
_NAMED_RIVAL = 0.03  # its odds
_SUREST = 0.99  # the sets that were screened out keep the rest
_FREE, _UNCHECKED = 3.0, 5.0  # in sizes: a freed constant's prior, and a pin that checks nothing
_EXACT, _FINEST = 1e-5, 1e-9  # in sizes: the doubt of an exact constant, and the least of any
_TRUNCATED = 1.2  # times the rounding, since constants are often cut off
_FIGURES = 3, 9  # the fewest and most of an estimate
_PLAIN = 1e-3, 1e7  # a number outside is written with an exponent
_FIRST_STEPS, _STEP, _WORST = 5, 1e-7, 1e12  # of Gauss-Newton; of a slope, in sizes; of an error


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
    required: bool = True  # its absence is a finding

    @property
    def printed(self) -> float:
        return self.cell.guess if self.cell else self.held

    def sd(self, text: str | None = None) -> float:
        if self.exact or not self.cell:
            return _EXACT * self.size
        step = last_digit(text) * self.unit.scale if text else self.cell.resolution
        return max(_TRUNCATED * ROUNDING_SD * step, _FINEST * self.size)


@dataclass(frozen=True)
class EstablishedConstants:
    """Printed constants in SI, as mended."""

    constants: dict[str, float]


@dataclass(frozen=True)
class Change:
    unknown: Unknown
    estimate: float
    text: str
    plausible: bool
    share: float = 1.0  # the probability of this text, if the constant is wrong
    source: Cell | None = None  # the printed entry whose number this is


@dataclass
class ConstantDiagnosis:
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
        return self.misfit <= _ACCEPTED_MISFIT


def in_style(number: float, sd: float, like: str) -> str:
    """An estimate, to the digits that it deserves, in the notation of the printed text."""
    figures = int(np.clip(math.log10(max(abs(number), TINY) / max(sd, TINY)) + 2, *_FIGURES))
    if "e" in like.lower() or not _PLAIN[0] < abs(number) < _PLAIN[1]:
        mantissa, exponent = f"{number:.{figures - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}"
    return f"{number:.{max(figures - 1 - math.floor(math.log10(abs(number))), 0)}f}"


Residual = Callable[[dict[str, float]], Array]  # errors in standard deviations, given the constants
Linear = tuple[Array, Array, float]  # R, q and c such that χ² = |R·(x' - x) + q|² + c
Free = tuple[int, ...]  # the places of the constants that may move


class ConstantSearch:
    """`pool` lists the printed entries. Each x holds the constants over their sizes."""

    def __init__(self, unknowns: list[Unknown], residual: Residual, pool: list[Cell]) -> None:
        self.unknowns, self._residual, self.pool = unknowns, residual, pool
        self.size = np.array([u.size for u in unknowns])
        self.start = np.array([u.start for u in unknowns]) / self.size
        self.printed = np.array([u.printed for u in unknowns]) / self.size
        self.sd = np.array([u.sd() for u in unknowns]) / self.size
        self.unprinted = tuple(int(i) for i in np.flatnonzero(np.isnan(self.printed)))
        loose = tuple(i for i, u in enumerate(unknowns) if u.cell or i in self.unprinted)
        self.best, self.floor, _ = self._refine(loose, self.start, _FIRST_STEPS)

    def named(self, x: Array) -> dict[str, float]:
        # They stay NumPy scalars, so that a printed zero gives a misfit and not an exception.
        return dict(zip((unknown.name for unknown in self.unknowns), x * self.size, strict=True))

    def _at(self, x: Array) -> Array:
        return np.clip(np.nan_to_num(self._residual(self.named(x)), nan=1e8), -_WORST, _WORST)

    def _linearised(self, x: Array) -> Linear:
        base = self._at(x)
        slopes = [(self._at(x + _STEP * step) - base) / _STEP for step in np.eye(len(x))]
        padded = np.pad(np.column_stack([*slopes, base]), ((0, len(x) + 1), (0, 0)))
        triangle = triangular_factor(padded)
        return triangle[:-1, :-1], triangle[:-1, -1], float(triangle[-1, -1] ** 2)

    def _priors(self, free: Free) -> tuple[Array, Array]:
        mean, sd = self.printed.copy(), self.sd.copy()
        mean[list(free)], sd[list(free)] = self.start[list(free)], _FREE
        return mean, sd

    def _solve(self, free: Free, x: Array, linear: Linear) -> tuple[Array, float, Array]:
        """The best constants, their χ², and a square root of their covariance."""
        (mean, sd), (slopes, base, rest) = self._priors(free), linear
        evidence = np.column_stack([slopes * sd, -base - slopes @ (mean - x)])
        triangle = triangular_factor(np.vstack([evidence, np.eye(len(x), len(x) + 1)]))
        root = sd[:, None] * np.linalg.inv(triangle[:-1, :-1])
        return mean + root @ triangle[:-1, -1], float(triangle[-1, -1] ** 2) + rest, root

    def _refine(self, free: Free, x: Array, steps: int = 2) -> tuple[Array, float, Array]:
        mean, sd = self._priors(free)
        for _ in range(steps):
            x, _, root = self._solve(free, x, self._linearised(x))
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
        text = in_style(number, sd * size / unknown.unit.scale, cell.text if cell else "")
        if cell and cell.resolution > 2 * sd * size:  # no more digits than were printed
            text = in_style(number, 10 * cell.resolution / unknown.unit.scale, cell.text)
        half = cell.resolution / 2 if cell and cell.resolution > 0 else math.inf
        share = FROM_THE_TABLE * float(within(0.0, half, sd * size))
        best = (Change(unknown, estimate, text, False, share), GARBLED, x[index], np.inf)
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

    def _judge(self, free: Free, x: Array) -> ConstantDiagnosis:
        x, misfit, root = self._refine(free, x)
        misfit, covariance = misfit - self.floor, root @ root.T
        score, pending = misfit / 2, set(free)
        changes: list[Change | None] = []
        while pending:  # the surest repair first, since it sharpens the others
            sds = np.sqrt(np.maximum(np.diag(covariance), _WORST**-2))
            options = {i: self._repair(i, x, sds[i]) for i in pending}
            index = min(sorted(pending), key=lambda i: options[i][1])
            change, cost, value, sd = options[index]
            gain = covariance[:, index] / (covariance[index, index] + sd**2)
            x = x + gain * (value - x[index])
            covariance = covariance - np.outer(gain, covariance[index])
            score, changes = score + cost, [*changes, change]
            pending.remove(index)
        return ConstantDiagnosis(self.named(x), misfit, score, [c for c in changes if c])

    def diagnose(self) -> ConstantDiagnosis:
        x, linear = self.best, self._linearised(self.best)
        candidates = [i for i in range(len(x)) if i not in self.unprinted]
        judged: list[ConstantDiagnosis] = []
        for count in range(min(_MOST_WRONG, len(candidates)) + 1):
            sets = [(*self.unprinted, *extra) for extra in combinations(candidates, count)]
            screened = [(free, *self._solve(free, x, linear)[:2]) for free in sets]
            screened = sorted(screened, key=lambda item: item[2])[:_REFINED]
            least = screened[0][2] - self.floor
            reach = max(_WORTH_REFINING[0] * least, _WORTH_REFINING[1]) + self.floor
            judged += [self._judge(free, at) for free, at, misfit in screened if misfit <= reach]
            judged.sort(key=lambda diagnosis: diagnosis.score)
            best = judged[0]
            unbeatable = count == 0 or best.score < (count + 1) * ONE_SLIP
            if best.explained and (unbeatable or all(change.plausible for change in best.changes)):
                break
            if not best.explained and best.misfit < _WORTH_MOVING:
                x = np.array(list(best.values.values())) / self.size
                linear = self._linearised(x)
        odds = [(other, math.exp(best.score - other.score)) for other in judged]
        for name in best.names:
            support = sum(chance for other, chance in odds if name in other.names)
            best.confidence[name] = min(support / sum(chance for _, chance in odds), _SUREST)
        # Whatever the slips' odds, a set that fits as well cannot be ruled out.
        best.rivals = [
            other.changes
            for other, chance in odds
            if other.names - best.names and best.names - other.names
            if chance > _NAMED_RIVAL
            or (other.misfit < best.misfit + _AS_WELL and len(other.names) <= len(best.names))
        ]
        return best

    def expectations(self, diagnosis: ConstantDiagnosis | None) -> Expectations:
        """How far each constant alone could move before the evidence objects.

        Without a diagnosis the whole set is recovered, and the others may move with it.
        """
        x = np.array(list(diagnosis.values.values())) / self.size if diagnosis else self.best
        linear, expectations = self._linearised(x), Expectations()
        changed = [change.unknown for change in diagnosis.changes] if diagnosis else self.unknowns
        loose = [index for index, unknown in enumerate(self.unknowns) if unknown in changed]
        for index, unknown in enumerate(self.unknowns):
            root = self._solve((*self.unprinted, *loose, index), x, linear)[2]
            reach = _ACCEPTED_MISFIT**0.5 * float(np.linalg.norm(root[index]))
            if unknown.cell and reach < _UNCHECKED:
                tolerance = max(reach * unknown.size, 2 * unknown.sd())
                expectations.tighten(unknown.cell, x[index] * unknown.size, tolerance)
        return expectations
