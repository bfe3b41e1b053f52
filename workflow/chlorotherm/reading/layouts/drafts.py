"""Tables whose numbers are placed, while their units may still be unknown."""

from dataclasses import dataclass, field

from chlorotherm.reading.captions import KEYS
from chlorotherm.reading.column_names import kind_with
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import CaptionedNumber
from chlorotherm.reading.printed import Layout, TableKind, WrongHeading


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
    header_line: int = 1
    wrong_headings: list[WrongHeading] = field(default_factory=list)

    def extend(self, part: "Draft") -> None:
        self.states += part.states
        self.wrong_headings += part.wrong_headings

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for state in self.states for name in state.entries))

    @property
    def kind(self) -> TableKind:
        return kind_with(self.names)
