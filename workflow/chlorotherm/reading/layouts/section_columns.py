"""A section seen column by column, while the meaning of its columns is worked out."""

from collections import Counter
from dataclasses import dataclass, field

from chlorotherm.reading.caption_words import LIQUID, VAPOUR
from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import CaptionedNumber, Field, Label
from chlorotherm.reading.layouts.lines import BRACKETED, field_at, first_field, is_number
from chlorotherm.reading.layouts.sections import Section
from chlorotherm.reading.printed import WrongHeading
from chlorotherm.reading.text import NUMBER

BOILING = "Tsat"  # a second temperature, which serves only the rows marked Sat.
KEYS_AND_BOILING = (*KEYS, BOILING)
_ROWS_THAT_SHOW_NAMES = 20  # enough for a column of property names to show two


@dataclass
class ColumnGroup:
    """Columns that describe one state in each row. A label supplies a key that they lack."""

    columns: dict[str, int] = field(default_factory=dict)  # by name
    label: Label | None = None

    @property
    def value_names(self) -> list[str]:
        return [name for name in self.columns if name not in KEYS_AND_BOILING]

    @property
    def value_columns(self) -> list[int]:
        return [self.columns[name] for name in self.value_names]

    @property
    def key_columns(self) -> list[int]:
        return [column for name, column in self.columns.items() if name in KEYS]


class SectionColumns:
    """A working copy: the steps that read a section revise its captions, labels and rows."""

    def __init__(self, grid: Grid, section: Section) -> None:
        self.grid = grid
        self.header_line = section.header_line
        self.rows = section.rows
        self.captions: dict[int, Caption] = dict(section.captions)
        self.labels = dict(section.labels)
        # The nearest title comes first, and the name of the sheet or file serves as the last.
        self.titles = [*reversed(section.titles), Field(grid.sheet or grid.path.stem, 1, 0)]
        self.numeric = self._numeric_columns()
        # Where each row names its own property, the column in which it does so.
        self.property_column = next(filter(self._names_properties, self.rows[0]), None)
        self.wrong_headings: list[WrongHeading] = []

    def _numeric_columns(self) -> list[int]:
        columns = set()
        in_brackets: Counter[int] = Counter()
        for row in self.rows:
            for column, cell in row.items():
                if is_number(cell.text) and not cell.text[0].isalpha():  # R717 is a name
                    columns.add(column)
                elif BRACKETED.fullmatch(cell.text):
                    in_brackets[column] += 1
        negative = {column for column, count in in_brackets.items() if 2 * count > len(self.rows)}
        return sorted(columns | negative)

    def _names_properties(self, column: int) -> bool:
        if column in self.numeric:
            return False
        rows = self.rows[:_ROWS_THAT_SHOW_NAMES]
        captions = [read_caption(field_at(row, column).text) for row in rows]
        return len({caption.name for caption in captions if caption.is_value}) > 1

    @property
    def filled(self) -> list[int]:
        """The columns that hold anything."""
        return sorted({column for row in self.rows for column in row})

    @property
    def names_both_phases(self) -> bool:
        """Whether some rows say that they are of the liquid, and others of the vapour."""
        words = {c.text for row in self.rows for n, c in row.items() if n not in self.numeric}
        phases = {caption.phase for caption in map(read_caption, words) if caption.is_phase}
        return phases == {LIQUID, VAPOUR}

    @property
    def first_line(self) -> int:
        return first_field(self.rows[0]).line

    def label_in_name(self, key: str) -> Label | None:
        """A sheet or a file may be named by the bare number of this key."""
        name = self.titles[-1]
        if not NUMBER.fullmatch(name.text):
            return None
        return Label(CaptionedNumber(name, Caption(name.text, key)))

    def name(self, column: int) -> str:
        return self.captions[column].name if column in self.captions else ""

    def texts(self, column: int) -> list[str]:
        return [field_at(row, column).text for row in self.rows]

    def keys_among(self, columns: list[int]) -> dict[str, int]:
        """The first column of each key. Tsat is the key T only if nothing else gives T."""
        in_columns = sum(self.name(column) == "T" for column in columns)
        in_labels = any(label.name == "T" for label in self.labels.values())
        has_another_T = in_columns > 1 or in_labels
        keys: dict[str, int] = {}
        for column in columns:
            name = self.name(column)
            if name == "T" and has_another_T and self.captions[column].boiling:
                keys.setdefault(BOILING, column)
            elif name in KEYS:
                keys.setdefault(name, column)
        return keys
