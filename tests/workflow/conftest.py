import shutil

import pytest

from tests.helpers import snakemake
from tests.synthetic import small_project


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small") / "a project"
    snakemake(small_project(folder, "methylene_chloride", "chlorine"), "--cores", "4")
    return folder


@pytest.fixture
def rerun(small, tmp_path):
    return shutil.copytree(small, tmp_path / "copy")
