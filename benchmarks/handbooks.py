"""Substances from their names alone: whether they run, and how right and how sure they are."""

import argparse
import csv
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np
from click.testing import CliRunner

import chlorotherm
from benchmarks.reference_fluids import CHLORINATED, CHLORINE_FREE, vapour_states
from chlorotherm.cli import main as command
from chlorotherm.fit.models import build_model
from chlorotherm.project.scaffold import init_project
from chlorotherm.reading.formula import elements
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.survey import Survey
from chlorotherm.substance.critical_estimate import estimate_critical
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance

ATM = 101325.0
RAW_DATA = Path(__file__).parents[1] / "raw_data"
NAMES = [
    "hydrogen chloride",
    "chloromethane",
    "chloroethane",
    "vinyl chloride",
    "1,1-dichloroethane",
    "1,2-dichloroethane",
    "1,1,1-trichloroethane",
    "1,1,2-trichloroethane",
    "1,1,1,2-tetrachloroethane",
    "1,1,2,2-tetrachloroethane",
    "pentachloroethane",
    "1,1-dichloroethylene",
    "cis-1,2-dichloroethylene",
    "trans-1,2-dichloroethylene",
    "trichloroethylene",
    "tetrachloroethylene",
    "1-chloropropane",
    "2-chloropropane",
    "1,2-dichloropropane",
    "allyl chloride",
    "1-chlorobutane",
    "chlorobenzene",
    "1,2-dichlorobenzene",
    "1,4-dichlorobenzene",
    "benzyl chloride",
    "acetyl chloride",
    "epichlorohydrin",
    "trichlorofluoromethane",
    "R113",
    "R141b",
    "chlorotrimethylsilane",
]
FLUIDS = [*CHLORINATED, "Chlorine", "HydrogenChloride", "VinylChloride", "R1130(E)"]
# REFPROP's constants are those of the reference equations, and VDI tabulates and fits some of them.
WITHOUT_REFERENCE_EQUATIONS = ("--without", "REFPROP", "--without", "VDI")
PROPERTIES = ["P", "V_l", "dH_vap", "liquid Cp", "liquid w", "gas V", "gas H"]
LEAST_COVERAGE = 85


def add(project, name, *options):
    """The folder, or None; and what the command said."""
    with chdir(project):
        words = ["add", name, "--from-handbooks", *options]
        done = CliRunner().invoke(command, words, catch_exceptions=False)
    complete = done.exit_code == 0 and "needs more" not in done.output
    return (project / "raw_data" / name if complete else None), done.output


def model_of(folder):
    substance = Substance(folder)
    return build_model(substance, substance.points()).model


def table(header, rows):
    print("| " + " | ".join(header) + " |\n| --- |" + " ---: |" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def pipeline(project, options):
    """`add` and `snakemake`, as a user types them."""
    init_project(project)
    shutil.rmtree(project / "raw_data")
    said = {name: add(project, name) for name in NAMES}
    run = [sys.executable, "-m", "snakemake", "--cores", str(options.cores), "--keep-going"]
    subprocess.run(run, cwd=project, capture_output=True)
    rows, crashed = [], []
    for name, (folder, output) in said.items():
        results = project / "results" / name
        if folder is None and "No handbook gives" in output:
            outcome = "lacks " + output.partition("No handbook gives: ")[2].partition(".\n")[0]
        elif all((results / file).exists() for file in ("index.html", "recommended/liquid.csv")):
            has_liquid = chlorotherm.load(results / "recommended").has_liquid
            outcome = "tables" if has_liquid else "tables of the vapour only"
        else:
            outcome = "**failed**"
            crashed.append(name)
        errors = output.partition("not fitted:\n")[2].partition("\nwarning")[0].count("'s ")
        warnings = results / "warnings.txt"
        count = len(warnings.read_text(encoding="utf-8").splitlines()) if warnings.exists() else ""
        rows.append((name, outcome, errors, output.count(" estimated\n"), count))
    table(["substance", "outcome", "handbook errors", "estimated curves", "warnings"], rows)
    return not crashed and sum(row[1].startswith("tables") for row in rows) >= 25


def _errors(model, fluid):
    """For each property: errors and 95% half-widths, in %; for H, in % of RT."""

    def reference(name, *inputs):
        return coolprop.PropsSI(name, *inputs, fluid)

    def against(states, name, truth):
        return [100 * x / truth for x in (getattr(states, name) - truth, states.interval(name))]

    Tc = reference("Tcrit")
    low = max(model.limits.T_min, reference("Tmin"), 0.45 * Tc)
    T = np.linspace(low, 0.95 * Tc, 12)
    dome = model.saturation(T=T, errors="flag")
    heats = reference("Hmolar", "T", T, "Q", 1) - reference("Hmolar", "T", T, "Q", 0)
    found = {
        "P": against(dome, "P", reference("P", "T", T, "Q", 0)),
        "V_l": against(dome, "V_l", 1 / reference("Dmolar", "T", T, "Q", 0)),
        "dH_vap": against(dome, "dH_vap", heats),
    }
    T, P = (x.ravel() for x in np.meshgrid(np.linspace(low, 0.9 * Tc, 8), [60 * ATM, 150 * ATM]))
    liquid = model.state(T=T, P=P, errors="flag")
    found["liquid Cp"] = against(liquid, "Cp", reference("Cpmolar", "T", T, "P", P))
    found["liquid w"] = against(liquid, "speed_of_sound", reference("A", "T", T, "P", P))
    T, P, V, H = vapour_states(fluid)
    gas = model.state(T=T, P=P, errors="flag")
    origin = model.fluid.enthalpy(298.15, 1e8)
    found["gas V"] = against(gas, "V", V)
    found["gas H"] = [100 * x / (8.314 * T) for x in (gas.H - origin - H, gas.interval("H"))]
    # Within the error of the vapour pressure a state may be of the other phase, and is flagged.
    alike = np.abs(np.log(gas.V / V)) < np.log(2)
    for name in ("gas V", "gas H"):
        found[name] = [x[alike] for x in found[name]]
    return found


def coverage(project, options):
    """Against CoolProp's reference equations."""
    rows = []
    figures = defaultdict(list)
    for fluid in CHLORINE_FREE if options.chlorine_free else FLUIDS:
        cas = coolprop.get_fluid_param_string(fluid, "CAS")
        folder, output = add(project, fluid, "--compound", cas, *WITHOUT_REFERENCE_EQUATIONS)
        if not (folder and (model := model_of(folder)).has_liquid):
            rows.append([fluid, "no model" if folder else "too few data", *[""] * 6])
            continue
        rows.append([f"{fluid} (estimated)" if " estimated\n" in output else fluid])
        for name, (error, interval) in _errors(model, fluid).items():
            known = np.isfinite(error)
            inside = np.abs(error[known]) <= interval[known]
            figure = np.abs(error[known]).mean(), 100 * inside.mean(), np.median(interval[known])
            figures[name].append(figure)
            rows[-1].append("{:.2f} ({:.0f})".format(*figure))
    means = np.array([np.mean(figures[name], axis=0) for name in PROPERTIES])
    medians = np.array([np.median(figures[name], axis=0) for name in PROPERTIES])
    rows += [
        ["**median error**", *(f"{x:.2f}" for x in medians[:, 0])],
        ["**median half-width**", *(f"{x:.2f}" for x in medians[:, 2])],
        ["**covered**", *(f"{x:.0f}" for x in means[:, 1])],
    ]
    table(["fluid", *PROPERTIES], rows)
    return bool(np.all(means[:, 1] >= LEAST_COVERAGE))


def estimates(project, options):
    """Tc and Pc from data that end at the boiling point, against the reference equations'."""
    misses = defaultdict(list)
    for fluid in FLUIDS:
        cas = coolprop.get_fluid_param_string(fluid, "CAS")
        folder, output = add(project, fluid, "--compound", cas)
        if not folder or " estimated\n" in output:
            continue
        atoms = elements(Substance(folder).spec.formula)
        Tc, Pc = (coolprop.PropsSI(name, fluid) for name in ("Tcrit", "pcrit"))
        Tb = coolprop.PropsSI("T", "P", ATM, "Q", 0, fluid)
        points = [point for point in Substance(folder).points() if point.T < Tb + 1]
        boiling = replace(select(points, "P")[0], T=Tb, value=ATM)
        for data, given in (
            ("P and density", points),
            ("P", select(points, "P")),
            ("the boiling point", [boiling]),
        ):
            both = estimate_critical(given, np.inf, np.inf, np.inf, 0, atoms)
            one = estimate_critical(given, Tc, np.inf, np.inf, 0, atoms)
            misses[f"Tc from {data}"].append((both.Tc / Tc - 1, both.u_Tc))
            misses[f"Pc from {data}"].append((both.Pc / Pc - 1, both.u_Pc))
            misses[f"Pc from {data}, and Tc"].append((one.Pc / Pc - 1, one.u_Pc))
    rows = []
    for case, pairs in misses.items():
        error, u = 100 * np.abs(pairs).T
        within = f"{np.sum(error <= u)} of {len(u)}"
        rows.append([case, f"{error.mean():.1f}", f"{error.max():.1f}", f"{u.max():.0f}", within])
    table(["estimate", "mean error, %", "largest, %", "stated, %", "within it"], rows)
    return all(
        np.mean([abs(e) <= u for e, u in x]) >= LEAST_COVERAGE / 100 for x in misses.values()
    )


def _measured(model, file):
    """Deviations in % from a CSV file with the columns T_K, p_kPa and perhaps rho_kg_m3."""
    rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
    T, P = (np.array([float(row[key] or "nan") for row in rows]) for key in ("T_K", "p_kPa"))
    dome = model.saturation(T=T, errors="flag")
    if "rho_kg_m3" not in rows[0]:
        return 100 * (dome.P / (1e3 * P) - 1)
    # "101 kPa" may be quoted for a liquid just above its boiling point.
    liquid = model.state(T=T, P=np.fmax(1e3 * P, 1.001 * dome.P), errors="flag")
    return 100 * (model.molar_mass / liquid.V / [float(row["rho_kg_m3"]) for row in rows] - 1)


def shipped(project, options):
    """The shipped models against the handbooks' consensus, and against other measurements."""
    rows = []
    met = True
    for folder in sorted(RAW_DATA.iterdir()):
        substance = Substance(folder)
        model = model_of(folder)
        Tb = Survey(look_up(substance.spec.cas)).constants["Tb"].value
        boiling = float(model.saturation(P=ATM).T) - Tb
        points = substance.points()
        T, Cp = arrays(select(points, "Cp_l") + select(points, "Cs_l"))
        cold = (T <= Tb) & (T >= model.limits.T_min)
        liquid = model.state(T=T[cold], P=1.05 * ATM)
        gaps = 100 * np.abs(liquid.Cp / Cp[cold] - 1)
        room = gaps[np.abs(T[cold] - 298.15) == np.abs(T[cold] - 298.15).min()].mean()
        met &= room <= 1.5 and abs(boiling) <= 0.15 and gaps.mean() <= 1.5
        rows.append(
            [
                substance.name,
                f"{boiling:+.2f}",
                *(f"{x:.2f}" for x in (room, gaps.mean(), gaps.max())),
            ]
        )
        for name, limit in (("vapour_pressure", 0.6), ("liquid_density", 0.35)):
            file = options.measured and options.measured / f"{folder.name}__{name}.csv"
            if file and file.exists():
                deviations = np.abs(_measured(model, file))
                met &= np.nanmedian(deviations) <= limit
                rows[-1].append(f"{np.nanmedian(deviations):.3f} ({np.isfinite(deviations).sum()})")
            else:
                rows[-1].append("")
    header = ["substance", "Tb, K", "Cp near 25 °C, %", "mean", "largest", "P, %", "density, %"]
    table(header, rows)
    return met


def main():
    parts = {part.__name__: part for part in (pipeline, coverage, estimates, shipped)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--cores", type=int, default=1)
    parser.add_argument("--chlorine-free", action="store_true", help="other fluids, for coverage")
    parser.add_argument("--keep", type=Path, help="an empty folder to work in, which is kept")
    parser.add_argument(
        "--measured",
        type=Path,
        help="a folder of SUBSTANCE__vapour_pressure.csv and SUBSTANCE__liquid_density.csv",
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        project = (options.keep or Path(scratch)).resolve()
        project.mkdir(parents=True, exist_ok=True)
        met = parts[options.part](project, options)
    print("\nAll targets met." if met else "\nA target is missed.")
    return not met


if __name__ == "__main__":
    sys.exit(main())
