"""Which files of a paper's folder are tables."""

import pytest

from chlorotherm.errors import InputError
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.table_folder import table_files
from tests.printed_tables import save
from tests.reading.layout_builders import AMMONIA, long


def test_the_likelier_suffix_gets_the_stem(tmp_path):
    for name in ("a.txt", "a.csv", "a.xlsx", "b.DAT", "errata.csv", "~$a.xlsx", "paper.yaml"):
        (tmp_path / name).touch()
    found = {name: path.name for name, path in table_files(tmp_path).items()}
    assert found == {"a": "a.xlsx", "a.csv": "a.csv", "a.txt": "a.txt", "b": "b.DAT"}


def test_a_main_table_may_have_any_name_and_notes_stop_nothing(tmp_path):
    path = save(tmp_path / "table_4.csv", long())
    save(tmp_path / "notes.txt", "Typed from the second printing.\n")
    paper = Paper(tmp_path, AMMONIA, corrected=False)
    assert paper.table("superheated").path == path
    assert paper.table("saturated") is None
    assert [problem.file.name for problem in paper.reading.unread] == ["notes.txt"]


def test_a_csv_file_must_hold_a_table(tmp_path):
    save(tmp_path / "notes.csv", "Typed from the second printing.\n")
    with pytest.raises(InputError, match="notes.csv:1: no header"):
        Paper(tmp_path, AMMONIA, corrected=False).tables()
