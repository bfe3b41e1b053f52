"""A paper's table file as columns of printed cells. Damage in a cell is kept for the audit."""

import re
from collections.abc import Callable
from pathlib import Path

from chlorotherm.data.dataset import decimal_mark, holds_measurements
from chlorotherm.data.printed import Cell
from chlorotherm.data.quantities import DIMENSIONS
from chlorotherm.data.sheet import read_sheet
from chlorotherm.data.text import plain
from chlorotherm.data.units import Unit, UnitError
from chlorotherm.errors import InputError, Problem, nearest_name

_REQUIRED_COLUMNS = {
    "superheated": ("T", "P"),
    "saturated": ("T",),
    "surface_tension": ("T",),
    "pressures": ("T", "P_calc", "P_obs"),
    "simpson": ("P", "T_from", "T_to", "dH_calc", "dH_table"),
    "liquid_heat_capacity": ("T", "Cs_calc"),
}


def _without_house_style(texts: list[str], decimal_comma: bool) -> list[str]:
    """Undo a notation that a whole column keeps to. In a few cells only, it would be damage."""
    texts = [
        plain(text) if re.search(r"\d", text) and re.search("[\xa0\u202f]", text) else text
        for text in texts
    ]
    for pattern in (r"\(([\d., ]+)\)", r"([\d., ]+)-"):
        negative = [match for text in texts if (match := re.fullmatch(pattern, text))]
        if len(negative) > 2 and not any(plain(text).startswith("-") for text in texts):
            texts = [re.sub(f"^{pattern}$", r"-\1", text) for text in texts]
    for separator in ". '" if decimal_comma else ", '":
        grouped = re.compile(rf"-?[1-9]\d{{0,2}}({re.escape(separator)}\d{{3}})+([.,]\d+)?")
        count = sum(bool(grouped.fullmatch(plain(text))) for text in texts)
        others = sum(
            bool(re.fullmatch(r"-?(\d{5,}[.,]?\d*|\d\d?[.,]\d{3})", t)) and not grouped.fullmatch(t)
            for t in texts
        )
        if count > 2 and count > 10 * others:
            texts = [t.replace(separator, "") if grouped.fullmatch(plain(t)) else t for t in texts]
    return [text.replace(",", ".") for text in texts] if decimal_comma else texts


def read_printed_columns(
    path: Path, unit_of: Callable[[str, str | None], Unit], is_main: bool
) -> dict[str, list[Cell]]:
    """The columns that have a unit. In a main table, an unknown column of numbers is refused."""
    required = _REQUIRED_COLUMNS.get(path.stem, ())
    sheet = read_sheet(path, DIMENSIONS if is_main else required)
    comma = (
        sheet.delimiter in (";", "\t")
        and decimal_mark(text for _, row in sheet.rows for text in row) == ","
    )
    columns, problems = {}, []
    for index, header in enumerate(sheet.headers):
        try:
            if is_main and not header.known and (header.unit or holds_measurements(sheet, index)):
                raise UnitError(f"unknown name; {nearest_name(header.name, DIMENSIONS)}")
            if header.known and not header.unit:
                raise UnitError("it has no unit")
            if header.unit:
                unit = unit_of(header.unit, DIMENSIONS.get(header.name))
                texts = _without_house_style([row[index] for _, row in sheet.rows], comma)
                columns[header.name] = [
                    Cell(path, line, header.name, text, unit)
                    for (line, _), text in zip(sheet.rows, texts, strict=True)
                ]
        except UnitError as error:
            problems.append(f"column '{header.text}': {error}")
    problems = problems or [
        f"there is no column '{name}'" for name in required if name not in columns
    ]
    if problems or not sheet.rows:
        raise InputError(
            *(
                Problem(path, sheet.header_line, cause)
                for cause in problems or ["the table has no rows"]
            )
        )
    return columns
