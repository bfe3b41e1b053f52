"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import pytest

from chlorotherm.substance.substance import Substance
from tests.sources.thermoml.reports import (
    BOTH,
    CP,
    DENSITY,
    PRESSURE,
    M,
    P,
    T,
    data,
    everything,
    report,
)

HEAT = "Molar enthalpy of vaporization or sublimation, kJ/mol"
KAPPA = "Isothermal compressibility, 1/kPa"
STANDARD = {"eStandardState": "Pure compound"}


@pytest.mark.parametrize("form", ["xml", "json"])
@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (data(PRESSURE, 10.6, {T: 298}, BOTH), ("P", 298, 10600)),
        (data("Normal boiling temperature, K", 356.6, {}, BOTH), ("P", 356.6, 101325)),
        (data("Boiling temperature at pressure P, K", 336, {P: 50}, BOTH), ("P", 336, 5e4)),
        (data(DENSITY, 1250, {T: 298, P: 5000}), ("rho", 298, 1250 / M, 5e6)),
        (data("Molar volume, m3/mol", 8e-5, {T: 298}, BOTH), ("rho_l", 298, 12500)),
        (data(DENSITY, 3.5, {T: 356}, BOTH[::-1]), ("rho_g", 356, 3.5 / M)),
        (
            data("Compressibility factor", 0.9, {T: 500, P: 900}, ["Gas"]),
            ("rho", 500, 240.545, 9e5),
        ),
        (data(CP, 129, {T: 360, P: 101}), ("Cp_l", 360, 129)),
        (data(CP, 90, {T: 400, P: 101}, ["Gas"]), ("Cp", 400, 90, 101e3)),
        (data(CP, 77, {T: 298}, ["Ideal gas"]), ("Cp_ideal", 298, 77)),
        (
            data("Specific heat capacity at saturation pressure, J/K/kg", 1300, {T: 298}, BOTH),
            ("Cs_l", 298, 1300 * M),
        ),
        (
            data("Molar enthalpy of vaporization or sublimation, kJ/mol", 35, {T: 298}, BOTH),
            ("dH_vap", 298, 35e3),
        ),
        (data("Speed of sound, m/s", 1230, {T: 298, P: 1e4}), ("w", 298, 1230, 1e7)),
        (data(KAPPA, 8e-7, {T: 298, P: 101}), ("kappa_T_l", 298, 8e-10)),
        (data(KAPPA, 6e-7, {T: 298, P: 5e4}), ("kappa_T", 298, 6e-10, 5e7)),
        (data(CP, 77, {T: 298, P: 100}, ["Gas"], definition=STANDARD), ("Cp_ideal", 298, 77)),
        (data("2nd virial coefficient, m3/mol", -8e-4, {T: 370}, ["Gas"]), ("B", 370, -8e-4)),
    ],
)
def test_each_property_becomes_its_column(run, folder, form, stated, expected):
    run(report(stated), form=form)
    substance = Substance(folder)
    (point,) = substance.points()
    assert (point.quantity, point.kind, substance.warnings) == (expected[0], "measured", [])
    found = (point.T, point.value, point.P)[: len(expected) - 1]
    assert found == pytest.approx(expected[1:], rel=2e-5)
    assert "Müller and =Roe, J. Synthetic: Data 1, 2-3 (2020), doi:10.0/x" in point.source


@pytest.mark.parametrize(
    ("definition", "stated", "u"),
    [
        ({}, {"PropUncertainty": {"nStdUncertValue": 0.1}}, 200),
        ({}, {"PropUncertainty": {"nExpandUncertValue": 0.1}}, 100),
        (
            {"CombinedUncertainty": {"nCombCoverageFactor": 4}},
            {
                "CombinedUncertainty": {"nCombExpandUncertValue": 0.6},
                "PropUncertainty": {"nStdUncertValue": 0.01},
            },
            300,
        ),
    ],
)
def test_uncertainties_become_95_percent_half_widths(run, folder, definition, stated, u):
    run(report(data(PRESSURE, 10.6, {T: 298}, BOTH, definition=definition, **stated)))
    assert Substance(folder).points()[0].u == pytest.approx(u)


@pytest.mark.parametrize(
    ("stated", "reason"),
    [
        (data(DENSITY, 1170, {T: 298, P: 101}, of=[2]), "1,1-dichloro-: an isomer"),
        (data(DENSITY, 1200, {T: 298, P: 101}, of=[1, 2]), "Mixtures"),
        (data(PRESSURE, 0.1, {T: 230}, ["Crystal", "Gas"]), "of the phase 'Crystal'"),
        (data("Viscosity, Pa*s", 8e-4, {T: 298}), "Viscosity, Pa*s: not a property"),
        (data("Critical temperature, K", 561.6, {}, BOTH), "561.6; to use it"),
        (data(DENSITY, 1250, {P: 101}), "without its temperature"),
        (data(DENSITY, "many", {T: 298}), "no usable number"),
        (data(DENSITY, 1.01, {T: 298}, definition={"ePresentation": "Ratio"}), "a ratio"),
        (data(HEAT, 35, {T: 298}, ["Liquid", "Ideal gas"]), "to the ideal gas"),
        (data(HEAT, 35, {T: 298}, BOTH, definition=STANDARD), "to the ideal gas"),
        (data("Adiabatic compressibility, 1/kPa", 6e-7, {T: 298}), "not a property"),
        (data("Speed of sound, m/s", 1300, {T: 298, "Frequency, MHz": 4000}), "above 50 MHz"),
        (data(CP, 129, {T: 298}, definition={"Solvent": {}}), "in a solution"),
        (data(CP, 129, {T: 298}) | {"AuxiliarySubstance": {"eFunction": "Solvent"}}, "a solution"),
    ],
)
def test_what_is_left_is_listed(run, folder, stated, reason):
    before = everything(folder)
    assert reason in run(report(stated))
    assert everything(folder) == before


def by_method(name, value, **method):
    group = {"PropertyGroup": {"Group": {"ePropName": name} | method}}
    return data(name, value, {T: 298}, BOTH, definition={"Property-MethodID": group})


@pytest.mark.parametrize(
    ("stated", "kind"),
    [
        (by_method(DENSITY, 1250, eMethodName="Pycnometric method"), "measured"),
        (by_method(DENSITY, 1250, CriticalEvaluation={"EquationOfState": {}}), "calculated"),
        (by_method(DENSITY, 1250, CriticalEvaluation={"SingleProp": {}}), "evaluated"),
        (by_method(DENSITY, 1250, eMethodName="Derived from speed of sound"), "evaluated"),
        (by_method(CP, 129, eMethodName="Derived from equation of state"), "calculated"),
        (by_method(HEAT, 35, eMethodName="Derived by Second law"), "calculated"),
    ],
)
def test_only_what_was_measured_is_called_so(run, folder, stated, kind):
    output = run(report(stated))
    (point,) = Substance(folder).points()
    assert (point.kind, point.weight) == (kind, kind != "calculated")
    assert (f"'{kind}'" in output) == (kind != "measured")


def test_two_kinds_of_one_property_get_a_file_each(run, folder):
    evaluated = by_method(DENSITY, 1251, CriticalEvaluation={"MultiProp": {}})
    run(report(data(DENSITY, 1250, {T: 298}), evaluated))
    assert [point.kind for point in Substance(folder).points()] == ["measured", "evaluated"]


@pytest.mark.parametrize(
    "identity", [{"ion": {"nCharge": 1}}, {"polymer": {}}, {"eSpeciationState": "single species"}]
)
def test_what_only_has_the_formula_is_left(run, identity):
    assert "Nothing was taken" in run(report(data(DENSITY, 1250, {T: 298}), **identity))


def test_an_equation_is_mentioned(run):
    stated = data(DENSITY, 1250, {T: 298}) | {"Equation": {"sEqName": "x"}}
    assert "Left 1 equation" in run(report(stated))
