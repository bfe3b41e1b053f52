"""Fit a model to its data."""

from chlorotherm.fit.models import fit_model
from chlorotherm.fit.papers.refit import fit_paper
from chlorotherm.fit.record import save_fits
from chlorotherm.project.files import write_text
from chlorotherm.project.paths import FIT_WARNINGS
from chlorotherm.steps.running.job import Job, run


def main(job: Job) -> None:
    substance, warnings = job.substance, list[str]()
    if job.paper:
        fits = fit_paper(substance, job.paper)
    else:
        fits, warnings = fit_model(substance, substance.points(), job.folder.name)
    save_fits(fits, job.folder)
    write_text(job.folder / FIT_WARNINGS, "".join(f"{line}\n" for line in warnings))


if __name__ == "__main__":
    run(main)
