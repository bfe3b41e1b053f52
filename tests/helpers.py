import csv
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from chlorotherm.fit.models import build_model
from chlorotherm.fit.papers.assembly import refit_model
from chlorotherm.fit.papers.published import published_model
from chlorotherm.fit.papers.refit import fit_paper
from chlorotherm.project.paths import OWN_MODELS
from chlorotherm.project.scaffold import init_project
from chlorotherm.substance.substance import Substance

ROOT = Path(__file__).parents[1]
RAW_DATA = ROOT / "raw_data"
PAPERS = ["carbon_tetrachloride", "methylene_chloride", "chloroform", "phosgene"]
SUBSTANCES = [*PAPERS, "chlorine", "chlorodifluoromethane"]
# For tests of every shipped model: two are enough for a quick run.
EACH_SUBSTANCE = [
    name if name in ("chloroform", "chlorine") else pytest.param(name, marks=pytest.mark.pipeline)
    for name in SUBSTANCES
]
ATM = 101325.0
SNAKEMAKE = [sys.executable, "-m", "snakemake"]


def build(folder, name):
    """A model, and its fits."""
    substance = Substance(folder)
    if name in OWN_MODELS:
        built = build_model(substance, substance.points(), name)
        return built.model, built.fits
    paper = substance.paper("seshadri")
    if name == "published":
        return published_model(substance, paper), []
    fits = fit_paper(substance, paper)
    return refit_model(substance, paper, fits)[0], fits


@cache
def model(substance, name):
    return build(RAW_DATA / substance, name)[0]


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text, f"{old!r} is not in {path}"
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def snakemake(folder, *options, succeeds=True):
    done = subprocess.run([*SNAKEMAKE, *options], cwd=folder, capture_output=True, text=True)
    output = done.stdout + done.stderr
    assert (done.returncode == 0) == succeeds, output[-4000:]
    return output


def data_files(project, substance=""):
    results = project / "results"
    files = (
        path for path in (results / substance).rglob("[!.]*") if path.suffix in (".csv", ".json")
    )
    return {path.relative_to(results).as_posix(): path.read_bytes() for path in files}


def records(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def project_of(folder, *substances):
    init_project(folder)
    for path in (folder / "raw_data").iterdir():
        if path.name not in substances:
            shutil.rmtree(path)
    return folder


def recipe(heading):
    """The code under this heading of the manual's page on architecture."""
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    return page.partition(f"### {heading}\n")[2].partition("```python\n")[2].partition("```")[0]
