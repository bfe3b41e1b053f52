"""A model's constants as rows of constants.csv, in the papers' units, each with its origin."""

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
_MARTIN_HOU = "Martin and Hou's generalisation"


def qualified(equation: str, name: str) -> str:
    return f"{equation}: {name}"


def eos_names(model: Model) -> tuple[str, ...]:
    return FORM_CONSTANTS["ten_constant" if model.fluid.eos.C5 else "nine_constant"]


def eos_rows(model: Model, errors: dict[str, float], origin: str) -> list[Constant]:
    rows = []
    for name in eos_names(model):
        scale = constant_scale(name, ATM, LITRE)
        unit = "L/mol" if name == "b" else f"atm (L/mol)^{name[1]}" + "/K" * name.startswith("B")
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


def authors_inputs(model: Model) -> Inputs:
    return recover_inputs(model.fluid.eos, model.Pc)


def _input_errors(model: Model, fits: list[Fit], substance: Substance) -> dict[str, float]:
    fit = next(
        fit
        for fit in fits
        if fit.of == "P" and fit.curve.constants == model.vapour_pressure.pieces[-1].constants
    )
    near = fit.curve.sensitivity(np.array([model.Tc - 0.001, model.Tc]), fit.free)
    gradient = (near[1] - near[0]) / 0.001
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


def fitted_constants(
    model: Model, inputs: Inputs, fits: list[Fit], substance: Substance, paper: Paper | None
) -> list[Constant]:
    critical = (
        "adopted",
        "the value that the paper states" if paper else substance.critical_source,
    )
    origins = dict.fromkeys(INPUT_UNITS, ("adopted", _MARTIN_HOU)) | dict.fromkeys(
        ("Tc", "Pc", "Vc"), critical
    )
    origins["m"] = ("derived", "the slope of the fitted vapour pressure at Tc")
    if (
        paper.spec.critical_volume_from == "diameter"
        if paper
        else any(f.of == "rho_mean" for f in fits)
    ):
        origins["Vc"] = ("fitted", "the rectilinear diameter")
    elif not paper and "Vc" in substance.estimated:
        origins["Vc"] = ("derived", "the liquid densities, by Rackett's equation")
    origins |= {
        name: ("fitted", "vapour data") for fit in fits if fit.of == "Z" for name in fit.free
    }
    if not paper:
        origins |= dict.fromkeys(substance.martin_hou, ("adopted", "substance.yaml"))
    errors = {
        name: error
        for name, error in _input_errors(model, fits, substance).items()
        if paper or name not in substance.martin_hou
    }
    rows = input_rows(inputs, errors, origins) + eos_rows(
        model, _derived_errors(model, inputs, errors), "derived"
    )
    source = (
        model.notes[0]
        if paper
        else substance.reference.source
        if substance.reference
        else model.reference_state
    )
    rows += [integration_row(model, name, "derived", source) for name in ("CH", "CS")]
    for fit in (fit for fit in fits if fit.of != "Z"):
        sources = "; ".join(dict.fromkeys(r.source for r in fit.residuals if r.status == "fitted"))
        for name, value in fit.curve.constants.items():
            if name in fit.free:
                rows.append(
                    Constant(
                        qualified(fit.name, name),
                        value,
                        fit.stderr[name],
                        f"for {fit.unit}",
                        "fitted",
                        sources,
                    )
                )
            elif name.startswith("theta"):
                rows.append(
                    Constant(
                        qualified(fit.name, name),
                        value,
                        None,
                        "K",
                        "adopted",
                        "the best of a fixed set",
                    )
                )
    return rows
