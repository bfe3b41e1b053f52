"""A caption: what one cell of a header, or a title, says of a column.

A factor such as `× 10³` is taken out first. The text is then split at each gap in turn, until its
tail is a familiar unit and its head names something that this unit measures. If no split does,
the whole is read as a name, perhaps with an unfamiliar unit in brackets.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from chlorotherm.reading.caption_words import (
    CHANGE,
    LIQUID,
    VAPOUR,
    WORD,
    base_named,
    meaning_of,
    phase_named,
    thermochemical_symbol,
)
from chlorotherm.reading.text import typewritten
from chlorotherm.reading.units import familiar_unit
from chlorotherm.thermo.quantities import DIMENSIONS

KEYS = ("T", "P")  # the columns that say which state a row is of
_MAX_LENGTH = 100  # longer text is prose
_SHORTEST_IN_TITLE = 4  # letters; in a title, shorter words are not taken for symbols

_FACTOR = re.compile(
    r"[x×*·]?\s*(?:"
    r"10\s*(?:\^|\*\*)\s*\(?(?P<raised>[-+]?\d)\)?"  # 10^3
    r"|10(?P<attached>-\d)"  # 10-3
    r"|1[eE](?P<exponent>[-+]?\d+)"  # 1e3
    r"|(?<![\d.])1(?P<zeros>0{2,6})"  # 1000
    r")(?![\d.])\s*[x×*·]?"
)
_RUN_TOGETHER = re.compile(  # TempC, PkPa
    r"([Tt]emp|T(?:sat)?|[Pp](?:ress?|sat)?)((?:deg)?[CFK]|[kM]?Pa|bar|psia?|atm)"
)
_GAP = re.compile(r"^|[-\s,_/([:*†]+")
_NAME_AND_UNIT = re.compile(
    r"(?P<name>.+?)\s*(?:\[(?P<square>.+)\]|\((?P<round>.+)\)|[,/](?P<tail>.+))"
)
_LIKE_A_UNIT = re.compile(r"/|Pa\b")
_HTML_SCRIPT = re.compile(r"</?su[bp]>")
_INVERSE_VOLUME = re.compile(r"\b1/v")
EMPTY_BRACKETS = re.compile(r"\(\s*\)|\[\s*\]")
_SYMBOL_IN_BRACKETS = re.compile(r"\((\w{2,4})\)")
_IN_BRACKETS = re.compile(r"\[([^]]+)\]|\(([^)]+\)?)\)")
_AT_SATURATION = re.compile(r"(?i)sat|\bt_?s\b")
_SATURATED_PHASE = re.compile(r"(?i)\bsat\w*\.?[\s_]+(liq|vap|steam)")


@dataclass(frozen=True)
class Caption:
    """What a header says of a column. Any part may be missing."""

    text: str = ""
    base: str = ""  # the property without its phase, such as T, V, rho, H or Cp
    phase: str = ""
    unit: str = ""
    power: int = 0  # the value is the number times ten to this power
    foreign: bool = False  # it holds words that mean something else

    @property
    def name(self) -> str:
        """The column's name, or nothing if it is none that is known."""
        if not self.phase or self.base in KEYS:
            name = self.base
        elif self.phase == CHANGE:
            name = f"d{self.base}_vap"
        else:
            name = f"{self.base}_{self.phase}"
        return name if name in DIMENSIONS and not self.foreign else ""

    @property
    def is_value(self) -> bool:
        """It names a known column other than T and P."""
        return self.name not in ("", *KEYS)

    @property
    def is_phase(self) -> bool:
        """It names a phase and nothing else."""
        return self.phase in (LIQUID, VAPOUR) and not (self.base or self.foreign)

    @property
    def boiling(self) -> bool:
        """It names the saturation temperature."""
        return self.base == "T" and bool(_AT_SATURATION.search(self.text))

    @property
    def scaled_unit(self) -> str:
        return f"1e{self.power} {self.unit}" if self.power and self.unit else self.unit

    @property
    def has_fitting_unit(self) -> bool:
        return familiar_unit(self.unit) is not None and self.fits(self.unit)

    @property
    def unit_offset(self) -> float:
        """What to add to a number in °C or psig to make it absolute."""
        unit = familiar_unit(self.unit)
        return unit.offset / unit.scale if unit else 0.0

    def fits(self, unit: str) -> bool:
        """False only if the unit is known to measure something else."""
        known = familiar_unit(unit)
        if not self.base or not known:
            return True
        base = "Cp" if self.base == "Cs" else self.base  # Cs is a quantity only with its phase
        return known.molar_dimension == DIMENSIONS[base]


def _named(text: str) -> Caption:
    meaning = meaning_of(text)
    return Caption(base=meaning.base, phase=meaning.phase, foreign=meaning.foreign)


def _unit_candidates(text: str) -> Iterator[tuple[str, str]]:
    """Ways to split a text into a unit and the rest, longest unit first."""
    for gap in _GAP.finditer(text):
        head, tail = text[: gap.end()], text[gap.end() :]
        opened = tail.count("(") + tail.count("[")
        closed = tail.count(")") + tail.count("]")
        if closed > opened:  # the tail begins inside a bracket
            end = max(tail.rfind(")"), tail.rfind("]"))
            yield tail[:end].strip(), head + tail[end:]
        elif tail[:1] in "([" and tail[-1:] in ")]":
            yield tail[1:-1].strip(), head
        else:
            yield tail, head


def _is_column_unit(text: str) -> bool:
    unit = familiar_unit(text)
    if not unit or unit.dimension in ("fraction", "molar mass"):
        return False
    # A small f is the liquid and a small r the latent heat, rather than degrees.
    return text[0] not in "-*." and text not in ("f", "r")


def _with_doubtful_unit(text: str) -> Caption | None:
    """A known name with a unit that is unfamiliar, or of the wrong kind."""
    match = _NAME_AND_UNIT.fullmatch(text)
    if not match:
        return None
    caption = _named(match["name"])
    units = match["square"] or match["round"] or match["tail"]
    unit = units.partition(",")[0].strip()  # the first of "kPa, kN/m2"
    if caption.name and (match["square"] or familiar_unit(unit) or _LIKE_A_UNIT.search(unit)):
        return replace(caption, unit=unit)
    return None


def _name_and_unit(text: str) -> Caption:
    for unit, rest in _unit_candidates(text):
        if _is_column_unit(unit):
            caption = _named(rest)
            if caption.fits(unit) and not caption.foreign:
                return replace(caption, unit=unit)
    caption = _named(text)
    if caption.foreign:
        return _with_doubtful_unit(text) or caption
    return caption


def _split_factor(text: str) -> tuple[str, int]:
    """The text without its factor, and the power of ten by which to multiply the numbers."""
    factor = _FACTOR.search(text)
    if not factor:
        return text, 0
    if factor["zeros"]:
        power = len(factor["zeros"])
    else:
        power = int(factor["raised"] or factor["attached"] or factor["exponent"])
    before, after = text[: factor.start()], text[factor.end() :]
    # 10^3 kPa counts thousands, while 10^3 v counts thousandths.
    scales_the_unit = familiar_unit(after.strip(" )]")) and after[:1] not in "(["
    rest = EMPTY_BRACKETS.sub("", f"{before} {after}").strip()
    return rest, power if scales_the_unit else -power


def _cleaned(text: str) -> str:
    text = " ".join(typewritten(text).lstrip("#%").split())
    text = _HTML_SCRIPT.sub("", text)
    return _INVERSE_VOLUME.sub("rho", text)


@lru_cache(maxsize=4096)
def read_caption(text: str) -> Caption:
    """One cell of a header.

    >>> caption = read_caption("Density (l, kg/m3)")
    >>> caption.name, caption.unit
    ('rho_l', 'kg/m3')
    """
    if len(text) > _MAX_LENGTH:
        return Caption(text, foreign=True)
    if match := _RUN_TOGETHER.fullmatch(text):
        return replace(read_caption(f"{match[1]} {match[2]}"), text=text)
    cleaned, power = _split_factor(_cleaned(text))
    if symbol := thermochemical_symbol(cleaned):  # log Kf and H-H(298 K) end in no unit
        return Caption(text, symbol.base, symbol.phase, power=power)
    caption = _name_and_unit(cleaned)
    if caption.foreign and (bracketed := _SYMBOL_IN_BRACKETS.search(cleaned)):
        by_symbol = _named(bracketed[1])
        if by_symbol.name and by_symbol.phase:  # (hf) is certain, whatever stands before it
            caption = by_symbol
    return replace(caption, text=text, power=power)


def saturated_phase(title: str) -> str:
    """The one saturated phase that a title declares its table to be of, if any."""
    match = _SATURATED_PHASE.search(title)
    return phase_named(match[1].lower()) if match else ""


def unit_in_text(words: str, caption: Caption) -> str:
    """A familiar unit that suits the caption, among words that are not understood."""
    ending = typewritten(words[-_MAX_LENGTH:]).rstrip(".")
    texts = [square or rounded for square, rounded in _IN_BRACKETS.findall(ending)]
    texts += [unit for unit, _ in _unit_candidates(ending)]
    return next((text for text in texts if familiar_unit(text) and caption.fits(text)), "")


def caption_in_title(title: str) -> Caption | None:
    """The one property that a title such as `Table 4. Enthalpy of the gas, kJ/kg` names."""
    whole = read_caption(title)
    if whole.is_value:
        return replace(whole, phase="")
    words = [word for word in WORD.findall(title.lower()) if len(word) >= _SHORTEST_IN_TITLE]
    bases = {base_named(word) for word in words} - {"", *KEYS}
    if len(bases) != 1:
        return None
    caption = Caption(title, bases.pop())
    return replace(caption, unit=unit_in_text(title, caption))
