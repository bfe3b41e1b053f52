"""The general surface: its terms, its fit, and the labels that it finds wrong."""

from dataclasses import replace

import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.surfaces.helmholtz_fit import fit_helmholtz
from chlorotherm.audit.surfaces.helmholtz_terms import HelmholtzTerms
from chlorotherm.audit.surfaces.labels import wrong_labels
from chlorotherm.audit.surfaces.printed_states import predicted_table, states_of
from tests.audit.synthetic import CRITICAL, R, gas, gas_columns, gas_states, repairs, table

WRONG_ROW = 19  # 420 K on the third isobar


@pytest.fixture(scope="module")
def fitted():
    """A surface through the gas, with one wrong H and one wrong T."""
    columns = gas_columns()
    columns["H"][30] = str(int(columns["H"][30]) + 50)
    columns["T"][WRONG_ROW] = "470"
    made = table(**columns)
    reading = BestReading.of([made])
    surface = fit_helmholtz(states_of(reading, made, R, knows_R=True), CRITICAL)
    return surface, predicted_table(reading, made, surface)


def test_every_term_derives_from_one_helmholtz_function():
    states = gas_states()
    terms = HelmholtzTerms(states, CRITICAL, states.V, gibbs=False, coarse=False)
    T, V, step = np.array([430.0]), np.array([5e-4]), 1e-6

    def helmholtz(T, V):
        _, U, S = terms.columns(T, V)
        return U - S

    Z, U, _ = terms.columns(T, V)
    by_ln_V = (helmholtz(T, V * (1 + step)) - helmholtz(T, V * (1 - step))) / (2 * step)
    by_ln_T = (helmholtz(T * (1 + step), V) - helmholtz(T * (1 - step), V)) / (2 * step)
    assert Z == pytest.approx(-by_ln_V, rel=1e-5, abs=1e-7)
    assert U == pytest.approx(-by_ln_T, rel=1e-5, abs=1e-7)


def test_between_the_rows_it_gives_the_gas(fitted):
    surface, _ = fitted
    T, P = np.array([410.0, 455.0]), np.array([1.5e5, 5e5])
    V, H, S = gas(T, P)
    values, spread = surface.at(T, P, R * T / P)
    assert np.all(np.abs(values[:3] - [V, H, S]) < 4 * spread[:3])
    assert np.all(spread[:3] < [[1e-6], [1], [2e-3]])
    assert surface.at_volume(T, V) == pytest.approx(np.array([P, H, S]), rel=1e-4)


def test_far_outside_the_table_it_says_nothing(fitted):
    values, _ = fitted[0].at(np.array([400.0]), np.array([3e7]), np.array([1e-4]))
    assert np.isnan(values).all()


def test_only_the_wrong_cells_are_suspects(fitted):
    assert fitted[1].suspects == {(1, 30), *((column, WRONG_ROW) for column in range(3))}


def test_a_row_is_given_the_label_that_suits_it(fitted):
    surface, predicted = fitted
    (finding,), (T, _) = wrong_labels(predicted, surface, predicted.suspects)
    assert repairs(finding) == {("T", WRONG_ROW): "420"} and T[WRONG_ROW] == 420


def test_without_volumes_it_still_predicts_the_rest():
    states = gas_states()
    states = replace(states, read=states.read * [[np.nan], [1], [1], [1]])
    _, H, S = gas(states.T, states.P)
    expected = fit_helmholtz(states, CRITICAL, gibbs=True).expected
    assert expected[1] == pytest.approx(H, abs=1) and expected[2] == pytest.approx(S, abs=2e-3)
