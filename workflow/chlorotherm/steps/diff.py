"""Set a Martin-Hou paper beside its two models."""

from collections import defaultdict

from chlorotherm.compare.diff import (
    Row,
    by_table,
    frame,
    median_volume_distance,
    write_diff,
)
from chlorotherm.compare.paper_diff import PaperDiff
from chlorotherm.compare.steps import reproduction
from chlorotherm.fit.record import load_fits
from chlorotherm.model.file import read_model
from chlorotherm.project.files import read_records, write_json
from chlorotherm.project.paths import PAPER_MODELS, RESULTS
from chlorotherm.report.pages import write_page
from chlorotherm.report.paper.martin_hou_plots import data_plot, model_maps
from chlorotherm.report.plots import deviation_maps, residual_plot
from chlorotherm.report.style import save
from chlorotherm.report.typesetting import number
from chlorotherm.steps.running.job import Job


def _headline(steps: list[Row], refit_distance: float | None) -> str:
    first, second, third = (number(step["all"], ".0f") for step in steps)
    return (
        f"Of the readable superheated cells, the constants as printed give {first}% within one "
        f"unit of the last digit; with slips corrected, {second}%; with constants recovered from "
        f"the table itself, {third}%. Constants refitted from the data give volumes a median "
        f"{number(refit_distance, '.2g')}% from the print."
    )


def main(job: Job) -> None:
    substance = job.substance
    paper = substance.paper(job.task.paper)
    as_read = substance.paper(job.task.paper, corrected=False)
    models = {name: read_model(job.input(name)) for name in PAPER_MODELS}
    fits = load_fits(job.input("fits"))

    comparison = PaperDiff(substance, as_read, paper, models, fits)
    numbers = frame(comparison.constants() + comparison.cells())
    check_rows = comparison.checks()
    steps = reproduction(as_read, paper, models["published"])
    distance = median_volume_distance(numbers)
    summary = {
        "headline": _headline(steps, distance),
        "steps": steps,
        "refit_median_volume": distance,
    }
    checks = defaultdict(list)
    for row in check_rows:
        checks[row["quantity"]].append(row)

    write_diff([numbers, frame(check_rows)], job.output("diff"))
    write_json(job.output("summary"), summary)
    save(deviation_maps(model_maps(numbers)), job.output("map"))
    save(data_plot(paper, models["refit"]), job.output("data"))
    save(residual_plot(fits), job.output("residuals"))
    write_page(
        "diff.html",
        job.output("page"),
        RESULTS,
        substance=substance,
        paper=paper,
        models=models,
        summary=summary,
        tables=by_table(numbers),
        curves=comparison.curves(),
        replayed=comparison.replayed(),
        refit_constants=read_records(job.input("constants")),
        fits=fits,
        checks=checks,
    )
