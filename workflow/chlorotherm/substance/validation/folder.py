"""Everything that is wrong with a substance's folder, at once."""

from pathlib import Path

from chlorotherm.errors import InputError, Problem, collecting
from chlorotherm.fit.papers.published import published_model
from chlorotherm.paper.errata import locate, read_errata
from chlorotherm.project.paths import files_in, paper_folders
from chlorotherm.reading.yaml_file import read_yaml
from chlorotherm.substance.contents import has_martin_hou_models, has_own_models
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.names import name_problems
from chlorotherm.substance.validation.plausibility import Verdict, judge
from chlorotherm.tables.liquid_tables import liquid_model


def _check_paper(substance: Substance, folder: Path, verdict: Verdict) -> None:
    as_read = substance.paper(folder.name, corrected=False)
    cells = [cell for group in as_read.constant_groups() for cell in group.cells]
    for name in as_read.table_files():
        with collecting(verdict.errors):
            cells += table.cells() if (table := as_read.table(name)) else []
    verdict.warnings += [*as_read.reading.notes, *as_read.reading.unread]
    changes = (erratum for erratum in read_errata(folder) if erratum.corrected and erratum.printed)
    verdict.warnings += [
        Problem(
            erratum.path,
            erratum.own_line,
            f"no {erratum.quantity} reads '{erratum.printed}' at {erratum.file}:{erratum.line}, "
            "so this erratum does nothing",
        )
        for erratum, cell in locate(changes, cells).items()
        if cell is None
    ]
    if as_read.spec.theory == "significant_structure":
        liquid_model(substance, substance.paper(folder.name), "published")
    elif has_martin_hou_models(folder):
        published_model(substance, substance.paper(folder.name))


def _data_file_problems(folder: Path) -> list[Problem]:
    """What can be said of the data files while substance.yaml itself is unusable."""
    problems: list[Problem] = []
    with collecting([]):
        content = read_yaml(folder / "substance.yaml").content
        listed = content.get("datasets") if isinstance(content, dict) else None
        for entry in listed if isinstance(listed, list) else ():
            named = isinstance(entry, dict) and isinstance(entry.get("file"), str)
            if (
                named
                and (file := folder / entry["file"]) in files_in(folder / "data")
                and "ignore" not in entry
            ):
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
    verdict = judge(substance, points, complete=not problems and has_own_models(folder))
    verdict.errors[:0] = problems
    verdict.warnings[:0] = substance.warnings
    return verdict


def validate(folder: Path) -> Verdict:
    """Also the folders' names, and the papers."""
    verdict = validate_data(folder)
    verdict.errors[:0] = name_problems(folder)
    with collecting([]):  # validate_data has reported an unusable substance.yaml
        substance = Substance(folder)
        for paper in paper_folders(folder):
            with collecting(verdict.errors):
                _check_paper(substance, paper, verdict)
    verdict.errors = list(dict.fromkeys(verdict.errors))
    return verdict
