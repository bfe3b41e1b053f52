"""The text above a run of numbers: its titles, column headers and labels.

The lines of text come first. Labels are lifted out of them, and what is left of each is a row of
the header or a title. The axes come next, since the header tells which key they hold. A temperature
is set aside until the end: it is the boiling point of a pressure label if there is one, and else a
label in its own right.
"""

from dataclasses import replace

from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.labels import (
    CaptionedNumber,
    Field,
    Label,
    says_saturated,
    split_label,
    without_saturated,
)
from chlorotherm.reading.layouts.lines import (
    BRACKETED,
    WITH_BRACKET,
    Line,
    corner_keys,
    first_field,
    first_number_column,
    holds_data,
    is_number,
    is_saturation_mark,
    is_understood,
    other_key,
)
from chlorotherm.reading.numbers import looks_numeric
from chlorotherm.reading.stacked_captions import read_captions

_FEWEST_ACROSS = 3  # temperatures in one line, for it to be the head of a matrix


def _label_in(cell: Field, is_alone: bool) -> tuple[Label | None, str]:
    """The label in a cell of text, if any, and the rest of the text."""
    bare_number_is = "P" if WITH_BRACKET.fullmatch(cell.text) else ""
    label, rest = split_label(cell, bare_number_is)
    # The numbers in a title serve only for want of others.
    if not label or (is_alone and read_caption(rest).foreign):
        return None, cell.text
    return label, rest


def _label_on_axis(cell: Field, across: Caption) -> Label:
    label = None if is_number(cell.text) else split_label(cell, across.name)[0]
    if not label:
        return Label(CaptionedNumber(cell, across))
    return label if label.entry.caption.unit else label.under(across)


def _caption_of_rows(text: str) -> str:
    """Of a corner such as `T \\ P`, the half that heads the stub."""
    corner = corner_keys(text)
    return corner[0].text if len(corner) == 2 else text


class Preamble:
    """The lines between two runs of numbers. `earlier` are the labels of the section before."""

    def __init__(self, lines: list[Line], earlier: dict[int, Label]) -> None:
        self.titles: list[Field] = []
        self.labels: dict[int, Label] = {}
        self.rows: list[Line] = []  # of the header
        self._temperatures: dict[int, CaptionedNumber] = {}
        self._earlier = earlier
        axes = []
        for line in lines:
            if holds_data(line):
                axes.append(line)
            else:
                self._add_text(line)
        for index, line in enumerate(axes):
            self._add_axis(line, is_first=index == 0)
        self._place_temperatures()

    def captions(self) -> dict[int, Caption]:
        rows = [
            {column: _caption_of_rows(cell.text) for column, cell in row.items()}
            for row in self.rows
            if row
        ]
        return read_captions(rows)

    def _add_text(self, line: Line) -> None:
        rest = self._lift_labels(line)
        self._lift_saturated_column(line, rest)
        if self._is_header(rest):
            self.rows.append(rest)
        else:
            self.titles += rest.values()

    def _lift_labels(self, line: Line) -> Line:
        """Note the labels in a line, and give what is left of it."""
        rest = {}
        for column, cell in line.items():
            if match := BRACKETED.fullmatch(cell.text):
                number = cell._replace(text=match[1])
                self._temperatures[column] = CaptionedNumber(number, Caption(cell.text, "T"))
                continue
            label, text = _label_in(cell, is_alone=len(line) == 1)
            if label and label.name == "T":
                self._temperatures[column] = label.entry
            elif label:
                self.labels[column] = label
            if text:
                rest[column] = cell._replace(text=text)
        return rest

    def _lift_saturated_column(self, line: Line, rest: Line) -> None:
        """A matrix with temperatures across may begin with a column headed Sat."""
        across = [entry for column, entry in self._temperatures.items() if column in line]
        if len(across) < _FEWEST_ACROSS:
            return
        for column, cell in list(rest.items()):
            if is_saturation_mark(cell.text) and not without_saturated(cell.text):
                self._temperatures[column] = CaptionedNumber(rest.pop(column), across[0].caption)

    def _is_header(self, line: Line) -> bool:
        texts = [cell.text for cell in line.values()]
        if len(line) == 1 and not self.rows:
            # A lone property in the first column is a title; further right, it is a heading.
            name = read_caption(texts[0]).name
            is_heading = bool(name) and min(line) > 1
            is_corner = len(corner_keys(texts[0])) == 2
            return name in KEYS or is_heading or is_corner
        if any(is_understood(read_caption(text)) for text in texts):
            return True
        # Under a header, a row with a slash holds units that are not familiar.
        return bool(self.rows) and len(line) > 1 and any("/" in text for text in texts)

    def _keys_in_header(self) -> list[tuple[Field, Caption]]:
        """The cells that name a key. Of a corner's two, it is the one that runs across."""
        cells = [cell for row in self.rows for cell in row.values()]
        return [(cell, keys[-1]) for cell in cells if (keys := corner_keys(cell.text))]

    def _key_across(self, line: Line, own: list[Caption], is_first: bool) -> Caption:
        """What the numbers of an axis are. `own` are the keys that its line names before them."""
        if len(own) == 2:
            return own[1]
        first = first_number_column(line)
        keys = self._keys_in_header()
        if own:
            # The name heads the stub below it, unless the stub has another.
            stub_is_named = any(c.line > line[first].line and c.column < first for c, _ in keys)
            if stub_is_named or not is_first:
                return own[0]
            down = own[0].name
        else:
            # A lone number may stand in the very column of the other key.
            stub_end = first if len(line) == 1 else first - 1
            over_stub = [key for cell, key in keys if cell.column <= stub_end]
            down = over_stub[-1].name if over_stub else ""
        offered = [key for _, key in keys]
        offered += [label.entry.caption for label in self._earlier.values()]
        unnamed = Caption(base=other_key(down or "T"))
        return next((key for key in offered if key.name != down), unnamed)

    def _drop_from_header(self, text: str) -> None:
        for row in self.rows:
            for column, cell in list(row.items()):
                if cell.text == text:
                    del row[column]

    def _add_axis(self, line: Line, is_first: bool) -> None:
        first = first_number_column(line)
        left = {column: cell for column, cell in line.items() if column < first}
        corners = {column: cell for column, cell in left.items() if corner_keys(cell.text)}
        own = corner_keys(first_field(corners).text) if corners else []
        across = self._key_across(line, own, is_first)
        self._drop_from_header(across.text)  # the heading of the axis is no caption of a column

        words = {column: cell for column, cell in left.items() if not says_saturated(cell.text)}
        if not own:
            self.titles += words.values()
        elif len(own) == 2 or across is not own[0]:  # they head the stub
            self.rows.append(words | corners)

        for column, cell in line.items():
            if column in corners or not (looks_numeric(cell.text) or says_saturated(cell.text)):
                continue
            if across.name == "T" and self._columns_with_pressure():
                self._temperatures[column] = CaptionedNumber(cell, across)
            else:
                self.labels[column] = _label_on_axis(cell, across)

    def _columns_with_pressure(self) -> list[int]:
        return [column for column, label in self.labels.items() if label.name == "P"]

    def _place_temperatures(self) -> None:
        pressures = self._columns_with_pressure()
        for column, entry in self._temperatures.items():
            if pressures:
                owner = max((c for c in pressures if c <= column), default=min(pressures))
                self.labels[owner] = replace(self.labels[owner], boiling=entry)
            elif entry.caption.unit and not BRACKETED.fullmatch(entry.caption.text):
                self.labels[column] = Label(entry)
