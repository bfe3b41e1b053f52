"""Show a substance's own significant-structure model."""

from chlorotherm.model.file import load
from chlorotherm.project.files import read_records
from chlorotherm.report.pages import write_page
from chlorotherm.report.paper.liquid_plots import whole_range
from chlorotherm.report.style import save
from chlorotherm.steps.running.job import RESULTS, Job, run
from chlorotherm.tables.liquid_tables import CAVEATS, liquid_model


def main(job: Job) -> None:
    folder, substance = job.folder, job.substance
    recommended = load(folder.parent / "recommended") if substance.spec.datasets else None
    liquids = {"from the melting point": liquid_model(substance, None, folder.name)}
    save(
        whole_range(liquids, substance.points(), recommended, substance.melting["T"]),
        folder / "comparison.png",
    )
    write_page(
        "liquid.html",
        folder / "index.html",
        RESULTS,
        substance=substance,
        paper=None,
        caveats=CAVEATS,
        folders={"tables": folder},
        constants=read_records(folder / "constants.csv"),
        tables={
            name: read_records(folder / f"{name}.csv")
            for name in ("critical", "saturated", "surface_tension")
        },
    )


if __name__ == "__main__":
    run(main)
