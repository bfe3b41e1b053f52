"""Join all findings, record the inputs, and write the front page. The options are the pages."""

import platform
from pathlib import Path

from chlorotherm.project.files import file_hash, read_json, write_json
from chlorotherm.project.paths import files_in
from chlorotherm.report.audit.findings_list import name_owners, write_findings
from chlorotherm.report.overview import paper_card, substance_row
from chlorotherm.report.pages import write_page
from chlorotherm.steps.running.code import package_versions
from chlorotherm.steps.running.job import RAW_DATA, RESULTS, Job, run


def main(job: Job) -> None:
    pages = [Path(page) for page in job.options]
    audits = {p.parent: read_json(p.with_suffix(".json")) for p in pages if p.name == "audit.html"}
    name_owners(list(audits.values()))
    write_findings(list(audits.values()), RESULTS / "findings.csv")
    manifest = {
        "python": platform.python_version(),
        "packages": package_versions(),
        "sha256": {path.as_posix(): file_hash(path) for path in files_in(RAW_DATA)},
    }
    write_json(RESULTS / "manifest.json", manifest)
    folders = [page.parent for page in pages if page.name == "index.html"]
    write_page(
        "front.html",
        RESULTS / "index.html",
        RESULTS,
        papers=[paper_card(f, audit, f / "diff.html" in pages) for f, audit in audits.items()],
        substances=[substance_row(folder) for folder in folders if folder.parent == RESULTS],
        liquids=[folder for folder in folders if folder.parent != RESULTS],
    )


if __name__ == "__main__":
    run(main)
