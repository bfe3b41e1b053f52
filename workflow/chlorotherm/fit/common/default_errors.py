"""How far a datum may be off, before it has been compared with any other."""

import numpy as np

from chlorotherm.substance.points import Point
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.quantities import FITTED

_LOW_PRESSURE = 7.0  # ln(Pc/P), about 5 kPa; below it, measured errors grow as its cube
# Below that, handbooks extrapolate or copy old data, and agree with one another better than with
# the truth. This times the square of the further fall in ln P is 5% at 100 Pa and 25% at 1 Pa.
_EXTRAPOLATED_P = 0.0035
_BEST_LABORATORY = 0.5  # of a laboratory's default shared error: the least that it is believed
_SMOOTH_SCATTER = 0.3  # of a handbook's error: its rounding and its small wiggles
_EXACT = 1e-9  # so that a constant without an uncertainty keeps a finite weight
_STATED_SHARE = 0.5  # of the variance that a laboratory states: the part that its points share


def expected_errors(point: Point, Pc: float, published: float = 0.0) -> tuple[float, float]:
    """The point's own and shared standard deviations, relative.

    `published` is the shared one of an ordinary paper, where a laboratory is to be taken as such.
    """
    stated = point.u / Z95 / (abs(point.value) or 1)
    if point.quantity not in FITTED:  # a critical constant, which has no fellows to share with
        return stated, 0.0
    usual = FITTED[point.quantity].errors
    depth = np.log(Pc / point.value) if point.quantity == "P" else 0.0
    if point.kind != "measured":
        whole = max(stated, usual.laboratory) if np.isfinite(stated) else usual.handbook
        whole = max(whole, _EXTRAPOLATED_P * max(depth - _LOW_PRESSURE, 0) ** 2)
        return _SMOOTH_SCATTER * whole, whole
    if np.isnan(stated):
        growth = max(1, depth / _LOW_PRESSURE) ** 3
        return growth * usual.scatter, max(growth * usual.laboratory, published)
    # Many a stated uncertainty is only a repeatability, blind to the sample's impurities.
    least = _BEST_LABORATORY * max(usual.laboratory, published)
    shared = max(stated * _STATED_SHARE**0.5, least)
    return stated * (1 - _STATED_SHARE) ** 0.5, shared


def form_error(point: Point) -> float:
    """How closely an equation of state can follow such a datum, relatively."""
    return FITTED[point.quantity].errors.form if point.quantity in FITTED else _EXACT
