import numpy as np
import pytest

from chlorotherm.audit.checks.compared_columns import percent_columns
from tests.audit.synthetic import case, printed, table

OBSERVED = np.array([10.0, 20.0, 30.0, 40.0, 50.0])
CALCULATED = np.array([11.0, 18.0, 33.5, 37.0, 56.0])
DIFFERENCE = CALCULATED - OBSERVED


@pytest.mark.parametrize(
    "deviations",
    [
        DIFFERENCE / OBSERVED,
        -DIFFERENCE / OBSERVED,
        np.abs(DIFFERENCE) / OBSERVED,
        DIFFERENCE / CALCULATED,
    ],
)
def test_the_sign_and_the_denominator_are_those_that_the_rows_keep_to(deviations):
    columns = {"P_calc": CALCULATED, "P_obs": OBSERVED, "P_deviation": deviations}
    given = case(table(**{name: printed(values, ".4f") for name, values in columns.items()}))
    (law,) = percent_columns(given)
    assert law.gap(*law.values(given.reading)) == pytest.approx(0, abs=5e-5)
