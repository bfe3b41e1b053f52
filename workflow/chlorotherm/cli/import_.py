"""`chlorotherm import`: measurements from ThermoML files."""

from pathlib import Path

import click

from chlorotherm.cli.options import FOLDER
from chlorotherm.project.phrases import counted

_NOT_MEASURED = {
    "evaluated": "The report derived or evaluated these, so their kind is 'evaluated'.",
    "calculated": "These come from an equation, so they are 'calculated', and are not fitted.",
}


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--into", "folder", required=True, type=FOLDER, help="The substance's folder.")
@click.option(
    "--compound",
    default="",
    metavar="NAME",
    help="What the files call the substance, where its name does not tell it from an isomer.",
)
def command(files: tuple[Path, ...], folder: Path, compound: str) -> None:
    """Add the pure substance's measurements in ThermoML FILES (XML or JSON) to its folder."""
    from chlorotherm.sources.thermoml.importing import import_reports
    from chlorotherm.thermo.quantities import description_of

    for found in import_reports(files, folder, compound):
        click.echo(f"{found.path}: {found.article.citation}")
        for batch, outcome in found.outcomes.items():
            values = counted(len(found.taken[batch]), "value")
            click.echo(f"  {values} of {description_of(batch.column)}, {outcome}")
            if batch.kind != "measured":
                click.echo(f"    {_NOT_MEASURED[batch.kind]}")
        if not found.taken:
            click.echo("  Nothing was taken.")
        for reason, count in found.left.items():
            click.echo(f"  Left {counted(count, 'value')}. {reason}")
        if found.equations:
            equations = counted(found.equations, "equation")
            click.echo(f"  Left {equations}. To use one, enter it under 'datasets'")
