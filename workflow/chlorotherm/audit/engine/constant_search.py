"""Which printed constants are wrong? The smallest set whose repair satisfies the evidence.

A printed constant is held to its last digit by a narrow prior, and freeing it means a wide one.
The problem is linearised once, so that every set of freed constants costs only one small QR
decomposition. Sets are tried in order of size, up to five, and the best of each size are refined
by Gauss-Newton steps. A set then scores by its remaining misfit and by how plausible a slip each
repair would be. The search ends when no larger set could win.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.misprints import ONE_SLIP
from chlorotherm.audit.engine.robust import triangular_factor
from chlorotherm.audit.engine.unknowns import Change, Unknown, explain
from chlorotherm.audit.findings import Expectations
from chlorotherm.reading.printed import Cell
from chlorotherm.thermo.constants import Array

# Misfits are χ² above that of the fit with every constant free.
_ACCEPTED_MISFIT = 40.0  # generous, since the authors' arithmetic is no random noise
_AS_WELL = 9.0  # within which another set fits as well
_ALWAYS_REFINED = 2e3  # the linearisation may be off by this much
_REFINED_RATIO = 10.0  # or by this many times the best misfit
_WORTH_MOVING = 4e4  # below which a diagnosis is a better point to linearise about

_MOST_WRONG = 5  # constants in a set; the number of sets grows too fast beyond
_MOST_REFINED = 8  # sets of each size
_NAMED_RIVAL = 0.03  # the odds from which another set is named
_SUREST = 0.99  # the sets that were screened out keep the rest

# In sizes.
_FREE = 3.0  # the prior width of a freed constant
_UNCHECKED = 5.0  # a wider tolerance checks nothing
_SLOPE_STEP = 1e-7
_LEAST_VARIANCE = 1e-24

_FIRST_STEPS = 5  # of Gauss-Newton, from the start
_LATER_STEPS = 2  # from a screened solution
_UNDEFINED = 1e8  # the error, in standard deviations, of a value that cannot be computed
_WORST = 1e12  # of any error, so that its square is finite

Errors = Callable[[dict[str, float]], Array]  # in standard deviations, given the constants
Freed = tuple[int, ...]  # the places of the constants that may move


@dataclass
class ConstantDiagnosis:
    """One account of which constants are wrong."""

    values: dict[str, float]  # of all constants, in SI
    misfit: float
    score: float  # -ln of its probability, but for a constant
    changes: list[Change] = field(default_factory=list)
    confidence: dict[str, float] = field(default_factory=dict)  # that each constant is wrong
    rivals: list[list[Change]] = field(default_factory=list)  # that would serve as well

    @property
    def names(self) -> set[str]:
        return {change.unknown.name for change in self.changes}

    @property
    def explained(self) -> bool:
        return self.misfit <= _ACCEPTED_MISFIT

    def is_wholesale(self, count: int) -> bool:
        """Whether so many of `count` constants must change that the edits are mere luck."""
        if not self.explained:
            return True
        if all(change.source for change in self.changes):  # they only traded places
            return False
        implausible = sum(not change.plausible for change in self.changes)
        return len(self.changes) + implausible > max(count - 2, 2)


class _Linearised(NamedTuple):
    """χ² at x is |slopes·(x - about) + base|² + rest."""

    about: Array
    slopes: Array
    base: Array
    rest: float


class _Solution(NamedTuple):
    x: Array
    chi_square: float
    root: Array  # root·rootᵀ is the covariance of x


def _is_rival(other: ConstantDiagnosis, best: ConstantDiagnosis, odds: float) -> bool:
    """Whatever the slips' odds, a different set that fits as well cannot be ruled out."""
    if other.names <= best.names or best.names <= other.names:
        return False
    fits_as_well = other.misfit < best.misfit + _AS_WELL and len(other.names) <= len(best.names)
    return odds > _NAMED_RIVAL or fits_as_well


def _weighed(judged: list[ConstantDiagnosis]) -> ConstantDiagnosis:
    """The first diagnosis, with the confidence and the rivals that the others leave it."""
    best = judged[0]
    odds = [(other, math.exp(best.score - other.score)) for other in judged]
    total = sum(chance for _, chance in odds)
    for name in best.names:
        support = sum(chance for other, chance in odds if name in other.names)
        best.confidence[name] = min(support / total, _SUREST)
    best.rivals = [other.changes for other, chance in odds if _is_rival(other, best, chance)]
    return best


class ConstantSearch:
    """`pool` lists the printed entries. Each x holds the constants over their sizes."""

    def __init__(self, unknowns: list[Unknown], errors: Errors, pool: list[Cell]) -> None:
        self.unknowns = unknowns
        self._errors = errors
        self._pool = pool
        self.size = np.array([unknown.size for unknown in unknowns])
        self.printed = np.array([unknown.printed for unknown in unknowns]) / self.size
        self._start = np.array([unknown.start for unknown in unknowns]) / self.size
        self._sd = np.array([unknown.sd() for unknown in unknowns]) / self.size
        # These have no readable value, so they are free in every set.
        self._unread = tuple(int(place) for place in np.flatnonzero(np.isnan(self.printed)))
        all_free = tuple(n for n, each in enumerate(unknowns) if each.cell or n in self._unread)
        self.best, self._least_chi_square, _ = self._refine(all_free, self._start, _FIRST_STEPS)

    def named(self, x: Array) -> dict[str, float]:
        """The constants in SI."""
        # They stay NumPy scalars, so that a printed zero gives a misfit and not an exception.
        return dict(zip((unknown.name for unknown in self.unknowns), x * self.size, strict=True))

    def _x_of(self, diagnosis: ConstantDiagnosis) -> Array:
        return np.array(list(diagnosis.values.values())) / self.size

    def _errors_at(self, x: Array) -> Array:
        errors = np.nan_to_num(self._errors(self.named(x)), nan=_UNDEFINED)
        return np.clip(errors, -_WORST, _WORST)

    def _linearised(self, x: Array) -> _Linearised:
        base = self._errors_at(x)
        moved = (self._errors_at(x + _SLOPE_STEP * direction) for direction in np.eye(len(x)))
        slopes = [(errors - base) / _SLOPE_STEP for errors in moved]
        # Rows of zeros make the matrix tall, however few errors there are.
        padded = np.pad(np.column_stack([*slopes, base]), ((0, len(x) + 1), (0, 0)))
        triangle = triangular_factor(padded)
        return _Linearised(x, triangle[:-1, :-1], triangle[:-1, -1], float(triangle[-1, -1] ** 2))

    def _priors(self, freed: Freed) -> tuple[Array, Array]:
        """The mean and the standard deviation of each constant."""
        places = list(freed)
        mean, sd = self.printed.copy(), self._sd.copy()
        mean[places] = self._start[places]
        sd[places] = _FREE
        return mean, sd

    def _solve(self, freed: Freed, linear: _Linearised) -> _Solution:
        mean, sd = self._priors(freed)
        wanted = -linear.base - linear.slopes @ (mean - linear.about)
        evidence = np.column_stack([linear.slopes * sd, wanted])
        triangle = triangular_factor(np.vstack([evidence, np.eye(len(mean), len(mean) + 1)]))
        root = sd[:, None] * np.linalg.inv(triangle[:-1, :-1])
        chi_square = float(triangle[-1, -1] ** 2) + linear.rest
        return _Solution(mean + root @ triangle[:-1, -1], chi_square, root)

    def _refine(self, freed: Freed, x: Array, steps: int) -> _Solution:
        for _ in range(steps):
            x, _, root = self._solve(freed, self._linearised(x))
        mean, sd = self._priors(freed)
        chi_square = np.sum(self._errors_at(x) ** 2) + np.sum(((x - mean) / sd) ** 2)
        return _Solution(x, float(chi_square), root)

    def _judge(self, freed: Freed, x: Array) -> ConstantDiagnosis:
        """Give each freed constant a text: the surest first, since it sharpens the others."""
        x, chi_square, root = self._refine(freed, x, _LATER_STEPS)
        misfit = chi_square - self._least_chi_square
        covariance = root @ root.T
        score = misfit / 2
        changes = []
        pending = sorted(set(freed))
        while pending:
            sds = np.sqrt(np.maximum(np.diag(covariance), _LEAST_VARIANCE))
            options = {n: explain(self.unknowns[n], x[n], sds[n], self._pool) for n in pending}
            place, surest = min(options.items(), key=lambda option: option[1].cost)
            pending.remove(place)
            score += surest.cost
            if surest.change:
                changes.append(surest.change)
            # Kalman's update, with the text as a measurement of that constant.
            gain = covariance[:, place] / (covariance[place, place] + surest.sd**2)
            x = x + gain * (surest.value - x[place])
            covariance = covariance - np.outer(gain, covariance[place])
        return ConstantDiagnosis(self.named(x), misfit, score, changes)

    def _best_sets(self, sets: list[Freed], linear: _Linearised) -> list[ConstantDiagnosis]:
        """Screen them all on the linear problem, and judge the best in full."""
        screened = [(freed, self._solve(freed, linear)) for freed in sets]
        screened.sort(key=lambda each: each[1].chi_square)
        least_misfit = screened[0][1].chi_square - self._least_chi_square
        limit = max(_REFINED_RATIO * least_misfit, _ALWAYS_REFINED) + self._least_chi_square
        return [
            self._judge(freed, solution.x)
            for freed, solution in screened[:_MOST_REFINED]
            if solution.chi_square <= limit
        ]

    def diagnose(self) -> ConstantDiagnosis:
        linear = self._linearised(self.best)
        readable = [place for place in range(len(self.unknowns)) if place not in self._unread]
        judged: list[ConstantDiagnosis] = []
        for count in range(min(_MOST_WRONG, len(readable)) + 1):
            sets = [(*self._unread, *wrong) for wrong in combinations(readable, count)]
            judged += self._best_sets(sets, linear)
            judged.sort(key=lambda diagnosis: diagnosis.score)
            best = judged[0]
            if best.explained:
                unbeatable = count == 0 or best.score < (count + 1) * ONE_SLIP
                if unbeatable or all(change.plausible for change in best.changes):
                    break
            elif best.misfit < _WORTH_MOVING:
                linear = self._linearised(self._x_of(best))
        return _weighed(judged)

    def expectations(self, diagnosis: ConstantDiagnosis | None) -> Expectations:
        """How far each constant alone could move before the evidence objects.

        Without a diagnosis the whole set is recovered, and the others may move with it.
        """
        x = self._x_of(diagnosis) if diagnosis else self.best
        linear = self._linearised(x)
        changed = [change.unknown for change in diagnosis.changes] if diagnosis else self.unknowns
        loose = [place for place, unknown in enumerate(self.unknowns) if unknown in changed]
        found = Expectations()
        for place, unknown in enumerate(self.unknowns):
            root = self._solve((*self._unread, *loose, place), linear).root
            reach = _ACCEPTED_MISFIT**0.5 * float(np.linalg.norm(root[place]))
            if unknown.cell and reach < _UNCHECKED:
                tolerance = max(reach * unknown.size, 2 * unknown.sd())
                found.tighten(unknown.cell, x[place] * unknown.size, tolerance)
        return found
