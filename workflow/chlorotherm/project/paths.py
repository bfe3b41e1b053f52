"""What lies under raw_data/, and which models follow from it.

The Snakefile imports this on every run, so it loads nothing heavy and validates nothing.
"""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
OWN_MODELS = ("recommended", "martin_hou")
PAPER_MODELS = ("published", "refit")
MAIN_TABLES = ("saturated", "superheated")
FIT_WARNINGS = "fit_warnings.txt"  # in a model's folder, a line each
# Beside the papers' folders in results/SUBSTANCE/.
RESERVED = (*OWN_MODELS, "liquid_theory", "versus")


def folders_in(parent: Path) -> list[Path]:
    return sorted(p for p in parent.glob("*") if p.is_dir() and not p.name.startswith((".", "_")))


def paper_folders(substance: Path) -> list[Path]:
    return folders_in(substance / "papers")


def files_in(folder: Path) -> list[Path]:
    """Without the hidden and lock files that editors and spreadsheets leave."""
    found = []
    for path in sorted(folder.glob("*")):
        if path.name[0] not in ".~":
            # Unlike rglob, this follows a link to a folder, as the readers do.
            found += files_in(path) if path.is_dir() else [path] * path.is_file()
    return found


def code_hash(stage: str) -> str:
    """Called by the rules that the first release copied into its users' projects."""
    from chlorotherm.steps.running import code

    return code.fingerprint(stage)
