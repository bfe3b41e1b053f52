import pickle

import numpy as np
import pytest

from tests.helpers import model


def test_a_state_does_not_follow_later_changes_of_its_input(vapour_only):
    T = np.array([400.0])
    state = vapour_only.state(T=T, P=1e5)
    T += 50
    assert state.H[0] == vapour_only.state(T=400, P=1e5).H


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_results_cannot_be_changed_from_outside(kind):
    found, given = model("chloroform", kind), np.array([400.0, 450.0])
    gas, dome, H = (
        found.state(T=given, P=1e5),
        found.saturation(T=given),
        found.state(T=400, P=1e5).H,
    )
    for array in (given, gas.T, gas.V, gas.P, gas.H, dome.T, dome.H_g):
        array -= 273.15
    assert (gas.T[0], gas.H[0], dome.T[0]) == (400, pytest.approx(H, rel=1e-12), 400)
    for result in (gas, dome):
        with pytest.raises(AttributeError):
            result.T = 300
        assert pickle.loads(pickle.dumps(result)).T[0] == 400
