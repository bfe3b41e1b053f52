"""Which new measurement would narrow a model's intervals most.

The model's errors are independent and of unit variance, and each property responds to them
linearly. So a new series, with a good laboratory's noise, updates their covariance in closed form,
whatever values it would find. Each candidate is scored by how much that narrows the intervals of
all the candidates' properties.
"""

from dataclasses import dataclass

import numpy as np

from chlorotherm.model.intervals import one_phase_responses, saturation_responses
from chlorotherm.model.model import Model
from chlorotherm.thermo.constants import Z95, Array

_POINTS = 5  # of a series
_SHARED = 0.5  # of a series' variance, the part that its points have in common
_HIGH_PRESSURE = 2.5  # of Pc
_COLDEST, _HOTTEST = 0.45, 0.95  # of Tc: where a liquid is conveniently measured


@dataclass(frozen=True)
class Series:
    """One property at some states, and how each of the model's errors moves it, relatively."""

    name: str
    T: Array
    responses: Array  # one row an error
    accuracy: float  # the 95% half-width that a good laboratory reaches, relative


@dataclass(frozen=True)
class Advice:
    series: Series
    narrowing: float  # of the intervals, on average over the properties
    gains_most: str  # the property whose intervals narrow most,
    before: float  # and their mean relative half-width
    after: float


def _series(model: Model, name: str, low: float, high: float) -> Series:
    """From `low` to `high` T/Tc, within the model's range."""
    limits, Tc = model.limits, model.Tc
    T = np.clip(Tc * np.linspace(low, high, _POINTS), limits.T_min, limits.T_max)
    boiling = model.saturation(T=np.minimum(T, Tc))
    column, P, accuracy = {
        "vapour pressure": ("P", None, 0.002),
        "liquid density": ("V_l", None, 0.001),
        "heat of vaporization": ("dH_vap", None, 0.003),
        "liquid heat capacity": ("Cp", 1.01 * boiling.P, 0.005),
        "liquid speed of sound": ("speed_of_sound", 1.01 * boiling.P, 0.002),
        "compressed-liquid density": ("V", _HIGH_PRESSURE * model.Pc, 0.001),
        "gas density": ("V", 0.8 * boiling.P * np.maximum(T / Tc, 1) ** 6, 0.002),
        "gas heat capacity": ("Cp", 0.01 * boiling.P, 0.003),
    }[name]
    if P is None:
        values = getattr(boiling, column)
        shifts = saturation_responses(model, column, "T", T)
    else:
        state = model.state(T=T, P=np.minimum(P, limits.P_max))
        values = getattr(state, column)
        shifts = one_phase_responses(model, column, "TP", T, state.P, state.V)
    return Series(name, T, np.array(list(shifts)) / values, accuracy)


def advice(model: Model) -> list[Advice]:
    """For a model with a liquid: each property's best series of five points, the best first."""
    cold = max(model.limits.T_min / model.Tc, _COLDEST)
    middle = (cold + _HOTTEST) / 2
    liquid = [(cold, middle), (middle, _HOTTEST)]
    spans = {
        **dict.fromkeys(("vapour pressure", "liquid density", "heat of vaporization"), liquid),
        **dict.fromkeys(("liquid heat capacity", "liquid speed of sound"), liquid),
        "compressed-liquid density": liquid,
        **dict.fromkeys(("gas density", "gas heat capacity"), [(middle, _HOTTEST), (1.02, 1.3)]),
    }
    series = {name: [_series(model, name, *span) for span in each] for name, each in spans.items()}
    targets = {name: np.hstack([s.responses for s in each]) for name, each in series.items()}

    def widths(precision: Array) -> Array:
        covariance = np.linalg.inv(precision)
        variances = (np.sum(covariance @ each * each, axis=0) for each in targets.values())
        return np.array([Z95 * np.sqrt(variance).mean() for variance in variances])

    known = np.eye(len(model.errors))
    before = widths(known)

    def worth(new: Series) -> Advice:
        noise = (new.accuracy / Z95) ** 2 * (_SHARED + (1 - _SHARED) * np.eye(_POINTS))
        after = widths(known + new.responses @ np.linalg.inv(noise) @ new.responses.T)
        best = int(np.argmin(after / before))
        narrowing = float(1 - np.mean(after / before))
        return Advice(new, narrowing, list(targets)[best], before[best], after[best])

    best = [max(map(worth, each), key=lambda found: found.narrowing) for each in series.values()]
    return sorted(best, key=lambda found: -found.narrowing)
