"""PV/T at zero density, for synthetic fluids."""

import math

import numpy as np
import pytest

from chlorotherm.reading.layouts.inference.dilute_gas import dilute_limit

T = np.repeat([300.0, 400.0], 10)


def test_the_limit_of_a_virial_gas_survives_a_misprint():
    V = np.tile(np.geomspace(0.5, 20, 10), 2)
    P = 0.488 * T / V * (1 - 0.02 * (300 / T) ** 3 / V)
    P[8] *= 1.05
    limit, reach = dilute_limit(T, P, V)
    assert limit == pytest.approx(0.488, rel=2e-4) and reach < 0.01


def test_a_liquid_has_none():
    P = np.tile(np.linspace(100, 1000, 10), 2)
    assert math.isnan(dilute_limit(T, P, 0.0015 - 1e-9 * P).value)
