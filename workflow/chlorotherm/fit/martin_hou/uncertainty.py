"""The independent errors of a Martin-Hou model that was fitted to today's data.

The whole model is built again with a small step in one error at a time: each critical constant,
each independent direction of each fit's covariance, each curve's common bias, and the equation's
own form. What that step moves is stored as the error.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.fit.common.assemble import on_own_reference
from chlorotherm.fit.record import Fit
from chlorotherm.fit.regression.covariance import independent_steps
from chlorotherm.model.model import Model
from chlorotherm.model.variation import STEP, Change, change_between
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Z95, Array
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import MartinHou
from chlorotherm.thermo.quantities import FITTED

# The equation's own error: standard deviations of the terms in `with_own_error`. They come from
# `python -m benchmarks.own_error`, which uses no chlorinated fluid.
OWN_ERROR = (0.028, 0.025)


def with_own_error(eos: MartinHou, Vc: float, size: Array) -> MartinHou:
    """Add Vc·(size[0] + size[1]·(exp(k - kT/Tc) - 1)·Tc/T) to the second virial coefficient."""
    RTc = eos.R * eos.Tc
    return replace(
        eos,
        B2=eos.B2 + size[0] * eos.R * Vc,
        A2=eos.A2 - size[1] * RTc * Vc,
        C2=eos.C2 + size[1] * RTc * Vc * np.exp(eos.k),
    )


def _stepped_curve(fit: Fit, critical: dict[str, float], sigmas: Iterator[float]) -> Curve:
    constants = fit.curve.constants
    shift = sum(row * next(sigmas) for row in independent_steps(np.array(fit.covariance)))
    for name, response in fit.response.items():
        shift = shift + np.array(response) * (critical[name] - constants[name])
    free = {name: constants[name] + step for name, step in zip(fit.free, shift, strict=True)}
    curve = fit.curve.with_constants(**free, **{name: critical[name] for name in fit.response})
    # Smoothed tables and single laboratories err together; that does not average out.
    common = float(fit.deviations.mean()) / 100
    if fit.of == "Cp_ideal":  # a smooth table shows no scatter, yet handbooks differ
        common = max(common, FITTED[fit.of].errors.handbook)
    return replace(curve, scale=curve.scale * (1 + next(sigmas) * common))


def _stepped(
    substance: Substance, model: Model, inputs: Inputs, fits: list[Fit], sigmas: Iterator[float]
) -> Model:
    """The model with each of its errors at the next of `sigmas` standard deviations."""
    Tc, Pc, Vc = (
        getattr(model, name) * (1 + next(sigmas) * half_width / Z95)
        for name, half_width in substance.critical_uncertainty.items()
    )
    critical = {"Tc": Tc, "Pc": Pc, "rho_c": 1 / Vc}
    curves = {fit.of: _stepped_curve(fit, critical, sigmas) for fit in fits}
    changes: dict[str, Any] = {"Tc": Tc, "Pc": Pc, "Vc": Vc}
    if "m" not in substance.martin_hou:
        changes["m"] = inputs.m * float(
            curves["P"].slope(Tc) / model.vapour_pressure.slope(model.Tc)
        )
    for fit in (fit for fit in fits if fit.of == "Z"):
        ratio = {name: curves["Z"].constants[name] / fit.curve.constants[name] for name in fit.free}
        changes |= {name: getattr(inputs, name) * ratio[name] for name in fit.free}
    own_error = np.array([size * next(sigmas) for size in OWN_ERROR])
    eos = with_own_error(derive(replace(inputs, **changes)), Vc, own_error)
    return replace(
        model,
        fluid=on_own_reference(Fluid(eos, curves["Cp_ideal"]), substance)[0],
        vapour_pressure=Piecewise([curves["P"]]),
        liquid_density=Piecewise([curves["rho_l"]]),
    )


def martin_hou_errors(
    substance: Substance, model: Model, inputs: Inputs, fits: list[Fit]
) -> list[Change]:
    """Those of the critical point, of each fit and, last, of the equation's own form."""
    most = len(substance.critical_uncertainty) + sum(len(f.free) + 1 for f in fits) + len(OWN_ERROR)
    nominal, *others = (
        _stepped(substance, model, inputs, fits, iter(STEP * row))
        for row in np.vstack([np.zeros(most), np.eye(most)])
    )
    return [change for other in others if (change := change_between(nominal, other))]
