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
COLUMNS = [
    *(
        "table",
        "file",
        "line",
        "quantity",
        "case",
        "T [K]",
        "P [atm]",
        "unit",
        "printed",
        "corrected",
        *PAPER_MODELS,
    ),
    *(f"{model}_{measure}" for model in PAPER_MODELS for measure in ("percent", "digits")),
    *("origin", "cause", "printed_as"),
]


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
        read, mended = as_read.require_table(name), paper.require_table(name)
        labels = [
            n
            for n in (
                ("T", "P")
                if name == "superheated"
                else ("P", "T_from", "T_to")
                if name == "simpson"
                else ("T",)
            )
            if n in mended
        ]
        T, P = mended.values("T"), mended.values("P") / ATM
        for index in range(len(read)):
            case = ", ".join(
                f"{mended.columns[n][index].text} {mended.columns[n][index].unit.text}"
                for n in labels
            )
            for column in columns:
                if (
                    column in read
                    and column not in labels
                    and not read.columns[column][index].blank
                ):
                    values = {
                        model: tables[name][column][index] for model, tables in computed.items()
                    }
                    place = {"case": case, "T [K]": T[index], "P [atm]": P[index]} | extra(
                        name, column, index
                    )
                    rows.append(
                        compare(
                            name,
                            read.columns[column][index],
                            mended.columns[column][index],
                            values,
                            **place,
                        )
                    )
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
    distances = dict.fromkeys(
        (name for name in COLUMNS if name.endswith(("_percent", "_digits"))), 5
    )
    write_csv(
        path,
        COLUMNS,
        (row for part in parts for row in part.round(distances).itertuples(index=False)),
    )
