"""The package `thermo` on the same points, with the method that it chooses by itself."""

import numpy as np
from thermo import Chemical

from benchmarks.measured.models import COMPRESSED


def _value(chemical, name, T, P):
    """In the measurements' unit, or None."""
    if name == "vapour_pressure":
        return (found := chemical.VaporPressure(T)) and found / 1e3
    if name == "dH_vap":
        return (found := chemical.EnthalpyVaporization(T)) and found / 1e3
    if name == "Cp":
        return chemical.HeatCapacityLiquid(T)
    if name == "density":
        volume = chemical.VolumeLiquid
        found = volume(T, P) if P > COMPRESSED else volume.T_dependent_property(T)
        return found and chemical.MW / 1e3 / found
    return None


def thermo_errors(rows):
    """ln(thermo/measured) for one substance's rows; NaN where it has no answer."""
    chemical = Chemical(rows.cas.iloc[0], autocalc=False)
    values = [
        _value(chemical, *state) for state in zip(rows.property, rows["T"], rows.P, strict=True)
    ]
    return np.log(np.array(values, float) / rows.value)
