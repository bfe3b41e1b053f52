"""The text above a run of numbers."""

from chlorotherm.reading.layouts.lines import lines_of
from chlorotherm.reading.layouts.preamble import Preamble
from tests.reading.layout_builders import grid


def preamble(*rows):
    return Preamble(lines_of(grid(*rows)), {})


def test_titles_captions_and_labels_are_told_apart():
    found = preamble("Table 4", "T,v,h", ",P = 1 bar", ",,(99.6)")
    assert [title.text for title in found.titles] == ["Table 4"]
    assert [caption.name for caption in found.captions().values()] == ["T", "V", "H"]
    assert (found.labels[2].entry.field.text, found.labels[2].boiling.field.text) == ("1", "99.6")


def test_an_axis_takes_its_unit_from_the_corner():
    found = preamble("P [bar] \\ T [K],300,310")
    assert [(x.name, x.entry.caption.unit) for x in found.labels.values()] == [("T", "K")] * 2
    assert found.captions()[1].name == "P"
