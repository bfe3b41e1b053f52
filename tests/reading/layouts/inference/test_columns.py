"""Columns of numbers with gaps."""

import math

import numpy as np

from chlorotherm.reading.layouts.inference.columns import gas_volume, median, neighbours


def test_a_median_needs_three_numbers():
    assert median(np.array([1, 2, 90, np.nan, np.inf])) == 2
    assert math.isnan(median(np.array([1, 2, np.nan])))


def test_neighbours_keep_to_one_isobar():
    cold, hot = neighbours(np.array([1.0, 2, 1, 2, 1]), np.array([30.0, 10, 10, 20, 20]))
    assert list(zip(cold, hot, strict=True)) == [(2, 4), (4, 0), (1, 3)]


def test_the_volume_may_come_from_the_density():
    assert gas_volume({"rho_g": np.array([4.0]), "V_l": np.array([0.001])}) == [0.25]
