"""One table, set out in every way that people have, reads as the same states."""

from itertools import zip_longest

import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.reading.captions import read_caption
from chlorotherm.reading.formats import read_grids
from chlorotherm.reading.printed import MassOrigin, TableKind
from chlorotherm.reading.table_reader import read_tables
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    PRESSURES,
    TEMPERATURES,
    as_csv,
    boiling_point,
    gas,
    saturated,
    save,
    values,
)

HEAD = ["v [m^3/kg]", "u [kJ/kg]", "h [kJ/kg]", "s [kJ/(kg K)]"]
UNITS = ["m3/kg", "kJ/kg", "kJ/kg", "kJ/kg·K"]
WORDS = ["Specific volume", "Internal energy", "Enthalpy", "Entropy"]
STATES = [(T, P) for P in PRESSURES for T in TEMPERATURES]
WITH_SAT = ("Sat.", *TEMPERATURES)
PAIRS = (PRESSURES[:2], PRESSURES[2:])
AMMONIA = 0.01703
GAP = ["", "", ""]


def long_rows():
    return [[T, P, *values(T, P)] for T, P in STATES]


def across(T, pressures, before=()):
    return [text for P in pressures for text in (*before, *values(T, P))]


def long():
    return [["T [°C]", "P [kPa]", *HEAD], *long_rows()]


def long_without_units():
    return [["Temp", "Pressure", "v", "u", "h", "s"], *long_rows()]


def long_with_an_index_and_a_phase():
    rows = ([str(n), *row, "vapor"] for n, row in enumerate(long_rows()))
    return [["", "T_C", "p_kPa", "v_m3_kg", "u_kJ_kg", "h_kJ_per_kg", "s_kJ_kgK", "Phase"], *rows]


def header_of_three_rows_on_each_page():
    head = [["Temp.", "Press.", *WORDS], ["t", "p", *"vuhs"], ["°C", "kPa", *UNITS]]
    rows = long_rows()
    return [["Table 4. Superheated R-717"], *head, *rows[:9], ["(continued)"], *head, *rows[9:]]


def two_halves_of_a_page():
    rows = long_rows()
    return [
        long()[0] * 2,
        *(left + right for left, right in zip(rows[:12], rows[12:], strict=True)),
    ]


def pressure_once_a_block(at=0):
    rows = ([P * (T == TEMPERATURES[at]), T, *values(T, P)] for T, P in STATES)
    return [["P (kPa)", "T (C)", *HEAD], *rows]


def pressure_halfway_down_its_block():
    return pressure_once_a_block(at=2)


def pressure_in_a_row_of_its_own():
    blocks = ([[], [P], *(["", T, *values(T, P)] for T in TEMPERATURES)] for P in PRESSURES)
    return [["Pressure", "Temperature", *WORDS], ["kPa", "C", *UNITS], *sum(blocks, [])]


def sat_with_boiling_point_under_the_pressure():
    labels = ({"Sat.": P, "20": f"({boiling_point(P)})"} for P in PRESSURES)
    rows = ([label.get(T, ""), T, *values(T, label["Sat."])] for label in labels for T in WITH_SAT)
    return [["p, kPa", "t, °C", *HEAD], *rows]


def label_above_each_block():
    blocks = ([[f"P = {P} kPa"], *([T, *values(T, P)] for T in TEMPERATURES)] for P in PRESSURES)
    return [["T [°C]", *HEAD], *sum(blocks, [])]


def title_and_header_above_each_block():
    return [
        row
        for P in PRESSURES
        for row in (
            [f"Superheated vapour at {float(P) / 100:g} bar"],
            ["T [°C]", *HEAD],
            *([T, *values(T, P)] for T in TEMPERATURES),
        )
    ]


def bare_pressure_above_each_block():
    blocks = ([[P], *([T, *values(T, P)] for T in TEMPERATURES)] for P in PRESSURES)
    return [["T [°C]", *HEAD], *sum(blocks, [])]


def sat_beside_its_temperature():
    def row(T, P):
        label = f"{P}kPa", f"Sat. ({boiling_point(P)})"
        return [*(label if T == "Sat." else ("", T)), *values(T, P)]

    return [["P", "T (C)", *HEAD], *(row(T, P) for P in PRESSURES for T in WITH_SAT)]


def label_spread_over_cells():
    blocks = ([["P =", P, "kPa"], *([T, *values(T, P)] for T in TEMPERATURES)] for P in PRESSURES)
    return [["T [°C]", *HEAD], *sum(blocks, [])]


def isotherms_in_blocks():
    blocks = ([[f"t = {T} °C"], *([P, *values(T, P)] for P in PRESSURES)] for T in TEMPERATURES)
    return [["p [kPa]", *HEAD], *sum(blocks, [])]


def sat_side_by_side_under_one_header():
    rows = [["T", *"vuhs" * 2], ["°C", *UNITS * 2]]
    for pair in PAIRS:
        labels = (f"P = {float(P) / 1e3:.2f} MPa ({boiling_point(P)}°C)" for P in pair)
        rows.append(["", *(text for label in labels for text in ("", label, "", ""))])
        rows += [[T, *across(T, pair)] for T in WITH_SAT]
    return rows


def sat_side_by_side_each_with_its_temperatures():
    rows = []
    for pair in PAIRS:
        labels = (f"p = {P} kPa (Tsat = {boiling_point(P)} C)" for P in pair)
        rows += [[text for label in labels for text in (label, "", *GAP)], ["T [C]", *HEAD] * 2]
        rows += [across(T, pair, before=[T]) for T in WITH_SAT]
    return rows


def sat_side_by_side_with_a_row_of_boiling_points():
    return [
        ["Pressure (kPa)", *(text for P in PRESSURES for text in (P, *GAP))],
        ["Tsat (°C)", *(text for P in PRESSURES for text in (boiling_point(P), *GAP))],
        ["Temp (°C)", *HEAD * 4],
        *([T, *across(T, PRESSURES)] for T in WITH_SAT),
    ]


def sat_side_by_side_with_the_pressure_in_two_units():
    rows = [["T", *"vuhs" * 4], ["°C", *UNITS * 4]]
    for label in (
        lambda P: f"p = {float(P) / 100:.1f} bar = {float(P) / 1e3:.2f} MPa",
        lambda P: f"(Tsat = {boiling_point(P)}°C)",
    ):
        rows.append(["", *(text for P in PRESSURES for text in (label(P), *GAP))])
    return rows + [[T, *across(T, PRESSURES)] for T in WITH_SAT]


def sat_as_a_row_in_brackets():
    rows = []
    for pair in PAIRS:
        rows += [["", "ABSOLUTE PRESSURE, kPa"], [text for P in pair for text in ("", "", P, "")]]
        rows += [
            ["TEMP.", *(text for P in pair for text in ("", f"({boiling_point(P)}°C)", "", ""))]
        ]
        rows += [["°C", *"VUHS" * 2], ["", *(f"({text})" for text in across("Sat.", pair))]]
        rows += [[T, *across(T, pair)] for T in TEMPERATURES]
    return rows


def long_between_remarks():
    rows = ([*row, "R717"] for row in long_rows())
    return [["version", "1.5"], ["date", "7/6/23"], long()[0], *rows, ["Accessed", "2007"]]


def pressure_in_each_header():
    head = (f"{name} at {P} kPa" for P in PRESSURES for name in HEAD)
    return [["T [°C]", *head], *([T, *across(T, PRESSURES)] for T in TEMPERATURES)]


def matrix(name, corner="T [°C] \\ P [kPa]"):
    return [
        [corner, *PRESSURES],
        *([T, *(gas(T, P)[name] for P in PRESSURES)] for T in TEMPERATURES),
    ]


def a_matrix_for_each_property():
    titles = (f"Table {n}. {WORDS[n]} of the vapour, {UNITS[n]}" for n in range(4))
    blocks = ([[title], *matrix(name), []] for title, name in zip(titles, "vuhs", strict=True))
    return sum(blocks, [])


def matrices_side_by_side():
    return [
        ["", *(text for name in HEAD for text in (name, *GAP))],
        ["T [°C]", *(f"{P} kPa" for P in PRESSURES * 4)],
        *([T, *(gas(T, P)[name] for name in "vuhs" for P in PRESSURES)] for T in TEMPERATURES),
    ]


def matrix_with_a_line_for_each_property():
    rows = (
        [T * (name == "u"), HEAD[n], *(gas(T, P)[name] for P in PRESSURES)]
        for T in TEMPERATURES
        for n, name in enumerate("vuhs")
    )
    return [["", "", "Pressure, kPa"], ["T, °C", "", *PRESSURES], *rows]


def sat_matrix_with_temperatures_across():
    rows = (
        [{"v": P, "u": f"({boiling_point(P)})"}.get(name, ""), name]
        + [gas(T, P)[name] for T in WITH_SAT]
        for P in PRESSURES
        for name in "vuhs"
    )
    return [["", "", "Temperature (°C)"], ["P (kPa)", "", *WITH_SAT], *rows]


def turned_on_its_side():
    return [list(row) for row in zip(*long(), strict=True)]


LAYOUTS = [
    long,
    long_without_units,
    long_with_an_index_and_a_phase,
    header_of_three_rows_on_each_page,
    two_halves_of_a_page,
    pressure_once_a_block,
    pressure_halfway_down_its_block,
    pressure_in_a_row_of_its_own,
    sat_with_boiling_point_under_the_pressure,
    label_above_each_block,
    title_and_header_above_each_block,
    bare_pressure_above_each_block,
    sat_beside_its_temperature,
    label_spread_over_cells,
    isotherms_in_blocks,
    sat_side_by_side_under_one_header,
    sat_side_by_side_each_with_its_temperatures,
    sat_side_by_side_with_a_row_of_boiling_points,
    sat_side_by_side_with_the_pressure_in_two_units,
    sat_as_a_row_in_brackets,
    long_between_remarks,
    pressure_in_each_header,
    a_matrix_for_each_property,
    matrices_side_by_side,
    matrix_with_a_line_for_each_property,
    sat_matrix_with_temperatures_across,
    turned_on_its_side,
]


def only_table(path, **options):
    reading = read_tables([path], **options)
    assert not reading.errors and not reading.unread
    ((table,),) = (tables.tables for tables in reading.sets)
    return table, reading.sets[0]


def assert_states(path, with_sat=False, names="vuhs", **options):
    table, tables = only_table(path, **options)
    found = {}
    for row in range(len(table)):
        T, P = (table.columns[name][row].value for name in "TP")
        state = (round(T - 273.15, 2), round(P / 1e3, 6), row in table.saturated_rows)
        per_kilogram = [table.columns[n.upper()][row].value / tables.molar_mass for n in names]
        found[state] = pytest.approx(per_kilogram)
    assert len(found) == len(table)
    assert found == {
        (float(boiling_point(P) if T == "Sat." else T), float(P), T == "Sat."): [
            float(gas(T, P)[name]) * (1 if name == "v" else 1e3) for name in names
        ]
        for T in (WITH_SAT if with_sat else TEMPERATURES)
        for P in PRESSURES
    }
    return table, tables


@pytest.mark.parametrize(
    "suffix", [".csv", *(pytest.param(s, marks=pytest.mark.pipeline) for s in (".txt", ".xlsx"))]
)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_states(layout, suffix, tmp_path):
    path = save(tmp_path / f"table{suffix}", layout())
    table, tables = assert_states(path, with_sat=layout.__name__.startswith("sat"))
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=0.005)
    assert not table.zeros_lost
    rows = dict(read_grids(path, as_shown=True)[0].rows)
    assert all(cell.text in rows[cell.line][cell.column - 1] for cell in table.cells())


@pytest.mark.parametrize("suffix", [".tsv", ".xlsm", ".xls", ".ods"])
def test_every_format(suffix, tmp_path):
    path = save(tmp_path / f"table{suffix}", sat_side_by_side_under_one_header())
    table, _ = assert_states(path, with_sat=True)
    cell = table.columns["S"][-1]
    assert (cell.line, cell.column, cell.text) == (18, 9, gas("120", "800")["s"])
    assert len({id(cell) for cell in table.columns["P"]}) == 4


@pytest.mark.parametrize(
    "text",
    [
        lambda: as_csv(label_above_each_block(), ";").replace(".", ","),
        lambda: "T (C) P (kPa) v u h s\n" + as_csv(long_rows(), " "),
        lambda: "Temp C Press kPa v m3/kg u kJ/kg h kJ/kg s kJ/kg.K\n" + as_csv(long_rows(), " "),
        lambda: "# from a book\n# T[C] P[kPa] v u h s\n" + as_csv(long_rows(), " "),
        lambda: "# " + as_csv(long()),
        lambda: "".join(
            f"| {' | '.join(row)} |\n" for row in [long()[0], ["---"] * 6, *long_rows()]
        ),
        lambda: as_csv(label_above_each_block(), " ").replace('"', ""),
        lambda: as_csv(label_above_each_block()).replace("P =", "# P ="),
        lambda: as_csv(pressure_once_a_block(), " ").replace('"', ""),
        lambda: as_csv([long()[0], *([f"{T} °C", f"{P} kPa", *v] for T, P, *v in long_rows())]),
    ],
)
def test_text_as_it_is_pasted_or_printed_by_programs(text, tmp_path):
    assert_states(save(tmp_path / "table.txt", text()))


@pytest.mark.parametrize(
    "layout", [pressure_once_a_block, title_and_header_above_each_block, a_matrix_for_each_property]
)
def test_a_data_set_takes_the_same_layouts(layout, tmp_path):
    template = Point("", 0, 0, save(tmp_path / "data.csv", layout()), 1, "")
    points = [p for p in read_points(template, AMMONIA, ["U"], None) if p.quantity == "rho"]
    assert [(p.T, p.P, p.value) for p in points] == [
        pytest.approx((float(T) + 273.15, float(P) * 1e3, 1 / AMMONIA / float(gas(T, P)["v"])))
        for T, P in STATES
    ]


def test_a_title_or_the_states_tell_whether_a_vapour_is_saturated(tmp_path):
    rows = [["Saturated vapour"], long()[0], *saturated_rows(["T", "P", "vg", "ug", "hg", "sg"])]
    table, _ = only_table(save(tmp_path / "line.csv", rows))
    assert list(table.columns) == ["T", "P", "V_g", "U_g", "H_g", "S_g"]
    header = ["T [°C]", "P [kPa]", *(f"Vapour {name}" for name in SPANS)]
    assert_states(save(tmp_path / "grid.csv", [header, *long_rows()]))


@pytest.mark.parametrize(("phase", "names"), [("f", ["V_l", "H_l"]), ("g", ["V_g", "H_g"])])
def test_rows_along_the_vapour_pressure_curve_show_their_phase(phase, names, tmp_path):
    rows = [
        [saturated(T)[n] for n in ("T", "P", f"v{phase}", f"h{phase}")]
        for T in BOILING_TEMPERATURES
    ]
    path = save(tmp_path / "table.csv", [["T [°C]", "P [kPa]", HEAD[0], HEAD[2]], *rows])
    assert list(read_tables([path]).sets[0].tables[0].columns) == ["T", "P", *names]


def test_an_isochore_is_no_saturated_table(tmp_path):
    rows = [[str(T), f"{0.488 * (T + 273.15):.2f}", "1.0000"] for T in range(0, 200, 10)]
    path = save(tmp_path / "table.csv", [["T [°C]", "P [kPa]", HEAD[0]], *rows])
    assert read_tables([path]).sets[0].tables[0].kind is TableKind.SINGLE_PHASE


def test_a_row_of_factors_under_the_header_is_applied(tmp_path):
    rows = [[T, P, f"{1e3 * float(v):.5g}", *rest] for T, P, v, *rest in long_rows()]
    scaled = save(tmp_path / "a.csv", [long()[0], ["1", "1", "1e-3", "1", "1", "1"], *rows])
    one, other = (
        read_tables([p]).sets[0].tables[0] for p in (scaled, save(tmp_path / "b.csv", long()))
    )
    assert one.values("V") == pytest.approx(other.values("V"))


def test_named_columns_may_stand_in_blocks_under_bare_pressures(tmp_path):
    rows = [row for P in PRESSURES for row in ([P], *([T, *values(T, P)] for T in TEMPERATURES))]
    reading = read_tables([save(tmp_path / "table.csv", rows)], columns=",".join(["T [°C]", *HEAD]))
    assert list(reading.sets[0].tables[0].values("P")) == [1e3 * float(P) for _, P in STATES]


def test_a_gap_in_a_saturated_table_is_not_filled_from_above(tmp_path):
    rows = [[T, P * (n < 3), *rest] for n, (T, P, *rest) in enumerate(saturated_rows())]
    table, _ = only_table(save(tmp_path / "table.csv", [["°C", "kPa", *TEXTBOOK[2:]], *rows]))
    assert [cell.blank for cell in table.columns["P"]] == [False] * 3 + [True] * 10


def test_columns_can_be_named(tmp_path):
    names = "T [°C],P [kPa],v [m^3/kg],-,h [kJ/kg],s"
    assert_states(save(tmp_path / "bare.csv", long_rows()), names="vhs", columns=names)
    strange = [["a1", "b", "x", "y", "z", "q"], *long_rows()]
    assert_states(save(tmp_path / "strange.csv", strange), names="vhs", columns=names)
    first_only = read_tables([tmp_path / "bare.csv"], columns="T [°C],P [kPa],v")
    assert "columns D, E, F" in first_only.unread[0].cause
    wide = save(tmp_path / "wide.csv", sat_side_by_side_under_one_header())
    assert_states(wide, with_sat=True, columns=",".join(["T [°C]", *HEAD]))
    bare_matrix = save(tmp_path / "matrix.csv", matrix("h", corner=""))
    assert_states(bare_matrix, names="h", columns="T [°C],P [kPa],h [kJ/kg]")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (long_rows, "no header that is known.*--columns"),
        (lambda: matrix("h"), "names no property.*--columns"),
        (
            lambda: [["T [°C]", *HEAD], *([T, *values(T, "100")] for T in TEMPERATURES)],
            "no pressure",
        ),
        (
            lambda: [["T [C]", "P [kPa]", "h"], *([*s, gas(*s)["h"]] for s in STATES)],
            r"no unit.*T \[C\],P \[kPa\],H \[\?\]",
        ),
        (lambda: "Notes on the book\n", "no table of numbers"),
    ],
)
def test_what_cannot_be_understood_names_the_remedy(rows, message, tmp_path):
    reading = read_tables([save(tmp_path / "table.csv", rows())])
    assert not reading.sets
    with pytest.raises(ChlorothermError, match=f"NOT AUDITED.*{message}"):
        raise ChlorothermError(reading.errors[0])


def test_a_row_of_something_else_is_reported(tmp_path):
    rows = matrix_with_a_line_for_each_property()
    rows[4][1] = ""
    (problem,) = read_tables([save(tmp_path / "table.csv", rows)]).unread
    assert problem.line == 5 and "3 more" in problem.cause


def test_a_column_of_something_else_is_reported(tmp_path):
    rows = [[*row, "Viscosity (uPa*s)" if n == 0 else "10.2"] for n, row in enumerate(long())]
    (problem,) = read_tables([save(tmp_path / "table.csv", rows)]).unread
    assert "column G 'Viscosity (uPa*s)'" in problem.cause


TEXTBOOK = ["T", "P", "vf", "vg", "uf", "ug", "hf", "hfg", "hg", "sf", "sfg", "sg"]
NAMES = ["T", "P", "V_l", "V_g", "U_l", "U_g", "H_l", "dH_vap", "H_g", "S_l", "dS_vap", "S_g"]
LIQUID, VAPOUR = "Sat. liquid", "Sat. vapor"
PHASES = [LIQUID, VAPOUR] * 2 + [LIQUID, "Evap.", VAPOUR] * 2
SPANS = [f"{word}, {unit}" for word, unit in zip(WORDS, UNITS, strict=True)]


def saturated_rows(names=TEXTBOOK):
    return [[saturated(T)[name] for name in names] for T in BOILING_TEMPERATURES]


def in_litres(header):
    rows = ([T, P, f"{float(vf) * 1e3:.4f}", *rest] for T, P, vf, *rest in saturated_rows())
    return [["T (°C)", "P (kPa)", header, *TEXTBOOK[3:]], *rows]


def phase_by_phase():
    names = ["T", "P", "vf", "uf", "hf", "sf", "vg", "ug", "hg", "sg"]
    return [
        ["", "", LIQUID, *GAP, VAPOUR],
        ["T [°C]", "P [kPa]", *HEAD * 2],
        *saturated_rows(names),
    ]


def a_row_for_each_phase():
    rows = (
        [row["T"], row["P"], phase, *(row[name + phase[0].replace("l", "f")] for name in "vuhs")]
        for row in map(saturated, BOILING_TEMPERATURES)
        for phase in ("liquid", "gas")
    )
    return [["T [°C]", "P [kPa]", "Phase", *HEAD], *rows]


@pytest.mark.parametrize(
    "rows",
    [
        lambda: [TEXTBOOK, *saturated_rows()],
        lambda: [["degC", "kPa", *TEXTBOOK[2:]], *saturated_rows()],
        lambda: [["Psat", "Tsat", *TEXTBOOK[2:]], *saturated_rows(["P", "T", *TEXTBOOK[2:]])],
        lambda: (
            [["t", "p", "v'", "v''", "u'", "u''", "h'", "r", "h''", "s'", "Δs", "s″"]]
            + saturated_rows()
        ),
        lambda: (
            [["Temp.", "Press.", SPANS[0], "", SPANS[1], "", SPANS[2], "", "", SPANS[3]]]
            + [["°C", "kPa", *PHASES], *saturated_rows()]
        ),
        lambda: (
            [["", "", SPANS[0], "", SPANS[1], "", "", SPANS[2], "", "", SPANS[3]]]
            + [["T, °C", "P, kPa", *PHASES], *saturated_rows()]
        ),
        lambda: in_litres("vf × 10³ (m³/kg)"),
        lambda: in_litres("vf"),
        phase_by_phase,
        a_row_for_each_phase,
    ],
)
def test_saturated_tables(rows, tmp_path):
    table, _ = only_table(save(tmp_path / "table.csv", rows()), formula="NH3")
    assert table.kind is TableKind.SATURATED and len(table.columns) >= 10
    for name in table.columns:
        printed = [float(saturated(T)[TEXTBOOK[NAMES.index(name)]]) for T in BOILING_TEMPERATURES]
        factor = {"T": 1, "P": 1e3, "V_l": AMMONIA, "V_g": AMMONIA}.get(name, 1e3 * AMMONIA)
        expected = [number * factor + 273.15 * (name == "T") for number in printed]
        assert table.values(name) == pytest.approx(expected, rel=1e-4), name


@pytest.mark.parametrize(
    ("units", "scales"),
    [
        (("°F", "psia", "ft^3/lb", "Btu/lb", "Btu/(lb °R)"), (6.894757, 0.062428, 2.326, 4.1868)),
        (("K", "bar", "m^3/kg", "kJ/kg", "kJ/(kg K)"), (100, 1, 1, 1)),
        (("K", "MPa", "m^3/kg", "kJ/kg", "kJ/(kg K)"), (1000, 1, 1, 1)),
        (("K", "Pa", "m^3/kg", "J/kg", "J/(kg K)"), (1e-3, 1, 1e-3, 1e-3)),
        (
            ("K", "atm", "L/mol", "cal/mol", "cal/(mol K)"),
            (101.325, 1 / 17.031, 4.184 / 17.031, 4.184 / 17.031),
        ),
    ],
)
def test_units_are_inferred_from_physics(units, scales, tmp_path):
    rows = [["T", "P", "v", "h", "s"]]
    for T, P in STATES:
        numbers = (float(a) / b for a, b in zip([P, *values(T, P, "vhs")], scales, strict=True))
        degrees = float(T) * 1.8 + 32 if units[0] == "°F" else float(T) + 273.15
        rows.append([f"{number:.6g}" for number in (degrees, *numbers)])
    table, _ = only_table(save(tmp_path / "table.csv", rows))
    assert tuple(cells[0].unit.text for cells in table.columns.values()) == units
    assert all("inferred" in cells[0].unit.note for cells in table.columns.values())


def test_a_workbook_is_read_sheet_by_sheet_unless_sheets_are_named(tmp_path):
    sheets = {"Gas": long(), "Boiling": [TEXTBOOK, *saturated_rows()], "Notes": [["From a book"]]}
    path = save(tmp_path / "book.xlsx", sheets)
    reading = read_tables([path])
    assert [[table.name for table in s.tables] for s in reading.sets] == [["Gas"], ["Boiling"]]
    assert "sheet 'Notes'" in reading.unread[0].cause
    together = read_tables([path], sheets=["gas", "Boiling"])
    assert [len(s.tables) for s in together.sets] == [2] and not together.unread
    with pytest.raises(ChlorothermError, match="did you mean 'Boiling'"):
        read_tables([path], sheets=["Boilng"])


@pytest.mark.parametrize("beside", [False, True])
def test_two_tables_in_one_sheet(beside, tmp_path):
    first = [TEXTBOOK, *saturated_rows()]
    if beside:
        rows = [left + right for left, right in zip_longest(first, long(), fillvalue=[""] * 12)]
    else:
        rows = [*first, [], *label_above_each_block()]
    path = save(tmp_path / "both.csv", rows)
    (tables,) = read_tables([path]).sets
    assert [(table.kind, len(table)) for table in tables.tables] == [
        (TableKind.SATURATED, 13),
        (TableKind.SINGLE_PHASE, 24),
    ]


def test_a_sheet_for_each_property_makes_one_table(tmp_path):
    sheets = {WORDS[n]: [[HEAD[n]], *matrix(name)] for n, name in enumerate("vuhs")}
    table, _ = assert_states(save(tmp_path / "book.xlsx", sheets))
    assert table.columns["H"][0].sheet == "Enthalpy"


def test_a_liquid_does_not_show_the_molar_mass(tmp_path):
    rows = [[T, P, f"{0.0015 + 4e-6 * float(T) - 1e-9 * float(P):.6f}"] for T, P in STATES]
    _, tables = only_table(save(tmp_path / "liquid.csv", [long()[0][:3], *rows]))
    assert tables.mass_origin is MassOrigin.NOMINAL


def test_volumes_per_mass_beside_energies_per_mole_show_the_molar_mass(tmp_path):
    rows = [["T [°C]", "P [kPa]", "vg [m^3/kg]", "ug [J/mol]", "hg [J/mol]"]]
    for row in map(saturated, BOILING_TEMPERATURES[-3:]):
        molar = (f"{1e3 * AMMONIA * float(row[name]):.0f}" for name in ("ug", "hg"))
        rows.append([row["T"], row["P"], row["vg"], *molar])
    (tables,) = read_tables([save(tmp_path / "table.csv", rows)]).sets
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=2e-3)


def test_energies_from_two_zeros_do_not_overrule_the_dilute_gas(tmp_path):
    rows = [["T [°C]", "P [kPa]", HEAD[0], "u [J/mol]", "h [J/mol]"]]
    for T, P, v, u, h, _ in long_rows():
        rows.append([T, P, v, f"{17.03 * float(u) - 900:.0f}", f"{17.03 * float(h):.0f}"])
    (tables,) = read_tables([save(tmp_path / "table.csv", rows)]).sets
    assert tables.molar_mass == pytest.approx(AMMONIA, rel=5e-3)


def test_volumes_on_another_basis_need_a_formula_where_nothing_shows_the_molar_mass(tmp_path):
    rows = [
        [T, saturated(T)["vf"], f"{17.03 * float(saturated(T)['hf']):.0f}"]
        for T in BOILING_TEMPERATURES
    ]
    reading = read_tables(
        [save(tmp_path / "t.csv", [["T [°C]", "vf [m^3/kg]", "hf [J/mol]"], *rows])]
    )
    assert list(reading.sets[0].tables[0].columns) == ["T", "H_l"]
    assert "--formula" in reading.unread[0].cause


def test_the_units_of_a_saturated_liquid_alone_are_inferred(tmp_path):
    names = ["T", "P", "vf", "uf", "hf", "sf"]
    rows = [[saturated(T)[name] for name in names] for T in BOILING_TEMPERATURES]
    (table,) = read_tables([save(tmp_path / "table.csv", [names, *rows])]).sets[0].tables
    units = [cells[0].unit.text for cells in table.columns.values()]
    assert units == ["°C", "kPa", "m^3/kg", "kJ/kg", "kJ/kg", "kJ/(kg K)"]


def test_a_formula_that_the_table_contradicts_is_pointed_out(tmp_path):
    (note,) = read_tables([save(tmp_path / "table.csv", long())], formula="CO2").notes
    assert "44.01 g/mol" in note.cause and "17.0" in note.cause


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ("Volume (v, m3/kg)", "V_g", "m3/kg"),
        ("Volume (v)", "V", ""),
        ("Sound Spd. (l, m/s)", "w_l", "m/s"),
        ("Specific Entropy Vapor [kJ/(kg K)]", "S_g", "kJ/(kg K)"),
        ("Internal Energy of Vaporization (kJ/kg)", "dU_vap", "kJ/kg"),
        ("Latent heat, Btu/lb", "dH_vap", "Btu/lb"),
        ("Vapor Pressure (psia)", "P", "psia"),
        ("Liquid Density (lb/ft3)", "rho_l", "lb/ft3"),
        ("Entalpía (kJ/kg)", "H", "kJ/kg"),
        ("Temp (F)", "T", "F"),
        ("h_f", "H_l", ""),
        ("hv–hL (kJ/kg)", "dH_vap", "kJ/kg"),
        ("vg - vf", "dV_vap", ""),
        ("Calor de Vaporização", "dH_vap", ""),
        ("Pressão absoluta (kPa)", "P", "kPa"),
        ("h(fg)", "dH_vap", ""),
        ("SpecificVolume", "V", ""),
        ("Specific heat Cp (kJ/kg K)", "Cp", "kJ/kg K"),
        ("Absolute pressure (kPa, kN/m2)", "P", "kPa"),
        ("Temp.,* °C", "T", "°C"),
        ("TempC", "T", "C"),
        ("Liquid 1/vf", "rho_l", ""),
        ("Cv (J/g*K)", "", None),
        ("P_calc [atm]", "", None),
        ("Surf. Tension (l, N/m)", "", None),
        ("Pressure drop (kPa)", "", None),
        ("Specific heat (kJ/kg K)", "", None),
        ("Gibbs energy (kJ/kg)", "", None),
    ],
)
def test_captions(text, name, unit):
    caption = read_caption(text)
    assert caption.name == name and unit in (None, caption.unit)
