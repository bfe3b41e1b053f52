"""Damage a copy of a paper or of a table, audit it, and score the findings."""

import csv
import shutil
from dataclasses import dataclass

import numpy as np

from benchmarks import faults
from chlorotherm.audit.findings import Group, Kind
from chlorotherm.audit.run import audit_paper, audit_tables
from chlorotherm.fit.papers.published import published_model
from chlorotherm.reading.table_reader import read_tables
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.states import paper_tables

COVERED = ["P", "V_g", "S_l", "dS_vap", "S_g", "H_l", "dH_vap", "H_g"]
COMPUTED = [("superheated", name) for name in "VHS"] + [("saturated", "P"), ("saturated", "dH_vap")]
PATTERNS = [("superheated", kind) for kind in ("slip", "block", "label", "unit", "offset")]
PATTERNS += [("saturated", kind) for kind in ("slip", "unit", "offset")]
RUNS = ("slip", "block", "label", "unit", "offset", "isobar")
_ONE_DIGIT = 1.01  # last digits, within which a cell of a run counts as repaired


def key(cell):
    return cell.file.name, cell.line, cell.quantity


def transcription(audit):
    return [
        f
        for f in audit.findings
        if f.kind.group is Group.TRANSCRIPTION and f.kind is not Kind.UNCHECKED
    ]


@dataclass
class Outcome:
    fault: faults.Fault
    found: bool
    unrepaired: list  # (place, original, suggestion); in a run, one last digit off is repaired
    confidence: float

    @property
    def repaired(self):
        return not self.unrepaired


@dataclass
class Score:
    outcomes: list  # one for each planted fault
    strays: list  # findings that no planted fault explains
    numbers: int
    unchecked: int

    def repairs(self):
        """The confidence of each repair that was offered, and whether it was right."""
        planted = [(o.confidence, o.repaired) for o in self.outcomes if o.confidence]
        return planted + [(f.confidence, False) for f in self.strays if f.corrections]


def _hits(fault, findings, known, said):
    """The findings that count as having found a fault."""
    if fault.kind == "offset":  # the tables cannot say which side has moved
        offsets = (finding for finding in findings if finding.kind is Kind.OFFSET)
        return [finding for finding in offsets if not known.issuperset(map(key, finding.cells))]

    def touches(cells):
        return not fault.cells.keys().isdisjoint(map(key, cells))

    hits = [finding for finding in findings if touches(finding.corrections)]
    if not hits:
        # A finding that only lists the cell counts if it is new: it names a set that holds it.
        hits = [f for f in findings if touches(f.cells) and f.evidence not in said]
    if fault.kind not in RUNS:
        return hits
    # A pattern must be one finding, of the right kind.
    kind = "offset" if fault.kind == "isobar" else fault.kind
    hits = [finding for finding in hits if finding.kind == kind]
    return hits if len(hits) == 1 else []


def _outcome(fault, hits, damaged):
    suggested = {key(cell): text for hit in hits for cell, text in hit.corrections.items()}
    unrepaired = []
    for place, original in fault.cells.items():
        number = float(suggested.get(place, "nan").rpartition("=")[2])
        allowed = _ONE_DIGIT * faults.unit_of(original) if fault.kind in RUNS else 0
        if place not in damaged and not abs(number - float(original)) <= allowed:
            unrepaired.append((place, original, suggested.get(place)))
    confidence = max((hit.confidence for hit in hits if hit.corrections), default=0)
    return Outcome(fault, bool(hits), unrepaired, confidence)


def score(audit, planted, known=frozenset(), damaged=frozenset(), said=frozenset()):
    """`known` cells had a finding before anything was planted, and `damaged` ones a repair.

    `said` is the evidence of those findings.
    """
    findings = transcription(audit)
    outcomes = [_outcome(fault, _hits(fault, findings, known, said), damaged) for fault in planted]
    touched = known.union(*(fault.cells for fault in planted))
    strays = [finding for finding in findings if touched.isdisjoint(map(key, finding.cells))]
    if any(fault.kind == "offset" for fault in planted):
        strays = [finding for finding in strays if finding.kind is not Kind.OFFSET]
    unchecked = sum(cell not in audit.expectations for cell in audit.cells)
    return Score(outcomes, strays, len(audit.cells), unchecked)


def audit_file(path, rows, plant=lambda sheet: []):
    """Write a table, damage it, and audit the file alone, with nothing known of its fluid."""
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows(rows)
    planted = [fault for fault in plant(faults.Sheet(path)) if fault]
    (tables,) = read_tables([path]).sets
    return score(audit_tables(tables), planted)


class Trial:
    """One paper, audited as it is, to be copied and damaged."""

    def __init__(self, folder, name, scratch):
        self.folder = folder
        self.name = name
        self.scratch = scratch
        self.substance = Substance(folder)
        self.clean = audit_paper(self.substance, name)
        # The papers' own faults are neither planted on nor counted.
        self.known = frozenset(key(cell) for f in transcription(self.clean) for cell in f.cells)
        self.damaged = {key(cell) for f in transcription(self.clean) for cell in f.corrections}
        self.paper = self.substance.paper(name)
        self.model = published_model(self.substance, self.paper) if self.paper.eos_units else None
        self.noise = self._noise() if self.model and name != "synthetic" else {}

    def _gaps(self, table, computed, name):
        """From the printed equations: relative for P and volumes, and else in the printed unit."""
        printed = table.values(name)
        if name == "V_g":  # the published model adopts these, so judge them by P
            return self.model.fluid.eos.pressure(computed["T"], printed) / table.values("P") - 1
        if name in ("P", "V", "V_l"):
            return printed / computed[name] - 1
        return (printed - computed[name]) / table.columns[name][0].unit.scale

    def _noise(self):
        """Each column's roughness: the upper quartile of its gaps' steps from row to row."""
        noise = {}
        for stem, computed in paper_tables(self.model, self.paper).items():
            for name in set(computed) - {"T"}:
                if stem == "superheated" or name in ("P", "V_g"):
                    gaps = self._gaps(self.paper.table(stem), computed, name)
                    steps = np.abs(np.diff(gaps[np.isfinite(gaps)]))
                    noise[stem, name] = np.nanquantile(steps, 0.75)
        return noise

    def sound(self, place, text):
        return place not in self.damaged and bool(faults.WELL_FORMED.fullmatch(text))

    def roughness(self, stem):
        return lambda text, name: (
            self.noise.get((stem, name), 0) * (abs(float(text)) if name[0] in "PV" else 1)
        )

    def copy(self):
        shutil.rmtree(self.scratch, ignore_errors=True)
        shutil.copytree(self.folder, self.scratch)
        (self.scratch / "papers" / self.name / "errata.csv").unlink(missing_ok=True)
        return self.scratch / "papers" / self.name

    def judge(self, planted):
        audit = audit_paper(Substance(self.scratch), self.name)
        return score(
            audit, planted, self.known, self.damaged, {f.evidence for f in self.clean.findings}
        )

    def cells(self, rng):
        folder = self.copy()
        superheated, saturated = (
            faults.Sheet(folder / f"{n}.csv") for n in ("superheated", "saturated")
        )
        planted = faults.plant_cells(
            superheated, ["V", "H", "S"], 20, rng, self.sound, self.roughness("superheated")
        )
        planted += faults.plant_cells(
            saturated, COVERED, 4, rng, self.sound, self.roughness("saturated")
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
        for stem, name in COMPUTED:
            cells = self.paper.table(stem).columns[name]
            for printed, one, two in zip(cells, before[stem][name], after[stem][name], strict=True):
                if np.isnan(printed.number + one):
                    continue
                least = max(self.roughness(stem)(printed.text, name), faults.unit_of(printed.text))
                if not abs(one - two) < faults.SMALLEST * least * printed.unit.scale:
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
