"""The gas constant, calorie and ice point that a paper calculated with."""

from dataclasses import dataclass, replace

from chlorotherm.errors import InputError
from chlorotherm.paper.schema import ConventionsSpec
from chlorotherm.reading.units import Unit, UnitError, parse_quantity, parse_unit
from chlorotherm.reading.yaml_file import Document
from chlorotherm.thermo.constants import ATM, CALORIE, GAS_CONSTANT, ICE_POINT, LITRE

_FURTHEST_FROM_TODAY = 0.01  # old values differ by far less, so more is a wrong digit or unit


@dataclass(frozen=True)
class PaperConventions:
    """In SI."""

    R: float
    calorie: float
    ice_point: float

    def unit(self, text: str) -> Unit:
        """A unit with the paper's own calorie and ice point."""
        unit = parse_unit(text)
        if "cal" in text.lower() and "pascal" not in text.lower():
            unit = replace(unit, scale=unit.scale * self.calorie / CALORIE)
        if unit.offset == ICE_POINT:
            unit = replace(unit, offset=self.ice_point)
        return unit


def read_conventions(document: Document, stated: ConventionsSpec) -> PaperConventions:
    """What the paper does not state has today's value."""

    def value_of(name: str, dimension: str, today: float) -> float:
        text = getattr(stated, name)
        try:
            value = parse_quantity(text, dimension) if text else today
            if abs(value / today - 1) > _FURTHEST_FROM_TODAY:
                raise UnitError(f"'{text}' is more than 1% from today's value")
        except UnitError as error:
            raise InputError(document.problem(("conventions", name), str(error))) from None
        return value

    per_litre_atm = stated.cal_per_litre_atm
    return PaperConventions(
        R=value_of("gas_constant", "molar entropy", GAS_CONSTANT),
        calorie=LITRE * ATM / per_litre_atm if per_litre_atm else CALORIE,
        ice_point=value_of("ice_point", "temperature", ICE_POINT),
    )
