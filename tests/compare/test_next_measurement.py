"""All data made in this file are synthetic."""

import numpy as np
import pytest

from benchmarks.reference_fluids import add_dataset, write_substance
from chlorotherm.compare.next_measurement import advice
from tests.reference_fluid import FLUID, fitted, table, true


@pytest.mark.pipeline
def test_the_advised_measurement_narrows_the_intervals_as_promised(tmp_path):
    folder = write_substance(tmp_path, FLUID)
    best = advice(before := fitted(folder))[0]
    assert best.series.name == "liquid speed of sound"
    T = best.series.T
    add_dataset(folder, table({"T [K]": T, "w_l [m/s]": true("w_l [m/s]", T), "u_w_l [%]": 0.2}))
    widths = [each.state(T=T, Q=0).interval("speed_of_sound") for each in (before, fitted(folder))]
    assert np.all(widths[1] < 0.3 * widths[0])
    assert advice(fitted(folder))[0].series.name != "liquid speed of sound"
