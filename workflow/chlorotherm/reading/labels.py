"""Labels that govern many states at once: `P = 0.06 MPa (-36.9 °C)` above a block, and `Sat.`.

A text is searched for numbers. Its unit, or a name and an equals sign, make a number a pressure or
a temperature. A label holds at most one of each, since two pressures are a range in a title.
"""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from chlorotherm.reading.captions import EMPTY_BRACKETS, Caption, read_caption
from chlorotherm.reading.text import typewritten
from chlorotherm.reading.units import familiar_unit

_NUMBER = r"[-+−–]?(?:\d{1,3}(?:[ ,]\d{3})+(?:\.\d+)?|\d*[.,]?\d+\.?)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:deg\.? ?|° ?)?[^\s\d(),;=:_][^\s(),;=:_]{0,11}(?: ?Hg| abs\b|\([ag]\))?"
_NAME = r"\b(?:[PpTt]_?(?:sat|s)?|(?i:pres\w*|temp\w*))\.?\s?(?:[(\[][^\])]{1,12}[\])])?"
LABEL = re.compile(rf"{_NAME}\s*[=:]\s*{_NUMBER}(?: ?{_UNIT})?(?:\s?\([^)]{{1,30}}\))?")
_QUANTITY = re.compile(
    rf"(?:(?P<name>{_NAME})\s*[=:]?\s*)?(?<![\d.^])(?P<number>{_NUMBER})(?:[ _]?(?P<unit>{_UNIT}))?"
)
_SATURATED = re.compile(
    r"(?i)\(?t?_?sat(?:urat\w+|'?d)?\b\.?(?:\s*(?:liq|vap|steam|water)\w*\.?)?\)?"
)
_RANGE = re.compile(r"\d\s*(?:to|-|and|\.\.+)\s*-?\d")
_LEFT_BY_A_LABEL = re.compile(rf"{EMPTY_BRACKETS.pattern}|@|\bat\b")
_KEY_OF_DIMENSION = {"temperature": "T", "pressure": "P"}
_MAX_LENGTH = 200  # characters that are searched


class Field(NamedTuple):
    """Text at its place in a grid."""

    text: str
    line: int
    column: int
    sheet: str = ""  # only where one table runs over several sheets


@dataclass(frozen=True)
class CaptionedNumber:
    """A number as printed, and what it is a number of."""

    field: Field
    caption: Caption


@dataclass(frozen=True)
class Label:
    """A pressure or a temperature. A pressure may come with its saturation temperature."""

    entry: CaptionedNumber
    boiling: CaptionedNumber | None = None

    @property
    def name(self) -> str:
        return self.entry.caption.base

    def under(self, caption: Caption) -> "Label":
        """The same number with another caption."""
        return replace(self, entry=CaptionedNumber(self.entry.field, caption))


def says_saturated(text: str) -> bool:
    return bool(_SATURATED.search(text))


def without_saturated(text: str) -> str:
    """What is left of `Sat. (45.81)`: the number, if there is one."""
    return _SATURATED.sub("", text).strip(" ()=:*†‡")


def _stated_caption(match: re.Match[str]) -> Caption | None:
    """What a number's own name or unit says that it is."""
    named = read_caption(match["name"] or "")
    typed = (match["unit"] or "").rstrip(".*†")
    unit = familiar_unit(typed)
    base = _KEY_OF_DIMENSION.get(unit.dimension, "") if unit else ""
    # One small letter after a bare number, as in 4c, is seldom a unit.
    is_unit = match["name"] or len(typed) > 1 or typed.isupper()
    if base and is_unit and named.base in ("", base):
        return Caption(base=base, unit=typed)
    if named.base and ("=" in match[0] or ":" in match[0]):
        return named
    return None


def _implied_caption(match: re.Match[str], name: str, follows_pressure: bool) -> Caption | None:
    """What its place says of a number with neither name nor unit."""
    if match["name"] or match["unit"]:
        return None
    before = match.string[: match.start()]
    if follows_pressure and before.endswith("("):
        return Caption(base="T")
    if name and not before:
        return Caption(base=name)
    return None


def split_label(field: Field, name: str = "") -> tuple[Label | None, str]:
    """The label in a field, and the text that remains. A bare number is one of `name`, if given.

    >>> label, _ = split_label(Field("P=0.06 MPa (-36.9 C)", 1, 2))
    >>> label.entry.field.text, label.entry.caption.unit, label.boiling.field.text
    ('0.06', 'MPa', '-36.9')
    """
    text = typewritten(field.text[:_MAX_LENGTH])
    found: dict[str, CaptionedNumber] = {}
    rest = text
    for match in _QUANTITY.finditer(text):
        caption = _stated_caption(match) or _implied_caption(match, name, "P" in found)
        if not caption:
            continue
        restated = text[: match.start()].rstrip().endswith(("=", "("))  # 1 bar = 0.1 MPa
        if caption.base in found and not restated:
            return None, text
        number = field._replace(text=match["number"])
        found.setdefault(caption.base, CaptionedNumber(number, replace(caption, text=field.text)))
        rest = rest.replace(match[0], " ", 1)
    if not found or _RANGE.search(text):
        return None, text
    label = Label(found["P"], found.get("T")) if "P" in found else Label(found["T"])
    return label, _LEFT_BY_A_LABEL.sub(" ", rest).strip(" ,;_*=")
