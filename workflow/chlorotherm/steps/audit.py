"""Audit a paper as it was read."""

from chlorotherm.audit.run import audit_paper
from chlorotherm.project.files import write_json
from chlorotherm.report.audit.copies import write_corrected
from chlorotherm.report.audit.findings_list import write_findings
from chlorotherm.report.audit.page import write_audit_page
from chlorotherm.report.audit.record import summary
from chlorotherm.steps.running.job import RESULTS, Job, run


def main(job: Job) -> None:
    audit = audit_paper(job.substance, job.folder.name)
    result = summary(audit)
    write_json(job.folder / "audit.json", result)
    write_findings([result], job.folder / "findings.csv")
    write_corrected(audit, job.folder / "corrected")
    write_audit_page([audit], [result], job.folder / "audit.html", RESULTS)


if __name__ == "__main__":
    run(main)
