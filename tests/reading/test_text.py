"""Bytes as text, and text as numbers."""

import math
from pathlib import Path

import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.text import decode, parse_number, read_bytes, typewritten


def test_every_line_ending_becomes_a_newline():
    assert decode(Path("a"), b"\xef\xbb\xbf1\r\n2\r3\x1a") == ("1\n2\n3", [])


def test_typography_is_spelt_in_ascii():
    assert typewritten(" −5 ºC, m³ ") == "-5 °C, m^3"


@pytest.mark.parametrize("text", ["1e60", "1e-60", "inf", "1_000", "1,5", ""])
def test_what_is_no_number(text):
    assert math.isnan(parse_number(text))


@pytest.mark.parametrize(
    ("name", "message"), [("absent", "cannot read"), (".", "not a regular"), ("big", "limit")]
)
def test_a_file_that_cannot_be_read(name, message, tmp_path):
    (tmp_path / "big").write_bytes(b"12345")
    with pytest.raises(InputError, match=message):
        read_bytes(tmp_path / name, limit=4)
