"""`chlorotherm state`: quantities as a person types them, and the answer as text."""

import math
import re
from collections.abc import Iterable, Iterator

from chlorotherm.errors import ChlorothermError
from chlorotherm.model.flash import PAIRS
from chlorotherm.model.model import Model
from chlorotherm.model.properties import PROPERTIES
from chlorotherm.model.state import Saturation, State
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import NO_UNIT, UnitError, parse_quantity
from chlorotherm.tables.digits import with_interval
from chlorotherm.tables.table_files import UnitSystem
from chlorotherm.thermo.constants import CALORIE
from chlorotherm.thermo.quantities import DIMENSIONS

# Properties that are no column of a table, and the column whose unit they take.
_UNIT_LIKE = {"Cv": "Cp", "fugacity": "P", "speed_of_sound": "w", "Z": "", "Q": ""}


def split_typed(words: str) -> dict[str, str]:
    """Quantities by name, however the shell has split them.

    >>> split_typed("T=150 °C --P 2 bar")
    {'T': '150 °C', 'P': '2 bar'}
    """
    before, *pieces = re.split(
        r"(?:^|\s)(?:--?([TPVHSQ])[ =]|([TPVHSQ])\s*=)", words, flags=re.IGNORECASE
    )
    names = [(option or key).upper() for option, key in zip(pieces[::3], pieces[1::3], strict=True)]
    if before.strip() or len(set(names)) < len(names):
        raise ChlorothermError(
            f"cannot read '{words}'; name each quantity once, as in T=400K P=2bar"
        )
    return {name: text.strip() for name, text in zip(names, pieces[2::3], strict=True)}


def _given(model: Model, typed: dict[str, str]) -> dict[str, float]:
    given = {}
    for name, text in typed.items():
        try:
            if name == "Q":
                given[name] = _quality(text)
            else:
                given[name] = parse_quantity(text, DIMENSIONS[name], model.molar_mass)
        except UnitError as error:
            raise UnitError(f"{name}: {error}") from None
        if name in ("H", "S") and "cal" in text.lower():
            given[name] *= model.calorie / CALORIE
    return given


def _quality(text: str) -> float:
    number = parse_number(text.removesuffix("%").strip()) / (100 if text.endswith("%") else 1)
    if not 0 <= number <= 1:
        raise UnitError(f"'{text}' is not a share of vapour, from 0 to 1")
    return number


def _lines(system: UnitSystem, found: State | Saturation, names: Iterable[str]) -> Iterator[str]:
    model = system.model
    for name in names:
        value = float(getattr(found, name))
        if math.isnan(value):
            continue
        width = float(found.interval(name)) if model.errors else 0.0
        like = _UNIT_LIKE.get(name, name)
        unit = system.of(like) if like else NO_UNIT
        number = with_interval(value / unit.scale, width / unit.scale)
        yield f"{name:<15}{number} {unit.text}".rstrip()
        if name in ("V", "V_l", "V_g"):
            density = model.molar_mass / value
            label = name.replace("V", "rho")
            yield f"{label:<15}{with_interval(density, density * width / value)} kg/m^3"


def answer(system: UnitSystem, typed: dict[str, str]) -> str:
    model = system.model
    given = _given(model, typed)
    found: State | Saturation
    if set(given) in ({"T"}, {"P"}):
        found = model.saturation(T=given.get("T"), P=given.get("P"))
        phase, names = "saturation", list(vars(found))
    elif set(given) in map(set, PAIRS):
        found = model.state(**given, errors="raise")
        phase, names = str(found.phase), list(PROPERTIES)
    else:
        raise ChlorothermError(
            "give T and P, T and V, P and H, P and S, or Q with T or P; "
            "or T or P alone for saturation"
        )
    lines = [f"{model.substance} ({model.name})", f"{'phase':<15}{phase}"]
    lines += _lines(system, found, names)
    if model.errors:
        lines.append("Each ± is a 95% interval.")
    if found.extrapolations:
        lines.append(f"Extrapolated beyond the data: {'; '.join(found.extrapolations)}.")
    return "\n".join([*lines, f"Reference state: {model.reference_state}"])
