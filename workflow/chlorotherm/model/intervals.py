"""How each of a model's errors moves an answer, to first order, with the inputs held fixed.

Each error has a variant of the model, a tiny step away. No variant is solved afresh: from the
model's own answer, one Newton step restores the inputs, which is exact to first order. The shifts,
scaled to a standard deviation each, add in quadrature.
"""

from collections.abc import Iterator

import numpy as np

from chlorotherm.errors import ChlorothermError
from chlorotherm.model.data import ModelData
from chlorotherm.model.flash import newton_step
from chlorotherm.model.properties import of_mixture, of_one_phase
from chlorotherm.model.saturation import Boundary, between, mixture, quality, saturated
from chlorotherm.model.variation import STEP
from chlorotherm.thermo.constants import Z95, Array

# First order fails at the critical point, where slopes are infinite. These two bound it.
_LARGEST_SWELLING = 0.15  # of V, by one standard deviation of one error
_NEAREST_TO_CRITICAL = 5e-4  # of Tc, or the standard deviation of Tc if that is larger


def _variants(model: ModelData) -> list[ModelData]:
    if not model.errors:
        raise ChlorothermError(
            f"this {model.name} model holds no uncertainties; "
            "recommended and martin_hou models of format 2 do"
        )
    return model.variants


def _none_of(values: Array) -> Array:
    """The shift of an input: zero, but NaN where there is no state."""
    return 0 * values


def half_width(responses: Iterator[Array]) -> Array:
    return Z95 * np.sqrt(sum(response**2 for response in responses))


def one_phase_responses(
    model: ModelData, name: str, pair: str, T: Array, P: Array, V: Array
) -> Iterator[Array]:
    """The shift of a property by one standard deviation of each error."""

    def inputs(of: ModelData) -> list[Array]:
        own = of.fluid.eos.pressure(T, V)
        return [of_one_phase(of, given, T, own, V) for given in pair]

    def value(of: ModelData, T: Array, V: Array) -> Array:
        return of_one_phase(of, name, T, P if "P" in pair else of.fluid.eos.pressure(T, V), V)

    nominal = value(model, T, V)
    before = inputs(model)
    zero, one = np.zeros_like(T), np.ones_like(T)
    # How T and V undo a unit miss of the first input, and of the second.
    steps = np.array([newton_step(model, pair, T, V, *unit) for unit in ((one, zero), (zero, one))])
    for variant in _variants(model):
        misses = np.array(inputs(variant)) - before
        dT, dV = steps[0] * misses[0] + steps[1] * misses[1]
        damping = np.hypot(1, dV / (STEP * _LARGEST_SWELLING * V)) if pair == "TP" else 1
        shift = (value(variant, T + dT / damping, V + dV / damping) - nominal) / STEP
        yield _none_of(nominal) if name in pair else shift


def _resaturated(model: ModelData, near: Boundary, T: Array) -> Boundary:
    """The boundary at T, by one step of Maxwell's construction from one that is very near."""
    if not model.has_liquid:
        return saturated(model, T)
    fluid = model.fluid
    volumes = near.V_l, near.V_g
    P = (fluid.helmholtz(T, near.V_l) - fluid.helmholtz(T, near.V_g)) / (near.V_g - near.V_l)
    V_l, V_g = (V + (P - fluid.eos.pressure(T, V)) / fluid.eos.dP_dV(T, V) for V in volumes)
    return between(model, T, P, V_l, V_g)


def _boundaries(model: ModelData, given: str, T: Array) -> tuple[Boundary, Iterator[Boundary]]:
    """The model's boundary at about T, and each variant's at the same `given`, T or P."""
    variants = _variants(model)
    spread = np.linalg.norm([variant.Tc - model.Tc for variant in variants]) / STEP
    T = np.minimum(T, model.Tc - max(float(spread), _NEAREST_TO_CRITICAL * model.Tc))
    near = saturated(model, T)
    nominal = _resaturated(model, near, T)

    def moved(variant: ModelData) -> Boundary:
        dome = _resaturated(variant, near, T)
        if given == "T":
            return dome
        slope = near.dS_vap / (near.V_g - near.V_l)
        return _resaturated(variant, near, T - (dome.P - nominal.P) / slope)

    return nominal, map(moved, variants)


def saturation_responses(model: ModelData, name: str, given: str, T: Array) -> Iterator[Array]:
    nominal, moved = _boundaries(model, given, T)
    for dome in moved:
        shift = (getattr(dome, name) - getattr(nominal, name)) / STEP
        yield _none_of(shift) if name == given else shift


def mixture_responses(
    model: ModelData, name: str, pair: str, T: Array, Q: Array
) -> Iterator[Array]:
    nominal, moved = _boundaries(model, pair[0], T)
    before = of_mixture(model, name, nominal, Q)
    for variant, dome in zip(model.variants, moved, strict=True):
        share = Q if pair[1] == "Q" else quality(dome, pair[1], mixture(nominal, pair[1], Q))
        shift = (of_mixture(variant, name, dome, share) - before) / STEP
        yield _none_of(shift) if name in pair else shift
