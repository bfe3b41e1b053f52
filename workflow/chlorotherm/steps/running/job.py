"""What a rule hands to its step, and errors without a traceback."""

import gc
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chlorotherm.errors import ChlorothermError, InputError, refuse
from chlorotherm.project.files import read_json, write_json
from chlorotherm.project.paths import LOGS, RAW_DATA
from chlorotherm.steps.running.plan import Task

if TYPE_CHECKING:
    from chlorotherm.paper.paper import Paper
    from chlorotherm.substance.substance import Substance


@dataclass
class Job:
    """A task with its files, by the names that its rule gives them.

    Raw data are the input `raw`. A step opens them through `substance` and `paper`, since
    substance.yaml itself says which file is what.
    """

    task: Task
    data_folder: Path  # the substance's
    input_files: dict[str, list[Path]]
    output_files: dict[str, Path]
    params: dict[str, Any] = field(default_factory=dict)
    root: Path = Path()  # what the paths start from; a storage plugin keeps its copies elsewhere
    finished: bool = False

    def inputs(self, name: str) -> list[Path]:
        return self.input_files.get(name, [])

    def input(self, name: str) -> Path:
        (path,) = self.input_files[name]
        return path

    def output(self, name: str) -> Path:
        return self.output_files[name]

    @cached_property
    def substance(self) -> "Substance":
        from chlorotherm.substance.substance import Substance

        return Substance(self.data_folder)

    @cached_property
    def paper(self) -> "Paper | None":
        """The task's paper, with its errata."""
        return self.substance.paper(self.task.paper) if self.task.paper else None

    def save(self, record: Path) -> None:
        content = asdict(self) | {
            "task": self.task._asdict(),
            "data_folder": str(self.data_folder),
            "root": str(self.root),
            "input_files": {name: list(map(str, self.inputs(name))) for name in self.input_files},
            "output_files": {name: str(path) for name, path in self.output_files.items()},
        }
        write_json(record, content)

    @staticmethod
    def load(record: Path) -> "Job":
        content = read_json(record)
        return Job(
            Task(**content["task"]),
            Path(content["data_folder"]),
            {name: list(map(Path, paths)) for name, paths in content["input_files"].items()},
            {name: Path(path) for name, path in content["output_files"].items()},
            content["params"],
            Path(content["root"]),
            content["finished"],
        )


def job_of_rule(
    task: Task,
    inputs: Mapping[str, str | Iterable[str]],
    outputs: Mapping[str, str],
    params: dict[str, Any],
    log: Path,
) -> Job:
    """From a rule's named files. Its log, in logs/, shows where Snakemake has put the project."""
    root = log.parents[len(Path(LOGS, task.substance, task.within_substance).parts)]

    def relative(file: str) -> Path:
        path = Path(file)
        return path.relative_to(root) if path.is_relative_to(root) else path

    input_files = {
        name: [relative(files)] if isinstance(files, str) else list(map(relative, files))
        for name, files in inputs.items()
    }
    output_files = {name: relative(file) for name, file in outputs.items()}
    return Job(task, RAW_DATA / task.substance, input_files, output_files, params, root)


def carry_out(job: Job) -> None:
    """Run a job's step, so that every error that a user can cause names a file."""
    try:
        import_module(f"chlorotherm.steps.{job.task.step}").main(job)
    except InputError:
        raise
    except ChlorothermError as error:
        file = job.data_folder / "papers" / job.task.paper / "paper.yaml"
        if not file.exists():
            file = job.data_folder / "substance.yaml"
        raise refuse(file, 1, str(error)) from None


def run_alone(job: Job) -> None:
    """Carry a job out as the whole work of this process."""
    # A job is short and mostly imports. Looking for cycles would add a tenth to its time.
    gc.set_threshold(1_000_000)
    os.chdir(job.root)
    try:
        carry_out(job)
    except InputError as error:
        sys.exit(str(error))
    gc.freeze()  # spares the last collection, at exit


def run_recorded(record: Path) -> None:
    run_alone(Job.load(record))
