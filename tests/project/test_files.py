import pytest

from chlorotherm.project.files import atomic, read_records, write_csv


def test_formulas_stay_text_in_csv(tmp_path):
    write_csv(tmp_path / "out.csv", ["a", "b", "c"], [["=1+1", "-16131", "@x"]])
    assert (tmp_path / "out.csv").read_text().splitlines()[1] == "'=1+1,-16131,'@x"
    assert read_records(tmp_path / "out.csv") == [{"a": "=1+1", "b": "-16131", "c": "@x"}]


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(RuntimeError), atomic(tmp_path / "out") as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
