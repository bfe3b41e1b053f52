import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

import chemicals
import numpy as np
import pytest
from chemicals import dippr, heat_capacity

from chlorotherm.errors import InputError
from chlorotherm.fit.models import build_model
from chlorotherm.substance.points import select
from chlorotherm.substance.substance import Substance
from tests.substance.stated import antoine

WAGNER = (-7.32485, 1.69599, -0.93627, -5.8959)
TRC = (4, 231000, 274, 10.306, -0.632, -480000, 41, 123)


def lettered(*numbers, **more):
    return str(dict(zip("ABCDEFG", numbers, strict=False)) | more)


@pytest.mark.parametrize(
    ("form", "settings", "constants", "reference"),
    [
        (
            "antoine",
            "unit: bar, T_unit: K",
            [3.96288, 1106.904, -54.598],
            lambda T: chemicals.Antoine(T, 8.96288, 1106.904, -54.598),
        ),
        (
            "antoine_ln",
            "unit: kPa, T_unit: °C",
            [13.7324, 2548.74, 218.552],
            lambda T: 1e3 * chemicals.Antoine(T - 273.15, 13.7324, 2548.74, 218.552, math.e),
        ),
        (
            "antoine_extended",
            "unit: Pa",
            lettered(8.96288, 1106.904, -54.598, Tc=536.4, t0=50, n=2.5, E=30, F=-300),
            lambda T: chemicals.TRC_Antoine_extended(
                T, 536.4, 50, 8.96288, 1106.904, -54.598, 2.5, 30, -300
            ),
        ),
        (
            "wagner",
            "of: P",
            lettered(*WAGNER, Tc="263.3 °C", Pc="55.54 bar"),
            lambda T: chemicals.Wagner(T, 536.45, 5.554e6, *WAGNER),
        ),
        (
            "wagner_36",
            "unit: bar",
            lettered(*WAGNER, Tc=536.45, Pc=55.54),
            lambda T: chemicals.Wagner_original(T, 536.45, 5.554e6, *WAGNER),
        ),
        (
            "DIPPR 101",
            "unit: Pa",
            "{C1: 146.43, C2: -7792.3, C3: -20.614, C4: 0.024578, C5: 1}",
            lambda T: dippr.EQ101(T, 146.43, -7792.3, -20.614, 0.024578, 1),
        ),
        (
            "dippr100",
            "of: Cp_l, unit: J/(kmol K)",
            [124850, -166.34, 0.43209],
            lambda T: dippr.EQ100(T, 124.85, -0.16634, 0.43209e-3),
        ),
        (
            "polynomial",
            "of: rho_l, unit: mol/L, T_unit: °C",
            [12.8, -0.015],
            lambda T: 12800 - 15 * (T - 273.15),
        ),
        (
            "dippr_104",
            "unit: m^3/mol",
            [1e-4, -0.1, -2e4, -1e15, 2e17],
            lambda T: dippr.EQ104(T, 1e-4, -0.1, -2e4, -1e15, 2e17),
        ),
        (
            "dippr_105",
            "unit: kmol/m^3",
            [1.0841, 0.2581, 536.4, 0.2741],
            lambda T: dippr.EQ105(T, 1084.1, 0.2581, 536.4, 0.2741),
        ),
        (
            "dippr_106",
            "unit: J/mol",
            lettered(51382, 0.7, 0.37, -1.35, 0.69, Tc=536.4),
            lambda T: dippr.EQ106(T, 536.4, 51382, 0.7, 0.37, -1.35, 0.69),
        ),
        (
            "dippr_107",
            "unit: J/(mol K)",
            [39.4, 65.7, 928, 49.3, 399.6],
            lambda T: dippr.EQ107(T, 39.4, 65.7, 928, 49.3, 399.6),
        ),
        (
            "dippr_114",
            "unit: J/(kmol K)",
            lettered(61.3, 180925, 799.4, -2651, Tc=536.4),
            lambda T: dippr.EQ114(T, 536.4, 61.3, 180925, 799.4, -2651) / 1e3,
        ),
        (
            "dippr_116",
            "unit: mol/m^3",
            lettered(4200, 9800, -2900, 7000, -2000, Tc=536.4),
            lambda T: dippr.EQ116(T, 536.4, 4200, 9800, -2900, 7000, -2000),
        ),
        (
            "dippr_127",
            "unit: J/(mol K)",
            [33.3, 25, 400, 35, 1200, 14, 3000],
            lambda T: dippr.EQ127(T, 33.3, 25, 400, 35, 1200, 14, 3000),
        ),
        (
            "shomate",
            "unit: J/(mol K)",
            [44.2, 114.7, -84.8, 23.7, -0.52, -122.5, 315.7, -103.2],
            lambda T: heat_capacity.Shomate(T, 44.2, 0.1147, -84.8e-6, 23.7e-9, -0.52e6),
        ),
        (
            "ppds_density",
            "unit: mol/m^3",
            lettered(9800, -2900, 7000, -2000, Tc=536.4, rho_c="4.2 mol/L"),
            lambda T: chemicals.volume_VDI_PPDS(T, 536.4, 4200, 9800, -2900, 7000, -2000),
        ),
        (
            "ppds_vaporization",
            "of: dH_vap",
            lettered(7.16, 6.32, -5.85, 2.58, -2.75, Tc=536.4),
            lambda T: chemicals.PPDS12(T, 536.4, 7.16, 6.32, -5.85, 2.58, -2.75),
        ),
        (
            "ppds_liquid_cp",
            "of: Cp_l",
            lettered(0.3, 17, -12, 8, 3, -1, Tc=536.4),
            lambda T: heat_capacity.PPDS15(T, 536.4, 0.3, 17, -12, 8, 3, -1),
        ),
        (
            "ppds_gas_cp",
            "of: Cp_ideal",
            [460, 4.5, 13, -3, 2, -1, 0.5, 0.2],
            lambda T: heat_capacity.PPDS2(T, 460, 4.5, 13, -3, 2, -1, 0.5, 0.2),
        ),
        (
            "costald",
            "unit: mol/L",
            "{V: 0.2245, omega: 0.2181, Tc: 536.4}",
            lambda T: 1 / chemicals.COSTALD(T, 536.4, 0.2245e-3, 0.2181),
        ),
        ("trc_gas_cp", "of: Cp_ideal", list(TRC), lambda T: chemicals.TRCCp(T, *TRC)),
        (
            "zabransky",
            "of: Cs_l",
            [16.57, -1.64, 0.43, 0.01],
            lambda T: chemicals.Zabransky_cubic(T, 16.57, -1.64, 0.43, 0.01),
        ),
        (
            "zabransky_quasi",
            "of: Cp_l",
            lettered(-0.23, 0.002, 11.6, 7, 0.5, 0.1, Tc=561.6),
            lambda T: chemicals.Zabransky_quasi_polynomial(
                T, 561.6, -0.23, 0.002, 11.6, 7, 0.5, 0.1
            ),
        ),
    ],
)
def test_forms_agree_with_another_library(substance, form, settings, constants, reference):
    entry = f"form: {form}, {settings}, constants: {constants}, range: [250 K, 120 °C]"
    points = substance(entry).points()
    assert (points[0].T, points[-1].T, points[0].line) == (250, 393.15, 5)
    assert [p.value for p in points] == pytest.approx([reference(p.T) for p in points], rel=1e-8)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("antoine", "antione", "did you mean 'antoine'?"),
        ("T_unit: °C, ", "", "in K or °C"),
        ("unit: mmHg, ", "", "give the unit"),
        ("mmHg", "kg/m^3", "measures mass density"),
        (", 218.552", "", "also needs C"),
        ("218.552", "218.552, 4", "too many"),
        ("218.552", "21B.552", "'21B.552' is not a number"),
        ("range", "rnage", "did you mean 'range'?"),
        ("250 K", "250", "has no unit"),
    ],
)
def test_a_faulty_correlation_is_refused_at_its_line(substance, old, new, cause):
    with pytest.raises(InputError, match=r"substance.yaml:5") as error:
        substance(antoine().replace(old, new, 1)).points()
    assert cause in str(error.value)


def test_an_uncertainty_may_vary_along_the_range(substance):
    points = substance(antoine() + ", uncertainty: {250 K: 4 %, 357 K: 1 %}").points()
    assert [p.u / p.value for p in points] == pytest.approx(np.linspace(0.04, 0.01, 10), rel=1e-4)


FROZEN = Path(__file__).parents[2] / "formats/v2/chloroform"


def test_a_folder_of_format_2_opens_whole():
    found = Substance(FROZEN)
    points = found.points()
    counts = Counter(point.quantity for point in points)
    assert counts == {"P": 11, "rho_l": 10, "Cp_ideal": 10, "dH_vap": 2, "Cp_l": 1}
    assert (found.Tc, found.estimated, found.melting) == (536.2, {"Pc", "Vc"}, {"T": 209.71})
    assert found.Pc == pytest.approx(5.4e6, rel=0.1)
    assert found.reference.dH_f0 == pytest.approx(-98610, abs=200)  # ATcT's own value at 0 K
    assert points[0].value == pytest.approx(2000, rel=0.01) and points[0].u > 0.039 * 2000


def test_a_correlations_weight_does_not_depend_on_its_sampling(monkeypatch):
    """The boiling point is put 0.3 K off the Antoine equation, and the two pull at the fit."""
    results = []
    for samples in (10, 100):
        monkeypatch.setattr("chlorotherm.substance.datasets.correlation.SAMPLES", samples)
        found = Substance(FROZEN)
        points = [replace(p, T=334.0) if p.source == "Yaws" else p for p in found.points()]
        assert len(select(points, "P")) == samples + 1
        dome = build_model(found, points).model.saturation(T=[280.0, 334.0])
        results.append([dome.P, dome.interval("P"), dome.interval("V_l")])
    coarse, fine = np.array(results)
    assert fine[0] == pytest.approx(coarse[0], rel=0.002)
    assert fine[1:] == pytest.approx(coarse[1:], rel=0.15)
