from pathlib import Path

from chlorotherm.earlier_rules.jobs import job_for
from chlorotherm.steps.running.launch import launch as launch_job


def launch(stage: str, arguments: list[str], log: Path, one_of_many: bool) -> str | None:
    return launch_job(job_for(stage, arguments), log.with_suffix(".json"), log, one_of_many)
