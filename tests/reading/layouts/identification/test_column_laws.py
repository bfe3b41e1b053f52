"""A law's verdict ignores units, rounding and a few wrong rows, and nothing else."""

import numpy as np
import pytest

from chlorotherm.reading.layouts.identification.column_laws import (
    EXACT,
    ColumnLaw,
    FreeFactor,
    LawVerdict,
    Step,
    verdict_on,
    within,
    work_of_compression,
)

X = np.linspace(10, 20, 10)


def verdict(y, factor=FreeFactor.NONE, rounding=1e-6):
    law = ColumnLaw("y = x", ("y", "x"), np.divide, within(0.001), EXACT, factor=factor)
    return verdict_on(law, [y, X], [np.full(10, rounding), np.zeros(10)])


@pytest.mark.parametrize(
    ("times", "factor", "expected"),
    [
        (1, FreeFactor.NONE, LawVerdict.HOLDS),
        (1000, FreeFactor.NONE, LawVerdict.FAILS),
        (1000, FreeFactor.POWER_OF_TEN, LawVerdict.HOLDS),
        (144 / 778.17, FreeFactor.POWER_OF_TEN, LawVerdict.FAILS),
        (144 / 778.17, FreeFactor.WORK, LawVerdict.HOLDS),  # psi ft³ in Btu
        (7, FreeFactor.ANY, LawVerdict.HOLDS),
        (-7, FreeFactor.ANY, LawVerdict.FAILS),
    ],
)
def test_the_factors_that_units_explain(times, factor, expected):
    assert verdict(times * X, factor) is expected


def test_a_law_must_hold_in_most_rows():
    assert verdict(np.where(X < 13, 2 * X, X)) is LawVerdict.HOLDS
    assert verdict(np.where(X < 16, 2 * X, X)) is LawVerdict.FAILS


def test_rounding_excuses_a_miss_until_nothing_is_left_to_tell():
    assert verdict(X + 0.4, rounding=0.5) is LawVerdict.HOLDS
    assert verdict(X + 0.4, rounding=50) is LawVerdict.SILENT


def test_the_work_of_compression_is_that_of_a_gas_and_of_a_liquid():
    P = Step(np.array(1.0), np.array(2.0))
    assert work_of_compression(P, Step(1 / P.start, 1 / P.end)) == pytest.approx(np.log(2))
    assert work_of_compression(P, Step(P.start, P.start)) == pytest.approx(1, rel=1e-3)
