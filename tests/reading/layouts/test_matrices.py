"""Sections with a label over each column."""

from chlorotherm.reading.layouts.matrices import is_matrix, matrix_groups
from chlorotherm.reading.layouts.section_columns import SectionColumns
from chlorotherm.reading.layouts.sections import sections
from tests.reading.layout_builders import grid


def section(*rows):
    whole = grid(*rows)
    return SectionColumns(whole, sections(whole)[0])


def test_each_column_is_a_group_whose_property_the_title_names():
    matrix = section("Table 2. Enthalpy of the gas", "T \\ P,1,2", "300,5,6")
    assert is_matrix(matrix)
    groups = [(group.columns, group.label.entry.field.text) for group in matrix_groups(matrix)]
    assert groups == [({"T": 1, "H": 2}, "1"), ({"T": 1, "H": 3}, "2")]


def test_one_label_over_several_columns_is_no_matrix():
    assert not is_matrix(section("T,v,h", ",P = 1 bar", "300,5,6"))
