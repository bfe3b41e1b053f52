"""Run a stage in a process of its own, with no shell between."""

import multiprocessing
import os
import subprocess
import sys
import threading
from functools import cache
from importlib import import_module
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from chlorotherm.project.paths import PACKAGE

# Jobs run side by side, and a sum split over threads would not be repeatable.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Imported late by the stages, or by multiprocessing itself in every process.
_LATE_IMPORTS = (
    "chlorotherm.substance.substance",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "openpyxl",
    "snakemake.cli",
)
# Starting a process polls all the others. Two threads that read one exit code at once lose it.
_ONE_AT_A_TIME = threading.Lock()


@cache
def _forking() -> Any:
    """Imports take longer than most jobs, so one server makes them, and each job is its fork."""
    context = multiprocessing.get_context("forkserver")
    stages = [f"chlorotherm.steps.{path.stem}" for path in sorted(PACKAGE.glob("steps/[!_]*.py"))]
    context.set_forkserver_preload([*stages, *_LATE_IMPORTS])
    return context


def _in_fork(module: str, arguments: list[str], log: Path) -> None:
    from chlorotherm.steps.running.job import run

    with log.open("wb") as stream:
        for standard in (sys.stdout, sys.stderr):
            os.dup2(stream.fileno(), standard.fileno())
    sys.argv[1:] = arguments
    run(import_module(module).main)


def _fork(module: str, arguments: list[str], log: Path) -> int | None:
    with _ONE_AT_A_TIME:
        process = _forking().Process(target=_in_fork, args=(module, arguments, log))
        process.start()
    wait([process.sentinel])
    with _ONE_AT_A_TIME:
        process.join()
        return process.exitcode


def launch(stage: str, arguments: list[str], log: Path, one_of_many: bool) -> str | None:
    """Returns what went wrong, if anything did. All that the stage prints goes to `log`."""
    os.environ.update(ONE_THREAD, PYTHONIOENCODING="utf-8:backslashreplace")
    module = f"chlorotherm.steps.{stage}"
    if one_of_many and "forkserver" in multiprocessing.get_all_start_methods():
        code = _fork(module, arguments, log)
    else:
        with log.open("wb") as stream:
            command = [sys.executable, "-m", module, *arguments]
            code = subprocess.run(command, stdout=stream, stderr=stream, check=False).returncode
    if code == 0:
        return None
    return log.read_text(encoding="utf-8", errors="replace").strip() or f"exit code {code}"
