"""The audit on synthetic papers, with faults planted."""

import re
import shutil

import numpy as np
import pytest

from benchmarks import faults
from benchmarks.audit_trials import PATTERNS, Trial, transcription
from benchmarks.reference_tables import figures
from benchmarks.synthetic_papers import write_paper
from chlorotherm.audit.engine.repairs import suggest
from chlorotherm.audit.run import audit_paper
from chlorotherm.substance.substance import Substance
from tests.helpers import edit

pytestmark = pytest.mark.pipeline


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("synthetic")
    return Trial(
        write_paper(scratch / "clean", "R11", np.random.default_rng(4)),
        "synthetic",
        scratch / "damaged",
    )


def findings(folder):
    return transcription(audit_paper(Substance(folder), "synthetic"))


def test_a_clean_paper_has_no_findings_and_every_number_is_checked(trial):
    assert transcription(trial.clean) == []
    assert set(trial.clean.cells) == set(trial.clean.expectations)


def test_single_slips(trial):
    score = trial.cells(np.random.default_rng(0))
    assert len(score.outcomes) == 24 and all(o.found for o in score.outcomes) and not score.strays
    assert sum(outcome.repaired for outcome in score.outcomes) >= 22


@pytest.mark.parametrize(("table", "kind"), PATTERNS)
def test_a_pattern_is_one_finding(table, kind, trial):
    score = trial.pattern(table, kind, np.random.default_rng(1))
    assert score.outcomes[0].found and not score.strays and len(findings(trial.scratch)) == 1


def test_a_saturated_block_and_a_wrong_temperature(trial):
    sheet = faults.Sheet(trial.copy() / "saturated.csv")
    shifted = {
        (r, "H_l"): faults.restyled(sheet[r, "H_l"], float(sheet[r, "H_l"]) + 100)
        for r in range(3, 8)
    }
    sheet.change("", shifted | {(14, "T"): "1" + sheet[14, "T"][1:]})
    assert [(f.kind, f.cell.quantity, len(f.cells)) for f in findings(trial.scratch)] == [
        ("block", "H_l", 5),
        ("digit", "T", 1),
    ]


def test_three_wrong_constants_at_once(trial):
    path, get = trial.copy() / "paper.yaml", trial.paper.eos_constants.get
    changes = {
        "A2": get("A2").text[1:],
        "B3": get("B3").text.replace("e-3", "e-2"),
        "b": "7" + get("b").text,
    }
    for name, text in changes.items():
        faults.plant_constant(path, get(name), text, "")
    assert {f.cell.quantity: f.suggested for f in findings(trial.scratch)} == {
        n: get(n).text for n in changes
    }


def test_swapped_constants(trial):
    path, (one, other) = (
        trial.copy() / "paper.yaml",
        map(trial.paper.eos_constants.get, ("A3", "C3")),
    )
    faults.plant_constant(path, one, other.text, "")
    faults.plant_constant(path, other, one.text, "")
    (finding,) = findings(trial.scratch)
    assert set(finding.corrections.values()) == {f"A3 = {one.text}", f"C3 = {other.text}"}


def test_a_missing_constant_is_recovered_and_can_be_accepted(trial, command):
    cell = trial.paper.eos_constants.get("A4")
    edit(trial.copy() / "paper.yaml", f"    A4: {cell.text}\n", "")
    (finding,) = findings(trial.scratch)
    assert (finding.cell.quantity, float(finding.suggested)) == (
        "A4",
        pytest.approx(cell.number, rel=1e-4),
    )
    assert "A4" in command("check", trial.scratch).output
    command("accept", trial.scratch, "--kind", "constant")
    assert "A4" not in command("check", trial.scratch).output
    assert [f.status for f in findings(trial.scratch)] == ["accepted"]


def test_natural_logarithms_for_common_ones(trial):
    factors = (np.log(10), np.log(10), 1, np.log(10))
    path = trial.copy() / "paper.yaml"
    for cell, factor in zip(trial.paper.equations[0].constants.cells, factors, strict=True):
        faults.plant_constant(path, cell, f"{cell.number * factor:.9g}", "")
    (finding,) = findings(trial.scratch)
    assert finding.kind == "unit" and "natural" in finding.evidence


@pytest.mark.parametrize("table", ["superheated", "saturated"])
def test_celsius_under_a_heading_of_kelvin(table, trial):
    sheet = faults.Sheet(trial.copy() / f"{table}.csv")
    sheet.change(
        "", {(row, "T"): f"{float(sheet[row, 'T']) - 273.15:.2f}" for row in range(len(sheet.rows))}
    )
    assert [(f.kind, f.cell.quantity) for f in findings(trial.scratch)] == [("unit", "T")]


@pytest.mark.parametrize("table", ["superheated", "saturated"])
def test_bar_under_a_heading_of_atm(table, trial):
    sheet = faults.Sheet(trial.copy() / f"{table}.csv")
    sheet.change(
        "",
        {
            (row, "P"): figures(float(sheet[row, "P"]) * 1.01325, 7)
            for row in range(len(sheet.rows))
        },
    )
    assert [(f.kind, f.cell.quantity) for f in findings(trial.scratch)] == [("unit", "P")]


def test_another_calorie(trial):
    edit(trial.copy() / "paper.yaml", "24.205", "24.26")
    assert [f.kind for f in findings(trial.scratch) if "calorie" in f.evidence] == ["unit"]


def test_tables_alone_are_enough(trial):
    folder = trial.copy()
    (folder / "paper.yaml").unlink()
    (folder / "saturated.csv").unlink()
    shutil.rmtree(trial.scratch / "data")
    path = trial.scratch / "substance.yaml"
    path.write_text(re.sub(r"(?s)datasets:.*", "", path.read_text()))
    sheet = faults.Sheet(folder / "superheated.csv")
    original = sheet[150, "H"]
    sheet.change("", {(150, "H"): faults.restyled(original, float(original) + 10)})
    assert [(f.cell.line, f.suggested) for f in findings(trial.scratch)] == [(152, original)]


@pytest.mark.parametrize("seed", range(6))
def test_ruined_tables_are_reported_and_never_crash(seed, trial):
    rng, folder = np.random.default_rng(seed), trial.copy()
    junk = ["", "0", "-1", "x", "1e300", "9" * 60, "0.0.0", "—", "1e-300", "<b>"]
    for name in ("superheated", "saturated"):
        sheet = faults.Sheet(folder / f"{name}.csv")
        sheet.rows = sheet.rows[: [1, 4, 13, 999, 999, 999][seed]]
        places = [(row, column) for row in range(len(sheet.rows)) for column in sheet.names]
        sheet.change(
            "",
            {
                place: str(rng.choice(junk))
                for place in places
                if rng.random() < [0.3, 0.3, 0.3, 0.05, 0.4, 0.95][seed]
            },
        )
    assert audit_paper(Substance(trial.scratch), "synthetic").findings


def test_several_repairs_that_fit_are_all_named():
    repair = suggest("12.39", 12.345, 0.004, 2)
    assert {repair.text, *repair.rivals} == {"12.34", "12.35"} and repair.share < 0.6
