"""Which compound a name or a CAS number means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from chemicals import miscdata
from chemicals.identifiers import get_pubchem_db, search_chemical

from chlorotherm.reading.formula import elements, has_isomers
from chlorotherm.reading.text import plain

_LOCANTS = ("1", "2", "1,1", "1,2", "1,3", "1,1,1", "1,1,2", "1,2,3", "1,2,4", "1,1,1,2", "1,1,2,2")


@dataclass(frozen=True)
class Compound:
    name: str
    formula: str
    cas: str
    inchikey: str
    molar_mass: float


def _spellings(name: str) -> Iterator[str]:
    if refrigerant := re.fullmatch(r"(?i)(?:R|H?C?F[CO]|Freon)[ -]?(\d+\S*)", name):
        numbered = miscdata.heos_data["ID"].str.lower() == f"r{refrigerant[1].lower()}"
        yield from miscdata.heos_data.index[numbered]  # CAS numbers
        for family in ("R", "HCFC", "CFC", "HFC", "Freon"):
            yield from (f"{family}{gap}{refrigerant[1]}" for gap in ("-", " ", ""))
    yield re.sub(r"\.([a-z]+)\.-", r"\1-", name)  # an index writes γ- as .gamma.-
    parent, comma, prefix = name.partition(", ")  # an index name, such as "ethane, 1,2-dibromo-"
    if comma:
        yield prefix.removesuffix("-") + parent


def _lacks_locants(name: str, found: Any) -> bool:
    """The package takes 'dichlorobenzene' for one of the three."""
    placed = (get_pubchem_db().search_name(f"{at}-{name.lower()}", False) for at in _LOCANTS)
    return any(x and x.formula == found.formula and x.CASs != found.CASs for x in placed)


def look_up(name: str) -> Compound | None:
    """None for an unknown name, and for a name or formula that isomers share."""
    text = plain(name).replace("_", " ").strip()
    for spelling in _spellings(text):
        try:
            found = search_chemical(spelling)
        except (ValueError, IndexError, KeyError):
            continue
        if not found or (elements(text) == elements(found.formula) and has_isomers(text)):
            return None
        if _lacks_locants(text, found):
            return None
        return Compound(
            found.common_name, found.formula, found.CASs, found.InChI_key, found.MW / 1e3
        )
    return None
