"""Which code a stage runs, so that a change to it, or to a package, reruns the stage."""

import hashlib
import platform
import re
from functools import cache
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path

from chlorotherm.project.paths import PACKAGE, files_in

_IMPORT = re.compile(r"^\s*from (chlorotherm[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FILE_NAME = re.compile(r"([\w-]+\.\w+)[\"']")


@cache
def package_versions() -> dict[str, str]:
    """Of chlorotherm and all that it requires."""
    required = (line for line in requires("chlorotherm") or () if "extra ==" not in line)
    versions = {}
    for name in ["chlorotherm", *(re.split(r"[^\w.-]", line)[0] for line in required)]:
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            versions[name] = "absent"
    return versions


@cache
def _assets() -> dict[str, Path]:
    """Templates and data files, by name."""
    return {path.name: path for path in files_in(PACKAGE) if path.suffix not in (".py", ".pyc")}


@cache
def _source(file: Path) -> tuple[bytes, list[Path]]:
    """A file's content, and the modules and assets that it names."""
    content, named = file.read_bytes(), []
    text = content.decode(errors="replace")
    for module, names in _IMPORT.findall(text):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        members = ["__init__", *re.findall(r"\w+", names)]
        named += [base.with_suffix(".py"), *(base / f"{name}.py" for name in members)]
    if "iter_modules" in text:  # a package that finds its own modules
        named += sorted(file.parent.rglob("*.py"))
    named += [_assets()[name] for name in _FILE_NAME.findall(text) if name in _assets()]
    return content, [path for path in dict.fromkeys(named) if path.is_file()]


def files_of(stage: str) -> list[Path]:
    files = [PACKAGE / "steps" / f"{stage}.py"]
    for file in files:
        files += [path for path in _source(file)[1] if path not in files]
    return files


@cache
def fingerprint(stage: str) -> str:
    versions = repr((platform.python_version(), package_versions())).encode()
    content = b"".join(_source(file)[0] for file in files_of(stage))
    return hashlib.sha256(versions + content).hexdigest()[:16]
