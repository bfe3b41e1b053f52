import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import write_text
from chlorotherm.project.output_folder import output_folder


def write(folder, files):
    with output_folder(folder) as staging:
        for name, text in files.items():
            write_text(staging / name, text)


def test_its_own_files_are_replaced_until_they_are_edited(tmp_path):
    write(tmp_path, {"a": "1", "sub/b": "1"})
    write(tmp_path, {"a": "2"})
    write(tmp_path, {"sub/b": "2"})
    assert (tmp_path / "a").read_text() == (tmp_path / "sub/b").read_text() == "2"
    (tmp_path / "sub/b").write_text("mine")
    with pytest.raises(ChlorothermError, match="b has been edited"):
        write(tmp_path, {"a": "3", "sub/b": "3"})
    assert ((tmp_path / "a").read_text(), (tmp_path / "sub/b").read_text()) == ("2", "mine")


def test_an_earlier_releases_output_is_set_aside(tmp_path):
    old = {"audit.html": "<title>a · chlorotherm</title>", "marked/a.csv": "perhaps edited"}
    for name, text in old.items():
        write_text(tmp_path / name, text)
    write(tmp_path, dict.fromkeys(old, "new"))
    assert {(tmp_path / name).read_text() for name in old} == {"new"}
    assert {name: (tmp_path / "replaced_1" / name).read_text("utf-8") for name in old} == old


def test_nothing_to_write_makes_no_folder(tmp_path):
    write(tmp_path / "out", {})
    assert not (tmp_path / "out").exists()
