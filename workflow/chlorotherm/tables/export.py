"""A model's tables for people: a folder of CSV files, or a workbook."""

import math
from collections.abc import Mapping
from pathlib import Path

from chlorotherm.model.model import Model
from chlorotherm.project.files import atomic, write_csv
from chlorotherm.tables.table_files import Tables, UnitSystem, write_tables


def facts_of(model: Model) -> list[tuple[str, str]]:
    """What a reader of the tables must know."""
    return [
        ("substance", model.substance),
        ("model", model.name),
        ("reference state", model.reference_state),
        ("valid range", str(model.limits)),
        ("calorie", f"{model.calorie:.6g} J"),
        ("u_ columns", "half-widths of 95% intervals"),
        *(("note", note) for note in model.notes),
    ]


def write_csv_tables(tables: Tables, system: UnitSystem, paths: Mapping[str, Path]) -> None:
    """`paths` has each table, and `about`."""
    write_tables(tables, system, paths)
    write_csv(paths["about"], ("name", "value"), facts_of(system.model))


def write_workbook(tables: Tables, system: UnitSystem, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook()
    about = book.worksheets[0]
    about.title = "about"
    for row, fact in enumerate(facts_of(system.model), start=1):
        for column, text in enumerate(fact, start=1):
            # A name that begins with = must stay text.
            about.cell(row, column, ILLEGAL_CHARACTERS_RE.sub("", text)).data_type = "s"
    about.column_dimensions["A"].width, about.column_dimensions["B"].width = 18, 100
    for name, columns in tables.items():
        sheet, (header, rows) = book.create_sheet(name), system.rows(columns)
        sheet.append(header)
        for numbers in rows:
            sheet.append([number if math.isfinite(number) else None for number in numbers])
        sheet.freeze_panes = "A2"
        for cell in sheet[1]:
            sheet.column_dimensions[cell.column_letter].width = 20
    with atomic(path) as scratch:
        book.save(scratch)
