"""The liquid's speed of sound, which no handbook gives, estimated from what they do give.

Without it the liquid's compressibility would rest on the fit's prior alone. The estimate is a
regression of ln(w/√(RT/M)) on measured liquids, made by `python -m benchmarks.measured learn`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from chlorotherm.sources.handbooks.book_errors import learnt
from chlorotherm.thermo.constants import GAS_CONSTANT, Array

HOTTEST = 0.7  # of Tc; few of the measurements lie above it
_COLDEST = 0.4  # of Tc
_SAMPLES = 8
_HEAVY_HALOGENS = ("Cl", "Br", "I")
_MOST_LEVERAGE = 4.0  # beyond it, a liquid is too unlike the measured ones


@dataclass(frozen=True)
class LiquidConsensus:
    """The books' consensus. Each function of T gives a logarithm of molar SI, or NaN."""

    molar_mass: float
    atoms: Mapping[str, int]
    Tm: float
    Tb: float
    Tc: float
    density: Callable[[Array], Array]
    ideal_Cp: Callable[[Array], Array]

    def thermal_speed(self, T: Array) -> Array:
        return np.sqrt(GAS_CONSTANT * T / self.molar_mass)

    def features(self, T: Array) -> Array:
        """One row a temperature."""
        count = sum(self.atoms.values())
        hydrogens = self.atoms.get("H", 0)
        halogens = sum(self.atoms.get(element, 0) for element in _HEAVY_HALOGENS)
        columns = np.broadcast_arrays(
            1.0,
            np.log(T),
            np.log(T / self.Tb),
            np.log(1 - T / self.Tc),
            self.density(T),
            self.ideal_Cp(T),
            np.log(self.molar_mass),
            np.log(max(count - hydrogens, 1)),
            hydrogens / count,
            halogens / count,
        )
        return np.column_stack(columns)


@dataclass(frozen=True)
class SoundRegression:
    coefficients: list[float]
    # Between a liquid's features, it gives the leverage: how unlike the measured liquids it is.
    inverse_gram: list[list[float]]
    half_width: float  # relative, 95%, for a liquid like them

    def leverage(self, features: Array) -> Array:
        return np.asarray(np.sum(features @ np.array(self.inverse_gram) * features, axis=1))


@dataclass(frozen=True)
class SoundEstimate:
    """The speed of sound in m/s is `intercept + slope·T`, from `low` to `high`."""

    intercept: float
    slope: float
    low: float
    high: float
    u: float  # relative, 95%


def estimate_sound(liquid: LiquidConsensus) -> SoundEstimate | None:
    """None for a liquid that the books hardly describe, or that is unlike any measured one."""
    regression = SoundRegression(**learnt()["speed of sound"]["regression"])
    T = np.linspace(max(liquid.Tm, _COLDEST * liquid.Tc), HOTTEST * liquid.Tc, _SAMPLES).round()
    features = liquid.features(T)
    leverage = regression.leverage(features)
    known = leverage < _MOST_LEVERAGE
    if known.sum() < 2 or T[0] >= T[-1]:
        return None
    T = T[known]
    speeds = liquid.thermal_speed(T) * np.exp(features[known] @ regression.coefficients)
    slope, intercept = np.polyfit(T, speeds, 1).tolist()
    u = regression.half_width * float(np.sqrt(1 + leverage[known].mean()))
    return SoundEstimate(intercept, slope, float(T[0]), float(T[-1]), u)
