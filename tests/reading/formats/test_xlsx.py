"""An xlsx file is read as its sheet shows it. The numbers here are synthetic."""

import openpyxl
import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.sheet import read_sheet

NAMES = ["T", "P", "u_P"]
HEADER = ["T [K]", "P [kPa]", "u_P [%]"]


@pytest.fixture
def sheet():
    sheet = openpyxl.Workbook().active
    for row in (HEADER, [300, 12.3456, 1], [310, 20, 2], [320, 30, 3]):
        sheet.append(row)
    return sheet


@pytest.fixture
def read(sheet, tmp_path):
    def saved_and_read(as_shown=False):
        sheet.parent.save(tmp_path / "data.xlsx")
        return read_sheet(tmp_path / "data.xlsx", NAMES, as_shown)

    return saved_and_read


def test_a_percentage_and_hidden_digits(sheet, read):
    sheet["C2"].value, sheet["C2"].number_format = 0.03, "0%"
    sheet["B2"].number_format = "0.0"
    assert read().rows[0] == (2, ["300", "12.3456", "3"])
    shown = read(as_shown=True)
    assert shown.rows[0] == (2, ["300", "12.3", "3"]) and "hides" in shown.notes[0].cause


def test_a_formula_without_its_value_is_refused(sheet, read):
    sheet["B3"] = "=0.2*100"
    with pytest.raises(InputError, match=r"data.xlsx:3: .*formula in B3 .*without its value"):
        read()


def test_formatted_empty_cells_are_empty(sheet, read):
    sheet["C300000"].number_format = sheet["XFD2"].number_format = "0.00"
    assert len(read().rows) == 3


def test_what_is_hidden_is_left_out_and_said_so(sheet, read):
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True
    old = sheet.parent.create_sheet("Old")
    old.sheet_state = "hidden"
    for row in (HEADER, [1, 2, 3]):
        old.append(row)
    sheet.parent.create_sheet("Run 2").append([330, 40])
    found = read()
    assert found.rows == [(2, ["300", "12.3456"]), (4, ["320", "30"])]
    notes = "\n".join(map(str, found.notes))
    for words in ("row 3 is hidden", "column C is hidden", "'Old': it is hidden", "'Run 2'"):
        assert words in notes


def test_a_merged_cell_stands_in_each_of_its_rows(sheet, read):
    sheet.merge_cells("A2:A3")
    assert [row[0] for _, row in read().rows] == ["300", "300", "320"]
