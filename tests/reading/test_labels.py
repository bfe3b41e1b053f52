"""Labels such as P = 1 bar."""

import pytest

from chlorotherm.reading.labels import Field, split_label, without_saturated


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("P = 200 kPa", ("P", "200", "kPa", "")),
        ("t: -5", ("T", "-5", "", "")),
        ("p = 1.0 bar = 0.10 MPa", ("P", "1.0", "bar", "")),
        ("Enthalpy at 2 bar", ("P", "2", "bar", "Enthalpy")),
    ],
)
def test_a_label_and_the_rest(text, expected):
    label, rest = split_label(Field(text, 1, 1))
    assert (label.name, label.entry.field.text, label.entry.caption.unit, rest) == expected


@pytest.mark.parametrize("text", ["From 1 bar to 5 bar", "1 to 5 bar", "Table 4c", "200"])
def test_what_is_no_label(text):
    assert split_label(Field(text, 1, 1)) == (None, text)


def test_a_bare_number_is_what_the_caller_says():
    label, _ = split_label(Field("200 (120.23)", 1, 1), "P")
    assert (label.entry.field.text, label.boiling.field.text) == ("200", "120.23")
    assert without_saturated("Sat. (45.81)") == "45.81"
