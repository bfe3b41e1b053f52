"""Which code makes a job run again."""

import subprocess
import sys
from pathlib import Path

import pytest

from chlorotherm.project.paths import PACKAGE
from chlorotherm.steps.running import code

STEPS = ["admit", "fit", "derive", "tabulate", "check", "plot", "audit", "diff", "report"]


@pytest.mark.parametrize(
    ("file", "steps"),
    [
        ("report/substance/diagrams.py", {"plot"}),
        ("audit/run.py", {"audit"}),
        ("fit/papers/refit.py", {"fit"}),
        ("report/templates/front.html", {"report"}),
        ("report/templates/base.html", {"audit", "diff", "report"}),
    ],
)
def test_code_reruns_only_the_steps_that_use_it(file, steps):
    assert {step for step in STEPS if PACKAGE / file in code.files_of(step)} == steps


def test_another_version_of_a_package_reruns_a_step(monkeypatch):
    before, versions = code.fingerprint("fit"), code.package_versions()
    assert {"numpy", "lmfit", "pint"} < set(versions)
    monkeypatch.setattr(code, "package_versions", lambda: versions | {"numpy": "0"})
    assert code.fingerprint.__wrapped__("fit") != before


@pytest.mark.pipeline
@pytest.mark.parametrize("step", ["fit", "audit", "tabulate"])
def test_every_module_that_a_step_loads_is_followed(step, project):
    """Against Python's own list, after the step has run."""
    record = next(project.glob(f"logs/methylene_chloride/seshadri/**/{step}.json"))
    script = f"""
import sys, tempfile
from pathlib import Path
from chlorotherm.steps.running.job import Job, carry_out
job = Job.load(Path({str(record)!r}))
with tempfile.TemporaryDirectory() as scratch:
    job.output_files = {{name: scratch / path for name, path in job.output_files.items()}}
    carry_out(job)
for name, module in list(sys.modules.items()):
    if name.startswith("chlorotherm."):
        print(module.__file__)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=project, text=True)
    loaded = {Path(line) for line in printed.splitlines()}
    missed = loaded - set(code.files_of(step))
    # A package's __init__.py that is not followed holds only its description.
    assert len(loaded) > 20 and not [
        path for path in missed if "import " in path.read_text("utf-8")
    ]
