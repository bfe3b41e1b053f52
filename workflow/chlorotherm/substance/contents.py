"""Which models follow from a substance's folder.

The Snakefile imports this on every run, so it loads nothing heavy and validates nothing.
"""

from pathlib import Path
from typing import Any

from chlorotherm.errors import InputError
from chlorotherm.project.paths import OWN_MODELS, PAPER_MODELS, paper_folders


def settings_of(path: Path) -> dict[str, Any]:
    """A YAML file's top level. An unreadable one declares nothing; its jobs will say why."""
    from chlorotherm.reading.yaml_file import read_yaml

    try:
        content = read_yaml(path).content
    except InputError:
        return {}
    return content if isinstance(content, dict) else {}


def declares(path: Path, key: str, value: str = "") -> bool:
    """Whether a YAML file gives this key any value, or the named one."""
    found = settings_of(path).get(key)
    return str(found).strip() == value if value else bool(found)


def has_martin_hou_models(paper: Path) -> bool:
    """Without constants to replay and measured rows to refit, a paper is only audited."""
    keys = ("equation_of_state", "measured")
    return all(map(settings_of(paper / "paper.yaml").get, keys)) and not has_liquid_models(paper)


def has_liquid_models(paper: Path) -> bool:
    return declares(paper / "paper.yaml", "theory", "significant_structure")


def has_own_models(substance: Path) -> bool:
    """A folder with papers and no data sets is there for the audit alone."""
    return declares(substance / "substance.yaml", "datasets") or not paper_folders(substance)


def has_liquid_theory(substance: Path) -> bool:
    melting = settings_of(substance / "substance.yaml").get("melting")
    return isinstance(melting, dict) and all(map(melting.get, ("P", "V_l", "dH_vap")))


def models_of(substance: Path) -> list[str]:
    """The folders under results/SUBSTANCE/ that get a model.json."""
    papers = filter(has_martin_hou_models, paper_folders(substance))
    own = list(OWN_MODELS) if has_own_models(substance) else []
    return own + [f"{paper.name}/{model}" for paper in papers for model in PAPER_MODELS]
