"""`chlorotherm audit`: errors in printed tables."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chlorotherm.errors import InputError, Problem, collecting
from chlorotherm.project.files import printable

if TYPE_CHECKING:
    from chlorotherm.audit.findings import Audit
    from chlorotherm.substance.substance import Substance

NOT_CLEAN = 1
_SHOWN_FOR_A_PAPER = 8  # findings
_QUIET_SECONDS = 3  # quicker work shows no progress
_SLOW_TO_READ = 500_000  # bytes


def _say(lines: Iterable[str]) -> None:
    for line in map(printable, lines):
        if line.startswith("NOT "):
            click.secho(line, fg="red", bold=True)
        else:
            click.echo(line)


@contextmanager
def _progress() -> Iterator[Callable[[int, int, str], None]]:
    """A bar on standard error, for work that lasts."""
    from tqdm import tqdm

    interval = 0.2 if sys.stderr.isatty() else 10
    shape = "{desc}: {percentage:3.0f}%|{bar:20}| {elapsed}"
    with tqdm(
        total=1,
        delay=_QUIET_SECONDS,
        mininterval=interval,
        miniters=0,
        leave=False,
        bar_format=shape,
    ) as bar:

        def advance(done: int, total: int, doing: str) -> None:
            bar.set_description_str(printable(doing), refresh=False)
            bar.update(done / max(total, 1) - bar.n)

        yield advance


def _papers_in(
    folders: Iterable[Path], problems: list[Problem]
) -> Iterator[tuple["Substance", str]]:
    """Each folder is a substance's, or one paper's."""
    from chlorotherm.project.paths import paper_folders
    from chlorotherm.substance.substance import Substance

    for folder in folders:
        is_paper = folder.resolve().parent.name == "papers"
        if is_paper and folder.parent.name != "papers":
            folder = folder.resolve()
        if not is_paper and not (folder / "substance.yaml").exists():
            cause = "there is no such file; to audit tables without one, name their files"
            problems.append(Problem(folder / "substance.yaml", 1, cause))
            continue
        with collecting(problems):
            substance = Substance(folder.parents[1] if is_paper else folder)
            papers = [folder] if is_paper else paper_folders(folder)
            if not papers:
                click.echo(f"{folder}: no papers to audit")
            yield from ((substance, paper.name) for paper in papers)


def audits_of(folders: Iterable[Path], problems: list[Problem]) -> Iterator["Audit"]:
    """A bad folder does not stop the others."""
    from chlorotherm.audit.run import audit_paper

    for substance, name in _papers_in(folders, problems):
        with collecting(problems):
            with _progress() as progress:
                audit = audit_paper(substance, name, progress)
            yield audit


@dataclass
class _Run:
    out: Path | None
    staging: Path | None  # where the files for `out` are written first
    with_suggestions: bool
    top: int | None
    results: list[dict[str, Any]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    has_gaps: bool = False  # something that should have been audited was not

    def audit_papers(self, folders: list[Path]) -> None:
        from chlorotherm.report.audit import copies, text
        from chlorotherm.report.audit.findings_list import name_owners, write_findings
        from chlorotherm.report.audit.page import write_audit_page
        from chlorotherm.report.audit.record import has_gaps, summary

        for audit in audits_of(folders, self.problems):
            assert audit.paper
            self.results.append(result := summary(audit))
            self.has_gaps |= has_gaps(audit)
            name_owners([result])
            _say(text.understanding(audit.tables, brief=True))
            _say(text.paper_summary(result, _SHOWN_FOR_A_PAPER if self.top is None else self.top))
            _say(text.warning_lines(audit.paper.reading.notes, result["not_audited"]))
            click.echo()
            if self.out and self.staging:
                place = Path(result["substance"], result["paper"])
                folder = self.staging / place
                copies.write_corrected(audit, folder / "corrected", self.with_suggestions)
                copies.write_marked([audit], folder / "marked")
                write_findings([result], folder / "findings.csv")
                write_audit_page(
                    [audit], [result], folder / "audit.html", None, here=self.out / place
                )

    def audit_files(
        self, files: list[Path], formula: str | None, sheets: Sequence[str], columns: str | None
    ) -> None:
        from chlorotherm.report.audit.library import audit_tables

        if sum(file.stat().st_size for file in files) > _SLOW_TO_READ:
            click.echo("Reading...", err=True)
        with collecting(self.problems):
            with _progress() as progress:
                result = audit_tables(
                    files, formula=formula, sheets=sheets, columns=columns, progress=progress
                )
            self.problems += result.errors
            self.results += result.records
            self.has_gaps |= result.has_gaps
            _say(result.lines(self.top))
            if self.out and self.staging:
                result.write_into(self.staging, self.out, self.with_suggestions)


@click.command("audit")
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--formula", metavar="CCl2F2", help="The fluid's formula, for its molar mass.")
@click.option(
    "--sheet",
    "sheets",
    multiple=True,
    metavar="NAME",
    help="A sheet to audit. Sheets that are named are audited together, as of one fluid.",
)
@click.option(
    "--columns",
    metavar='"P [MPa],T [°C],..."',
    help="The columns in order, in place of the file's header. A - leaves one out.",
)
@click.option(
    "--csv",
    "csv_file",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write every finding to this file.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write a page, the findings and marked copies of the tables under this folder.",
)
@click.option(
    "--with-suggestions", is_flag=True, help="Under --out, also make the suggested repairs."
)
@click.option(
    "--top",
    type=click.IntRange(0),
    help=f"Open findings to show: {_SHOWN_FOR_A_PAPER} for each paper and "
    "25 for each table, unless given.",
)
@click.option(
    "--strict", is_flag=True, help="Exit with 1 if a finding is open or anything was not audited."
)
def command(
    paths: tuple[Path, ...],
    formula: str | None,
    sheets: tuple[str, ...],
    columns: str | None,
    csv_file: Path | None,
    out: Path | None,
    with_suggestions: bool,
    top: int | None,
    strict: bool,
) -> None:
    """Find errors in printed property tables.

    PATHS are table files of one fluid (CSV, text, xlsx, xlsm, xls or ods), or the folders of
    substances or papers. A workbook is audited sheet by sheet.
    """
    from chlorotherm.project.output_folder import output_folder
    from chlorotherm.report.audit.destinations import protect_csv, protect_inputs
    from chlorotherm.report.audit.findings_list import write_findings

    folders = [path for path in paths if path.is_dir()]
    files = list({path.resolve(): path for path in paths if not path.is_dir()}.values())
    if not files and (formula or sheets or columns):
        raise click.UsageError("--formula, --sheet and --columns are for files, not folders")
    if csv_file:
        protect_csv(csv_file)
    if out:
        protect_inputs(files, out)
    with output_folder(out) if out else nullcontext() as staging:
        run = _Run(out, staging, with_suggestions, top)
        if files:
            run.audit_files(files, formula, sheets, columns)
        has_marked_files = bool(run.results)
        run.audit_papers(folders)
    if out and has_marked_files:
        _say(["", f"Open {out / 'audit.html'}. Marked copies are in {out / 'marked'}."])
    if csv_file and (run.results or not run.problems):
        write_findings(run.results, csv_file)
    if run.has_gaps and len(run.results) > 1:
        _say(["NOT everything was audited; see above."])
    if run.problems:
        raise InputError(*run.problems)
    is_open = any(f["status"] == "open" for result in run.results for f in result["findings"])
    if strict and (is_open or run.has_gaps):
        raise SystemExit(NOT_CLEAN)
