"""Sections that stand under one header, as samples of numbers for the search."""

import math
from collections.abc import Sequence

import numpy as np

from chlorotherm.reading.caption_words import is_unchecked_property
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.labels import CaptionedNumber, Label, split_label
from chlorotherm.reading.layouts.identification.assignment import LABELS
from chlorotherm.reading.layouts.identification.priors import is_named
from chlorotherm.reading.layouts.identification.samples import NumberColumn, Sample
from chlorotherm.reading.layouts.key_columns import key_column
from chlorotherm.reading.layouts.lines import field_at
from chlorotherm.reading.layouts.named_columns import LEFT_OUT
from chlorotherm.reading.layouts.section_columns import SectionColumns
from chlorotherm.reading.notation import without_house_style
from chlorotherm.reading.numbers import has_decimal_commas
from chlorotherm.reading.printed import last_digit, tidy
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import familiar_unit

_MOST_ROWS = 1500  # of a section; its head shows what its columns are

Entries = list[CaptionedNumber | None]


def _label_over(section: SectionColumns, run: list[int], place: int, runs: int) -> Label | None:
    """One each if the counts agree; else the last that begins before the run ends, or a title's."""
    if len(section.labels) == runs:
        return section.labels[sorted(section.labels)[place]]
    to_the_left = [column for column in section.labels if column <= max(run)]
    if to_the_left:
        return section.labels[max(to_the_left)]
    in_titles = (split_label(title)[0] for title in section.titles)
    return next(filter(None, in_titles), None) or section.label_in_name("P")


def _as_numbers(heading: Caption, entries: Entries, decimal_comma: bool) -> NumberColumn:
    """In the unit of the first entry, since one block may be in kPa and the next in MPa."""
    texts = [entry.field.text if entry else "" for entry in entries]
    texts = [tidy(text) for text in without_house_style(texts, decimal_comma)]
    numbers = np.array([parse_number(text) for text in texts])
    digits = [
        math.nan if math.isnan(number) else last_digit(text)
        for text, number in zip(texts, numbers, strict=True)
    ]
    units = [familiar_unit(entry.caption.unit) if entry else None for entry in entries]
    usual = next(filter(None, units), None)
    for row, unit in enumerate(units):
        if usual and unit and unit is not usual:
            numbers[row] = usual.from_si(unit.to_si(numbers[row]))
    return NumberColumn(heading, numbers, np.array(digits) / 2)


class SectionNumbers:
    """The sections have the same captions. Each may be a block with labels of its own."""

    def __init__(self, sections: Sequence[SectionColumns]) -> None:
        self._sections = sections
        first = sections[0]
        texts = (cell.text for row in first.rows[:_MOST_ROWS] for cell in row.values())
        self._decimal_comma = has_decimal_commas(texts, first.grid.delimiter)
        numeric = sorted({column for section in sections for column in section.numeric})
        headings = {column: first.captions.get(column, Caption()) for column in numeric}
        columns = {
            column: _as_numbers(heading, self._entries(column, heading), self._decimal_comma)
            for column, heading in headings.items()
            if self._is_in_question(heading)
        }
        self.columns = {
            column: found for column, found in columns.items() if np.isfinite(found.numbers).any()
        }

    def _is_in_question(self, heading: Caption) -> bool:
        """Tsat beside another T serves only the rows marked Sat."""
        if heading is LEFT_OUT or (not heading.name and is_unchecked_property(heading.text)):
            return False
        first = self._sections[0]
        others = [*first.captions.values(), *(x.entry.caption for x in first.labels.values())]
        has_another_T = any(other.name == "T" and not other.boiling for other in others)
        return not (heading.boiling and has_another_T)

    def _entries(self, column: int, heading: Caption) -> Entries:
        """A column that is or may be a key can print a number once for a whole block."""
        entries: Entries = []
        for section in self._sections:
            rows = section.rows[:_MOST_ROWS]
            if is_named(heading) and heading.name not in KEYS:
                entries += [CaptionedNumber(field_at(row, column), heading) for row in rows]
            else:
                labels = key_column(rows, column, heading, in_blocks=True)
                entries += [label.entry if label else None for label in labels]
        return entries

    def _labels(self, run: list[int], place: int, runs: int) -> NumberColumn:
        """The key that labels supply. Without one, each section is an isobar of its own."""
        headed = {self.columns[column].heading.name for column in run}
        labels = [_label_over(section, run, place, runs) for section in self._sections]
        lengths = [min(len(section.rows), _MOST_ROWS) for section in self._sections]
        first = labels[0]
        if first is None or first.name in headed:
            numbers = np.repeat(np.arange(1.0, len(lengths) + 1), lengths)
            return NumberColumn(Caption(), numbers, np.zeros_like(numbers))
        entries: Entries = []
        for label, length in zip(labels, lengths, strict=True):
            entries += [label.entry if label else None] * length
        return _as_numbers(first.entry.caption, entries, self._decimal_comma)

    def sample(self, run: list[int], place: int, runs: int) -> Sample:
        """Of a run of columns, which has this `place` among so many `runs` across the page."""
        columns = {column: self.columns[column] for column in sorted(run)}
        return Sample({LABELS: self._labels(run, place, runs)} | columns)
