"""What a heading makes likely."""

from chlorotherm.reading.captions import Caption, read_caption
from chlorotherm.reading.layouts.identification.priors import agrees, fitting_unit, prior_of


def test_a_heading_may_leave_the_phase_unsaid_but_not_contradict_it():
    assert agrees(read_caption("h"), "H_g") and agrees(read_caption("h"), "H_ideal")
    assert not agrees(read_caption("hf"), "H_g") and not agrees(read_caption("h"), "U")


def test_the_more_a_heading_says_for_a_name_the_likelier_it_is():
    headings = [read_caption(text) for text in ("hg", "h", "比焓 (kJ/kg)")]
    priors = [prior_of(each, "H_g", 5) for each in (*headings, read_caption("sg"))]
    assert priors == sorted(priors, reverse=True)
    assert prior_of(Caption(), "H_g", 5) < 0  # a law must pay for it


def test_a_unit_is_found_among_unknown_words():
    heading = read_caption("比焓 (kJ/kg)")
    assert (fitting_unit(heading, "H_g"), fitting_unit(heading, "S_g")) == ("kJ/kg", "")
