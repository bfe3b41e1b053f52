"""The workflow as its users run it."""

import os
import re
import shutil
import signal
import subprocess
import time
import zipfile

import pytest
import yaml

from chlorotherm.project import paths
from chlorotherm.project.freshness import out_of_date
from chlorotherm.project.scaffold import PROJECT_PARTS, init_project
from tests.helpers import ROOT, SNAKEMAKE, data_files, edit, project_of, snakemake
from tests.synthetic import small_project

pytestmark = pytest.mark.pipeline


def pending(folder):
    """The rules that would run, with their wildcards."""
    jobs = re.findall(r"(?m)^\s+log: logs/(.*?)\.log", snakemake(folder, "--dry-run"))
    return set(jobs) - {"report"}


def test_a_second_run_has_nothing_to_do(small):
    assert "Nothing to be done" in snakemake(small, "--cores", "4")


def test_a_data_file_reruns_only_what_depends_on_it(rerun):
    edit(rerun / "raw_data/methylene_chloride/papers/seshadri/simpson.csv", "7588.0", "7588.1")
    expected = [
        "seshadri/audit",
        "seshadri/diff",
        "seshadri/published/check",
        "seshadri/refit/check",
        "substance_page",
        "validate",
    ]
    assert pending(rerun) == {f"methylene_chloride/{job}" for job in expected}


def test_one_run_carries_an_erratum_through(rerun):
    edit(rerun / "raw_data/methylene_chloride/papers/seshadri/errata.csv", ",769.579,", ",770.5,")
    snakemake(rerun, "--cores", "4")
    assert (
        "770.5" in (rerun / "results/methylene_chloride/seshadri/published/model.json").read_text()
    )
    assert "Nothing to be done" in snakemake(rerun, "--dry-run")


def test_literature_data_leave_the_published_model_alone(rerun):
    edit(rerun / "raw_data/methylene_chloride/data/ideal_gas.csv", "59.570", "59.571")
    jobs = pending(rerun)
    assert "methylene_chloride/seshadri/refit/fit" in jobs
    assert not any("chlorine/" in job or job.endswith("published/derive") for job in jobs)


def test_changed_code_reruns_its_rule(rerun, tmp_path, monkeypatch):
    package = shutil.copytree(paths.PACKAGE, tmp_path / "code/chlorotherm")
    edit(package / "report/substance/diagrams.py", "linewidth=1.6", "linewidth=2")
    monkeypatch.setenv("PYTHONPATH", str(package.parent))
    assert {job.rpartition("/")[2] for job in pending(rerun)} == {"plot", "diff", "substance_page"}


def everything(project):
    return {path.relative_to(project) for path in (project / "results").rglob("*")}


def test_a_rerun_leaves_what_a_clean_build_does(rerun, tmp_path):
    data = rerun / "raw_data"
    for file, old, new, date in (
        ("chlorine/data/saturation.csv", "8730", "8790", 0),
        ("methylene_chloride/papers/seshadri/superheated.csv", "-11515", "-11415", 4e9),
    ):
        edit(data / file, old, new)
        os.utime(data / file, (date, date))
    model = rerun / "results/chlorine/recommended/model.json"
    assert "chlorine/data/saturation.csv has changed" in out_of_date(model)
    (data / "methylene_chloride/papers/seshadri/simpson.csv").unlink()
    errata = data / "methylene_chloride/papers/seshadri/errata.csv"
    errata.write_text(re.sub(r"(?m)^simpson.*\n", "", errata.read_text("utf-8")), "utf-8")
    snakemake(rerun, "--cores", "4")
    assert out_of_date(model) == ""

    (data / "chlorine").rename(data / "dichlorine")
    assert "is gone" in out_of_date(model)
    mine = rerun / "results/chlorine/recommended/mine.csv"
    mine.write_text("a user's own")
    snakemake(rerun, "--cores", "4")
    assert [path for path in mine.parents[1].rglob("*") if path.is_file()] == [mine]
    shutil.rmtree(mine.parents[1])
    clean = project_of(tmp_path / "clean")
    shutil.copytree(data, clean / "raw_data", dirs_exist_ok=True)
    said = snakemake(clean, "--cores", "4")
    assert data_files(rerun) == data_files(clean) and everything(rerun) == everything(clean)
    assert said.count("\n") < 100 and said.rstrip().endswith("The report is results/index.html")


def test_a_paper_that_loses_its_constants_loses_its_models(rerun):
    paper = rerun / "raw_data/methylene_chloride/papers/seshadri"
    edit(paper / "paper.yaml", "\nequation_of_state:", "\n# equation_of_state:")
    text = (paper / "paper.yaml").read_text("utf-8")
    (paper / "paper.yaml").write_text(re.sub(r"(?s)# equation_of_state:.*?\n\n", "", text), "utf-8")
    snakemake(rerun, "--cores", "4")
    left = {path.name for path in (rerun / "results/methylene_chloride/seshadri").iterdir()}
    assert "audit.html" in left and not left & {"published", "refit", "diff.html", "diff.csv"}


def test_results_without_snakemakes_records_are_made_again(rerun):
    shutil.rmtree(rerun / ".snakemake")
    assert {"chlorine/admit", "methylene_chloride/seshadri/published/derive"} < pending(rerun)


def test_bad_input_stops_its_own_substance_and_leaves_no_old_result(rerun):
    others = {
        name: content
        for name, content in data_files(rerun).items()
        if name.startswith("methylene_chloride")
    }
    edit(rerun / "raw_data/chlorine/data/saturation.csv", "8730", "87x0")
    output = snakemake(rerun, "--cores", "4", succeeds=False)
    assert "raw_data/chlorine/data/saturation.csv:3: P: '87x0' is not a number" in output
    assert "Traceback" not in output and ".smk" not in output and data_files(rerun) == others
    assert not (rerun / "results/index.html").exists()


def test_awkward_names_and_a_paper_of_tables_alone(tmp_path):
    folder = small_project(tmp_path / "project", "chlorine", "methylene_chloride")
    odd = (folder / "raw_data/chlorine").rename(folder / "raw_data/1,2-it's odd (E)")
    edit(odd / "substance.yaml", "name: chlorine", "name: <script>alert(1)</script> $x^$")
    edit(odd / "substance.yaml", "source: Mathews", "source: =1+1 Mathews")
    (odd / "data/{odd} <name>.txt").write_text("a file that nothing lists")
    paper = folder / "raw_data/methylene_chloride/papers/seshadri"
    for path in paper.iterdir():
        if path.name != "superheated.csv":
            path.unlink()
    settings = paper.parents[1] / "substance.yaml"
    settings.write_text(settings.read_text().partition("datasets:")[0])
    snakemake(folder, "--cores", "4", "--config", "units=SI", "basis=mass")
    results = folder / "results"
    assert not any(
        "<script>alert" in page.read_text(encoding="utf-8") for page in results.rglob("*.html")
    )
    assert "&lt;script&gt;" in (results / "index.html").read_text(encoding="utf-8")
    assert "'=1+1" in (results / odd.name / "recommended/constants.csv").read_text(encoding="utf-8")
    assert "V [m^3/kg]" in (results / odd.name / "recommended/superheated.csv").read_text()
    assert "{odd} <name>.txt" in (results / "manifest.json").read_text(encoding="utf-8")
    assert "-11415" in (results / "findings.csv").read_text(encoding="utf-8")


def test_a_killed_run_on_one_core_resumes_to_the_same_bytes(project, tmp_path):
    init_project(tmp_path)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        [*SNAKEMAKE, "--cores", "1"], cwd=tmp_path, start_new_session=True, **quiet
    )
    try:
        while process.poll() is None and len(list(tmp_path.glob("results/**/model.json"))) < 2:
            time.sleep(0.1)
        assert "another run is at work" in snakemake(
            tmp_path, "--cores", "1", "--no-hooks", succeeds=False
        )
    finally:
        os.killpg(process.pid, signal.SIGKILL)
    assert process.wait() == -signal.SIGKILL and not (tmp_path / "results/index.html").exists()
    snakemake(tmp_path, "--cores", "1")
    assert data_files(tmp_path) == data_files(project)


def test_a_cluster_executor_gives_the_same_bytes(small, tmp_path):
    folder = small_project(tmp_path / "project", "chlorine")
    submit = tmp_path / "submit"
    submit.write_text('#!/bin/sh\nsh "$1" >/dev/null 2>&1 &\necho $!\n')
    submit.chmod(0o755)
    executor = ("--executor", "cluster-generic", "--cluster-generic-submit-cmd", str(submit))
    snakemake(folder, *executor, "--jobs", "4", "--seconds-between-status-checks", "1")
    ours = {
        name: content for name, content in data_files(folder).items() if name.startswith("chlorine")
    }
    assert len(ours) > 5 and ours.items() <= data_files(small).items()


def test_snakemake_report_has_captions(small, tmp_path):
    snakemake(small, "--report", str(tmp_path / "report.zip"))
    with zipfile.ZipFile(tmp_path / "report.zip") as archive:
        assert "isenthalps" in archive.read("report/report.html").decode()


def test_the_wheel_and_conda_lists_match_their_sources():
    pins = [
        line for line in (ROOT / "envs/requirements.txt").read_text().splitlines() if "==" in line
    ]
    assert yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"][-1] == {
        "pip": pins
    }
    assert all(
        f'"chlorotherm_project/{part}"' in (ROOT / "pyproject.toml").read_text()
        for part in PROJECT_PARTS
    )
