"""Martin and Hou's equation as a family."""

from dataclasses import replace

from chlorotherm.fit.common.constant_list import fitted_constants
from chlorotherm.fit.common.family import EquationFamily
from chlorotherm.fit.martin_hou.assembly import martin_hou_model
from chlorotherm.fit.martin_hou.curves import fit_martin_hou
from chlorotherm.fit.martin_hou.uncertainty import martin_hou_errors
from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.martin_hou.equation import MartinHou


def _model(substance: Substance, _: list[Point], fits: list[Fit]) -> Model:
    model, inputs = martin_hou_model(substance, fits)
    return replace(model, errors=martin_hou_errors(substance, model, inputs, fits))


def _constants(substance: Substance, model: Model, fits: list[Fit]) -> list[Constant]:
    _, inputs = martin_hou_model(substance, fits)
    return fitted_constants(model, inputs, fits, substance, paper=None)


MARTIN_HOU = EquationFamily(MartinHou.family, fit_martin_hou, _model, _constants)
