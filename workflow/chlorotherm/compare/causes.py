"""Why `refit` differs from `published`: change one input at a time, and see what moves most."""

from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.fit.common.assemble import boiling_point
from chlorotherm.fit.common.constant_list import authors_inputs
from chlorotherm.model.model import Model
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import MartinHou

_INPUTS = {
    "Tc": "Tc, as stated against as recovered",
    "Pc": "Pc, as stated against as recovered",
    "Vc": "Vc, the critical volume",
    "m": "m, the critical slope",
    "T_B": "T_B, the Boyle temperature",
    "T_prime": "T′, which sets C2",
}
_CURVES = {
    "vapour_pressure": "the vapour-pressure curve",
    "liquid_density": "the liquid density",
    "vapour_density": "the vapour density",
    "latent_heat": "the heat of vaporization",
}


def replay(published: Model, **changes: Any) -> MartinHou:
    """The derivation from the authors' recovered inputs; with their C2, where no T′ gives it."""
    inputs = replace(authors_inputs(published), **changes)
    if np.isnan(inputs.T_prime or 0):
        return derive(replace(inputs, T_prime=None), C2=published.fluid.eos.C2)
    return derive(inputs)


def one_at_a_time(
    published: Model, refit: Model, refit_inputs: Inputs
) -> tuple[Model, dict[str, Model]]:
    """The replayed model, and for each input the same model with that input from the refit."""
    Tb = boiling_point(published.vapour_pressure, published.Tc)

    def anchored(fluid: Fluid, like: Model = published) -> Model:
        _, H, S = like.fluid.at(np.array(Tb), np.array(ATM))
        return replace(published, fluid=fluid.anchored(Tb, ATM, float(H), float(S)))

    base = anchored(replace(published.fluid, eos=replay(published)))
    values = vars(refit_inputs) | refit_inputs.resolved()
    variants = {
        label: anchored(replace(base.fluid, eos=replay(published, **{name: values[name]})))
        for name, label in _INPUTS.items()
    }
    variants["the ideal-gas heat capacity"] = anchored(
        replace(base.fluid, Cp_ideal=refit.fluid.Cp_ideal)
    )
    variants["the reference state"] = anchored(base.fluid, like=refit)
    variants |= {
        label: replace(base, **{name: getattr(refit, name)}) for name, label in _CURVES.items()
    }
    return base, variants


def largest_effect(base: Array, variants: dict[str, Array]) -> list[str]:
    """For each value, the label of the variant that moves it most."""
    effects = np.abs(np.array(list(variants.values())) - base)
    # A variant under which a state loses its vapour root has the largest effect of all.
    effects = np.where(np.isnan(effects), np.where(np.isnan(base), 0, np.inf), effects)
    labels = list(variants)
    return [
        labels[n] if size > 0 else ""
        for n, size in zip(effects.argmax(axis=0), effects.max(axis=0), strict=True)
    ]
