"""Substance folders for tests. Those written here are synthetic, from CoolProp's equations."""

import re
import shutil

import numpy as np
from CoolProp.CoolProp import PropsSI, get_fluid_param_string

from tests.helpers import RAW_DATA, ROOT, project_of


def add_dataset(folder, name, header, rows, kind="measured"):
    lines = [header, *(",".join(f"{value:.7g}" for value in row) for row in rows)]
    (folder / "data").mkdir(parents=True, exist_ok=True)
    (folder / "data" / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    with (folder / "substance.yaml").open("a", encoding="utf-8") as stream:
        stream.write(f"  - {{file: data/{name}, kind: {kind}, source: synthetic {name}}}\n")


def write_fluid(parent, fluid, settings=""):
    """The least that a substance needs, as `parent`/raw_data/`fluid`."""
    Tc, Pc, rho, Tt = (
        PropsSI(name, fluid) for name in ("Tcrit", "pcrit", "rhomolar_critical", "Ttriple")
    )
    formula = re.sub(r"[_{}]", "", get_fluid_param_string(fluid, "formula"))
    folder = parent / "raw_data" / fluid
    folder.mkdir(parents=True)
    (folder / "substance.yaml").write_text(
        f"name: {fluid}\nformula: {formula}\n{settings}"
        f"critical: {{T: {Tc:.6g} K, P: {Pc:.6g} Pa, rho: {rho:.5g} mol/m^3, source: synthetic}}\n"
        "datasets:\n"
    )
    T = np.linspace(max(Tt + 0.01, 0.5 * Tc), 0.96 * Tc, 8)
    columns = (PropsSI(name, "T", T, "Q", 0, fluid) for name in ("P", "Dmolar"))
    rows = zip(T, *columns, strict=True)
    add_dataset(folder, "saturation.csv", "T [K],P [Pa],rho_l [mol/m^3]", rows)
    T = np.linspace(T[0], 1.6 * Tc, 7)
    rows = zip(T, PropsSI("Cp0molar", "T", T, "Dmolar", 1e-3, fluid), strict=True)
    add_dataset(folder, "ideal_gas.csv", "T [K],Cp_ideal [J/(mol K)]", rows)
    return folder


def steady(name):
    """A small frozen folder, for tests that edit by text; else the shipped one."""
    frozen = ROOT / "tests/folders" / name
    return frozen if frozen.is_dir() else RAW_DATA / name


def small_project(folder, *substances):
    project_of(folder)
    for name in substances:
        shutil.copytree(steady(name), folder / "raw_data" / name)
    return folder
