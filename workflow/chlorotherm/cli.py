"""The `chlorotherm` command. Each subcommand imports only what it needs."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chlorotherm.errors import ChlorothermError, InputError, Problem, collecting, nearest_name

if TYPE_CHECKING:
    from chlorotherm.audit.findings import Audit

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
OPEN_FINDINGS, BAD_INPUT = 1, 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (ChlorothermError, OSError) as error:
            click.echo(str(error), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="chlorotherm")
def main() -> None:
    """Refit and audit thermodynamic property tables."""


def _unit_options(command: Callable[..., None]) -> Callable[..., None]:
    units = click.option(
        "--units",
        type=click.Choice(["SI", "paper"], case_sensitive=False),
        default="SI",
        show_default=True,
        help="paper is K, atm, L and cal.",
    )
    basis = click.option(
        "--basis", type=click.Choice(["molar", "mass"]), default="molar", show_default=True
    )
    return units(basis(command))


def _outside_raw_data(path: Path) -> None:
    if any((parent / "substance.yaml").exists() for parent in [path, *path.resolve().parents]):
        raise ChlorothermError(
            f"{path} lies among a substance's own files; write the output elsewhere"
        )


@main.command()
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path))
def init(directory: Path) -> None:
    """Make DIRECTORY a project, with the workflow and the shipped data."""
    from chlorotherm.scaffold import init_project

    init_project(directory)
    click.echo(f"Made {directory}. Run `snakemake --cores 4` there, then open results/index.html.")


@main.command()
@click.argument("name")
def add(name: str) -> None:
    """Write a commented skeleton for a new substance in raw_data/NAME."""
    from chlorotherm.scaffold import add_substance

    folder = add_substance(name, Path("raw_data"))
    click.echo(
        f"Made {folder}. Fill in substance.yaml and data/, then run `chlorotherm check` on it."
    )


@main.command()
@click.argument("folders", nargs=-1, required=True, type=FOLDER)
def check(folders: tuple[Path, ...]) -> None:
    """Say what is missing or implausible in substance FOLDERS."""
    from chlorotherm.validation import validate

    errors = []
    for folder in folders:
        verdict = validate(folder)
        errors += verdict.errors
        for warning in verdict.warnings:
            click.echo(f"warning: {warning}")
        if not verdict.errors:
            click.echo(f"{folder}: ready")
    if errors:
        raise InputError(*errors)


def _audits(folders: tuple[Path, ...], problems: list[Problem]) -> Iterator["Audit"]:
    """Each folder is a substance's, or one paper's. A bad one does not stop the others."""
    from chlorotherm.audit.run import audit_paper
    from chlorotherm.data.substance import Substance
    from chlorotherm.layout import paper_folders

    for folder in folders:
        is_paper = folder.resolve().parent.name == "papers"
        if is_paper and folder.parent.name != "papers":
            folder = folder.resolve()
        with collecting(problems):
            substance = Substance(folder.parents[1] if is_paper else folder)
            papers = [folder] if is_paper else paper_folders(folder)
            if not papers:
                click.echo(f"{folder}: no papers to audit")
            for paper in papers:
                with collecting(problems):
                    yield audit_paper(substance, paper.name)


@main.command()
@click.argument("folders", nargs=-1, required=True, type=FOLDER)
@click.option(
    "--csv",
    "csv_file",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write every finding to this file.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write each paper's page and corrected tables under this folder.",
)
@click.option(
    "--with-suggestions", is_flag=True, help="Apply open suggestions to the corrected tables too."
)
@click.option(
    "--top",
    default=8,
    show_default=True,
    type=click.IntRange(0),
    help="Open findings to show for each paper.",
)
@click.option("--strict", is_flag=True, help="Exit with 1 if any finding is open.")
def audit(
    folders: tuple[Path, ...],
    csv_file: Path | None,
    out: Path | None,
    with_suggestions: bool,
    top: int,
    strict: bool,
) -> None:
    """Find errors in the papers of substance FOLDERS, as they were read."""
    from chlorotherm.audit.merge import name_owners, write_findings
    from chlorotherm.audit.output import summary, terminal_summary, write_corrected
    from chlorotherm.report.audit_page import write_audit_page

    for path in filter(None, (csv_file, out)):
        _outside_raw_data(path)
    problems: list[Problem] = []
    results = []
    for done in _audits(folders, problems):
        results.append(result := summary(done))
        name_owners([result])
        click.echo(terminal_summary(result, top))
        if out:
            folder = out / result["substance"] / result["paper"]
            write_corrected(done, folder / "corrected", with_suggestions)
            write_findings([result], folder / "findings.csv")
            write_audit_page(done, result, folder / "audit.html", None)
    if csv_file and (results or not problems):
        write_findings(results, csv_file)
    if problems:
        raise InputError(*problems)
    if strict and any(f["status"] == "open" for result in results for f in result["findings"]):
        raise SystemExit(OPEN_FINDINGS)


@main.command()
@click.argument("folder", type=FOLDER)
@click.option(
    "--at",
    "places",
    multiple=True,
    metavar="FILE:LINE[:QUANTITY]",
    help="A finding's place, as the audit shows it.",
)
@click.option("--kind", "kinds", multiple=True, help="A kind of finding, such as sign.")
@click.option(
    "--min-confidence", type=click.FloatRange(0, 1), help="Only repairs at least this sure."
)
@click.option("--all", "everything", is_flag=True, help="Every open finding.")
@click.option("--dry-run", is_flag=True, help="List the findings, and write nothing.")
def accept(
    folder: Path,
    places: tuple[str, ...],
    kinds: tuple[str, ...],
    min_confidence: float | None,
    everything: bool,
    dry_run: bool,
) -> None:
    """Add open findings of a substance's or a paper's FOLDER to errata.csv."""
    from chlorotherm.audit import review
    from chlorotherm.audit.findings import KINDS

    if not (places or kinds or everything or min_confidence is not None):
        raise click.UsageError("choose findings with --at, --kind, --min-confidence or --all")
    for kind in set(kinds) - set(KINDS):
        raise click.UsageError(f"unknown kind '{kind}'; {nearest_name(kind, KINDS)}")
    problems: list[Problem] = []
    count = 0
    for done in _audits((folder,), problems):
        chosen = review.choose(
            done.findings,
            [re.sub(r".*[/\\]", "", place) for place in places],
            kinds,
            min_confidence,
        )
        for finding in chosen:
            click.echo(
                f"{finding.cell.file}:{finding.cell.line}: {finding.kind} {finding.cell.quantity} "
                f"{finding.suggested}"
            )
        if not dry_run:
            review.accept(done.paper.folder, chosen)
        count += len(chosen)
    if problems:
        raise InputError(*problems)
    click.echo(f"{count} finding(s) {'would be ' * dry_run}accepted.")


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("model")
@click.argument("quantities", nargs=-1, required=True)
@_unit_options
def state(model: str, quantities: tuple[str, ...], units: str, basis: str) -> None:
    """One state of MODEL, a model.json or a substance's name.

    \b
    chlorotherm state NAME T=150°C P=2bar      (or T and V, P and H, P and S)
    chlorotherm state NAME P=1atm              (T or P alone gives saturation)
    """
    from chlorotherm.query import answer, find_model, split_typed
    from chlorotherm.tables.table_files import UnitSystem

    click.echo(
        answer(UnitSystem(find_model(model), units, basis), split_typed(" ".join(quantities)))
    )


@main.command()
@click.argument("model_folder", type=FOLDER)
@click.argument("target", type=click.Path(path_type=Path))
@_unit_options
@click.option("--force", is_flag=True, help="Replace files that exist.")
def export(model_folder: Path, target: Path, units: str, basis: str, force: bool) -> None:
    """Write MODEL_FOLDER's tables in other units to TARGET: an .xlsx file, or a folder of CSV."""
    from chlorotherm.model_file import load
    from chlorotherm.tables.export import write_csv_tables, write_workbook
    from chlorotherm.tables.table_files import UnitSystem, read_tables

    model = load(model_folder)
    tables, system = read_tables(model, model_folder), UnitSystem(model, units, basis)
    is_workbook = target.suffix.lower() == ".xlsx"
    _outside_raw_data(target)
    for file in (
        [target] if is_workbook else [target / f"{name}.csv" for name in (*tables, "about")]
    ):
        if file.exists() and not force:
            raise ChlorothermError(f"{file} exists already; --force replaces it")
    (write_workbook if is_workbook else write_csv_tables)(tables, system, target)
    click.echo(f"Wrote {target}.")
