"""The forms that can be fitted. tests/substance/datasets/ holds the stated ones to `chemicals`."""

import re

import chemicals
import numpy as np
import pytest
from chemicals import dippr

from chlorotherm.thermo.correlations.forms import FORMS, STATED_FORMS
from chlorotherm.thermo.curves import Curve
from tests.helpers import ROOT

WAGNER = {"a": -7.3, "b": 1.7, "c": -0.94, "d": -5.9, "Tc": 536.0, "Pc": 5.5e6}
THETAS = {"theta_b": 400.0, "theta_c": 1000.0, "theta_d": 2500.0}
T = 330.0


@pytest.mark.parametrize(
    ("form", "constants", "expected"),
    [
        ("wagner", WAGNER, chemicals.Wagner(T, **WAGNER)),
        ("wagner_36", WAGNER, chemicals.Wagner_original(T, **WAGNER)),
        (
            "antoine",
            {"a": 4.0, "b": 1100.0, "c": 218.0, "ice_point": 273.0},
            chemicals.Antoine(T, 4, 1100, -55),
        ),
        ("cubic", {"a": 24, "b": 0.2, "c": -2e-4, "d": 7e-8}, dippr.EQ100(T, 24, 0.2, -2e-4, 7e-8)),
        (
            "einstein",
            {"a": 4, "b": 3, "c": 5, "d": 1} | THETAS,
            dippr.EQ127(T, 4, 3, 400, 5, 1000, 1, 2500),
        ),
        (
            "liquid_density",
            {"a": 1.8, "b": 0.2, "c": 0.5, "d": 0.1, "rho_c": 10.0, "Tc": 536.0},
            dippr.EQ116(T, 536, 10, 18, 2, 5, 1),
        ),
    ],
)
def test_a_curve_and_its_slope_agree_with_another_library(form, constants, expected):
    curve = Curve(form, constants)
    assert curve(T) == pytest.approx(expected, rel=1e-12)
    assert curve.slope(T) == pytest.approx(np.diff(curve([T - 1e-3, T + 1e-3]))[0] / 2e-3)


def test_every_form_can_be_fitted_or_stated_under_a_name_of_its_own():
    assert all(form.start or (form.stated_as and form.required) for form in FORMS.values())
    assert len(STATED_FORMS) == sum(len(form.stated_as) for form in FORMS.values())


def test_the_manual_lists_every_stated_form_with_its_equation():
    page = (ROOT / "docs/substances.md").read_text(encoding="utf-8")
    for name, form in STATED_FORMS.items():
        assert re.search(rf"\|.*`{name}`.*\| {re.escape(form.equation)} \|", page), name
