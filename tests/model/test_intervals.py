from dataclasses import replace

import numpy as np
import pytest

import chlorotherm
from chlorotherm.model.variation import shifted
from tests.helpers import model


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.pipeline
def test_intervals_agree_with_solving_each_shifted_model_afresh(kind):
    found = model("chloroform", kind)
    gas, boiling = found.state(T=[420, 600], P=[2e5, 4e6]), found.saturation(P=[1e5, 2e6])
    questions = [
        (lambda m: m.state(T=gas.T, P=gas.P), "V H S Z Cp Cv speed_of_sound fugacity"),
        (lambda m: m.state(T=gas.T, V=gas.V), "P H"),
        (lambda m: m.state(P=gas.P, S=gas.S), "T H"),
        (lambda m: m.saturation(T=boiling.T), "P V_l V_g dH_vap H_l S_g"),
        (lambda m: m.saturation(P=boiling.P), "T dH_vap"),
    ] + found.has_liquid * [
        (lambda m: m.state(T=300, P=[1e5, 1e7]), "V H Cp speed_of_sound fugacity"),
        (lambda m: m.state(P=boiling.P, H=boiling.H_l + 3000), "T Q V S"),
        (lambda m: m.state(T=boiling.T, Q=0), "P Cp"),
    ]
    others = [shifted(replace(found, errors=[]), error, 0.001) for error in found.errors]
    for ask, names in questions:
        answer, moved = ask(found), [ask(other) for other in others]
        for name in names.split():
            shifts = np.array([getattr(each, name) for each in moved]) - getattr(answer, name)
            expected = 1.96 * np.linalg.norm(shifts, axis=0) / 0.001
            assert answer.interval(name) == pytest.approx(expected, rel=0.02), name
    assert not gas.interval("T").any()


def test_a_model_without_uncertainties_says_so():
    with pytest.raises(chlorotherm.ChlorothermError, match="no uncertainties"):
        model("chloroform", "published").state(T=500, P=1e5).interval("V")
