"""All data made in this file are synthetic."""

import numpy as np

from benchmarks.reference_fluids import add_dataset, write_substance
from chlorotherm.fit.models import fit_model
from chlorotherm.fit.record import save_residuals
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.alarms import conflicts
from tests.reference_fluid import FLUID, table, true


def warnings_of(folder, factors):
    T = np.linspace(220, 300, 6)
    for name, factor in factors.items():
        speeds = factor * true("w_l [m/s]", T)
        add_dataset(folder, table({"T [K]": T, "w_l [m/s]": speeds}), name=name)
    substance = Substance(folder)
    save_residuals(fit_model(substance, substance.points(), "recommended")[0], folder / "r.csv")
    return conflicts(substance, substance.points(), folder / "r.csv")


def test_a_conflict_names_both_sides(tmp_path):
    found = warnings_of(write_substance(tmp_path, FLUID), {"sound": 1, "high": 1.03})
    assert found
    for warning in found:
        assert all(words in warning.cause for words in ("6 values of w_l", "sound", "high"))


def test_sources_that_agree_are_not_warned_of(tmp_path):
    assert not warnings_of(write_substance(tmp_path, FLUID), {"one": 1, "other": 1.001})
