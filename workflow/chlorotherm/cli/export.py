"""`chlorotherm export`: a model's tables in other units."""

from collections.abc import Iterable
from pathlib import Path

import click

from chlorotherm.cli.options import FOLDER, unit_options
from chlorotherm.errors import ChlorothermError
from chlorotherm.project.freshness import tables_follow_model
from chlorotherm.project.output_folder import outside_raw_data
from chlorotherm.project.paths import MAIN_TABLES


def _require_current(tables: list[Path]) -> None:
    """model.json can be made again without its tables."""
    model_file = tables[0].with_name("model.json")
    follow = tables_follow_model(model_file.parent)
    remedy = "run snakemake to make them"
    if not all(table.is_file() for table in tables):
        raise ChlorothermError(f"{model_file} has no tables yet; {remedy}")
    if follow is False:
        raise ChlorothermError(f"the tables beside {model_file} are an earlier model's; {remedy}")
    if follow is None and model_file.stat().st_mtime > tables[0].stat().st_mtime:
        click.echo(f"Warning: the tables are older than {model_file}; {remedy} again", err=True)


def _protect(files: Iterable[Path], force: bool) -> None:
    for file in files:
        if file.exists() and not force:
            raise ChlorothermError(f"{file} exists already; --force replaces it")


@click.command("export")
@click.argument("model_folder", type=FOLDER)
@click.argument("target", type=click.Path(path_type=Path))
@unit_options
@click.option("--force", is_flag=True, help="Replace files that exist.")
def command(model_folder: Path, target: Path, units: str, basis: str, force: bool) -> None:
    """Write MODEL_FOLDER's tables in other units to TARGET: an .xlsx file, or a folder of CSV."""
    from chlorotherm.cli.opening import open_model
    from chlorotherm.tables.export import write_csv_tables, write_workbook
    from chlorotherm.tables.table_files import LIQUID, UnitSystem, read_tables

    outside_raw_data(target)
    model = open_model(model_folder)
    names = [*MAIN_TABLES, LIQUID] if model.has_liquid else MAIN_TABLES
    sources = [model_folder / f"{name}.csv" for name in names]
    _require_current(sources)
    tables = read_tables(model, sources)
    system = UnitSystem(model, units, basis)
    if target.suffix.lower() == ".xlsx":
        _protect([target], force)
        write_workbook(tables, system, target)
    else:
        paths = {name: target / f"{name}.csv" for name in (*tables, "about")}
        _protect(paths.values(), force)
        write_csv_tables(tables, system, paths)
    click.echo(f"Wrote {target}.")
