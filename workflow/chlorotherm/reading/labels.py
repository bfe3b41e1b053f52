"""Labels that govern many states at once: `P = 0.06 MPa (-36.9 °C)` above a block, and `Sat.`."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from chlorotherm.reading.captions import Caption, read_caption
from chlorotherm.reading.text import typewritten
from chlorotherm.reading.units import familiar_unit

_NUMBER = r"[-+−–]?(?:\d{1,3}(?:[ ,]\d{3})+(?:\.\d+)?|\d*[.,]?\d+\.?)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:deg\.? ?|° ?)?[^\s\d(),;=:_][^\s(),;=:_]{0,11}(?: ?Hg| abs\b|\([ag]\))?"
_NAME = r"\b(?:[PpTt]_?(?:sat|s)?|(?i:pres\w*|temp\w*))\.?\s?(?:[(\[][^\])]{1,12}[\])])?"
LABEL = re.compile(rf"{_NAME}\s*[=:]\s*{_NUMBER}(?: ?{_UNIT})?(?:\s?\([^)]{{1,30}}\))?")
_QUANTITY = re.compile(rf"(?:({_NAME})\s*[=:]?\s*)?(?<![\d.^])({_NUMBER})(?:[ _]?({_UNIT}))?")
_SATURATED = re.compile(
    r"(?i)\(?t?_?sat(?:urat\w+|'?d)?\b\.?(?:\s*(?:liq|vap|steam|water)\w*\.?)?\)?"
)
_MAX_LENGTH = 200


class Field(NamedTuple):
    """Text at its place in a grid."""

    text: str
    line: int
    column: int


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


def says_saturated(text: str) -> bool:
    return bool(_SATURATED.search(text))


def without_saturated(text: str) -> str:
    """What is left of `Sat. (45.81)`: the number, if there is one."""
    return _SATURATED.sub("", text).strip(" ()=:")


def _entry(field: Field, match: re.Match[str]) -> CaptionedNumber | None:
    caption = read_caption(match[1] or "")
    typed = (match[3] or "").rstrip(".*†")
    unit = familiar_unit(typed)
    base = {"temperature": "T", "pressure": "P"}.get(unit.dimension if unit else "", "")
    if base and caption.base in ("", base) and (match[1] or len(typed) > 1 or typed.isupper()):
        caption = Caption(field.text, base, unit=typed)
    elif not (caption.base and re.search("[=:]", match[0])):
        return None
    return CaptionedNumber(field._replace(text=match[2]), replace(caption, text=field.text))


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
        entry, number = _entry(field, match), field._replace(text=match[2])
        bare = not match[1] and not match[3]
        if not entry and bare and "P" in found and text[: match.start()].endswith("("):
            entry = CaptionedNumber(number, Caption(field.text, "T"))
        elif not entry and bare and name and match.start() == 0:
            entry = CaptionedNumber(number, Caption(field.text, name))
        if entry:
            restated = text[: match.start()].rstrip().endswith(("=", "("))  # 1 bar = 0.1 MPa
            if entry.caption.base in found and not restated:
                return None, text  # a range, as in a title
            found.setdefault(entry.caption.base, entry)
            rest = rest.replace(match[0], " ", 1)
    if not found or re.search(r"\d\s*(?:to|-|and|\.\.+)\s*-?\d", text):
        return None, text
    label = Label(found["P"], found.get("T")) if "P" in found else Label(found["T"])
    return label, re.sub(r"\(\s*\)|\[\s*\]|@|\bat\b", " ", rest).strip(" ,;_*=")
