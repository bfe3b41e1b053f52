"""`chlorotherm.layout`, for the rules of both the first release and the second."""

from pathlib import Path

from chlorotherm.project.paths import MAIN_TABLES, OWN_MODELS, files_in, folders_in, paper_folders
from chlorotherm.steps.running.code import fingerprint as code_hash
from chlorotherm.substance.contents import (
    has_liquid_models,
    has_liquid_theory,
    has_martin_hou_models,
    has_own_models,
    models_of,
    settings_of,
)
from chlorotherm.substance.validation.names import name_problems

__all__ = [
    "MAIN_TABLES",
    "OWN_MODELS",
    "code_hash",
    "declares",
    "files_in",
    "folders_in",
    "has_liquid_models",
    "has_liquid_theory",
    "has_martin_hou_models",
    "has_own_models",
    "models_of",
    "name_problems",
    "paper_folders",
]


def declares(path: Path, key: str) -> bool:
    """To the first release, a melting point meant all that the liquid theory needs."""
    if key == "melting":
        return has_liquid_theory(path.parent)
    return bool(settings_of(path).get(key))
