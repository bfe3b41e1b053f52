from pathlib import Path

import pytest

from chlorotherm.project.files import write_text
from chlorotherm.project.freshness import digest
from chlorotherm.steps.running import clearing
from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.plan import Task

RAW = Path("raw_data/x/substance.yaml")


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_text(RAW, "name: x")


def has_run(step, output, source=RAW, finished=True):
    task, output = Task(step, "x"), Path("results/x", output)
    inputs = {"raw" if source == RAW else "other": [source]}
    job = Job(task, RAW.parent, inputs, {"only": output}, {"content": digest([RAW])})
    job.finished = finished
    job.save(Path(f"logs/x/{step}.json"))
    if finished:
        write_text(output, "")
    return task, output


def test_a_result_goes_only_when_it_is_unplanned_and_its_data_have_changed():
    task, output = has_run("fit", "a")
    write_text(Path("logs/mine.json"), "[]")
    assert clearing.orphans([]) == []
    RAW.write_text("name: y")
    assert clearing.orphans([task]) == []
    clearing.remove(clearing.orphans([]))
    assert not output.parent.exists() and list(Path("logs").iterdir()) == [Path("logs/mine.json")]


def test_a_file_that_another_step_has_taken_over_stays():
    has_run("diff", "diff.html")
    RAW.write_text("name: y")
    task, output = has_run("liquid_diff", "diff.html")
    assert clearing.orphans([task]) == [Path("logs/x/diff.log"), Path("logs/x/diff.json")]
    assert output.exists()


def test_a_failure_takes_all_that_rested_on_it_and_nothing_else():
    _, failed = has_run("fit", "a", finished=False)
    _, second = has_run("derive", "b", failed)
    _, third = has_run("plot", "c", second)
    _, deleted = has_run("audit", "d")
    has_run("diff", "e", deleted)
    deleted.unlink()
    assert clearing.resting_on_failures() == [second, third]


@pytest.mark.parametrize("name", [RAW, "results/../raw_data", "results"])
def test_nothing_outside_results_and_logs_is_removed(name):
    Path("results").mkdir()
    clearing.remove([Path(name)])
    assert RAW.exists() and Path("results").exists()
