"""A T or P that is printed twice, as in two units or as gauge and absolute pressure."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.stages import Stage, check
from chlorotherm.reading.column_names import REPEATS
from chlorotherm.reading.printed import Cell, TableKind
from chlorotherm.thermo.constants import Array

_OTHER_CONVERSION = 0.01  # the prior width of the line's slope about its median, relatively


def _along_a_line(case: Case, statement: str, rows: list[tuple[Cell, ...]]) -> Law:
    """For a column whose unit, or whose atmosphere, was only assumed."""
    key, again = np.array([case.reading.values(row) for row in rows]).T
    half = len(rows) // 2
    slope = np.nanmedian((again[half:] - again[:-half]) / (key[half:] - key[:-half]))
    offset = np.nanmedian(again - slope * key)
    typical = np.nanmedian(np.abs(again))

    def terms(key: Array, _: Array) -> Array:
        return _OTHER_CONVERSION * np.column_stack([np.full_like(key, typical), slope * key])

    return Law(statement, Nature.EQUATION, rows, lambda x, y: y - slope * x - offset, terms)


@check(Stage.LAWS)
def repeated_keys(case: Case) -> Iterator[Law]:
    for table in case.tables.values():
        for name, key in REPEATS.items():
            rows = table.complete_rows(key, name)
            if not rows:
                continue
            statement = f"the other column of {key}"
            is_assumed = any(cell.unit.note for cell in rows[0])
            if is_assumed and len(rows) >= FEWEST_ROWS:
                yield _along_a_line(case, statement, rows)
            elif not is_assumed:
                is_label = table.kind is not TableKind.SATURATED
                labels = (0,) if is_label else ()
                yield Law(statement, Nature.IDENTITY, rows, np.subtract, labels=labels)
