"""Fit a model to its data."""

from chlorotherm.fit.models import fit_model
from chlorotherm.fit.papers.refit import fit_paper
from chlorotherm.fit.record import save_fits, save_residuals
from chlorotherm.project.files import write_text
from chlorotherm.steps.running.job import Job


def main(job: Job) -> None:
    substance = job.substance
    warnings: list[str] = []
    if job.paper:
        fits = fit_paper(substance, job.paper)
    else:
        fits, warnings = fit_model(substance, substance.points(), job.task.model)
    save_fits(fits, job.output("fits"))
    save_residuals(fits, job.output("residuals"))
    write_text(job.output("warnings"), "".join(f"{line}\n" for line in warnings))
