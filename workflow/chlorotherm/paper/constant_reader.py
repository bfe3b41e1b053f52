"""The `label: text` pairs of paper.yaml as printed cells, each with its line and unit."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from chlorotherm.errors import Problem, nearest_name
from chlorotherm.paper.schema import CONSTANT_DIMENSIONS, Labelled
from chlorotherm.reading.headers import Header, parse_header
from chlorotherm.reading.printed import Cell, Constants
from chlorotherm.reading.units import NO_UNIT, Unit, UnitError, parse_unit
from chlorotherm.reading.yaml_file import Document, Key

_CLAIMS = dict.fromkeys(("mean_deviation", "max_deviation"), parse_unit("%"))


@dataclass
class ConstantReader:
    """It carries on after a fault, so that the user hears of all of them at once."""

    document: Document
    molar_unit: Callable[[str, str], Unit]  # from its text and dimension
    notes: list[Problem]
    problems: list[Problem] = field(default_factory=list)

    def complain(self, key: Key, cause: str) -> None:
        self.problems.append(self.document.problem(key, cause))

    def unit(self, key: Key, text: str, dimension: str) -> Unit:
        try:
            unit = self.molar_unit(text, dimension)
        except UnitError as error:
            self.complain(key, str(error))
            return NO_UNIT
        if unit.note:
            self.notes.append(self.document.problem(key, unit.note))
        return unit

    def _known(
        self, key: Key, entries: Labelled, names: Collection[str]
    ) -> Iterator[tuple[Key, Header, str]]:
        """The key, label and text of each entry whose label is among `names`."""
        for index, entry in enumerate(entries):
            for label, text in entry.items():
                in_mapping = (*key, label) in self.document.lines
                at = (*key, label) if in_mapping else (*key, index, label)
                header = parse_header(label, names)
                if header.known:
                    yield at, header, text or ""
                else:
                    self.complain(at, f"unknown constant; {nearest_name(header.name, names)}")

    def _unit_in_label(self, at: Key, header: Header) -> Unit:
        dimension = CONSTANT_DIMENSIONS[header.name]
        if header.unit:
            return self.unit(at, header.unit, dimension)
        if dimension != "fraction":
            self.complain(at, f"no unit; write '{header.name} [unit]'")
        return NO_UNIT

    def constants(
        self, key: Key, entries: Labelled, units: dict[str, Unit] | None = None
    ) -> Constants:
        """An equation's, with these `units`; or the paper's own, with units in their labels."""
        path = self.document.path
        cells = []
        for at, header, text in self._known(key, entries, units or CONSTANT_DIMENSIONS):
            unit = units[header.name] if units else self._unit_in_label(at, header)
            cells.append(Cell(path, self.document.line(*at), header.name, text, unit))
        return Constants(path, self.document.line(*key), cells)

    def claims(self, key: Key, entries: Labelled) -> Constants:
        """The deviations that the paper states."""
        return self.constants(key, entries, _CLAIMS)
