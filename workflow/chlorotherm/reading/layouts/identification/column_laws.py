"""A law as a test of whether some columns are what they are called.

The units are still unknown and some cells are wrong. So a law is a ratio of printed numbers that
must lie in a band in most rows, once any factor that units could explain is taken out. The band is
widened by what the rounding of each column does to the ratio. A row whose ratio is lost in that
rounding, as a cold liquid's h − u is, does not count.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from chlorotherm.reading.printed import TableKind
from chlorotherm.reading.units import familiar_unit
from chlorotherm.thermo.constants import Array

# The evidence of a law that holds, as the logarithm of the odds against a coincidence.
EXACT = 10.0  # an identity, to the last digit
CLOSE = 5.0  # finite differences, or a law that neglects something
TYPICAL = 3.0  # a slope that few other properties have
TREND = 1.0  # a mere direction

_FEWEST_ROWS = 3
_MOST_ROWS = 0.6  # the others may be mistyped, or lie across a change of phase
_LOST_IN_ROUNDING = 0.3  # of the ratio
_NEGLIGIBLE = 0.05  # of another column


class Over(Enum):
    """What a law is evaluated on."""

    ROWS = auto()
    STEPS = auto()  # from each row to the next
    STRIDES = auto()  # over a third of the rows, for a column that changes by little
    ISOBARS = auto()  # from each state to the next at the same pressure
    ISOTHERMS = auto()


class FreeFactor(Enum):
    """What the units may add to a ratio."""

    NONE = auto()
    POWER_OF_TEN = auto()  # kJ beside J
    WORK = auto()  # a usual unit of pressure times one of volume, over one of energy
    ANY = auto()


class LawVerdict(Enum):
    HOLDS = auto()
    FAILS = auto()
    SILENT = auto()


class Step(NamedTuple):
    """One column at both ends of each step."""

    start: Array
    end: Array

    @property
    def change(self) -> Array:
        return self.end - self.start

    @property
    def mean(self) -> Array:
        return (self.start + self.end) / 2

    @property
    def growth(self) -> Array:
        """The change of the logarithm."""
        return np.log(self.end / self.start)

    @property
    def log_mean(self) -> Array:
        return self.change / self.growth


@dataclass(frozen=True)
class ColumnLaw:
    """`ratio` is given the columns in the order of `names`: arrays, or else a Step of each."""

    statement: str
    names: tuple[str, ...]
    ratio: Callable[..., Array]
    band: tuple[float, float]
    weight: float
    over: Over = Over.ROWS
    factor: FreeFactor = FreeFactor.NONE
    binding: bool = True  # every such table obeys it; otherwise a failure proves nothing

    @property
    def is_equation(self) -> bool:
        """Its ratio is 1, where a trend's is only of some sign or size."""
        return math.isclose(sum(self.band), 2)


@dataclass(frozen=True)
class KindOfTable:
    """The columns that a kind of table may have, in the order in which they are sought."""

    kind: TableKind
    names: tuple[str, ...]
    laws: tuple[ColumnLaw, ...]


def within(tolerance: float) -> tuple[float, float]:
    return 1 - tolerance, 1 + tolerance


POSITIVE = (0.0, math.inf)
NEGATIVE = (-math.inf, 0.0)


def trend(name: str, band: tuple[float, float], over: Over = Over.STEPS) -> ColumnLaw:
    """The column rises with T if the band is POSITIVE, and falls if it is NEGATIVE."""
    statement = f"{name} {'rises' if band == POSITIVE else 'falls'} with T"
    return ColumnLaw(statement, ("T", name), lambda T, x: x.change / T.change, band, TREND, over)


def work_of_compression(P: Step, V: Step) -> Array:
    """∫v dP, were v a power of P. So it is in a gas and in a liquid alike."""
    work = Step(P.start * V.start, P.end * V.end)
    # The logarithmic mean, by a form that holds where Pv stands still.
    return (2 * np.sqrt(work.start * work.end) + work.mean) / 3 * P.growth


def _work_ratio(P: Array, V: Array, H: Array, U: Array) -> Array:
    return (H - U) / (P * V)


def _telling_work_ratio(P: Array, V: Array, H: Array, U: Array) -> Array:
    """Any column that is negligible beside h would pass for u."""
    return np.where(np.abs(U) > _NEGLIGIBLE * np.abs(H), _work_ratio(P, V, H, U), np.nan)


def work_laws(V: str, H: str, U: str) -> list[ColumnLaw]:
    """h = u + Pv between these columns. It says more if usual units explain its factor."""
    law = ColumnLaw(
        "h = u + Pv", ("P", V, H, U), _work_ratio, within(0.01), TREND, factor=FreeFactor.ANY
    )
    exact = replace(
        law, ratio=_telling_work_ratio, weight=EXACT, factor=FreeFactor.WORK, binding=False
    )
    return [law, exact]


def repeat_laws(key: str) -> list[ColumnLaw]:
    """A key that is printed twice: in another unit or as a gauge pressure, or just as it is."""
    names = (key, f"{key}_again")
    statement = f"the two columns of {key} agree"
    return [
        ColumnLaw(
            statement,
            names,
            lambda first, second: second.change / first.change,
            within(0.002),
            TYPICAL,
            Over.STEPS,
            FreeFactor.ANY,
        ),
        ColumnLaw(statement, names, np.divide, within(1e-6), EXACT, binding=False),
    ]


def _inverse_laws(volume: str, density: str) -> list[ColumnLaw]:
    """Many pairs have a constant product, as T and ρ have on an isobar. Few have a round one."""
    names = (volume, density)
    law = ColumnLaw("ρ·V = 1", names, np.multiply, within(0.002), TREND, factor=FreeFactor.ANY)
    return [law, replace(law, weight=EXACT, factor=FreeFactor.POWER_OF_TEN, binding=False)]


def _inverse(column: Array | Step) -> Array | Step:
    return Step(1 / column.start, 1 / column.end) if isinstance(column, Step) else 1 / column


def _for_density(law: ColumnLaw, volume: str, density: str) -> ColumnLaw:
    place = law.names.index(volume)

    def ratio(*columns: Array | Step) -> Array:
        return law.ratio(*columns[:place], _inverse(columns[place]), *columns[place + 1 :])

    names = tuple(density if name == volume else name for name in law.names)
    return replace(law, names=names, ratio=ratio)


def with_densities(laws: list[ColumnLaw], volume: str, density: str) -> list[ColumnLaw]:
    """The laws, those on the volume once more for the density, and the law between the two."""
    more = [_for_density(law, volume, density) for law in laws if volume in law.names]
    return [*laws, *more, *_inverse_laws(volume, density)]


def _scale(unit: str) -> float:
    known = familiar_unit(unit)
    assert known
    return known.scale


# Energy over pressure times volume, in the units that go together. Powers of ten are free.
_WORK_FACTORS = [
    _scale(pressure) * _scale(volume) / _scale(energy)
    for pressure, volume, energy in (
        ("Pa", "m^3/kg", "J/kg"),
        ("atm", "m^3/kg", "J/kg"),
        ("atm", "m^3/kg", "cal/kg"),
        ("kgf/cm^2", "m^3/kg", "cal/kg"),
        ("psi", "ft^3/lb", "Btu/lb"),
    )
]


def _nearest_factor(middle: float, factor: FreeFactor) -> float:
    if factor is FreeFactor.ANY:
        return middle
    bases = _WORK_FACTORS if factor is FreeFactor.WORK else [1.0]
    candidates = [base * 10.0 ** round(math.log10(middle / base)) for base in bases]
    return min(candidates, key=lambda candidate: abs(math.log(middle / candidate)))


@cache
def _nudges(count: int, over_rows: bool) -> Array:
    """By column and copy. In copy n + 1, column n moves: for a step, its two ends apart."""
    moves = np.eye(count, count + 1, 1)[..., np.newaxis]
    return moves if over_rows else moves[..., np.newaxis] * [[-1], [1]]


@np.errstate(all="ignore")
def verdict_on(law: ColumnLaw, columns: Sequence[Array], roundings: Sequence[Array]) -> LawVerdict:
    """For a law over steps, each column has two rows: the starts and the ends."""
    over_rows = law.over is Over.ROWS
    nudges = _nudges(len(columns), over_rows)
    copies = np.array(columns)[:, np.newaxis] + nudges * np.array(roundings)[:, np.newaxis]
    ratios = law.ratio(*(x if over_rows else Step(x[:, 0], x[:, 1]) for x in copies))
    ratio = ratios[0]
    noise = np.abs(ratios[1:] - ratio).sum(axis=0)
    telling = noise < _LOST_IN_ROUNDING * np.abs(ratio)
    if np.count_nonzero(telling) < _FEWEST_ROWS:
        return LawVerdict.SILENT
    ratio = ratio[telling]
    noise = noise[telling]
    factor = 1.0
    if law.factor is not FreeFactor.NONE:
        middle = float(np.sort(ratio)[len(ratio) // 2])
        if not 0 < middle < math.inf:
            return LawVerdict.FAILS
        factor = _nearest_factor(middle, law.factor)
    low, high = law.band
    inside = (ratio + noise >= low * factor) & (ratio - noise <= high * factor)
    return (
        LawVerdict.HOLDS
        if np.count_nonzero(inside) >= _MOST_ROWS * len(inside)
        else LawVerdict.FAILS
    )
