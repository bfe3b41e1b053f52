"""Fields that only spaces set apart."""

from chlorotherm.reading.formats.spaced_text import is_aligned, spaced_comment, spaced_rows


def fields(*lines):
    return [[text.strip() for text in row] for _, row in spaced_rows("\n".join(lines))]


def test_in_aligned_columns_a_gap_is_an_empty_field():
    lines = ["300   1.5   20", "310         21", "320   3.5   22", "330   4.5   23"]
    assert is_aligned("\n".join(lines))
    assert fields(*lines)[1] == ["310", "", "21"]


def test_a_short_row_may_show_that_it_lacks_its_label():
    rows = fields("100 20 1.41 1681", "40 1.51 1724", "200 20 0.69 1674", "400 20 0.34 1661")
    assert rows[1] == ["", "40", "1.51", "1724"]


def test_a_header_is_split_and_a_title_is_not():
    title, header, _ = fields("From an old book", "T K P kPa", "300 1.5")
    assert title == ["From an old book"]
    assert header == ["T K", "P kPa"]


def test_a_bracket_stays_with_its_name():
    assert spaced_comment("T [K] s [kJ/(kg K)]", 2) == ["T [K]", "s [kJ/(kg K)]"]
