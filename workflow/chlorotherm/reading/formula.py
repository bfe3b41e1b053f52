"""Chemical formulas."""

import unicodedata

from molmass import Formula

_MONOVALENT = {"H", "F", "Cl", "Br", "I"}


def parse_formula(text: str) -> Formula:
    # Left to itself, molmass reads CHCL3 as a peptide.
    return Formula(unicodedata.normalize("NFKC", text), groups={}, parse_oligos=False)


def elements(text: str) -> dict[str, int]:
    """How many atoms there are of each element or isotope; nothing, if this is no formula."""
    try:
        return {str(part.symbol): part.count for part in parse_formula(text).composition().values()}
    except ValueError:
        return {}


def has_isomers(text: str) -> bool:
    """False only where the formula leaves no choice of structure, as CHCl3 and C2HCl3 do."""
    atoms = elements(text)
    ends = [count for symbol, count in atoms.items() if symbol in _MONOVALENT]
    frame = {symbol: count for symbol, count in atoms.items() if symbol not in _MONOVALENT}
    if frame == {"C": 2}:  # two atoms unlike the rest can share a carbon, or not
        return sum(ends) - max(ends, default=0) > 1
    return not atoms or sum(frame.values()) > 1
