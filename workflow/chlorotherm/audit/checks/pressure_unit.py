"""A saturated table whose pressures change their unit halfway down, as books go from kPa to MPa."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.findings import Finding, Kind, Rescale
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.conversions import NAMED_CONFIDENCE
from chlorotherm.reading.printed import TableKind

_FEWEST_ON_EITHER_SIDE = 3  # rows; fewer may each have lost a decimal point
_ON_THE_CURVE = 0.1  # decades, within which the row before the break predicts the one after it


@check(Stage.UNITS)
def pressure_unit_changes(case: Case) -> Iterator[Finding]:
    """Along the curve P only rises, so it is one fall by a power of ten that shows the change."""
    for table in case.tables_of(TableKind.SATURATED):
        T, P = table.values("T"), table.values("P")
        rows = [row for row in np.argsort(T) if T[row] > 0 and P[row] > 0]
        x, y = 1 / T[rows], np.log10(P[rows])
        slope = np.nanmedian(np.diff(y) / np.diff(x))
        surprises = np.diff(y) - slope * np.diff(x)
        breaks = np.flatnonzero(np.abs(surprises) > 1 - _ON_THE_CURVE)
        if len(breaks) != 1:
            continue
        decades = -round(surprises[breaks[0]])
        before, after = rows[: breaks[0] + 1], rows[breaks[0] + 1 :]
        is_power_of_ten = decades > 0 and abs(surprises[breaks[0]] + decades) < _ON_THE_CURVE
        if is_power_of_ten and min(len(before), len(after)) >= _FEWEST_ON_EITHER_SIDE:
            cells = [table.columns["P"][row] for row in after]
            by = f"× {10**decades}"
            evidence = (
                f"From {case.where(cells[0])} on, P is in a unit {10**decades} times that of the "
                "colder rows."
            )
            rescaled = dict.fromkeys(cells, Rescale(10.0**decades))
            yield Finding(
                Kind.UNIT, cells[0], evidence, NAMED_CONFIDENCE, by, by, rescaled=rescaled
            )
