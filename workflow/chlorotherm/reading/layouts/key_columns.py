"""The column of T or P, which may print a label once for a whole block.

Where most rows leave the column empty, each label governs a block. The block begins at its label,
unless the first label stands below the first row. Then the labels are centred, and a block begins
wherever the next column starts afresh. A number in brackets under a pressure is its boiling point.
"""

import re
from dataclasses import replace
from itertools import pairwise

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
_PERHAPS_DAMAGED = re.compile(r"[\d.]+[A-Z]?")  # 12C is a damaged 120 rather than a label


def key_label(cell: Field, caption: Caption) -> Label:
    """A cell of the T or P column, which may carry a unit, a boiling point or the word Sat."""
    if is_number(cell.text):
        return Label(CaptionedNumber(cell, caption))
    if says_saturated(cell.text):
        cell = cell._replace(text=without_saturated(cell.text))
    if caption.base == "T" and (match := BRACKETED.fullmatch(cell.text)):
        cell = cell._replace(text=match[1])
    label, _ = split_label(cell, caption.base)
    if not label or label.name != caption.base or _PERHAPS_DAMAGED.fullmatch(cell.text):
        return Label(CaptionedNumber(cell, caption))
    return label if label.entry.caption.unit else label.under(caption)


def _fresh_starts(texts: list[str]) -> list[int]:
    """The rows at which a column begins again."""
    if sum(map(looks_numeric, texts)) < len(texts) / 2:  # the names of properties
        return [n for n, text in enumerate(texts) if text == texts[0]]
    numbers = [read_number(text, ".") for text in texts]
    return [
        n
        for n, text in enumerate(texts)
        if n == 0 or numbers[n] < numbers[n - 1] or says_saturated(text)
    ]


def _ranges(starts: list[int], end: int) -> list[range]:
    return [range(start, stop) for start, stop in pairwise([*starts, end])]


def _first_text_beside(row: Line, column: int) -> str:
    return next((cell.text for other, cell in row.items() if other != column), "")


def _blocks(rows: list[Line], column: int, labelled: list[int]) -> list[range]:
    """The rows that each label governs. `labelled` are the rows that print one."""
    if labelled[0] > 0:
        beside = [_first_text_beside(row, column) for row in rows]
        blocks = _ranges(_fresh_starts(beside), len(rows))
        holds_its_label = (n in block for n, block in zip(labelled, blocks, strict=True))
        if len(blocks) == len(labelled) and all(holds_its_label):
            return blocks
    return _ranges(labelled, len(rows))


def _has_brackets_in_a_row(rows: list[Line], column: int) -> bool:
    """Boiling points in brackets stand one to a block. Negative temperatures follow each other."""
    texts = [row[column].text if column in row else "" for row in rows]
    numbers = [match[1] if (match := BRACKETED.fullmatch(text)) else "" for text in texts]
    is_signed = any(text.startswith(("-", "−", "–")) for text in (*texts, *numbers))
    falls = (read_number(a, ".") > read_number(b, ".") for a, b in pairwise(numbers))
    return not is_signed and any(falls)


def key_column(
    rows: list[Line], column: int, caption: Caption, in_blocks: bool
) -> list[Label | None]:
    """Each row's label. Only `in_blocks` may a label govern other rows than its own."""
    labels: dict[int, Label] = {}
    boiling: dict[int, CaptionedNumber] = {}
    are_negative = caption.base == "T" and _has_brackets_in_a_row(rows, column)
    for n, row in enumerate(rows):
        cell = row.get(column)
        if cell is None or cell.text in _DITTO:
            continue
        match = BRACKETED.fullmatch(cell.text)
        if match and are_negative:
            labels[n] = key_label(cell._replace(text=f"-{match[1]}"), caption)
        elif match and caption.base != "T":
            boiling[n] = CaptionedNumber(cell._replace(text=match[1]), Caption(cell.text, "T"))
        else:
            labels[n] = key_label(cell, caption)

    if labels and in_blocks and len(labels) <= _ONCE_A_BLOCK * len(rows):
        blocks = _blocks(rows, column, list(labels))
        for label, block in zip(list(labels.values()), blocks, strict=True):
            for n in block:
                if n in boiling:
                    label = replace(label, boiling=boiling[n])
            labels |= dict.fromkeys(block, label)
    return [labels.get(n) for n in range(len(rows))]
