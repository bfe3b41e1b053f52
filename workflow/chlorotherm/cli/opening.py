"""Finding and opening a model for a command."""

import shlex
import warnings
from pathlib import Path

import click

from chlorotherm.errors import ChlorothermError, nearest_name
from chlorotherm.model.file import load
from chlorotherm.model.model import Model
from chlorotherm.project.paths import RAW_DATA, RESULTS


def open_model(path: Path) -> Model:
    """That it is out of date is said in one line, not as Python's warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        model = load(path)
    for warning in caught:
        click.echo(f"Warning: {warning.message}", err=True)
    return model


def find_model(name: str) -> Model:
    """A model.json or its folder, or a substance whose recommended model is under results/."""
    for path in (
        Path(name),
        Path(name) / "recommended",
        RESULTS / name,
        RESULTS / name / "recommended",
    ):
        if path.is_file() or (path / "model.json").is_file():
            return open_model(path)
    folder = RAW_DATA / name
    if (folder / "substance.yaml").is_file():
        raise ChlorothermError(
            f"{name} has no model yet, or its last run failed; run snakemake, or "
            f"chlorotherm check {shlex.quote(folder.as_posix())} for the cause"
        )
    built = [path.parents[1].name for path in sorted(RESULTS.glob("*/recommended/model.json"))]
    hint = nearest_name(name, built) if built else "run snakemake first"
    raise ChlorothermError(f"no model at '{name}'; {hint}")
