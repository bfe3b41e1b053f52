"""Tabulate the significant-structure theory."""

from chlorotherm.steps.running.job import Job
from chlorotherm.tables.liquid_tables import liquid_model, liquid_tables, write_liquid


def main(job: Job) -> None:
    liquid = liquid_model(job.substance, job.paper, job.task.model)
    tables = liquid_tables(liquid, job.substance, job.paper)
    printed_in = job.paper if job.task.model == "published" else None
    write_liquid(liquid, tables, printed_in, job.output_files)
