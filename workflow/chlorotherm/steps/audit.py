"""Audit a paper as it was read."""

from chlorotherm.audit.run import audit_paper
from chlorotherm.project.files import write_json
from chlorotherm.project.paths import RESULTS
from chlorotherm.report.audit.copies import write_corrected
from chlorotherm.report.audit.findings_list import write_findings
from chlorotherm.report.audit.page import write_audit_page
from chlorotherm.report.audit.record import summary
from chlorotherm.steps.running.job import Job


def main(job: Job) -> None:
    audit = audit_paper(job.substance, job.task.paper)
    result = summary(audit)
    write_json(job.output("audit"), result)
    write_findings([result], job.output("findings"))
    write_corrected(audit, job.output("corrected"))
    write_audit_page([audit], [result], job.output("page"), RESULTS)
