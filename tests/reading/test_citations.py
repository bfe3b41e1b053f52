"""A citation in a few words. These are made up."""

from chlorotherm.reading.citations import LONGEST, short_citation


def test_initials_and_title_are_dropped():
    assert short_citation('A. B. Smith, "On vapours", J. Data 3 (1966)') == "Smith (1966)"


def test_a_long_title_is_cut_between_words():
    short = short_citation("Tables of the properties of many vapours and liquids at saturation")
    assert len(short) <= LONGEST and short.endswith(" vapours…")
