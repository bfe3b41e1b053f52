"""Every law has the ratio 1 in coherent units."""

import math

import numpy as np
import pytest

from chlorotherm.reading.layouts.inference.laws import unit_laws
from tests.printed_tables import BOILING_TEMPERATURES, gas, saturated
from tests.reading.layout_builders import NAMES, STATES, TEXTBOOK


def superheated_columns():
    rows = [[T, P, *(gas(T, P)[name] for name in "vuhs")] for T, P in STATES]
    return dict(zip("TPVUHS", np.array(rows, dtype=float).T, strict=True))


def saturated_columns():
    rows = [[saturated(T)[name] for name in TEXTBOOK] for T in BOILING_TEMPERATURES]
    return dict(zip(NAMES, np.array(rows, dtype=float).T, strict=True))


@pytest.mark.parametrize(("table", "count"), [(superheated_columns, 3), (saturated_columns, 4)])
def test_ammonia_obeys_them(table, count):
    columns = table()  # in kPa, m³ and kJ
    laws = unit_laws(columns | {"T": columns["T"] + 273.15})
    assert len(laws) == count
    for law in laws:
        assert abs(math.log(law.ratio)) < 2 * law.tolerance, law.statement
