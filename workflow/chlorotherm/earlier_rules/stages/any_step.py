"""Runs the step under whose name it is called."""

import sys

from chlorotherm.earlier_rules.jobs import job_for
from chlorotherm.steps.running.job import run_alone

if __name__ == "__main__":
    step = __spec__.name.rpartition(".")[2]
    run_alone(job_for(step, sys.argv[1:]))
