"""`python -m chlorotherm.steps logs/.../fit.json` runs the job that this record describes."""

import sys
from pathlib import Path

from chlorotherm.steps.running.job import run_recorded

if __name__ == "__main__":
    run_recorded(Path(sys.argv[1]))
