from pathlib import Path

from chlorotherm.project.paths import RAW_DATA, folders_in
from chlorotherm.steps.running.beginning import first_run, hold_lock
from chlorotherm.steps.running.clearing import orphans, remove
from chlorotherm.steps.running.plan import Plan

__all__ = ["first_run", "hold_lock", "left_over", "remove"]


def left_over(_patterns: object, _planned: object) -> list[Path]:
    """What those rules have planned is no guide: some options make them plan only a part."""
    return orphans(Plan(folders_in(RAW_DATA)))
