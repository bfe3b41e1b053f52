"""What lies under raw_data/, and which code each stage runs.

The Snakefile imports this on every run, so it loads nothing heavy and validates nothing.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from chlorotherm.data.text import MAX_YAML_BYTES, read_text
from chlorotherm.errors import InputError

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^\s*from (chlorotherm[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def folders_in(parent: Path) -> list[Path]:
    return sorted(p for p in parent.glob("*") if p.is_dir() and not p.name.startswith((".", "_")))


def paper_folders(substance: Path) -> list[Path]:
    return folders_in(substance / "papers")


def files_in(folder: Path) -> list[Path]:
    """Without the hidden and lock files that editors and spreadsheets leave."""
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(
        p for p in found if not any(part[0] in ".~" for part in p.relative_to(folder).parts)
    )


def declares(path: Path, key: str, value: str = "") -> bool:
    """Whether a YAML file has this key, with this value if one is named."""
    try:
        text = re.sub(r"(?m)(^|\s)#.*$", "", read_text(path, MAX_YAML_BYTES))
    except InputError:
        return False
    return bool(
        re.search(
            rf"(?m)(^|[{{,])[ \t]*[\"']?{key}[\"']?[ \t]*:(?![ \t]*\[\])\s*[\"']?{value}", text
        )
    )


def has_martin_hou_models(paper: Path) -> bool:
    """Without constants to replay and measured rows to refit, a paper is only audited."""
    return all(declares(paper / "paper.yaml", key) for key in ("equation_of_state", "measured"))


def has_liquid_models(paper: Path) -> bool:
    return declares(paper / "paper.yaml", "theory", "significant_structure")


@cache
def _source(file: Path) -> tuple[str, list[Path]]:
    """A module's text, and the files of the modules that it imports."""
    text, imported = file.read_text(encoding="utf-8"), []
    for module, names in _IMPORT.findall(text):
        base = PACKAGE.joinpath(*module.split(".")[1:])
        imported += (
            [base / f"{name}.py" for name in re.findall(r"\w+", names)]
            if base.is_dir()
            else [base.with_suffix(".py")]
        )
    templates = [PACKAGE / "report/templates" / name for name in re.findall(r'"(\w+\.html)"', text)]
    return text, [path for path in imported + templates if path.is_file()]


@cache
def code_hash(stage: str) -> str:
    """Changes with the stage's code and templates, and all that they import."""
    files = [PACKAGE / "stages" / f"{stage}.py"]
    for file in files:
        files += [path for path in dict.fromkeys(_source(file)[1]) if path not in files]
    return hashlib.sha256("".join(_source(file)[0] for file in files).encode()).hexdigest()[:16]
