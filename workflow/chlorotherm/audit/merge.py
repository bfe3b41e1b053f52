"""Findings of several papers as one ranked list."""

from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.audit.findings import rank
from chlorotherm.data.substance import Substance, arrays, select
from chlorotherm.errors import collecting
from chlorotherm.files import write_csv
from chlorotherm.layout import folders_in, paper_folders

COLUMNS = (
    *("substance", "paper", "file", "line", "quantity", "printed", "expected", "suggested"),
    *("kind", "confidence", "status", "evidence", "grade", "group", "cells"),
)


def _owner(finding: dict[str, Any]) -> str:
    """Another substance's paper that prints these constants, and how well they suit it."""
    own = Path(finding["file"]).parents[2]
    for folder in folders_in(own.resolve().parent):
        for paper in paper_folders(folder) if folder != own.resolve() else ():
            with collecting([]):  # another folder's faults are no concern of this audit
                substance = Substance(folder)
                for equation in substance.paper(paper.name, corrected=False).equations:
                    same = [
                        c
                        for c in equation.constants.cells
                        if finding["as_printed"].get(c.quantity) == c.text
                    ]
                    if 2 * len(same) <= len(equation.names):
                        continue
                    words = f" {len(same)} of these {len(equation.names)} constants also stand in the {substance.name} paper"
                    T, values = arrays(
                        select(
                            substance.points(papers=False),
                            equation.of,
                            lambda p: equation.covers(np.array(p.T)).item(),
                        )
                    )  # noqa: B023
                    if not len(T):
                        return words + "."
                    curve = equation.curve(
                        {c.quantity: c.guess for c in equation.constants.cells},
                        substance.Tc,
                        273.15,
                    )
                    return f"{words}, whose substance they fit within {100 * np.max(np.abs(curve(T) / values - 1)):.1f}%."
    return ""


def name_owners(results: list[dict[str, Any]]) -> None:
    """Add to each set of foreign constants the paper under the same raw_data/ that it comes from."""
    for finding in (finding for result in results for finding in result["findings"]):
        if finding["kind"] == "foreign_constants":
            finding["evidence"] += _owner(finding)


def write_findings(results: list[dict[str, Any]], path: Path) -> None:
    findings = sorted(
        (f for result in results for f in result["findings"]),
        key=lambda f: rank(f["kind"], f["size"]),
    )
    write_csv(path, COLUMNS, ([finding[name] for name in COLUMNS] for finding in findings))
