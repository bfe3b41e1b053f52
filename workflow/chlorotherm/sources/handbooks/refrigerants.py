"""Refrigerant numbers, by the rules of ASHRAE Standard 34.

The digits give the formula: from the right, the fluorines, the hydrogens plus one, the carbons less
one, and the double bonds. Chlorine takes the bonds that are left. The letters that follow give the
isomer. Each compound of that formula in the index gets the letters that its structure calls for,
and the one whose letters were typed is meant. No synonym is believed. The 600 and 700 series have
no such rule, and are listed in refrigerants.csv.
"""

import csv
import re
from dataclasses import dataclass
from itertools import combinations

from chlorotherm.project.paths import PACKAGE
from chlorotherm.reading.formula import elements, parse_formula
from chlorotherm.sources.handbooks.name_index import (
    Listing,
    UnclearName,
    table_rows,
    with_cas,
    with_formula,
)
from chlorotherm.sources.handbooks.nomenclature import geometry_of
from chlorotherm.sources.handbooks.structure import Group, Structure

_NUMBER = re.compile(
    r"""(?: r | refrigerant | freon
          | (?P<family> pfc | fic | h?b?c?f[coe] | hc[co]? ) ) [- ]*
        (?P<ring> c-? )? (?P<ether> e-? )?
        (?P<digits> \d{2,4} | \d\d-\d\d )
        (?P<letters> (?: [- ]? [a-z(] [a-z\d() ]{0,9} )? )""",
    re.VERBOSE | re.IGNORECASE,
)
_BLENDS = re.compile(r"[45]\d\d|729")  # the last is air
_LISTED = re.compile(r"[67]\d\d")
_HEAVY_HALOGENS = {"b": "Br", "i": "I"}  # which stand in the place of a chlorine
_MASSES = {symbol: parse_formula(symbol).mass for symbol in ("H", "F", "Cl")}
# The letter of a carbon with one, two and three hydrogens or halogens.
_LETTERS = {
    **{"Cl": "x", "F": "y", "H": "z"},
    **{"ClCl": "a", "ClF": "b", "FF": "c", "ClH": "d", "FH": "e", "HH": "f"},
    **{"ClClCl": "j", "ClClF": "k", "ClFF": "l", "FFF": "m", "ClClH": "n"},
    **{"ClHH": "o", "FFH": "p", "FHH": "q", "ClFH": "r", "HHH": "s"},
}


@dataclass(frozen=True)
class _Number:
    formula: str
    is_ring: bool
    double_bonds: int
    letters: str  # of the isomer, with e or z at the end


def _decoded(match: re.Match[str]) -> _Number | None:
    digits = match["digits"]
    if "-" in digits:  # ten fluorines or more
        head, _, fluorines = digits.partition("-")
    else:
        head, fluorines = digits[:-1], digits[-1]
    double_bonds, carbons, hydrogens = map(int, head.zfill(3))
    letters = re.sub(r"[-() ]", "", match["letters"].lower())
    atoms = {"C": carbons + 1, "H": hydrogens - 1, "F": int(fluorines)}
    for mark, symbol in _HEAVY_HALOGENS.items():
        count = re.search(rf"{mark}(\d)", letters)
        if count and not _is_ether(match):  # in an ether's letters, a digit places the oxygen
            atoms[symbol] = int(count[1])
            letters = letters.replace(count[0], "")
    is_ring = bool(match["ring"])
    bonds = 2 * (atoms["C"] + 1 - double_bonds - is_ring)
    atoms["Cl"] = bonds + atoms["C"] - sum(atoms.values())
    atoms["O"] = int(_is_ether(match))
    if min(atoms.values()) < 0 or double_bonds >= atoms["C"]:
        return None
    formula = "".join(f"{symbol}{count}" for symbol, count in atoms.items() if count)
    return _Number(parse_formula(formula).formula, is_ring, double_bonds, letters)


def _is_ether(match: re.Match[str]) -> bool:
    return bool(match["ether"]) or (match["family"] or "").lower().endswith("e")


def _suits_family(family: str, formula: str) -> bool:
    """A prefix such as HCFC lists the elements beside carbon. FC-40 is a trade name, not R-40."""
    letters = family.upper().removeprefix("P")[:-1]
    named = {{"C": "Cl", "B": "Br"}.get(letter, letter) for letter in letters}
    present = set(elements(formula)) - {"C", "O"}
    return named == present


def _asymmetry_rank(first: Group, second: Group) -> int:
    """How many ways of sharing these atoms between the two carbons are more even in mass."""
    atoms = first + second
    total = sum(_MASSES[atom] for atom in atoms)

    def imbalance(share: Group) -> float:
        return round(abs(2 * sum(_MASSES[atom] for atom in share) - total), 3)

    possible = {imbalance(share) for share in combinations(atoms, len(first))}
    return sorted(possible).index(imbalance(first))


def _letter(group: Group) -> str:
    return _LETTERS.get("".join(group), "?")


def _leading_letters(groups: list[Group]) -> set[str]:
    """From four carbons on, each has a letter, as far along as it takes to fix the rest."""
    found = set()
    for chain in (groups, groups[::-1]):
        for count in range(len(chain) + 1):
            rest = {atom for group in chain[count:] for atom in group}
            if len(rest) <= 1 or count == len(chain) - 1:
                found.add("".join(map(_letter, chain[:count])))
    return found


def _letters_of(structure: Structure, number: _Number) -> set[str]:
    """The letters by which the standard may call this structure; none, if it is of another kind."""
    orders = [order for bonds in structure.bonds.values() for order in bonds.values()]
    if orders.count(2) != 2 * number.double_bonds or 3 in orders:
        return set()
    if number.is_ring:
        is_only_one = structure.is_plain_ring() and not structure.has_positional_isomers()
        return {""} if is_only_one else set()
    chain = structure.chain()
    groups = [
        tuple(sorted(atom if atom in _MASSES else "Cl" for atom in structure.groups[carbon]))
        for carbon in chain
        if structure.symbols[carbon] == "C"
    ]
    if not chain or "O" in (structure.symbols[chain[0]], structure.symbols[chain[-1]]):
        return set()
    if len(groups) == 1:
        return {""}
    if len(groups) == 2:
        return {("", *"abcde")[_asymmetry_rank(*groups)]}
    if len(groups) < len(chain):  # a longer ether
        return set()
    if len(groups) > 3:
        return _leading_letters(groups)
    first, middle, last = groups
    if number.double_bonds:
        found = {_letter(middle) + _letter(min(first, last, key=len))}
    else:
        found = {_letter(middle) + "abcdef"[_asymmetry_rank(first, last)]}
    return found | {""} if len({*first, *middle, *last}) == 1 else found


def _geometry(listing: Listing) -> str:
    """e or z, by the most systematic of its names that says so."""
    for name in (listing.iupac_name, listing.name, *listing.book_names):
        if len(said := geometry_of(name) & {"e", "z"}) == 1:
            return said.pop()
    return ""


def _by_structure(text: str, number: _Number) -> Listing:
    isomers = with_formula(number.formula)
    matching = []
    either_geometry = []
    for isomer in isomers:
        letters = _letters_of(isomer.structure, number)
        if not (letters and isomer.structure.has_cis_and_trans()):
            if number.letters in letters:
                matching.append(isomer)
        elif geometry := _geometry(isomer):
            if number.letters in letters:
                either_geometry.append(isomer)
            elif number.letters in {own + geometry for own in letters}:
                matching.append(isomer)
    if either_geometry:
        raise UnclearName(f"'{text}' needs (E) or (Z) after it", either_geometry)
    if len({isomer.skeleton for isomer in matching}) == 1:
        return max(matching, key=lambda isomer: (len(isomer.book_names), not isomer.stereo))
    cause = f"'{text}' is {number.formula} by its digits"
    if not isomers:
        raise UnclearName(f"{cause}, and the handbooks have no such compound")
    cause += ", and its letters do not single out one of the isomers that the handbooks have"
    raise UnclearName(cause, matching or isomers)


def _as_in_refprop(match: re.Match[str], number: _Number) -> Listing | None:
    """The longer ethers are lettered in several ways, so only REFPROP's letters are taken."""
    for row in table_rows("Misc/heos_constants.tsv"):
        if row["ID"].lower() == f"re{match['digits']}{number.letters}":
            found = with_cas(row["CAS"])
            if found and elements(found.formula) == elements(number.formula):
                return found
    return None


def _from_list(text: str, number: str) -> Listing:
    path = PACKAGE / "sources/handbooks/refrigerants.csv"
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        if row["number"] == number and (found := with_cas(row["cas"])):
            return found
    raise UnclearName(f"'{text}' is not a refrigerant of ASHRAE 34's 600 or 700 series")


def _blend(text: str, number: str) -> UnclearName:
    cause = f"'{text}' is a mixture, and only pure compounds are fitted"
    for row in table_rows("Identifiers/Mixtures Compositions.tsv"):
        if row["Primary Name"].strip().lower() == f"r{number}":
            cells = [cell for cell in row.values() if isinstance(cell, str)]
            parts = [found for found in map(with_cas, map(str.strip, cells)) if found]
            return UnclearName(f"{cause}. It is made of", parts)
    return UnclearName(cause)


def refrigerant(text: str) -> Listing | None:
    """None if the text is no refrigerant number. One that means no single compound is refused."""
    if not (match := _NUMBER.fullmatch(text)):
        return None
    in_full = match["digits"] + match["letters"].strip("- ").lower()
    if not (match["ring"] or _is_ether(match)):
        if _BLENDS.fullmatch(match["digits"]):
            raise _blend(text, in_full)
        if _LISTED.fullmatch(match["digits"]):
            return _from_list(text, in_full)
    if not (number := _decoded(match)):
        raise UnclearName(f"'{text}' is no refrigerant number: its digits give no molecule")
    found = _as_in_refprop(match, number) if _is_ether(match) else None
    found = found or _by_structure(text, number)
    if match["family"] and not _suits_family(match["family"], number.formula):
        cause = f"'{text}' is {number.formula} by its digits, which is no {match['family'].upper()}"
        raise UnclearName(f"{cause}. With R before it, the number means", [found])
    return found
