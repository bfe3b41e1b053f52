"""All data made in this file are synthetic."""

import numpy as np
import pytest

from benchmarks.reference_fluids import add_dataset, write_substance
from tests.reference_fluid import FLUID, fitted, table, true


@pytest.mark.parametrize("kind", ["evaluated", "measured"])
@pytest.mark.pipeline
def test_a_long_table_cannot_outvote_several_laboratories(kind, folder):
    T = np.linspace(205, 355, 300)
    add_dataset(folder, table({"T [K]": T, "P [Pa]": 1.02 * true("P [Pa]", T)}), kind)
    for number, at in enumerate(np.linspace(220, 330, 4)):
        T = at + np.array([0, 10, 20])
        add_dataset(folder, table({"T [K]": T, "P [Pa]": true("P [Pa]", T)}), name=f"lab{number}")
    assert fitted(folder).saturation(T=280).P == pytest.approx(true("P [Pa]", 280), rel=0.003)


@pytest.mark.pipeline
def test_how_finely_a_table_is_sampled_does_not_matter(tmp_path):
    found = []
    for rows in (10, 200):
        folder, T = write_substance(tmp_path / str(rows), FLUID), np.linspace(220, 340, rows)
        column = "Cp_l [J/(mol K)]"
        add_dataset(folder, table({"T [K]": T, column: 1.02 * true(column, T)}), "evaluated")
        liquid = fitted(folder).state(T=280, Q=0)
        found.append((liquid.Cp, liquid.interval("Cp")))
    assert found[0][0] == pytest.approx(found[1][0], rel=0.001)
    assert found[0][1] == pytest.approx(found[1][1], rel=0.1)


@pytest.mark.pipeline
def test_two_laboratories_that_disagree_widen_the_interval_over_both(folder):
    T, P = np.linspace(205, 355, 20), true("P [Pa]", 280)
    alone = fitted(folder).saturation(T=280).interval("P")
    add_dataset(folder, table({"T [K]": T, "P [Pa]": 1.015 * true("P [Pa]", T)}))
    both = fitted(folder).saturation(T=280)
    assert both.interval("P") > 3 * alone and abs(both.P - P) < both.interval("P")
