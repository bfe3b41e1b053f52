"""Tables whose numbers are placed, while their units may still be unknown."""

from dataclasses import dataclass

from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.printed import Layout, TableKind


def has_phase(name: str) -> bool:
    """Whether a column belongs to a saturated table, as V_l and dH_vap do."""
    return "_" in name


@dataclass
class DraftState:
    entries: dict[str, CaptionedNumber]  # by the name of the column
    saturated: bool = False
    phase: str = ""  # if the row names one

    @property
    def values(self) -> dict[str, CaptionedNumber]:
        return {name: entry for name, entry in self.entries.items() if name not in KEYS}

    @property
    def line(self) -> int:
        """That of its own row, since a label stands higher."""
        return max(entry.field.line for entry in self.entries.values())


@dataclass
class Draft:
    grid: Grid
    layout: Layout
    states: list[DraftState]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for state in self.states for name in state.entries))

    @property
    def kind(self) -> TableKind:
        values = [name for name in self.names if name not in KEYS]
        return TableKind.SATURATED if all(map(has_phase, values)) else TableKind.SINGLE_PHASE
