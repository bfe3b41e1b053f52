"""Where a section ends."""

from chlorotherm.reading.layouts.sections import sections
from tests.reading.layout_builders import grid


def test_a_repeated_header_or_a_lone_word_opens_no_section():
    (section,) = sections(grid("T,P,h", "1,2,3", "T,P,h", "4,5,6", "Saturated", "7,8,9"))
    assert len(section.rows) == 3


def test_a_label_opens_a_section_that_inherits_the_header():
    first, second = sections(grid("Steam table", "T,h", "P = 1 bar", "1,2", "P = 2 bar", "3,4"))
    assert second.labels[1].entry.field.text == "2"
    assert (second.captions, second.titles, second.header_line) == (first.captions, first.titles, 2)
