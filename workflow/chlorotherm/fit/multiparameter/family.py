"""The multiparameter equation as a family: its model, with notes, and its constants."""

from dataclasses import replace

import numpy as np

from chlorotherm.fit.common.family import EquationFamily
from chlorotherm.fit.common.full_range import full_range_constants, full_range_model, with_errors
from chlorotherm.fit.common.laboratories import laboratory_errors
from chlorotherm.fit.multiparameter.fitting import fit_multiparameter
from chlorotherm.fit.multiparameter.stored import fluid_of
from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.multiparameter.equation import Multiparameter
from chlorotherm.thermo.quantities import CRITICAL, FITTED, description_of


def _range_notes(substance: Substance, model: Model) -> list[str]:
    wanted = substance.range.get("T_min", substance.melting.get("T", np.inf))
    if wanted < model.limits.T_min:
        return [f"The range stops at {COLDEST} Tc, since the prior knows no colder liquid."]
    return []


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
            published = laboratory_errors(quantity)
            usual = f", where published papers have {published.level:.2%}" if published else ""
            notes.append(
                f"The {description_of(quantity)} rests on one laboratory, whose bias nothing can "
                f"show. The intervals allow {allowed:.2%} for it{usual}; state its uncertainty, or "
                "add a second source."
            )
    return notes


def _model(substance: Substance, points: list[Point], fits: list[Fit]) -> Model:
    model = full_range_model(substance, fits, fluid_of)
    notes = _range_notes(substance, model)
    notes += _critical_notes(substance, model)
    notes += _lone_source_notes(points)
    return with_errors(substance, replace(model, notes=notes), fits[0], fluid_of)


def _constants(substance: Substance, model: Model, fits: list[Fit]) -> list[Constant]:
    eos = model.fluid.eos
    errors = fits[0].stderr
    rows = []
    for index, (n, d, t, c) in enumerate(zip(eos.n, eos.d, eos.t, eos.c, strict=True), start=1):
        decay = f"·exp(−δ^{c})" if c else ""
        term = f"the coefficient of δ^{d}·τ^{t:g}{decay}"
        rows.append(Constant(f"n{index}", n, errors[f"n{index}"], "", "fitted", term))
    return full_range_constants(substance, model, fits, rows, Cp_errors=errors)


MULTIPARAMETER = EquationFamily(Multiparameter.family, fit_multiparameter, _model, _constants)
