import pytest
from CoolProp.CoolProp import PropsSI

from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.sound import estimate_sound
from chlorotherm.sources.handbooks.survey import Survey
from tests.reference_fluid import fitted


@pytest.mark.parametrize("fluid", ["R11", "R113", "Toluene"])
def test_the_speed_of_sound_from_a_name_against_a_reference_equation(add, fluid):
    substance, output = add(fluid)
    liquid = fitted(substance.folder).state(T=290, P=2e5)
    error = abs(liquid.speed_of_sound - PropsSI("A", "T", 290, "P", 2e5, fluid))
    assert error < liquid.interval("speed_of_sound") < 0.09 * liquid.speed_of_sound
    assert "is an estimate" not in output


def test_a_liquid_unlike_any_measured_one_gets_no_estimate():
    assert estimate_sound(Survey(look_up("hydrogen")).liquid) is None
