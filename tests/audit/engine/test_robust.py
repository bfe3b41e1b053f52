import numpy as np
import pytest
from scipy import linalg

from chlorotherm.audit.engine.robust import NoisyValues, robust_fit, roughness, triangular_factor

X = np.linspace(-1, 1, 30)
DESIGN = 3 * np.vander(X, 3)
SD = 0.01
QUIET = 1 + X - X**2 + SD / 2 * np.sin(50 * X)  # scatters less than its rounding


def ridge(design, y):
    """The posterior mean and covariance under a unit prior, by the normal equations."""
    covariance = linalg.inv(design.T @ design / SD**2 + np.eye(design.shape[1]))
    return covariance @ design.T @ y / SD**2, covariance


def fitted(y):
    return robust_fit(DESIGN, NoisyValues(y, np.full(len(y), SD)))


def test_without_noise_or_outliers_it_is_ridge_regression():
    fit = fitted(QUIET)
    mean, covariance = ridge(DESIGN, QUIET)
    assert not fit.noise_sd.any()
    assert fit.coefficients == pytest.approx(mean)
    assert fit.root @ fit.root.T == pytest.approx(covariance, abs=1e-14)


@pytest.mark.parametrize("row", [0, 11, 29])
def test_a_gap_is_that_of_a_fit_without_the_point(row):
    fit = fitted(QUIET)
    mean, covariance = ridge(np.delete(DESIGN, row, axis=0), np.delete(QUIET, row))
    assert fit.gap[row] == pytest.approx(QUIET[row] - DESIGN[row] @ mean)
    assert fit.prediction_sd[row] ** 2 == pytest.approx(DESIGN[row] @ covariance @ DESIGN[row])


def test_outliers_and_missing_points_leave_no_trace():
    y = QUIET.copy()
    y[[3, 17, 20]] += [0.1, 50, np.nan]
    fit = fitted(y)
    assert list(np.flatnonzero(~fit.inliers)) == [3, 17, 20]
    assert fit.coefficients == pytest.approx(ridge(DESIGN[fit.inliers], y[fit.inliers])[0])


def test_a_fit_finds_its_outliers_and_its_widths_hold():
    rng, x = np.random.default_rng(0), np.linspace(-1, 1, 400)
    y = 1 + x - x**3 + 0.01 * rng.standard_normal(400)
    y[::10] += 0.2
    fit = robust_fit(3 * np.vander(x, 6), NoisyValues(y, np.full(400, 1e-3)))
    assert list(np.flatnonzero(~fit.inliers)) == list(range(0, 400, 10))
    assert np.std((fit.gap / fit.sd)[fit.inliers]) == pytest.approx(1, abs=0.1)


def test_each_group_learns_its_own_noise():
    groups = np.arange(1000) % 2
    y = np.where(groups, 0.2, 0.01) * np.random.default_rng(1).standard_normal(1000)
    fit = robust_fit(np.ones((1000, 1)), NoisyValues(y, np.full(1000, 1e-4), groups=groups))
    assert fit.noise_sd[:2] == pytest.approx([0.01, 0.2], rel=0.1)


def test_sound_neighbours_widen_nothing():
    neighbours = (np.arange(len(X))[:, None] + [-1, 1]) % len(X)
    assert set(roughness(fitted(QUIET), neighbours)) == {1}


def test_the_triangle_is_that_of_scipys_qr():
    expected = linalg.qr(DESIGN, mode="economic")[1]
    assert np.abs(triangular_factor(DESIGN)) == pytest.approx(np.abs(expected))
