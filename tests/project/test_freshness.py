"""What decides that a job is run again."""

import pytest

from chlorotherm.project import paths
from chlorotherm.project.freshness import RawData
from chlorotherm.project.paths import PACKAGE
from chlorotherm.steps.running import code
from tests.synthetic import add_dataset, write_fluid

STAGES = ["admit", "fit", "derive", "tabulate", "check", "plot", "audit", "diff", "report"]


@pytest.mark.parametrize(
    ("file", "stages"),
    [
        ("report/substance/diagrams.py", {"plot"}),
        ("audit/run.py", {"audit"}),
        ("fit/papers/refit.py", {"fit"}),
        ("report/templates/front.html", {"report"}),
        ("report/templates/base.html", {"audit", "diff", "report"}),
    ],
)
def test_code_reruns_only_the_stages_that_use_it(file, stages):
    assert {stage for stage in STAGES if PACKAGE / file in code.files_of(stage)} == stages


def test_another_version_of_a_package_reruns_a_stage(monkeypatch):
    before, versions = code.fingerprint("fit"), code.package_versions()
    assert {"numpy", "lmfit", "pint"} < set(versions)
    monkeypatch.setattr(code, "package_versions", lambda: versions | {"numpy": "0"})
    assert code.fingerprint.__wrapped__("fit") != before


def test_a_hidden_file_counts_only_if_it_is_a_data_set(tmp_path):
    folder = write_fluid(tmp_path, "R22")
    add_dataset(folder, "~more.csv", "T [K],P [bar]", [(300, 10.97)])
    (folder / "data/.lock").touch()
    assert {"data/~more.csv", "data/.lock"} & set(RawData(folder).own()) == {"data/~more.csv"}


def test_the_first_releases_rules_still_get_their_hashes():
    assert paths.code_hash("fit") == code.fingerprint("fit") != paths.code_hash("plot")
