import numpy as np
import pytest

from tests.helpers import ATM, model


@pytest.mark.parametrize(
    ("T", "P", "litres"),
    [(300, 0.1, 245.1307), (500, 50, 0.426542), (750, 200, 0.232783), (490, 48.15, 0.36183)],
)
def test_volumes_of_an_independent_prototype(T, P, litres):
    eos = model("methylene_chloride", "published").fluid.eos
    assert 1e3 * eos.volume(T, P * ATM) == pytest.approx(litres, rel=2e-5)


def test_no_vapour_root_is_nan_and_not_the_liquid():
    assert np.isnan(model("methylene_chloride", "published").fluid.eos.volume(495, 51.03 * ATM))
