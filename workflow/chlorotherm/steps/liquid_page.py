"""Show a substance's own significant-structure model."""

from chlorotherm.model.file import read_model
from chlorotherm.project.files import read_records
from chlorotherm.project.paths import LIQUID_THEORY, RESULTS
from chlorotherm.report.pages import write_page
from chlorotherm.report.paper.liquid_plots import whole_range
from chlorotherm.report.style import save
from chlorotherm.steps.running.job import Job
from chlorotherm.tables.liquid_tables import CAVEATS, liquid_model


def main(job: Job) -> None:
    substance = job.substance
    recommended = next(map(read_model, job.inputs("recommended")), None)
    liquids = {"from the melting point": liquid_model(substance, None, LIQUID_THEORY)}
    save(
        whole_range(liquids, substance.points(), recommended, substance.melting["T"]),
        job.output("comparison"),
    )
    write_page(
        "liquid.html",
        job.output("page"),
        RESULTS,
        substance=substance,
        paper=None,
        caveats=CAVEATS,
        folders={"tables": job.input("constants").parent},
        constants=read_records(job.input("constants")),
        tables={
            name: read_records(job.input(name))
            for name in ("critical", "saturated", "surface_tension")
        },
    )
