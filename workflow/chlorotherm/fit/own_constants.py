"""constants.csv of a substance's own two models."""

from contextlib import suppress
from dataclasses import replace

from chlorotherm.errors import FitError
from chlorotherm.fit.common.constant_list import INPUT_UNITS, eos_names, fitted_constants, qualified
from chlorotherm.fit.families import family_of
from chlorotherm.fit.martin_hou.assembly import martin_hou_model
from chlorotherm.fit.martin_hou.curves import fit_martin_hou
from chlorotherm.fit.martin_hou.family import MARTIN_HOU
from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.quantities import CRITICAL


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
    family = family_of(fits)
    rows = family.constants(substance, model, fits)
    if family is not MARTIN_HOU:
        with suppress(FitError):  # the fit of martin_hou itself reports it
            rows += _borrowed_rows(substance, points)
    return rows
