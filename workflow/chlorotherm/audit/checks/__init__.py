"""One file for each kind of table, constant or claim. See stages.py for how a check is run."""
