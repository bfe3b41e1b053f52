"""The audit's page: the printed tables to proofread, and the evidence on any cell chosen."""

import math
import shlex
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from chlorotherm.audit.findings import Audit, Kind, Status
from chlorotherm.errors import Problem
from chlorotherm.reading.citations import short_citation
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.printed import Cell, Table, TableKind
from chlorotherm.report.audit.arrangement import (
    CellState,
    Isotherm,
    cell_states,
    isotherms,
    value_names,
)
from chlorotherm.report.audit.record import Record, constants_of, coverage
from chlorotherm.report.audit.text import how_read, place, table_title
from chlorotherm.report.notation import percent, symbols, unit_label
from chlorotherm.report.pages import write_page
from chlorotherm.report.typesetting import notation

_MOST_CELLS = 40_000  # of a larger table, a browser gets only the rows with findings
_RELATIVE = ("pressure", "molar volume", "molar density")  # these span decades


@dataclass
class _Box:
    """One box of a table on the page: a printed cell that can be chosen, or a mere heading."""

    text: str = ""
    index: int | None = None
    state: str = ""
    repair: str = ""
    heading: bool = False
    span: int = 1


@dataclass
class _View:
    title: str
    path: Path
    sentences: list[str]
    coverage: Record
    head: list[_Box] = field(default_factory=list)
    bands: list[list[list[_Box]]] = field(default_factory=list)  # rows that are shown together
    units: str = ""  # of a T × P grid, whose lines have no room for them
    abridged: bool = False


def _figure(value: float, digits: int = 7) -> float | None:
    return float(f"{value:.{digits}g}") if math.isfinite(value) else None


def _heading(name: str, cells: list[Cell]) -> str:
    unit = unit_label(cells[0].unit.text)
    return notation(f"{name}, {unit}" if unit else name)


class _Page:
    def __init__(self) -> None:
        self.views: list[_View] = []
        self.findings: list[Record] = []
        self.columns: list[Record] = []
        self.cells: list[list[Any]] = []  # audit_page.js names the items
        self._index: dict[Cell, int] = {}
        self._numbers: dict[Cell, list[int]] = defaultdict(list)
        self._repairs: dict[Cell, str] = {}

    def add(self, audit: Audit, result: Record) -> None:
        self._audit, self._states = audit, cell_states(audit)
        first = len(self.findings)
        for number, finding in enumerate(audit.findings, start=first):
            self._repairs |= finding.corrections
            for cell in finding.cells:
                self._numbers[cell].append(number)
        self._misnamed = {
            (f.cell.file, f.cell.sheet, f.cell.quantity)
            for f in audit.findings
            if f.kind == Kind.UNIT
        }
        for table in sorted(audit.tables, key=lambda table: table.kind is TableKind.OTHER):
            if table.cells():
                self._add_table(table)
        if constants := constants_of(audit):
            self._add_constants(constants)
        for finding, record in zip(audit.findings, result["findings"], strict=True):
            can_accept = record["status"] == Status.OPEN and finding.kind != Kind.ERRATUM
            at = f"{finding.cell.file.name}:{finding.cell.line}:{finding.cell.quantity}"
            self.findings.append(
                record
                | {
                    "place": place(record),
                    "table": finding.cell.sheet or finding.cell.file.name,
                    "index": self._index.get(finding.cell),
                    "count": len(finding.cells),
                    "at": f"--at {shlex.quote(at)}" if audit.paper and can_accept else "",
                }
            )

    def _column(self, name: str, cells: list[Cell], table: Table | None = None) -> int:
        axes = {}
        if table and table.kind is not TableKind.OTHER:
            keys = ("T", "P") if table.kind is TableKind.SINGLE_PHASE else ("T",)
            axes = {k: unit_label(table.columns[k][0].unit.text) for k in keys if k in table}
        self.columns.append(
            {
                "symbol": notation(name),
                "unit": unit_label(cells[0].unit.text),
                "relative": cells[0].unit.dimension in _RELATIVE,
                "table": table_title(table) if table else cells[0].file.name,
                "axes": axes,
            }
        )
        return len(self.columns) - 1

    def _register(self, cell: Cell, column: int, T: float = math.nan, P: float = math.nan) -> None:
        if cell in self._index or (cell.blank and cell not in self._numbers):
            return
        expected = tolerance = residual = math.nan
        if expectation := self._audit.expectations.get(cell):
            misnamed = (cell.file, cell.sheet, cell.quantity) in self._misnamed
            printed = self._audit.value(cell) if misnamed else cell.guess
            scale = cell.unit.scale
            if self.columns[column]["relative"] and expectation.expected:
                scale = abs(expectation.expected) / 100
            expected = math.nan if misnamed else cell.unit.from_si(expectation.expected)
            if expectation.tolerance > 0:  # to the digits that mean something
                expected = round(
                    expected, 1 - math.floor(math.log10(expectation.tolerance / cell.unit.scale))
                )
            tolerance, residual = (
                expectation.tolerance / scale,
                (printed - expectation.expected) / scale,
            )
        self._index[cell] = len(self.cells)
        address = f"row {cell.line}, column {column_letter(cell.column)}"
        self.cells.append(
            [
                column,
                address if cell.column else f"line {cell.line}",
                *(_figure(T), _figure(P), _figure(expected)),
                *(_figure(tolerance, 2), _figure(residual, 3)),
                self._numbers.get(cell, []),
            ]
        )

    def _box(self, cell: Cell, heading: bool = False, span: int = 1) -> _Box:
        state = self._states.get(cell, "")
        return _Box(
            cell.text, self._index.get(cell), state, self._repairs.get(cell, ""), heading, span
        )

    def _add_constants(self, cells: list[Cell]) -> None:
        view = _View(cells[0].file.name, cells[0].file, [], coverage(self._audit, cells))
        view.head = [_Box(text, heading=True) for text in ("line", "constant", "printed")]
        for cell in cells:
            self._register(cell, self._column(cell.quantity, [cell]))
            labels = (str(cell.line), _heading(cell.quantity, [cell]))
            view.bands.append([[*(_Box(text, heading=True) for text in labels), self._box(cell)]])
        self.views.append(view)

    def _add_table(self, table: Table) -> None:
        cells = table.cells()
        view = _View(
            table_title(table), table.path, [*how_read(table)], coverage(self._audit, cells)
        )
        rows = list(range(len(table)))
        if len(cells) > _MOST_CELLS:
            view.abridged = True
            rows = [n for n in rows if any(c[n] in self._numbers for c in table.columns.values())]
        keys = [
            [table.columns[name][0].unit.from_si(self._audit.value(c)) for c in table.columns[name]]
            if name in table
            else [math.nan] * len(table)
            for name in ("T", "P")
        ]
        for name, column in table.columns.items():
            number = self._column(name, column, table)
            for row in rows:
                self._register(column[row], number, keys[0][row], keys[1][row])
        if not view.abridged and (bands := isotherms(table)):
            self._set_out_as_grid(view, table, bands)
        else:
            headings = ["row", *(_heading(name, column) for name, column in table.columns.items())]
            view.head = [_Box(text, heading=True) for text in headings]
            for row in rows:
                own = [column[row] for column in table.columns.values()]
                line = _Box(str(max(cell.line for cell in own)), heading=True)
                view.bands.append([[line, *map(self._box, own)]])
        self.views.append(view)

    def _label(self, cells: list[Cell], span: int = 1) -> _Box:
        """A heading for many states. If their labels are one printed cell, it is that cell."""
        if len(set(cells)) == 1:
            return self._box(cells[0], heading=True, span=span)
        return _Box(cells[0].text, heading=True, span=span)

    def _set_out_as_grid(self, view: _View, table: Table, bands: list[Isotherm]) -> None:
        T, P = table.columns["T"], table.columns["P"]
        view.head = [_Box(_heading("T", T), heading=True), _Box(_heading("P", P), heading=True)]
        view.units = Markup("; ").join(_heading(n, table.columns[n]) for n in value_names(table))
        in_headings = set()
        for rows in zip(*(band.states for band in bands), strict=True):
            cells = [P[row] for row in rows if row is not None]
            view.head.append(label := self._label(cells))
            in_headings.add(label.index)
            if cells[0].unit.scale != P[0].unit.scale:
                label.text += f" {unit_label(cells[0].unit.text)}"
        for band in bands:
            own = [T[row] for row in band.states if row is not None]
            label = _Box("Sat.", heading=True) if band.at_saturation else self._label(own)
            lines = list(self._lines_of(table, band, in_headings | {label.index}))
            label.span = len(lines)
            lines[0].insert(0, label)
            view.bands.append(lines)

    def _lines_of(
        self, table: Table, band: Isotherm, shown: set[int | None]
    ) -> Iterator[list[_Box]]:
        """A line for each property, and for T or P where a state's own label is in question."""
        for name in ("T", "P", *value_names(table)):
            cells = [None if row is None else table.columns[name][row] for row in band.states]
            if name in ("T", "P") and not (name == "T" and band.at_saturation):
                doubted = (c in self._numbers and self._index[c] not in shown for c in cells)
                cells = [
                    c if doubt else None for c, doubt in zip(cells, list(doubted), strict=True)
                ]
                if not any(cells):
                    continue
            boxes = (self._box(cell) if cell else _Box() for cell in cells)
            yield [_Box(symbols(name), heading=True), *boxes]


def write_audit_page(
    audits: Sequence[Audit],
    results: Sequence[Record],
    path: Path,
    root: Path | None,
    notes: Sequence[Problem | str] = (),
    unread: Sequence[Problem] = (),
) -> None:
    """One paper's audit, or the audits of the files of one call."""
    page = _Page()
    for audit, result in zip(audits, results, strict=True):
        page.add(audit, result)
    paper = audits[0].paper
    authors = short_citation(results[0]["citation"] or results[0]["paper"])
    files = dict.fromkeys(view.path.name for view in page.views)
    write_page(
        "audit.html",
        path,
        root,
        title=f"{authors} on {results[0]['name']}" if paper else ", ".join(files),
        citation=results[0]["citation"],
        accept=f"chlorotherm accept {shlex.quote(paper.folder.as_posix())}" if paper else "",
        notes=[*notes, *(paper.reading.notes if paper else ())],
        not_audited=[*unread, *(text for result in results for text in result["not_audited"])],
        page=page,
        symbols=symbols,
        percent=percent,
        faulty=(CellState.MISPRINTED, CellState.AT_SOURCE),
    )
