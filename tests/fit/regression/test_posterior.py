"""A straight line through synthetic points: no thermodynamics is needed."""

import numpy as np
import pytest

from chlorotherm.fit.regression.covariance import independent_steps
from chlorotherm.fit.regression.error_model import ErrorBudget, ErrorModel, Prediction
from chlorotherm.fit.regression.posterior import Belief, condition

X = np.linspace(0, 1, 30)
NOISE = 0.01 * np.random.default_rng(0).standard_normal(len(X))


def fit_line(y, shared=1e-6):
    zero, never = np.zeros(len(X)), np.zeros(len(X), bool)
    design = np.column_stack([zero + 1, X])
    budget = ErrorBudget(
        quantity=np.full(len(X), "y"),
        source=["one"] * len(X),
        position=X,
        own=zero + 0.01,
        shared=zero + shared,
        patterns=np.zeros((len(X), 0)),
        form=zero,
        tails=zero + 1,
        guessed=never,
        measured=~never,
        lone=never,
        firm=never,
    )
    vague = Belief(mean=np.zeros(2), spread=np.full(2, 100.0), pliant=np.zeros(2, bool))
    return condition(
        lambda line: Prediction(design @ line - y, design, zero),
        np.zeros(2),
        vague,
        ErrorModel(budget),
    )


def test_independent_errors_give_ordinary_least_squares():
    y = 2 + 3 * X + NOISE
    line, covariance = np.polyfit(X, y, 1, cov=True)
    found = fit_line(y)
    assert found.parameters == pytest.approx(line[::-1], abs=5e-4)
    assert found.covariance == pytest.approx(covariance[::-1, ::-1], rel=0.15)
    assert not found.outliers.any()


def test_an_outlier_is_named_and_does_not_bend_the_line():
    y = 2 + 3 * X + NOISE
    found = fit_line(y + np.where(X == X[7], 0.5, 0))
    assert np.flatnonzero(found.outliers).tolist() == [7]
    assert found.parameters == pytest.approx(fit_line(y).parameters, abs=3e-3)


def test_a_shared_error_does_not_average_out():
    middle = np.array([1, 0.5])
    variance = middle @ fit_line(2 + 3 * X + NOISE, shared=0.1).covariance @ middle
    assert 0.07 < variance**0.5 < 0.1


def test_independent_steps_give_the_covariance_back():
    covariance = np.array([[4e-12, -3e-3], [-3e-3, 9e6]])
    steps = independent_steps(covariance)
    assert steps.T @ steps == pytest.approx(covariance, rel=1e-12, abs=0)


def test_a_fit_goes_on_along_a_bound():
    """The slope may not pass 2.5. The best line with that slope is known in closed form."""
    y = 2 + 3 * X + NOISE
    size = len(X) + 1
    zero, never = np.zeros(size), np.zeros(size, bool)
    is_bound = np.arange(size) == len(X)
    budget = ErrorBudget(
        quantity=np.where(is_bound, "bound", "y"),
        source=["one"] * len(X) + ["bound"],
        position=np.append(X, 0),
        own=np.where(is_bound, 1e-8, 0.2),
        shared=zero + 1e-9,
        patterns=np.zeros((size, 0)),
        form=zero,
        tails=zero + 1,
        guessed=never,
        measured=never,
        lone=never,
        firm=is_bound,
    )

    def predict(line):
        excess = max(line[1] - 2.5, 0)
        design = np.vstack([np.column_stack([X**0, X]), [0, excess > 0]])
        return Prediction(np.append(line[0] + line[1] * X - y, excess), design, zero)

    vague = Belief(mean=np.zeros(2), spread=np.full(2, 100.0), pliant=np.zeros(2, bool))
    found = condition(predict, np.array([0.0, 2.5]), vague, ErrorModel(budget))
    assert found.parameters == pytest.approx([np.mean(y - 2.5 * X), 2.5], abs=0.02)
