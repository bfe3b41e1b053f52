import pytest
from scipy import stats

from chlorotherm.audit.engine.repairs import (
    beyond_misfit,
    error_rate,
    near_enough,
    suggest,
    suggest_label,
    within,
)


@pytest.mark.parametrize(("misfit", "law"), [(0, stats.norm(0, 2)), (1, stats.t(3, 0, 2))])
def test_the_chance_of_an_interval_is_scipys(misfit, law):
    assert within(3.0, 0.5, 2.0, misfit) == pytest.approx(law.cdf(3.5) - law.cdf(2.5))


def test_a_near_miss_is_doubtful_and_a_plain_slip_is_sure():
    near, plain = (suggest(text, 12.341, 0.004, 2) for text in ("12.37", "12.84"))
    assert near.text == plain.text == "12.34"
    assert near.wrong(0.003) < 0.9 < 0.99 < plain.wrong(0.003)


def test_the_print_decides_what_a_loose_prediction_cannot():
    assert suggest("12.87", 12.34, 0.03, 2).text == "12.37"


def test_a_prediction_on_the_edge_of_rounding_names_both_numbers():
    repair = suggest("12.99", 12.945, 1e-4, 2)
    assert {repair.text, *repair.rivals} == {"12.94", "12.95"}
    assert repair.share == pytest.approx(0.5, abs=0.05)


def test_a_label_is_round_or_one_that_other_rows_have():
    assert suggest_label("777", 349.2, 1.0, 0).text == "350"
    assert suggest_label("999", 347.6, 0.4, 0, others=[347]).text == "347"


def test_a_large_table_outvotes_the_prior_rate_of_errors():
    assert error_rate(0, 0) == pytest.approx(1 / 300)
    assert error_rate(10_000, 100_000) == pytest.approx(0.1, rel=0.01)


def test_the_chances_of_a_run():
    assert near_enough(1.0, 1.0) == pytest.approx(2 * stats.norm.cdf(1.5) - 1, abs=0.005)
    assert (beyond_misfit(0), beyond_misfit(2.5)) == (0, 0.5)
