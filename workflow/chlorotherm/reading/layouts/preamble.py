"""The text above a run of numbers: its titles, column headers and labels."""

from dataclasses import replace

from chlorotherm.reading.captions import Caption, read_caption, read_captions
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
    KEYS,
    WITH_BRACKET,
    Line,
    corner_keys,
    holds_data,
    is_number,
    is_understood,
    other_key,
)
from chlorotherm.reading.numbers import looks_numeric


def _is_mere_saturation(text: str) -> bool:
    return says_saturated(text) and not without_saturated(text) and not corner_keys(text)


class Preamble:
    """The rows between two runs of numbers."""

    def __init__(self, lines: list[Line], earlier: dict[int, Label]) -> None:
        self.titles: list[Field] = []
        self.labels: dict[int, Label] = {}
        self.boiling: dict[int, CaptionedNumber] = {}
        self.rows: list[Line] = []
        axes = []
        for line in lines:
            if any(is_number(f.text) for f in line.values()) and holds_data(line):
                axes.append(line)
            else:
                self._add_text(line)
        for index, line in enumerate(axes):
            self._add_axis(line, earlier, index)
        for column, entry in self.boiling.items():
            owners = [c for c, label in self.labels.items() if label.name == "P"]
            if owners:
                owner = max((c for c in owners if c <= column), default=min(owners))
                self.labels[owner] = replace(self.labels[owner], boiling=entry)
            elif entry.caption.unit and not BRACKETED.fullmatch(entry.caption.text):
                self.labels[column] = Label(entry)

    def _add_text(self, line: Line) -> None:
        kept = {}
        for column, cell in line.items():
            if match := BRACKETED.fullmatch(cell.text):
                self.boiling[column] = CaptionedNumber(
                    cell._replace(text=match[1]), Caption(cell.text, "T")
                )
                continue
            label, rest = split_label(cell, "P" if WITH_BRACKET.fullmatch(cell.text) else "")
            if label and len(line) == 1 and read_caption(rest).foreign:
                label = None  # a title, whose numbers serve only for want of others
            if label and label.name == "T":
                self.boiling[column] = label.entry
            elif label:
                self.labels[column] = label
            if text := (rest if label else cell.text):
                kept[column] = cell._replace(text=text)
        temperatures = [entry for c, entry in self.boiling.items() if c in line]
        if len(temperatures) > 2:  # a matrix, which may begin with a column headed Sat.
            for column in [c for c, cell in kept.items() if _is_mere_saturation(cell.text)]:
                self.boiling[column] = CaptionedNumber(kept.pop(column), temperatures[0].caption)
        captions = [read_caption(cell.text) for cell in kept.values()]
        if len(kept) == 1 and not self.rows:
            is_header = captions[0].name in KEYS or (min(kept) > 1 and bool(captions[0].name))
            is_header |= any(len(corner_keys(cell.text)) == 2 for cell in kept.values())
        else:
            is_header = any(map(is_understood, captions))
            is_header |= bool(self.rows) and len(kept) > 1 and any("/" in c.text for c in captions)
        if is_header:
            self.rows.append(kept)
        else:
            self.titles += kept.values()

    def _add_axis(self, line: Line, earlier: dict[int, Label], index: int) -> None:
        first = min(c for c, f in line.items() if is_number(f.text))
        corners = {c: k for c, f in line.items() if c < first and (k := corner_keys(f.text))}
        number = line[first].line
        keys = [
            (cell, caption)
            for row in self.rows
            for cell in row.values()
            for caption in corner_keys(cell.text)[-1:]
        ]
        named_below = {k.name for cell, k in keys if cell.line > number and cell.column < first}
        own = next(iter(corners.values()), [])
        if len(own) == 2 or (own and (named_below or index)):
            across = own[-1]
        else:
            stub = [k for cell, k in keys if cell.column < first + (len(line) == 1)]
            down = own[0].name if own else stub[-1].name if stub else ""
            before = [label.entry.caption for label in earlier.values()]
            offered = [k for _, k in keys] + before
            across = next(
                (k for k in offered if k.name != down), Caption(base=other_key(down or "T"))
            )
        for row in self.rows:  # the heading of the axis is no caption of a column
            for column in [c for c, cell in row.items() if cell.text == across.text]:
                del row[column]
        if not own:
            self.titles += [f for c, f in line.items() if c < first and not says_saturated(f.text)]
        elif len(own) == 2 or across is not own[0]:
            stubs = {c: f for c, f in line.items() if c < first and not says_saturated(f.text)}
            self.rows.append(stubs | {c: line[c] for c in corners})
        for column, cell in line.items():
            if column in corners or not (looks_numeric(cell.text) or says_saturated(cell.text)):
                continue
            label = split_label(cell, across.name)[0] if not is_number(cell.text) else None
            if across.name == "T" and any(x.name == "P" for x in self.labels.values()):
                self.boiling[column] = CaptionedNumber(cell, across)
            elif label and not label.entry.caption.unit:
                self.labels[column] = replace(
                    label, entry=CaptionedNumber(label.entry.field, across)
                )
            else:
                self.labels[column] = label or Label(CaptionedNumber(cell, across))

    def captions(self) -> dict[int, Caption]:
        def down(text: str) -> str:
            corner = corner_keys(text)
            return corner[0].text if len(corner) == 2 else text

        return read_captions(
            [{c: down(f.text) for c, f in row.items()} for row in self.rows if row]
        )
