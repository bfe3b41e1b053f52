"""Where the header of a sheet is."""

from chlorotherm.reading.header_rows import header_index, header_score, read_headers

NAMES = ["T", "P"]
ROWS = [(1, ["Run 4"]), (2, ["T", "P"]), (3, ["[K]", "(kPa)"]), (4, ["300", "1"])]


def test_the_header_is_the_row_with_most_known_names():
    assert header_index(ROWS, NAMES) == 1
    assert header_score([ROWS[0], ROWS[3]], NAMES) == 0


def test_units_may_stand_in_a_row_below():
    headers, body = read_headers(ROWS, 1, NAMES)
    assert [(header.name, header.unit) for header in headers] == [("T", "K"), ("P", "kPa")]
    assert body == 3
