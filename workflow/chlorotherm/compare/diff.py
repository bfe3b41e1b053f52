"""Printed, `published` and `refit` side by side, one row a number."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from chlorotherm.paper.paper import Paper
from chlorotherm.project.files import write_csv
from chlorotherm.project.paths import PAPER_MODELS
from chlorotherm.reading.printed import Cell
from chlorotherm.tables.table_files import Tables
from chlorotherm.thermo.constants import ATM

Row = dict[str, Any]
_PLACE = ["table", "file", "line", "quantity", "case", "T [K]", "P [atm]", "unit"]
_VALUES = ["printed", "corrected", *PAPER_MODELS]
_DISTANCES = [f"{model}_{measure}" for model in PAPER_MODELS for measure in ("percent", "digits")]
COLUMNS = [*_PLACE, *_VALUES, *_DISTANCES, "origin", "cause", "printed_as"]
# The columns that say which state a row is of, where that is more than T.
_LABELS = {"superheated": ("T", "P"), "simpson": ("P", "T_from", "T_to")}
_DISTANCE_DECIMALS = 5


def compare(table: str, read: Cell, mended: Cell, values: dict[str, float], **more: Any) -> Row:
    """`values` are the models', in SI. Distances are from the print, after any erratum."""
    row: Row = {
        "table": table,
        "file": read.file.name,
        "line": read.line,
        "quantity": mended.quantity,
        "unit": read.unit.text,
        "printed": read.text,
        "printed_as": read.quantity if read.quantity != mended.quantity else "",
        "corrected": mended.text if mended.text != read.text else "",
    }
    for model, value in values.items():
        row[model] = float(mended.unit.from_si(value))
        row[f"{model}_percent"] = (
            100 * (row[model] / mended.number - 1) if mended.number else np.nan
        )
        row[f"{model}_digits"] = (value - mended.value) / mended.resolution
    return row | more


def cell_rows(
    as_read: Paper, paper: Paper, computed: dict[str, Tables], extra: Callable[[str, str, int], Row]
) -> list[Row]:
    """Every cell that a model regenerates. `extra` adds fields by table, column and row."""
    rows = []
    for name, columns in computed[PAPER_MODELS[0]].items():
        read = as_read.require_table(name)
        mended = paper.require_table(name)
        labels = [label for label in _LABELS.get(name, ("T",)) if label in mended]
        compared = [column for column in columns if column in read and column not in labels]
        T, P = mended.values("T"), mended.values("P") / ATM
        for index in range(len(read)):
            state = [mended.columns[label][index] for label in labels]
            case = ", ".join(f"{cell.text} {cell.unit.text}" for cell in state)
            place = {"case": case, "T [K]": T[index], "P [atm]": P[index]}
            for column in compared:
                cell = read.columns[column][index]
                if cell.blank:
                    continue
                values = {model: tables[name][column][index] for model, tables in computed.items()}
                more = place | extra(name, column, index)
                rows.append(compare(name, cell, mended.columns[column][index], values, **more))
    return rows


def frame(rows: list[Row]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=COLUMNS)
    texts = ["file", "case", "unit", "printed", "corrected", "origin", "cause", "printed_as"]
    table[texts] = table[texts].astype(object).fillna("")
    return table


def median_volume_distance(diff: pd.DataFrame) -> float | None:
    """Of the refit from the readable superheated volumes, in percent."""
    volumes = diff[(diff["table"] == "superheated") & (diff["quantity"] == "V")]
    readable = volumes[pd.to_numeric(volumes["printed"], errors="coerce").notna()]
    median = readable["refit_percent"].abs().fillna(np.inf).median()
    return round(float(median), 4) if np.isfinite(median) else None


def by_table(diff: pd.DataFrame) -> dict[str, list[Any]]:
    return {str(name): rows.to_dict("records") for name, rows in diff.groupby("table", sort=False)}


def write_diff(parts: list[pd.DataFrame], path: Path) -> None:
    decimals = dict.fromkeys(_DISTANCES, _DISTANCE_DECIMALS)
    rows = (row for part in parts for row in part.round(decimals).itertuples(index=False))
    write_csv(path, COLUMNS, rows)
