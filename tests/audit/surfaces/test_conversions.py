"""The usual conversions, and the columns that need them."""

import numpy as np
import pytest
from scipy import constants

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.surfaces.column_scales import ColumnScales
from chlorotherm.audit.surfaces.conversions import TEMPERATURE_SCALES, named_factor
from tests.audit.synthetic import printed, table

TRUE = np.linspace(300.0, 500.0, 9)


def scales_of(**columns):
    made = table(**{name: printed(values) for name, values in columns.items()})
    return ColumnScales(BestReading.of([made]), made, 0.1)


@pytest.mark.parametrize(
    ("factor", "of", "words"),
    [
        (constants.atm / constants.psi, "P", "psi against atm"),
        (1 / constants.calorie, "dH_vap", "joules against calories"),
        (constants.lb / constants.foot**3, "V_g", "ft³/lb against m³/kg"),
        (constants.Btu / constants.lb / 1e3, "H", "Btu/lb against kJ/kg"),
    ],
)
def test_a_conversion_is_named_with_scipys_factor(factor, of, words):
    named = named_factor(1.002 * factor, 0.005, 0.085, of)
    assert named.words == words and named.value == pytest.approx(factor, rel=1e-6)


def test_a_conversion_must_suit_its_quantity():
    assert named_factor(constants.calorie, 0.005, 0.085, "P") is None


def test_fahrenheit_under_a_heading_of_celsius():
    factor, shift = TEMPERATURE_SCALES["°F where the heading has °C"]
    assert (212 + 273.15) * factor + shift == pytest.approx(373.15)


def test_columns_in_one_other_unit_are_one_finding():
    scales = scales_of(H=TRUE / 4.184, U=TRUE / 4.184, S=TRUE)
    changed = [scales.test_factor(name, TRUE / scales[name], 0.01, "it") for name in "HUS"]
    assert changed == [True, True, False] and list(scales.found) == ["H"]
    assert scales["U"] == pytest.approx(TRUE, abs=0.03)


def test_a_shift_is_another_reference_state():
    scales = scales_of(H=TRUE - 148.15)
    scales.test_factor_or_offset("H", TRUE, "it")
    assert (scales.found["H"].kind, scales.found["H"].suggested) == ("offset", "+148.15")
