"""Snakemake's own options do what its manual says, and lose nothing."""

import os
import re
import shutil
import tarfile

import pytest

from tests.helpers import data_files, edit, snakemake
from tests.synthetic import small_project

pytestmark = pytest.mark.pipeline
SATURATION = "raw_data/chlorine/data/saturation.csv"
FITS = "results/chlorine/recommended/fits.json"


def files_of(project, *folders):
    paths = (path for folder in folders for path in (project / folder).rglob("*"))
    return {path.relative_to(project).as_posix() for path in paths if path.is_file()}


def summary(project):
    """The status and the plan of each output."""
    rows = (line.split("\t") for line in snakemake(project, "--summary").splitlines())
    return {row[0]: tuple(row[-2:]) for row in rows if row[0].startswith("results/")}


@pytest.mark.parametrize(
    "options",
    [
        ("--allowed-rules", "report", "-f", "results/index.html"),
        ("--batch", "report=2/2", "-R", "report"),
        ("--batch", "all=3/3", "-R", "report"),
        ("--omit-from", "report", "-f", "results/chlorine/index.html"),
    ],
    ids=lambda options: " ".join(options[:2]),
)
def test_a_run_of_a_part_removes_nothing(options, rerun, small):
    assert "100%" in snakemake(rerun, "--cores", "2", *options)
    assert files_of(rerun, "results", "logs") == files_of(small, "results", "logs")
    assert data_files(rerun) == data_files(small)


def test_until_and_batches_build_a_project_in_parts(small, tmp_path):
    folder = small_project(tmp_path / "project", "methylene_chloride", "chlorine")
    snakemake(folder, "--cores", "4", "--until", "fit")
    assert (folder / FITS).exists() and not list(folder.glob("results/**/model.json"))
    snakemake(folder, "--cores", "4", "--batch", "all=1/4")
    assert (folder / "results/chlorine/martin_hou/model.json").exists()
    assert not (folder / "results/methylene_chloride/recommended/model.json").exists()
    for batch in (2, 3, 4):
        snakemake(folder, "--cores", "4", "--batch", f"all={batch}/4")
    assert data_files(folder) == data_files(small)


@pytest.mark.parametrize("name", ["audit.json", "refit/thermo.json"])
def test_a_deleted_result_is_made_again(name, rerun, small):
    (rerun / "results/methylene_chloride/seshadri" / name).unlink()
    snakemake(rerun, "--cores", "4")
    assert data_files(rerun) == data_files(small)


def test_the_summary_knows_the_raw_data(rerun):
    assert set(summary(rerun).values()) == {("ok", "no update")}
    edit(rerun / SATURATION, "8730", "8790")
    found = summary(rerun)
    assert found["results/chlorine/admitted.txt"] == ("updated input files", "update pending")
    assert found[FITS][1] == "update pending"
    assert found["results/methylene_chloride/recommended/fits.json"] == ("ok", "no update")
    os.utime(rerun / SATURATION, (0, 0))
    assert summary(rerun)[FITS] == ("params changed", "update pending")


def test_changes_and_untracked_files_are_listed(rerun):
    (rerun / "results/mine.txt").touch()
    untracked = snakemake(rerun, "--list-untracked").splitlines()
    own = [line for line in untracked if line.startswith(("raw_data", "results", "logs"))]
    assert [line for line in own if not re.search("/(corrected|versus)/", line)] == [
        "results/mine.txt"
    ]
    assert FITS not in snakemake(rerun, "--list-changes", "input")
    (rerun / SATURATION).rename(rerun / "raw_data/chlorine/data/renamed.csv")
    changed = snakemake(rerun, "--list-changes", "input").splitlines()
    assert FITS in changed and not any("methylene" in line for line in changed)


def test_an_archive_holds_the_raw_data_and_plans_the_same_jobs(small, tmp_path):
    snakemake(small, "--archive", str(tmp_path / "project.tar"))
    with tarfile.open(tmp_path / "project.tar") as archive:
        archive.extractall(tmp_path / "unpacked", filter="data")
    assert files_of(tmp_path / "unpacked", "raw_data") == files_of(small, "raw_data")
    jobs = len(files_of(small, "logs")) // 2 + 1  # and `all`
    assert snakemake(small, "--dag").count("[label =") == jobs
    assert snakemake(tmp_path / "unpacked", "--dag").count("[label =") == jobs


def test_touch_marks_results_as_current_and_changes_none(rerun, small):
    edit(rerun / SATURATION, "8730", "8790")
    shutil.rmtree(rerun / "raw_data/methylene_chloride")
    snakemake(rerun, "--cores", "4", "--touch")
    assert data_files(rerun) == data_files(small)
    assert "Nothing to be done" in snakemake(rerun, "--dry-run")
