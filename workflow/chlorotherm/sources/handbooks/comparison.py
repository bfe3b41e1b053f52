"""Books' curves side by side: which are copies, which are wrong, and how far the rest differ.

All the entries of one quantity are evaluated at one another's temperatures. Those that agree too
well to be independent are joined, and count once. Each entry is then tested against the other
books, the boiling point and corresponding states, and the worst is dropped until all pass. An
entry's uncertainty is what measurements have shown for entries of its standing.
"""

import math
import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.sparse.csgraph import connected_components

from chlorotherm.sources.handbooks.book_errors import Standing, curve_errors
from chlorotherm.sources.handbooks.shelf import Entry
from chlorotherm.sources.handbooks.theory import Theory
from chlorotherm.substance.validation.boiling import usual_slope
from chlorotherm.thermo.constants import ATM, Array, Mask


class _Agreement(NamedTuple):
    """How closely sound handbooks agree, as relative 95% half-widths.

    The truth may be further off, since they rest on the same few data.
    """

    boiling: float  # at the boiling point
    cold: float  # at half of it
    critical: float


_LEAST = {
    "P": _Agreement(boiling=0.005, cold=0.15, critical=0.02),
    "rho_l": _Agreement(boiling=0.0015, cold=0.012, critical=0.03),
    "dH_vap": _Agreement(boiling=0.01, cold=0.04, critical=0.1),
    "Cp_l": _Agreement(boiling=0.008, cold=0.02, critical=0.15),
    "Cp_ideal": _Agreement(boiling=0.007, cold=0.015, critical=0.007),
    "B": _Agreement(boiling=0.1, cold=0.2, critical=0.1),
}
_REPRINT = 1.5  # of the least uncertainty: how far a book may stray from one that it rests on
_COPY = 0.3  # of the least uncertainty: independent fits do not agree so well throughout
_WRONG = 1.8  # times the least uncertainty
_SCATTER = 5.0  # times the median deviation of the other books
_GROSS = 0.1  # in ln(value): a misprint, and no difference of opinion
_CLEARLY = 1.4  # times the tolerance
_REACHES_TC = 0.05  # of Tc
_CERTAIN = 2.5  # a known error counts as a usual one, which is so much less than a 95% one
_SAME_T = 0.005  # K


@dataclass(frozen=True)
class Landmarks:
    Tm: float
    Tb: float
    Tc: float
    u_Tb: float = math.inf  # relative
    Pc: float = math.nan  # of a reference equation


@dataclass(frozen=True)
class Judgement:
    entry: Entry
    T: Array
    standing: Standing
    share: float  # 1/n for each of n copies, and 0 for a wrong entry
    copies: list[Entry]
    fault: str = ""
    gross: bool = False  # too far off even to be shown beside the fit

    @property
    def u(self) -> Array:
        """Relative 95% half-widths at T."""
        errors = curve_errors(self.entry.basis or kind_of(self.entry))
        return errors.half_widths(self.standing, errors.books.get(self.entry.label, 1.0))


def kind_of(entry: Entry) -> str:
    """The liquid's two heat capacities differ less than the books do."""
    return "Cp_l" if entry.of == "Cs_l" else entry.of


def _remoteness(of: str, T: Array, marks: Landmarks) -> tuple[Array, Array]:
    """How far errors have grown on the way to half the boiling point, and to the critical point."""
    below = np.clip(marks.Tb / T - 1, 0, None)
    above = np.clip((T - marks.Tb) / (marks.Tc - marks.Tb), 0, 1)
    # Pressures were measured at once less well above 1 atm; the rest worsen only near Tc.
    return below**2, above ** (1 if of == "P" else 3)


def least_uncertainty(of: str, T: Array, marks: Landmarks) -> Array:
    least = _LEAST[of]
    cold, hot = _remoteness(of, T, marks)
    growth = (least.cold - least.boiling) * cold + (least.critical - least.boiling) * hot
    return least.boiling + growth


def temperatures(entry: Entry, marks: Landmarks) -> Array:
    if entry.equation:
        return entry.equation.samples(marks.Tc, marks.Tm)
    return np.array(sorted(entry.rows))


@np.errstate(all="ignore")
def logarithms(entry: Entry, T: Array) -> Array:
    """ln |value|, and NaN outside the entry's range."""
    if equation := entry.equation:
        low, high = equation.low, equation.high
        logs = np.log(np.abs(equation(T)))
    else:
        nodes, values = np.array(sorted(entry.rows.items())).T
        low, high = nodes[0], nodes[-1]
        logs = np.full_like(T, np.log(values[0]))
        if len(nodes) > 1 and entry.of == "P":
            logs = PchipInterpolator(-1 / nodes, np.log(values))(-1 / T)
        elif len(nodes) > 1:
            logs = np.log(PchipInterpolator(nodes, values)(T))
    return np.where((low - _SAME_T <= T) & (T <= high + _SAME_T), logs, np.nan)


def median_logarithms(entries: list[Entry], T: Array) -> Array:
    """NaN where no entry speaks."""
    logs = [np.full_like(T, np.nan), *(logarithms(entry, T) for entry in entries)]
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.asarray(np.nanmedian(logs, axis=0))


def _lineage(entry: Entry) -> object:
    return (entry.book.lineage or entry.book) if entry.book else entry


def _equal_pairs(items: list[object]) -> Mask:
    return np.array([[one == other for one in items] for other in items])


def _fault(deviation: float) -> str:
    return f"{abs(deviation):.1%} {'high' if deviation > 0 else 'low'}"


class _Comparison:
    """All the entries of one quantity, on all their temperatures.

    Entries that print the same fit are one witness to an error. Witnesses that agree too well to
    have had different data are one family, which counts once.
    """

    def __init__(self, entries: list[Entry], marks: Landmarks, theory: Theory | None) -> None:
        self.entries = entries
        self.marks = marks
        self.theory = theory
        self.own_T = [temperatures(entry, marks) for entry in entries]
        self.T = np.unique(np.concatenate(self.own_T))
        self.least = least_uncertainty(kind_of(entries[0]), self.T, marks)
        self.logs = np.array([logarithms(entry, self.T) for entry in entries])
        gaps = np.nanmax(np.abs(self.logs[:, None] - self.logs) / self.least, axis=2)
        same_book = _equal_pairs([entry.book for entry in entries])
        related = _equal_pairs([_lineage(entry) for entry in entries])
        # A single value that happens to lie on two curves must not make them one.
        single = np.array([len(T) == 1 for T in self.own_T])
        same_fit = same_book | (related & (gaps < _REPRINT))
        alike = (gaps < _COPY) & (single[:, None] == single)
        self.witness = connected_components(same_fit)[1]
        self.family = connected_components(same_fit | alike)[1]
        self.faults: dict[int, str] = {}

    def _means(self, group: Array, without: int = -1) -> Array:
        """The mean of each group's sound entries, a row a group."""
        sound = np.array([index not in self.faults for index in range(len(self.entries))])
        labels = sorted(set(group[sound]) - {without})
        rows = [np.nanmean(self.logs[sound & (group == label)], axis=0) for label in labels]
        return np.array(rows).reshape(-1, len(self.T))

    def _against_others(self, index: int) -> tuple[float, str]:
        """How far an entry lies from two or more others: in their tolerance, and in words."""
        others = self._means(self.witness, without=self.witness[index])
        gap = self.logs[index] - np.nanmedian(others, axis=0)
        judged = np.isfinite(gap) & (np.isfinite(others).sum(axis=0) > 1)
        if len(self.own_T[index]) == 1 and np.nanmax(np.abs(gap)) > _GROSS:
            judged = np.isfinite(gap)  # a misprint is likelier in one number than in a whole curve
        if not judged.any():
            return 0.0, ""
        scatter = np.nanmedian(np.abs(others - np.nanmedian(others, axis=0)), axis=0)
        ratio = (np.abs(gap) / np.hypot(_WRONG * self.least, _SCATTER * scatter))[judged]
        # Wrong over half of its range, or clearly so over a quarter.
        excess = max(np.median(ratio), np.quantile(ratio, 0.75) / _CLEARLY)
        worst = np.flatnonzero(judged)[ratio.argmax()]
        deviation = float(np.expm1(gap[worst]))
        words = f"is {_fault(deviation)} at {self.T[worst]:.0f} K, against the other books"
        return float(excess), words

    def _against_boiling_point(self, index: int) -> tuple[float, str]:
        entry = self.entries[index]
        Tb = self.marks.Tb
        if entry.of != "P" or self.marks.u_Tb == math.inf:
            return 0.0, ""
        tolerance = math.hypot(_WRONG * _LEAST["P"].boiling, usual_slope(Tb) * self.marks.u_Tb)
        at_boiling = [logarithms(other, np.array([Tb]))[0] for other in self.entries]
        gaps = np.array(at_boiling) - math.log(ATM)
        # If no curve passes through the boiling point, it is the point that is in doubt.
        if np.isnan(gaps[index]) or not (np.abs(gaps) < tolerance).any():
            return 0.0, ""
        deviation = float(np.expm1(gaps[index]))
        words = f"is {_fault(deviation)} at the boiling point, {Tb:.1f} K"
        return abs(deviation) / tolerance, words

    def _from_theory(self, index: int) -> tuple[Array, Array]:
        if not self.theory:
            return np.full_like(self.T, np.nan), self.least
        return self.theory.gaps(kind_of(self.entries[index]), self.T, self.logs[index])

    def _against_theory(self, index: int) -> tuple[float, str]:
        """Theory alone condemns only a liquid's Cp; the other quantities it merely doubts."""
        gaps, allowed = self._from_theory(index)
        if np.isnan(gaps).all() or kind_of(self.entries[index]) != "Cp_l":
            return 0.0, ""
        worst = np.nanargmax(np.abs(gaps))
        words = f"is {_fault(np.expm1(gaps[worst]))} at {self.T[worst]:.0f} K"
        excess = float(np.nanmedian(np.abs(gaps) / allowed)) / 2
        return excess, f"{words}, against corresponding states"

    def find_wrong(self) -> None:
        """One at a time and the worst first, so that it does not drag others with it."""
        tests = (self._against_others, self._against_boiling_point, self._against_theory)
        while left := [index for index in range(len(self.entries)) if index not in self.faults]:
            results = [(*test(index), index) for index in left for test in tests]
            excess, words, worst = max(results)
            if not excess > 1:
                return
            self.faults[worst] = words

    def _from_critical_point(self, index: int) -> Array:
        """A vapour pressure that ends at an older critical point is that far off on its way."""
        known = np.flatnonzero(np.isfinite(self.logs[index]))
        marks = self.marks
        short = 1 - self.T[known[-1]] / marks.Tc
        if self.entries[index].of != "P" or math.isnan(marks.Pc) or short > _REACHES_TC:
            return np.zeros_like(self.T)
        # ln P is nearly straight in 1/T, from 1 atm to the critical point.
        slope = math.log(marks.Pc / ATM) / (marks.Tc / marks.Tb - 1)
        gap = self.logs[index, known[-1]] + slope * short / (1 - short) - math.log(marks.Pc)
        return np.asarray(abs(gap) * _remoteness("P", self.T, marks)[1] ** 2)

    def _standing(self, index: int, own: Mask) -> Standing:
        families = self._means(self.family)
        voices = np.isfinite(families).sum(axis=0)
        spread = 2 * np.nanstd(families, axis=0, ddof=1) / self.least
        # Where only one family speaks, it is taken to differ as it does at the nearest comparison.
        known = voices > 1
        spread = self.least * (
            np.interp(self.T, self.T[known], spread[known]) if known.any() else 0
        )
        sound_curves = [n for n, T in enumerate(self.own_T) if len(T) > 1 and n not in self.faults]
        gaps, allowed = self._from_theory(index)
        # That error is certain, and the other books are likely to share it.
        outdated = _CERTAIN * np.sqrt(voices) * self._from_critical_point(index)
        unexplained = np.fmax(np.abs(gaps) - allowed, outdated)
        entry = self.entries[index]
        T = self.T[own]
        cold, hot = _remoteness(entry.of, T, self.marks)
        return Standing(
            books=np.full_like(T, len(set(self.witness[sound_curves]))),
            voices=np.maximum(voices[own], 1),
            cold=np.abs(T / entry.through - 1) if entry.through else cold,
            hot=hot,
            spread=spread[own],
            unexplained=2 * unexplained[own],
        )

    def judgement(self, index: int) -> Judgement:
        own = np.isin(self.T, self.own_T[index])
        entry = self.entries[index]
        standing = self._standing(index, own)
        if index in self.faults:
            families = self._means(self.family)
            gap = np.abs(self.logs[index] - np.nanmean(families, axis=0))
            gross = bool((gap > _GROSS + 2 * self.least).any())
            return Judgement(entry, self.T[own], standing, 0.0, [], self.faults[index], gross)
        present = {
            other: np.isfinite(self.logs[other, own])
            for other in np.flatnonzero(self.family == self.family[index]).tolist()
            if other not in self.faults
        }
        share = float(np.mean(1 / np.maximum(np.sum(list(present.values()), axis=0), 1)))
        copies = [self.entries[n] for n, overlap in present.items() if n != index and overlap.any()]
        return Judgement(entry, self.T[own], standing, share, copies)


def compare(
    entries: list[Entry], marks: Landmarks, theory: Theory | None = None
) -> dict[Entry, Judgement]:
    judgements: dict[Entry, Judgement] = {}
    # NaN marks where a book is silent, and at some temperatures all but one are.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        for kind in _LEAST:
            if alike := [entry for entry in entries if kind_of(entry) == kind]:
                comparison = _Comparison(alike, marks, theory)
                comparison.find_wrong()
                judgements |= {entry: comparison.judgement(n) for n, entry in enumerate(alike)}
    return judgements
