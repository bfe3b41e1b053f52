from dataclasses import replace

import numpy as np
import pytest

from chlorotherm.compare.causes import replay
from chlorotherm.fit.common.constant_list import authors_inputs, eos_names
from chlorotherm.thermo.martin_hou.derivation import derive
from tests.helpers import ATM, model


@pytest.mark.parametrize(
    ("name", "m", "T_B", "T_prime", "closeness"),
    [
        ("methylene_chloride", 0.7643, 1123, 413.97, 1e-6),
        ("carbon_tetrachloride", 0.52026, 1210, 447.065, 2e-5),
        ("chloroform", 0.68, 1189.1, 396.44, 5e-4),
        ("phosgene", 0.78324, 1020, np.nan, 5e-6),
    ],
)
def test_derivation_backwards_and_forwards(name, m, T_B, T_prime, closeness):
    published = model(name, "published")
    inputs = authors_inputs(published)
    recovered = (inputs.m / ATM, inputs.T_B, inputs.T_prime)
    assert recovered == pytest.approx((m, T_B, T_prime), rel=2e-4, nan_ok=True)
    for constant in eos_names(published):
        printed = getattr(published.fluid.eos, constant)
        assert getattr(replay(published), constant) == pytest.approx(printed, rel=closeness)


@pytest.mark.parametrize(
    ("name", "Vc", "m", "T_B", "T_prime", "closeness"),
    [
        ("methylene_chloride", 0.181, 0.7643, 1123, None, 1.5e-6),
        ("carbon_tetrachloride", 0.2757, 0.52026, 1210, 447.065, 2.5e-5),
        ("chloroform", 0.238772, 0.68, 1189.1, 396.44, 2.5e-3),
    ],
)
def test_round_inputs_of_the_authors_give_their_constants(name, Vc, m, T_B, T_prime, closeness):
    published = model(name, "published")
    ratio = 2.0 if published.fluid.eos.C5 else None
    inputs = replace(
        authors_inputs(published), Vc=Vc / 1e3, m=m * ATM, T_B=T_B, T_prime=T_prime, n=ratio
    )
    for constant in eos_names(published):
        printed = getattr(published.fluid.eos, constant)
        assert getattr(derive(inputs), constant) == pytest.approx(printed, rel=closeness)
