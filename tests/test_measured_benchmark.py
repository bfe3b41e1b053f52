"""The learning recovers errors of a known size. All data made in this file are synthetic."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.measured.likelihood import likeliest, once_each, stretch_to_hold
from benchmarks.measured.points import STUDIED, is_held_out


def test_the_split_holds_out_two_in_five_and_none_that_was_studied():
    assert np.mean([is_held_out(f"{n}-00-0") for n in range(2000)]) == pytest.approx(0.4, abs=0.03)
    assert not any(map(is_held_out, STUDIED))


def test_each_substance_counts_once():
    rows = pd.DataFrame({"cas": list("aaab"), "doi": list("xxyz")})
    assert once_each(rows).tolist() == [0.25, 0.25, 0.5, 1]


def test_a_known_size_is_recovered():
    errors, weights = 0.01 * np.random.default_rng(0).standard_t(2, 2000), np.ones(2000)
    sizes = likeliest(
        {"size": 1.0, "none": 0.0}, lambda x: (errors, x["size"] + 0 * errors), weights
    )
    assert sizes == {"size": pytest.approx(0.043, rel=0.1), "none": 0}
    counted = stretch_to_hold(0.95, 1.96, lambda factor: (errors, 0.043 * factor), weights)
    assert counted == pytest.approx(1, rel=0.15)
