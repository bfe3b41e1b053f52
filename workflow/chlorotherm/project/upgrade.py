"""Bring the workflow files of a project made by `chlorotherm init` up to this release."""

import shutil
from pathlib import Path

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import atomic
from chlorotherm.project.output_folder import unused_folder
from chlorotherm.project.paths import files_in
from chlorotherm.project.scaffold import project_source

# The data, config/ and a cluster's profile are the user's.
_WORKFLOW = ("envs", "profiles/default", "workflow/captions", "workflow/rules")


def upgrade_project(target: Path) -> Path | None:
    """Returns the folder that keeps the replaced files, if there were any."""
    if not (target / "Snakefile").is_file():
        raise ChlorothermError(f"{target} is no project: it has no Snakefile")
    source = project_source()
    kept = unused_folder(target, "before_upgrade")
    files = [source / "Snakefile"]
    for part in _WORKFLOW:
        files += files_in(source / part)
    for new in files:
        relative = new.relative_to(source)
        old = target / relative
        if old.exists() and old.read_bytes() == new.read_bytes():
            continue
        if old.exists():
            (kept / relative).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(old, kept / relative)
        with atomic(old) as scratch:
            shutil.copyfile(new, scratch)
    return kept if kept.exists() else None
