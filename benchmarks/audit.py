"""What the audit finds, repairs and falsely accuses, on planted faults; and its speed."""

import argparse
import json
import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from itertools import pairwise, product
from pathlib import Path

import numpy as np

from benchmarks import faults, reference_tables
from benchmarks.audit_trials import PATTERNS, Trial, audit_file, score
from benchmarks.excerpts import excerpt
from chlorotherm.audit.review import SURE
from chlorotherm.project.paths import paper_folders

RAW_DATA = Path(__file__).parents[1] / "raw_data"
CACHE = Path(tempfile.gettempdir()) / "chlorotherm-reference-tables"
MARTIN_HOU = ("R11", "R113", "R123", "R141b", "R21", "R12", "Benzene", "n-Pentane", "R134a", "R22")
# Name: how it is made, and the slips planted in each copy.
REFERENCE = {
    "vapour": (partial(reference_tables.single_phase, liquid=False), 16),
    "liquid and vapour": (partial(reference_tables.single_phase, liquid=True), 20),
    "saturated by T": (
        partial(reference_tables.saturated, by_pressure=False, differences=False),
        4,
    ),
    "saturated by P": (partial(reference_tables.saturated, by_pressure=True, letters="VUHS"), 4),
}
IDEAL_GAS = {
    "isentropic": (reference_tables.isentropic, 6),
    "thermochemical": (reference_tables.thermochemical, 2),
}
DERIVATIVES = ("Cp", "Cv", "w")
_WITH_DERIVATIVES = partial(
    reference_tables.single_phase, liquid=False, letters=[*"VHS", *DERIVATIVES]
)
MAKERS = {name: make for name, (make, _) in (REFERENCE | IDEAL_GAS).items()}
MAKERS["derivatives"] = _WITH_DERIVATIVES
BANDS = (0, 0.3, 0.5, 0.7, 0.9, 0.97, 0.99, 1.01)  # of confidence

# The targets.
LEAST_FOUND = 95  # percent of planted slips
LEAST_SURELY_REPAIRED = 200 / 3  # percent of them
LEAST_RIGHT = 97  # percent of the sure repairs
NUMBERS_PER_FALSE_ALARM = 1000
TARGETED = ("**all small slips**", "**all gross slips**", "constants")
WITHOUT_TARGETS = ("derivatives",)  # parts that are only reported


def reference_table(fluid, figures, name):
    path = CACHE / f"{fluid}, {name}, {figures} figures.json"
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        path.write_text(json.dumps(MAKERS[name](fluid, figures)))
    return json.loads(path.read_text())


def generator(options, *names):
    return np.random.default_rng([options.seed, *" ".join(map(str, names)).encode()])


def reference_trials(options, scratch):
    """(group, source, score) for each audit; the group "clean" has nothing planted."""
    for fluid in options.fluids:
        for name, figures in product(options.tables, (4, 5)):
            rows = reference_table(fluid, figures, name)
            source = f"{fluid}, {name}, {figures} figures"
            saturated = name.startswith("saturated")
            path = scratch / ("saturated.csv" if saturated else "superheated.csv")
            yield "clean", source, audit_file(path, rows)

            labels = [name.removeprefix("saturated by ")] if saturated else ["T", "P"]
            results = [each.split()[0] for each in rows[0] if each.split()[0] not in labels]
            _, count = REFERENCE[name]
            rng = generator(options, fluid, name, figures)
            plant = partial(faults.plant_cells, names=results, count=count, rng=rng)
            copies = 3 if saturated else 1  # a saturated table takes fewer slips at once
            for _ in range(options.rounds * copies):
                yield f"{name}, {figures} figures", source, audit_file(path, rows, plant)


def ideal_gas_trials(options, scratch):
    for (number, fluid), (name, (_, count)) in product(
        enumerate(options.fluids), IDEAL_GAS.items()
    ):
        figures = 4 + number % 2
        rows = reference_table(fluid, figures, name)
        source = f"{fluid}, {name}, {figures} figures"
        path = scratch / "ideal_gas.csv"
        yield "clean", source, audit_file(path, rows)
        results = [each.split()[0] for each in rows[0][1:]]
        rng = generator(options, fluid, name, figures)
        plant = partial(faults.plant_cells, names=results, count=count, rng=rng)
        for _ in range(2 * options.rounds):
            yield name, source, audit_file(path, rows, plant)


def derivative_trials(options, scratch):
    for number, fluid in enumerate(options.fluids):
        figures = 4 + number % 2
        rows = reference_table(fluid, figures, "derivatives")
        source = f"{fluid}, derivatives, {figures} figures"
        path = scratch / "superheated.csv"
        yield "clean", source, audit_file(path, rows)
        rng = generator(options, fluid, "derivatives", figures)
        plant = partial(faults.plant_cells, names=DERIVATIVES, count=16, rng=rng)
        for _ in range(options.rounds):
            yield "Cp, Cv and w", source, audit_file(path, rows, plant)


def pattern_trials(options, scratch):
    kinds = [*(p for p in PATTERNS if p[1] != "offset"), ("superheated", "isobar")]
    trials = product(enumerate(options.fluids), kinds, range(3 * options.rounds))
    for (number, fluid), (stem, kind), round_ in trials:
        names = [n for n in REFERENCE if n.startswith("saturated") == (stem == "saturated")]
        # Go through both precisions and both tables in turn.
        figures = 4 + (number + round_) % 2
        name = names[(number + round_) // 2 % 2]
        rng = generator(options, fluid, stem, kind, round_)

        def plant(sheet, kind=kind, rng=rng):
            return [faults.plant_pattern(sheet, kind, rng)]

        result = audit_file(scratch / f"{stem}.csv", reference_table(fluid, figures, name), plant)
        yield f"{stem}, {kind}", f"{fluid}, {name}, {figures} figures", result


def excerpt_trials(options, scratch):
    for fluid, number in product(options.fluids, range(30 * options.rounds)):
        rows, source = excerpt(fluid, generator(options, fluid, number))
        if len(rows) > 2 and len(rows[0]) > 2:
            yield "clean", source, audit_file(scratch / "table.csv", rows)


def papers(options, scratch, real):
    from benchmarks.synthetic_papers import write_paper

    if real:
        sources = sorted({path.parents[2] for path in RAW_DATA.glob("*/papers/*/superheated.csv")})
    else:
        sources = MARTIN_HOU[:4] if options.develop else MARTIN_HOU
    for number, source in enumerate(sources):
        name = Path(source).name
        rng = generator(options, name)
        printed = real or number % 5 != 4  # every fifth synthetic paper has no constants
        folder = source if real else write_paper(scratch / name, source, rng, printed)
        paper = next(p.name for p in paper_folders(folder) if (p / "superheated.csv").exists())
        yield name, rng, printed, Trial(folder, paper, scratch / "damaged")


def paper_trials(options, scratch, real):
    for name, rng, printed, trial in papers(options, scratch, real):
        if not real:
            yield "clean", name, score(trial.clean, [])
        for _ in range(2 * options.rounds):
            yield None, name, trial.cells(rng)
        for stem, kind in PATTERNS:
            yield f"{stem}, {kind}", name, trial.pattern(stem, kind, rng)
        if printed and not real:
            for count in (1, 2) * options.rounds:
                yield None, name, trial.constants(count, rng)


def constant_trials(options, scratch):
    for name, rng, _, trial in papers(options, scratch, real=True):
        for _ in range(24 * options.rounds):
            yield None, name, trial.constants(1, rng)


def percent(flags):
    return 100 * np.mean(flags) if len(flags) else np.nan


def table(header, rows):
    print(f"\n| {' | '.join(header)} |\n| --- |{' ---: |' * (len(header) - 1)}")
    for row in rows:
        print("|", " | ".join(f"{x:.1f}" if isinstance(x, float) else str(x) for x in row), "|")


def report_detection(groups):
    """Like each report below, it prints its table and returns whether the targets are met."""
    rows = []
    met = True
    for name, outcomes in sorted(groups.items()):
        found = percent([outcome.found for outcome in outcomes])
        repaired = percent([outcome.repaired for outcome in outcomes])
        sure = percent([outcome.confidence >= SURE for outcome in outcomes])
        rows.append((name, len(outcomes), found, repaired, sure))
        if name in TARGETED:
            met &= found >= LEAST_FOUND and sure >= LEAST_SURELY_REPAIRED
    table(("fault", "planted", "found, %", "repaired, %", f"repair at {SURE} or more, %"), rows)
    return met


def report_calibration(results):
    repairs = [repair for result in results for repair in result.repairs()]
    confidence, right = np.reshape(repairs, (-1, 2)).T
    rows = []
    for low, high in pairwise(BANDS):
        band = (confidence >= low) & (confidence < high)
        if band.any():
            name = f"{low} to {min(high, 1)}"
            rows.append((name, band.sum(), percent(confidence[band]), percent(right[band])))
    table(("confidence", "repairs", "mean confidence, %", "right, %"), rows)
    sure = confidence >= SURE
    print(f"\nOf {sure.sum()} repairs at {SURE} or more, {percent(right[sure]):.1f}% are right.")
    return percent(right[sure]) >= LEAST_RIGHT


def report_false_alarms(clean):
    alarms = [finding.confidence for result in clean for finding in result.strays]
    numbers = sum(result.numbers for result in clean)
    surest = max(alarms, default=0)
    print(
        f"Clean tables: {numbers} numbers, {sum(r.unchecked for r in clean)} under no check, "
        f"{len(alarms)} false alarms, {sum(x >= SURE for x in alarms)} at {SURE} or more, "
        f"the surest at {surest:.2f}."
    )
    return len(alarms) <= numbers / NUMBERS_PER_FALSE_ALARM and surest < SURE


def list_misses(group, source, result):
    for outcome in result.outcomes:
        if not outcome.found or (outcome.confidence >= SURE and not outcome.repaired):
            verdict = "wrong:" if outcome.found else "missed:"
            print(verdict, source, outcome.fault.kind, outcome.unrepaired[:3], outcome.fault.read)
    for f in result.strays:
        print(
            f"{'false' if group == 'clean' else 'stray'}: {source}: {f.kind} {f.cell.quantity} "
            f"{f.cell.text} {f.confidence:.2f} {f.evidence[:160]}"
        )


def groups_of(fault, group):
    """The rows of the table of detection in which a fault counts."""
    name = group or fault.table
    if fault.kind not in faults.CELL_SLIPS or fault.table == "constants":
        return [name]
    size = "small slips" if fault.small else "gross slips"
    return [f"{name}, {size}", f"**all {size}**"]


def report(trials, verbose):
    """Print the tables of one part, and return whether it meets the targets."""
    groups = defaultdict(list)
    clean, damaged = [], []
    for group, source, result in trials:
        (clean if group == "clean" else damaged).append(result)
        for outcome in result.outcomes:
            for name in groups_of(outcome.fault, group):
                groups[name].append(outcome)
        if verbose:
            list_misses(group, source, result)
    met = True
    if damaged:
        met &= report_detection(groups)
        met &= report_calibration(clean + damaged)
        print(
            f"Findings that no planted fault explains: {sum(len(r.strays) for r in damaged)} in "
            f"{sum(r.numbers for r in damaged)} numbers."
        )
    if clean:
        met &= report_false_alarms(clean)
    return met


def speed(options, scratch):
    rows = []
    for density in (3.5, 14, 56):
        cells = reference_tables.single_phase("R32", 5, False, density=density)
        rng = generator(options)
        plant = partial(faults.plant_cells, names=list("VHS"), count=len(cells) // 50, rng=rng)
        start = time.process_time()
        result = audit_file(scratch / "superheated.csv", cells, plant)
        seconds = time.process_time() - start
        found = percent([outcome.found for outcome in result.outcomes])
        rows.append((result.numbers, seconds, found, len(result.strays)))
    table(("numbers", "CPU time, s", "slips found, %", "other findings"), rows)


PARTS = {
    "reference": reference_trials,
    "ideal-gas": ideal_gas_trials,
    "derivatives": derivative_trials,
    "patterns": pattern_trials,
    "excerpts": excerpt_trials,
    "martin-hou": partial(paper_trials, real=False),
    "papers": partial(paper_trials, real=True),
    "constants": constant_trials,
    "speed": speed,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument(
        "--develop", action="store_true", help="the fluids and seed that the audit was developed on"
    )
    parser.add_argument("--fluids", nargs="+", help="by their CoolProp names")
    parser.add_argument("--tables", nargs="+", choices=REFERENCE, default=list(REFERENCE))
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="list each miss and false alarm")
    parser.add_argument("--seed", type=int)
    options = parser.parse_args()
    options.seed = options.seed or (1 if options.develop else 2027)
    options.fluids = options.fluids or (
        reference_tables.DEVELOPMENT if options.develop else reference_tables.HELD_OUT
    )
    met = True
    for part in options.parts:
        print(f"\n## {part}")
        with tempfile.TemporaryDirectory() as scratch:
            if trials := PARTS[part](options, Path(scratch)):
                met &= bool(report(trials, options.misses)) or part in WITHOUT_TARGETS
    print("\nAll targets met." if met else "\nA target is missed.")
    return not met


if __name__ == "__main__":
    sys.exit(main())
