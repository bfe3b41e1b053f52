"""Martin and Hou's surface: its fit, and when it is chosen."""

from dataclasses import replace

import numpy as np
import pytest

from chlorotherm.audit.surfaces.choice import best_surface
from chlorotherm.audit.surfaces.martin_hou import Tangent, fluid_of, generalised
from chlorotherm.audit.surfaces.states import Critical
from tests.audit.synthetic import CRITICAL, R, gas_grid, gas_states

CONSTANTS = generalised(R, Critical(390.0, 4.2e6, 2.1e-4)) | {"Cp_b": 0.05, "CH": -9e4, "CS": 30.0}


def test_a_tangent_follows_the_roots_of_other_constants():
    T, P = gas_grid()
    fluid = fluid_of(CONSTANTS)
    tangent = Tangent(fluid, T, P, fluid.eos.volume(T, P))
    other = CONSTANTS | {"A2": 1.001 * CONSTANTS["A2"]}
    change = np.ravel(fluid_of(other).at(T, P)) - np.ravel(fluid.at(T, P))
    assert tangent(other) - tangent(CONSTANTS) == pytest.approx(change, rel=1e-3)


def test_a_table_of_that_form_gets_it_without_any_constant_given():
    states = gas_states()
    true = np.array(fluid_of(CONSTANTS).at(states.T, states.P))
    read = np.round(np.vstack([true, states.T]) / states.steps) * states.steps
    read[1, 20] += 30
    surface, form = best_surface(replace(states, read=read), CRITICAL, declared=True)
    assert surface is form and not form.extras
    assert np.all(np.abs(surface.expected - true) < states.steps[:3])
    assert list(np.flatnonzero(~form.fit.inliers)) == [len(states.T) + 20]


def test_too_few_rows_get_no_surface():
    states = gas_states()
    states = replace(states, read=np.where(np.arange(len(states.T)) < 4, states.read, np.nan))
    assert best_surface(states, CRITICAL, declared=False) == (None, None)
