"""Files as people save them. The numbers here are synthetic."""

import openpyxl
import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.sheet import read_sheet
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from tests.printed_tables import save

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


def test_a_percent_sign_in_text(tmp_path):
    header = ["T [K]", "P [kPa]", "u_P [%]"]
    path = save(tmp_path / "data.csv", [header, ["300", "12", "0.3%"], ["310", "5%", "0.4 %"]])
    assert read_sheet(path, ["T", "P", "u_P"]).rows == [
        (2, ["300", "12", "0.3"]),
        (3, ["310", "5%", "0.4"]),
    ]
