"""Which compound a name, a formula, a CAS number or a refrigerant number means.

A look-up is a guess, and is tested. A name must not fit several isomers; it must be a handbook's
name, or a systematic one that suits the formula; and what it leads to must be one compound, not
cis and trans together.
"""

import re
from collections import Counter
from dataclasses import dataclass

from chlorotherm.reading.formula import elements, has_isomers
from chlorotherm.reading.text import typewritten
from chlorotherm.sources.handbooks.name_index import (
    Listing,
    UnclearName,
    book_names,
    with_cas,
    with_formula,
    with_synonym,
)
from chlorotherm.sources.handbooks.nomenclature import (
    contradicts,
    geometry_of,
    is_systematic,
    key_of,
    marks_of,
    spelt_out,
    stem_of,
)
from chlorotherm.sources.handbooks.refrigerants import refrigerant

_CAS = re.compile(r"(?i)(?:CAS[ :-]*)?0*(\d{2,10}-\d\d-\d)")
_MIXED = re.compile(r"(?i)\b(?:mixtures?|mixed|isomers?)\b|cis ?(?:\+|and|&|/) ?trans")
_SMALL_FRAME = 3  # atoms beside H and halogens; with so few, what no handbook has is no fluid
_LONGEST_NAME = 300


@dataclass(frozen=True)
class Compound:
    name: str
    formula: str
    cas: str
    inchikey: str
    molar_mass: float


def _listed(numbers: list[str]) -> list[Listing]:
    return [found for found in map(with_cas, dict.fromkeys(numbers)) if found]


def _names_one_geometry(listing: Listing) -> bool:
    """The index has some cis or trans compounds without their geometry, which books then give."""
    return any(geometry_of(name) and not _MIXED.search(name) for name in listing.book_names)


def _is_cis_and_trans(listing: Listing) -> bool:
    return listing.structure.has_cis_and_trans() and not _names_one_geometry(listing)


def _stereoisomers(listing: Listing) -> list[Listing]:
    return [
        other
        for other in with_formula(listing.formula)
        if other.skeleton == listing.skeleton and (other.stereo or _names_one_geometry(other))
    ]


def _differ_in_books(forms: list[Listing]) -> bool:
    """Mirror images do not: they have the same properties."""
    return len({form.stereo or form.cas for form in forms if form.book_names}) > 1


def _require_books_mean_one(text: str, listing: Listing) -> None:
    """The index gives some mixtures the structure of one of their parts. CRC lists no mixture."""
    names = listing.book_names
    if not names or listing.cas in book_names().crc:
        return
    is_mixed = any(map(_MIXED.search, names))
    if not is_mixed and any(map(marks_of, names)):
        return
    isomers = [
        [x for x in _unmixed(name) if x != listing and x.formula == listing.formula]
        for name in names
    ]
    if is_mixed or all(len(found) > 1 for found in isomers):
        choices = _stereoisomers(listing) + [x for found in isomers for x in found]
        cause = f"'{text}' is a mixture of isomers, '{names[0]}'"
        raise UnclearName(cause, [choice for choice in choices if choice != listing])


def _pure(text: str, listing: Listing) -> Listing:
    if "C" not in elements(listing.formula):
        return listing
    if listing.formula.endswith(("+", "-")) or listing.structure.lacks_hydrogen_on_silicon():
        cause = f"the index gives '{text}' the formula {listing.formula}, which is no molecule's"
        raise UnclearName(cause)
    if "." in listing.smiles and "+" not in listing.smiles:
        raise UnclearName(f"'{text}' is a mixture or an adduct, {listing.formula}")
    _require_books_mean_one(text, listing)
    if listing.stereo or _names_one_geometry(listing):
        return listing
    forms = _stereoisomers(listing)
    if _is_cis_and_trans(listing) or _differ_in_books(forms):
        raise UnclearName(f"'{text}' does not say which stereoisomer is meant", forms)
    return listing


def _more_exact(name: str) -> list[Listing]:
    """The compounds whose names in the handbooks are this one with more locants or the like."""
    marks = marks_of(name)
    alike = sorted(book_names().by_stem.get(stem_of(name), []))
    return _listed([cas for other, cas in alike if marks < marks_of(other)])


def _unmixed(name: str) -> list[Listing]:
    """The isomers behind the likes of 'xylenes' and 'cresol mixture'."""
    single = re.sub(r"[;,(<].*[a-z].*", "", name) if _MIXED.search(name) else name
    return _more_exact(_MIXED.sub("", single).strip().removesuffix("s"))


def _by_cas(cas: str) -> Listing:
    if found := with_cas(cas):
        return found
    names = book_names().by_cas.get(cas, [])
    if isomers := [isomer for name in names for isomer in _unmixed(name)]:
        raise UnclearName(f"CAS {cas} is '{names[0]}', which may be any of", isomers)
    if others := with_synonym(cas):
        cause = f"CAS {cas} is no compound's own number; it may be withdrawn, or a mixture's"
        alike = [x for other in others for x in _more_exact(stem_of(other.name))]
        raise UnclearName(f"{cause}. The index leads to", others + alike)
    raise UnclearName(f"the handbooks' index has no compound with CAS {cas}")


def _by_formula(formula: str) -> Listing | None:
    if not (isomers := with_formula(formula)):
        return None
    in_books = [isomer for isomer in isomers if isomer.book_names] or isomers
    first = max(in_books, key=lambda isomer: len(isomer.book_names))
    rivals = in_books if len(first.structure.symbols) <= _SMALL_FRAME else isomers
    is_alone = all(rival.skeleton == first.skeleton for rival in rivals)
    if not has_isomers(formula) or (is_alone and not first.structure.has_positional_isomers()):
        return first
    single = [isomer for isomer in isomers if isomer.stereo or not _is_cis_and_trans(isomer)]
    raise UnclearName(f"'{formula}' is the formula of several isomers, such as", single)


def _as_formula(text: str, listing: Listing) -> str:
    """'hcl' as 'HCl', if it spells the listing's formula."""
    symbols = {symbol.lower(): symbol for symbol in elements(listing.formula)}
    pattern = "|".join(sorted(symbols, key=len, reverse=True))
    formula = re.sub(pattern, lambda symbol: symbols[symbol[0]], text.lower()) if symbols else ""
    return formula if elements(formula) == elements(listing.formula) else ""


def _votes(name: str, in_index: list[Listing]) -> Counter[Listing]:
    """One for each table that gives a compound this name, and one if the index leads with it."""
    key = key_of(name)
    votes: Counter[Listing] = Counter()
    for cas, count in book_names().by_key.get(key, {}).items():
        if found := with_cas(cas):
            votes[found] += count
    for found in in_index:
        if key in (key_of(found.name), key_of(found.iupac_name)):
            votes[found] += 1
    return votes


def _guess(name: str) -> Listing:
    in_index = with_synonym(name) or with_synonym(spelt_out(name))
    votes = _votes(name, in_index)
    if not votes and is_systematic(name):
        votes = Counter(found for found in in_index if found.is_plain)
    possible = [found for found in votes if not contradicts(name, elements(found.formula))]
    # At equal votes, the index's agreement decides, and then whether any book has the compound.
    standing = {x: (votes[x], x in in_index, bool(x.book_names)) for x in possible}
    best = [found for found in possible if standing[found] == max(standing.values())]
    if len({found.inchikey for found in best}) == 1:
        return best[0]
    if isomers := _unmixed(name) or best:
        raise UnclearName(f"'{name}' may be any of", isomers)
    for found in in_index:
        if (formula := _as_formula(name, found)) and (meant := _by_formula(formula)):
            return meant
    if in_index:
        cause = f"'{name}' is no handbook's name, and may be a trade name or a mixture"
        raise UnclearName(f"{cause}. Only an unchecked list of synonyms has it, under", in_index)
    raise UnclearName(f"'{name}' is not a name that the handbooks know")


def _with_a_geometry(name: str, found: Listing) -> list[Listing]:
    """The stereoisomers, if the index also knows this name with cis or trans before it."""
    forms = _stereoisomers(found)
    if geometry_of(name) or not _differ_in_books(forms):
        return []
    synonyms = (synonym for form in forms for synonym in form.synonyms)
    stem = stem_of(name)
    return forms if any(geometry_of(x) and stem_of(x) == stem for x in synonyms) else []


def _by_name(name: str) -> Listing:
    found = _guess(name)
    if _MIXED.search(name):
        raise UnclearName(f"'{name}' is a mixture", _unmixed(name))
    own_names = {key_of(own) for own in found.synonyms}
    is_crcs = key_of(book_names().crc.get(found.cas, "")) == key_of(name)
    # Without a locant, an alkyl group is the normal one.
    is_normal = "yl" in name.lower() and key_of(f"n-{name}") in own_names
    # The index and a book both call it so, as they do 1,2-propylene oxide.
    is_short = key_of(found.name) == key_of(name) and key_of(name) in map(key_of, found.book_names)
    is_customary = is_short and found in _more_exact(name)
    if is_crcs or is_normal or is_customary:
        return found
    isomers = [other for other in _more_exact(name) if other != found]
    if marks_of(name):  # '1-methylcyclohexene' lacks nothing beside '3-methyl-1-cyclohexene'
        isomers = [other for other in isomers if other.skeleton == found.skeleton]
    if isomers:
        choices = [found, *isomers] if found in _more_exact(name) else isomers
        raise UnclearName(f"'{name}' does not say which isomer is meant", choices)
    if forms := _with_a_geometry(name, found):
        raise UnclearName(f"'{name}' does not say which stereoisomer is meant", forms)
    return found


def _compound(found: Listing) -> Compound:
    return Compound(found.name, found.formula, found.cas, found.inchikey, found.molar_mass)


def identify(name: str) -> Compound:
    """Raises UnclearName, with the choices, unless the name means one compound."""
    text = " ".join(typewritten(name[:_LONGEST_NAME]).replace("_", " ").split())
    if not text:
        raise UnclearName("the name is empty")
    if cas := _CAS.fullmatch(text):
        found = _by_cas(cas[1])
    elif numbered := refrigerant(text):
        found = numbered
    elif re.fullmatch(r"[A-Za-z\d()]+", text) and elements(text):
        found = _by_formula(text) or _by_name(text)
    else:
        found = _by_name(text)
    return _compound(_pure(text, found))


def look_up(name: str) -> Compound | None:
    """None where `identify` refuses. A CAS number of the index is taken for whatever it lists."""
    if found := with_cas(name):
        return _compound(found)
    try:
        return identify(name)
    except UnclearName:
        return None
