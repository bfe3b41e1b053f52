"""Tabulate a model, and export it."""

from chlorotherm.model.file import read_model
from chlorotherm.project.files import write_json
from chlorotherm.project.freshness import record_tabulation
from chlorotherm.steps.running.job import Job
from chlorotherm.tables.export import write_csv_tables, write_workbook
from chlorotherm.tables.for_coolprop import coolprop_fluids
from chlorotherm.tables.for_thermo import thermo_correlations
from chlorotherm.tables.states import paper_tables, recommended_tables
from chlorotherm.tables.table_files import UnitSystem


def main(job: Job) -> None:
    model = read_model(job.input("model"))
    if job.paper:
        tables = paper_tables(model, job.paper)
    else:
        tables = recommended_tables(model, job.substance)
    system = UnitSystem(model, job.params["units"], job.params["basis"])
    write_csv_tables(tables, system, job.output_files)
    write_workbook(tables, system, job.output("workbook"))
    write_json(job.output("thermo"), thermo_correlations(model))
    if "coolprop" in job.output_files:
        write_json(job.output("coolprop"), coolprop_fluids(model))
    record_tabulation(job.output("basis"), job.input("model"))
