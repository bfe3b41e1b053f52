"""How a file finds its format, and how a format is added. The numbers here are synthetic."""

import io
import json
import subprocess
import sys
import zipfile

import pytest

from chlorotherm.errors import InputError
from chlorotherm.paper.paper import Paper
from chlorotherm.reading import formats
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.table_reader import read_tables
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from tests.helpers import recipe
from tests.printed_tables import save
from tests.reading.layout_builders import AMMONIA, STATES, assert_states, long

HEADER = ["T [K]", "P [kPa]", "u_P [%]"]


def test_the_content_and_not_the_suffix_tells_the_format(tmp_path):
    (tmp_path / "text.xls").write_text("T [K]\tP [kPa]\n300\t12\n")
    book = save(tmp_path / "book.xlsx", [HEADER[:2], ["300", "12"]]).rename(tmp_path / "book.csv")
    assert read_grids(tmp_path / "text.xls")[0].rows == read_grids(book)[0].rows


# A whole format, in one file.
RECIPE = recipe("Adding a file format")


@pytest.fixture
def save_json(tmp_path_factory, tmp_path, monkeypatch):
    """Put the recipe's file among the formats, and give a way to write tables for it."""
    folder = tmp_path_factory.mktemp("formats")
    (folder / "json_rows.py").write_text(RECIPE)
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(folder)])

    def saved(**tables):
        path = tmp_path / "superheated.json"
        path.write_text(json.dumps(tables))
        return path

    yield saved
    sys.modules.pop(f"{formats.__name__}.json_rows", None)


def test_a_new_format_gives_printed_tables(save_json):
    assert_states(save_json(Gas=long()))
    reading = read_tables([save_json(First=long(), Second=long())])
    assert [tables.tables[0].name for tables in reading.sets] == ["First", "Second"]


def test_a_new_format_gives_a_data_set(save_json):
    template = Point("", 0, 0, save_json(Gas=[row[:3] for row in long()]), 1, "")
    points = [p for p in read_points(template, AMMONIA, [], None) if p.quantity == "rho"]
    assert [point.P for point in points] == [1e3 * float(P) for _, P in STATES]


def test_a_new_format_is_found_in_a_papers_folder(save_json):
    path = save_json(Gas=long())
    table = Paper(path.parent, AMMONIA, corrected=False).require_table("superheated")
    assert (table.path, len(table)) == (path, len(STATES))


def test_the_order_of_the_suffixes():
    expected = [".xlsx", ".csv", ".xlsm", ".xls", ".ods", ".tsv", ".txt", ".dat"]
    assert [suffix for suffix in formats.table_suffixes() if suffix in expected] == expected


def test_finding_the_formats_loads_none_of_their_libraries():
    code = (
        "import sys; from chlorotherm.reading.formats import file_formats; file_formats();"
        "print(sorted({'openpyxl', 'xlrd', 'odf', 'pandas', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, "nothing")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (b"PK\x03\x04 cut short", "cannot be read"),
        (zipped("notes.txt"), "cannot be read"),
        (zipped("content.xml"), "cannot be read"),
        (b"\xd0\xcf\x11\xe0 cut short", "cannot be read"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "has a password"),
    ],
    ids=["truncated", "other zip", "empty ods", "truncated xls", "locked"],
)
def test_a_damaged_workbook_is_refused(raw, message, tmp_path):
    (tmp_path / "book").write_bytes(raw)
    with pytest.raises(InputError, match=f"book:1: the workbook {message}"):
        read_grids(tmp_path / "book")
