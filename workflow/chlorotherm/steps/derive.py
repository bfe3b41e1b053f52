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
from chlorotherm.steps.running.job import Job, run


def main(job: Job) -> None:
    substance, paper = job.substance, job.paper
    if not paper:
        fits, points = load_fits(job.folder), substance.points()
        model = finished_model(substance, points, fits, job.folder.name)
        constants = own_constants(substance, points, fits, model)
    elif job.folder.name == "published":
        model = published_model(substance, paper)
        constants = published_constants(model, paper)
    else:
        fits = load_fits(job.folder)
        model, inputs = refit_model(substance, paper, fits)
        constants = fitted_constants(model, inputs, fits, substance, paper)
    save(model, job.folder / "model.json")
    save_constants(constants, job.folder / "constants.csv")
    record_basis(job.folder, job.data_folder, "/".join(job.parts[1:]))


if __name__ == "__main__":
    run(main)
