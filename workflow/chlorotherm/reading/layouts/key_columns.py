"""The column of T or P, which may print a label once for a whole block."""

import re
from dataclasses import replace

from chlorotherm.reading.captions import Caption
from chlorotherm.reading.labels import (
    CaptionedNumber,
    Field,
    Label,
    says_saturated,
    split_label,
    without_saturated,
)
from chlorotherm.reading.layouts.lines import BRACKETED, Line, is_number
from chlorotherm.reading.numbers import looks_numeric, read_number

_DITTO = ('"', "''", "〃", "do.", "ditto")
_ONCE_A_BLOCK = 0.6  # a key that fewer of the rows print governs the rows that follow it


def key_label(cell: Field, caption: Caption) -> Label:
    """A cell of the T or P column, which may carry a unit, a boiling point or the word Sat."""
    if is_number(cell.text):
        return Label(CaptionedNumber(cell, caption))
    if says_saturated(cell.text):
        cell = cell._replace(text=without_saturated(cell.text))
    if caption.base == "T" and (match := BRACKETED.fullmatch(cell.text)):
        cell = cell._replace(text=match[1])
    label = split_label(cell, caption.base)[0]
    if not label or label.name != caption.base or re.fullmatch(r"[\d.]+[A-Z]?", cell.text):
        return Label(CaptionedNumber(cell, caption))  # 12C is a damaged 120 rather than a label
    own = label.entry.caption.unit
    return label if own else replace(label, entry=CaptionedNumber(label.entry.field, caption))


def _starts_of_blocks(rows: list[Line], column: int, printed: list[int]) -> list[int]:
    """Where a label stands halfway down its block, the other numbers show where blocks begin."""
    if printed[0] == 0:
        return printed
    first = [next((f.text for c, f in row.items() if c != column), "") for row in rows]
    if 2 * sum(map(looks_numeric, first)) < len(first):  # the names of properties
        starts = [n for n, text in enumerate(first) if text == first[0]]
    else:
        numbers = [read_number(text, ".") for text in first]
        falls = (n for n in range(1, len(rows)) if numbers[n] < numbers[n - 1])
        starts = sorted({0, *falls, *(n for n, text in enumerate(first) if says_saturated(text))})
    ends = [*starts[1:], len(rows)]
    one_each = len(starts) == len(printed) and all(
        start <= n < end for start, n, end in zip(starts, printed, ends, strict=True)
    )
    return starts if one_each else printed


def key_column(
    rows: list[Line], column: int, caption: Caption, in_blocks: bool
) -> list[Label | None]:
    """Each row's label from a column that may print it only once a block."""
    cells = {n: row[column] for n, row in enumerate(rows) if column in row}
    cells = {n: cell for n, cell in cells.items() if cell.text not in _DITTO}
    brackets = {n: m[1] for n, cell in cells.items() if (m := BRACKETED.fullmatch(cell.text))}
    if caption.base == "T":
        brackets = {}
    labels = {n: key_label(cell, caption) for n, cell in cells.items() if n not in brackets}
    if not (labels and in_blocks) or len(labels) > _ONCE_A_BLOCK * len(rows):
        return [labels.get(n) for n in range(len(rows))]
    printed = list(labels)
    starts = _starts_of_blocks(rows, column, printed)
    filled: list[Label | None] = [None] * starts[0]
    for n, start, end in zip(printed, starts, [*starts[1:], len(rows)], strict=True):
        label = labels[n]
        for k in (k for k in range(start, end) if k in brackets):
            boiling = CaptionedNumber(
                cells[k]._replace(text=brackets[k]), Caption(cells[k].text, "T")
            )
            label = replace(label, boiling=boiling)
        filled += [label] * (end - start)
    return filled
