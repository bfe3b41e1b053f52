"""A grid's rows as fields at their places, and what sort of thing each field is.

Three oddities are straightened out here, so that no later step meets them: a table that lies on
its side, a label that is spread over several cells, and a saturated row in brackets.
"""

import re
from itertools import pairwise

from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import Field, says_saturated, split_label
from chlorotherm.reading.numbers import is_no_entry, looks_numeric
from chlorotherm.reading.stacked_captions import read_lone_caption
from chlorotherm.reading.text import NUMBER
from chlorotherm.reading.units import familiar_unit

Line = dict[int, Field]  # a row's fields that are not empty, by column
BRACKETED = re.compile(r"\(\s*([-+−–]?[\d.,]+)\s*(?:°?\s*[CFKR])?\s*\)")  # (45.8 °C)
WITH_BRACKET = re.compile(r"[\d.,]*\s*\(.*\)")  # 200 (120.23)
# Units with more digits than letters, as 10-3*K-1 has.
_SCALED_UNIT = re.compile(r"[(\[]?(?:10\^?[-−]\d|10\^\d|1e-?\d|1(?=/))\s*[*·/ ]\s*[^\W\d]")
_CORNER_DIVIDER = re.compile(r"\s*[\\/|]+\s*")
_LONGEST_CORNER = 100  # characters
_LONGEST_MARK = 3  # characters; a longer word before a lone number makes the row a remark
_ROWS_ON_ITS_SIDE = range(3, 30)  # a table on its side has only a row for each property


def other_key(name: str) -> str:
    return "P" if name == "T" else "T"


def first_field(line: Line) -> Field:
    return next(iter(line.values()))


def field_at(line: Line, column: int) -> Field:
    """An empty field keeps its place, since a repair may fill it."""
    if column in line:
        return line[column]
    other = first_field(line)
    is_turned = any(key != cell.column for key, cell in line.items())
    return Field("", column, other.column) if is_turned else Field("", other.line, column)


def is_number(text: str) -> bool:
    """As opposed to a label, which has its unit or a second number with it."""
    if NUMBER.fullmatch(text):
        return True
    if not looks_numeric(text) or WITH_BRACKET.fullmatch(text) or says_saturated(text):
        return False
    if not any(map(str.isalpha, text)):
        return True
    return not _SCALED_UNIT.match(text) and split_label(Field(text, 0, 0))[0] is None


def has_number(line: Line) -> bool:
    return any(is_number(cell.text) for cell in line.values())


def first_number_column(line: Line) -> int:
    return min(column for column, cell in line.items() if is_number(cell.text))


def is_understood(caption: Caption) -> bool:
    return not caption.foreign and bool(caption.base or caption.unit or caption.phase)


def corner_keys(text: str) -> list[Caption]:
    """The keys that a cell names: one, or in the corner of a matrix those of rows and columns."""
    for divider in _CORNER_DIVIDER.finditer(text[:_LONGEST_CORNER]):
        halves = (text[: divider.start()], text[divider.end() :])
        captions = [read_lone_caption(half.strip("↓→ ")) for half in halves]
        if {caption.name for caption in captions} == set(KEYS):
            return captions
    whole = read_caption(text)
    return [whole] if whole.name in KEYS else []


def is_saturation_mark(text: str) -> bool:
    """It marks a state as saturated, and is no caption such as Tsat."""
    return says_saturated(text) and not corner_keys(text)


def _is_word(text: str) -> bool:
    return not (looks_numeric(text) or is_no_entry(text) or is_saturation_mark(text))


def _is_mostly_header(line: Line, numbers: int) -> bool:
    """A row of units may give 1 for a pure number, and a formula may leave 0 in a header."""
    if 2 * numbers >= len(line):
        return False
    texts = [cell.text for cell in line.values() if not is_number(cell.text)]
    return sum(says_saturated(t) or familiar_unit(t) is not None for t in texts) > numbers


def holds_data(line: Line) -> bool:
    """Two numbers make a row of data. So does one, unless words make a remark of it."""
    numbers = sum(is_number(cell.text) for cell in line.values())
    if numbers != 1:
        return numbers > 1 and not _is_mostly_header(line, numbers)
    words = [cell for cell in line.values() if _is_word(cell.text)]
    first = first_field(line)
    if first in words and len(first.text) > _LONGEST_MARK and read_caption(first.text).foreign:
        return False  # such as: version, 1.5
    return len(words) <= 1


def _unbracketed(line: Line, below: Line) -> Line:
    """Some makers print the saturated state as an unlabelled row of numbers in brackets."""
    if not below or not first_field(line).text.startswith("("):
        return line
    numbers = {}
    for column, cell in line.items():
        match = BRACKETED.fullmatch(cell.text)
        if not match:
            return line
        numbers[column] = cell._replace(text=match[1])
    key_column = min(below)
    fills_the_values = len(numbers) > 1 and len(numbers) >= len(below) - 1
    if key_column in line or not fills_the_values:
        return line
    return {key_column: field_at(line, key_column)._replace(text="Sat.")} | numbers


def _joined_labels(line: Line) -> Line:
    """Join a label that is spread over cells: `P =`, `0.06`, `MPa`."""
    line = dict(line)
    for column, first in list(line.items()):
        number = line.get(column + 1)
        if first.text[:1] not in "PpTt" or not number or not looks_numeric(number.text):
            continue
        name = first.text.rstrip("=: ")
        has_equals_sign = name != first.text
        has_unit = column + 2 in line and familiar_unit(line[column + 2].text) is not None
        if (has_unit or has_equals_sign) and read_caption(name).name in KEYS:
            text = f"{name} = {number.text}"
            if has_unit:
                text += " " + line.pop(column + 2).text
            line[column] = line.pop(column + 1)._replace(text=text)
    return line


def _plain_lines(grid: Grid) -> list[Line]:
    """The rows and the comments, but for numbers that are commented out."""
    commented = {number for number, _ in grid.comments}
    lines = []
    for number, texts in sorted([*grid.rows, *grid.comments]):
        line = {c: Field(text, number, c) for c, text in enumerate(texts, start=1) if text}
        if line and not (number in commented and has_number(line)):
            lines.append(line)
    return lines


def _lies_on_its_side(numeric: list[Line]) -> bool:
    """Most rows begin with the name of a column, no name comes twice, and one is a key."""
    if len(numeric) not in _ROWS_ON_ITS_SIDE:
        return False
    captions = [read_caption(first_field(line).text) for line in numeric]
    names = [caption.name for caption in captions if caption.name]
    if len(names) <= len(numeric) / 2 or len(set(names)) < len(names):
        return False
    return any(key in names for key in KEYS)


def _upright(lines: list[Line]) -> list[Line]:
    """In a turned line the fields go by their line in the file, and keep their true places."""
    numeric = [line for line in lines if has_number(line)]
    if not _lies_on_its_side(numeric):
        return lines
    titles = [line for line in lines if line not in numeric and len(line) == 1]
    turned = []
    for column in sorted({column for line in numeric for column in line}):
        cells = [line[column] for line in numeric if column in line]
        turned.append({cell.line: cell for cell in cells})
    return titles + turned


def lines_of(grid: Grid) -> list[Line]:
    lines = [_joined_labels(line) for line in _upright(_plain_lines(grid))]
    return [_unbracketed(line, below) for line, below in pairwise([*lines, {}])]
