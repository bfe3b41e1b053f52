"""Speed and memory of the library and the pipeline, each beside its yardstick in one run."""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from contextlib import suppress
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np
import psutil

from benchmarks.recommended import build
from chlorotherm.project.scaffold import init_project

FLUID, STATES, SAMPLE = "R22", 1_000_000, 20_000
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores", "4", "--quiet", "all"]
SAMPLING = 0.5  # s between looks at the memory of a run's processes


def seconds(action, repeats=1, clock=time.perf_counter):
    times = []
    for _ in range(repeats):
        start = clock()
        action()
        times.append(clock() - start)
    return float(np.median(times))


def random_states(model):
    """Uniform in T from 0.6 to 1.35 Tc and in ln P from 0.1 to 200 atm, where the model holds."""
    rng = np.random.default_rng(0)
    T = model.Tc * rng.uniform(0.6, 1.35, 2 * STATES)
    P = 101325 * np.exp(rng.uniform(np.log(0.1), np.log(200), 2 * STATES))
    # Clear of CoolProp's saturation line too, on which it refuses T and P.
    clear = ~(np.abs(P / model.saturation(T=T, errors="flag").P - 1) < 0.02)
    valid = clear & model.state(T=T, P=P, errors="flag").valid
    return T[valid][:STATES], P[valid][:STATES]


def library(name, target):
    model = build(FLUID, seed=0, name=name)
    T, P = random_states(model)
    sample = list(zip(T[:SAMPLE].tolist(), P[:SAMPLE].tolist(), strict=True))
    reference = coolprop.AbstractState("HEOS", FLUID)

    def ours():
        state = model.state(T=T, P=P)
        return state.V, state.H, state.S

    def heos():
        for t, p in sample:
            reference.update(coolprop.PT_INPUTS, p, t)
            reference.rhomolar(), reference.hmolar(), reference.smolar()

    rate = STATES / seconds(ours, 5, time.process_time)
    heos_rate = SAMPLE / seconds(heos, 5, time.process_time)
    tracemalloc.start()
    output = sum(array.nbytes for array in ours())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    liquid = np.mean(model.state(T=T, P=P).phase == "liquid")
    rates = f"{rate:,.0f} states/s, {liquid:.0%} of them liquid; CoolProp {heos_rate:,.0f}"
    yield f"{name}: throughput over CoolProp's", rate / heos_rate, "≥", target, rates
    sizes = f"{peak / 1e6:.0f} MB for {output / 1e6:.0f} MB"
    yield f"{name}: peak memory over the output", peak / output, "≤", 3, sizes


def timed(command, folder, repeats=1):
    return seconds(
        lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True), repeats
    )


def cold_run(folder):
    """Seconds, and the largest resident size of any of its processes in MB."""
    start = time.perf_counter()
    largest = 0
    run = psutil.Popen(SNAKEMAKE, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        with suppress(psutil.NoSuchProcess):
            for process in (run, *run.children(recursive=True)):
                largest = max(largest, process.memory_info().rss)
        with suppress(psutil.TimeoutExpired):
            if run.wait(SAMPLING):
                sys.exit(f"the run in {folder} failed")
            return time.perf_counter() - start, largest / 1e6


def pipeline(scratch, tenfold):
    project, trivial = scratch / "project", scratch / "trivial"
    init_project(project)
    trivial.mkdir()
    (trivial / "Snakefile").write_text(
        'rule all:\n    output: "done"\n    shell: "touch {output}"\n'
    )
    timed(SNAKEMAKE, trivial)

    imports = timed([sys.executable, "-c", "import lmfit, matplotlib.pyplot"], scratch, 7)
    cold, memory = cold_run(project)
    yield (
        "cold run over the imports",
        cold / imports,
        "≤",
        30,
        f"{cold:.1f} s; imports {imports:.2f} s",
    )
    idle, nothing = np.median(
        [[timed(SNAKEMAKE, f) for f in (project, trivial)] for _ in range(7)], axis=0
    )
    yield (
        "idle run over a trivial one",
        idle / nothing,
        "≤",
        2,
        f"{idle:.2f} s; trivial {nothing:.2f} s",
    )
    if tenfold:
        large = scratch / "large"
        init_project(large)
        for folder in sorted((large / "raw_data").iterdir()):
            for copy in range(2, 11):
                shutil.copytree(folder, folder.with_name(f"{folder.name}_{copy}"))
        slow, most = cold_run(large)
        memory = max(memory, most)
        yield "ten times the substances", slow / cold, "≤", 11, f"{slow:.0f} s"
    yield "largest process, MB", memory, "≤", 500, "Snakemake itself included"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--quick", action="store_true", help="skip the run on ten times the substances"
    )
    parser.add_argument("--library", action="store_true", help="skip the pipeline altogether")
    options = parser.parse_args()
    met = True
    print("| measure | measured | target | from |\n| --- | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        runs = [] if options.library else pipeline(Path(scratch), not options.quick)
        for rows in (library("recommended", 10), library("martin_hou", 20), runs):
            for name, value, sign, target, detail in rows:
                print(f"| {name} | {value:.3g} | {sign} {target} | {detail} |", flush=True)
                met &= value >= target if sign == "≥" else value <= target
    print("\nAll targets met." if met else "\nA target is missed.")
    return not met


if __name__ == "__main__":
    sys.exit(main())
