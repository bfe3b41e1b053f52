"""Gather a substance's warnings: of its files, its fits and its checks. The options are more."""

from chlorotherm.errors import InputError, Problem
from chlorotherm.project.files import write_text
from chlorotherm.project.paths import FIT_WARNINGS
from chlorotherm.steps.running.job import Job, run
from chlorotherm.substance.contents import models_of
from chlorotherm.substance.validation.folder import validate
from chlorotherm.tables.alarms import failed_checks, missed_data


def _of_models(job: Job) -> list[Problem]:
    substance, warnings = job.substance, []
    points = substance.points()
    missed: dict[tuple[str, str, str], Problem] = {}
    for model in models_of(job.data_folder):
        folder, paper = job.folder / model, model.rpartition("/")[0]
        if not (folder / "consistency.csv").exists():
            continue  # the first release's rules run this stage before the fits
        file = job.data_folder / (f"papers/{paper}/paper.yaml" if paper else "substance.yaml")
        if (folder / FIT_WARNINGS).exists():
            lines = (folder / FIT_WARNINGS).read_text(encoding="utf-8").splitlines()
            warnings += [Problem(file, 1, line) for line in lines]
        # Data that several models miss are named once.
        missed |= missed_data(substance, points, folder) | missed
        if failed := failed_checks(folder):
            warnings.append(Problem(file, 1, f"{folder.name} fails checks: {failed}"))
    return [*missed.values(), *warnings]


def main(job: Job) -> None:
    verdict = validate(job.data_folder)
    if verdict.errors:
        raise InputError(*verdict.errors)
    warnings = dict.fromkeys(map(str, [*job.options, *verdict.warnings, *_of_models(job)]))
    lines = (" ".join(warning.splitlines()) for warning in warnings)
    write_text(job.folder / "warnings.txt", "".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    run(main)
