"""How steps are run. The Snakefile imports this on every run, so it loads nothing heavy."""
