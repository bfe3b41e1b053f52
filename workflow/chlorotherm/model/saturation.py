"""The saturation curve of a model, and the states on and under it."""

from dataclasses import dataclass

import numpy as np

from chlorotherm.model.data import ModelData
from chlorotherm.thermo.constants import ROUNDING, Array
from chlorotherm.thermo.roots import solve_rising


@dataclass(frozen=True)
class Boundary:
    """Coexisting liquid (_l) and vapour (_g), in molar SI units."""

    T: Array
    P: Array
    V_l: Array
    V_g: Array
    S_l: Array
    dS_vap: Array
    S_g: Array
    H_l: Array
    dH_vap: Array
    H_g: Array


def sides(dome: Boundary, name: str) -> tuple[Array, Array]:
    """V, H or S of the liquid and of the vapour."""
    return getattr(dome, f"{name}_l"), getattr(dome, f"{name}_g")


def quality(dome: Boundary, name: str, value: Array) -> Array:
    """The vapour's share of a mixture with this V, H or S."""
    liquid, vapour = sides(dome, name)
    return (value - liquid) / (vapour - liquid)


def mixture(dome: Boundary, name: str, Q: Array) -> Array:
    """V, H or S by the lever rule."""
    liquid, vapour = sides(dome, name)
    return (1 - Q) * liquid + Q * vapour


def boiling_pressure(model: ModelData, T: Array) -> Array:
    return model.fluid.eos.vapour_pressure(T) if model.has_liquid else model.vapour_pressure(T)


@np.errstate(all="ignore")
def boiling_temperature(model: ModelData, P: Array) -> Array:
    """NaN where the curve does not reach P."""

    def gap(T: Array) -> Array:
        return np.log(boiling_pressure(model, T) / P)

    low, high = np.full_like(P, model.limits.T_min), np.full_like(P, model.Tc)
    T = solve_rising(gap, low, high)
    for end in (low, high):
        T = np.where(np.abs(gap(end)) <= ROUNDING, end, T)
    return T


def between(model: ModelData, T: Array, P: Array, V_l: Array, V_g: Array) -> Boundary:
    """The boundary of an equation that holds in both phases, given where it lies."""
    S_l, S_g = model.fluid.entropy(T, V_l), model.fluid.entropy(T, V_g)
    dS = S_g - S_l
    H_g = model.fluid.enthalpy(T, V_g, P)
    return Boundary(T, P, V_l, V_g, S_l, dS, S_g, H_g - T * dS, T * dS, H_g)


@np.errstate(all="ignore")
def saturated(model: ModelData, T: Array) -> Boundary:
    """Saturation with no check of the range.

    An equation for the vapour alone is bounded by the model's curves. Where the vapour-density
    curve has no value, the equation gives it; where the latent-heat curve has none, Clapeyron does.
    """
    P = boiling_pressure(model, T)
    if model.has_liquid:
        return between(model, T, P, *model.fluid.eos.saturated_volumes(T))
    V_g = 1 / model.vapour_density(T)
    V_g = np.where(np.isnan(V_g), model.fluid.eos.volume(T, P), V_g)
    V_l, V_g = (np.where(T == model.Tc, model.Vc, V) for V in (1 / model.liquid_density(T), V_g))
    dH = model.latent_heat(T)
    dH = np.where(np.isnan(dH), T * (V_g - V_l) * model.vapour_pressure.slope(T), dH)
    own_pressure = model.saturated_enthalpy_uses == "equation_of_state"
    H_g = model.fluid.enthalpy(T, V_g, None if own_pressure else P)
    S_g = model.fluid.entropy(T, V_g)
    return Boundary(T, P, V_l, V_g, S_g - dH / T, dH / T, S_g, H_g - dH, dH, H_g)
