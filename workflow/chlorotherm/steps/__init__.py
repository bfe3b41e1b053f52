"""The pipeline's jobs, one module a rule, so that each job imports only what it needs.

Each runs as `python -m chlorotherm.steps.STAGE results/SUBSTANCE/...`, given its output folder.
"""

import gc

# A job is short and mostly imports; looking for cycles that often would add a tenth to its time.
gc.set_threshold(1_000_000)
