import numpy as np
import pytest

import chlorotherm
from tests.helpers import ATM, model


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.parametrize(
    ("name", "at", "H", "S"),
    [("IIR", {"T": 273.15}, 2e5, 1e3), ("ASHRAE", {"T": 233.15}, 0, 0), ("NBP", {"P": ATM}, 0, 0)],
)
def test_reference_states(kind, name, at, H, S):
    own = model("chlorodifluoromethane", kind)
    found = own.with_reference(name)
    liquid = found.saturation(**at)
    assert np.array([liquid.H_l, liquid.S_l]) / own.molar_mass == pytest.approx([H, S], abs=1e-6)
    assert liquid.interval("H_l") < 0.01 < liquid.interval("H_g") and name in found.reference_state
    assert np.diff(found.state(T=[300, 400], P=1e5).H) == pytest.approx(
        np.diff(own.state(T=[300, 400], P=1e5).H)
    )


def test_a_reference_state_outside_the_range_is_refused():
    with pytest.raises(chlorotherm.StateError, match="needs .* −40 °C"):
        model("chloroform", "published").with_reference("ASHRAE")
