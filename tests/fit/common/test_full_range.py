"""All data made in this file are synthetic."""

import pytest
from CoolProp.CoolProp import PropsSI

from chlorotherm.substance.substance import Substance
from chlorotherm.tables.states import recommended_tables
from tests.helpers import build
from tests.reference_fluid import FLUID, fitted


@pytest.mark.pipeline
def test_the_range_reaches_the_melting_point(folder):
    with (folder / "substance.yaml").open("a") as stream:
        stream.write("melting: {T: 115.73 K, source: synthetic}\n")
    liquid = fitted(folder).state(T=115.73, P=1e5)
    density = PropsSI("Dmolar", "T", 115.8, "P", 1e5, FLUID)
    assert (
        liquid.extrapolated and abs(liquid.V - 1 / density) < liquid.interval("V") < liquid.V / 20
    )


@pytest.mark.pipeline
def test_a_range_and_a_grid_for_the_liquid_alone(folder):
    with (folder / "substance.yaml").open("a") as stream:
        stream.write(
            "recommended: {range: {T_min: 80 K, T_max: 369.3 K}, grid: {T: [250 K], P: [50 bar]}}\n"
        )
    found = fitted(folder)
    assert (found.limits.T_min, found.limits.T_max) == (93, pytest.approx(369.3, abs=0.5))
    assert "stops at 0.25 Tc" in found.notes[0]
    liquid = recommended_tables(found, Substance(folder))["liquid"]
    assert 1 / liquid["V"] == pytest.approx(
        [PropsSI("Dmolar", "T", 250, "P", 5e6, FLUID)], rel=0.003
    )
    assert "liquid" not in recommended_tables(build(folder, "martin_hou")[0], Substance(folder))
