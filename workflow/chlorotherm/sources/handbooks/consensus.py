"""One value for a constant that several books give, with an uncertainty from their spread.

A value far from the median of the others is dropped, and copies count once. The median of the most
trusted books that remain is chosen: always a value that some book prints, so that it can be cited.
"""

import math
from dataclasses import dataclass

import numpy as np

from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.shelf import Value
from chlorotherm.thermo.constants import GAS_CONSTANT


@dataclass(frozen=True)
class _Rule:
    """Relative 95% half-widths, and the books whose word comes first."""

    trusted: tuple[Book, ...]
    least: float  # with a trusted book, or several that agree
    unverified: float  # without


# These list only measured critical points. The others mix in estimates, and do not say which.
_MEASURED = (Book.REFPROP, Book.CRC, Book.IUPAC, Book.MATHEWS)
_RULES = {
    "Tc": _Rule(_MEASURED, least=0.002, unverified=0.015),
    "Pc": _Rule(_MEASURED, least=0.025, unverified=0.08),
    "Vc": _Rule(_MEASURED, least=0.04, unverified=0.08),
    "Tb": _Rule((Book.REFPROP,), least=0.0004, unverified=0.01),
    "Tm": _Rule((Book.STAVELEY,), least=0.002, unverified=0.02),
    "dH_f": _Rule((Book.ATCT,), least=0.05, unverified=0.2),
    "S": _Rule((), least=0.005, unverified=0.02),
}
_COPY = 0.05  # of the least uncertainty: values this close are one value, rounded differently
_USUAL_ZC = (0.23, 0.31)  # of fluids without hydrogen bonds
_POSSIBLE_ZC = (0.2, 0.32)
_HALF_WIDTH_PER_MEDIAN = 3  # of normal errors, 1.96/0.674
_WRONG = 4  # times the others' uncertainty
_REFERENCE_SHARE = 0.1  # of the least uncertainty: a reference equation's, whatever older books say
_WIDEST = 0.2  # substance.yaml takes more than 25% for a slip of the pen


@dataclass(frozen=True)
class Consensus:
    chosen: Value
    u: float  # relative
    verified: bool
    sound: list[Value]
    wrong: list[Value]

    @property
    def value(self) -> float:
        return self.chosen.value


def _distinct(values: list[Value], rule: _Rule) -> list[Value]:
    kept: list[Value] = []
    for value in values:
        if not any(math.isclose(value.value, x.value, rel_tol=_COPY * rule.least) for x in kept):
            kept.append(value)
    return kept


def _central(values: list[Value], everyone: list[Value]) -> Value:
    """The median; of two middle values, the one nearer to all the books', or else the earlier."""
    middle, overall = (np.median([x.value for x in group]) for group in (values, everyone))
    nearest = min(abs(x.value - middle) for x in values)
    central = [x for x in values if math.isclose(abs(x.value - middle), nearest, rel_tol=1e-6)]
    return min(central, key=lambda x: abs(x.value - overall))


def _is_wrong(value: Value, values: list[Value], rule: _Rule) -> bool:
    rest = [x for x in values if x is not value]
    others = np.array([x.value for x in _distinct(rest, rule)])
    if len(others) < 2 or value.book in rule.trusted:
        return False
    centre = np.median(others)
    vouched = any(x.book in _MEASURED for x in rest) and rule.trusted == _MEASURED
    least = rule.least if vouched else rule.unverified / 2
    spread = max(2 * np.median(np.abs(others - centre)), least * abs(centre))
    return bool(abs(value.value - centre) > _WRONG * spread)


def consensus(name: str, values: list[Value]) -> Consensus | None:
    rule = _RULES[name]
    wrong = [value for value in values if _is_wrong(value, values, rule)]
    if not (sound := [value for value in values if value not in wrong]):
        return None
    distinct = _distinct(sound, rule)
    trusted = _distinct([value for value in sound if value.book in rule.trusted], rule)
    # A reference equation's critical point was chosen with all the others in view.
    newest = [value for value in trusted if value.book is Book.REFPROP]
    chosen = _central(newest or trusted or distinct, sound)
    gaps = np.array([value.value - chosen.value for value in distinct])
    if rule.trusted == _MEASURED:
        verified = bool(trusted)
        spread = 2 * math.sqrt(np.mean(gaps**2))
    else:  # many books, some of which round to whole degrees: the median gap tells more
        verified = bool(trusted) or len(sound) > 2
        spread = _HALF_WIDTH_PER_MEDIAN * float(np.median(np.abs(gaps)))
    if newest and rule.trusted == _MEASURED:
        return Consensus(chosen, rule.least * _REFERENCE_SHARE, verified, sound, wrong)
    least = rule.least if verified else rule.unverified
    u = max(least, max(spread, chosen.u) / (abs(chosen.value) or 1))
    return Consensus(chosen, min(u, _WIDEST), verified, sound, wrong)


def compressibility(Vc: float, Tc: float, Pc: float) -> float:
    return Pc * Vc / (GAS_CONSTANT * Tc)


def unlikely_volumes(Zc: dict[Value, float]) -> list[Value]:
    """Those with an unusual Zc; or, if that is all of them, those with an impossible one."""
    for low, high in (_USUAL_ZC, _POSSIBLE_ZC):
        unlikely = [volume for volume, Z in Zc.items() if not low < Z < high]
        if len(unlikely) < len(Zc):
            break
    return unlikely
