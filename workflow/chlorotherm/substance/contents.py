"""Which models follow from a substance's folder.

The Snakefile imports this on every run, so it loads nothing heavy and validates nothing.
"""

from functools import lru_cache
from pathlib import Path
from typing import Any

from chlorotherm.errors import InputError
from chlorotherm.project.files import file_hash
from chlorotherm.project.paths import OWN_MODELS, PAPER_MODELS, paper_folders
from chlorotherm.reading.yaml_file import read_yaml


@lru_cache(maxsize=1024)
def _parsed(path: Path, _hash: str) -> dict[str, Any]:
    try:
        content = read_yaml(path).content
    except InputError:
        return {}
    return content if isinstance(content, dict) else {}


def settings_of(path: Path) -> dict[str, Any]:
    """A YAML file's top level. An unreadable one declares nothing; its jobs will say why."""
    return _parsed(path, file_hash(path))


def _gives(substance: Path, section: str, *keys: str) -> bool:
    given = settings_of(substance / "substance.yaml").get(section)
    return isinstance(given, dict) and all(map(given.get, keys))


def has_liquid_models(paper: Path) -> bool:
    theory = settings_of(paper / "paper.yaml").get("theory")
    return str(theory).strip() == "significant_structure"


def has_martin_hou_models(paper: Path) -> bool:
    """Without constants to replay and measured rows to refit, a paper is only audited."""
    settings = settings_of(paper / "paper.yaml")
    has_both = bool(settings.get("equation_of_state") and settings.get("measured"))
    return has_both and not has_liquid_models(paper)


def has_own_models(substance: Path) -> bool:
    """A folder with papers and no data sets is there for the audit alone."""
    datasets = settings_of(substance / "substance.yaml").get("datasets")
    return bool(datasets) or not paper_folders(substance)


def has_liquid_theory(substance: Path) -> bool:
    return _gives(substance, "melting", "P", "V_l", "dH_vap")


def states_critical_point(substance: Path) -> bool:
    """If not, opening the substance reads all its data sets, to estimate the point from them."""
    return _gives(substance, "critical", "T", "P")


def models_of(substance: Path) -> list[str]:
    """The folders under results/SUBSTANCE/ that get a model.json."""
    papers = filter(has_martin_hou_models, paper_folders(substance))
    own = list(OWN_MODELS) if has_own_models(substance) else []
    return own + [f"{paper.name}/{model}" for paper in papers for model in PAPER_MODELS]
