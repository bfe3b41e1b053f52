"""Keep a second run out, and keep results/ as a clean build would leave it."""

import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import write_text
from chlorotherm.project.paths import PAPER_MODELS, RESERVED

_STATE = Path(".snakemake")
_MODEL_FOLDERS = (*RESERVED, *(f"*/{model}" for model in PAPER_MODELS))


@cache
def hold_lock(project: Path) -> BaseFileLock:
    """Unlike Snakemake's own lock, this one ends with a killed process."""
    lock = FileLock(project / _STATE / "run.lock", thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise ChlorothermError("another run is at work in this folder") from None
    except (OSError, NotImplementedError):
        pass  # some cluster file systems have no locks
    return lock


def first_run() -> str:
    """A file as old as Snakemake's records. Older results have none, and are made again."""
    # One version of Snakemake may not read the records of another.
    path, writer = _STATE / "first_run", version("snakemake")
    if not path.exists() or path.read_text(encoding="utf-8") != writer:
        write_text(path, writer)
    return path.as_posix()


def left_over(patterns: Iterable[str], planned: set[Path]) -> Iterator[Path]:
    """Files that a rule once wrote and that no job stands for now. A user's own are not touched."""
    built = {folder.name for folder in Path("logs").glob("*")}
    built |= {file.parent.name for file in Path("results").glob("*/warnings.txt")}
    globs = {
        re.sub(r"\{.*?\}", "*", re.sub(r"\{(model|theory)\b.*?\}", folder, pattern))
        for pattern in patterns
        if "{substance" in pattern  # Snakemake writes a wildcard's constraint behind its name
        for folder in _MODEL_FOLDERS
    }
    for pattern in sorted(globs):
        yield from (p for p in Path().glob(pattern) if p not in planned and p.parts[1] in built)


def remove(paths: Iterable[Path]) -> None:
    """Delete results, and the folders that this leaves empty."""
    for path in paths:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
        with suppress(OSError):
            for folder in path.parents[:-2]:
                folder.rmdir()
