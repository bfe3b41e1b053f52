"""Text in old code pages."""

import pytest

from chlorotherm.reading.sheet import read_sheet


@pytest.mark.parametrize(
    ("source", "encoding"),
    [
        ("Варгафтик, Справочник по теплофизическим свойствам газов и жидкостей", "cp1251"),
        ("Варгафтик, Справочник по теплофизическим свойствам газов и жидкостей", "koi8_r"),
        ("日本機械学会、流体の熱物性値集による飽和状態のデータ", "cp932"),
        ("化学工程手册中的饱和蒸气压和液体密度数据", "gb18030"),
        ("Müller und Großmann", "cp1252"),
    ],
)
def test_code_pages(source, encoding, tmp_path):
    path = tmp_path / "data.csv"
    path.write_bytes(f"T [°C];P [kPa];source\n25;1.5;{source}\n".encode(encoding))
    sheet = read_sheet(path, ["T", "P", "source"])
    assert (sheet.headers[0].unit, sheet.rows[0][1][2]) == ("°C", source)
    assert bool(sheet.notes) == (encoding != "cp1252")
