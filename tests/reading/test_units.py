"""Units as people type them."""

import pytest

from chlorotherm.reading.units import FAMILIAR, UnitError, parse_quantity, parse_unit, unit_by_pint


@pytest.mark.parametrize(
    "text", [text for units in FAMILIAR.values() for text in units if text != "1"]
)
def test_familiar_units_agree_with_pint(text):
    ours, theirs = parse_unit(text), unit_by_pint(text)
    assert ours.dimension == theirs.dimension
    assert (ours.scale, ours.offset) == pytest.approx((theirs.scale, theirs.offset), rel=1e-12)


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("1 J/mol*K", "molar entropy", 1),
        ("1 cal/mol deg", "molar entropy", 4.184),
        ("1 cal/(g-mole)(°K)", "molar entropy", 4.184),
        ("1 e.u.", "molar entropy", 4.184),
        ("1 kJ/kg K", "molar entropy", 100),
        ("1 KJ/kg°C", "molar entropy", 100),
        ("1 Btu/lb-R", "molar entropy", 418.68),
        ("1 Btu/lbm·°F", "molar entropy", 418.68),
        ("1 Btu/lbmol", "molar energy", 2.326),
        ("1 kg/cm2", "pressure", 98066.5),
        ("1 lbf/in²", "pressure", 6894.757),
        ("1 bara", "pressure", 1e5),
        ("1 kPa (abs)", "pressure", 1e3),
        ("1 barg", "pressure", 201325),
        ("1 psig", "pressure", 108219.757),
        ("1 mPa", "pressure", 1e-3),
        ("300 Kelvin", "temperature", 300),
        ("660 R", "temperature", 366.6667),
        ("1 lbm/ft3", "molar density", 160.18463),
        ("1 cu ft/lb", "molar volume", 0.006242796),
    ],
)
def test_ordinary_spellings_of_units(text, dimension, expected):
    assert parse_quantity(text, dimension, 0.1) == pytest.approx(expected, rel=1e-6)


def test_a_gauge_pressure_says_what_atmosphere_it_took():
    assert "101.325 kPa" in parse_unit("psig").note and not parse_unit("psia").note


@pytest.mark.parametrize("text", ["416,3 K", "416.3", "1 000 K", "K", "1e999 K", "3 Pa"])
def test_a_doubtful_quantity_is_refused(text):
    with pytest.raises(UnitError):
        parse_quantity(text, "temperature")
