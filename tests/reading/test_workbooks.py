"""A workbook is read as its sheet shows it. The numbers here are synthetic."""

import datetime

import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P

from chlorotherm.errors import InputError
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.formats.number_formats import cell_text
from chlorotherm.reading.sheet import read_sheet
from tests.printed_tables import save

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


@pytest.mark.parametrize(
    ("value", "code", "shown", "stored"),
    [
        (0.1194, "0.00000", "0.11940", "0.11940"),
        (12.3456, "0.0", "12.3", "12.3456"),
        (0.125, "0.00", "0.13", "0.125"),
        (1234.5, "#,##0.00_);[Red](#,##0.00)", "1234.50", "1234.50"),
        (1.5, "0.0##", "1.5", "1.5"),
        (0.003, "0.0%", "0.3%", "0.3%"),
        (3, '0.0"%"', "3.0", "3.0"),
        (0.00012345, "0.00E+00", "1.23E-04", "1.2345E-04"),
        (-0.001, "0.0", "0.0", "-0.001"),
        (0.1 + 0.2, "General", "0.3", "0.3"),
        (300.0, "General", "300", "300"),
        (datetime.datetime(2024, 1, 5), "d-mmm", "2024-01-05", "2024-01-05"),
        (True, "General", "TRUE", "TRUE"),
    ],
)
def test_number_formats(value, code, shown, stored):
    assert (cell_text(value, code, True), cell_text(value, code, False)) == (shown, stored)


def test_a_percentage_and_hidden_digits(sheet, read):
    sheet["C2"].value, sheet["C2"].number_format = 0.03, "0%"
    sheet["B2"].number_format = "0.0"
    assert read().rows[0] == (2, ["300", "12.3456", "3"])
    shown = read(as_shown=True)
    assert shown.rows[0] == (2, ["300", "12.3", "3"]) and "hides" in shown.notes[0].cause


def test_a_percent_sign_in_text(tmp_path):
    path = save(tmp_path / "data.csv", [HEADER, ["300", "12", "0.3%"], ["310", "5%", "0.4 %"]])
    assert read_sheet(path, NAMES).rows == [(2, ["300", "12", "0.3"]), (3, ["310", "5%", "0.4"])]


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


def test_xls_shows_the_same(tmp_path):
    book = xlwt.Workbook()
    page = book.add_sheet("Data")
    for column, text in enumerate(HEADER):
        page.write(0, column, text)
    page.write_merge(1, 2, 0, 0, 300)
    page.write(1, 2, 0.03, xlwt.easyxf(num_format_str="0%"))
    page.write(2, 1, datetime.date(2024, 1, 5), xlwt.easyxf(num_format_str="D-MMM"))
    page.write(3, 0, 320)
    page.row(3).hidden = True
    book.save(tmp_path / "data.xls")
    found = read_sheet(tmp_path / "data.xls", NAMES)
    assert found.rows == [(2, ["300", "", "3"]), (3, ["300", "2024-01-05", ""])]
    assert "row 4 is hidden" in found.notes[0].cause


def test_ods_shows_the_same(tmp_path):
    def cell(text, **attributes):
        made = TableCell(**attributes)
        made.addElement(P(text=text))
        return made

    def number(text, value, kind="float", **attributes):
        return cell(text, valuetype=kind, value=value, **attributes)

    book = OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(table := Table(name="Data"))
    for cells, attributes in (
        (map(cell, HEADER), {}),
        ([number("300", 300, numberrowsspanned=2), number("1,250", 1250.2)], {}),
        ([CoveredTableCell(), number("1,250", 1.2504), number("3%", 0.03, "percentage")], {}),
        ([number("320", 320)], {"visibility": "collapse"}),
    ):
        table.addElement(row := TableRow(**attributes))
        for made in cells:
            row.addElement(made)
    book.save(str(tmp_path / "data.ods"))
    found = read_sheet(tmp_path / "data.ods", NAMES, as_shown=True)
    assert found.rows == [(2, ["300", "1250", ""]), (3, ["300", "1.250", "3"])]
    assert "row 4 is hidden" in found.notes[-1].cause
    assert read_sheet(tmp_path / "data.ods", NAMES).rows[0][1][1] == "1250.2"


def test_the_content_and_not_the_suffix_tells_the_format(tmp_path):
    (tmp_path / "text.xls").write_text("T [K]\tP [kPa]\n300\t12\n")
    book = save(tmp_path / "book.xlsx", [HEADER[:2], ["300", "12"]]).rename(tmp_path / "book.csv")
    assert read_grids(tmp_path / "text.xls")[0].rows == read_grids(book)[0].rows
