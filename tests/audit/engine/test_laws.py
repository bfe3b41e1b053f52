import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature, exactly, fit_law
from chlorotherm.audit.engine.tolerances import THRESHOLD
from tests.audit.synthetic import printed, table

A = 10 + np.arange(20) * np.pi
B = 50 - np.arange(20) * np.e / 2


def sums(c, trend=None):
    made = table(a=printed(A), b=printed(B, ".1f"), c=printed(c))
    rows = made.complete_rows("a", "b", "c")
    law = Law("a + b = c", Nature.IDENTITY, rows, lambda a, b, c: a + b - c, trend)
    return law, BestReading.of([made])


def failing_rows(law, reading):
    errors = fit_law(law, reading).errors(law.values(reading))
    return list(np.flatnonzero(np.abs(errors) > THRESHOLD))


def test_an_identity_tolerates_the_widest_gap_that_rounding_can_open():
    widest = 0.005 + 0.05 + 0.005
    assert THRESHOLD * exactly(*sums(A + B)).sd == pytest.approx(widest, rel=2e-3)


def test_one_wrong_row_leaves_an_identity_exact():
    law, reading = sums(A + B + 0.3 * (np.arange(20) == 7))
    assert fit_law(law, reading).fit is None
    assert failing_rows(law, reading) == [7]


def test_careless_arithmetic_in_many_rows_is_learnt_as_noise():
    law, reading = sums(A + B + 0.1 * np.random.default_rng(0).standard_normal(20))
    assert np.median(fit_law(law, reading).fit.noise_sd) == pytest.approx(0.1, rel=0.35)
    assert failing_rows(law, reading) == []


def test_a_drift_is_fitted_and_hides_no_misprint():
    c = A + B + 0.02 * A + 0.5 * (np.arange(20) == 12)
    law, reading = sums(c, lambda a, *_: np.column_stack([a**0, a / 70]))
    assert fit_law(law, reading).fit.coefficients[1] / 70 == pytest.approx(-0.02, rel=0.05)
    assert failing_rows(law, reading) == [12]
