"""A paper's constants, each with what was printed and where its accepted value comes from."""

from dataclasses import dataclass, replace

from chlorotherm.paper.errata import Erratum, read_errata
from chlorotherm.paper.origins import Origin, is_one_slip
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, Constants

# Kinds of erratum that say themselves how the value was reached.
_BY_KIND = {
    "foreign_constants": Origin.RECOVERED,
    "offset": Origin.RECOVERED,
    "unit": Origin.CORRECTED,
}


@dataclass(frozen=True)
class Traced:
    """`read` is blank for a constant that only an erratum supplies."""

    read: Cell
    accepted: Cell
    origin: Origin
    evidence: str = ""

    @property
    def printed(self) -> str:
        """The text as read, with its label if an erratum changes that."""
        if self.read.quantity != self.accepted.quantity:
            return f"{self.read.quantity} = {self.read.text}"
        return self.read.text


class Provenance:
    """Of the constants of a paper whose errata are applied."""

    def __init__(self, paper: Paper) -> None:
        as_read = Paper(paper.folder, paper.molar_mass, corrected=False)
        self._errata = [erratum for erratum in read_errata(paper.folder) if erratum.corrected]
        self._read: dict[Cell, Cell] = {}
        for read, mended in zip(as_read.constant_groups(), paper.constant_groups(), strict=True):
            # The corrected group may end in constants that only an erratum supplies.
            self._read.update(zip(mended.cells, read.cells, strict=False))

    def _erratum(self, read: Cell, accepted: Cell) -> Erratum:
        on_this_text = (
            erratum
            for erratum in self._errata
            if erratum.quantity == read.quantity and erratum.printed == read.text
        )
        return next(each for each in on_this_text if each.applied_to(read).text == accepted.text)

    def of(self, cell: Cell) -> Traced:
        read = self._read.get(cell) or replace(cell, text="")
        if (read.text, read.quantity) == (cell.text, cell.quantity):
            return Traced(read, cell, Origin.PRINTED)
        erratum = self._erratum(read, cell)
        by_text = Origin.CORRECTED if is_one_slip(read.text, cell.text) else Origin.RECOVERED
        return Traced(read, cell, _BY_KIND.get(erratum.kind, by_text), erratum.evidence)

    def group(self, constants: Constants) -> list[Traced]:
        return [self.of(cell) for cell in constants.cells if not cell.blank]
