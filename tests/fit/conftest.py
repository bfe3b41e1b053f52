"""All data made in this file are synthetic."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from benchmarks.reference_fluids import add_dataset, write_substance
from tests.reference_fluid import FLUID, SATURATED, table, true

collect_ignore = ["sample_family"]  # it can be imported only from within the package


@pytest.fixture
def folder(tmp_path):
    return write_substance(tmp_path, FLUID)


@pytest.fixture
def rich(folder):
    """With every kind of datum."""
    T = np.linspace(220, 340, 5)
    columns = {name: true(name, T) for name in list(SATURATED)[2:]}
    H_l, H_g = (PropsSI("Hmolar", "T", T, "Q", Q, FLUID) for Q in (0, 1))
    S_hot, S_cold = (PropsSI("Smolar", "T", T + step, "Q", 0, FLUID) for step in (0.01, -0.01))
    columns |= {"dH_vap [J/mol]": H_g - H_l, "Cs_l [J/(mol K)]": T * (S_hot - S_cold) / 0.02}
    columns["B [m^3/mol]"] = PropsSI("Bvirial", "T", T + 80, "Dmolar", 1e-6, FLUID)
    B = {"T [K]": T + 80, "B [m^3/mol]": columns.pop("B [m^3/mol]")}
    add_dataset(folder, table({"T [K]": T} | columns))
    add_dataset(folder, table(B), name="virial")
    T, P = np.array([(250, 1e5), (250, 1e7), (330, 1e6), (330, 1.5e7), (400, 5e6), (450, 2e7)]).T
    keys = {"rho [mol/m^3]": "Dmolar", "Cp [J/(mol K)]": "Cpmolar", "w [m/s]": "A"}
    keys["kappa_T [1/Pa]"] = "isothermal_compressibility"
    columns = {name: PropsSI(key, "T", T, "P", P, FLUID) for name, key in keys.items()}
    add_dataset(folder, table({"T [K]": T, "P [Pa]": P} | columns), name="pressed")
    return folder
