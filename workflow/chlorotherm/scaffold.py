"""New projects and new substances. Nothing that exists is overwritten."""

import json
import re
import shutil
from pathlib import Path

from chlorotherm.errors import ChlorothermError
from chlorotherm.files import write_text
from chlorotherm.layout import PACKAGE, files_in

PROJECT_PARTS = (
    "Snakefile",
    "config",
    "envs",
    "profiles",
    "raw_data",
    "workflow/captions",
    "workflow/rules",
)


def _project_source() -> Path:
    """A wheel carries the project beside the package; a checkout has it two folders up."""
    installed = PACKAGE.with_name("chlorotherm_project")
    return installed if installed.is_dir() else PACKAGE.parents[1]


def init_project(target: Path) -> None:
    source = _project_source()
    parts = [source / part for part in PROJECT_PARTS]
    files = [
        file.relative_to(source)
        for part in parts
        for file in (files_in(part) if part.is_dir() else [part])
    ]
    if taken := [file for file in files if (target / file).exists()]:
        raise ChlorothermError(f"{target / taken[0]} exists already; choose an empty folder")
    for file in files:
        (target / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / file, target / file)


def add_substance(name: str, raw_data: Path) -> Path:
    if (
        not re.fullmatch(r"[\w(][\w ,.()+'-]{0,99}", name)
        or name.startswith("_")
        or name != name.strip()
    ):
        raise ChlorothermError(
            f"'{name}' cannot name a folder; use letters, digits, spaces and , . ( ) + - _"
        )
    folder = raw_data / name
    if folder.exists():
        raise ChlorothermError(f"{folder} exists already")
    skeleton = (PACKAGE / "skeleton/substance.yaml").read_text(encoding="utf-8")
    write_text(
        folder / "substance.yaml",
        skeleton.replace("@NAME@", json.dumps(name.replace("_", " "), ensure_ascii=False)),
    )
    write_text(folder / "data/saturation.csv", "T [K],P [kPa],rho_l [kg/m^3]\n")
    write_text(folder / "data/ideal_gas.csv", "T [K],Cp_ideal [J/(mol K)]\n")
    return folder
