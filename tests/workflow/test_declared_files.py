"""A job reads and writes only what its rule names."""

import re
import shutil
from dataclasses import replace

import pytest

from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.launch import launch
from tests.helpers import data_files, edit, project_of, snakemake
from tests.synthetic import small_project

pytestmark = pytest.mark.pipeline
REPEATABLE = (".csv", ".json", ".html", ".txt", ".png")  # a workbook holds its date


def test_the_pipeline_gives_the_same_bytes_in_shadow_folders(project, tmp_path):
    substance = "carbon_tetrachloride"  # it has a job for every rule
    folder = project_of(tmp_path / "project", substance)
    for path in (folder / "workflow/rules").glob("*.smk"):
        text = path.read_text(encoding="utf-8")
        shadowed = text.replace("    threads:", '    shadow:\n        "copy-minimal"\n    threads:')
        path.write_text(shadowed, encoding="utf-8")
    # The default profile runs jobs as threads, which cannot each have a working directory.
    options = ("--cores", "2", "--workflow-profile", "none", "--scheduler", "greedy")
    snakemake(folder, *options)
    assert data_files(folder, substance) == data_files(project, substance)

    # And a file that a rule does not name is indeed out of sight.
    edit(folder / "workflow/rules/check.smk", "raw=check_data,", "")
    target = f"results/{substance}/recommended/consistency.csv"
    assert "substance.yaml:1: cannot read" in snakemake(folder, *options, target, succeeds=False)


def contents(folder, paths):
    files = [file for path in paths for file in (folder / path, *(folder / path).rglob("*"))]
    return {
        file.relative_to(folder): file.read_bytes() for file in files if file.suffix in REPEATABLE
    }


def replay_each_job_alone(project, scratch):
    """Run every job again in a folder that holds copies of its inputs, and nothing else."""
    records = sorted(project.glob("logs/**/*.json"))
    assert len(records) > 20
    for number, record in enumerate(records):
        job = replace(Job.load(record), root=scratch / str(number))
        inputs = {path for paths in job.input_files.values() for path in paths}
        for path in inputs:
            (job.root / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(project / path, job.root / path)
        assert launch(job, scratch / "job.json", scratch / "job.log", one_of_many=True) is None
        outputs = set(job.output_files.values())
        assert contents(job.root, outputs) == contents(project, outputs), job.task
        present = (path.relative_to(job.root) for path in job.root.rglob("*") if path.is_file())
        assert all(path in inputs | outputs or path.parent in outputs for path in present), job.task


def test_every_job_of_the_shipped_project_needs_only_its_inputs(project, tmp_path):
    replay_each_job_alone(project, tmp_path)


def test_an_estimated_critical_point_brings_its_data_to_every_job(tmp_path):
    folder = small_project(tmp_path / "project", "methylene_chloride")
    settings = folder / "raw_data/methylene_chloride/substance.yaml"
    text, count = re.subn(r"(?m)^critical:\n(  .*\n)+", "", settings.read_text(encoding="utf-8"))
    assert count == 1
    settings.write_text(text, encoding="utf-8")
    snakemake(folder, "--cores", "4")
    replay_each_job_alone(folder, tmp_path / "alone")
