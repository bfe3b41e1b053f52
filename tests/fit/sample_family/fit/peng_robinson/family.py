"""Peng and Robinson's kappa, fitted to the vapour pressures."""

import numpy as np
from chlorotherm.thermo.peng_robinson.equation import PengRobinson

from chlorotherm.fit.common import full_range
from chlorotherm.fit.common.curve_fit import CurveTask, PointGroup, run
from chlorotherm.fit.common.family import EquationFamily
from chlorotherm.fit.common.heat_capacity import first_heat_capacity
from chlorotherm.fit.record import Constant
from chlorotherm.substance.points import arrays, select
from chlorotherm.thermo.constants import GAS_CONSTANT
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.fluid import Fluid

NAME = PengRobinson.family


def fluid_of(curve, Cp_ideal):
    return Fluid(PengRobinson(GAS_CONSTANT, **curve.constants), Cp_ideal)


def fit(substance, points):
    ideal = select(points, "Cp_ideal")
    Cp_ideal, _ = first_heat_capacity(substance, ideal, np.full(len(ideal), 3e-3))
    pressures = select(points, "P", lambda point: point.T < substance.Tc)
    T, P = arrays(pressures)

    def deviation(curve):
        return fluid_of(curve, Cp_ideal).eos.vapour_pressure(T) / P - 1

    start = Curve(NAME, {"Tc": substance.Tc, "Pc": substance.Pc, "kappa": 0.6})
    data = [PointGroup(pressures, np.full(len(T), 0.01), deviation)]
    task = CurveTask("equation of state", NAME, "SI", start, data, free=["kappa"], exact=False)
    equation = run(task, substance.folder)
    fluid = fluid_of(equation.curve, Cp_ideal)
    return [equation, *full_range.quantity_fits(substance, fluid, residuals=[])]


def model(substance, points, fits):
    plain = full_range.full_range_model(substance, fits, fluid_of)
    return full_range.with_errors(substance, plain, fits[0], fluid_of)


def constants(substance, model, fits):
    kappa = Constant("kappa", model.fluid.eos.kappa, fits[0].stderr["kappa"], "", "fitted")
    return full_range.full_range_constants(substance, model, fits, [kappa], Cp_errors={})


PENG_ROBINSON = EquationFamily(NAME, fit, model, constants)
