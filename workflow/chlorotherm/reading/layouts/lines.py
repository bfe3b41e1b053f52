"""A grid's rows as fields at their places, and what sort of thing each field is."""

import re
from itertools import pairwise

from chlorotherm.reading.captions import Caption, read_caption, read_captions
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import Field, says_saturated, split_label
from chlorotherm.reading.numbers import is_no_entry, looks_numeric
from chlorotherm.reading.text import NUMBER
from chlorotherm.reading.units import familiar_unit

Line = dict[int, Field]  # a row's fields that are not empty, by column
KEYS = ("T", "P")
BRACKETED = re.compile(r"\(\s*([-+−–]?[\d.,]+)\s*(?:°?\s*[CFKR])?\s*\)")
WITH_BRACKET = re.compile(r"[\d.,]*\s*\(.*\)")


def other_key(name: str) -> str:
    return "P" if name == "T" else "T"


def field_at(line: Line, column: int) -> Field:
    """An empty field keeps its place, since a repair may fill it."""
    if column in line:
        return line[column]
    other = next(iter(line.values()))
    turned = any(key != cell.column for key, cell in line.items())
    return Field("", column, other.column) if turned else Field("", other.line, column)


def is_number(text: str) -> bool:
    """As opposed to a label, which has its unit or a second number with it."""
    if NUMBER.fullmatch(text):
        return True
    if not looks_numeric(text) or WITH_BRACKET.fullmatch(text) or says_saturated(text):
        return False
    return not any(map(str.isalpha, text)) or split_label(Field(text, 0, 0))[0] is None


def is_understood(caption: Caption) -> bool:
    return not caption.foreign and bool(caption.base or caption.unit or caption.phase)


def corner_keys(text: str) -> list[Caption]:
    """The keys that a cell names: one, or in the corner of a matrix those of rows and columns."""
    for gap in re.finditer(r"\s*[\\/|]+\s*", text[:100]):
        parts = [
            read_caption(part.strip("↓→ ")) for part in (text[: gap.start()], text[gap.end() :])
        ]
        names = [read_captions([{1: part.text}])[1] for part in parts]
        if {caption.name for caption in names} == set(KEYS):
            return names
    return [whole] if (whole := read_caption(text)).name in KEYS else []


def holds_data(line: Line) -> bool:
    numbers = sum(is_number(f.text) for f in line.values())
    if numbers != 1:
        return numbers > 1
    words = [f for f in line.values() if not (looks_numeric(f.text) or is_no_entry(f.text))]
    words = [word for word in words if not says_saturated(word.text) or corner_keys(word.text)]
    first = next(iter(line.values()))
    is_remark = first in words and len(first.text) > 3 and read_caption(first.text).foreign
    return len(words) <= 1 and not is_remark  # such as: version, 1.5


def _unbracketed(line: Line, below: Line) -> Line:
    """Some makers print the saturated state as an unlabelled row of numbers in brackets."""
    if not below or not next(iter(line.values())).text.startswith("("):
        return line
    matches = {column: BRACKETED.fullmatch(cell.text) for column, cell in line.items()}
    numbers = {c: line[c]._replace(text=m[1]) for c, m in matches.items() if m}
    first = min(below)
    if len(numbers) < max(len(line), len(below) - 1, 2) or first in line:
        return line
    return {first: field_at(line, first)._replace(text="Sat.")} | numbers


def _joined_labels(line: Line) -> Line:
    """Join a label that is spread over cells: `P =`, `0.06`, `MPa`."""
    line = dict(line)
    for column, first in list(line.items()):
        number, unit = line.get(column + 1), line.get(column + 2)
        if first.text[:1] not in "PpTt" or not number or not looks_numeric(number.text):
            continue
        has_unit = unit is not None and familiar_unit(unit.text) is not None
        name = first.text.rstrip("=: ")
        if (has_unit or name != first.text) and read_caption(name).name in KEYS:
            text = f"{name} = {number.text} {line.pop(column + 2).text if has_unit else ''}"
            line[column] = line.pop(column + 1)._replace(text=text.strip())
    return line


def _upright(grid: Grid) -> list[Line]:
    rows = sorted([*grid.rows, *grid.comments])
    lines = [{c: Field(t, n, c) for c, t in enumerate(fields, 1) if t} for n, fields in rows]
    commented = {n for n, _ in grid.comments}
    lines = [
        line
        for line, (n, _) in zip(lines, rows, strict=True)
        if line and not (n in commented and any(is_number(f.text) for f in line.values()))
    ]
    numeric = [line for line in lines if any(is_number(f.text) for f in line.values())]
    if not 2 < len(numeric) < 30:
        return lines
    names = [read_caption(next(iter(line.values())).text).name for line in numeric]
    named = [name for name in names if name]
    if 2 * len(named) <= len(names) or len(set(named)) < len(named) or not set(KEYS) & set(named):
        return lines
    # Each property has a row, and each state a column.
    columns = sorted({column for line in numeric for column in line})
    turned = [{line[c].line: line[c] for line in numeric if c in line} for c in columns]
    return [line for line in lines if line not in numeric and len(line) == 1] + turned


def lines_of(grid: Grid) -> list[Line]:
    lines = [_joined_labels(line) for line in _upright(grid)]
    return [_unbracketed(line, below) for line, below in pairwise([*lines, {}])]
