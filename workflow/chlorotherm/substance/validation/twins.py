"""Substances that were copied from one another and not wholly rewritten."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from chlorotherm.project.freshness import RawData
from chlorotherm.substance.contents import settings_of

_FEWEST_BYTES = 60  # a shorter file is an empty table, as in every skeleton


def _marks(data: RawData) -> dict[str, tuple[str, str]]:
    """What no two substances share by chance: each with its file, and its name in a warning."""
    marks = {}
    critical = settings_of(data.folder / "substance.yaml").get("critical")
    if isinstance(critical, dict) and critical.get("T") and critical.get("P"):
        marks[f"{critical['T']} {critical['P']}"] = ("substance.yaml", "the critical point")
    for name in data.own():
        if name.startswith("data/") and (data.folder / name).stat().st_size >= _FEWEST_BYTES:
            marks[data.hashes[name]] = (name, "this file")
    return marks


def find_twins(substances: Iterable[RawData]) -> dict[Path, list[str]]:
    """For each folder, warnings of what another folder holds too."""
    owners = defaultdict(list)
    for data in substances:
        for mark, (file, what) in _marks(data).items():
            owners[mark].append((data.folder, file, what))
    found = defaultdict(list)
    for members in owners.values():
        for folder, file, what in members:
            other = next((other for other, *_ in members if other != folder), None)
            if other is None:
                continue
            found[folder].append(
                f"{(folder / file).as_posix()}:1: {what} is the same as in '{other.name}'; "
                "was one folder copied from the other?"
            )
    return found
