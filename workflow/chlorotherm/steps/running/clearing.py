"""Remove the results that a clean build would not have.

Each job leaves a record of its inputs and outputs under logs/. What is removed follows from those
records and from raw_data/, and never from the jobs that one run happens to plan. A file that no
record names is therefore never touched.
"""

import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from chlorotherm.project.freshness import digest
from chlorotherm.project.paths import LOGS, RESULTS
from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.plan import Task


def _recorded_jobs() -> dict[Path, Job]:
    jobs = {}
    for record in sorted(LOGS.rglob("*.json")):
        # Any other file is no record.
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            jobs[record] = Job.load(record)
    return jobs


def orphans(plan: Collection[Task]) -> list[Path]:
    """The results and logs of the tasks that no longer follow from raw_data/."""
    jobs = _recorded_jobs()
    planned = set(plan)
    claimed = {
        path for job in jobs.values() if job.task in planned for path in job.output_files.values()
    }
    found = []
    for record, job in jobs.items():
        # A target that was asked for by name, outside the plan, stays as long as its data do.
        if job.task in planned or digest(job.inputs("raw")) == job.params.get("content"):
            continue
        found += [path for path in job.output_files.values() if path not in claimed]
        found += [record.with_suffix(".log"), record]
    return found


def resting_on_failures() -> list[Path]:
    """The results that were made from an earlier output of a job that has now failed."""
    jobs = _recorded_jobs().values()
    failed = [job for job in jobs if not job.finished]
    lost = {path for job in failed for path in job.output_files.values() if not path.exists()}
    found: list[Path] = []
    while lost:
        dependants = [
            job
            for job in jobs
            if any(not lost.isdisjoint(paths) for paths in job.input_files.values())
        ]
        lost = {path for job in dependants for path in job.output_files.values()} - set(found)
        found += lost
    return found


def remove(paths: Iterable[Path]) -> None:
    """Delete results and logs, and the folders that this leaves empty."""
    for path in paths:
        if ".." in path.parts or {RESULTS, LOGS}.isdisjoint(path.parents):
            continue
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
        with suppress(OSError):
            for folder in path.parents[:-2]:
                folder.rmdir()
