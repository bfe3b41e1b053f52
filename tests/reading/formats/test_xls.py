"""An xls file is read as its sheet shows it. The numbers here are synthetic."""

import datetime

import xlwt

from chlorotherm.reading.sheet import read_sheet

NAMES = ["T", "P", "u_P"]
HEADER = ["T [K]", "P [kPa]", "u_P [%]"]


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
