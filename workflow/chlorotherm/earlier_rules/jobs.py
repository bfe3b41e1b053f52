"""A job from what earlier rules give a step: a folder of results/, and then options."""

from pathlib import Path
from typing import Any

from chlorotherm.project.paths import RAW_DATA, RESULTS, folders_in
from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.plan import Plan, Task
from chlorotherm.steps.running.usual_jobs import usual_job


def job_for(step: str, arguments: list[str]) -> Job:
    folder, *options = arguments
    task = Task.at(step, str(Path(folder).relative_to(RESULTS)))
    if step == "liquid_page":
        task = Task(step, task.substance)
    params: dict[str, Any] = {}
    if step == "tabulate":
        params["units"], params["basis"] = options
    if step == "validate":
        params["twins"] = options
    data_folder = RAW_DATA / task.substance
    plan = Plan([data_folder] if task.substance else folders_in(RAW_DATA))
    return usual_job(task, plan, data_folder, **params)
