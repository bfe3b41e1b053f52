"""What a run sees to before its first job."""

import os
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import write_text

# These files must go when Snakemake's own records go.
_STATE = Path(".snakemake")


@cache
def hold_lock(project: Path) -> BaseFileLock:
    """Keep a second run out. Unlike Snakemake's own lock, this one ends with a killed process."""
    lock = FileLock(project / _STATE / "run.lock", thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise ChlorothermError("another run is at work in this folder") from None
    except (OSError, NotImplementedError):
        pass  # some cluster file systems have no locks
    return lock


def first_run() -> str:
    """A file as old as Snakemake's records of parameters, for an input of the first jobs.

    Without its records, Snakemake would take any result for current that is newer than its inputs.
    """
    path = _STATE / "first_run"
    writer = version("snakemake")  # one version may not read the records of another
    if not path.exists() or path.read_text(encoding="utf-8") != writer:
        write_text(path, writer)
    return path.as_posix()


def date_today(files: Iterable[Path]) -> list[Path]:
    """Give the present date to files from the future, and return them.

    Snakemake fails a job whose input is newer than its output, and an archive from another time
    zone is enough for that.
    """
    now = time.time()
    redated = []
    for path in files:
        with suppress(OSError):
            if path.stat().st_mtime > now:
                os.utime(path)
                redated.append(path)
    return redated
