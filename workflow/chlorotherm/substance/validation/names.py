"""Folder names that a run cannot take."""

import re
from pathlib import Path

from chlorotherm.errors import Problem
from chlorotherm.project.paths import RESERVED, paper_folders


def name_problems(substance: Path) -> list[Problem]:
    """Folder names that cannot stand in the paths of results."""
    problems = []
    for folder in (substance, *paper_folders(substance)):
        name = folder.absolute().name
        if sign := re.search(r"[{}\x00-\x1f]|<.*>", name):
            cause = f"Snakemake cannot take {sign[0]!r} in a folder's name; rename the folder"
            problems.append(Problem(folder, 1, cause))
        elif name in RESERVED:
            problems.append(Problem(folder, 1, f"the name '{name}' is reserved; rename the folder"))
    return problems
