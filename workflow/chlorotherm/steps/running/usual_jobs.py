"""Jobs with the files that the shipped rules give them, for callers that have no rule to ask.

Those are `chlorotherm check`, and the rules of earlier releases, which name only a folder. A test
holds this table to the rules.
"""

from os.path import normpath
from pathlib import Path
from typing import Any

from chlorotherm.project.paths import RAW_DATA, RESULTS, files_in
from chlorotherm.steps.running.job import Job
from chlorotherm.steps.running.plan import Plan, Task

_MAIN_TABLES = {"saturated": "saturated.csv", "superheated": "superheated.csv"}
_LIQUID_TABLES = {name: f"{name}.csv" for name in ("saturated", "surface_tension", "critical")}
_DIFF = {"page": "diff.html", "diff": "diff.csv", "summary": "summary.json"}

# Within the task's folder.
_OUTPUTS = {
    "admit": {"admitted": "admitted.txt"},
    "fit": {"fits": "fits.json", "residuals": "residuals.csv", "warnings": "fit_warnings.txt"},
    "derive": {"model": "model.json", "basis": "built_from.json", "constants": "constants.csv"},
    "tabulate": {
        **_MAIN_TABLES,
        "about": "about.csv",
        "workbook": "tables.xlsx",
        "thermo": "thermo.json",
        "basis": "tabulated_from.txt",
    },
    "check": {"consistency": "consistency.csv"},
    "plot": {"ts": "ts_diagram.png", "ts_pdf": "ts_diagram.pdf", "ph": "ph_diagram.png"},
    "validate": {"warnings": "warnings.txt"},
    "audit": {
        "page": "audit.html",
        "audit": "audit.json",
        "findings": "findings.csv",
        "corrected": "corrected",
    },
    "diff": {
        **_DIFF,
        "data": "data.png",
        "residuals": "refit/residuals.png",
        "map": "deviation_map.png",
    },
    "liquid_model": {"constants": "constants.csv", **_LIQUID_TABLES},
    "liquid_diff": {**_DIFF, "figures": "figures.png", "comparison": "comparison.png"},
    "liquid_page": {
        "page": "liquid_theory/index.html",
        "comparison": "liquid_theory/comparison.png",
    },
    "substance_page": {
        "page": "index.html",
        "residuals": "recommended/residuals.png",
        "versus": "versus",
    },
    "report": {"page": "index.html", "findings": "findings.csv", "manifest": "manifest.json"},
}
_OF_RECOMMENDED = {"liquid": "liquid.csv", "coolprop": "coolprop.json"}


def _tables_in(folder: str) -> list[str]:
    return [f"{folder}/{name}.csv" for name in ("saturated", "superheated", "liquid")]


# Within the task's folder.
_OWN_INPUTS = {
    "derive": {"fits": ["fits.json"]},
    "tabulate": {"model": ["model.json"]},
    "check": {"model": ["model.json"], "tables": _tables_in(".")},
    "plot": {"model": ["model.json"]},
    "diff": {
        "published": ["published/model.json"],
        "refit": ["refit/model.json"],
        "constants": ["refit/constants.csv"],
        "fits": ["refit/fits.json"],
    },
    "liquid_diff": {"recommended": ["../recommended/model.json"]},
    "liquid_page": {
        "recommended": ["recommended/model.json"],
        "constants": ["liquid_theory/constants.csv"],
        **{name: [f"liquid_theory/{file}"] for name, file in _LIQUID_TABLES.items()},
    },
    "substance_page": {
        "model": ["recommended/model.json"],
        "fits": ["recommended/fits.json"],
        "constants": ["recommended/constants.csv"],
        "consistency": ["recommended/consistency.csv"],
        "tables": _tables_in("recommended"),
        "martin_hou_model": ["martin_hou/model.json"],
        "martin_hou_constants": ["martin_hou/constants.csv"],
        "martin_hou_tables": _tables_in("martin_hou"),
        "warnings": ["warnings.txt"],
    },
}
# Within the folder of every task of another step.
_GATHERED_INPUTS = {
    "validate": {
        "consistency": ("check", ["consistency.csv"]),
        "residuals": ("fit", ["residuals.csv"]),
        "fit_warnings": ("fit", ["fit_warnings.txt"]),
    },
    "substance_page": {"published": ("diff", ["published/model.json"])},
    "report": {
        "audits": ("audit", ["audit.json"]),
        "summaries": ("diff", ["summary.json"]),
        "liquid_summaries": ("liquid_diff", ["summary.json"]),
        "warnings": ("validate", ["warnings.txt"]),
        "models": ("substance_page", ["recommended/model.json"]),
        "tables": ("substance_page", _tables_in("recommended")),
        "liquid_pages": ("liquid_page", ["liquid_theory/index.html"]),
    },
}


def _inputs(task: Task, plan: Plan) -> dict[str, list[Path]]:
    """Relative to results/."""
    folder = Path(task.substance, task.within_substance)
    inputs = {
        name: [Path(normpath(folder / file)) for file in files]
        for name, files in _OWN_INPUTS.get(task.step, {}).items()
    }
    for name, (step, files) in _GATHERED_INPUTS.get(task.step, {}).items():
        paths = (path for file in files for path in plan.files(step, file, task.substance))
        inputs[name] = [Path(path).relative_to(RESULTS) for path in paths]
    return inputs


def usual_job(
    task: Task, plan: Plan, data_folder: Path, results: Path = RESULTS, **params: Any
) -> Job:
    """Inputs that do not exist are left out: the first release's rules make fewer of them."""
    inputs = {
        name: [results / path for path in paths if (results / path).exists()]
        for name, paths in _inputs(task, plan).items()
    }
    if task.step == "report":
        inputs["raw"] = files_in(RAW_DATA)
    files = _OUTPUTS[task.step]
    if (task.step, task.model) == ("tabulate", "recommended"):
        files = files | _OF_RECOMMENDED
    folder = results / task.substance / task.within_substance
    outputs = {name: folder / file for name, file in files.items()}
    return Job(task, data_folder, inputs, outputs, params)
