"""Put a model together from its fits, or from a paper's printed constants."""

from chlorotherm.fit.common.constant_list import fitted_constants
from chlorotherm.fit.models import finished_model
from chlorotherm.fit.own_constants import own_constants
from chlorotherm.fit.papers.assembly import refit_model
from chlorotherm.fit.papers.published import published_model
from chlorotherm.fit.papers.published_constants import published_constants
from chlorotherm.fit.record import load_fits, save_constants
from chlorotherm.model.file import save
from chlorotherm.project.freshness import record_basis
from chlorotherm.steps.running.job import Job


def main(job: Job) -> None:
    substance = job.substance
    if not job.paper:
        fits = load_fits(job.input("fits"))
        points = substance.points()
        model = finished_model(substance, points, fits, job.task.model)
        constants = own_constants(substance, points, fits, model)
    elif job.task.model == "published":
        model = published_model(substance, job.paper)
        constants = published_constants(model, job.paper)
    else:
        fits = load_fits(job.input("fits"))
        model, inputs = refit_model(substance, job.paper, fits)
        constants = fitted_constants(model, inputs, fits, substance, job.paper)
    save(model, job.output("model"))
    save_constants(constants, job.output("constants"))
    record_basis(job.output("basis"), job.data_folder, job.task.within_substance)
