"""A draft gets its units."""

import pytest

from chlorotherm.reading.layouts.assembly import find_tables
from chlorotherm.reading.layouts.column_units import TableWithUnits
from chlorotherm.reading.units import parse_unit
from tests.reading.layout_builders import grid


def table(*rows, unread):
    (draft,) = find_tables(grid(*rows), (), unread)
    return TableWithUnits(draft, parse_unit, None, unread).table(molar_mass=0.018)


def test_each_block_keeps_the_unit_of_its_own_label():
    found = table(
        "T [K],v [L/mol],h [J/mol]", "P = 500 kPa", "500,8,1", "P = 1 MPa", "500,4,2", unread=[]
    )
    assert list(found.values("P")) == [5e5, 1e6]


def test_a_column_borrows_from_its_family_or_is_left_out():
    unread = []
    found = table("T [K],P [bar],h [kJ/kg],u,w", "500,1,2929,2699,548", unread=unread)
    assert found.values("U") == pytest.approx([2699 * 18])
    assert "w" not in found and "column E (w): there is no unit" in unread[0].cause
