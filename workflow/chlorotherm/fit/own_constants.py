"""constants.csv of a substance's own two models."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.constant_list import INPUT_UNITS, eos_names, fitted_constants, qualified
from chlorotherm.fit.martin_hou.assembly import martin_hou_model
from chlorotherm.fit.martin_hou.curves import fit_martin_hou
from chlorotherm.fit.multiparameter.assembly import equation_in
from chlorotherm.fit.multiparameter.predictions import HEAT_CAPACITY_CONSTANTS
from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.model.variation import STEP
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.quantities import CRITICAL

_ALL_DATA = "one fit to all data"


def critical_errors(model: Model) -> dict[str, float]:
    """Standard errors of the critical point of an equation with a liquid."""

    def critical(of: Model) -> list[float]:
        eos = of.fluid.eos
        return [eos.Tc, float(eos.pressure(np.array(eos.Tc), np.array(eos.Vc))), eos.Vc]

    shifts = np.array([critical(variant) for variant in model.variants]) - critical(model)
    return dict(zip(CRITICAL, (np.linalg.norm(shifts, axis=0) / STEP).tolist(), strict=True))


def _multiparameter_rows(substance: Substance, model: Model, fits: list[Fit]) -> list[Constant]:
    equation, eos, rows = equation_in(fits), model.fluid.eos, []
    assert equation
    stated = f"{_ALL_DATA}, among them: {substance.critical_source}"
    for name, error in critical_errors(model).items():
        unit, scale = INPUT_UNITS[name]
        rows.append(
            Constant(name, getattr(model, name) / scale, error / scale, unit, "fitted", stated)
        )
    for index, (n, d, t, c) in enumerate(zip(eos.n, eos.d, eos.t, eos.c, strict=True), start=1):
        term = f"the coefficient of δ^{d}·τ^{t:g}" + f"·exp(−δ^{c})" * (c > 0)
        rows.append(Constant(f"n{index}", n, equation.stderr[f"n{index}"], "", "fitted", term))
    for name, unit in (("CH", "cal/mol"), ("CS", "cal/(mol K)")):
        value = getattr(model.fluid, name) / model.calorie
        rows.append(Constant(name, value, None, unit, "derived", model.reference_state))
    for fit in (fit for fit in fits if fit.of in ("P", "rho_l", "Cp_ideal")):
        for name, value in fit.curve.constants.items():
            label, unit = qualified(fit.name, name), f"for {fit.unit}"
            if name.startswith("theta"):
                rows.append(Constant(label, value, None, "K", "adopted", "the best of a fixed set"))
            elif name in HEAT_CAPACITY_CONSTANTS and fit.of == "Cp_ideal":
                rows.append(
                    Constant(label, value, equation.stderr[name], unit, "fitted", _ALL_DATA)
                )
            elif name not in ("Tc", "Pc", "rho_c"):
                summary = "a summary of the equation's own saturation curve"
                rows.append(Constant(label, value, None, unit, "derived", summary))
    return rows


def _borrowed_rows(substance: Substance, points: list[Point]) -> list[Constant]:
    """The constants of martin_hou's equation, which programs look for in recommended's list."""
    fits = fit_martin_hou(substance, points)
    model, inputs = martin_hou_model(substance, fits)
    return [
        replace(
            row,
            name=qualified("martin_hou", row.name) if row.name in CRITICAL else row.name,
            origin=qualified("martin_hou", row.origin),
        )
        for row in fitted_constants(model, inputs, fits, substance, None)
        if row.name in (*INPUT_UNITS, *eos_names(model))
    ]


def own_constants(
    substance: Substance, points: list[Point], fits: list[Fit], model: Model
) -> list[Constant]:
    if not equation_in(fits):
        return fitted_constants(model, martin_hou_model(substance, fits)[1], fits, substance, None)
    rows = _multiparameter_rows(substance, model, fits)
    with suppress(FitError):  # the fit of martin_hou itself reports it
        rows += _borrowed_rows(substance, points)
    return rows
