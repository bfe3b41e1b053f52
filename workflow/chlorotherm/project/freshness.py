"""Which raw data a result rests on, and whether it still follows from them.

Only content counts. A file's date says nothing: copies and downloads keep old ones.
"""

import hashlib
import os
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from pathlib import Path

from chlorotherm.project.files import file_hash, read_json, write_json, write_text
from chlorotherm.project.paths import MAIN_TABLES, RAW_DATA, RESULTS, SMALL_TABLES, files_in

_MODEL_BASIS = "built_from.json"
_TABLES_BASIS = "tabulated_from.txt"


def digest(files: Iterable[Path], hash_of: Callable[[Path], str] = file_hash) -> str:
    """Changes with these files' names and content."""
    content = repr(sorted((path.as_posix(), hash_of(path)) for path in files))
    return hashlib.sha256(content.encode(errors="replace")).hexdigest()[:16]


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
        other_tables = {*MAIN_TABLES, *SMALL_TABLES} - set(tables)
        wanted_main_tables = set(tables) & set(MAIN_TABLES)
        stems = {Path(name).with_suffix("") for name in names}

        def is_read(file: Path) -> bool:
            # A main table that has no file of its own name is looked for in every other.
            is_searched = any(file.with_name(table) not in stems for table in wanted_main_tables)
            return is_searched or file.stem not in other_tables

        return [name for name in names if is_read(Path(name))]

    def of_model(self, model: str) -> list[str]:
        """What the constants of `recommended`, `PAPER/refit` and the like rest on."""
        paper, _, name = model.rpartition("/")
        if name == "published":
            return ["substance.yaml", *self.of_paper(paper, MAIN_TABLES)]
        return self.own() + self.of_paper(paper, ["saturated"])


def _basis(data_folder: Path, model: str) -> dict[str, str | None]:
    data = RawData(data_folder)
    return {name: data.hashes.get(name) for name in data.of_model(model)}


def record_basis(record: Path, data_folder: Path, model: str) -> None:
    write_json(record, _basis(data_folder, model))


def out_of_date(model_file: Path) -> str:
    """Why a model in a project's results/ no longer follows from its raw_data/, or nothing."""
    folder = model_file.resolve().parent
    results = next((parent for parent in folder.parents[1:3] if parent.name == RESULTS.name), None)
    if results is None or not (results.parent / RAW_DATA).is_dir():
        return ""
    substance, *model = folder.relative_to(results).parts
    data_folder = results.parent / RAW_DATA / substance
    if not data_folder.is_dir():
        return f"this model is out of date: raw_data/{substance} is gone; run snakemake"
    try:
        then = dict(read_json(folder / _MODEL_BASIS))
    except (OSError, ValueError, TypeError):
        return ""  # from a release that kept no record
    now = _basis(data_folder, "/".join(model))
    for name in sorted(then | now):
        if then.get(name) != now.get(name):
            return (
                f"this model is out of date: raw_data/{substance}/{name} has changed; run snakemake"
            )
    return ""


def record_tabulation(record: Path, model_file: Path) -> None:
    write_text(record, f"{file_hash(model_file)}\n")


def tables_follow_model(folder: Path) -> bool | None:
    """Whether a model's folder holds that model's tables. None if an earlier release made them."""
    record = folder / _TABLES_BASIS
    if not record.is_file():
        return None
    return record.read_text(encoding="utf-8").strip() == file_hash(folder / "model.json")
