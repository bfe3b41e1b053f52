"""The two sources of names in the package `chemicals`: its index, and its handbooks' tables.

The index is PubChem's. It has each compound's structure, and every synonym that anyone deposited,
right or wrong. The package's own search keeps one compound for each synonym, which hides the
ambiguity that matters here, so the index's files are searched as text.
"""

import csv
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

from chemicals.elements import periodic_table

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.formula import elements, parse_formula
from chlorotherm.sources.handbooks.nomenclature import key_of, stem_of
from chlorotherm.sources.handbooks.structure import Structure, read_smiles

# Where two files have one CAS number, the earlier holds.
_INDEX_FILES = (
    "Inorganic db",
    "chemical identifiers example user db",
    "chemical identifiers pubchem small",
    "chemical identifiers pubchem large",
)
_FIRST_NAME = 7  # the column of the index at which names begin
# Tables that give a name beside each CAS number, and that name's column.
_CRC = {
    "Misc/Physical Constants of Organic Compounds.csv": "Name",
    "Misc/Physical Constants of Inorganic Compounds.csv": "Chemical",
}
_TABLES = _CRC | {
    "Misc/heos_constants.tsv": "name",
    "Critical Properties/Yaws Collection.tsv": "Chemical",
    "Critical Properties/IUPACOrganicCriticalProps.tsv": "Chemical",
    "Critical Properties/Mathews1972InorganicCriticalProps.tsv": "Chemical",
    "Critical Properties/Appendix to PSRK Revision 4.tsv": "Chemical",
    "Density/Perry Parameters 105.tsv": "Chemical",
    "Density/VDI PPDS Density of Saturated Liquids.tsv": "Chemical",
    "Heat Capacity/PolingDatabank.tsv": "Chemical",
    "Vapor Pressure/Wagner Original McGarry.tsv": "Name",
}
_MOST_CHOICES = 12


@dataclass(frozen=True)
class Listing:
    """A line of the index."""

    cas: str
    formula: str
    molar_mass: float  # kg/mol
    smiles: str
    inchi: str
    inchikey: str
    iupac_name: str
    name: str
    synonyms: tuple[str, ...] = field(repr=False, compare=False)

    @cached_property
    def structure(self) -> Structure:
        return read_smiles(self.smiles)

    @property
    def skeleton(self) -> str:
        """The same for stereoisomers."""
        return self.inchikey.partition("-")[0]

    @property
    def stereo(self) -> str:
        """InChI's layers that tell diastereomers apart. Mirror images have the same."""
        return "".join(re.findall(r"/[bt][^/]+", self.inchi))

    @property
    def is_plain(self) -> bool:
        """One uncharged molecule, with no isotope singled out."""
        return "." not in self.smiles and not re.search(r"/[iqp]", self.inchi)

    @property
    def book_names(self) -> list[str]:
        return book_names().by_cas.get(self.cas, [])

    @property
    def label(self) -> str:
        name = book_names().crc.get(self.cas, self.name)
        return f"{name} (CAS {self.cas})"


class UnclearName(ChlorothermError):
    """A name that does not mean one compound, with those that it may mean."""

    def __init__(self, cause: str, choices: list[Listing] | None = None) -> None:
        self.choices = sorted(dict.fromkeys(choices or []), key=lambda x: -len(x.book_names))
        lines = [f"  {choice.label}" for choice in self.choices[:_MOST_CHOICES]]
        if len(self.choices) > _MOST_CHOICES:
            lines.append(f"  ... and {len(self.choices) - _MOST_CHOICES} more")
        super().__init__("\n".join([f"{cause}:", *lines]) if lines else cause)


@dataclass
class BookNames:
    by_cas: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    crc: dict[str, str] = field(default_factory=dict)  # by CAS number

    @cached_property
    def by_key(self) -> dict[str, Counter[str]]:
        """For each name, how many tables give it to each CAS number."""
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for cas, names in self.by_cas.items():
            for name in names:
                found[key_of(name)][cas] += 1
        return dict(found)

    @cached_property
    def by_stem(self) -> dict[str, list[tuple[str, str]]]:
        """Each name and its CAS number."""
        found = defaultdict(list)
        for cas, names in self.by_cas.items():
            for name in set(names):
                found[stem_of(name)].append((name, cas))
        return dict(found)


def table_rows(path: str) -> list[dict[str, str]]:
    lines = (files("chemicals") / path).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


@cache
def book_names() -> BookNames:
    found = BookNames()
    for path, column in _TABLES.items():
        for row in table_rows(path):
            cas = row["CAS"].strip()
            name = row[column].strip()
            found.by_cas[cas].append(name)
            if path in _CRC:
                found.crc[cas] = name
    return found


@cache
def _index() -> tuple[bytes, bytes]:
    """With a tab after each line's last name too: as it stands, and in lower case."""
    folder = files("chemicals") / "Identifiers"
    text = b"\n".join((folder / f"{name}.tsv").read_bytes() for name in _INDEX_FILES)
    text = (b"\n" + text + b"\n").replace(b"\r", b"").replace(b"\n", b"\t\n")
    return text, text.lower()


def _listing_at(position: int) -> Listing:
    text = _index()[0]
    line = text[text.rfind(b"\n", 0, position + 1) + 1 : text.find(b"\n", position + 1)]
    cells = line.decode().split("\t")
    _, cas, formula, mass, smiles, inchi, key, iupac_name, name = cells[: _FIRST_NAME + 2]
    synonyms = tuple(filter(None, cells[_FIRST_NAME:]))
    return Listing(cas, formula, float(mass) / 1e3, smiles, inchi, key, iupac_name, name, synonyms)


@cache
def _lines() -> tuple[dict[str, int], dict[str, list[str]]]:
    """Where each CAS number's line is, and the CAS numbers of each formula."""
    places: dict[str, int] = {}
    formulas = defaultdict(list)
    for line in re.finditer(rb"\n[^\t\n]*\t([\d-]+)\t([^\t]+)", _index()[0]):
        cas = line[1].decode()
        if cas not in places:
            places[cas] = line.start()
            formulas[line[2].decode()].append(cas)
    return places, dict(formulas)


def _element(cas: str) -> Listing | None:
    """The index leaves most single atoms to the periodic table."""
    atom = next((atom for atom in periodic_table if cas == atom.CAS), None)
    if not atom:
        return None
    name = atom.name.lower()
    inchi, key = atom.InChI or "", atom.InChI_key or ""
    return Listing(cas, atom.symbol, atom.MW / 1e3, atom.smiles, inchi, key, name, name, (name,))


@cache
def with_cas(cas: str) -> Listing | None:
    places = _lines()[0]
    return _listing_at(places[cas]) if cas in places else _element(cas)


def with_formula(formula: str) -> list[Listing]:
    """Plain molecules only. Of one structure under several numbers, the one that books use."""
    hill = parse_formula(formula).formula
    numbers = _lines()[1].get(hill, [])
    if hill in periodic_table:
        numbers = [periodic_table[hill].CAS]
    listed = [x for x in map(with_cas, numbers) if x and x.is_plain]
    listed = [x for x in listed if elements(x.formula) == elements(formula)]
    in_books = {x.inchikey for x in listed if x.book_names}
    return [x for x in listed if x.book_names or x.inchikey not in in_books]


def with_synonym(name: str) -> list[Listing]:
    sought = b"\t" + name.lower().encode(errors="replace") + b"\t"
    lower = _index()[1]
    found = []
    position = lower.find(sought)
    while position >= 0:
        line = _listing_at(position)
        if name.lower() in map(str.lower, line.synonyms):
            found.append(with_cas(line.cas) or line)
        position = lower.find(sought, position + 1)
    return list(dict.fromkeys(found))
