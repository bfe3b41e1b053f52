"""All measurements made in this file are synthetic."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from benchmarks.reference_fluids import add_dataset
from tests.reference_fluid import FLUID, fitted, table, true

# Real constants, which are 13% high at the cold end of their stated range.
R123 = """\
name: R123
formula: C2HCl2F3
critical: {T: 456.83 K, P: 3661805 Pa, source: CoolProp}
datasets:
  - form: antoine
    constants: [9.21161, 1132.447, -31.56]
    unit: Pa
    T_unit: K
    range: [223.16 K, 321.15 K]
    source: Poling
"""
CHLOROFORM = """\
name: chloroform
formula: CHCl3
critical: {T: 536.2 K, source: IUPAC}
datasets:
  - {form: antoine, constants: [3.96288, 1106.904, -54.598], unit: bar, T_unit: K,
     range: [250.1 K, 356.89 K], source: Poling}
  - {form: dippr_105, constants: [1.0841, 0.2581, 536.4, 0.2741], unit: kmol/m^3,
     range: [209.63 K, 536.4 K], source: Perry}
  - {frequencies: [3034, 680, 366, 1220 (2), 774 (2), 260 (2)], source: Shimanouchi}
"""


def test_an_antoine_equations_curvature_is_no_heat_capacity(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "substance.yaml").write_text(R123, encoding="utf-8")
    T = np.linspace(251, 411, 6)
    columns = {"T [K]": T, "rho_l [mol/m^3]": PropsSI("Dmolar", "T", T, "Q", 0, "R123")}
    columns["Cp_ideal [J/(mol K)]"] = PropsSI("Cp0molar", "T", T, "Q", 0, "R123")
    add_dataset(tmp_path, table(columns), "evaluated")
    liquid = fitted(tmp_path).state(T=276, Q=0)
    error = abs(liquid.Cp - PropsSI("Cpmolar", "T", 276, "Q", 0, "R123"))
    assert error < liquid.interval("Cp") < 0.2 * liquid.Cp


def test_the_manuals_example_holds_the_measured_heat_capacity(tmp_path):
    (tmp_path / "substance.yaml").write_text(CHLOROFORM, encoding="utf-8")
    liquid = fitted(tmp_path).state(T=298.15, Q=0)
    assert abs(liquid.Cp - 114) < liquid.interval("Cp") < 0.3 * 114


@pytest.mark.pipeline
def test_many_papers_with_one_bias_do_not_shut_out_the_truth(folder):
    T = np.array([270.0, 280, 290])
    density = true("rho_l [mol/m^3]", T)
    for paper in range(30):
        biased = density * (1.001 + 1e-6 * paper)
        add_dataset(folder, table({"T [K]": T, "rho_l [mol/m^3]": biased}), name=f"p{paper}")
    dome = fitted(folder).saturation(T=280)
    assert abs(dome.V_l - 1 / density[1]) < dome.interval("V_l") < 0.004 * dome.V_l


def test_one_papers_compression_is_not_taken_as_exact(folder):
    path = folder / "substance.yaml"
    settings = "recommended: {range: {P_max: 60 MPa}}\n"
    path.write_text(settings + path.read_text(encoding="utf-8"), encoding="utf-8")
    T, P = (x.ravel() for x in np.meshgrid([250.0, 280], np.linspace(2e6, 6e7, 8)))
    density = PropsSI("Dmolar", "T", T, "P", P, FLUID)
    columns = {"T [K]": T, "P [Pa]": P, "rho [mol/m^3]": density * (1 + 1e-3 * P / 6e7)}
    add_dataset(folder, table(columns))
    liquid = fitted(folder).state(T=T[-1], P=P[-1])
    assert liquid.V == pytest.approx(1 / density[-1], abs=liquid.interval("V"))
