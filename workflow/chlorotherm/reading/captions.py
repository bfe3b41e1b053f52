"""Column captions in the words of textbooks and databases: `Sat. Liquid (hf)` under `Enthalpy`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from chlorotherm.reading.text import typewritten
from chlorotherm.reading.units import familiar_unit
from chlorotherm.thermo.quantities import DIMENSIONS

_LIQUID, _VAPOUR, _CHANGE = "l", "g", "vap"
_PROPERTIES = {
    "T": r"t|boiling|te?mp|temperat\w+|θ|ts|tsat|температура",
    "P": r"p|pres|press|pressure|presi[oó]n|press[aã]o|pressione?|druck|psat|ps|pabs|давление",
    "V": r"v|sv|ν|υ|vol|volum\w*|spvol|specvol",
    "rho": r"rho|ρ|d|dens|densi\w+|dichte",
    "U": r"u|e|energy|energ[ií][ae]|inteng",
    "H": r"h|i|enth|enth?alp\w+",
    "S": r"s|entr|entrop\w+",
    "Cp": r"cp",
    "Cs": r"cs|csat",
    "w": r"w|sound",
}
_PHASES = {
    _LIQUID: r"f|l|liq|l[ií]quid[oe]?|fluid|water|flüssig\w*|'",
    _VAPOUR: r"g|v|vap|vapou?re?|vapeur|gas|steam|dampf|''",
    _CHANGE: r"fg|gf|lv|vl|lg|evap\w*|vapou?ri[sz]\w+|latent\w*|Δ|delta",
}
_FILLERS = re.compile(
    r"sat|satd|satur\w+|sp|spec|specific|espec[ií]fic[oa]|molar|mass|abs|absolut\w*|int|intern\w+"
    r"|of|in|de|the|dry|spd|speed|velocity|heat|calore?|point|superheated|total|phase|ga(?:u)?ge"
)
_SYMBOL = re.compile(
    r"(d|Δ|delta)?(rho|ρ|cp|[vνυuhsw])(fg|lv|lg|liq|liquid|vap|vapou?r|gas|[flgv])"
)
_WORD = re.compile(r"''|'|Δ|[^\W\d_Δ]+|\d+")
_FACTOR = re.compile(
    r"[x×*·]?\s*(?:10\s*(?:\^|\*\*)\s*\(?([-+]?\d)\)?|10(-\d)|1[eE]([-+]?\d+)|(?<![\d.])1(0{2,6}))"
    r"(?![\d.])\s*[x×*·]?"
)
_RUN_TOGETHER = re.compile(
    r"([Tt]emp|T(?:sat)?|[Pp](?:ress?|sat)?)((?:deg)?[CFK]|[kM]?Pa|bar|psia?|atm)"
)
_MAX_LENGTH = 100


@dataclass(frozen=True)
class Caption:
    """What a header says of a column. Any part may be missing."""

    text: str = ""
    base: str = ""  # T, P, V, rho, U, H, S, Cp or w
    phase: str = ""
    unit: str = ""
    power: int = 0  # the value is the number times ten to this power
    foreign: bool = False  # it holds words that mean something else

    @property
    def name(self) -> str:
        """The column's name, or nothing if it is none that is known."""
        name = self.base
        if self.phase and name not in ("T", "P"):
            name = f"d{name}_vap" if self.phase == _CHANGE else f"{name}_{self.phase}"
        return name if name in DIMENSIONS and not self.foreign else ""

    @property
    def is_phase(self) -> bool:
        """It names a phase and nothing else."""
        return self.phase in (_LIQUID, _VAPOUR) and not (self.base or self.foreign)

    @property
    def boiling(self) -> bool:
        """It names the saturation temperature."""
        return self.base == "T" and bool(re.search(r"(?i)sat|\bt_?s\b", self.text))

    @property
    def scaled_unit(self) -> str:
        return f"1e{self.power} {self.unit}" if self.power and self.unit else self.unit

    @property
    def has_fitting_unit(self) -> bool:
        return familiar_unit(self.unit) is not None and self.fits(self.unit)

    def fits(self, unit: str) -> bool:
        known = familiar_unit(unit)
        return (
            not self.base
            or not known
            or known.molar_dimension == DIMENSIONS[self.base.replace("Cs", "Cp")]
        )


def _meaning(word: str, vocabulary: dict[str, str]) -> str:
    return next((key for key, pattern in vocabulary.items() if re.fullmatch(pattern, word)), "")


def _named(text: str) -> Caption:
    """The property and phase that a text without a unit names."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=\b[DUHS])(?=mass|molar)", " ", text)
    text = text.replace("∆", "Δ").replace("′", "'").replace("’", "'").replace('"', "''")
    if text.strip(" ,/()[]") in ("r", "L", "λ"):
        return Caption(base="H", phase=_CHANGE)
    words = [word if word == "Δ" else word.lower() for word in _WORD.findall(text)]
    words = [word for word in words if not _FILLERS.fullmatch(word)]
    bases: list[str] = []
    phases, foreign = [], False
    # Beside a full word, v is the vapour; before a subscript, it is the volume.
    spelt_out = any(len(word) > 2 and _meaning(word, _PROPERTIES) for word in words)
    for word in words:
        base, phase = _meaning(word, _PROPERTIES), _meaning(word, _PHASES)
        if match := _SYMBOL.fullmatch(word):
            base = _meaning(match[2], _PROPERTIES)
            phase = _CHANGE if match[1] else _meaning(match[3], _PHASES)
        elif re.fullmatch("d[vuhs]", word):
            base, phase = word[1].upper(), _CHANGE
        elif base and phase:
            base, phase = ("", phase) if bases or (spelt_out and len(words) > 1) else (base, "")
        bases += [base] * bool(base)
        phases += [phase] * bool(phase)
        foreign |= not (base or phase)
    if re.search("(?i)heat|calor", text) and not bases and _CHANGE in phases:
        bases = ["H"]
    if bases == ["V"] and phases and words[-1] == "v" and not re.search(r"\(\s*v\s*,|_v", text):
        phases.pop()  # volume (v)
    if len(bases) == 2 and set(phases) == {_LIQUID, _VAPOUR}:  # hg − hf
        phases = [_CHANGE]
    phase = _CHANGE if _CHANGE in phases else phases[-1] if phases else ""
    return Caption("", bases[0] if bases else "", phase, foreign=foreign or len(set(bases)) > 1)


def _unit_candidates(text: str) -> Iterator[tuple[str, str]]:
    """Ways to split a text into a unit and the rest, longest unit first."""
    for gap in re.finditer(r"^|[-\s,_/([:*†]+", text):
        head, tail = text[: gap.end()], text[gap.end() :]
        closing = tail.count(")") + tail.count("]") - tail.count("(") - tail.count("[")
        if closing > 0 and (end := max(tail.rfind(")"), tail.rfind("]"))) >= 0:
            yield tail[:end].strip(), head + tail[end:]
        elif tail[:1] in "([" and tail[-1:] in ")]":
            yield tail[1:-1].strip(), head
        else:
            yield tail, head


def _bracketed_unit(text: str) -> Caption | None:
    """A known name with a unit that is unfamiliar, or of the wrong kind."""
    match = re.fullmatch(r"(.+?)\s*(?:\[(.+)\]|\((.+)\)|[,/](.+))", text)
    if match and (caption := _named(match[1])).name:
        unit = (match[2] or match[3] or match[4]).partition(",")[0].strip()  # kPa, kN/m2
        if match[2] or familiar_unit(unit) or re.search(r"/|Pa\b", unit):
            return replace(caption, unit=unit)
    return None


def _without_factor(text: str) -> Caption:
    for unit, rest in _unit_candidates(text):
        known = familiar_unit(unit)
        if (
            not known
            or unit[0] in "-*."
            or known.dimension in ("fraction", "molar mass")
            or unit in ("f", "r")
        ):
            continue
        caption = _named(rest)
        if caption.fits(unit) and not caption.foreign:
            return replace(caption, unit=unit)
    caption = _named(text)
    return (caption.foreign and _bracketed_unit(text)) or caption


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
    cleaned, power = " ".join(typewritten(text).lstrip("#%").split()), 0
    cleaned = re.sub(r"\b1/v", "rho", re.sub(r"</?su[bp]>", "", cleaned))
    if factor := _FACTOR.search(cleaned):
        power = len(factor[4]) if factor[4] else int(factor[1] or factor[2] or factor[3])
        before, after = cleaned[: factor.start()], cleaned[factor.end() :]
        # 10^3 v counts thousandths, while 10^3 kPa counts thousands.
        power *= 1 if familiar_unit(after.strip(" )]")) and after[:1] not in "([" else -1
        cleaned = re.sub(r"\(\s*\)|\[\s*\]", "", f"{before} {after}").strip()
    caption = _without_factor(cleaned)
    if caption.foreign and (symbol := re.search(r"\((\w{2,4})\)", cleaned)):
        certain = _named(symbol[1])  # whatever stands before (hf)
        caption = certain if certain.name and certain.phase else caption
    return replace(caption, text=text, power=power)


def _stacked(parts: Sequence[Caption]) -> Caption:
    """One column's own cells, top down. The lowest name counts: headings above may be askew."""
    named = [index for index, part in enumerate(parts) if part.base and not part.foreign]
    caption = Caption(" ".join(part.text for part in parts), parts[named[-1]].base if named else "")
    for index, part in enumerate(parts):
        if part.foreign:
            if named and index > named[0] and re.search(r"[/[]", part.text):
                caption = replace(caption, unit=part.text.strip("[]"))
            elif not named or index > named[-1]:
                caption = replace(caption, foreign=True)
        elif part.base in ("", caption.base):
            caption = replace(
                caption,
                phase=part.phase or caption.phase,
                unit=part.unit or caption.unit,
                power=part.power or caption.power,
            )
    return caption


def _spread_headings(rows: list[dict[int, Caption]], captions: dict[int, Caption]) -> None:
    """Give a heading that spans several columns to each of them."""
    columns = sorted(captions)
    phase_only = [c for c in columns if captions[c].phase and not captions[c].foreign]
    runs: list[list[int]] = []
    for column in (c for c in phase_only if captions[c].base not in ("T", "P")):
        if not runs or any(captions[c].phase == captions[column].phase for c in runs[-1]):
            runs.append([])
        runs[-1].append(column)
    for row in rows[:-1]:
        headings = [part for part in row.values() if part.name not in ("", "T", "P")]
        if len(headings) == len(runs) and all(len(run) > 1 for run in runs):
            for run, heading in zip(runs, headings, strict=True):
                for column in run:
                    others = [r[column] for r in rows if r is not row and column in r]
                    captions[column] = _stacked([heading, *others])
            continue
        for column in (c for c in columns if c not in row and any(k < c for k in row)):
            above, own = row[max(k for k in row if k < column)], captions[column]
            if not own.base and own.phase and above.base not in ("T", "P"):
                parts = [above, *(r[column] for r in rows if column in r)]
                captions[column] = _stacked(parts)
            elif own.base and not own.phase and above.phase and not above.base:
                captions[column] = replace(own, phase=above.phase)


def _completed(column: int, caption: Caption, parts: list[tuple[int, Caption]]) -> Caption:
    if not caption.base and caption.unit and not caption.foreign:  # a column headed kPa
        bases = [base for base in _PROPERTIES if Caption(base=base).fits(caption.unit)]
        return replace(caption, base=bases[0] if len(bases) == 1 else "")
    if caption.base == "P" and caption.unit and re.search(r"(?i)\bgau?ge\b", caption.text):
        known = familiar_unit(caption.unit)
        return caption if known and known.offset else replace(caption, unit=f"{caption.unit} (g)")
    if caption.base and not caption.unit:
        lenders = [(abs(c - column), p.unit) for c, p in parts if p.base == caption.base and p.unit]
        caption = replace(caption, unit=min(lenders)[1] if lenders else "")
    # People write both v × 10^3 and v × 10^-3 over litres.
    return replace(caption, power=-abs(caption.power)) if caption.base == "V" else caption


def read_captions(rows: Sequence[dict[int, str]]) -> dict[int, Caption]:
    """The caption of each column under a header of several rows, each given as column: text."""
    rows = [dict(row) for row in rows]
    for upper, lower in pairwise(rows):  # a word that is broken across two rows
        for column in [c for c, text in upper.items() if c in lower and re.search(r"\w-$", text)]:
            lower[column] = upper.pop(column)[:-1] + lower[column]
    parsed = [{column: read_caption(text) for column, text in row.items()} for row in rows]
    columns = sorted({column for row in rows for column in row})
    captions = {c: _stacked([row[c] for row in parsed if c in row]) for c in columns}
    _spread_headings(parsed, captions)
    texts = " ".join(caption.text.lower() for caption in captions.values())
    for column, caption in captions.items():
        # Unless it stands beside h_liq, Hvap is the heat of vaporization.
        if re.match(r"(?i)h_?vap\b", caption.text) and not re.search(r"\bh_?liq", texts):
            captions[column] = replace(caption, phase=_CHANGE)
    parts = [item for row in (*parsed, captions) for item in row.items() if not item[1].foreign]
    return {column: _completed(column, caption, parts) for column, caption in captions.items()}


def saturated_phase(title: str) -> str:
    """The one saturated phase that a title declares its table to be of, if any."""
    match = re.search(r"(?i)\bsat\w*\.?[\s_]+(liq|vap|steam)", title)
    return _meaning(match[1].lower(), _PHASES) if match else ""


def caption_in_title(title: str) -> Caption | None:
    """The one property that a title such as `Table 4. Enthalpy of the gas, kJ/kg` names."""
    whole = read_caption(title)
    if whole.name not in ("", "T", "P"):
        return replace(whole, phase="")
    words = [word for word in _WORD.findall(title.lower()) if len(word) > 3]
    bases = {_meaning(word, _PROPERTIES) for word in words} - {"", "T", "P"}
    if len(bases) != 1:
        return None
    caption = Caption(title, bases.pop())
    cleaned = typewritten(title[-_MAX_LENGTH:]).rstrip(".")
    brackets = re.findall(r"\[([^]]+)\]|\(([^)]+\)?)\)", cleaned)
    texts = [a or b for a, b in brackets] + [unit for unit, _ in _unit_candidates(cleaned)]
    units = (text for text in texts if familiar_unit(text) and caption.fits(text))
    return replace(caption, unit=next(units, ""))
