"""What every stage shares: its folders, and errors without a traceback."""

import gc
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from chlorotherm.errors import ChlorothermError, InputError, refuse

if TYPE_CHECKING:
    from chlorotherm.paper.paper import Paper
    from chlorotherm.substance.substance import Substance

RAW_DATA, RESULTS = Path("raw_data"), Path("results")


@dataclass
class Job:
    """`folder` is results/SUBSTANCE, then any paper's name, then any model's."""

    folder: Path
    options: list[str]
    results: Path = RESULTS
    source: Path | None = None  # the substance's folder, where that is not under raw_data/

    @property
    def parts(self) -> tuple[str, ...]:
        return self.folder.relative_to(self.results).parts

    @property
    def data_folder(self) -> Path:
        return self.source or RAW_DATA.joinpath(*self.parts[:1])

    @cached_property
    def substance(self) -> "Substance":
        from chlorotherm.substance.substance import Substance

        return Substance(self.data_folder)

    @cached_property
    def paper(self) -> "Paper | None":
        """The paper of a `published` or `refit` model, with its errata."""
        return self.substance.paper(self.parts[1]) if len(self.parts) == 3 else None


def carry_out(stage: Callable[[Job], None], job: Job) -> None:
    """Run a stage, so that every error that a user can cause names a file."""
    try:
        stage(job)
    except InputError:
        raise
    except ChlorothermError as error:
        paper = job.data_folder.joinpath("papers", *job.parts[1:2], "paper.yaml")
        file = paper if paper.exists() else job.data_folder / "substance.yaml"
        raise refuse(file, 1, str(error)) from None


def run(stage: Callable[[Job], None]) -> None:
    try:
        carry_out(stage, Job(Path(sys.argv[1]), sys.argv[2:]))
        gc.freeze()  # spares the last collection, at exit
    except InputError as error:
        sys.exit(str(error))
