"""The words that name a property and a phase."""

import pytest

from chlorotherm.reading.caption_words import Meaning, meaning_of


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("v", Meaning("V")),
        ("Enthalpy v", Meaning("H", "g")),
        ("v liq", Meaning("V", "l")),
        ("s''", Meaning("S", "g")),
        ("r", Meaning("H", "vap")),
        ("Hmass", Meaning("H")),
        ("Sat. liquid", Meaning(phase="l")),
        ("Pressure drop", Meaning("P", foreign=True)),
    ],
)
def test_meanings(text, meaning):
    assert meaning_of(text) == meaning
