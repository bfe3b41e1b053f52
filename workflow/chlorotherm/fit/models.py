"""A substance's own two models: which family each is of, and what each is finished with."""

from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import evidence_of
from chlorotherm.fit.common.family import EquationFamily
from chlorotherm.fit.families import FAMILIES, family_of
from chlorotherm.fit.martin_hou.family import MARTIN_HOU
from chlorotherm.fit.multiparameter.family import MULTIPARAMETER
from chlorotherm.fit.record import Fit
from chlorotherm.model.evidence import Evidence
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.equation_of_state import coolprop_obstacle
from chlorotherm.thermo.quantities import description_of

# Data that come this near to an end of the range are not worth a note.
_COLD_GAP = 0.1  # of Tc
_NEARLY_CRITICAL = 0.85  # of Tc
_NEARLY_T_MAX = 0.95


@dataclass(frozen=True)
class Built:
    model: Model
    fits: list[Fit]
    warnings: list[str]


def _chosen_family(substance: Substance) -> EquationFamily | None:
    """That which the folder names. To set Martin-Hou's form or inputs is to choose it, too."""
    settings = substance.spec.recommended
    if settings.family in FAMILIES:
        return FAMILIES[settings.family]
    if settings.family:
        raise FitError(f"the {settings.family} family is not registered in fit/families.py")
    if substance.martin_hou or "equation_of_state" in settings.forms.model_fields_set:
        return MARTIN_HOU
    return None


def fit_model(
    substance: Substance, points: list[Point], name: str, default: EquationFamily = MULTIPARAMETER
) -> tuple[list[Fit], list[str]]:
    """The fits of `recommended` or `martin_hou`, and any warning.

    A folder that chooses no family gets the `default`, and Martin-Hou's if that fails.
    """
    if chosen := MARTIN_HOU if name == "martin_hou" else _chosen_family(substance):
        return chosen.fit(substance, points), []
    try:
        return default.fit(substance, points), []
    except FitError as error:
        cause = f"no equation for liquid and vapour fits these data ({error})"
    try:
        fits = MARTIN_HOU.fit(substance, points)
    except FitError as error:
        raise FitError(f"{cause}, nor does Martin-Hou's: {error}") from None
    return fits, [f"{cause}, so recommended is the Martin-Hou equation, for the vapour only"]


def _evidence(model: Model, points: list[Point], fits: list[Fit]) -> Evidence:
    residuals = [residual for fit in fits for residual in fit.residuals]
    fitted = {(r.quantity, r.T, r.line) for r in residuals if r.status == "fitted"}
    pressed = [p for p in points if np.isfinite(p.P) and (p.quantity, p.T, p.line) in fitted]
    densities = [point for point in pressed if point.quantity == "rho"]
    liquid = [p.T for p in densities if p.value * model.Vc > 1 and p.T < model.Tc]
    return evidence_of(fits, liquid, max((point.P for point in pressed), default=0.0))


def _extrapolation_notes(model: Model, evidence: Evidence) -> list[str]:
    notes = []
    for quantity, (low, high) in evidence.spans.items():
        ideal = quantity == "Cp_ideal"
        top = _NEARLY_T_MAX * model.limits.T_max if ideal else _NEARLY_CRITICAL * model.Tc
        if low > model.limits.T_min + _COLD_GAP * model.Tc or high < top:
            what = description_of(quantity)
            notes.append(f"The {what} is extrapolated outside {low:.0f} to {high:.0f} K.")
    return notes


def finished_model(substance: Substance, points: list[Point], fits: list[Fit], name: str) -> Model:
    """With its errors, the extent of its data and the reference state that the folder asks for."""
    model = family_of(fits).model(substance, points, fits)
    evidence = _evidence(model, points, fits)
    notes = model.notes + _extrapolation_notes(model, evidence)
    if model.limits.T_max < substance.range.get("T_max", 0):
        end = model.limits.T_max
        notes.append(f"The range stops at {end:.0f} K, where the ideal gas's fitted Cp turns down.")
    if obstacle := coolprop_obstacle(model.fluid.eos):
        notes.append(obstacle)
    model = replace(model, name=name, evidence=evidence, notes=notes)
    reference = substance.spec.recommended.reference_state
    return model.with_reference(reference) if reference else model


def build_model(
    substance: Substance,
    points: list[Point],
    name: str = "recommended",
    default: EquationFamily = MULTIPARAMETER,
) -> Built:
    """In memory, what the steps fit and derive write."""
    fits, warnings = fit_model(substance, points, name, default)
    return Built(finished_model(substance, points, fits, name), fits, warnings)
