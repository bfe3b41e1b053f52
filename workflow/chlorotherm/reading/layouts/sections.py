"""A grid cut into sections: rows of numbers, each run with the header and labels that govern it.

Lines are either data or text, and an axis counts as text. Each run of text is read as a preamble.
It opens a new section if it brings other captions or a label, and inherits what it does not
restate. Otherwise, as with a header repeated on a new page, the section goes on.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from chlorotherm.reading.captions import Caption
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.labels import Field, Label, split_label
from chlorotherm.reading.layouts.axes import axis_rows
from chlorotherm.reading.layouts.lines import Line, first_field, holds_data, lines_of
from chlorotherm.reading.layouts.preamble import Preamble

_CONTINUED = re.compile(r"(?i)\bcon(t'?d|tinu|clu)")


@dataclass
class Section:
    captions: dict[int, Caption] = field(default_factory=dict)
    labels: dict[int, Label] = field(default_factory=dict)  # by the column that they stand in
    titles: list[Field] = field(default_factory=list)
    rows: list[Line] = field(default_factory=list)
    header_line: int = 1


def _section_after(current: Section, text: list[Line]) -> Section:
    """The section that the numbers under this run of text belong to."""
    preamble = Preamble(text, current.labels)
    captions = preamble.captions()
    # A lone word among the rows, such as "Saturated", is no new header.
    is_lone_word = len(captions) < 2 and not any(caption.base for caption in captions.values())
    if is_lone_word and current.captions:
        captions = {}
    has_new_header = captions and captions != current.captions
    has_label = preamble.labels or any(split_label(title)[0] for title in preamble.titles)
    if current.rows and not has_new_header and not has_label:
        return current

    titles = [title for title in preamble.titles if not _CONTINUED.search(title.text)]
    header_line = current.header_line
    if captions:
        first_row = next((row for row in preamble.rows if row), text[0])
        header_line = first_field(first_row).line
    return Section(
        captions or current.captions,
        preamble.labels,
        titles or current.titles,
        header_line=header_line,
    )


def sections(grid: Grid, given: Sequence[Caption] = ()) -> list[Section]:
    """`given` are the user's names for the columns."""
    lines = lines_of(grid)
    is_data = [holds_data(line) for line in lines]
    for index in axis_rows(lines, is_data, given):
        is_data[index] = False
    found = []
    current = Section()
    for run_is_data, indices in groupby(range(len(lines)), key=lambda index: is_data[index]):
        run = [lines[index] for index in indices]
        if not run_is_data:
            current = _section_after(current, run)
            continue
        if not current.rows:
            found.append(current)
        current.rows += run
    return found
