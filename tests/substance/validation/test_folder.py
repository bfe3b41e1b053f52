"""Files as people save them. The numbers here are synthetic."""

import shutil

import numpy as np
import pytest

from chlorotherm.project import paths
from chlorotherm.substance import contents
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.folder import validate
from chlorotherm.substance.validation.plausibility import Verdict
from tests.helpers import RAW_DATA, SUBSTANCES, edit
from tests.synthetic import add_dataset, write_fluid


@pytest.mark.parametrize("name", SUBSTANCES)
def test_the_shipped_data_are_valid(name):
    assert validate(RAW_DATA / name).errors == []


def test_yaml_exponents_are_numbers(copy):
    folder = copy("chlorine")
    edit(folder / "substance.yaml", "    kind: evaluated", "    kind: Evaluated\n    weight: 1e-5")
    edit(folder / "substance.yaml", "7.7007 MPa", "7.7e6 Pa")
    assert (Substance(folder).Pc, Substance(folder).points()[0].weight) == (7.7e6, 1e-5)


_REFERENCE = (
    "reference: {dH_f0: -475 kJ/mol, H298_minus_H0: 12.4 kJ/mol, S298: 281 J/(mol K), source: x}"
    "\ncritical"
)
_BOMB = "".join(f"k{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "substance.yaml",
            "critical:",
            "critcal:",
            "substance.yaml:5: critcal: unknown key; did you mean 'critical'?",
        ),
        ("substance.yaml", "formula: Cl2\n", "", "formula: a value is required"),
        (
            "substance.yaml",
            "7.7007 MPa",
            "7.7007",
            "substance.yaml:7: critical.P: '7.7007' has no unit",
        ),
        ("substance.yaml", "7.7007 MPa", "7.7007 bar", "Zc = 0.0275"),
        ("substance.yaml", "Cl2", "CL2", "substance.yaml:3: formula"),
        ("substance.yaml", "ideal_gas.csv", "idealgas.csv", "did you mean 'data/ideal_gas.csv'?"),
        ("substance.yaml", "data/ideal_gas.csv", "../other.csv", "inside the substance's folder"),
        (
            "substance.yaml",
            "format: 1",
            "name: twice",
            "substance.yaml:2: the key 'name' stands twice",
        ),
        ("substance.yaml", "format: 1", "format: [1", "not YAML"),
        ("substance.yaml", "format: 1", "format: " + "[" * 30 + "]" * 30, "limit of 20 levels"),
        (
            "substance.yaml",
            "format: 1",
            "k0: &a0 x\n" + _BOMB,
            "limit of 20 levels or 50000 values",
        ),
        (
            "data/saturation.csv",
            "T [K]",
            "T [°C]",
            "saturation.csv:2: P at 445.33 K is above the critical",
        ),
        (
            "data/saturation.csv",
            "P [Pa]",
            "P [kPa]",
            "is no vapour pressure for this critical point",
        ),
        ("data/saturation.csv", "rho_l [kg/m^3],rho_g", "rho_g [kg/m^3],rho_l", "vapour denser"),
        ("data/ideal_gas.csv", "J/(mol K)", "J/(kg K)", "at least 2.5 R"),
    ],
)
def test_check_names_file_line_and_cause(file, old, new, message, copy):
    folder = copy("chlorine")
    edit(folder / file, old, new)
    assert message in "\n".join(map(str, validate(folder).errors))


def test_bar_labelled_atm_is_flagged(copy):
    folder = copy("chlorodifluoromethane")
    assert validate(folder).warnings == []
    path = folder / "data/saturation.csv"
    header, *rows = (line.split(",") for line in path.read_text().splitlines())
    rows = [[T, str(float(P) / 1e5), *rest] for T, P, *rest in rows]
    path.write_text("\n".join(",".join(row) for row in [header, *rows]).replace("[Pa]", "[atm]"))
    assert "bar for atm" in str(validate(folder).warnings[0])


@pytest.mark.parametrize(
    ("fluid", "file", "old", "new", "message"),
    [
        ("R22", "data/ideal_gas.csv", "J/(mol K)", "cal/(mol K)", "for this formula 4 to 15.5 R"),
        ("Benzene", "data/ideal_gas.csv", "J/(mol K)", "J/(kg K)", "no ideal gas's Cp"),
        ("R12", "substance.yaml", "rho: 4672.8", "rho: 5980", "Zc = 0.216"),
        (
            "R22",
            "substance.yaml",
            "saturation.csv, kind: measured",
            "saturation.csv, kind: calculated",
            "its kind is calculated",
        ),
        (
            "R22",
            "substance.yaml",
            "critical",
            "melting: {T: 15.7 K, source: x}\ncritical",
            "melting.T",
        ),
        (
            "R22",
            "substance.yaml",
            "critical",
            _REFERENCE.replace("281 J", "281 cal"),
            "reference.S298",
        ),
        (
            "R22",
            "substance.yaml",
            "critical",
            _REFERENCE.replace("12.4 kJ", "12.4 J"),
            "reference.H298",
        ),
    ],
)
def test_an_impossible_value_is_refused(fluid, file, old, new, message, tmp_path):
    folder = write_fluid(tmp_path, fluid)
    assert validate(folder) == Verdict()
    edit(folder / file, old, new)
    assert message in "\n".join(map(str, validate(folder).errors))


@pytest.mark.parametrize(
    "fluid",
    ["Hydrogen", "Neon", "Argon", "Nitrogen", "CO2", "Methane", "R40", "R113", "n-Decane", "SF6"],
)
def test_real_fluids_lie_within_the_bounds(fluid, tmp_path):
    assert validate(write_fluid(tmp_path, fluid)) == Verdict()


def test_a_copy_under_a_new_name_is_noticed(command, tmp_path):
    folder = shutil.copytree(write_fluid(tmp_path, "R22"), tmp_path / "raw_data/R113")
    edit(folder / "substance.yaml", "formula: C1Cl1F2H1", "formula: C2Cl3F3")
    said = command("check", "raw_data/R113").output
    assert "another substance's critical point" in said
    assert "ideal_gas.csv:1: this file is the same as in 'R22'" in said


@pytest.mark.parametrize("name", ["r22 <old>", "r22 {old}", "recommended"])
def test_check_refuses_the_names_that_a_run_refuses(name, command, tmp_path):
    folder = write_fluid(tmp_path, "R22").rename(tmp_path / "raw_data" / name)
    result = command("check", folder)
    assert result.exit_code == 2 and "rename the folder" in result.stderr


def test_check_refuses_what_only_a_later_stage_can_see(command, tmp_path):
    folder = write_fluid(tmp_path, "R22", "recommended: {grid: {T: [5000 K]}}\n")
    assert validate(folder).errors == []
    result = command("check", folder)
    assert result.exit_code == 2 and "recommended.grid" in result.stderr


def test_a_cubic_needs_four_heat_capacities(tmp_path):
    folder = write_fluid(tmp_path, "R22", "recommended: {forms: {heat_capacity: cubic}}\n")
    path = folder / "data/ideal_gas.csv"
    path.write_text("\n".join(path.read_text().splitlines()[:4]))
    assert "it takes 4" in str(validate(folder).errors[0])


@pytest.mark.pipeline
def test_a_fit_that_misses_its_data_is_a_warning(command, tmp_path):
    folder = write_fluid(tmp_path, "CO2")
    assert "warning" not in command("check", folder).output
    T = np.arange(170, 216, 5.0)
    add_dataset(folder, "solid.csv", "T [K],P [Pa]", zip(T, np.exp(27.6 - 3130 / T), strict=True))
    said = command("check", folder).output
    assert "recommended misses" in said and "give the melting point" in said


@pytest.mark.parametrize(
    "text",
    [
        "melting: null\n",
        "melting: {T: 115.7 K, source: x}\n",
        "# melting: {P: 1, V_l: 1, dH_vap: 1}\n",
    ],
)
def test_only_the_parsed_file_decides_the_jobs(text, tmp_path):
    folder = write_fluid(tmp_path, "R22", text)
    paper = folder / "papers/book"
    paper.mkdir(parents=True)
    notes = "notes:\n  - |\n    measured: no\n    equation_of_state: none\n"
    notes += "    theory: significant_structure\n"
    (paper / "paper.yaml").write_text(notes)
    assert contents.models_of(folder) == list(paths.OWN_MODELS)
    assert not contents.has_liquid_theory(folder) and not contents.has_liquid_models(paper)


def test_too_few_temperatures_name_the_constants(copy):
    folder = copy("chlorine")
    (folder / "data/saturation.csv").write_text(
        "T [K],P [bar],rho_l [kg/m^3]\n" + "296,7.3,1400\n" * 9
    )
    first, second = map(str, validate(folder).errors)
    assert "a, b, c and d of the vapour-pressure" in first and "liquid-density" in second


def test_a_constant_that_the_chain_lacks_is_refused(copy, command):
    folder = copy("phosgene")
    (folder / "papers/seshadri/errata.csv").unlink()
    (folder / "data/ideal_gas.csv").write_text("T [K],Cp_ideal [J/(mol K)]\n300,x\n")
    result = command("check", folder)
    assert result.exit_code == 2
    assert "chlorotherm audit" in result.stderr and "'x' is not a number" in result.stderr


def test_an_erratum_for_no_file_is_refused(copy):
    folder = copy("phosgene")
    edit(folder / "papers/seshadri/errata.csv", "\npaper.yaml,", "\npapr.yaml,")
    assert "this paper has no file 'papr.yaml'" in str(validate(folder).errors[0])


@pytest.mark.parametrize(
    "name", ["data/more.csv", "data/lab/run.xml", "more.xlsx", "papers/loose.csv"]
)
def test_a_file_that_nothing_reads_is_named(name, copy):
    folder = copy("chlorine")
    for each in (name, "data/README.md", "data/_old/more.csv", "data/.more.csv", "photo.png"):
        (folder / each).parent.mkdir(exist_ok=True)
        (folder / each).write_text("T [K],P [bar]\n300,8\n")
    unused = [w.file for w in validate(folder).warnings if "is not used" in w.cause]
    assert unused == [folder / name]


def test_errata_survive_added_lines(copy):
    folder = copy("phosgene")
    edit(folder / "papers/seshadri/paper.yaml", "format: 1", "# a remark\nformat: 1")
    assert Substance(folder).paper("seshadri").eos_constants.get("B2").text == "1.2038081e-2"
