"""An ods file is read as its sheet shows it. The numbers here are synthetic."""

from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P

from chlorotherm.reading.sheet import read_sheet

NAMES = ["T", "P", "u_P"]
HEADER = ["T [K]", "P [kPa]", "u_P [%]"]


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
