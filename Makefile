PYTHON ?= python3
CORES ?= 4
VENV := .venv/bin/python

.PHONY: all test quick-test lint notebooks benchmarks

all: .venv/installed
	$(VENV) -m snakemake --cores $(CORES)

test: .venv/installed
	$(VENV) -m pytest $(ARGS)

quick-test: .venv/installed
	OPENBLAS_NUM_THREADS=1 $(VENV) -m pytest -m "not pipeline" -n auto --dist worksteal $(ARGS)

notebooks: .venv/installed
	$(VENV) -m jupyterlab notebooks $(ARGS)

lint: .venv/installed
	$(VENV) -m ruff check .
	$(VENV) -m ruff format --check .
	$(VENV) -m mypy
	.venv/bin/lint-imports --no-cache --no-logo
	$(VENV) -m snakemake --lint

benchmarks: all
	$(VENV) -m benchmarks.recommended
	$(VENV) -m benchmarks.constant_intervals
	for part in pipeline coverage estimates shipped; do $(VENV) -m benchmarks.handbooks $$part || exit; done
	$(VENV) -m benchmarks.names
	$(VENV) -m benchmarks.coolprop_pairs
	$(VENV) -m benchmarks.fitters
	$(VENV) -m benchmarks.speed
	$(VENV) -m benchmarks.headers
	$(VENV) -m benchmarks.audit

.venv/installed: pyproject.toml envs/requirements.txt envs/requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(VENV) -m pip install --quiet --requirement envs/requirements-dev.txt
	$(VENV) -m pip install --quiet --no-deps --editable .
	touch $@
