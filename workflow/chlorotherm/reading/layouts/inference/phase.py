"""Whether plain columns such as v and h are those of a saturated phase.

On a vapour-pressure curve each row is hotter and at a higher pressure than the last, and ln P
flattens as T rises. The volume then moves one way: down for the vapour, and up for the liquid.
None of this depends on the units.
"""

import numpy as np

from chlorotherm.reading.caption_words import LIQUID, VAPOUR
from chlorotherm.reading.layouts.inference.columns import (
    Columns,
    column,
    median,
    successive_rows,
    volume,
)
from chlorotherm.thermo.constants import Mask

_MOST_ROWS = 0.8  # the others may be mistyped
_LIQUID_SWELL = 0.2  # d ln V/d ln P along the saturation curve, but for its last rows


def _mostly(holds: Mask) -> bool:
    return bool(np.mean(holds) > _MOST_ROWS)


@np.errstate(all="ignore")
def saturated_phase_of(numbers: Columns) -> str:
    """The phase of a table that follows a vapour-pressure curve; nothing for any other."""
    T = column(numbers, "T")
    P = column(numbers, "P")
    V = volume(numbers)
    cold, hot = successive_rows(T)
    rise = np.log(P[hot] / P[cold])
    slope = rise / (T[hot] - T[cold])
    half = len(slope) // 2
    flattens = median(slope[:half]) > median(slope[half:]) and _mostly(slope > 0)
    # Along an isochore or an isentrope, one column stands still.
    is_held = any(median(np.abs(x[hot] - x[cold])) == 0 for x in numbers.values())
    if is_held or not flattens:
        return ""
    growth = np.log(V[hot] / V[cold])
    if _mostly(growth < 0):
        return VAPOUR
    # A heated gas swells too, but a liquid by far less than its vapour pressure grows.
    swells_little = median(np.abs(growth / rise)) < _LIQUID_SWELL
    return LIQUID if swells_little and _mostly(growth >= 0) else ""
