"""All data made in this file are synthetic."""

from CoolProp.CoolProp import get_fluid_param_string

from chlorotherm.fit.multiparameter.prior import FILE
from chlorotherm.project.files import read_json


def test_the_prior_has_seen_no_chlorine():
    names = read_json(FILE)["priors"]["broad"]["fluids"]
    assert len(names) > 80
    assert not [name for name in names if "Cl" in get_fluid_param_string(name, "formula")]
