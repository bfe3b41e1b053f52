import re
import sys
from functools import cache
from pathlib import Path

from snakemake.exceptions import WorkflowError

from chlorotherm.errors import ChlorothermError, InputError, nearest_name
from chlorotherm.project.files import file_hash
from chlorotherm.project.freshness import RawData, digest
from chlorotherm.project.paths import MAIN_TABLES, RAW_DATA, SMALL_TABLES, files_in, folders_in
from chlorotherm.steps.running import beginning, clearing, console
from chlorotherm.steps.running.code import fingerprint
from chlorotherm.steps.running.job import job_of_rule
from chlorotherm.steps.running.launch import launch
from chlorotherm.steps.running.plan import Plan, Task
from chlorotherm.substance.contents import states_critical_point
from chlorotherm.substance.validation.names import name_problems
from chlorotherm.substance.validation.twins import find_twins

CHOICES = {"units": ("paper", "SI"), "basis": ("molar", "mass"), "output": ("brief", "full")}
for key, value in config.items():
    if key not in CHOICES:
        raise WorkflowError(f"config: unknown key '{key}'; {nearest_name(key, CHOICES)}")
    if value not in CHOICES[key]:
        raise WorkflowError(f"config: {key} is '{value}'; {nearest_name(str(value), CHOICES[key])}")

SUBSTANCES = folders_in(RAW_DATA)
try:
    if problems := [problem for folder in SUBSTANCES for problem in name_problems(folder)]:
        raise InputError(*problems)
    # Here and not in a hook, which --no-hooks would skip.
    if workflow.is_main_process and not workflow.output_settings.dryrun:
        beginning.hold_lock(Path.cwd())
except ChlorothermError as error:
    raise WorkflowError(str(error)) from None

PLAN = Plan(SUBSTANCES)
FIRST_RUN = local(beginning.first_run())
LIQUID_PAPERS = "|".join(re.escape(task.paper) for task in PLAN if task.step == "liquid_diff") or "(?!)"


wildcard_constraints:
    substance="[^/]+",
    paper="[^/]+",
    model=f"recommended|martin_hou|(?!(?:{LIQUID_PAPERS})/)[^/]+/(?:published|refit)",
    theory=f"liquid_theory|(?:{LIQUID_PAPERS})/(?:published|refit)",


# The raw data that each kind of job reads.


@cache
def raw_data(substance):
    return RawData(RAW_DATA / substance)


# With the files that belong to no substance, and the hidden ones that a substance.yaml names.
RAW_FILES = sorted(
    {*files_in(RAW_DATA), *(folder / name for folder in SUBSTANCES for name in raw_data(folder.name).hashes)}
)
# Snakemake takes <word> in a path for a variable. Such a file is no input, but is in every digest.
UNNAMEABLE = [path for path in RAW_FILES if re.search(r"<\w+>", str(path))]


def raw_paths(wildcards, names):
    """Of the named files, those that exist. A job says better than Snakemake what is missing."""
    data = raw_data(wildcards.substance)
    if not states_critical_point(data.folder):
        names = [*names, *data.of_model("recommended")]
    paths = (data.folder / name for name in data.hashes if name in names)
    return [path.as_posix() for path in paths if path not in UNNAMEABLE]


def paper_files(wildcards, model, tables=None):
    """Of the paper that a model belongs to, if it belongs to one."""
    paper = model.rpartition("/")[0]
    return raw_data(wildcards.substance).of_paper(paper, tables) if paper else []


def substance_data(wildcards):
    return raw_paths(wildcards, raw_data(wildcards.substance).hashes)


def fittable_data(wildcards):
    return raw_paths(wildcards, raw_data(wildcards.substance).of_model("recommended"))


def model_data(wildcards):
    return raw_paths(wildcards, raw_data(wildcards.substance).of_model(wildcards.model))


def grid_data(wildcards):
    return raw_paths(wildcards, ["substance.yaml", *paper_files(wildcards, wildcards.model, MAIN_TABLES)])


def check_data(wildcards):
    own = raw_data(wildcards.substance).own()
    return raw_paths(wildcards, own + paper_files(wildcards, wildcards.model, SMALL_TABLES))


def paper_data(wildcards):
    data = raw_data(wildcards.substance)
    return raw_paths(wildcards, data.own() + data.of_paper(wildcards.paper))


def theory_data(wildcards):
    return raw_paths(wildcards, ["substance.yaml", *paper_files(wildcards, wildcards.theory)])


def project_data(wildcards):
    return [path.as_posix() for path in RAW_FILES if path not in UNNAMEABLE]


cached_hash = cache(file_hash)


def content_of(files):
    """A parameter that follows the content of inputs. Their dates can lie: a copy keeps its own."""
    return lambda wildcards: digest([*map(Path, files(wildcards)), *UNNAMEABLE], cached_hash)


@cache
def all_twins():
    return find_twins(raw_data(folder.name) for folder in SUBSTANCES)


def twins(wildcards):
    return all_twins()[RAW_DATA / wildcards.substance]


# The results that a job reads, where they depend on what the substance has.


def gathered(step, *names):
    """These files from each task of a step: the substance's own tasks, or else all."""

    def files(wildcards):
        substance = wildcards.get("substance", "")
        return [file for name in names for file in PLAN.files(step, name, substance)]

    return files


def fits(wildcards):
    if Path(wildcards.model).name == "published":
        return []
    return f"results/{wildcards.substance}/{wildcards.model}/fits.json"


def model_tables(wildcards):
    names = [*MAIN_TABLES, "liquid"] if wildcards.model == "recommended" else MAIN_TABLES
    return [f"results/{wildcards.substance}/{wildcards.model}/{name}.csv" for name in names]


def every_result(wildcards):
    """Not the report alone, so that any file that has been deleted is made again."""
    files = []
    for task in PLAN:
        is_recommended_table = (task.step, task.model) == ("tabulate", "recommended")
        name = "tabulate_recommended" if is_recommended_table else task.step
        model = task.within_substance
        values = {"substance": task.substance, "paper": task.paper, "model": model, "theory": model}
        for pattern in getattr(rules, name).output:
            # A storage plugin puts a folder of its own in front.
            files.append(pattern[pattern.rindex("results/") :].format(**values))
    return files


def run_step(step, wildcards, input, output, params, log):
    """Hand a rule's files and parameters to chlorotherm.steps.STEP."""
    task = Task.at(step, "/".join(wildcards))
    text, record = map(Path, log)
    job = job_of_rule(task, dict(input.items()), dict(output.items()), dict(params.items()), text)
    if failure := launch(job, record, text, one_of_many=workflow.is_main_process):
        raise WorkflowError(failure)


SUMMARY = console.Summary(PLAN.files("validate", "warnings.txt"))


def begin():
    if config.get("output") != "full" and not workflow.output_settings.verbose:
        logger.addFilter(console.Brief())
    for path in beginning.date_today(RAW_FILES):
        logger.warning(f"warning: {path} was dated in the future, and now has today's date")
    if not workflow.touch:
        clearing.remove(clearing.orphans(PLAN))


def conclude():
    if not workflow.output_settings.quiet and (text := SUMMARY.text()):
        print(text, file=sys.stderr)
