"""The pipeline's jobs, one module a rule, so that each job imports only what it needs.

Each runs as `python -m chlorotherm.stages.STAGE results/SUBSTANCE/...`, given its output folder.
"""
