"""Columns of a saturated table that are printed a row or two too high or too low."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.checks.saturated import SaturatedLaws
from chlorotherm.audit.engine.laws import Nature
from chlorotherm.audit.engine.slips import SmoothColumn, by_relations
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.stages import Stage, check

_FEWEST_ROWS = 3  # of a law that can show a slip
_WEAKLY_TIED = {"P", "V_l"}  # enter U = H − PV and ΔV as small terms, which hide a slip


def _slips(case: Case, laws: SaturatedLaws, names: list[str]) -> list[Finding]:
    """By the laws between these columns and others, and then by each column's own curve."""
    columns = [laws.dome.table.columns[name] for name in names]
    tight = [
        law
        for law in laws.all()
        if law.nature is not Nature.TREND and len(law.rows) >= _FEWEST_ROWS
    ]
    curves = [SmoothColumn(law, case.reading) for law in laws.smoothness()]
    found = list(by_relations(case.reading, tight, columns, curves, case.where))
    # A column that a tight law ties to others would have shown its slip there.
    tied = {cell.quantity for law in tight for cell in law.rows[0]} - _WEAKLY_TIED
    untested = set(names) - tied - {finding.cell.quantity for finding in found}
    for curve in curves:
        if curve.cells[0].quantity in untested and (run := curve.slipped()):
            found.append(run.finding(case.where))
    return found


@check(Stage.SLIPS)
def slipped_columns(case: Case) -> Iterator[Finding]:
    for dome in case.domes:
        laws = SaturatedLaws(case, dome)
        # A slip of the index leaves a label twice, and looks like a slip of all other columns.
        repeats_label = np.any(np.diff(dome[dome.index]) == 0)
        of_index = _slips(case, laws, [dome.index]) if repeats_label else []
        others = [name for name in dome.table.columns if name != dome.index]
        yield from of_index or _slips(case, laws, others)
