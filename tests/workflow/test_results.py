"""What a whole run leaves in results/."""

import hashlib
import json
import os
import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from tests.helpers import PAPERS, SUBSTANCES

pytestmark = pytest.mark.pipeline
MODEL_FILES = [
    "model.json",
    "constants.csv",
    "saturated.csv",
    "superheated.csv",
    "consistency.csv",
    "ts_diagram.png",
    "ts_diagram.pdf",
]


def test_every_model_folder_is_complete(project):
    folders = [f"{name}/recommended" for name in SUBSTANCES] + [
        f"{name}/seshadri/{kind}" for name in PAPERS for kind in ("published", "refit")
    ]
    for folder in (project / "results" / folder for folder in folders):
        assert all((folder / name).stat().st_size > 500 for name in MODEL_FILES)
        assert (folder / "constants.csv").read_text().startswith("name,value,stderr,unit")
        assert (
            (folder / "superheated.csv")
            .read_text()
            .startswith("T [K],P [atm],V [L/mol],H [cal/mol],S [cal/(mol K)]")
        )
    for kind in ("published", "refit"):
        assert (
            len(
                pd.read_csv(
                    project / f"results/carbon_tetrachloride/paik_chang/{kind}/saturated.csv"
                ).dropna()
            )
            == 4
        )


@pytest.mark.parametrize("name", PAPERS)
def test_how_much_of_the_print_is_reproduced(name, project):
    shares = json.loads((project / f"results/{name}/seshadri/summary.json").read_text())
    printed, corrected, recovered = shares["steps"]
    assert printed["all"] <= corrected["all"] < 35 and shares["refit_median_volume"] < 0.3
    assert corrected["V"] > 85 and max(recovered["all"], recovered["nearly"]) > 85


def test_published_matches_the_print_by_a_plain_comparison(project):
    printed = pd.read_csv(project / "raw_data/methylene_chloride/papers/seshadri/superheated.csv")
    computed = pd.read_csv(
        project / "results/methylene_chloride/seshadri/published/superheated.csv"
    )
    allowed = pd.DataFrame(
        dict(zip(printed.columns, [0, 0, 1e-3 * printed["V [L/mol]"], 1, 0.01], strict=True))
    )
    assert ((computed - printed).abs() <= allowed).mean().min() >= 0.97


def test_large_differences_get_their_cause(project):
    def causes(name):
        return pd.read_csv(project / f"results/{name}/seshadri/diff.csv")

    assert causes("phosgene").set_index("quantity").loc["C2", "cause"].startswith("T′")
    assert causes("phosgene").set_index("quantity").loc["B2", "printed_as"] == "B3"
    enthalpies = causes("methylene_chloride").query("table == 'superheated' and quantity == 'H'")
    assert set(enthalpies["cause"]) == {"the reference state"}


@pytest.mark.parametrize("name", SUBSTANCES)
def test_recommended_tables_have_intervals_and_close_clapeyron(name, project):
    folder = project / "results" / name / "recommended"
    for table in ("saturated", "superheated"):
        values = pd.read_csv(folder / f"{table}.csv")
        assert values.notna().all(axis=None) and (values.filter(like="u_") > 0).all(axis=None)
    checks = pd.read_csv(folder / "consistency.csv").query(
        "check in ('clapeyron', 'virial', 'simpson')"
    )
    assert len(checks) > 30 and checks["passed"].all()


def test_the_manifest_hashes_the_inputs(project):
    hashes = json.loads((project / "results/manifest.json").read_text())["sha256"]
    file = "raw_data/chlorine/substance.yaml"
    assert hashes[file] == hashlib.sha256((project / file).read_bytes()).hexdigest()


def test_the_report_works_offline_in_a_browser(project):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium and not os.environ.get("CI"):
        pytest.skip("needs chromium on PATH")
    pages, trouble = [project / "results/index.html"], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
        page.on("requestfailed", lambda request: trouble.append(request.url))
        page.on("pageerror", lambda error: trouble.append(error))
        for path in pages:
            page.goto(path.resolve().as_uri())
            assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)"), (
                path
            )
            for width in (1280, 375):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
            assert not re.search(r"\de[-+]\d\d\b Pa|\(s\)", page.inner_text("body")), path
            for link in set(
                page.evaluate("[...document.links].map(link => link.href.split('#')[0])")
            ):
                target = Path(unquote(urlparse(link).path))
                assert link.startswith("file:") and target.is_file(), link
                if target.suffix == ".html" and target not in pages:
                    pages.append(target)
    assert not trouble and len(set(pages)) == len(list((project / "results").rglob("*.html")))
