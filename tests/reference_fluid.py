"""All data made in this file are synthetic."""

import numpy as np
from CoolProp.CoolProp import PropsSI

from tests.helpers import build

FLUID = "R22"
# A column, CoolProp's key for it, and the quality of its saturated phase.
SATURATED = {
    "P [Pa]": ("P", 0),
    "rho_l [mol/m^3]": ("Dmolar", 0),
    "rho_g [mol/m^3]": ("Dmolar", 1),
    "Cp_l [J/(mol K)]": ("Cpmolar", 0),
    "w_l [m/s]": ("A", 0),
    "kappa_T_l [1/Pa]": ("isothermal_compressibility", 0),
}


def table(columns):
    rows = np.column_stack(np.broadcast_arrays(*columns.values()))
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)]) + "\n"


def true(column, T, fluid=FLUID):
    key, Q = SATURATED[column]
    return PropsSI(key, "T", T, "Q", Q, fluid)


def fitted(folder):
    return build(folder, "recommended")[0]


def residuals(folder):
    return [residual for fit in build(folder, "recommended")[1] for residual in fit.residuals]
