"""A substance's own two models: which family each is of, and what each is finished with."""

from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import evidence_of
from chlorotherm.fit.martin_hou.assembly import martin_hou_model
from chlorotherm.fit.martin_hou.curves import fit_martin_hou
from chlorotherm.fit.martin_hou.uncertainty import martin_hou_errors
from chlorotherm.fit.multiparameter.assembly import (
    equation_in,
    multiparameter_errors,
    multiparameter_model,
)
from chlorotherm.fit.multiparameter.fitting import fit_multiparameter
from chlorotherm.fit.multiparameter.prior import Prior
from chlorotherm.fit.record import Fit
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.quantities import CRITICAL, FITTED, description_of

# Data that end nearer than this to an end of the range are not worth a note.
_COLD_GAP, _NEARLY_CRITICAL, _NEARLY_T_MAX = 0.1, 0.85, 0.95


@dataclass(frozen=True)
class Built:
    model: Model
    fits: list[Fit]
    warnings: list[str]


def names_martin_hou(substance: Substance) -> bool:
    """A folder that chooses the equation's form or inputs has chosen the equation."""
    forms = substance.spec.recommended.forms
    return bool(substance.martin_hou) or "equation_of_state" in forms.model_fields_set


def fit_model(
    substance: Substance, points: list[Point], name: str, priors: list[Prior] | None = None
) -> tuple[list[Fit], list[str]]:
    """The fits of `recommended` or `martin_hou`, and any warning."""
    if name == "martin_hou" or names_martin_hou(substance):
        return fit_martin_hou(substance, points), []
    try:
        return fit_multiparameter(substance, points, priors), []
    except FitError as error:
        cause = f"no equation for liquid and vapour fits these data ({error})"
    try:
        fits = fit_martin_hou(substance, points)
    except FitError as error:
        raise FitError(f"{cause}, nor does Martin-Hou's: {error}") from None
    return fits, [f"{cause}, so recommended is the Martin-Hou equation, for the vapour only"]


def _extrapolation_notes(model: Model) -> list[str]:
    assert model.evidence
    notes = []
    for quantity, (low, high) in model.evidence.spans.items():
        ideal = quantity == "Cp_ideal"
        top = _NEARLY_T_MAX * model.limits.T_max if ideal else _NEARLY_CRITICAL * model.Tc
        if low > model.limits.T_min + _COLD_GAP * model.Tc or high < top:
            notes.append(
                f"The {description_of(quantity)} is extrapolated outside {low:.0f} to {high:.0f} K."
            )
    return notes


def _critical_notes(substance: Substance, model: Model) -> list[str]:
    shifts = {name: getattr(model, name) / getattr(substance, name) - 1 for name in CRITICAL}
    return [
        f"The other data move {name} by {shift:+.2%}, beyond the stated value's uncertainty; "
        "set that to 0 to keep the stated one."
        for name, shift in shifts.items()
        if name not in substance.estimated and 0 < substance.critical_uncertainty[name] < abs(shift)
    ]


def _lone_source_notes(points: list[Point]) -> list[str]:
    notes = []
    for quantity in ("P", "rho_l"):
        own = select(points, quantity)
        unchecked = all(point.kind == "measured" and np.isnan(point.u) for point in own)
        if unchecked and len({point.source for point in own}) == 1:
            allowed = Z95 * FITTED[quantity].errors.laboratory
            notes.append(
                f"The {description_of(quantity)} rests on one laboratory, whose bias nothing can "
                f"show. The intervals allow {allowed:.2%} for it; state its uncertainty, or add a "
                "second source."
            )
    return notes


def finished_model(substance: Substance, points: list[Point], fits: list[Fit], name: str) -> Model:
    """With its errors, the extent of its data and the reference state that the folder asks for."""
    if equation := equation_in(fits):
        model = multiparameter_model(substance, fits)
        notes = model.notes + _critical_notes(substance, model) + _lone_source_notes(points)
        errors = multiparameter_errors(substance, model, equation)
    else:
        model, inputs = martin_hou_model(substance, fits)
        notes, errors = model.notes, martin_hou_errors(substance, model, inputs, fits)
    fitted = {(r.quantity, r.T, r.line) for f in fits for r in f.residuals if r.status == "fitted"}
    pressed = [p for p in points if np.isfinite(p.P) and (p.quantity, p.T, p.line) in fitted]
    liquid = [
        p.T for p in pressed if p.quantity == "rho" and p.value * model.Vc > 1 > p.T / model.Tc
    ]
    evidence = evidence_of(fits, liquid, max((point.P for point in pressed), default=0.0))
    model = replace(model, name=name, errors=errors, evidence=evidence)
    model = replace(model, notes=notes + _extrapolation_notes(model))
    reference = substance.spec.recommended.reference_state
    return model.with_reference(reference) if reference else model


def build_model(
    substance: Substance,
    points: list[Point],
    name: str = "recommended",
    priors: list[Prior] | None = None,
) -> Built:
    """In memory, what the stages fit and derive write."""
    fits, warnings = fit_model(substance, points, name, priors)
    return Built(finished_model(substance, points, fits, name), fits, warnings)
