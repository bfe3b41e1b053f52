"""All data made in this file are synthetic."""

from dataclasses import replace

import numpy as np
import pytest

from chlorotherm.errors import StateError
from tests.helpers import build


@pytest.fixture
def cubic(folder):
    with (folder / "substance.yaml").open("a", encoding="utf-8") as stream:
        stream.write("recommended: {range: {T_max: 2500 K}, forms: {heat_capacity: cubic}}\n")
    return folder


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_the_range_ends_where_a_polynomial_heat_capacity_turns_down(cubic, kind):
    model = build(cubic, kind)[0]
    assert model.has_liquid == (kind == "recommended") and model.limits.T_max < 1500
    assert any("fitted Cp turns down" in note for note in model.notes)
    assert np.all(model.state(T=np.linspace(400, model.limits.T_max, 50), P=1e5).Cp > 60)


def test_a_stored_model_with_such_a_range_returns_no_unstable_state(cubic):
    model = build(cubic, "martin_hou")[0]
    model = replace(model, limits=replace(model.limits, T_max=2500.0))
    with pytest.raises(StateError, match="wherever its equation is stable"):
        model.state(T=2400, P=1e5)
