"""Files as people save them. The numbers here are synthetic."""

import openpyxl
import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.sheet import read_sheet
from chlorotherm.reading.units import FAMILIAR, UnitError, parse_quantity, parse_unit, unit_by_pint
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point

CLEAN = "T [K],P [kPa],rho_l [kg/m^3]\n273.15,12.5,1500.5\n283.15,1250.75,1480\n"
EXPECTED = [273.15, 12500, 273.15, 15005, 283.15, 1250750, 283.15, 14800]
BODY = CLEAN.partition("\n")[2]


def read(path, content=None, mark=None):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    points = read_points(Point("", 0, 0, path, 1, ""), 0.1, [], mark)
    return [number for point in points for number in (point.T, point.value)]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be")),
        "t [°C],p/kPa,rho_l [kg/m³]\r\n0,12.5,1500.5\r\n10,1250.75,1480\r\n".encode("cp1252"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1250,", "1.250,"),
        CLEAN.replace("1250.75", '"1,250.75"'),
        "Saturation data, run 4\n\n" + CLEAN.replace("\n", ",,\n\n") + "Measured in glass\n",
        '# a 5" tube\n' + CLEAN,
        CLEAN.replace("12.5", "125×10^−1").replace("1480", "1.48×10³"),
        "T_K,p_kPa,rho_liq_kg_m3\n" + BODY,
        "Temperature (K),PRESSURE (KPA),Rho_L (g/L)\n" + BODY,
        "# " + CLEAN,
        "i,T [K],P [kPa],rho_l [kg/m^3]\n1,273.15,12.5,1500.5\n2,283.15,1250.75,1480\n",
        "sep=;\n" + CLEAN.replace(",", ";"),
        'Temperature (K),Pressure (kPa),"Density (l, kg/m3)"\n' + BODY,
        ",,Density\nTemp.,Press.,Sat. liquid\nK,kPa,kg/m3\n" + BODY,
        "T,P,rho_l\nK,kPa,kg m-3\n" + BODY,
        "T/K,P (bar),rho_l [mol/L],remark\n273.15,0.125,15.005,fine\n283.15,12.5075,14.8,\n",
        "T [degF],P [Pa],V_l [m^3/kg]\n32,12500,6.66444518e-4\n50,1250750,6.75675676e-4\n",
    ],
)
def test_the_same_data_however_they_are_saved(content, tmp_path):
    assert read(tmp_path / "data.csv", content) == pytest.approx(EXPECTED)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Title"],
        [],
        CLEAN.split("\n")[0].split(","),
        [273.15, 12.5, 1500.5],
        [283.15, "1250.75", 1480],
    ):
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    assert read(tmp_path / "data.xlsx") == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("P [kPa]", "P"), r":1: column 'P': it has no unit"),
        (CLEAN.replace("rho_l", "rho_ll"), r":1: .*did you mean 'rho_l'"),
        (CLEAN.replace("kPa", "K"), r":1: .*measures temperature"),
        (CLEAN.replace("kPa", "m**9**9**9"), r":1: .*not a known unit"),
        (CLEAN.replace("rho_l [kg/m^3]", "P [bar]"), r":1: .*twice"),
        (CLEAN.replace("12.5", "12.x"), r":2: P: '12.x' is not a number"),
        (CLEAN.replace("12.5", "12,5"), r":2: 4 fields under 3 headers"),
        (CLEAN.replace("283.15", "#DIV/0!"), r":3: T: .* is not a number"),
        (CLEAN.replace("283.15", ""), r":3: the row has no T"),
        (CLEAN.replace("12.5", "-12.5"), r":2: .*below zero"),
        (CLEAN.replace("12.5", '"12.5'), r":2: a quotation mark"),
        ("T [K];P [kPa]\n300;1,250\n", r":2: .*ambiguous"),
        (b"\x89PNG\0\0\0\r" + b"x" * 50, r":1: .*not a text file"),
        ("T [°C],P [kPa]\n1,2\n".encode() + b"3,4\xff\n", r":3: the byte 0xFF is not UTF-8"),
        ("", r":1: no header"),
    ],
)
def test_bad_tables_name_the_line_and_the_cause(content, message, tmp_path):
    with pytest.raises(InputError, match="data.csv" + message):
        read(tmp_path / "data.csv", content)


def test_an_ambiguous_comma_can_be_declared(tmp_path):
    assert read(tmp_path / "data.csv", "T [K];P [kPa]\n300;1,250\n", ",") == [300, 1250]


@pytest.mark.parametrize("rows", [200_001, 3_000_000])
def test_limits_on_a_table(rows, tmp_path):
    with pytest.raises(InputError, match="limit"):
        read(tmp_path / "data.csv", CLEAN + "300,1,1\n" * rows)


@pytest.mark.parametrize(
    "text", [text for units in FAMILIAR.values() for text in units if text != "1"]
)
def test_familiar_units_agree_with_pint(text):
    ours, theirs = parse_unit(text), unit_by_pint(text)
    assert ours.dimension == theirs.dimension
    assert (ours.scale, ours.offset) == pytest.approx((theirs.scale, theirs.offset), rel=1e-12)


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("1 J/mol*K", "molar entropy", 1),
        ("1 cal/mol deg", "molar entropy", 4.184),
        ("1 cal/(g-mole)(°K)", "molar entropy", 4.184),
        ("1 e.u.", "molar entropy", 4.184),
        ("1 kJ/kg K", "molar entropy", 100),
        ("1 KJ/kg°C", "molar entropy", 100),
        ("1 Btu/lb-R", "molar entropy", 418.68),
        ("1 Btu/lbm·°F", "molar entropy", 418.68),
        ("1 Btu/lbmol", "molar energy", 2.326),
        ("1 kg/cm2", "pressure", 98066.5),
        ("1 lbf/in²", "pressure", 6894.757),
        ("1 bara", "pressure", 1e5),
        ("1 kPa (abs)", "pressure", 1e3),
        ("1 barg", "pressure", 201325),
        ("1 psig", "pressure", 108219.757),
        ("1 mPa", "pressure", 1e-3),
        ("300 Kelvin", "temperature", 300),
        ("660 R", "temperature", 366.6667),
        ("1 lbm/ft3", "molar density", 160.18463),
        ("1 cu ft/lb", "molar volume", 0.006242796),
    ],
)
def test_ordinary_spellings_of_units(text, dimension, expected):
    assert parse_quantity(text, dimension, 0.1) == pytest.approx(expected, rel=1e-6)


def test_a_gauge_pressure_says_what_atmosphere_it_took():
    assert "101.325 kPa" in parse_unit("psig").note and not parse_unit("psia").note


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


@pytest.mark.parametrize("text", ["416,3 K", "416.3", "1 000 K", "K", "1e999 K", "3 Pa"])
def test_a_doubtful_quantity_is_refused(text):
    with pytest.raises(UnitError):
        parse_quantity(text, "temperature")
