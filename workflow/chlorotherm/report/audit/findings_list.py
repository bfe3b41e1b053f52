"""Findings of several papers as one ranked list."""

from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.audit.findings import rank
from chlorotherm.errors import collecting
from chlorotherm.paper.paper import Equation
from chlorotherm.project.files import write_csv
from chlorotherm.project.paths import folders_in, paper_folders
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ICE_POINT

COLUMNS = (
    *("substance", "paper", "file", "line", "quantity", "printed", "expected", "suggested"),
    *("kind", "confidence", "status", "evidence", "grade", "group", "cells", "sheet", "column"),
)
_FIRST_COLUMNS = ",".join(COLUMNS[: COLUMNS.index("evidence") + 1])  # in every release


def holds_only_findings(path: Path) -> bool:
    """Whether a file is empty, or a list of findings to which nobody has added a column."""
    if not path.is_file():
        return False
    with path.open(encoding="utf-8", errors="replace") as stream:
        header = stream.readline(1000).rstrip("\n")
    is_our_header = header.startswith(_FIRST_COLUMNS) and set(header.split(",")) <= set(COLUMNS)
    return is_our_header or path.stat().st_size == 0


def _suits(substance: Substance, equation: Equation) -> str:
    """How well a printed equation fits the independent data of its substance."""
    T, values = arrays(select(substance.points(papers=False), equation.of))
    numbers = {cell.quantity: cell.guess for cell in equation.constants.cells}
    inside = equation.covers(T)
    if not inside.any() or set(numbers) != set(equation.names):
        return ""
    deviations = equation.curve(numbers, substance.Tc, ICE_POINT)(T[inside]) / values[inside] - 1
    return f", whose substance they fit within {100 * np.max(np.abs(deviations)):.1f}%"


def _owner(finding: dict[str, Any]) -> str:
    """Another substance's paper that prints most of these constants."""
    own, printed = Path(finding["file"]).resolve().parents[2], finding["as_printed"]
    others = (folder for folder in folders_in(own.parent) if folder != own)
    for paper in (paper for folder in others for paper in paper_folders(folder)):
        with collecting([]):  # another folder's faults are no concern of this audit
            substance = Substance(paper.parents[1])
            for equation in substance.paper(paper.name, corrected=False).equations:
                same = sum(printed.get(c.quantity) == c.text for c in equation.constants.cells)
                if 2 * same > len(equation.names):
                    return (
                        f" {same} of these {len(equation.names)} constants also stand in the "
                        f"{substance.name} paper{_suits(substance, equation)}."
                    )
    return ""


def name_owners(results: list[dict[str, Any]]) -> None:
    """Add to each set of foreign constants the neighbouring paper that it comes from."""
    for finding in (finding for result in results for finding in result["findings"]):
        if finding["kind"] == "foreign_constants":
            finding["evidence"] += _owner(finding)


def finding_rows(results: list[dict[str, Any]]) -> list[list[Any]]:
    """Under COLUMNS, with the gravest first."""
    findings = sorted(
        (f for result in results for f in result["findings"]),
        key=lambda f: rank(f["kind"], f["size"]),
    )
    return [[finding[name] for name in COLUMNS] for finding in findings]


def write_findings(results: list[dict[str, Any]], path: Path) -> None:
    write_csv(path, COLUMNS, finding_rows(results))
