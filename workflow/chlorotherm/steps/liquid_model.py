"""Tabulate the significant-structure theory."""

from chlorotherm.steps.running.job import Job, run
from chlorotherm.tables.liquid_tables import liquid_model, liquid_tables, write_liquid


def main(job: Job) -> None:
    liquid = liquid_model(job.substance, job.paper, job.folder.name)
    printed_in = job.paper if job.folder.name == "published" else None
    write_liquid(liquid, liquid_tables(liquid, job.substance, job.paper), printed_in, job.folder)


if __name__ == "__main__":
    run(main)
