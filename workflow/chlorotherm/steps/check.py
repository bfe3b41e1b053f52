"""Check a model's tables as they were written."""

from chlorotherm.compare.regenerated import observed_liquid_heat_capacity, printed_table_checks
from chlorotherm.model.file import load
from chlorotherm.project.files import write_csv
from chlorotherm.steps.running.job import Job, run
from chlorotherm.tables.consistency import run_checks
from chlorotherm.tables.table_files import read_tables


def main(job: Job) -> None:
    model, paper = load(job.folder), job.paper
    observed = observed_liquid_heat_capacity(job.substance, paper)
    checks = run_checks(read_tables(model, job.folder), model, observed, paper)
    checks += printed_table_checks(model, paper) if paper and model.name == "published" else []
    write_csv(
        job.folder / "consistency.csv",
        (
            "check",
            "case",
            "value",
            "reference",
            "unit",
            "deviation [%]",
            "tolerance [%]",
            "passed",
            "basis",
        ),
        (
            (
                c.check,
                c.case,
                c.value,
                c.reference,
                c.unit,
                round(c.deviation, 4),
                round(c.tolerance, 4),
                c.passed,
                c.basis,
            )
            for c in checks
        ),
    )


if __name__ == "__main__":
    run(main)
