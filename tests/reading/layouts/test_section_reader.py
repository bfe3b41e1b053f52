"""From a section to its drafts."""

import pytest

from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    save,
)
from tests.reading.layout_builders import long, long_rows


def test_a_row_of_factors_under_the_header_is_applied(tmp_path):
    rows = [[T, P, f"{1e3 * float(v):.5g}", *rest] for T, P, v, *rest in long_rows()]
    scaled = save(tmp_path / "a.csv", [long()[0], ["1", "1", "1e-3", "1", "1", "1"], *rows])
    one, other = (
        read_tables([p]).sets[0].tables[0] for p in (scaled, save(tmp_path / "b.csv", long()))
    )
    assert one.values("V") == pytest.approx(other.values("V"))
