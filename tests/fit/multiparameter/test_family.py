"""All data made in this file are synthetic."""

import pytest

from benchmarks.reference_fluids import write_substance
from tests.reference_fluid import FLUID, fitted


@pytest.mark.pipeline
def test_the_notes_say_what_the_model_rests_on(tmp_path):
    folder = write_substance(tmp_path, FLUID, critical="T: 369.3 K, P: 5.4 MPa")
    notes = " ".join(fitted(folder).notes)
    assert "move Pc by -" in notes and "vapour pressure rests on one laboratory" in notes
