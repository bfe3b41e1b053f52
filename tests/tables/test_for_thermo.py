import json

import numpy as np
import pytest
import thermo

from chlorotherm.model.model import saturated
from chlorotherm.tables.for_thermo import thermo_correlations
from tests.helpers import PAPERS, model

KINDS = [("chlorine", "recommended"), ("chloroform", "recommended"), ("chlorine", "martin_hou")]


@pytest.mark.parametrize(
    ("name", "kind"), KINDS + [(name, kind) for name in PAPERS for kind in ("published", "refit")]
)
def test_the_plain_call_of_a_thermo_property_is_right(name, kind):
    found = model(name, kind)
    exported = json.loads(json.dumps(thermo_correlations(found)))
    assert {"VaporPressure", "HeatCapacityGas"} <= set(exported)
    T = np.linspace(found.limits.T_min, found.Tc - 0.5, 40)
    dome = saturated(found, T)
    ours = {
        "VaporPressure": dome.P,
        "VolumeLiquid": dome.V_l,
        "EnthalpyVaporization": dome.dH_vap,
        "HeatCapacityGas": found.fluid.Cp_ideal(T),
    }
    for property_name, arguments in exported.items():
        theirs = getattr(thermo, property_name)(**arguments)
        values = [theirs(t, None) if property_name == "VolumeLiquid" else theirs(t) for t in T]
        assert values == pytest.approx(ours[property_name], rel=2e-5)


def test_the_numbered_method_of_thermo_is_still_there():
    found = model("chloroform", "recommended")
    pressure = thermo.VaporPressure(**thermo_correlations(found)["VaporPressure"])
    assert pressure.calculate(350, "chlorotherm 1") == pytest.approx(pressure(350), rel=0.003)
