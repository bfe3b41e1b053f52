import re
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from chlorotherm import layout
from chlorotherm.errors import ChlorothermError, InputError, nearest_name
from chlorotherm.freshness import SMALL_TABLES, RawData
from chlorotherm.layout import MAIN_TABLES
from chlorotherm.pipeline import code, console, housekeeping
from chlorotherm.pipeline.launch import launch
from chlorotherm.twins import find_twins

CHOICES = {"units": ("paper", "SI"), "basis": ("molar", "mass"), "output": ("brief", "full")}
for key, value in config.items():
    if key not in CHOICES:
        raise WorkflowError(f"config: unknown key '{key}'; {nearest_name(key, CHOICES)}")
    if value not in CHOICES[key]:
        raise WorkflowError(f"config: {key} is '{value}'; {nearest_name(str(value), CHOICES[key])}")

RAW_DATA = Path("raw_data")
SUBSTANCES = [folder.name for folder in layout.folders_in(RAW_DATA)]
try:
    if problems := [p for name in SUBSTANCES for p in layout.name_problems(RAW_DATA / name)]:
        raise InputError(*problems)
    # Here and not in a hook, which --no-hooks would skip.
    if workflow.is_main_process and not workflow.output_settings.dryrun:
        housekeeping.hold_lock(Path.cwd())
except ChlorothermError as error:
    raise WorkflowError(str(error)) from None

FIRST_RUN = housekeeping.first_run()
DATA = {name: RawData(RAW_DATA / name) for name in SUBSTANCES}
TWINS = find_twins(DATA.values())
PAPERS = {name: layout.paper_folders(RAW_DATA / name) for name in SUBSTANCES}
MODELLED = {s: [p.name for p in PAPERS[s] if layout.has_martin_hou_models(p)] for s in SUBSTANCES}
LIQUID = {s: [p.name for p in PAPERS[s] if layout.has_liquid_models(p)] for s in SUBSTANCES}
MELTING = [s for s in SUBSTANCES if layout.has_liquid_theory(RAW_DATA / s)]
RECOMMENDED = [s for s in SUBSTANCES if layout.has_own_models(RAW_DATA / s)]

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
    model=f"{'|'.join(layout.OWN_MODELS)}|(?!(?:{LIQUID_NAMES})/)[^/]+/(?:published|refit)",
    theory=f"liquid_theory|(?:{LIQUID_NAMES})/(?:published|refit)",


# Raw data are not a job's inputs, which Snakemake judges by their dates. A digest of their content
# is one of its parameters.


def digest(choose):
    """A parameter that follows the files which `choose(data, folder)` picks."""

    def parameter(wildcards):
        data = DATA.get(wildcards.substance) or RawData(RAW_DATA / wildcards.substance)
        return data.digest(choose(data, "/".join(list(wildcards)[1:])))

    return parameter


def paper_of(folder):
    return folder.partition("/")[0]


all_data = digest(lambda data, _: data.hashes)
fittable_data = digest(lambda data, _: data.of_model("recommended"))
model_data = digest(lambda data, model: data.of_model(model))
paper_data = digest(lambda data, paper: data.own() + data.of_paper(paper))
theory_data = digest(lambda data, model: ["substance.yaml", *data.of_paper(paper_of(model))])
grid_data = digest(lambda data, model: data.of_model(model) + data.of_paper(paper_of(model), MAIN_TABLES))
check_data = digest(lambda data, model: data.own() + data.of_paper(paper_of(model), SMALL_TABLES))


def every_file():
    """A digest of raw_data/, with the files that belong to no substance."""
    everything = RawData(RAW_DATA)
    return everything.digest(everything.hashes)


def fits(wildcards):
    is_fitted = Path(wildcards.model).name != "published"
    return f"results/{wildcards.substance}/{wildcards.model}/fits.json" if is_fitted else FIRST_RUN


def checked_models(wildcards):
    models = layout.models_of(RAW_DATA / wildcards.substance)
    return [f"results/{wildcards.substance}/{model}/consistency.csv" for model in models]


def recommended_model(wildcards):
    return [f"results/{wildcards.substance}/recommended/model.json"] * (wildcards.substance in RECOMMENDED)


def modelled_papers(wildcards):
    return MODELLED[wildcards.substance]


def published_models(wildcards):
    return [f"results/{wildcards.substance}/{paper}/published/model.json" for paper in modelled_papers(wildcards)]


def run_stage(stage, folder, log, *options):
    """Run chlorotherm.stages.STAGE on the folder of results/ that has these parts."""
    arguments = [str(Path("results", *folder)), *options]
    if failure := launch(stage, arguments, Path(log[0]), one_of_many=workflow.is_main_process):
        raise WorkflowError(failure)


def outputs_of(jobs):
    return {Path(file) for job in jobs for file in job.output}


def begin():
    """Remove what is out of date first, so that a run that fails leaves none of it behind."""
    if config.get("output") != "full" and not workflow.output_settings.verbose:
        logger.addFilter(console.Brief())
    if workflow.touch:
        return
    housekeeping.remove(outputs_of(workflow.dag.needrun_jobs()))
    planned = outputs_of(workflow.dag.jobs)
    if Path("results/index.html") in planned:  # only then is every job known
        planned |= {Path(file) for job in workflow.dag.jobs for file in job.log}
        patterns = [str(file) for rule in workflow.rules for file in (*rule.output, *rule.log)]
        housekeeping.remove(list(housekeeping.left_over(patterns, planned)))


def conclude():
    summary = console.closing_summary(outputs_of(workflow.dag.jobs))
    if summary and not workflow.output_settings.quiet:
        print(summary, file=sys.stderr)
