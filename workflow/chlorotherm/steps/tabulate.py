"""Tabulate a model, and export it. The options are the units and the basis."""

from chlorotherm.model.file import load
from chlorotherm.project.files import write_json
from chlorotherm.steps.running.job import Job, run
from chlorotherm.tables.export import write_csv_tables, write_workbook
from chlorotherm.tables.for_coolprop import coolprop_fluids
from chlorotherm.tables.for_thermo import thermo_correlations
from chlorotherm.tables.states import paper_tables, recommended_tables
from chlorotherm.tables.table_files import UnitSystem


def main(job: Job) -> None:
    model = load(job.folder)
    tables = (
        paper_tables(model, job.paper) if job.paper else recommended_tables(model, job.substance)
    )
    system = UnitSystem(model, *job.options)
    write_csv_tables(tables, system, job.folder)
    write_workbook(tables, system, job.folder / "tables.xlsx")
    write_json(job.folder / "thermo.json", thermo_correlations(model))
    if model.name == "recommended":
        write_json(job.folder / "coolprop.json", coolprop_fluids(model))


if __name__ == "__main__":
    run(main)
