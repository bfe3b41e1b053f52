"""Where things lie in a project."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
RAW_DATA = Path("raw_data")
RESULTS = Path("results")
LOGS = Path("logs")

OWN_MODELS = ("recommended", "martin_hou")
PAPER_MODELS = ("published", "refit")
LIQUID_THEORY = "liquid_theory"
# Beside the papers' folders in results/SUBSTANCE/.
RESERVED = (*OWN_MODELS, LIQUID_THEORY, "versus")

MAIN_TABLES = ("saturated", "superheated")
SMALL_TABLES = ("simpson", "pressures", "liquid_heat_capacity")


def folders_in(parent: Path) -> list[Path]:
    return sorted(p for p in parent.glob("*") if p.is_dir() and not p.name.startswith((".", "_")))


def paper_folders(substance: Path) -> list[Path]:
    return folders_in(substance / "papers")


def files_in(folder: Path) -> list[Path]:
    """Without the hidden and lock files that editors and spreadsheets leave."""
    found = []
    for path in sorted(folder.glob("*")):
        if path.name.startswith((".", "~")):
            continue
        # Unlike rglob, this follows a link to a folder, as the readers do.
        if path.is_dir():
            found += files_in(path)
        elif path.is_file():
            found.append(path)
    return found
