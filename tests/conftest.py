import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from chlorotherm.cli import main
from chlorotherm.project.scaffold import init_project
from tests.helpers import snakemake
from tests.synthetic import steady


@pytest.fixture
def copy(tmp_path):
    """A substance in a scratch raw_data/, free to be damaged."""
    return lambda name: shutil.copytree(steady(name), tmp_path / "raw_data" / name)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """A finished run of the whole pipeline. Tests must not change it."""
    if given := os.environ.get("CHLOROTHERM_PROJECT"):
        return Path(given)
    folder = tmp_path_factory.mktemp("run") / "a project"
    init_project(folder)
    snakemake(folder, "--cores", "4")
    return folder
