"""The stages that can refuse a substance, run in a scratch folder, so `check` agrees with a run."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from chlorotherm.errors import Problem, collecting
from chlorotherm.project import paths
from chlorotherm.steps import check, derive, fit, liquid_model, tabulate, validate
from chlorotherm.steps.running.job import Job, carry_out
from chlorotherm.substance import contents


def _chains(source: Path) -> Iterator[list[tuple[ModuleType, str]]]:
    """Stages that follow one another, each with its folder under results/SUBSTANCE/."""
    for model in contents.models_of(source):
        fitting = [] if model.endswith("/published") else [fit]
        yield [(stage, model) for stage in (*fitting, derive, tabulate, check)]
    for paper in filter(contents.has_liquid_models, paths.paper_folders(source)):
        yield [(liquid_model, f"{paper.name}/{model}") for model in paths.PAPER_MODELS]
    if contents.has_liquid_theory(source):
        yield [(liquid_model, "liquid_theory")]


def rehearse(source: Path) -> tuple[list[Problem], list[str]]:
    """The errors and the warnings that a run on this substance's folder would give."""
    errors: list[Problem] = []
    with TemporaryDirectory() as scratch:
        own = Path(scratch, "substance")

        def run_stage(stage: ModuleType, folder: str) -> None:
            carry_out(stage.main, Job(own / folder, [], Path(scratch), source))

        for chain in _chains(source):
            with collecting(errors):
                for stage, folder in chain:
                    run_stage(stage, folder)
        if errors:
            return errors, []
        run_stage(validate, "")
        return [], (own / "warnings.txt").read_text(encoding="utf-8").splitlines()
