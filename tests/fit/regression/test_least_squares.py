"""All data made in this file are synthetic."""

from functools import partial

import lmfit
import numpy as np
import pytest

from benchmarks.constant_intervals import coverage
from chlorotherm.errors import FitError
from chlorotherm.fit.regression.least_squares import least_squares


@pytest.mark.parametrize("noise", [1e-2, 1e-9])
def test_errors_match_the_analytic_covariance(noise):
    x = np.linspace(1, 2, 15)
    y = 3 - 2 * x + x**2 + noise * np.random.default_rng(0).standard_normal(15)
    found = least_squares(
        lambda c: c["a"] * x**2 + c["b"] * x + c["c"] - y, dict.fromkeys("abc", 0.0), np.ones(15)
    )
    constants, covariance = np.polyfit(x, y, 2, cov=True)
    assert list(found.values.values()) == pytest.approx(constants, rel=1e-8)
    assert found.covariance == pytest.approx(covariance, rel=1e-4, abs=0)


@pytest.mark.pipeline
@pytest.mark.parametrize("outliers", [0, 0.1])
def test_robust_intervals_hold_as_often_as_they_claim(outliers):
    # The constants err together, so 500 trials would leave a sampling error of a whole point.
    assert 93 <= coverage(30, outliers, 2e-3, trials=2000) <= 97


def test_a_fit_that_does_not_converge_is_refused(monkeypatch):
    x = np.linspace(1, 2, 9)

    def fit():
        return least_squares(lambda c: np.exp(c["a"] * x) - np.exp(3 * x), {"a": 9.0}, np.ones(9))

    assert fit().values["a"] == pytest.approx(3)
    monkeypatch.setattr(lmfit, "minimize", partial(lmfit.minimize, max_nfev=4))
    with pytest.raises(FitError, match="did not converge"):
        fit()
