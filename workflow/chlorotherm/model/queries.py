"""A model's answers to inputs in SI. A `strict` query refuses what the model does not cover."""

import numpy as np

from chlorotherm.errors import StateError
from chlorotherm.model.data import LIMIT_SLACK, ModelData
from chlorotherm.model.flash import PHASES, Codes, answers, flash
from chlorotherm.model.saturation import boiling_pressure, boiling_temperature, saturated
from chlorotherm.model.state import Saturation, State, blocks
from chlorotherm.thermo.constants import Array


def _refusal(model: ModelData, pair: str, first: Array, second: Array, codes: Codes) -> StateError:
    failed = np.flatnonzero(~answers(model, codes))
    index = failed[0]
    where = f"{pair[0]} = {first[index]:.9g}, {pair[1]} = {second[index]:.9g} (SI)"
    others = f"; {failed.size} of {codes.size} states fail" if codes.size > 1 else ""
    covers = "liquid and vapour" if model.has_liquid else "the vapour only"
    wet = f" Q runs from 0 to 1, up to Tc = {model.Tc:.6g} K." if "Q" in pair else ""
    stable = "" if model.has_liquid else ", wherever its equation is stable"
    return StateError(
        f"{where} is {PHASES[codes[index]]}{others}. "
        f"The model covers {covers}, for {model.limits}{stable}.{wet}"
    )


def state_at(model: ModelData, pair: str, first: Array, second: Array, strict: bool) -> State:
    first, second = np.broadcast_arrays(first, second)
    shape = first.shape
    first, second = first.reshape(-1), second.reshape(-1)
    known = {name: np.empty(first.size) for name in "TPV"}
    codes = np.empty(first.size, np.int8)
    with np.errstate(all="ignore"):
        for block in blocks(first.size):
            *solved, codes[block] = flash(model, pair, first[block], second[block])
            invalid = ~answers(model, codes[block])
            for (name, target), values in zip(known.items(), solved, strict=True):
                target[block] = values
                # A given T or P stays. V never does, since all properties are computed from it.
                if name == "V" or name not in pair:
                    target[block][invalid] = np.nan
    if strict and not answers(model, codes).all():
        raise _refusal(model, pair, first, second, codes)
    if "Q" in pair:
        known["Q"] = np.where(np.isnan(known["V"]), np.nan, second)
    return State(model, pair, known, codes, shape)


def saturation_at(model: ModelData, name: str, given: Array, strict: bool) -> Saturation:
    """`name` is T or P."""
    T_min = model.limits.T_min
    T = given if name == "T" else boiling_temperature(model, given)
    inside = (T >= T_min * (1 - LIMIT_SLACK)) & (T <= model.Tc)
    if strict and not inside.all():
        low, high = boiling_pressure(model, np.array([T_min, model.Tc]))
        raise StateError(
            f"no saturation at {name} = {given[~inside][0]:.9g} (SI). "
            f"The curve runs from {T_min:.6g} K and {low:.6g} Pa to the critical "
            f"point at {model.Tc:.6g} K and {high:.6g} Pa."
        )
    dome = saturated(model, np.where(inside, T, np.nan))
    columns = {column: np.asarray(values)[()] for column, values in vars(dome).items()}
    return Saturation(**columns).of(model, name)
