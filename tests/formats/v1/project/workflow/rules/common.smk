import fcntl
import re
import shlex
import sys
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError

from chlorotherm import layout
from chlorotherm.errors import nearest_name

CHOICES = {"units": ("paper", "SI"), "basis": ("molar", "mass")}
for key, value in config.items():
    if key not in CHOICES:
        raise WorkflowError(f"config: unknown key '{key}'; {nearest_name(key, CHOICES)}")
    if value not in CHOICES[key]:
        raise WorkflowError(f"config: {key} is '{value}'; {nearest_name(str(value), CHOICES[key])}")

RAW_DATA = Path("raw_data")
ENVIRONMENT = "../../envs/environment.yaml"
PYTHON = shlex.quote(sys.executable)  # the one in which chlorotherm is installed
RESERVED = ("recommended", "liquid_theory")

SUBSTANCES = [folder.name for folder in layout.folders_in(RAW_DATA)]
PAPERS = {name: layout.paper_folders(RAW_DATA / name) for name in SUBSTANCES}
MODELLED = {s: [p.name for p in PAPERS[s] if layout.has_martin_hou_models(p)] for s in SUBSTANCES}
LIQUID = {s: [p.name for p in PAPERS[s] if layout.has_liquid_models(p)] for s in SUBSTANCES}
MELTING = [s for s in SUBSTANCES if layout.declares(RAW_DATA / s / "substance.yaml", "melting")]
# A folder with papers and no data sets is there for the audit alone.
RECOMMENDED = [
    s
    for s in SUBSTANCES
    if layout.declares(RAW_DATA / s / "substance.yaml", "datasets") or not PAPERS[s]
]

for folder in [RAW_DATA / name for name in SUBSTANCES] + [p for ps in PAPERS.values() for p in ps]:
    if folder.name in RESERVED or re.search("[{}]", folder.name):
        raise WorkflowError(f"{folder}: a folder's name may not hold braces or be one of {RESERVED}")

LIQUID_NAMES = "|".join(re.escape(name) for names in LIQUID.values() for name in names) or "(?!)"
PAGES = [
    *(f"results/{name}/{paper.name}/audit.html" for name in SUBSTANCES for paper in PAPERS[name]),
    *(f"results/{name}/{paper}/diff.html" for name in SUBSTANCES for paper in MODELLED[name] + LIQUID[name]),
    *(f"results/{name}/index.html" for name in RECOMMENDED),
    *(f"results/{name}/liquid_theory/index.html" for name in MELTING),
]


wildcard_constraints:
    substance="[^/]+",
    paper="[^/]+",
    model=f"recommended|(?!(?:{LIQUID_NAMES})/)[^/]+/(?:published|refit)",
    theory=f"liquid_theory|(?:{LIQUID_NAMES})/(?:published|refit)",


def command(stage, folder, options=""):
    """Run a stage, with its messages both in its log and on the screen."""
    return f"{PYTHON} -m chlorotherm.stages.{stage} {folder} {options} 2>&1 | tee {{log:q}} >&2"


@cache
def substance_files(substance):
    return layout.files_in(RAW_DATA / substance)


def own_data(substance):
    """substance.yaml and the data sets outside papers/."""
    return [str(path) for path in substance_files(substance) if path.parts[2] != "papers"]


def settings(substance):
    return [path for path in own_data(substance) if Path(path).name == "substance.yaml"]


def paper_files(substance, paper=None, stems=None):
    """Files of one paper or of all; with `stems`, only those tables and what is needed to read them."""
    return [
        str(path)
        for path in substance_files(substance)
        if path.parts[2] == "papers" and paper in (None, path.parts[3]) and path.stem != "unplaced"
        if stems is None or path.stem in ("paper", "errata", *stems)
    ]


def paper_of(wildcards):
    return wildcards.model.partition("/")[0]


def fittable_data(wildcards):
    """All that any fit of the substance may read."""
    substance = wildcards.substance
    papers = [paper.name for paper in PAPERS[substance] if paper.name not in LIQUID[substance]]
    tables = [file for name in papers for file in paper_files(substance, name, ["saturated"])]
    return own_data(substance) + tables


def fits(wildcards):
    is_fitted = Path(wildcards.model).name != "published"
    return [f"results/{wildcards.substance}/{wildcards.model}/fits.json"] * is_fitted


def derivation_data(wildcards):
    printed = paper_files(wildcards.substance, paper_of(wildcards), ["saturated", "superheated"])
    return fits(wildcards) or settings(wildcards.substance) + printed


def grid_data(wildcards):
    return paper_files(wildcards.substance, paper_of(wildcards), ["saturated", "superheated"])


def check_data(wildcards):
    small_tables = ["simpson", "pressures", "liquid_heat_capacity"]
    return own_data(wildcards.substance) + paper_files(wildcards.substance, paper_of(wildcards), small_tables)


def audit_data(wildcards):
    return own_data(wildcards.substance) + paper_files(wildcards.substance, wildcards.paper)


def theory_data(wildcards):
    return settings(wildcards.substance) + paper_files(wildcards.substance, wildcards.theory.partition("/")[0])


def recommended_model(wildcards):
    return [f"results/{wildcards.substance}/recommended/model.json"] * (wildcards.substance in RECOMMENDED)


def modelled_papers(wildcards):
    return MODELLED[wildcards.substance]


def published_models(wildcards):
    return [f"results/{wildcards.substance}/{paper}/published/model.json" for paper in modelled_papers(wildcards)]


def model_folder(wildcards):
    return str(Path("results", *wildcards))


def liquid_folder(wildcards):
    return f"results/{wildcards.substance}/liquid_theory"


def hold_run_lock():
    """Keep a second run out. Unlike Snakemake's own lock, this one ends with a killed process."""
    global run_lock
    run_lock = Path(".snakemake/run.lock").open("w")
    try:
        fcntl.lockf(run_lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise WorkflowError("another run is at work in this folder") from None
    except OSError:
        pass  # some cluster file systems have no locks
