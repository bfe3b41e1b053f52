"""The normal boiling point that vapour pressures lead to, and whether a substance can have it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, Array


class _Band(NamedTuple):
    """Values that nearly every fluid has, from argon to the glycols."""

    centre: float
    half_width: float

    def miss(self, value: float) -> float:
        return abs(value - self.centre) / self.half_width


_REDUCED_BOILING_POINT = _Band(0.66, 0.2)  # Tb/Tc
_KISTIAKOWSKY_RATIO = _Band(1.15, 0.55)  # the line's slope over the usual entropy of vaporization
_NEAREST_POINTS = 3  # through which the line is drawn
_CRITICAL_MISS = 0.9  # in ln P, where the line reaches Tc
_BOILING_MISS = 0.02  # relative to a stated boiling point, for pressures that reach it
_MISS_PER_E_FOLD = 0.008  # and more for each factor e by which they stop short of 1 atm


def usual_slope(Tb: float) -> float:
    """d ln P/d ln T at the boiling point, from Kistiakowsky's entropy of vaporization."""
    return 36.6 / GAS_CONSTANT + math.log(Tb)


@dataclass(frozen=True)
class BoilingLine:
    """ln(P/atm) = slope·(1 − Tb/T), drawn where the pressures come nearest to 1 atm."""

    Tb: float
    slope: float
    reach: float  # |ln(P/atm)| of the nearest pressure

    @staticmethod
    @np.errstate(all="ignore")
    def through(T: Array, P: Array) -> "BoilingLine | None":
        """None if the pressures do not rise towards a boiling point."""
        logs = np.log(P / ATM)
        if not np.isfinite(logs).all() or not len(T):
            return None
        nearest = np.argsort(np.abs(logs), kind="stable")[:_NEAREST_POINTS]
        x, y = 1 / T[nearest], logs[nearest]
        reach = float(abs(y[0]))
        if np.ptp(x) == 0:
            slope = usual_slope(1 / x[0])
            gradient = -slope / x[0]
        else:
            gradient = float(np.polyfit(x - x[0], y, 1)[0])
        slope = float(y[0] - gradient * x[0])
        return BoilingLine(-gradient / slope, slope, reach) if gradient < 0 < slope else None


@dataclass(frozen=True)
class Yardstick:
    """What substance.yaml states of a vapour-pressure curve. The unknown is infinite."""

    Tc: float = math.inf
    Pc: float = math.inf
    Tb: float = math.inf

    def _misses(self, line: BoilingLine) -> list[tuple[float, str]]:
        """Each test's result, as a fraction of what it allows, and its complaint."""
        boils = f"give a boiling point of {line.Tb:.4g} K"
        heat = GAS_CONSTANT * line.slope * line.Tb / 1e3
        complaint = f"{boils} and a heat of vaporization of {heat:.3g} kJ/mol, which no liquid has"
        misses = [(_KISTIAKOWSKY_RATIO.miss(line.slope / usual_slope(max(line.Tb, 1))), complaint)]
        if self.Tb < math.inf:
            allowed = _BOILING_MISS + _MISS_PER_E_FOLD * line.reach
            misses += [(abs(line.Tb / self.Tb - 1) / allowed, f"{boils}, not {self.Tb:g} K")]
        if self.Tc < math.inf:
            complaint = f"{boils}, which is absurd for a critical point at {self.Tc:g} K"
            misses += [(_REDUCED_BOILING_POINT.miss(line.Tb / self.Tc), complaint)]
        if self.Tc < math.inf and self.Pc < math.inf:
            miss = line.slope * (1 - line.Tb / self.Tc) - math.log(self.Pc / ATM)
            complaint = f"{boils}, and lead to {math.exp(min(miss, 99)):.2g} times Pc at Tc"
            misses += [(abs(miss) / (_CRITICAL_MISS + line.reach / 10), complaint)]
        return misses

    @property
    def likely_Tc(self) -> float:
        """The stated one, or else a rough one from the boiling point."""
        return self.Tc if self.Tc < math.inf else self.Tb / _REDUCED_BOILING_POINT.centre

    def misfit(self, line: BoilingLine | None) -> float:
        """Above 1, the line is not this substance's."""
        return max(self._misses(line))[0] if line else math.inf

    def complaint(self, line: BoilingLine | None) -> str:
        return max(self._misses(line))[1] if line else "give pressures that never reach 1 atm"


def validate_boiling_point(Tb: float, Tc: float, section: YamlPart) -> None:
    if Tb >= Tc:
        raise section.refusal(f"is above the critical temperature, {Tc:g} K", "T")
