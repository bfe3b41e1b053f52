"""All data made in this file are synthetic."""

import pytest

from chlorotherm.errors import FitError
from chlorotherm.fit.common.soundness import require_sound
from chlorotherm.model.variation import shifted
from tests.helpers import model


def test_an_unstable_equation_is_not_sound():
    found = model("chlorine", "recommended")
    require_sound(found)
    with pytest.raises(FitError, match="heat capacity is negative"):
        require_sound(shifted(found, {"fluid": {"Cp_ideal": {"constants": {"a": -4.0}}}}, 1))
    with pytest.raises(FitError):
        require_sound(shifted(found, {"fluid": {"eos": {"n": {"0": -0.01}}}}, 1))
