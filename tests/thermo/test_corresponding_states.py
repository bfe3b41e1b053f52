"""All data made in this file are synthetic."""

import numpy as np
import pytest
from chemicals.vapor_pressure import Ambrose_Walton
from chemicals.virial import BVirial_Tsonopoulos

from chlorotherm.thermo.corresponding_states import ambrose_walton, tsonopoulos


def test_generalised_correlations_match_the_chemicals_package():
    assert ambrose_walton(500, 5e6, 0.25)(350.0) == pytest.approx(
        Ambrose_Walton(350, 500, 5e6, 0.25)
    )
    assert tsonopoulos(np.array(350.0), 500, 5e6, 0.25) == pytest.approx(
        BVirial_Tsonopoulos(350, 500, 5e6, 0.25)
    )
