"""Whether a group of columns is saturated."""

import pytest

from chlorotherm.reading.printed import TableKind
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    saturated,
    save,
)
from tests.reading.layout_builders import (
    AMMONIA,
    NAMES,
    PHASES,
    SPANS,
    TEXTBOOK,
    a_row_for_each_phase,
    assert_states,
    in_litres,
    long,
    long_rows,
    only_table,
    phase_by_phase,
    saturated_rows,
)


def test_a_title_or_the_states_tell_whether_a_vapour_is_saturated(tmp_path):
    rows = [["Saturated vapour"], long()[0], *saturated_rows(["T", "P", "vg", "ug", "hg", "sg"])]
    table, _ = only_table(save(tmp_path / "line.csv", rows))
    assert list(table.columns) == ["T", "P", "V_g", "U_g", "H_g", "S_g"]
    header = ["T [°C]", "P [kPa]", *(f"Vapour {name}" for name in SPANS)]
    assert_states(save(tmp_path / "grid.csv", [header, *long_rows()]))


@pytest.mark.parametrize(
    "rows",
    [
        lambda: [TEXTBOOK, *saturated_rows()],
        lambda: [["degC", "kPa", *TEXTBOOK[2:]], *saturated_rows()],
        lambda: [["Psat", "Tsat", *TEXTBOOK[2:]], *saturated_rows(["P", "T", *TEXTBOOK[2:]])],
        lambda: (
            [["t", "p", "v'", "v''", "u'", "u''", "h'", "r", "h''", "s'", "Δs", "s″"]]
            + saturated_rows()
        ),
        lambda: (
            [["Temp.", "Press.", SPANS[0], "", SPANS[1], "", SPANS[2], "", "", SPANS[3]]]
            + [["°C", "kPa", *PHASES], *saturated_rows()]
        ),
        lambda: (
            [["", "", SPANS[0], "", SPANS[1], "", "", SPANS[2], "", "", SPANS[3]]]
            + [["T, °C", "P, kPa", *PHASES], *saturated_rows()]
        ),
        lambda: in_litres("vf × 10³ (m³/kg)"),
        lambda: in_litres("vf"),
        phase_by_phase,
        a_row_for_each_phase,
    ],
)
def test_saturated_tables(rows, tmp_path):
    table, _ = only_table(save(tmp_path / "table.csv", rows()), formula="NH3")
    assert table.kind is TableKind.SATURATED and len(table.columns) >= 10
    for name in table.columns:
        printed = [float(saturated(T)[TEXTBOOK[NAMES.index(name)]]) for T in BOILING_TEMPERATURES]
        factor = {"T": 1, "P": 1e3, "V_l": AMMONIA, "V_g": AMMONIA}.get(name, 1e3 * AMMONIA)
        expected = [number * factor + 273.15 * (name == "T") for number in printed]
        assert table.values(name) == pytest.approx(expected, rel=1e-4), name
