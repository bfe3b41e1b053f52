"""A covariance as a set of independent errors."""

import numpy as np

from chlorotherm.fit.regression.arrays import Array

_EMPTY = 1e-14  # of the largest eigenvalue: a direction in which the parameters cannot vary


def independent_steps(covariance: Array) -> Array:
    """Rows that are one standard deviation of independent errors in the parameters.

    The correlations are what is decomposed, so that the parameters' units do not matter.
    """
    errors = np.sqrt(np.diag(covariance))
    variances, directions = np.linalg.eigh(covariance / np.outer(errors, errors))
    kept = variances > _EMPTY * variances.max()
    return (directions[:, kept] * variances[kept] ** 0.5).T * errors
