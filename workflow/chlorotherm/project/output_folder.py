"""Write into a folder that the user names, and replace only what a command wrote there itself.

The folder keeps a hidden list of the files that were written, each with its hash. A file that is
not on the list, or has been edited since, is the user's.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import atomic, file_hash, read_json, write_json
from chlorotherm.project.locks import changing

_LIST = ".written.json"
_PAGE = "audit.html"
_PAGE_MARK = "· chlorotherm</title>".encode()


def unused_folder(parent: Path, stem: str) -> Path:
    """The first of STEM_1, STEM_2, … that does not exist."""
    candidates = (parent / f"{stem}_{number}" for number in count(1))
    return next(folder for folder in candidates if not folder.exists())


def _written(folder: Path) -> dict[str, str]:
    try:
        return dict(read_json(folder / _LIST))
    except (OSError, ValueError, TypeError):
        return {}


def _is_from_before_the_list(folder: Path, name: str, written: dict[str, str]) -> bool:
    """Earlier releases kept no list. Their files lie beside their page, or one folder below it."""
    for parent in Path(name).parents[:2]:
        page = parent / _PAGE
        if (folder / page).is_file() and page.as_posix() not in written:
            return _PAGE_MARK in (folder / page).read_bytes()
    return False


def _doubtful(folder: Path, hashes: dict[str, str], written: dict[str, str]) -> list[str]:
    """The files in the way that an earlier release may have written. Any other is refused."""
    doubtful = []
    for name, new_hash in hashes.items():
        target = folder / name
        if not target.exists() or file_hash(target) in (new_hash, written.get(name)):
            continue
        if name in written:
            cause = "has been edited since chlorotherm wrote it"
        elif _is_from_before_the_list(folder, name, written):
            doubtful.append(name)
            continue
        else:
            cause = "exists, and chlorotherm did not write it"
        raise ChlorothermError(f"{target} {cause}; move it, or write the output elsewhere")
    return doubtful


def _publish(staging: Path, folder: Path) -> None:
    files = sorted(path for path in staging.rglob("*") if path.is_file())
    hashes = {path.relative_to(staging).as_posix(): file_hash(path) for path in files}
    written = _written(folder)
    kept = unused_folder(folder, "replaced")
    for name in _doubtful(folder, hashes, written):
        (kept / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).rename(kept / name)
    try:
        for name, new_hash in hashes.items():
            with atomic(folder / name) as scratch:
                shutil.copyfile(staging / name, scratch)
            written[name] = new_hash
    finally:
        write_json(folder / _LIST, written)


@contextmanager
def output_folder(folder: Path) -> Iterator[Path]:
    """Yield a scratch folder, whose files then go to `folder`: all, or none if one is refused."""
    with TemporaryDirectory() as scratch:
        staging = Path(scratch)
        yield staging
        if any(staging.iterdir()):
            folder.mkdir(parents=True, exist_ok=True)
            with changing(folder):
                _publish(staging, folder)


def outside_raw_data(path: Path) -> None:
    if any((parent / "substance.yaml").exists() for parent in [path, *path.resolve().parents]):
        raise ChlorothermError(
            f"{path} lies among a substance's own files; write the output elsewhere"
        )
