"""`chlorotherm init`: a new project, or a newer workflow in an old one."""

from pathlib import Path

import click


@click.command("init")
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--upgrade", is_flag=True, help="Replace an existing project's workflow files, and keep copies."
)
def command(directory: Path, upgrade: bool) -> None:
    """Make DIRECTORY a project, with the workflow and the shipped data."""
    from chlorotherm.project.scaffold import init_project
    from chlorotherm.project.upgrade import upgrade_project

    if upgrade:
        kept = upgrade_project(directory)
        where = f" The replaced files are in {kept}." if kept else ""
        click.echo(f"The workflow is up to date.{where}")
        return
    init_project(directory)
    click.echo(f"Made {directory}. Run `snakemake --cores 4` there, then open results/index.html.")
