"""`chlorotherm accept`: findings become errata."""

import re
import shlex
from pathlib import Path

import click

from chlorotherm.cli.audit import audits_of
from chlorotherm.cli.options import FOLDER
from chlorotherm.errors import InputError, Problem, nearest_name


@click.command("accept")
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
@click.option(
    "--all", "everything", is_flag=True, help="Every open finding but the doubtful repairs."
)
@click.option("--dry-run", is_flag=True, help="List the findings, and write nothing.")
def command(
    folder: Path,
    places: tuple[str, ...],
    kinds: tuple[str, ...],
    min_confidence: float | None,
    everything: bool,
    dry_run: bool,
) -> None:
    """Add open findings of a substance's or a paper's FOLDER to errata.csv."""
    from chlorotherm.audit.acceptance import choose
    from chlorotherm.audit.findings import Kind
    from chlorotherm.audit.review import SURE
    from chlorotherm.paper.errata import add_errata
    from chlorotherm.project.phrases import counted

    if not (places or kinds or everything or min_confidence is not None):
        raise click.UsageError("choose findings with --at, --kind, --min-confidence or --all")
    for kind in set(kinds) - set(Kind):
        raise click.UsageError(
            f"unknown kind '{kind}'; {nearest_name(kind, [each.value for each in Kind])}"
        )
    problems: list[Problem] = []
    count, left = 0, []
    for done in audits_of((folder,), problems):
        chosen, doubtful = choose(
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
        if done.paper and not dry_run:
            entries = (
                (cell, text, finding.kind, finding.evidence)
                for finding in chosen
                for cell, text in (finding.corrections or {finding.cell: ""}).items()
            )
            add_errata(done.paper.folder, entries)
        count += len(chosen)
        left += doubtful
    if problems:
        raise InputError(*problems)
    outcome = "would be accepted" if dry_run else "accepted"
    click.echo(f"{counted(count, 'finding')} {outcome}.")
    if left:
        click.echo(
            f"Left open: {counted(len(left), 'repair')} with a confidence below {SURE}. "
            "Look at each, and name it to accept it:"
        )
    for finding in left:
        cell = finding.cell
        place = shlex.quote(f"{cell.file.name}:{cell.line}:{cell.quantity}")
        click.echo(f"  --at {place}  {cell.text} -> {finding.suggested} ({finding.confidence:.0%})")
