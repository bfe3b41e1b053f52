"""Rows of numbers that are no data, but the pressures or temperatures of the columns below them.

Such an axis gives itself away by what stands to its left: the name of a key, the name of a
property, or nothing at all where the row below has its stub. The last sign is the weakest, since a
row of data may have lost its label, so the rows around it must agree.
"""

import math
from collections.abc import Sequence

from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.column_names import is_of_ideal_gas
from chlorotherm.reading.labels import split_label, without_saturated
from chlorotherm.reading.layouts.lines import (
    Line,
    corner_keys,
    first_field,
    first_number_column,
    is_number,
    is_understood,
)
from chlorotherm.reading.numbers import looks_numeric
from chlorotherm.reading.text import parse_number

_FEWEST_IN_HEADER = 3  # fields; a shorter line of text may be a label or a title


def _lacks_a_key(text_lines: list[Line], given: Sequence[Caption]) -> bool:
    """Whether only one of T and P is named anywhere, so that bare numbers must be the other."""
    words = [cell for line in text_lines for cell in line.values()]
    captions = given or [read_caption(word.text) for word in words]
    named = {caption.base for caption in captions} & set(KEYS)
    needs_only_T = any(is_of_ideal_gas(caption.name) for caption in captions)
    return len(named) == 1 and not needs_only_T and not any(split_label(word)[0] for word in words)


class _AxisFinder:
    """Goes down the lines, and remembers the last header and the last axis."""

    def __init__(self, lines: list[Line], is_data: list[bool], given: Sequence[Caption]) -> None:
        self.lines = lines
        self.is_data = is_data
        text_lines = [line for line, data in zip(lines, is_data, strict=True) if not data]
        self.lacks_a_key = _lacks_a_key(text_lines, given)
        self.described: set[int] = set()  # the columns that the last header speaks of
        self.stub_end = 0  # the last column of the stub, while a matrix lasts

    def find(self) -> list[int]:
        found = []
        for index, line in enumerate(self.lines):
            if not self.is_data[index]:
                self._note_header(line)
            elif self._is_axis(index):
                self.stub_end = first_number_column(line) - 1
                found.append(index)
        return found

    def _note_header(self, line: Line) -> None:
        known = {c for c, cell in line.items() if is_understood(read_caption(cell.text))}
        if known and len(line) >= _FEWEST_IN_HEADER:
            self.described = known
            self.stub_end = 0

    def _opens_a_run(self, index: int) -> bool:
        return index == 0 or not self.is_data[index - 1]

    def _is_axis(self, index: int) -> bool:
        line = self.lines[index]
        below = self.lines[index + 1] if index + 1 < len(self.lines) else {}
        first = first_number_column(line)
        to_the_left = [cell.text for column, cell in line.items() if column < first]

        if any(corner_keys(text) for text in to_the_left if not looks_numeric(text)):
            # A row of values may be marked Tsat, but it is about as full as the next.
            is_sparse = 3 * len(line) < 2 * len(below)
            return is_sparse or any(map(without_saturated, to_the_left))
        if len(to_the_left) == 1 and read_caption(to_the_left[0]).name:
            # The corner names the property, if a number and no other name stands under it.
            under_corner = below.get(min(line))
            has_stub = under_corner is not None and is_number(under_corner.text)
            return has_stub and self._opens_a_run(index)
        if self.lacks_a_key and len(line) == 1 and len(below) > 1 and first in below:
            # The label of a block, in the column of the other key, unless it is that key's own.
            return not self._is_in_step(index, first)
        if to_the_left or not below or min(below) >= first:
            return False
        if self.is_data[index + 1]:
            return self._is_bare_axis_over_data(index)
        return self._is_bare_axis_over_header(index)

    def _is_in_step(self, index: int, column: int) -> bool:
        """Whether a number and the two below it are evenly spaced."""
        lines = self.lines[index : index + 3]
        numbers = [parse_number(line[column].text) for line in lines if column in line]
        return len(numbers) == 3 and math.isclose(numbers[1] - numbers[0], numbers[2] - numbers[1])

    def _is_bare_axis_over_data(self, index: int) -> bool:
        line = self.lines[index]
        first = first_number_column(line)
        opens = self._opens_a_run(index)
        if opens and len(self.described & set(line)) < 2:
            return True  # no header claims these numbers
        # Without a gap above it, it is a row of a matrix that has lost its label.
        follows_gap = line[first].line > first_field(self.lines[index - 1]).line + 1
        return (opens or follows_gap) and 0 < self.stub_end < first

    def _is_bare_axis_over_header(self, index: int) -> bool:
        above, line, below = (self.lines[index + step] for step in (-1, 0, 1))
        names_a_key = any(read_caption(cell.text).name in KEYS for cell in below.values())
        spans_groups = len(line) <= len(below) / 2
        has_heading = len(above) == 1
        return names_a_key and (spans_groups or has_heading)


def axis_rows(lines: list[Line], is_data: list[bool], given: Sequence[Caption]) -> list[int]:
    """The indices of the axes among the lines that look like data."""
    return _AxisFinder(lines, is_data, given).find()
