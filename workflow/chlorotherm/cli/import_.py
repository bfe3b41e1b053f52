"""`chlorotherm import`: measurements from ThermoML files."""

from pathlib import Path

import click

from chlorotherm.cli.options import FOLDER
from chlorotherm.project.phrases import counted

_MEANINGS = {
    "P": "vapour pressure",
    "rho": "density",
    "rho_l": "liquid density",
    "rho_g": "saturated vapour density",
    "dH_vap": "heat of vaporization",
    "Cp": "heat capacity",
    "Cp_l": "liquid heat capacity",
    "Cs_l": "liquid heat capacity along saturation",
    "Cp_ideal": "ideal-gas heat capacity",
    "w": "speed of sound",
    "w_l": "speed of sound in the liquid",
    "B": "second virial coefficient",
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

    for found in import_reports(files, folder, compound):
        click.echo(f"{found.path}: {found.article.citation}")
        for column, outcome in found.outcomes.items():
            click.echo(
                f"  {counted(len(found.taken[column]), 'value')} of {_MEANINGS[column]}, {outcome}"
            )
        if not found.taken:
            click.echo("  Nothing was taken.")
        for reason, count in found.left.items():
            click.echo(f"  Left {counted(count, 'value')}. {reason}")
