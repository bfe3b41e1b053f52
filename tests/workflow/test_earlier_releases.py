"""Projects that an earlier release's `init` made, from frozen copies of their rules."""

import shutil

import pytest

from chlorotherm.project.upgrade import upgrade_project
from tests.helpers import RAW_DATA, ROOT, data_files, snakemake

pytestmark = pytest.mark.pipeline
SUBSTANCE = "carbon_tetrachloride"  # it has a job for every rule


@pytest.mark.parametrize("release", ["v1", "v2"])
def test_it_still_runs_and_upgrades(release, project, tmp_path):
    folder = shutil.copytree(ROOT / "tests/formats" / release / "project", tmp_path / "old")
    shutil.copytree(RAW_DATA / SUBSTANCE, folder / "raw_data" / SUBSTANCE)
    shutil.copytree(ROOT / "envs", folder / "envs")
    snakemake(folder, "--cores", "2")
    made, today = data_files(folder, SUBSTANCE), data_files(project, SUBSTANCE)
    assert made.items() <= today.items() and (folder / "results/index.html").exists()
    assert all("/martin_hou/" in name for name in today.keys() - made.keys())
    if release == "v2":
        snakemake(folder, "--cores", "2", "--allowed-rules", "report", "-f", "results/index.html")
        assert data_files(folder, SUBSTANCE) == today

    upgrade_project(folder)
    snakemake(folder, "--cores", "2")
    assert data_files(folder, SUBSTANCE) == today
    assert "Nothing to be done" in snakemake(folder, "--dry-run")
