"""`chlorotherm check`: what a run would say of a substance's folder."""

from pathlib import Path

import click

from chlorotherm.cli.options import FOLDER
from chlorotherm.errors import InputError, Problem
from chlorotherm.project.files import printable


def _about_the_folder(folder: Path) -> list[str]:
    from chlorotherm.project.freshness import RawData
    from chlorotherm.project.paths import folders_in
    from chlorotherm.substance.validation.twins import find_twins

    folder = folder if folder.parent.name == "raw_data" else folder.resolve()
    if folder.name.startswith((".", "_")):
        return [f"{folder}:1: a run passes over a folder whose name begins with '{folder.name[0]}'"]
    siblings = folders_in(folder.parent) if folder.parent.name == "raw_data" else []
    return find_twins(map(RawData, siblings))[folder]


@click.command("check")
@click.argument("folders", nargs=-1, required=True, type=FOLDER)
def command(folders: tuple[Path, ...]) -> None:
    """Say what is missing or implausible in substance FOLDERS, and try their fits."""
    from chlorotherm.project.phrases import counted
    from chlorotherm.steps.running.rehearsal import rehearse
    from chlorotherm.substance.validation.folder import validate

    problems: list[Problem] = []
    for folder in folders:
        warnings = _about_the_folder(folder)
        errors = []
        try:
            warnings += rehearse(folder)
        except InputError as error:
            errors = error.problems
            warnings += map(str, validate(folder).warnings)
        for warning in warnings:
            click.echo(printable(f"warning: {warning}"))
        if not errors:
            doubts = f", with {counted(len(warnings), 'warning')}" if warnings else ""
            click.echo(f"{folder}: ready{doubts}")
        problems += errors
    if problems:
        raise InputError(*problems)
