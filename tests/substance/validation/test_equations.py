import pytest

from chlorotherm.errors import InputError
from tests.substance.stated import BOILING, CRITICAL, antoine


@pytest.mark.parametrize("head", [CRITICAL, CRITICAL + BOILING, BOILING])
@pytest.mark.parametrize(
    ("mistake", "remedy"),
    [
        ({"form": "antoine_ln"}, "with 'form: antoine' (log₁₀ for ln) it boils at 334.3 K"),
        ({"T_unit": "K"}, "with 'T_unit: °C' it boils at 334.3 K"),
        ({"unit": "bar"}, "with 'unit: mmHg' it boils at 334.3 K"),
        ({"unit": "kPa"}, "with 'unit: mmHg' it"),
        ({"unit": "bar", "T_unit": "K"}, "'unit: mmHg' and 'T_unit: °C'"),
        ({"constants": "6.83798, -1106.904, 218.552"}, "the other sign of B"),
        ({"constants": "15.745, 2548.74, 218.552"}, "with 'form: antoine_ln' (ln for log₁₀) it"),
        ({"constants": "3.96288, 1106.904, -54.598", "unit": "bar"}, "with 'T_unit: K' it"),
        ({"constants": "6.83798, 11069.04, 218.552"}, "check their digits"),
    ],
)
def test_an_absurd_boiling_point_gets_its_cause(substance, head, mistake, remedy):
    assert substance(antoine(), head=head).points()
    with pytest.raises(InputError, match=r"substance.yaml:\d: datasets.constants") as error:
        substance(antoine(**mistake), head=head).points()
    assert remedy in str(error.value)


def ranged(text, **changes):
    return antoine(**changes).replace("250 K, 357 K", text)


def refusal(substance, dataset, head):
    with pytest.raises(InputError) as error:
        substance(dataset, head=head).points()
    return str(error.value)


DENSITY = "form: dippr_105, constants: [1.0841, 0.2581, 536.4, 0.2741], unit: kmol/m^3, range: "


@pytest.mark.parametrize("head", [CRITICAL, CRITICAL + BOILING, BOILING])
@pytest.mark.parametrize(
    ("dataset", "remedy"),
    [
        (ranged("10 K, 60 K"), "'range: [10 °C, 60 °C]'"),
        (ranged("283 °C, 350 °C"), "'range: [283 K, 350 K]'"),
        (DENSITY + "[10 K, 60 K]", "'range: [10 °C, 60 °C]'"),
        (DENSITY + "[283 °C, 500 °C]", "'range: [283 K, 500 K]'"),
    ],
)
def test_a_range_on_the_wrong_scale_is_blamed(substance, head, dataset, remedy):
    found = refusal(substance, dataset, head)
    assert "datasets.range: " in found and remedy in found


def test_a_range_and_an_equation_may_share_the_wrong_scale(substance):
    found = refusal(substance, ranged("10 K, 60 K", T_unit="K"), CRITICAL + BOILING)
    assert "'T_unit: °C' and 'range: [10 °C, 60 °C]'" in found


@pytest.mark.parametrize(
    ("span", "remedy"),
    [("[20 K, 250 K]", "[20 °C, 250 °C]"), ("[210 °C, 536 °C]", "[210 K, 536 K]")],
)
def test_a_range_that_is_partly_a_liquids_draws_a_warning(substance, span, remedy):
    found = substance(DENSITY + span)
    assert found.points()
    assert [x for x in found.warnings if x.cause.startswith("datasets.range") and remedy in x.cause]


def wagner(form, constants, Tc="536.4 K"):
    return f"form: {form}, constants: {{{constants}, Tc: {Tc}}}, unit: bar, range: [215 K, 536 K]"


# Chloroform's, of McGarry for the powers 3 and 6, and of the VDI Heat Atlas for 2.5 and 5.
WAGNER = {
    "wagner_36": "A: -6.95546, B: 1.16625, C: -2.13970, D: -3.44421, Pc: 53.7",
    "wagner": "A: -7.32485, B: 1.69599, C: -0.93627, D: -5.8959, Pc: 55.54",
}


@pytest.mark.parametrize(("right", "wrong"), [("wagner_36", "wagner"), ("wagner", "wagner_36")])
def test_the_other_wagner_form_is_named(substance, right, wrong):
    assert substance(wagner(right, WAGNER[right]), head=CRITICAL + BOILING).points()
    found = refusal(substance, wagner(wrong, WAGNER[right]), CRITICAL + BOILING)
    assert "datasets.form: " in found and f"with 'form: {right}'" in found


def test_an_equations_own_critical_temperature_in_celsius_is_blamed(substance):
    found = refusal(substance, wagner("wagner_36", WAGNER["wagner_36"], Tc="263.25"), CRITICAL)
    assert "datasets.constants.Tc: " in found and "write '263.25 °C'" in found


@pytest.mark.parametrize(
    ("head", "key", "remedy"),
    [
        (CRITICAL + BOILING.replace("334.3", "61.2"), "boiling.T", "'61.2 °C' would"),
        (CRITICAL.replace("536.4 K", "536.4 °C") + BOILING, "critical.T", "'536.4 K' would"),
        (CRITICAL.replace("5.47 MPa", "54.7 MPa") + BOILING, "critical.P", "'54.7 bar' would"),
        (CRITICAL.replace("536.4", "263.2"), "critical.T", "'263.2 °C' would"),
    ],
)
def test_a_sound_equation_is_not_blamed_for_another_values_unit(substance, head, key, remedy):
    found = refusal(substance, antoine(), head)
    assert f"{key}: " in found and remedy in found


def test_a_books_own_habits_are_not_taken_for_fahrenheit(substance):
    # 501 °F is 534 K, and 90 to 380 °F would be a liquid's range.
    heat = "form: dippr_106, constants: {A: 44, B: 0.4, Tc: 501}, unit: kJ/mol, range: "
    found = substance(heat + "[250 K, 480 K]", DENSITY + "[90 K, 380 K]")
    assert found.points() and not found.warnings
