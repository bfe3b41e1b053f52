"""A data set's file as points of single quantities."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from chlorotherm.errors import InputError, Problem, nearest_name
from chlorotherm.reading.numbers import decimal_mark, is_no_entry, read_number
from chlorotherm.reading.sheet import Sheet, read_sheet
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import Unit, UnitError, parse_unit
from chlorotherm.substance.points import Point, as_density
from chlorotherm.thermo.quantities import DIMENSIONS, FITTED, QUANTITIES, SINGLE_PHASE, fitted_as

_QUANTITIES = [name for name, record in QUANTITIES.items() if record.in_data_sets]
_NAMES = [*_QUANTITIES, *(f"u_{name}" for name in _QUANTITIES), "source"]
_USED = {"T", "dH_f", *filter(fitted_as, _QUANTITIES)}  # the audit quotes dH_f
_UNUSED = {"u_T", *_QUANTITIES} - _USED
_MAY_BE_NEGATIVE = {name for name in _QUANTITIES if QUANTITIES[name].signed}
_NEED_A_PRESSURE = [
    name for name in _QUANTITIES if (QUANTITIES[name].inverse or name) in SINGLE_PHASE
]
_FOOTNOTE = re.compile(r"[^\W\d]{3}.{6}", re.DOTALL)  # a word, and more than a number's length


def _column_units(
    sheet: Sheet, ignore: list[str], molar_mass: float, problems: list[Problem]
) -> dict[str, tuple[int, Unit]]:
    columns = {}
    for index, header in enumerate(sheet.headers):
        if header.name == "source" or header.spellings & set(ignore):
            continue
        try:
            if header.known and not header.unit:
                raise UnitError(f"it has no unit; write the like of '{header.name} [unit]'")
            if header.known:
                unit = parse_unit(header.unit)
                if not (header.name.startswith("u_") and unit.dimension == "fraction"):
                    unit = unit.molar(DIMENSIONS[header.name.removeprefix("u_")], molar_mass)
                columns[header.name] = (index, unit)
            elif header.unit or holds_measurements(sheet, index):
                hint = nearest_name(header.name, _QUANTITIES)
                raise UnitError(f"unknown name; {hint} To leave it out, list it under 'ignore'")
        except UnitError as error:
            cause = f"column '{header.text}': {error}"
            problems.append(Problem(sheet.path, sheet.header_line, cause))
    return columns


def holds_measurements(sheet: Sheet, index: int) -> bool:
    """Numbers, as opposed to remarks or row numbers."""
    numbers = [parse_number(row[index].replace(",", ".")) for _, row in sheet.rows if row[index]]
    counts = numbers and numbers == [numbers[0] + step for step in range(len(numbers))]
    return sum(not math.isnan(number) for number in numbers) > len(numbers) / 2 and not counts


def _read_rows(
    sheet: Sheet, columns: dict[str, tuple[int, Unit]], mark: str | None, problems: list[Problem]
) -> Iterator[tuple[int, list[str], dict[str, float]]]:
    mark = mark or decimal_mark(row[i] for _, row in sheet.rows for i, _ in columns.values())
    for line, row in sheet.rows:
        if _FOOTNOTE.match(row[0]) and not any(row[1:]):
            continue
        values = {}
        for name, (index, unit) in columns.items():
            text = row[index]
            if is_no_entry(text):
                continue
            number = read_number(text, mark or ".")
            value = number * unit.scale if name.startswith("u_") else unit.to_si(number)
            if mark is None and "," in text:
                cause = f"the comma in '{text}' is ambiguous; set 'decimal' for this data set"
            elif math.isnan(number):
                cause = f"'{text[:40]}' is not a number"
            elif value < 0 and name not in _MAY_BE_NEGATIVE:
                cause = f"{text} {unit.text} is below zero"
            else:
                values[name] = value
                continue
            problems.append(Problem(sheet.path, line, f"{name}: {cause}"))
            values[name] = math.nan
        yield line, row, values


def _passed_over(
    sheet: Sheet, columns: Collection[str], ignore: list[str], single_phase: bool
) -> Iterator[str]:
    for index, header in enumerate(sheet.headers):
        name = header.name
        measured = header.name.removeprefix("u_")
        if name == "source" or header.spellings & set(ignore):
            continue
        if name not in columns:
            fault = "is no quantity"
        elif name in _UNUSED or (name == "u_P" and single_phase):
            fault = "is not used by any fit"
        elif measured not in columns:
            fault = f"has no column '{measured}' beside it"
        else:
            continue
        if any(row[index] for _, row in sheet.rows):
            yield f"column '{header.text}' {fault}; list it under 'ignore' to silence this"


def _lacks_pressure(name: str) -> str:
    """What to tell a user whose column of one phase has no P beside it."""
    fitted = QUANTITIES[name].inverse or name
    others = [other for other, record in FITTED.items() if record.at_a_pressure == fitted]
    if fitted == "Cp":
        others.append("Cp_ideal")
    return f"a column '{name}' needs 'P'; without one, name it {' or '.join(others)}"


def _row_points(
    like: Point, values: dict[str, float], relative: Collection[str], single_phase: bool
) -> tuple[list[Point], list[str]]:
    """A row's points, and what is wrong with it. `relative` names the uncertainties in %."""
    state = ("T", "P") if single_phase else ("T",)
    if values and (absent := [name for name in state if name not in values]):
        return [], [f"the row has no {absent[0]}"]
    points, faults = [], []
    for name, value in values.items():
        if name in state or name.startswith("u_"):
            continue
        if name not in _MAY_BE_NEGATIVE and (value == 0 or values["T"] == 0):
            if not QUANTITIES[name].vanishes:
                faults.append(f"T or {name} is zero")
            continue
        u = values.get(f"u_{name}") or math.nan
        if u > 0 and f"u_{name}" in relative:
            u *= abs(value)
        P = values["P"] if single_phase else math.nan
        point = replace(like, quantity=name, T=values["T"], value=value, u=u, P=P)
        points.append(as_density(point))
    return points, faults


def read_points(
    template: Point,
    molar_mass: float,
    ignore: list[str],
    mark: str | None,
    notes: list[Problem] | None = None,
) -> list[Point]:
    """Read the file of `template`, whose source, kind and weight every point takes.

    What the file holds beside the points is told in `notes`.
    """
    sheet = read_sheet(template.file, _NAMES)
    problems: list[Problem] = []
    columns = _column_units(sheet, ignore, molar_mass, problems)
    names = [header.name for header in sheet.headers]
    if "T" not in names:
        problems.append(Problem(sheet.path, sheet.header_line, "there is no column 'T'"))
    of_one_phase = [name for name in columns if name in _NEED_A_PRESSURE]
    single_phase = bool(of_one_phase)
    if single_phase and "P" not in names:
        problems.append(Problem(sheet.path, sheet.header_line, _lacks_pressure(of_one_phase[0])))
    if problems:
        raise InputError(*problems)
    if notes is not None:
        causes = list(_passed_over(sheet, columns, ignore, single_phase))
        causes += [unit.note for name, (_, unit) in columns.items() if unit.note and name == "P"]
        notes += sheet.notes
        notes += [Problem(sheet.path, sheet.header_line, cause) for cause in causes]

    relative = [name for name, (_, unit) in columns.items() if unit.dimension == "fraction"]
    points = []
    for line, row, values in _read_rows(sheet, columns, mark, problems):
        own_source = row[names.index("source")] if "source" in names else ""
        like = replace(template, line=line, source=own_source or template.source)
        found, faults = _row_points(like, values, relative, single_phase)
        points += found
        problems.extend(Problem(sheet.path, line, fault) for fault in faults)
    if not points and not problems:
        problems.append(Problem(sheet.path, sheet.header_line, "the table holds no data yet"))
    if problems:
        raise InputError(*problems)
    return points
