"""Each way in which the schema states a precision, on synthetic reports."""

import math

import pytest

from chlorotherm.substance.substance import Substance
from tests.sources.thermoml.reports import BOTH, DENSITY, PRESSURE, M, P, T, data, report

BOILING = "Boiling temperature at pressure P, K"
# Near 25 °C the vapour pressure of 1,2-dichloroethane rises by ΔHv/RT², with ΔHv = 35.2 kJ/mol.
RISE = 10600 * 35200 / (8.314 * 298**2)  # Pa/K


def standard(u):
    return {"nStdUncertValue": u}


def with_u_T(stated, **precision):
    stated["NumValues"][0]["VariableValue"][0] |= precision
    return stated


def with_constraint(stated, **precision):
    stated["Constraint"][0] |= precision
    return stated


def at_constant_T(stated):
    stated["NumValues"][0]["VariableValue"] = []
    kind = {"ConstraintType": {"eTemperature": T}}
    return stated | {"Constraint": [{"ConstraintID": kind, "nConstraintValue": 298}]}


def pressure(**stated):
    return data(PRESSURE, 10.6, {T: 298}, BOTH, **stated)


@pytest.fixture
def u_of(run, folder):
    def u_of(stated):
        run(report(stated))
        return Substance(folder).points()[0].u

    return u_of


@pytest.mark.parametrize(
    "stated",
    [
        with_u_T(pressure(PropUncertainty=standard(1e-3)), VarUncertainty=standard(0.5)),
        with_u_T(pressure(PropUncertainty=standard(1e-3)), nVarDeviceSpecValue=1),
        with_u_T(pressure(), VarUncertainty=standard(0.5)),
        with_constraint(at_constant_T(pressure()), ConstrUncertainty=standard(0.5)),
        with_constraint(
            at_constant_T(pressure()),
            ConstrUncertainty={"nExpandUncertValue": 1.5, "nCoverageFactor": 3},
        ),
        with_constraint(at_constant_T(pressure()), ConstrDeviceSpec={"nDeviceSpecValue": 1}),
    ],
)
def test_a_kelvin_of_doubt_reaches_the_vapour_pressure(u_of, stated):
    assert u_of(stated) == pytest.approx(RISE, rel=0.15)


def test_a_boiling_point_keeps_the_uncertainty_of_its_pressure(u_of):
    stated = data(BOILING, 298, {P: 10.6}, BOTH, PropUncertainty=standard(0.01))
    stated = with_constraint(stated, ConstrUncertainty=standard(0.5))
    assert u_of(stated) == pytest.approx(1000, rel=0.01)


def test_a_combined_uncertainty_has_the_temperatures_in_it(u_of):
    stated = pressure(CombinedUncertainty={"nCombExpandUncertValue": 0.1})
    assert u_of(with_u_T(stated, VarUncertainty=standard(0.5))) == pytest.approx(100)


@pytest.mark.parametrize(
    "stated",
    [
        with_u_T(pressure(), VarUncertainty=standard(0.001)),
        pressure(PropRepeatability={"nPropRepeatValue": 1e-4}),
        data(PRESSURE, 10.612, {T: 298}, BOTH, nPropDigits=5),
    ],
)
def test_a_small_part_is_not_taken_for_the_whole(u_of, stated):
    assert math.isnan(u_of(stated))


SIDES = {"nPositiveValue": 1, "nNegativeValue": 2}


@pytest.mark.parametrize(
    ("stated", "u"),
    [
        (pressure(PropUncertainty={"AsymStdUncert": SIDES}), 4000),
        (pressure(PropUncertainty={"AsymExpandUncert": SIDES}), 2000),
        (pressure(CombinedUncertainty={"AsymCombStdUncert": SIDES}), 4000),
        (pressure(CombinedUncertainty={"AsymCombExpandUncert": SIDES}), 2000),
        (pressure(PropUncertainty=[standard(0.1), standard(0.3)]), 600),
        (pressure(PropRepeatability={"nPropRepeatValue": 1}), 2000),
        (data(PRESSURE, 10, {T: 298}, BOTH, nPropDigits=1), 5000),
        (
            pressure(
                definition={"PropDeviceSpec": {"nDeviceSpecLevOfConfid": 68.27}},
                nPropDeviceSpecValue=0.1,
            ),
            200,
        ),
    ],
)
def test_other_statements_of_precision(u_of, stated, u):
    assert u_of(stated) == pytest.approx(u, rel=0.01)


def test_a_liquids_density_feels_its_temperature(u_of):
    stated = data(DENSITY, 1246, {T: 298}, PropUncertainty=standard(0.001))
    u = u_of(with_u_T(stated, VarUncertainty=standard(0.5)))
    assert u * M == pytest.approx(1.45, rel=0.1)  # its density falls by 1.45 kg/m³ a kelvin


def test_a_gass_density_feels_its_pressure(u_of):
    stated = data(DENSITY, 3, {T: 400, P: 100}, ["Gas"], PropUncertainty=standard(1e-4))
    u = u_of(with_constraint(stated, ConstrUncertainty=standard(1)))
    assert u * M == pytest.approx(0.06, rel=0.01)
