"""A new project. Nothing that exists is overwritten."""

import shutil
from pathlib import Path

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.paths import PACKAGE, files_in

PROJECT_PARTS = (
    "Snakefile",
    "config",
    "envs",
    "profiles",
    "raw_data",
    "workflow/captions",
    "workflow/rules",
)


def project_source() -> Path:
    """A wheel carries the project beside the package; a checkout has it two folders up."""
    installed = PACKAGE.with_name("chlorotherm_project")
    return installed if installed.is_dir() else PACKAGE.parents[1]


def init_project(target: Path) -> None:
    source = project_source()
    files = []
    for part in (source / name for name in PROJECT_PARTS):
        found = files_in(part) if part.is_dir() else [part]
        files += [file.relative_to(source) for file in found]
    if taken := [file for file in files if (target / file).exists()]:
        raise ChlorothermError(f"{target / taken[0]} exists already; choose an empty folder")
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / file, target / file)
