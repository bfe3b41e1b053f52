"""Gather a substance's warnings: of its files, its fits and its checks."""

from chlorotherm.errors import InputError, Problem
from chlorotherm.project.files import write_text
from chlorotherm.steps.running.job import Job
from chlorotherm.substance.validation.folder import validate
from chlorotherm.tables.alarms import conflicts, failed_checks, missed_data


def _of_data(job: Job) -> list[Problem]:
    """Data that several models miss are named once, by the first."""
    points = job.substance.points()
    missed: dict[tuple[str, str, str], Problem] = {}
    conflicting = []
    for residuals in job.inputs("residuals"):
        for series, problem in missed_data(job.substance, points, residuals).items():
            missed.setdefault(series, problem)
        if residuals.parent.name == "recommended":
            conflicting = conflicts(job.substance, points, residuals)
    return [*missed.values(), *conflicting]


def _of_models(job: Job) -> list[Problem]:
    results = job.output("warnings").parent
    fit_warnings = {path.parent: path for path in job.inputs("fit_warnings")}
    warnings = []
    for consistency in job.inputs("consistency"):
        folder = consistency.parent
        if folder.parent == results:
            file = job.data_folder / "substance.yaml"
        else:
            file = job.data_folder / "papers" / folder.parent.name / "paper.yaml"
        if folder in fit_warnings:
            lines = fit_warnings[folder].read_text(encoding="utf-8").splitlines()
            warnings += [Problem(file, 1, line) for line in lines]
        if failed := failed_checks(consistency):
            warnings.append(Problem(file, 1, f"{folder.name} fails checks: {failed}"))
    return warnings


def main(job: Job) -> None:
    verdict = validate(job.data_folder)
    if verdict.errors:
        raise InputError(*verdict.errors)
    warnings = [*job.params["twins"], *verdict.warnings, *_of_data(job), *_of_models(job)]
    lines = (" ".join(text.splitlines()) for text in dict.fromkeys(map(str, warnings)))
    write_text(job.output("warnings"), "".join(f"{line}\n" for line in lines))
