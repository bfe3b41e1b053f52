"""Run a job in a process of its own, with no shell between, and keep a record of it."""

import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from chlorotherm.project.threads import ONE_THREAD
from chlorotherm.steps.running import fork_server
from chlorotherm.steps.running.job import Job


def _run_in_interpreter(record: Path, log: Path) -> int:
    command = [sys.executable, "-m", "chlorotherm.steps", str(record)]
    with log.open("wb") as stream:
        return subprocess.run(command, stdout=stream, stderr=stream, check=False).returncode


def launch(job: Job, record: Path, log: Path, one_of_many: bool) -> str | None:
    """Returns what went wrong, if anything did. All that the step prints goes to `log`."""
    os.environ.update(ONE_THREAD, PYTHONIOENCODING="utf-8:backslashreplace")
    job.save(record)
    if one_of_many and fork_server.IS_AVAILABLE:
        code = fork_server.run_in_fork(record, log)
    else:
        code = _run_in_interpreter(record, log)
    if code != 0:
        return log.read_text(encoding="utf-8", errors="replace").strip() or f"exit code {code}"
    replace(job, finished=True).save(record)
    return None
