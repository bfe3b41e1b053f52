"""Which code a step runs, so that a change to it, or to a package, reruns the step.

The imports are followed by reading the source as text, since importing every step would take
longer than a run that has nothing to do.
"""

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
def _content(file: Path) -> bytes:
    return file.read_bytes()


@cache
def _named_in(file: Path) -> list[Path]:
    """The modules and assets that a file names."""
    text = _content(file).decode(errors="replace")
    named = []
    for module, names in _IMPORT.findall(text):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        if base.is_dir():
            named += [base / f"{name}.py" for name in ("__init__", *re.findall(r"\w+", names))]
        else:
            named.append(base.with_suffix(".py"))
    if re.search(r"\biter_modules\(", text):  # a package that finds its own modules
        named += sorted(file.parent.rglob("*.py"))
    named += [_assets()[name] for name in _FILE_NAME.findall(text) if name in _assets()]
    return [path for path in dict.fromkeys(named) if path.is_file()]


def files_of(step: str) -> list[Path]:
    files = [PACKAGE / "steps" / f"{step}.py"]
    seen = set(files)
    for file in files:  # the list grows while it is walked
        new = [path for path in _named_in(file) if path not in seen]
        files += new
        seen.update(new)
    return files


@cache
def fingerprint(step: str) -> str:
    versions = repr((platform.python_version(), package_versions())).encode()
    content = b"".join(map(_content, files_of(step)))
    return hashlib.sha256(versions + content).hexdigest()[:16]
