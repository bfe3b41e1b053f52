"""The molar mass of a fluid whose table is per mass, in kg/mol."""

import math

import numpy as np

from chlorotherm.reading.layouts.inference.columns import Columns, column, gas_volume
from chlorotherm.reading.layouts.inference.dilute_gas import dilute_limit
from chlorotherm.reading.layouts.inference.laws import enthalpy_identity, unit_laws
from chlorotherm.thermo.constants import GAS_CONSTANT

NOMINAL_MOLAR_MASS = 0.1  # a mere scale, where nothing shows the true one
_LIGHTEST = 0.0019  # hydrogen
_HEAVIEST = 0.5  # of working fluids
# How far PV/T may be extrapolated, for the result to serve as a scale and as a measurement.
_USABLE_REACH = 0.5
_SURE_REACH = 0.06


def is_plausible(molar_mass: float) -> bool:
    return _LIGHTEST < molar_mass < _HEAVIEST


@np.errstate(all="ignore")
def molar_mass_of(tables: list[Columns]) -> tuple[float, bool]:
    """From the thinnest gas of tables in SI per kilogram. The mass, and whether it is sure."""
    candidates = []
    for table in tables:
        limit, reach = dilute_limit(column(table, "T"), column(table, "P"), gas_volume(table))
        if limit > 0 and reach < _USABLE_REACH and is_plausible(GAS_CONSTANT / limit):
            candidates.append((reach, GAS_CONSTANT / limit))
    if not candidates:
        return NOMINAL_MOLAR_MASS, False
    reach, mass = min(candidates)
    return float(f"{mass:.4g}"), reach < _SURE_REACH


@np.errstate(all="ignore")
def molar_mass_between(columns: Columns, volume_per_mass: bool, exactly: bool) -> float:
    """From a table in SI whose volumes are per mass and energies per mole, or the reverse.

    Only h = u + Pv gives it `exactly`, which is better than the dilute gas does.
    """
    laws = [enthalpy_identity(columns)] if exactly else unit_laws(columns)
    ratio = next((law.ratio for law in laws if "V" in law.powers and law.ratio > 0), math.nan)
    mass = ratio**-1 if volume_per_mass else ratio
    return mass if is_plausible(mass) else math.nan
