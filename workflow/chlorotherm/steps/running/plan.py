"""The tasks that follow from raw_data/, whatever a run has been asked for."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from chlorotherm.project.paths import LIQUID_THEORY, PAPER_MODELS, RESERVED, paper_folders
from chlorotherm.substance import contents


class Task(NamedTuple):
    """A step, and what it is for. A name that does not apply is empty."""

    step: str
    substance: str = ""
    paper: str = ""
    model: str = ""

    @staticmethod
    def at(step: str, place: str) -> "Task":
        """The task whose folder under results/ is `place`.

        >>> Task.at("fit", "water/recommended")
        Task(step='fit', substance='water', paper='', model='recommended')
        """
        names = Path(place).parts
        if len(names) == 2 and names[1] in RESERVED:
            return Task(step, names[0], model=names[1])
        return Task(step, *names)

    @property
    def within_substance(self) -> str:
        """Its folder under results/SUBSTANCE/, such as `recommended` or `PAPER/refit`."""
        return "/".join(filter(None, (self.paper, self.model)))


def _of_models(folder: Path, name: str) -> Iterator[Task]:
    for model in contents.models_of(folder):
        if not model.endswith("/published"):
            yield Task.at("fit", f"{name}/{model}")
        for step in ("derive", "tabulate", "check", "plot"):
            yield Task.at(step, f"{name}/{model}")


def _of_paper(folder: Path, name: str) -> Iterator[Task]:
    yield Task("audit", name, folder.name)
    if contents.has_martin_hou_models(folder):
        yield Task("diff", name, folder.name)
    if contents.has_liquid_models(folder):
        for model in PAPER_MODELS:
            yield Task("liquid_model", name, folder.name, model)
        yield Task("liquid_diff", name, folder.name)


def tasks_of(folder: Path) -> Iterator[Task]:
    """One substance's tasks, each after those that it rests on."""
    name = Path(os.path.abspath(folder)).name  # noqa: PTH100, since a link keeps its own name
    yield Task("admit", name)
    yield from _of_models(folder, name)
    yield Task("validate", name)
    for paper in paper_folders(folder):
        yield from _of_paper(paper, name)
    if contents.has_liquid_theory(folder):
        yield Task("liquid_model", name, model=LIQUID_THEORY)
        yield Task("liquid_page", name)
    if contents.has_own_models(folder):
        yield Task("substance_page", name)


class Plan(list[Task]):
    """Every task of a project."""

    def __init__(self, substances: Iterable[Path]) -> None:
        super().__init__(task for folder in substances for task in tasks_of(folder))
        self.append(Task("report"))

    def files(self, step: str, name: str, substance: str = "") -> list[str]:
        """The file of this name in the folder of each of a step's tasks, or of one substance's."""
        return [
            Path("results", task.substance, task.within_substance, name).as_posix()
            for task in self
            if task.step == step and substance in ("", task.substance)
        ]
