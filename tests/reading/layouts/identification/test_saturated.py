"""The numbers show whether a table is of a saturated phase."""

import pytest

from chlorotherm.reading.printed import TableKind
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    saturated,
    save,
)
from tests.reading.layout_builders import HEAD


@pytest.mark.parametrize(("phase", "names"), [("f", ["V_l", "H_l"]), ("g", ["V_g", "H_g"])])
def test_rows_along_the_vapour_pressure_curve_show_their_phase(phase, names, tmp_path):
    rows = [
        [saturated(T)[n] for n in ("T", "P", f"v{phase}", f"h{phase}")]
        for T in BOILING_TEMPERATURES
    ]
    path = save(tmp_path / "table.csv", [["T [°C]", "P [kPa]", HEAD[0], HEAD[2]], *rows])
    assert list(read_tables([path]).sets[0].tables[0].columns) == ["T", "P", *names]


def test_an_isochore_is_no_saturated_table(tmp_path):
    rows = [[str(T), f"{0.488 * (T + 273.15):.2f}", "1.0000"] for T in range(0, 200, 10)]
    path = save(tmp_path / "table.csv", [["T [°C]", "P [kPa]", HEAD[0]], *rows])
    assert read_tables([path]).sets[0].tables[0].kind is TableKind.SINGLE_PHASE
