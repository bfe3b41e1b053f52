"""Decimal marks, and fields without a number."""

import pytest

from chlorotherm.reading.numbers import decimal_mark, has_decimal_commas, is_no_entry, looks_numeric


@pytest.mark.parametrize(
    ("texts", "mark"),
    [(["1,250"], None), (["1,25"], ","), (["1,250", "0.5"], "."), (["1,25", "0.5"], None)],
)
def test_only_an_unambiguous_number_proves_the_mark(texts, mark):
    assert decimal_mark(texts) == mark


def test_in_a_printed_table_the_majority_decides():
    assert has_decimal_commas(["1,5", "2,5", "3.5"])
    assert not has_decimal_commas(["1,5", "2.5", "3.5"])


def test_damaged_numbers_and_blanks():
    assert looks_numeric("C.08818") and not looks_numeric("P=100")
    assert is_no_entry("n/a") and is_no_entry("—") and not is_no_entry("0")


def test_commas_that_could_set_off_thousands_are_judged_by_the_rest_of_the_table():
    assert not has_decimal_commas(["300", "102,758"])
    assert has_decimal_commas(["300", "102,758"], ";")
    assert has_decimal_commas(["20235", "102,758"])
