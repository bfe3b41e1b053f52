"""A grid cut into sections: rows of numbers, each run with the header and labels that govern it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from chlorotherm.reading.captions import Caption, read_caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import Field, Label, split_label, without_saturated
from chlorotherm.reading.layouts.lines import (
    KEYS,
    Line,
    corner_keys,
    holds_data,
    is_number,
    is_understood,
    lines_of,
)
from chlorotherm.reading.layouts.preamble import Preamble
from chlorotherm.reading.numbers import looks_numeric

_CONTINUED = re.compile(r"(?i)\bcon(t'?d|tinu|clu)")


@dataclass
class Section:
    captions: dict[int, Caption] = field(default_factory=dict)
    labels: dict[int, Label] = field(default_factory=dict)  # by the column that they stand in
    titles: list[Field] = field(default_factory=list)
    rows: list[Line] = field(default_factory=list)
    header_line: int = 1


def _axis_rows(lines: list[Line], data: list[bool], given: Sequence[Caption]) -> Iterator[int]:
    """Rows of numbers that are the pressures or temperatures of the columns below them."""
    stub = 0  # the last column of the row labels, while a matrix lasts
    described: set[int] = set()
    words = [
        f for line, is_data in zip(lines, data, strict=True) if not is_data for f in line.values()
    ]
    named = {caption.base for caption in given or (read_caption(w.text) for w in words)} & set(KEYS)
    lacks_a_key = len(named) == 1 and not any(split_label(word)[0] for word in words)
    for index, line in enumerate(lines):
        if not data[index]:
            captions = {c: read_caption(f.text) for c, f in line.items()}
            if len(line) > 2 and (known := {c for c, k in captions.items() if is_understood(k)}):
                described, stub = known, 0
            continue
        first = min(c for c, f in line.items() if is_number(f.text))
        texts = [f.text for c, f in line.items() if c < first]
        below = lines[index + 1] if index + 1 < len(lines) else {}
        opens = index == 0 or not data[index - 1]
        if any(corner_keys(text) for text in texts if not looks_numeric(text)):
            # A row of values may be marked Tsat, but it is as full as the next.
            is_axis = any(map(without_saturated, texts)) or 3 * len(line) < 2 * len(below)
        elif len(texts) == 1 and read_caption(texts[0]).name:  # the corner names the property
            corner = below.get(min(line))
            is_axis = opens and corner is not None and is_number(corner.text)
        elif lacks_a_key and len(line) == 1 < len(below) and first in below:
            is_axis = True  # the label of a block, in the column of the other key
        elif texts or not below or min(below) >= first:
            is_axis = False
        elif data[index + 1]:
            # Without a gap above it, it is a row of a matrix that has lost its label.
            follows_gap = line[first].line > next(iter(lines[index - 1].values())).line + 1
            is_axis = (opens or follows_gap) and 0 < stub < first
            is_axis |= opens and len(described & set(line)) < 2
        else:
            is_axis = any(read_caption(f.text).name in KEYS for f in below.values())
            is_axis &= 2 * len(line) <= len(below) or len(lines[index - 1]) == 1
        if is_axis:
            stub = first - 1
            yield index


def sections(grid: Grid, given: Sequence[Caption] = ()) -> list[Section]:
    """`given` are the user's names for the columns."""
    lines = lines_of(grid)
    data = [holds_data(line) for line in lines]
    for index in list(_axis_rows(lines, data, given)):
        data[index] = False
    found, current = [], Section()
    for is_data, run in groupby(zip(data, lines, strict=True), key=lambda pair: pair[0]):
        rows = [line for _, line in run]
        if is_data:
            found += [current] * (not current.rows)
            current.rows += rows
            continue
        header = Preamble(rows, current.labels)
        captions = header.captions()
        # A lone word among the rows, such as "Saturated", is no new header.
        if len(captions) < 2 and current.captions and not any(c.base for c in captions.values()):
            captions = {}
        same = not captions or captions == current.captions
        has_label = any(split_label(title)[0] for title in header.titles)
        if not same or header.labels or has_label or not current.rows:
            first = next((row for row in header.rows if row), rows[0])
            current = Section(
                captions or current.captions,
                header.labels,
                [t for t in header.titles if not _CONTINUED.search(t.text)] or current.titles,
                header_line=next(iter(first.values())).line if captions else current.header_line,
            )
    return found
