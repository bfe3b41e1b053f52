"""How likely a name is for a column, by its heading alone, as the logarithm of the odds.

The scale is that of the laws' weights. A heading outweighs any trend, and yields to an identity.
A column that no heading names takes a name only where a law pays for it.
"""

from chlorotherm.reading.caption_words import CHANGE, IDEAL, LIQUID, VAPOUR
from chlorotherm.reading.captions import KEYS, Caption, unit_in_text
from chlorotherm.reading.column_names import REPEATS, base_and_phase
from chlorotherm.reading.units import familiar_unit

_AS_HEADED = 4.0
_OTHER_PHASE = 2.5  # v for vg, or "vapour density" in a superheated table
_UNHEADED = -2.0
_UNKNOWN_WORDS = -3.5  # they may well name something else
_AGAINST_HEADING = -3.0
_FITTING_PART = 1.5  # of a heading that names no column: its unit, its phase or one of its words
_UNHEADED_REPEAT = -6.0  # a liquid's enthalpy is nearly linear in T too
_KEY_AT_THE_LEFT = 0.5
_GAUGE = -1.0  # beside an absolute pressure, it is the repeat
# Where no law tells two names apart, tables print h more often than u, and vg than vfg.
_RARITY = {"U": -0.3, "rho": -0.2, "dV_vap": -0.3}


def agrees(heading: Caption, name: str) -> bool:
    """Whether the heading names this column, though it may leave the phase unsaid."""
    base, phase = base_and_phase(REPEATS.get(name, name))
    if heading.foreign or heading.base != base:
        return False
    if base in KEYS or heading.phase in ("", phase):
        return True
    return heading.phase in (LIQUID, VAPOUR) and phase in ("", IDEAL)


def is_named(heading: Caption) -> bool:
    return bool(heading.base) and not heading.foreign


def fitting_unit(heading: Caption, name: str) -> str:
    """The unit in a heading, if it measures what the name does."""
    wanted = Caption(base=base_and_phase(name)[0])
    if heading.unit:
        return heading.unit if familiar_unit(heading.unit) and wanted.fits(heading.unit) else ""
    return unit_in_text(heading.text, wanted) if heading.foreign else ""


def _as_headed(heading: Caption, name: str) -> float:
    phase = base_and_phase(name)[1]
    if name in REPEATS:
        return _OTHER_PHASE
    if name in KEYS:
        unit = familiar_unit(heading.unit)
        is_gauge = name == "P" and unit is not None and unit.offset != 0
        return _AS_HEADED + _GAUGE if is_gauge else _AS_HEADED
    if heading.phase == phase or (phase == IDEAL and not heading.phase):
        return _AS_HEADED
    return _OTHER_PHASE - _FITTING_PART if phase == CHANGE else _OTHER_PHASE


def _by_its_parts(heading: Caption, name: str) -> float:
    base, phase = base_and_phase(name)
    prior = _UNKNOWN_WORDS if heading.foreign else _UNHEADED
    if heading.base == base:
        prior += _FITTING_PART
    if heading.phase:
        prior += _FITTING_PART if heading.phase == phase else -_FITTING_PART
    if fitting_unit(heading, name):
        prior += _FITTING_PART
    elif heading.unit:
        prior -= _FITTING_PART
    return min(prior, -_FITTING_PART / 3)  # never for nothing


def prior_of(heading: Caption, name: str, place: int) -> float:
    """`place` counts the columns from 0."""
    prior = _RARITY.get(name, _RARITY.get(base_and_phase(name)[0], 0.0))
    if name in KEYS and place < len(KEYS):
        prior += _KEY_AT_THE_LEFT
    if agrees(heading, name):
        return prior + _as_headed(heading, name)
    if name in REPEATS:
        return _UNHEADED_REPEAT
    return prior + (_AGAINST_HEADING if is_named(heading) else _by_its_parts(heading, name))
