"""`chlorotherm add`: a new substance."""

import shlex
from collections import Counter

import click

from chlorotherm.errors import ChlorothermError, nearest_name
from chlorotherm.project.paths import RAW_DATA


@click.command("add")
@click.argument("name")
@click.option(
    "--from-handbooks",
    is_flag=True,
    help="Fill the folder from the handbooks in the package chemicals. NAME may be a CAS number, "
    "a refrigerant number or a formula.",
)
@click.option(
    "--compound",
    metavar="NAME",
    help="The name or CAS number to look up, if the folder is to have another name.",
)
@click.option(
    "--without", metavar="BOOK", multiple=True, help="A handbook to leave out, such as Yaws."
)
def command(
    name: str, from_handbooks: bool, compound: str | None, without: tuple[str, ...]
) -> None:
    """Make raw_data/NAME for a new substance: from handbooks, or as a skeleton to fill in."""
    if from_handbooks:
        _from_handbooks(name, compound or name, without)
        return
    if compound or without:
        raise click.UsageError("--compound and --without go with --from-handbooks")
    from chlorotherm.sources.new_folder import add_substance

    folder = add_substance(name, RAW_DATA)
    click.echo(
        f"Made {folder}. Fill in substance.yaml and data/, then run `chlorotherm check` on it."
    )


def _from_handbooks(name: str, sought: str, without: tuple[str, ...]) -> None:
    from chlorotherm.sources.handbooks.books import Book
    from chlorotherm.sources.handbooks.comparison import kind_of
    from chlorotherm.sources.handbooks.folder import folder_text
    from chlorotherm.sources.handbooks.identity import identify
    from chlorotherm.sources.handbooks.name_index import UnclearName
    from chlorotherm.sources.handbooks.survey import QUANTITIES, Survey
    from chlorotherm.sources.new_folder import new_folder, write_folder
    from chlorotherm.substance.validation.folder import validate

    books = {book.label.lower(): book for book in Book}
    if unknown := [label for label in without if label.lower() not in books]:
        hint = nearest_name(unknown[0], [book.label for book in Book])
        raise ChlorothermError(f"'{unknown[0]}' is not one of the handbooks; {hint}")
    folder = new_folder(name, RAW_DATA)
    by_hand = f"`chlorotherm add {shlex.quote(name)}` makes a folder to fill in"
    try:
        compound = identify(sought)
    except UnclearName as error:
        advice = f"Give one compound's CAS number with --compound, or else {by_hand}."
        raise ChlorothermError(f"{error}\n{advice}") from None
    identity = f"{compound.name} ({compound.formula}, CAS {compound.cas})"
    survey = Survey(compound, [books[label.lower()] for label in without])
    if not survey.judgements:
        lacks = ", ".join(survey.gaps())
        raise ChlorothermError(f"for {identity} no handbook gives: {lacks}; {by_hand}")
    title = compound.name if name == compound.cas else name.replace("_", " ")
    write_folder(folder, folder_text(survey, title))

    click.echo(f"Made {folder} for {identity}.")
    for of, text in QUANTITIES.items():
        entries = [e for e, found in survey.judgements.items() if kind_of(e) == of and found.share]
        labels = Counter("estimated" if entry.estimate else entry.label for entry in entries)
        if labels:
            click.echo(f"  {text + ':':27}{', '.join(labels)}")
    if gaps := survey.gaps():
        click.echo(f"No handbook gives: {', '.join(gaps)}.")
    if survey.errors:
        click.echo("Errors in the handbooks, which are not fitted:")
        click.echo("\n".join(f"  {error}" for error in survey.errors))
    verdict = validate(folder)
    for warning in verdict.warnings:
        click.echo(f"warning: {warning}")
    if verdict.errors:
        click.echo("Before it can be fitted, the folder needs more:")
        click.echo("\n".join(f"  {error}" for error in verdict.errors))
