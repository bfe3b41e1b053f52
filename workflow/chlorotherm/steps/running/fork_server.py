"""Imports take longer than most jobs, so one server makes them, and each job is its fork.

This only saves time. A job does the same in a new interpreter.
"""

import multiprocessing
import os
import sys
import threading
from functools import cache
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from chlorotherm.project.paths import PACKAGE
from chlorotherm.steps.running.job import run_recorded

IS_AVAILABLE = "forkserver" in multiprocessing.get_all_start_methods()
# Imported late by the steps, or by multiprocessing itself in every process.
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
def _server() -> Any:
    context = multiprocessing.get_context("forkserver")
    steps = [f"chlorotherm.steps.{path.stem}" for path in sorted(PACKAGE.glob("steps/[!_]*.py"))]
    context.set_forkserver_preload([*steps, *_LATE_IMPORTS])
    return context


def _in_fork(record: Path, log: Path) -> None:
    with log.open("wb") as stream:
        for standard in (sys.stdout, sys.stderr):
            os.dup2(stream.fileno(), standard.fileno())
    run_recorded(record)


def run_in_fork(record: Path, log: Path) -> int | None:
    """Returns the exit code."""
    with _ONE_AT_A_TIME:
        process = _server().Process(target=_in_fork, args=(record, log))
        process.start()
    wait([process.sentinel])
    with _ONE_AT_A_TIME:
        process.join()
        return process.exitcode
