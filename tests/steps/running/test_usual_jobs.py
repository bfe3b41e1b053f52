from pathlib import Path

import pytest

from chlorotherm.project.paths import RAW_DATA, folders_in
from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.plan import Plan
from chlorotherm.steps.running.usual_jobs import usual_job

# Inputs that a step opens by itself, or that only put jobs in order.
NOT_HANDED_ON = {"raw", "first_run", "admitted", "linked", "substance_pages"}


def handed_on(job):
    inputs = job.input_files.items()
    return {name: paths for name, paths in inputs if paths and name not in NOT_HANDED_ON}


@pytest.mark.pipeline
def test_the_plan_and_the_usual_files_are_those_of_the_rules(project, monkeypatch):
    monkeypatch.chdir(project)
    plan = Plan(folders_in(RAW_DATA))
    jobs = [Job.load(record) for record in Path("logs").rglob("*.json")]
    assert sorted(job.task for job in jobs) == sorted(plan)
    for job in jobs:
        usual = usual_job(job.task, plan, job.data_folder)
        assert (handed_on(usual), usual.output_files) == (handed_on(job), job.output_files)
