"""Names for the columns of a sample, and how they stand to its headings."""

from typing import NamedTuple

from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    ColumnLaw,
    KindOfTable,
)
from chlorotherm.reading.layouts.identification.priors import (
    agrees,
    is_named,
)
from chlorotherm.reading.layouts.identification.samples import Sample

LABELS = 0  # stands for the column of a key that labels supply, or that nothing does


class Assignment(NamedTuple):
    kind: KindOfTable
    columns: dict[str, int]  # by name
    zero: float = 0.0  # absolute zero, in the degrees of the column T
    score: float = 0.0
    obeyed: tuple[ColumnLaw, ...] = ()

    @property
    def names(self) -> dict[int, str]:
        return {column: name for name, column in self.columns.items()}

    @property
    def evidence(self) -> float:
        return sum(law.weight for law in self.obeyed)

    @property
    def proved(self) -> set[str]:
        """The columns that obey a close law."""
        return {name for law in self.obeyed if law.weight >= CLOSE for name in law.names}

    def witness(self, name: str) -> ColumnLaw | None:
        """The weightiest law that a column obeys."""
        laws = [law for law in self.obeyed if name in law.names]
        return max(laws, key=lambda law: law.weight, default=None)


def left_headed(sample: Sample, assignment: Assignment) -> list[int]:
    """The columns that a heading names and the assignment does not."""
    taken = {LABELS, *assignment.columns.values()}
    return [c for c, found in sample.columns.items() if c not in taken and is_named(found.heading)]


def against_headings(sample: Sample, assignment: Assignment) -> list[int]:
    """The columns that the assignment names otherwise than their headings do."""
    headings = {column: sample.columns[column].heading for column in assignment.names}
    return [
        column
        for column, name in sorted(assignment.names.items())
        if is_named(headings[column]) and not agrees(headings[column], name)
    ]
