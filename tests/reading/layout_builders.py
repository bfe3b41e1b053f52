"""Synthetic tables of ammonia in every layout, and the check that one was read rightly."""

from pathlib import Path

import pytest

from chlorotherm.reading.grid import Grid, trimmed
from chlorotherm.reading.table_reader import read_tables
from tests.printed_tables import (
    BOILING_TEMPERATURES,
    PRESSURES,
    TEMPERATURES,
    boiling_point,
    gas,
    saturated,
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


def grid(*lines):
    """A grid from lines with commas between their fields."""
    path = Path("table.csv")
    return Grid(path, list(trimmed(path, enumerate((line.split(",") for line in lines), start=1))))
