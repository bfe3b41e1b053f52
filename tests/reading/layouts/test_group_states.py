"""The state in each row."""

from chlorotherm.reading.layouts.assembly import find_tables
from tests.reading.layout_builders import grid


def states(*rows):
    (draft,) = find_tables(grid(*rows), (), [])
    return [({n: e.field.text for n, e in s.entries.items()}, s.saturated) for s in draft.states]


def test_sat_takes_its_temperature_from_a_tsat_column():
    assert states("P,Tsat,T,h", "1,99.6,Sat.,2675", "1,99.6,150,2776") == [
        ({"P": "1", "T": "99.6", "H": "2675"}, True),
        ({"P": "1", "T": "150", "H": "2776"}, False),
    ]


def test_a_row_without_values_under_a_label_is_no_state():
    assert states("P = 1 bar", "T,v,h", "50,-,-", "150,1.9,2776") == [
        ({"T": "150", "V": "1.9", "H": "2776", "P": "1"}, False)
    ]
