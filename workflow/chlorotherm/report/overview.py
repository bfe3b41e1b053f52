"""What the front page shows of each paper and each substance."""

from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.model.file import read_model
from chlorotherm.reading.citations import short_citation
from chlorotherm.tables.table_files import read_tables
from chlorotherm.thermo.constants import ATM

Record = dict[str, Any]
_FINDINGS_SHOWN = 3
_ORDER = {"single-phase": 0, "saturated": 1}


def _runs(rows: list[str]) -> dict[str, str]:
    """For each state, an SVG path of its cells, a unit square each."""
    paths: dict[str, str] = {}
    for y, row in enumerate(rows):
        x = 0
        for state, run in groupby(row):
            length = len(list(run))
            paths[state] = paths.get(state, "") + f"M{x} {y}h{length}v1h-{length}z"
            x += length
    return {state: path for state, path in paths.items() if state != " "}


def _weightiest(findings: list[Record]) -> list[tuple[int, Record]]:
    """One finding a kind, with its rank: what is wrong with the science, then with the print."""
    first: dict[str, tuple[int, Record]] = {}
    for rank, finding in enumerate(findings):
        first.setdefault(finding["kind"], (rank, finding))
    science: list[tuple[int, Record]] = []
    others = []
    for rank, finding in first.values():
        is_grave = finding["group"] == "science" and finding["grade"] == "high"
        if is_grave and len(science) < _FINDINGS_SHOWN - 1:
            science.append((rank, finding))
        elif finding["kind"] != "unchecked":
            others.append((rank, finding))
    return (science + others)[:_FINDINGS_SHOWN]


def paper_card(folder: Path, audit: Record, summary: Record | None) -> Record:
    """`summary` is that of the paper's diff, if it has one."""
    panels = [
        {
            "label": name or picture["name"].replace("_", " "),
            "width": max(map(len, rows)),
            "height": len(rows),
            "paths": _runs(rows),
        }
        for picture in sorted(
            audit["pictures"], key=lambda picture: _ORDER.get(picture["kind"], len(_ORDER))
        )
        for name, rows in picture["panels"].items()
        if rows
    ]
    every_row = (row for p in audit["pictures"] for rows in p["panels"].values() for row in rows)
    return {
        "folder": folder,
        "name": audit["name"],
        "authors": short_citation(audit["citation"]) or audit["paper"].replace("_", " "),
        "panels": panels,
        "states": Counter("".join(every_row)),
        "statuses": Counter(finding["status"] for finding in audit["findings"]),
        "not_audited": len(audit["not_audited"]),
        "findings": _weightiest(audit["findings"]),
        "numbers": sum(row["numbers"] for row in audit["coverage"]),
        "summary": summary,
    }


def substance_row(model_file: Path, table_files: list[Path], warnings: Path) -> Record:
    """Accuracy is the median half-width of the tables' 95% intervals, in percent."""
    model = read_model(model_file)
    tables = read_tables(model, table_files)

    def accuracy(table: str, name: str) -> float:
        with np.errstate(all="ignore"):
            return 100 * float(np.nanmedian(tables[table][f"u_{name}"] / tables[table][name]))

    return {
        "folder": warnings.parent,
        "model": model,
        "boiling_T": float(model.saturation(P=ATM, errors="flag").T),
        "P_max": model.limits.P_max / ATM,
        "accuracy": [
            *(accuracy("saturated", name) for name in ("P", "V_l", "dH_vap")),
            accuracy("superheated", "V"),
        ],
        "warnings": len(warnings.read_text(encoding="utf-8").splitlines()),
    }
