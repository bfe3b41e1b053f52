"""A Martin-Hou model's constants as rows of constants.csv, each with its origin."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ATM, LITRE, Z95
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive, recover_inputs
from chlorotherm.thermo.martin_hou.equation import FORM_CONSTANTS, constant_scale
from chlorotherm.thermo.quantities import CRITICAL

INPUT_UNITS = {
    "Tc": ("K", 1.0),
    "Pc": ("atm", ATM),
    "Vc": ("L/mol", LITRE),
    "m": ("atm/K", ATM),
    "T_B": ("K", 1.0),
    "T_prime": ("K", 1.0),
    "beta": ("", 1.0),
    "n": ("", 1.0),
    "k": ("", 1.0),
}
_SLOPE_STEP = 0.001  # K
_MARTIN_HOU = "Martin and Hou's generalisation"


def qualified(equation: str, name: str) -> str:
    return f"{equation}: {name}"


def eos_names(model: Model) -> tuple[str, ...]:
    return FORM_CONSTANTS["ten_constant" if model.fluid.eos.C5 else "nine_constant"]


def _eos_unit(name: str) -> str:
    if name == "b":
        return "L/mol"
    unit = f"atm (L/mol)^{name[1]}"
    return f"{unit}/K" if name.startswith("B") else unit


def eos_rows(model: Model, errors: dict[str, float], origin: str) -> list[Constant]:
    rows = []
    for name in eos_names(model):
        scale = constant_scale(name, ATM, LITRE)
        unit = _eos_unit(name)
        error = errors[name] / scale if errors.get(name) else None
        rows.append(Constant(name, getattr(model.fluid.eos, name) / scale, error, unit, origin))
    return rows


def input_rows(
    inputs: Inputs, errors: dict[str, float], origins: Mapping[str, tuple[str, str]]
) -> list[Constant]:
    values = vars(inputs) | inputs.resolved()
    return [
        Constant(
            name,
            values[name] / scale,
            errors[name] / scale if errors.get(name) else None,
            unit,
            *origins[name],
        )
        for name, (unit, scale) in INPUT_UNITS.items()
        if values[name] is not None
    ]


def integration_row(model: Model, name: str, origin: str, source: str) -> Constant:
    unit = {"CH": "cal/mol", "CS": "cal/(mol K)"}[name]
    return Constant(name, getattr(model.fluid, name) / model.calorie, None, unit, origin, source)


def oscillator_row(label: str, theta: float) -> Constant:
    return Constant(label, theta, None, "K", "adopted", "the best of a fixed set")


def authors_inputs(model: Model) -> Inputs:
    return recover_inputs(model.fluid.eos, model.Pc)


def _input_errors(model: Model, fits: list[Fit], substance: Substance) -> dict[str, float]:
    fit = next(
        fit
        for fit in fits
        if fit.of == "P" and fit.curve.constants == model.vapour_pressure.pieces[-1].constants
    )
    near = fit.curve.sensitivity(np.array([model.Tc - _SLOPE_STEP, model.Tc]), fit.free)
    gradient = (near[1] - near[0]) / _SLOPE_STEP
    errors = {"m": float(np.sqrt(abs(gradient @ np.array(fit.covariance) @ gradient)))}
    if model.name != "refit":
        errors |= {
            name: getattr(model, name) * u / Z95
            for name, u in substance.critical_uncertainty.items()
        }
    for fit in fits:
        if fit.of == "Z":
            errors |= fit.stderr
        elif fit.of == "rho_mean" and np.isclose(fit.curve(model.Tc) * model.Vc, 1, rtol=1e-12):
            errors["Vc"] = model.Vc * fit.stderr["rho_c"] / fit.curve.constants["rho_c"]
    return errors


def _derived_errors(model: Model, inputs: Inputs, errors: dict[str, float]) -> dict[str, float]:
    """Each input's standard error carried through the derivation, and summed in quadrature."""
    moved = []
    for name, error in errors.items():
        change: dict[str, Any] = {name: getattr(inputs, name) + 1e-3 * error}
        moved.append(derive(replace(inputs, **change)))
    shifts = {
        name: [getattr(eos, name) - getattr(model.fluid.eos, name) for eos in moved]
        for name in eos_names(model)
    }
    return {name: 1e3 * float(np.linalg.norm(shift)) for name, shift in shifts.items()}


def _input_origins(
    fits: list[Fit], substance: Substance, paper: Paper | None
) -> dict[str, tuple[str, str]]:
    """The origin and the source of each input of the derivation."""
    origins = dict.fromkeys(INPUT_UNITS, ("adopted", _MARTIN_HOU))
    stated = "the value that the paper states" if paper else substance.critical_source
    origins |= dict.fromkeys(CRITICAL, ("adopted", stated))
    origins["m"] = ("derived", "the slope of the fitted vapour pressure at Tc")
    if paper:
        by_diameter = paper.spec.critical_volume_from == "diameter"
    else:
        by_diameter = any(fit.of == "rho_mean" for fit in fits)
    if by_diameter:
        origins["Vc"] = ("fitted", "the rectilinear diameter")
    elif not paper and "Vc" in substance.estimated:
        origins["Vc"] = ("derived", "the liquid densities, by Rackett's equation")
    for fit in fits:
        if fit.of == "Z":
            origins |= dict.fromkeys(fit.free, ("fitted", "vapour data"))
    if not paper:
        origins |= dict.fromkeys(substance.martin_hou, ("adopted", "substance.yaml"))
    return origins


def _reference_source(model: Model, substance: Substance, paper: Paper | None) -> str:
    if paper:
        return model.notes[0]
    return substance.reference.source if substance.reference else model.reference_state


def _curve_rows(fit: Fit) -> list[Constant]:
    sources = "; ".join(dict.fromkeys(r.source for r in fit.residuals if r.status == "fitted"))
    unit = f"for {fit.unit}"
    rows = []
    for name, value in fit.curve.constants.items():
        label = qualified(fit.name, name)
        if name in fit.free:
            rows.append(Constant(label, value, fit.stderr[name], unit, "fitted", sources))
        elif name.startswith("theta"):
            rows.append(oscillator_row(label, value))
    return rows


def fitted_constants(
    model: Model, inputs: Inputs, fits: list[Fit], substance: Substance, paper: Paper | None
) -> list[Constant]:
    errors = _input_errors(model, fits, substance)
    if not paper:  # what substance.yaml sets has no error
        errors = {name: error for name, error in errors.items() if name not in substance.martin_hou}
    rows = input_rows(inputs, errors, _input_origins(fits, substance, paper))
    rows += eos_rows(model, _derived_errors(model, inputs, errors), "derived")
    source = _reference_source(model, substance, paper)
    rows += [integration_row(model, name, "derived", source) for name in ("CH", "CS")]
    for fit in fits:
        if fit.of != "Z":
            rows += _curve_rows(fit)
    return rows
