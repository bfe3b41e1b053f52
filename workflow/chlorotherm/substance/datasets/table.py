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
from chlorotherm.thermo.quantities import DIMENSIONS

# Only printed tables have these. Here a column `u` is somebody's uncertainty.
_QUANTITIES = [name for name in DIMENSIONS if name not in ("U", "U_l", "U_g", "dU_vap", "dV_vap")]
_NAMES = [*_QUANTITIES, *(f"u_{name}" for name in _QUANTITIES), "source"]
_NEVER_FITTED = {"H", "H_l", "H_g", "S", "S_l", "S_g", "dS_vap", "u_T"}
_MAY_BE_NEGATIVE = {"B", "dH_f", "H", "H_l", "H_g", "S", "S_l", "S_g"}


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
        if len(row[0]) > 8 and not any(row[1:]) and re.match(r"[^\W\d]{3}", row[0]):
            continue  # a footnote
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
        name, measured = header.name, header.name.removeprefix("u_")
        if name == "source" or header.spellings & set(ignore):
            continue
        if name not in columns:
            fault = "is no quantity"
        elif name in _NEVER_FITTED or (name == "u_P" and single_phase):
            fault = "is not used by any fit"
        elif measured not in columns:
            fault = f"has no column '{measured}' beside it"
        else:
            continue
        if any(row[index] for _, row in sheet.rows):
            yield f"column '{header.text}' {fault}; list it under 'ignore' to silence this"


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
    single_phase = not {"V", "rho", "Cp", "w"}.isdisjoint(columns)
    if single_phase and "P" not in names:
        cause = (
            "a column 'V', 'rho', 'Cp' or 'w' needs 'P'; without one, name it rho_l, rho_g, "
            "Cp_ideal, Cp_l or w_l"
        )
        problems.append(Problem(sheet.path, sheet.header_line, cause))
    if problems:
        raise InputError(*problems)
    if notes is not None:
        causes = [*_passed_over(sheet, columns, ignore, single_phase)]
        causes += [unit.note for name, (_, unit) in columns.items() if unit.note and name == "P"]
        notes += [*sheet.notes, *(Problem(sheet.path, sheet.header_line, c) for c in causes)]

    points = []
    for line, row, values in _read_rows(sheet, columns, mark, problems):
        needed = ("T", "P") if single_phase else ("T",)
        if values and (absent := [name for name in needed if name not in values]):
            problems.append(Problem(sheet.path, line, f"the row has no {absent[0]}"))
            continue
        source = (row[names.index("source")] if "source" in names else "") or template.source
        for name, value in values.items():
            if name in needed or name.startswith("u_"):
                continue
            if name not in _MAY_BE_NEGATIVE and (value == 0 or values["T"] == 0):
                if name not in ("dH_vap", "dS_vap", "Cp_ideal"):  # these vanish at Tc or 0 K
                    problems.append(Problem(sheet.path, line, f"T or {name} is zero"))
                continue
            u = values.get(f"u_{name}") or math.nan
            if u > 0 and columns[f"u_{name}"][1].dimension == "fraction":
                u *= abs(value)
            pressure = values["P"] if single_phase else math.nan
            found = replace(template, quantity=name, T=values["T"], value=value, u=u, P=pressure)
            points.append(as_density(replace(found, line=line, source=source)))
    if not points and not problems:
        problems.append(Problem(sheet.path, sheet.header_line, "the table holds no data yet"))
    if problems:
        raise InputError(*problems)
    return points
