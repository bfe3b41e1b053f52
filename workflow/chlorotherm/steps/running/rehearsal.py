"""The steps that can refuse a substance, run in a scratch folder, so `check` agrees with a run."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from chlorotherm.errors import InputError, Problem, collecting
from chlorotherm.steps.running.job import Job, carry_out
from chlorotherm.steps.running.plan import Plan, Task
from chlorotherm.steps.running.usual_jobs import usual_job

_MODEL_STEPS = ("fit", "derive", "tabulate", "check", "liquid_model")
_PARAMS: dict[str, Any] = {"units": "paper", "basis": "molar", "twins": []}


def rehearse(source: Path) -> list[str]:
    """The warnings that a run on this substance's folder would give. Raises all its errors."""
    plan = Plan([source])
    name = plan[0].substance
    errors: list[Problem] = []
    with TemporaryDirectory() as scratch:

        def run(task: Task) -> Job:
            job = usual_job(task, plan, source, Path(scratch), **_PARAMS)
            carry_out(job)
            return job

        with collecting(errors):
            run(Task("admit", name))
        may_fit = not errors
        models = dict.fromkeys(t.within_substance for t in plan if t.step in _MODEL_STEPS)
        for model in models:
            chain = [t for t in plan if t.step in _MODEL_STEPS and t.within_substance == model]
            if may_fit or chain[0].step != "fit":
                with collecting(errors):
                    for task in chain:
                        run(task)
        with collecting(errors):
            warnings = run(Task("validate", name)).output("warnings")
        if errors:
            raise InputError(*errors)
        return warnings.read_text(encoding="utf-8").splitlines()
