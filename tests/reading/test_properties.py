"""Whatever is written in a supported way reads back, and any input gives a result or a refusal."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chlorotherm.errors import InputError
from chlorotherm.reading.headers import parse_header
from chlorotherm.reading.numbers import read_number
from chlorotherm.reading.sheet import read_sheet
from chlorotherm.reading.table_reader import read_tables
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import UnitError, familiar_unit, parse_unit
from chlorotherm.thermo.quantities import DIMENSIONS
from tests.printed_tables import as_csv, save
from tests.reading.layout_builders import LAYOUTS

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
among = st.sampled_from
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
UNITS = {"T": "°C", "P": "kPa", "rho_l": "kg/m^3", "dH_vap": "kJ/mol", "Cp_l": "J/(mol K)"}
HEADER_STYLES = ["{} [{}]", "{}[{}]", "{} ({})", "{} / {}", "{}/({})", "{}, {}"]
FRAGMENTS = [
    *("T", "P", "v", "hf", "Sat.", "kPa", "°C", "P = 1 bar", "T = 5 K", "(45.8)", "T\\P", "#", '"'),
    *("Tsat", "Liquid", "Enthalpy", "rho", "P =", "10 (4)", "", "", "0", "-1", "1e40", "2,5", "7"),
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "table.csv"


@seeded
@given(
    st.decimals(-(10**9), 10**9, places=3),
    among([(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", "\u202f")]),
    among("-−–"),
)
def test_numbers_in_any_country(number, marks, minus):
    text = f"{number:,f}".translate(str.maketrans({".": marks[0], ",": marks[1], "-": minus}))
    assert read_number(text, marks[0]) == float(number)


@seeded
@given(
    st.decimals(-99, 99, places=2),
    st.integers(-20, 20),
    among(["{}e{}", "{}E{:+03d}", "{}×10^{}", "{} x 10^({})", "{}*10**{}", "{}·10{raised}"]),
)
def test_powers_of_ten(mantissa, power, style):
    text = style.format(mantissa, power, raised=str(power).translate(SUPERSCRIPTS))
    assert parse_number(text) == float(f"{mantissa}e{power}")


@seeded
@given(
    among([("J", 1), ("kJ", 1e3), ("KJ", 1e3), ("cal", 4.184), ("Btu", 1055.056)]),
    among([("mol", 1), ("kmol", 1e3), ("lb-mole", 453.59237), ("kg", 1), ("lbm", 0.45359237)]),
    among([("K", 1), ("°C", 1), ("deg K", 1), ("°F", 5 / 9), ("R", 5 / 9)]),
    among(["{}/({} {})", "{}/{} {}", "{}/{}/{}", "{}/{}*{}", "{}/{}·{}", "{}/{}-{}", "{}/({})({})"])
    | among(["{} {}-1 {}-1", "{}·{}⁻¹·{}⁻¹", "{} per {} {}", "{}_{}_{}"]),
)
def test_units_in_any_spelling(energy, amount, degree, style):
    unit = familiar_unit(style.format(energy[0], amount[0], degree[0]))
    assert unit.molar_dimension == "molar entropy"
    assert unit.per_mass == (amount[0] in ("kg", "lbm"))
    assert unit.scale == pytest.approx(energy[1] / amount[1] / degree[1])


@seeded
@given(among(list(UNITS)), among(HEADER_STYLES), among([str, str.lower, str.upper]))
def test_headers_in_any_style(name, style, case):
    header = parse_header(style.format(case(name), UNITS[name]), DIMENSIONS)
    read, meant = parse_unit(header.unit), parse_unit(UNITS[name])
    assert (header.name, read.scale, read.offset) == (name, meant.scale, meant.offset)


@seeded
@given(
    st.lists(st.lists(st.decimals(-999, 999, places=2), min_size=5, max_size=5), min_size=1),
    st.permutations(list(UNITS)),
    among(HEADER_STYLES),
    among(",;\t|"),
    among(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    among(["\n", "\r\n", "\r"]),
    among(["", "Run 4, in glass\n\n", '# a 5" tube\n']),
)
def test_a_sheet_reads_back(path, numbers, names, style, delimiter, encoding, ending, preamble):
    rows = [list(map(str, row)) for row in numbers]
    text = preamble + as_csv([[style.format(n, UNITS[n]) for n in names], *rows], delimiter)
    path.write_bytes(text.replace("\n", ending).encode(encoding))
    sheet = read_sheet(path, DIMENSIONS)
    assert [header.name for header in sheet.headers] == names
    assert sheet.rows == list(enumerate(rows, start=preamble.count("\n") + 2))


@seeded
@given(st.text(max_size=30) | st.text("kJgmolKPa/()^*-·123 °_", max_size=15))
def test_any_text_is_a_number_a_header_and_a_unit_or_is_not(text):
    assert not math.isinf(parse_number(text))
    assert parse_header(text, DIMENSIONS).text == text
    with suppress(UnitError):
        assert math.isfinite(parse_unit(text).scale)


def assert_read_or_refused(path):
    with suppress(InputError):
        sheet = read_sheet(path, DIMENSIONS)
        assert all(len(row) == len(sheet.headers) for _, row in sheet.rows)
    reading = read_tables([path])
    assert reading.sets or reading.errors
    for table in (table for tables in reading.sets for table in tables.tables):
        assert {len(cells) for cells in table.columns.values()} == {len(table)}


@seeded
@given(
    among([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"T [K],P [Pa]\n"]), st.binary()
)
def test_any_bytes(path, start, rest):
    path.write_bytes(start + rest)
    assert_read_or_refused(path)


@seeded
@given(st.lists(st.lists(among(FRAGMENTS), max_size=6), max_size=9), among(", "))
def test_any_jumble_of_headers_and_numbers(path, rows, delimiter):
    assert_read_or_refused(save(path, "\n".join(map(delimiter.join, rows))))


@seeded
@given(among(LAYOUTS), st.lists(st.tuples(st.integers(0, 8), st.integers(0, 6), among(FRAGMENTS))))
def test_any_damage_to_a_layout(path, layout, changes):
    rows = [list(row) for row in layout()]
    for line, column, text in changes:
        rows[line % len(rows)][column : column + 1] = [text]
    assert_read_or_refused(save(path, rows))
