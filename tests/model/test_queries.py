import numpy as np
import pytest

import chlorotherm


def test_scalars_give_scalars_and_arrays_broadcast(vapour_only):
    assert isinstance(vapour_only.state(T=400, P=1e5).H, float)
    assert vapour_only.state(T=[[400], [450]], P=[1e5, 2e5, 3e5]).S.shape == (2, 3)
    assert vapour_only.state(T=[], P=[]).V.shape == (0,)


@pytest.mark.parametrize(
    "given",
    [
        {"T": 300, "P": 5e6},
        {"T": 100, "P": 1},
        {"T": 5000, "P": 1e5},
        {"T": 375, "P": 2e7},
        {"T": 500, "P": 3e7},
        {"T": np.nan, "P": 1e5},
        {"T": 400, "P": np.inf},
        {"T": 400, "P": 0},
        {"T": 400, "P": -1},
        {"T": 400, "V": 1e-5},
        {"T": 400, "V": -1},
        {"P": 1e5, "H": 1e9},
        {"P": 1e5, "S": np.nan},
    ],
)
def test_impossible_states_give_no_number_without_a_liquid(vapour_only, given):
    with pytest.raises(chlorotherm.StateError):
        vapour_only.state(**given)
    flagged = vapour_only.state(**given, errors="flag")
    assert not flagged.valid and np.isnan([flagged.V, flagged.H, flagged.S, flagged.Cp]).all()


@pytest.mark.parametrize(
    "given",
    [
        *({"T": T, "P": 1e5} for T in (50, 5000, np.nan, -3)),
        *({"T": 300, "P": P} for P in (0, -1, np.inf, 3e7, 1e300)),
        *({"T": 300, "V": V} for V in (0, -1, 1e-5, 7e-5, np.inf)),
        *({"T": 300, "Q": Q} for Q in (-0.1, 1.1, np.nan)),
        *({"P": 1e5, "H": H} for H in (1e9, -1e9, np.nan)),
        *({"P": P, "Q": 0.5} for P in (1e7, 1e-9, 0)),
        {"T": 600, "Q": 0.5},
        {"P": 1e9, "S": 200},
    ],
)
def test_impossible_states_give_no_number(full_range, given):
    with pytest.raises(chlorotherm.StateError, match="out of range"):
        full_range.state(**given)
    flagged = full_range.state(**given, errors="flag")
    assert not flagged.valid and not flagged.extrapolated
    assert np.isnan([flagged.V, flagged.H, flagged.Cp, flagged.Q, flagged.interval("S")]).all()
