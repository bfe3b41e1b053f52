"""What the name of a column says: its property, its phase and the kind of table that it is in."""

from collections.abc import Iterable

from chlorotherm.reading.caption_words import CHANGE, IDEAL, LIQUID, VAPOUR
from chlorotherm.reading.printed import TableKind

REPEATS = {"T_again": "T", "P_again": "P"}  # a key that is printed a second time, and that key
DIMENSIONLESS = ("Pr", "Vr", "log_Kf")
_ONLY_OF_IDEAL_GASES = (*DIMENSIONLESS, "gef", "dH_f", "dG_f")


def base_and_phase(name: str) -> tuple[str, str]:
    """
    >>> base_and_phase("dH_vap"), base_and_phase("rho_l"), base_and_phase("dH_f")
    (('H', 'vap'), ('rho', 'l'), ('dH_f', ''))
    """
    base, _, phase = name.partition("_")
    if phase == CHANGE:
        return base.removeprefix("d"), phase
    return (base, phase) if phase in (LIQUID, VAPOUR, IDEAL) else (name, "")


def has_phase(name: str) -> bool:
    """Whether a column belongs to a saturated table, as V_l and dH_vap do."""
    return base_and_phase(name)[1] in (LIQUID, VAPOUR, CHANGE)


def is_of_ideal_gas(name: str) -> bool:
    return name in _ONLY_OF_IDEAL_GASES or base_and_phase(name)[1] == IDEAL


def kind_with(names: Iterable[str]) -> TableKind:
    """The kind of a table that has these columns."""
    values = [name for name in names if name not in (*REPEATS, *REPEATS.values())]
    if all(map(has_phase, values)):
        return TableKind.SATURATED
    return TableKind.IDEAL_GAS if all(map(is_of_ideal_gas, values)) else TableKind.SINGLE_PHASE
