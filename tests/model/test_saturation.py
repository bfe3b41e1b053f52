import numpy as np
import pytest

import chlorotherm
from tests.helpers import EACH_SUBSTANCE, model


@pytest.mark.parametrize("name", EACH_SUBSTANCE)
@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_the_dome_closes_at_the_critical_point(name, kind):
    found = model(name, kind)
    dome = found.saturation(T=found.Tc - np.append(np.geomspace(100, 1e-6, 300), 0))
    assert np.all(dome.V_g >= dome.V_l) and np.all(np.diff(dome.dH_vap) < 0)
    assert dome.dH_vap[-1] == 0 and dome.P[-1] == pytest.approx(found.Pc)
    assert found.state(T=found.Tc + 0.001, P=found.Pc).phase == "supercritical"
    with pytest.raises(chlorotherm.StateError, match="no saturation"):
        found.saturation(T=found.Tc + 0.001)
