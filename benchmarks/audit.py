"""Recall, exact repairs and false alarms of the audit, on planted faults."""

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks import faults
from benchmarks.synthetic_papers import write_paper
from chlorotherm.audit.findings import KINDS
from chlorotherm.audit.run import audit_paper
from chlorotherm.data.substance import Substance
from chlorotherm.fit.published import published_model
from chlorotherm.layout import paper_folders
from chlorotherm.tables.states import paper_tables

RAW_DATA = Path(__file__).parents[1] / "raw_data"
FLUIDS = [
    "R11",
    "R113",
    "R123",
    "R141b",
    "R21",
    "R12",
    "Benzene",
    "n-Pentane",
    "Dichloroethane",
    "R134a",
]
COVERED = ["P", "V_g", "S_l", "dS_vap", "S_g", "H_l", "dH_vap", "H_g"]
PATTERNS = [("superheated", kind) for kind in ("slip", "block", "label", "unit", "offset")]
PATTERNS += [("saturated", kind) for kind in ("slip", "unit", "offset")]


def key(cell):
    return cell.file.name, cell.line, cell.quantity


def transcription(audit):
    return [finding for finding in audit.findings if KINDS[finding.kind][1] == "transcription"]


class Trial:
    """One paper, audited as it is, to be copied and damaged."""

    def __init__(self, folder, name, scratch):
        self.folder, self.name, self.scratch = folder, name, scratch
        self.substance = Substance(folder)
        self.clean = audit_paper(self.substance, name)
        # The papers' own faults are neither planted on nor counted.
        self.known = {key(cell) for f in transcription(self.clean) for cell in f.cells}
        self.damaged = {key(cell) for f in transcription(self.clean) for cell in f.corrections}
        self.paper = self.substance.paper(name)
        self.model = published_model(self.substance, self.paper) if self.paper.eos_units else None
        self.noise = self._noise() if self.model and name != "synthetic" else {}

    def _noise(self):
        """Each column's roughness about the printed equations: the 90th percentile, less drift."""
        noise = {}
        for stem, computed in paper_tables(self.model, self.paper).items():
            table = self.paper.table(stem)
            for name in set(computed) - {"T"}:
                printed = table.values(name)
                if name == "V_g":  # the published model adopts these, so judge them by P
                    gaps = (
                        self.model.fluid.eos.pressure(computed["T"], printed) / table.values("P")
                        - 1
                    )
                elif name in ("P", "V", "V_l"):
                    gaps = printed / computed[name] - 1
                else:
                    gaps = (printed - computed[name]) / table.columns[name][0].unit.scale
                if stem == "superheated" or name in ("P", "V_g"):
                    noise[stem, name] = np.nanquantile(
                        np.abs(np.diff(gaps[np.isfinite(gaps)])), 0.75
                    )
        return noise

    def sound(self, place, text):
        return place not in self.damaged and bool(faults.WELL_FORMED.fullmatch(text))

    def least(self, stem):
        def size(text, name):
            noise = self.noise.get((stem, name), 0) * (abs(float(text)) if name[0] in "PV" else 1)
            return 5 * max(faults.unit_of(text), noise)

        return size

    def copy(self):
        shutil.rmtree(self.scratch, ignore_errors=True)
        shutil.copytree(self.folder, self.scratch)
        (self.scratch / "papers" / self.name / "errata.csv").unlink(missing_ok=True)
        return self.scratch / "papers" / self.name

    def judge(self, planted):
        """Rows of (table, kind, found, exact), and the number of findings that nothing explains."""
        findings = transcription(audit_paper(Substance(self.scratch), self.name))
        results = []
        for fault in planted:
            hits = [f for f in findings if any(key(cell) in fault.cells for cell in f.corrections)]
            if fault.kind in ("unit", "offset", "label", "slip", "block"):
                kinds = {fault.kind, "formation_enthalpy", "entropy"}
                causes = [
                    f
                    for f in findings
                    if f.kind in kinds and not self.known.issuperset(map(key, f.cells))
                ]
                hits = [f for f in hits if f.kind == fault.kind] or (
                    causes if fault.kind == "offset" else []
                )
                hits = hits if len(hits) == 1 or fault.kind == "offset" else []
            repaired = {key(cell): text for f in hits for cell, text in f.corrections.items()}
            slack = 1.01 * (fault.kind in ("unit", "offset"))  # a conversion rounds twice
            exact = all(
                abs(float(repaired.get(place, "nan").rpartition("=")[2]) - float(text))
                <= slack * faults.unit_of(text)
                for place, text in fault.cells.items()
                if place not in self.damaged
            )
            results.append((fault.table, fault.kind, bool(hits), exact, fault))
        touched = self.known.union(*(fault.cells for fault in planted))
        shifted = any(fault.kind == "offset" for fault in planted)  # either table may be blamed
        strays = [f for f in findings if touched.isdisjoint(map(key, f.cells))]
        return results, [f for f in strays if not (shifted and f.kind == "offset")]

    def cells(self, rng):
        folder = self.copy()
        superheated, saturated = (
            faults.Sheet(folder / f"{n}.csv") for n in ("superheated", "saturated")
        )
        planted = faults.plant_cells(
            superheated, ["V", "H", "S"], 20, rng, self.sound, self.least("superheated")
        )
        planted += faults.plant_cells(
            saturated, COVERED, 3, rng, self.sound, self.least("saturated")
        )
        return self.judge(planted)

    def pattern(self, stem, kind, rng):
        fault = faults.plant_pattern(
            faults.Sheet(self.copy() / f"{stem}.csv"), kind, rng, self.sound
        )
        return self.judge([fault] if fault else [])

    def _shows(self, cell, text):
        """Whether this text moves a tabulated value as far as a planted slip would."""
        shutil.copytree(self.folder, self.scratch, dirs_exist_ok=True)
        faults.plant_constant(self.scratch / "papers" / self.name / "paper.yaml", cell, text, "")
        try:
            other = published_model(self.substance, Substance(self.scratch).paper(self.name))
        except ValueError:
            return False
        before, after = paper_tables(self.model, self.paper), paper_tables(other, self.paper)
        for stem, name in [("superheated", n) for n in "VHS"] + [
            ("saturated", "P"),
            ("saturated", "dH_vap"),
        ]:
            cells = self.paper.table(stem).columns[name]
            for printed, one, two in zip(cells, before[stem][name], after[stem][name], strict=True):
                if np.isnan(printed.number + one):
                    continue
                if not abs(one - two) < self.least(stem)(printed.text, name) * printed.unit.scale:
                    return True
        return False

    def constants(self, count, rng):
        paper = self.clean.paper
        groups = [paper.eos_constants, *(item.constants for item in paper.equations if item.used)]
        foreign = {
            cell
            for f in self.clean.findings
            if f.kind in ("foreign_constants", "unit")
            for cell in f.cells
        }
        groups = [group for group in groups if foreign.isdisjoint(group.cells)]
        cells = [c for group in groups for c in group.cells if self.sound(key(c), c.text)]
        chosen = {}
        while len(chosen) < count:
            cell, kind = cells[rng.integers(len(cells))], str(rng.choice(faults.CONSTANT_SLIPS))
            text = faults.slipped(cell.text, kind, rng)
            with np.errstate(all="ignore"):
                if text != cell.text and self._shows(cell, text):
                    chosen[cell] = (text, kind if count == 1 else "two at once")
        path = self.copy() / "paper.yaml"
        return self.judge(
            [faults.plant_constant(path, cell, *change) for cell, change in chosen.items()]
        )


def run_source(source, seed, rounds):
    """All trials on one real paper (a folder) or one synthetic one (a fluid's name)."""
    rng = np.random.default_rng([seed, *source.encode()])
    with tempfile.TemporaryDirectory() as name:
        scratch, real = Path(name), source not in FLUIDS
        printed = real or FLUIDS.index(source) % 5 != 4  # one in five has tables only
        folder = RAW_DATA / source if real else write_paper(scratch / "clean", source, rng, printed)
        paper = next(p.name for p in paper_folders(folder) if (p / "superheated.csv").exists())
        trial = Trial(folder, paper, scratch / "damaged")
        runs = [trial.cells(rng) for _ in range(4 * rounds)]
        runs += [trial.pattern(stem, kind, rng) for stem, kind in PATTERNS * max(rounds // 2, 1)]
        runs += [trial.constants(count, rng) for count in [1, 1, 1, 2] * rounds * printed]
        results = [("real" if real else "synthetic", *row) for rows, _ in runs for row in rows]
        strays = [(source, f.kind, f.evidence) for _, found in runs for f in found]
        clean = (0, 0) if real else (len(trial.known), len(trial.clean.cells))
        return results, strays, len(runs) * len(trial.clean.cells), clean


def scaling():
    rng, times = np.random.default_rng(0), []
    with tempfile.TemporaryDirectory() as name:
        for density in (1, 10):
            folder = write_paper(Path(name) / str(density), "R11", rng, density=density)
            sheet = faults.Sheet(folder / "papers/synthetic/superheated.csv")
            faults.plant_cells(
                sheet,
                ["V", "H", "S"],
                10 * density,
                rng,
                lambda *_: True,
                lambda t, _: 5 * faults.unit_of(t),
            )
            start = time.process_time()
            cells = len(audit_paper(Substance(folder), "synthetic").cells)
            times.append(f"{cells} numbers in {time.process_time() - start:.1f} s")
    return "; ".join(times)


def share(rows, column):
    return 100 * np.mean([row[column] for row in rows])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026, help="the audit was developed on seed 1")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--misses", action="store_true", help="list each miss and false alarm")
    options = parser.parse_args()
    sources = (
        sorted({path.parents[2].name for path in RAW_DATA.glob("*/papers/*/superheated.csv")})
        + FLUIDS
    )
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        count = len(sources)
        outcomes = list(
            pool.map(run_source, sources, [options.seed] * count, [options.rounds] * count)
        )
        timing = pool.submit(scaling).result()
    groups = defaultdict(list)
    for source, (results, *_) in zip(sources, outcomes, strict=True):
        for origin, table, kind, found, exact, fault in results:
            groups[table, kind].append((found, exact))
            if table == "constants" or kind in faults.CELL_SLIPS:
                for label in ("**all slips**", f"all slips, {origin}"):
                    groups[table, label].append((found, exact))
            if options.misses and not found:
                print("missed:", source, kind, list(fault.cells.items())[:2])
    print(
        "| table | fault | planted | found, % | exact repair, % |\n| --- | --- | ---: | ---: | "
        "---: |"
    )
    for (table, kind), rows in sorted(groups.items()):
        print(f"| {table} | {kind} | {len(rows)} | {share(rows, 0):.1f} | {share(rows, 1):.1f} |")
    strays = [stray for _, found, *_ in outcomes for stray in found]
    alarms, clean = np.sum([outcome[3] for outcome in outcomes], axis=0)
    print(f"\nFalse alarms on clean synthetic papers: {alarms} of {clean} numbers.")
    print(
        f"Findings that no planted fault explains: {len(strays)} in {sum(o[2] for o in outcomes)} "
        "numbers."
    )
    print(f"Time: {timing}.")
    if options.misses:
        print(*strays, sep="\n")
    superheated, saturated, constants = (
        groups[t, "**all slips**"] for t in ("superheated", "saturated", "constants")
    )
    met = share(superheated, 0) >= 99 and share(superheated, 1) >= 90 and alarms <= clean / 1000
    met = met and share(saturated, 0) >= 95 and share(constants, 0) >= 95
    print("All targets met." if met else "A target is missed.")
    return not met


if __name__ == "__main__":
    sys.exit(main())
