"""Which raw data a job may read, and whether a model still follows from them.

Only content counts. A file's date says nothing: copies and downloads keep old ones.
"""

import hashlib
import os
from collections.abc import Collection, Iterable
from functools import cached_property
from pathlib import Path

from chlorotherm.project.files import file_hash, read_json, write_json
from chlorotherm.project.paths import MAIN_TABLES, files_in

RECORD = "built_from.json"
SMALL_TABLES = ("simpson", "pressures", "liquid_heat_capacity")


class RawData:
    """A substance's files, by their paths within its folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def hashes(self) -> dict[str, str]:
        settings = self.folder / "substance.yaml"
        text = settings.read_bytes() if settings.is_file() else b""
        # Editors leave hidden files, so one counts only if substance.yaml names it.
        named = [p for p in self.folder.rglob("*") if os.fsencode(p.name) in text and p.is_file()]
        files = sorted({*files_in(self.folder), *named})
        return {path.relative_to(self.folder).as_posix(): file_hash(path) for path in files}

    def own(self) -> list[str]:
        """substance.yaml and the data sets outside papers/."""
        return [name for name in self.hashes if not name.startswith("papers/")]

    def of_paper(self, paper: str = "", tables: Collection[str] | None = None) -> list[str]:
        """Files of one paper or of all. With `tables`, without those named as other tables."""
        start = f"papers/{paper}/" if paper else "papers/"
        names = [name for name in self.hashes if name.startswith(start)]
        if tables is None:
            return names
        others, stems = (
            {*MAIN_TABLES, *SMALL_TABLES} - set(tables),
            {Path(n).with_suffix("") for n in names},
        )
        # A main table that has no file of its own name is looked for in every other.
        wanted = set(tables) & set(MAIN_TABLES)
        return [
            name
            for name in names
            if Path(name).stem not in others
            or any(Path(name).with_name(t) not in stems for t in wanted)
        ]

    def of_model(self, model: str) -> list[str]:
        """What the constants of `recommended`, `PAPER/refit` and the like rest on."""
        paper, _, name = model.rpartition("/")
        if name == "published":
            return ["substance.yaml", *self.of_paper(paper, MAIN_TABLES)]
        return self.own() + self.of_paper(paper, ["saturated"])

    def digest(self, names: Iterable[str]) -> str:
        """Changes with these files' content, and with the list of files in their folders."""
        chosen = sorted(set(names))
        folders = {Path(name).parent for name in chosen}
        beside = [name for name in self.hashes if Path(name).parent in folders]
        content = repr(([(name, self.hashes.get(name)) for name in chosen], beside))
        return hashlib.sha256(content.encode(errors="replace")).hexdigest()[:16]


def _basis(data_folder: Path, model: str) -> dict[str, str | None]:
    data = RawData(data_folder)
    return {name: data.hashes.get(name) for name in data.of_model(model)}


def record_basis(model_folder: Path, data_folder: Path, model: str) -> None:
    write_json(model_folder / RECORD, _basis(data_folder, model))


def out_of_date(model_file: Path) -> str:
    """Why a model in a project's results/ no longer follows from its raw_data/, or nothing."""
    folder = model_file.resolve().parent
    results = next((parent for parent in folder.parents[1:3] if parent.name == "results"), None)
    if results is None or not (results.parent / "raw_data").is_dir():
        return ""
    substance, *model = folder.relative_to(results).parts
    data_folder = results.parent / "raw_data" / substance
    if not data_folder.is_dir():
        return f"this model is out of date: raw_data/{substance} is gone; run snakemake"
    try:
        then = dict(read_json(folder / RECORD))
    except (OSError, ValueError, TypeError):
        return ""  # from a release that kept no record
    now = _basis(data_folder, "/".join(model))
    for name in sorted(then | now):
        if then.get(name) != now.get(name):
            return (
                f"this model is out of date: raw_data/{substance}/{name} has changed; run snakemake"
            )
    return ""
