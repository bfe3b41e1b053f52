"""Check a model's tables as they were written."""

from chlorotherm.compare.regenerated import observed_liquid_heat_capacity, printed_table_checks
from chlorotherm.model.file import read_model
from chlorotherm.project.files import write_csv
from chlorotherm.steps.running.job import Job
from chlorotherm.tables.consistency import Check, run_checks
from chlorotherm.tables.table_files import read_tables

_HEADER = (
    *("check", "case", "value", "reference", "unit"),
    *("deviation [%]", "tolerance [%]", "passed", "basis"),
)


def _row(check: Check) -> tuple[object, ...]:
    return (
        *(check.check, check.case, check.value, check.reference, check.unit),
        *(round(check.deviation, 4), round(check.tolerance, 4), check.passed, check.basis),
    )


def main(job: Job) -> None:
    model = read_model(job.input("model"))
    tables = read_tables(model, job.inputs("tables"))
    observed = observed_liquid_heat_capacity(job.substance, job.paper)
    checks = run_checks(tables, model, observed, job.paper)
    if job.paper and job.task.model == "published":
        checks += printed_table_checks(model, job.paper)
    write_csv(job.output("consistency"), _HEADER, map(_row, checks))
