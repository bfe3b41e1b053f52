"""A new substance's folder. Nothing that exists is overwritten."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import write_text
from chlorotherm.project.paths import PACKAGE
from chlorotherm.sources.file_text import yaml_text


def new_folder(name: str, raw_data: Path) -> Path:
    """Where a new substance of this name goes."""
    if (
        not re.fullmatch(r"[\w(][\w ,.()+'-]{0,99}", name)
        or name.startswith("_")
        or name != name.strip()
    ):
        raise ChlorothermError(
            f"'{name}' cannot name a folder; use letters, digits, spaces and , . ( ) + - _"
        )
    if (folder := raw_data / name).exists():
        raise ChlorothermError(f"{folder} exists already")
    return folder


def write_folder(folder: Path, files: dict[str, str]) -> None:
    """The folder appears whole or not at all."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".", dir=folder.parent) as scratch:
        for path, text in files.items():
            write_text(Path(scratch, "new", path), text)
        Path(scratch, "new").rename(folder)


def add_substance(name: str, raw_data: Path) -> Path:
    folder = new_folder(name, raw_data)
    skeleton = (PACKAGE / "sources/skeleton.yaml").read_text(encoding="utf-8")
    files = {
        "substance.yaml": skeleton.replace("@NAME@", yaml_text(name.replace("_", " "))),
        "data/saturation.csv": "T [K],P [kPa],rho_l [kg/m^3]\n",
        "data/ideal_gas.csv": "T [K],Cp_ideal [J/(mol K)]\n",
    }
    write_folder(folder, files)
    return folder
