"""Whether a fitted model describes a fluid that could exist, everywhere in its range."""

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.model.model import Model, saturated
from chlorotherm.thermo.constants import Array, Mask

_CV_DEFICIT = 1.0  # of R; forces between molecules only add to Cv, but in a quantum liquid
_FLAT = 1e-9  # of RT/V²: the slope of the critical isotherm at its inflection, but for rounding


def _isotherms(model: Model) -> tuple[Array, Array]:
    """T and V of single-phase states all over the range, most closely around the critical point."""
    limits, Tc = model.limits, model.Tc
    near = np.geomspace(1e-6, 0.03, 10)
    cold = np.append(np.linspace(limits.T_min, 0.96 * Tc, 40), Tc * (1 - near))
    hot = np.concatenate([Tc * (1 + near), np.linspace(Tc, limits.T_max, 25)])
    dome = saturated(model, cold)
    share = np.linspace(0, 1, 61)[1:, None]  # of the way to an isotherm's densest state
    boiling = np.minimum(dome.P, limits.P_max)
    lowest = model.fluid.eos.volume(np.append(cold, hot), limits.P_max)
    liquid = dome.V_l + (share - share[0]) * np.fmin(lowest[: len(cold)] - dome.V_l, 0)
    vapour = np.where(boiling < dome.P, lowest[: len(cold)], dome.V_g) / share
    V = np.hstack([liquid, vapour, lowest[len(cold) :] / share])
    return np.broadcast_to(np.concatenate([cold, cold, hot]), V.shape), V


@np.errstate(all="ignore")
def require_sound(model: Model) -> None:
    """For an equation with a liquid. Raises FitError, which says where it fails."""

    def require(holds: Mask, T: Array, failure: str) -> None:
        if not holds.all():
            raise FitError(f"{failure} at {T[~holds].max():.0f} K")

    eos = model.fluid.eos
    span = model.Tc - model.limits.T_min
    dome = saturated(model, model.Tc - span * np.linspace(1, 0, 200) ** 2)
    orderly = (np.diff(dome.P) > 0) & (np.diff(dome.V_g) < 0) & (dome.dH_vap[:-1] > 0)
    require(orderly & (dome.V_l < model.Vc)[:-1], dome.T[:-1], "its saturation curve turns back")
    T, V = _isotherms(model)
    require(eos.dP_dV(T, V) * V**2 / (eos.R * T) < _FLAT, T, "it is mechanically unstable")
    Cv = model.fluid.Cv(T, V)
    require(Cv > 0, T, "its heat capacity is negative")
    ideal = model.fluid.Cp_ideal(T) - eos.R
    require(Cv > ideal - _CV_DEFICIT * eos.R, T, "its heat capacity lies far below the ideal gas's")
