"""A molecule's atoms and bonds, from the SMILES in the index of names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

HALOGENS = ("F", "Cl", "Br", "I")
_TOKEN = re.compile(r"\[\d*(?P<bracketed>[A-Za-z][a-z]?)@*(?P<H>H\d?)?[^\]]*\]|Cl|Br|%\d\d|.")
_VALENCE = {"B": 3, "C": 4, "N": 3, "O": 2, "P": 3, "S": 2, "Si": 4} | dict.fromkeys(HALOGENS, 1)
_BOND_ORDER = {"=": 2, "#": 3}

Group = tuple[str, ...]  # the hydrogens and halogens on one atom, sorted


@dataclass
class Structure:
    """The frame of atoms that can bear others. Hydrogens and halogens are its `groups`."""

    symbols: dict[int, str] = field(default_factory=dict)
    bonds: dict[int, dict[int, int]] = field(default_factory=dict)  # to each neighbour, the order
    groups: dict[int, Group] = field(default_factory=dict)

    def _classes(self, groups: dict[int, Group]) -> dict[int, int]:
        """Equal for atoms that are alike. Each round takes in neighbours one bond further off."""
        classes = {atom: hash((symbol, groups[atom])) for atom, symbol in self.symbols.items()}
        for _ in self.symbols:
            classes = {
                atom: hash((classes[atom], *sorted(classes[other] for other in neighbours)))
                for atom, neighbours in self.bonds.items()
            }
        return classes

    def has_positional_isomers(self) -> bool:
        """Whether two hydrogens or halogens can change places to give another compound."""
        own = sorted(self._classes(self.groups).values())
        carbons = [atom for atom, symbol in self.symbols.items() if symbol == "C"]
        for first, second in combinations(carbons, 2):
            for one, other in _exchanges(self.groups[first], self.groups[second]):
                changed = self._classes(self.groups | {first: one, second: other})
                if sorted(changed.values()) != own:
                    return True
        return False

    def _in_ring(self, first: int, second: int) -> bool:
        reached = {first}
        edge = set(self.bonds[first]) - {second}
        while edge:
            reached |= edge
            edge = {other for atom in edge for other in self.bonds[atom]} - reached
        return second in reached

    def has_cis_and_trans(self) -> bool:
        """Whether a C=C outside any ring has two unlike things at each of its ends."""
        classes = self._classes(self.groups)

        def is_uneven(atom: int, partner: int) -> bool:
            others = {classes[other] for other in self.bonds[atom] if other != partner}
            return self.symbols[atom] == "C" and len(others) + len(set(self.groups[atom])) == 2

        return any(
            is_uneven(atom, other) and is_uneven(other, atom) and not self._in_ring(atom, other)
            for atom, neighbours in self.bonds.items()
            for other, order in neighbours.items()
            if order == 2
        )

    def chain(self) -> list[int]:
        """The frame from one end to the other; nothing, if it has a branch or a ring."""
        ends = [atom for atom, neighbours in self.bonds.items() if len(neighbours) < 2]
        if not ends or any(len(neighbours) > 2 for neighbours in self.bonds.values()):
            return []
        path = [ends[0]]
        while onward := set(self.bonds[path[-1]]) - set(path):
            path += onward
        return path

    def lacks_hydrogen_on_silicon(self) -> bool:
        """The index has lost it in some silanes."""
        return any(
            sum(self.bonds[atom].values()) + len(self.groups[atom]) == _VALENCE["Si"] - 1
            for atom, symbol in self.symbols.items()
            if symbol == "Si"
        )

    def is_plain_ring(self) -> bool:
        return all(len(neighbours) == 2 for neighbours in self.bonds.values())


def _exchanges(first: Group, second: Group) -> Iterator[tuple[Group, Group]]:
    for i, one in enumerate(first):
        for j, other in enumerate(second):
            if one != other:
                yield (
                    tuple(sorted((*first[:i], other, *first[i + 1 :]))),
                    tuple(sorted((*second[:j], one, *second[j + 1 :]))),
                )


def _atoms_and_bonds(smiles: str) -> tuple[Structure, dict[int, int]]:
    """With the halogens still in the frame; and the hydrogens that brackets state."""
    found = Structure()
    hydrogens: dict[int, int] = {}
    branches: list[int | None] = []
    open_rings: dict[str, tuple[int, int]] = {}
    last: int | None = None
    order = 1
    for token in _TOKEN.finditer(smiles):
        text = token[0]
        if text == "(":
            branches.append(last)
        elif text == ")":
            last = branches.pop()
        elif text in _BOND_ORDER:
            order = _BOND_ORDER[text]
        elif text[-1].isdigit() and last is not None:
            if text in open_rings:
                other, opening_order = open_rings.pop(text)
                found.bonds[last][other] = found.bonds[other][last] = max(order, opening_order)
            else:
                open_rings[text] = last, order
            order = 1
        elif token["bracketed"] or text.isalpha():
            atom = len(found.symbols)
            found.symbols[atom] = (token["bracketed"] or text).capitalize()
            found.bonds[atom] = {}
            if token["bracketed"]:
                hydrogens[atom] = int(token["H"][1:] or 1) if token["H"] else 0
            elif text.islower():  # aromatic: one bond goes to the ring's own system
                hydrogens[atom] = -1
            if last is not None:
                found.bonds[last][atom] = found.bonds[atom][last] = order
            last = atom
            order = 1
    return found, hydrogens


def read_smiles(smiles: str) -> Structure:
    whole, stated = _atoms_and_bonds(smiles)
    frame = Structure()
    for atom, symbol in whole.symbols.items():
        bonds = whole.bonds[atom]
        if symbol in HALOGENS:
            continue
        free = _VALENCE.get(symbol, 0) - sum(bonds.values())
        hydrogens = stated.get(atom, free)
        if hydrogens < 0:
            hydrogens = max(free - 1, 0)
        halogens = [whole.symbols[other] for other in bonds if whole.symbols[other] in HALOGENS]
        frame.symbols[atom] = symbol
        frame.bonds[atom] = {x: n for x, n in bonds.items() if whole.symbols[x] not in HALOGENS}
        frame.groups[atom] = tuple(sorted(halogens + ["H"] * hydrogens))
    return frame
