"""Join all findings, record the inputs, and write the front page."""

import platform
from pathlib import Path

from chlorotherm.project.files import file_hash, read_json, write_json
from chlorotherm.project.paths import RESULTS
from chlorotherm.report.audit.findings_list import name_owners, write_findings
from chlorotherm.report.overview import paper_card, substance_row
from chlorotherm.report.pages import write_page
from chlorotherm.steps.running.code import package_versions
from chlorotherm.steps.running.job import Job


def _write_manifest(job: Job) -> None:
    files = sorted([*job.inputs("raw"), *map(Path, job.params.get("unnameable", []))])
    manifest = {
        "python": platform.python_version(),
        "packages": package_versions(),
        "sha256": {path.as_posix(): file_hash(path) for path in files},
    }
    write_json(job.output("manifest"), manifest)


def main(job: Job) -> None:
    _write_manifest(job)
    audits = {path.parent: read_json(path) for path in job.inputs("audits")}
    name_owners(list(audits.values()))
    write_findings(list(audits.values()), job.output("findings"))

    summary_files = job.inputs("summaries") + job.inputs("liquid_summaries")
    summaries = {path.parent: read_json(path) for path in summary_files}
    papers = [paper_card(folder, audit, summaries.get(folder)) for folder, audit in audits.items()]

    warnings = {path.parent: path for path in job.inputs("warnings")}
    substances = []
    for model in job.inputs("models"):
        tables = [path for path in job.inputs("tables") if path.parent == model.parent]
        substances.append(substance_row(model, tables, warnings[model.parents[1]]))

    write_page(
        "front.html",
        job.output("page"),
        RESULTS,
        papers=papers,
        substances=substances,
        liquids=[page.parent for page in job.inputs("liquid_pages")],
    )
