"""How far a datum may be off, before it has been compared with any other."""

from typing import NamedTuple

import numpy as np

from chlorotherm.fit.multiparameter.predictions import CRITICAL, INFLECTION
from chlorotherm.substance.points import Point
from chlorotherm.thermo.constants import Z95


class Defaults(NamedTuple):
    """Relative standard deviations, for points that state no uncertainty."""

    scatter: float  # of a measured point
    laboratory: float  # shared by a laboratory's points
    handbook: float  # shared by the rows of a compiled table or a correlation
    form: float  # how closely the equation can follow a real fluid


DEFAULTS = {
    "P": Defaults(2e-3, 5e-4, 4e-3, 2e-4),
    "rho_l": Defaults(1e-3, 3e-4, 1.5e-3, 1e-4),
    "rho_g": Defaults(0.01, 5e-3, 0.015, 2e-3),
    "rho": Defaults(1e-3, 5e-4, 2e-3, 2e-4),
    "B": Defaults(0.03, 0.02, 0.06, 0.01),
    "Cp_ideal": Defaults(3e-3, 3e-3, 5e-3, 5e-4),
    **dict.fromkeys(("dH_vap", "dS_vap"), Defaults(4e-3, 2e-3, 8e-3, 1e-3)),
    **dict.fromkeys(("Cs_l", "Cp_l", "Cp"), Defaults(5e-3, 4e-3, 0.01, 2e-3)),
    **dict.fromkeys(("w_l", "w"), Defaults(2e-3, 1e-3, 8e-3, 1e-3)),
    **dict.fromkeys((*CRITICAL, INFLECTION), Defaults(0, 0, 0, 1e-9)),
}
_LOW_PRESSURE = 7.0  # ln(Pc/P), about 5 kPa; below it, measured errors grow as its cube
# Below that, handbooks extrapolate or copy old data, and agree with one another better than with
# the truth. This times the square of the further fall in ln P is 5% at 100 Pa and 25% at 1 Pa.
_EXTRAPOLATED_P = 0.0035
_BEST_LABORATORY = 0.5  # of a laboratory's default shared error: the least that it is believed
_SMOOTH_SCATTER = 0.3  # of a handbook's error: its rounding and its small wiggles
_STATED_SHARE = 0.5  # of the variance that a laboratory states: the part that its points share


def expected_errors(point: Point, Pc: float) -> tuple[float, float]:
    """The point's own and shared standard deviations, relative."""
    usual, stated = DEFAULTS[point.quantity], point.u / Z95 / (abs(point.value) or 1)
    if point.quantity in (*CRITICAL, INFLECTION):
        return stated, 0.0
    depth = np.log(Pc / point.value) if point.quantity == "P" else 0.0
    growth = max(1, depth / _LOW_PRESSURE) ** 3
    if point.kind != "measured":
        whole = max(stated, usual.laboratory) if np.isfinite(stated) else usual.handbook
        whole = float(np.hypot(whole, _EXTRAPOLATED_P * max(depth - _LOW_PRESSURE, 0) ** 2))
        return _SMOOTH_SCATTER * whole, whole
    if np.isnan(stated):
        return growth * usual.scatter, growth * usual.laboratory
    # Many a stated uncertainty is only a repeatability, blind to the sample's impurities.
    shared = max(stated * _STATED_SHARE**0.5, _BEST_LABORATORY * usual.laboratory)
    return stated * (1 - _STATED_SHARE) ** 0.5, shared
