import re

import pytest
from CoolProp.CoolProp import PropsSI

from chlorotherm.model.file import load
from chlorotherm.project.freshness import record_basis
from chlorotherm.tables.digits import with_interval
from tests.helpers import edit


@pytest.mark.parametrize(
    "words",
    [["T=150°C", "P=2bar"], ["--T", "423.15 K", "--P", "200", "kPa"], ["t=302degF", "p=0.2MPa"]],
)
def test_state_reads_typed_units(words, built, command):
    state, output = built[0].state(T=423.15, P=2e5), command("state", "chlorine", *words).output
    assert f"{with_interval(state.V, state.interval('V'))} m^3/mol" in output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["chlorine", "T=50K", "P=50bar"], "out of range"),
        (["chlorine", "T=250K", "Q=1.2"], "from 0 to 1"),
        (["chlorine", "T=300", "P=1bar"], "no unit"),
        (["chlorine", "H=1J/mol"], "give T and P"),
        (["chlorin", "T=300K"], "did you mean 'chlorine'"),
    ],
)
def test_state_refuses_clearly(words, cause, built, command):
    result = command("state", *words)
    assert result.exit_code == 2 and cause in result.stderr


def printed(output):
    """The value and the half-width of each line that has both."""
    rows = re.findall(r"(?m)^(\w+) +(\S+) ± (\S+)", output)
    return {name: (float(value), float(u)) for name, value, u in rows}


@pytest.mark.parametrize("words", [("T=250K", "P=50bar"), ("T=400K", "P=1bar"), ("T=390K",)])
def test_the_second_word_of_a_line_is_its_value(words, built, command):
    lines = command("state", "chlorine", *words).output.partition("Each ±")[0].splitlines()
    values = {name: float(value) for name, value, *_ in map(str.split, lines[2:])}
    assert len(values) > 8 and values["T"] == float(words[0][2:-1])


def test_a_liquid_is_printed_with_intervals(built, command):
    """Against CoolProp's reference equation, which the shipped data do not come from."""
    output = command("state", "chlorine", "T=0°C", "P=5bar", "--basis", "mass").output
    assert "liquid" in output and "Extrapolated" not in output
    for name, key in (("rho", "D"), ("Cp", "C"), ("speed_of_sound", "A")):
        value, half_width = printed(output)[name]
        assert (
            abs(value - PropsSI(key, "T", 273.15, "P", 5e5, "Chlorine"))
            < 1.5 * half_width
            < value / 4
        )


def test_a_mixture_on_another_reference_state(built, command):
    words = ("state", "chlorine", "T=0°C", "--reference", "iir", "--basis", "mass")
    assert "H              200000 J/kg" in command(*words, "Q=0").output
    output = command(*words, "Q=50%").output
    assert "two-phase" in output and "Cp" not in output and "Reference state: IIR" in output
    assert printed(output)["H"][0] == pytest.approx(2e5 + 0.5 * 266e3, rel=0.01)


def test_a_state_beyond_the_data_says_so(built, command):
    assert "no datum lies above" in command("state", "chlorine", "T=300K", "P=200bar").output


def test_a_substance_without_a_model_is_sent_to_check(command, copy):
    copy("chlorine")
    assert "chlorotherm check raw_data/chlorine" in command("state", "chlorine", "T=300K").stderr


def test_a_model_that_is_out_of_date_says_so(built, command, copy):
    record_basis(built[1] / "built_from.json", copy("chlorine"), "recommended")
    assert not command("state", "chlorine", "T=300K").stderr
    edit(built[1].parents[2] / "raw_data/chlorine/substance.yaml", "417 K", "418 K")
    assert "out of date" in command("state", "chlorine", "T=300K").stderr
    with pytest.warns(UserWarning, match="substance.yaml has changed"):
        load(built[1])
