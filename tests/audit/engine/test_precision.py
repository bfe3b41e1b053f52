import pytest

from chlorotherm.audit.engine.precision import Precision
from tests.audit.synthetic import column, printed


def test_a_number_that_lost_its_zeros_is_held_to_its_neighbours_digits():
    texts = "0.10123 0.1053 0.10871 0.11205 0.1194 0.12318 0.127 0.13091 0.13466 0.13851"
    assert set(Precision(column(texts.split()), zeros_lost=True).steps.values()) == {1e-5}


def test_zeros_that_chance_has_dropped_together_do_not_loosen_a_cell():
    texts = [f"{0.10001 + 0.00731 * n:.5f}" for n in range(17)]
    cells = column(text[:-1] if n in (1, 3, 4, 7, 8, 13) else text for n, text in enumerate(texts))
    assert Precision(cells, zeros_lost=True).steps[cells[8]] == pytest.approx(1e-5)


def test_a_column_of_mixed_precision_holds_no_cell_to_its_finest():
    texts = "11.526 14.696 17.186 24.97 35.43 49.21 67.01 89.66 95.1"
    cells = column(texts.split())
    assert Precision(cells, zeros_lost=True).steps[cells[5]] == 0.01


def test_labels_are_exact_only_where_they_were_chosen():
    cells = column(["-36.9", "-20", "0", "233.15", "238.15", "243.15", "374.14"])
    assert set(cells) - Precision(cells, False).exact == {cells[0], cells[-1]}


def test_a_column_keeps_to_its_figures_in_a_decade_that_it_never_reaches():
    cells = column(printed([1.234 * 1.5**n for n in range(16)], "#.4g"))
    precision = Precision(cells, zeros_lost=False)
    assert [precision.decimals(cells[0], x) for x in (0.5, 5, 50, 500)] == [4, 3, 2, 1]


def test_zeros_that_pad_a_run_of_cells_are_no_digits():
    texts = "911.77 956.39 997.92 1001.60 1047.70 1094.50 1142.00 1191.40 1241.90 1294.30"
    steps = Precision(column(texts.split()), zeros_lost=False).steps
    assert list(steps.values()) == pytest.approx([0.01] * 3 + [0.1] * 7)


def test_the_smallest_numbers_may_have_no_more_decimals_than_those_above_them():
    texts = "0.612 1.228 2.339 7.385 12.352 19.947 47.416 70.183 101.42 143.38 198.67 270.28 361.54"
    cells = column(texts.split())
    assert Precision(cells, zeros_lost=True).steps[cells[0]] == pytest.approx(1e-3)
