"""Columns that mean something else. The numbers are synthetic, from CoolProp's equations."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.screening import SET_PRESSURE, SOLID
from tests.helpers import build
from tests.synthetic import add_dataset, write_fluid


def liquid_rows(states):
    return [(T, P, PropsSI("Dmolar", "T|liquid", T, "P", P, "Benzene")) for T, P in states]


@pytest.mark.parametrize(
    "states",
    [
        [(T, 101300) for T in range(293, 344, 5)],
        [(293, 99100), (303, 101900), (313, 100400), (323, 98800)],
        [(298.15, 1e5)],
        [(298.15, 1e5), (308.15, 1e5)],
        [(T, P) for T in (300, 350, 400) for P in (1e6, 5e6, 2e7)],
        [(320, P) for P in (1e5, 1e6, 5e6, 2e7)],
    ],
    ids=["isobar", "barometer", "one row", "two rows", "grid", "isotherm"],
)
def test_a_set_pressure_is_not_a_vapour_pressure(states, tmp_path):
    folder = write_fluid(tmp_path, "Benzene")
    add_dataset(folder, "density.csv", "T [K],P [Pa],rho_l [mol/m^3]", liquid_rows(states))
    points = Substance(folder).points()
    own = [point for point in points if point.file.name == "density.csv"]
    assert [(p.T, p.P) for p in own if p.weight and p.quantity == "rho"] == states
    assert [p.set_aside for p in own if p.quantity == "P"] == [SET_PRESSURE] * len(states)
    assert not any(point.set_aside for point in points if point not in own)


def test_a_boiling_point_and_its_replicates_stay_vapour_pressures(tmp_path):
    folder = write_fluid(tmp_path, "Benzene")
    rows = liquid_rows([(353.1, 101325), (353.2, 101325), (353.3, 101325), (352.4, 99000)])
    add_dataset(folder, "boiling.csv", "T [K],P [Pa],rho_l [mol/m^3]", rows)
    assert not any(point.set_aside for point in Substance(folder).points())


def test_points_of_the_solid_are_set_aside(tmp_path):
    folder = write_fluid(tmp_path, "CO2", "melting: {T: 216.59 K, source: synthetic}\n")
    T = np.arange(170, 216, 5.0)
    add_dataset(folder, "solid.csv", "T [K],P [Pa]", zip(T, np.exp(27.6 - 3130 / T), strict=True))
    aside = [point for point in Substance(folder).points() if point.set_aside]
    assert [(p.T, p.set_aside, p.weight) for p in aside] == [(t, SOLID, 0) for t in T]
    assert build(folder, "recommended")[0].saturation(T=220).P == pytest.approx(599e3, rel=2e-3)


def test_room_pressure_beside_densities_leaves_the_boiling_point_alone(tmp_path):
    folder = write_fluid(tmp_path, "Benzene")
    rows = liquid_rows([(T, 101300) for T in range(293, 344, 5)])
    add_dataset(folder, "density.csv", "T [K],P [Pa],rho_l [mol/m^3]", rows)
    for name in ("recommended", "martin_hou"):
        assert build(folder, name)[0].saturation(P=101325).T == pytest.approx(353.2, abs=0.1)
