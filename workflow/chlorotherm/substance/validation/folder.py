"""Everything that is wrong with a substance's folder, at once."""

from collections.abc import Iterator
from pathlib import Path

from chlorotherm.errors import InputError, Problem, collecting
from chlorotherm.paper.errata import locate, read_errata
from chlorotherm.project.paths import files_in, paper_folders
from chlorotherm.reading.formats import table_suffixes
from chlorotherm.reading.printed import Cell
from chlorotherm.substance.contents import has_own_models, settings_of
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.names import name_problems
from chlorotherm.substance.validation.plausibility import Verdict, validate_numbers

_NOTES = {"readme", "license", "licence", "notes"}  # stems of files that are for people


def _validate_errata(folder: Path, cells: list[Cell], verdict: Verdict) -> None:
    changes = []
    for erratum in read_errata(folder):
        if Path(erratum.file).name != erratum.file or not (folder / erratum.file).is_file():
            cause = f"this paper has no file '{erratum.file}'"
            verdict.errors.append(Problem(erratum.path, erratum.own_line, cause))
        elif erratum.corrected and erratum.printed:
            changes.append(erratum)
    for erratum, cell in locate(changes, cells).items():
        if cell is None:
            cause = (
                f"no {erratum.quantity} reads '{erratum.printed}' at "
                f"{erratum.file}:{erratum.line}, so this erratum does nothing"
            )
            verdict.warnings.append(Problem(erratum.path, erratum.own_line, cause))


def _validate_paper(substance: Substance, folder: Path, verdict: Verdict) -> None:
    as_read = substance.paper(folder.name, corrected=False)
    cells = [cell for group in as_read.constant_groups() for cell in group.cells]
    for name in as_read.table_files():
        with collecting(verdict.errors):
            if table := as_read.table(name):
                cells += table.cells()
    verdict.warnings += [*as_read.reading.notes, *as_read.reading.unread]
    _validate_errata(folder, cells, verdict)


def _unused_files(substance: Substance) -> Iterator[Problem]:
    """Files that look like data, and that nothing reads."""
    folder = substance.folder
    listed = {folder / dataset.file.replace("\\", "/") for dataset in substance.spec.datasets}
    papers = set(paper_folders(folder))
    for path in files_in(folder):
        if path in listed or path.parent in papers or path.stem.lower() in _NOTES:
            continue
        names = path.relative_to(folder).parts
        if any(name.startswith("_") for name in names[:-1]):
            continue  # a folder that is meant to be passed over
        is_table = path.suffix.lower() in table_suffixes()
        if names[0] == "papers" and is_table:
            yield Problem(path, 1, "this file is not used; a paper's tables lie in papers/NAME/")
        elif names[0] == "data" or is_table:
            cause = "this file is not used; list it under 'datasets' in substance.yaml"
            yield Problem(path, 1, cause)


def _data_file_problems(folder: Path) -> list[Problem]:
    """What can be said of the data files while substance.yaml itself is unusable."""
    listed = settings_of(folder / "substance.yaml").get("datasets")
    if not isinstance(listed, list):
        return []
    problems: list[Problem] = []
    present = files_in(folder / "data")
    for entry in listed:
        if not isinstance(entry, dict) or "ignore" in entry:
            continue
        file = folder / str(entry.get("file"))
        if file in present:
            with collecting(problems):
                read_points(Point("", 0, 0, file, 1, ""), 1.0, [], entry.get("decimal"))
    return problems


def validate_data(folder: Path) -> Verdict:
    """substance.yaml and the data sets."""
    try:
        substance = Substance(folder)
    except InputError as error:
        return Verdict(error.problems + _data_file_problems(folder))
    problems: list[Problem] = []
    points = substance.points(problems)
    verdict = validate_numbers(substance, points, complete=not problems and has_own_models(folder))
    verdict.errors[:0] = problems
    verdict.warnings[:0] = substance.warnings
    return verdict


def validate(folder: Path) -> Verdict:
    """Also the folders' names, the papers, and files that go unused."""
    verdict = validate_data(folder)
    verdict.errors[:0] = name_problems(folder)
    with collecting([]):  # validate_data has reported an unusable substance.yaml
        substance = Substance(folder)
        verdict.warnings += _unused_files(substance)
        for paper in paper_folders(folder):
            with collecting(verdict.errors):
                _validate_paper(substance, paper, verdict)
    verdict.errors = list(dict.fromkeys(verdict.errors))
    return verdict
