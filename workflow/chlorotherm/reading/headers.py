"""Column headers: `T [K]`, `t (°C)`, `p/kPa`, `T_K`."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache

from chlorotherm.reading.captions import read_caption
from chlorotherm.reading.text import plain
from chlorotherm.thermo.quantities import QUANTITIES

_ALIASES = {name: record.aliases for name, record in QUANTITIES.items()} | {
    "source": "doi citation"
}
_BRACKETED = re.compile(r"([^[(/]*?)\s*(?:\[(.*)\]|\((.*)\))")
_DIVIDED = re.compile(r"([^/]*?)\s*/\s*(.+)")


@dataclass(frozen=True)
class Header:
    text: str
    name: str
    unit: str
    known: bool

    @property
    def spellings(self) -> set[str]:
        """The ways in which a user may refer to the column: whole, as named here, or as typed."""
        return {self.text, self.name, re.split(r"[(\[/]", self.text)[0].strip()}


def _key(name: str) -> str:
    name = name.replace("Δ", "d").replace("∆", "d").lower().replace("ρ", "rho")
    return re.sub(r"[\s_.,-]", "", name)


@cache
def _lookup(names: tuple[str, ...]) -> dict[str, str]:
    aliases = {a: name for name in names for a in _ALIASES.get(name, "").split()}
    aliases |= {"u" + a: "u_" + name for a, name in aliases.items() if "u_" + name in names}
    return aliases | {_key(name): name for name in names}


def parse_header(text: str, names: Collection[str]) -> Header:
    """Split a header into name and unit, and give the name its usual spelling if it has one."""
    lookup, cleaned = _lookup(tuple(names)), " ".join(plain(text[:200]).split())
    if _key(cleaned) in lookup:
        return Header(text, lookup[_key(cleaned)], "", True)
    splits = []
    if match := _BRACKETED.fullmatch(cleaned):
        splits.append((match[1], match[2] or match[3] or ""))
    elif match := _DIVIDED.fullmatch(cleaned):
        splits.append((match[1], match[2]))
    if not splits or ("/" in cleaned and cleaned[-1] not in "])"):
        gaps = reversed(list(re.finditer(r"[_ ]", cleaned)))
        loose = [(cleaned[: gap.start()], cleaned[gap.end() :]) for gap in gaps]
    else:
        loose = []
    caption = read_caption(text)
    # Without a unit that suits it, a column headed i or d is more likely an index or a diameter.
    described = caption.name in names and caption.has_fitting_unit
    if described and (caption.power or (caption.phase and "," in cleaned)):
        return Header(text, caption.name, caption.scaled_unit, True)
    for name, unit in splits + loose:
        if _key(name) in lookup:
            return Header(text, lookup[_key(name)], unit.strip(), True)
    if described:
        return Header(text, caption.name, caption.scaled_unit, True)
    name, unit = splits[0] if splits else (cleaned, "")
    return Header(text, name, unit.strip(), False)
