"""The audit's page: the printed tables to proofread, and the evidence on any cell chosen."""

import math
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from markupsafe import Markup

from chlorotherm.audit.findings import Audit, Finding, Kind, Status
from chlorotherm.errors import Problem
from chlorotherm.reading.citations import short_citation
from chlorotherm.reading.printed import Cell, Table, TableKind
from chlorotherm.report.audit.arrangement import (
    CellState,
    Isotherm,
    cell_states,
    isotherms,
    value_names,
)
from chlorotherm.report.audit.page_cells import CellEvidence
from chlorotherm.report.audit.record import Record, constants_of, coverage
from chlorotherm.report.audit.text import how_read, place, table_title
from chlorotherm.report.notation import percent, symbols, unit_label
from chlorotherm.report.pages import write_page
from chlorotherm.report.typesetting import notation

_MOST_CELLS = 40_000  # of a larger table, a browser gets only the rows with findings


@dataclass
class _Box:
    """One box of a table on the page: a printed cell that can be chosen, or a mere heading."""

    text: str = ""
    index: int | None = None  # of the cell's evidence
    state: str = ""
    repair: str = ""
    heading: bool = False
    span: int = 1  # rows


@dataclass
class _View:
    """One table on the page."""

    title: str
    path: Path
    sentences: list[str]
    coverage: Record
    head: list[_Box] = field(default_factory=list)
    bands: list[list[list[_Box]]] = field(default_factory=list)  # rows that are shown together
    units: str = ""  # of a T × P grid, whose lines have no room for them
    abridged: bool = False


def _heading(name: str, cells: list[Cell]) -> str:
    unit = unit_label(cells[0].unit.text)
    return notation(f"{name}, {unit}" if unit else name)


def _headings(*texts: str) -> list[_Box]:
    return [_Box(text, heading=True) for text in texts]


class _Page:
    """What the template shows, gathered from one audit after another."""

    def __init__(self) -> None:
        self.views: list[_View] = []
        self.findings: list[Record] = []
        self.evidence = CellEvidence()
        self._repairs: dict[Cell, str] = {}

    def add(self, audit: Audit, result: Record) -> None:
        self._audit = audit
        self._states = cell_states(audit)
        self.evidence.begin(audit, first_number=len(self.findings))
        for finding in audit.findings:
            self._repairs |= finding.corrections
        side_tables_last = sorted(audit.tables, key=lambda table: table.kind is TableKind.OTHER)
        for table in side_tables_last:
            if table.cells():
                self.views.append(self._table_view(table))
        if constants := constants_of(audit):
            self.views.append(self._constants_view(constants))
        for finding, record in zip(audit.findings, result["findings"], strict=True):
            self.findings.append(self._listed(finding, record))

    def _listed(self, finding: Finding, record: Record) -> Record:
        """A finding's record, with what the page's list needs beside it."""
        cell = finding.cell
        can_accept = record["status"] == Status.OPEN and finding.kind != Kind.ERRATUM
        at = shlex.quote(f"{cell.file.name}:{cell.line}:{cell.quantity}")
        return record | {
            "place": place(record),
            "table": cell.sheet or cell.file.name,
            "index": self.evidence.index.get(cell),
            "count": len(finding.cells),
            "at": f"--at {at}" if self._audit.paper and can_accept else "",
        }

    def _box(self, cell: Cell, heading: bool = False) -> _Box:
        index = self.evidence.index.get(cell)
        state = self._states.get(cell, "")
        return _Box(cell.text, index, state, self._repairs.get(cell, ""), heading)

    def _constants_view(self, cells: list[Cell]) -> _View:
        view = _View(cells[0].file.name, cells[0].file, [], coverage(self._audit, cells))
        view.head = _headings("line", "constant", "printed")
        for cell in cells:
            self.evidence.add_cell(cell, self.evidence.add_column(cell.quantity, cell))
            labels = _headings(str(cell.line), _heading(cell.quantity, [cell]))
            view.bands.append([[*labels, self._box(cell)]])
        return view

    def _labels(self, table: Table, name: str) -> list[float]:
        """Each row's T or P as corrected, in the printed unit."""
        if name not in table:
            return [math.nan] * len(table)
        cells = table.columns[name]
        return [cells[0].unit.from_si(self._audit.value(cell)) for cell in cells]

    def _has_finding(self, table: Table, row: int) -> bool:
        return any(cells[row] in self.evidence.findings for cells in table.columns.values())

    def _table_view(self, table: Table) -> _View:
        cells = table.cells()
        sentences = list(how_read(table))
        view = _View(table_title(table), table.path, sentences, coverage(self._audit, cells))
        view.abridged = len(cells) > _MOST_CELLS
        rows = list(range(len(table)))
        if view.abridged:
            rows = [row for row in rows if self._has_finding(table, row)]

        T, P = self._labels(table, "T"), self._labels(table, "P")
        for name, column in table.columns.items():
            number = self.evidence.add_column(name, column[0], table)
            for row in rows:
                self.evidence.add_cell(column[row], number, T[row], P[row])
        if not view.abridged and (bands := isotherms(table)):
            self._set_out_as_grid(view, table, bands)
        else:
            self._set_out_as_rows(view, table, rows)
        return view

    def _set_out_as_rows(self, view: _View, table: Table, rows: list[int]) -> None:
        names = (_heading(name, column) for name, column in table.columns.items())
        view.head = _headings("row", *names)
        for row in rows:
            cells = [column[row] for column in table.columns.values()]
            line = _Box(str(max(cell.line for cell in cells)), heading=True)
            view.bands.append([[line, *map(self._box, cells)]])

    def _label(self, column: list[Cell], rows: Sequence[int | None]) -> _Box:
        """A heading for many states. If their labels are one printed cell, it is that cell."""
        cells = [column[row] for row in rows if row is not None]
        if len(set(cells)) == 1:
            label = self._box(cells[0], heading=True)
        else:
            label = _Box(cells[0].text, heading=True)
        if cells[0].quantity == "P" and cells[0].unit.scale != column[0].unit.scale:
            label.text += f" {unit_label(cells[0].unit.text)}"
        return label

    def _set_out_as_grid(self, view: _View, table: Table, bands: list[Isotherm]) -> None:
        T, P = table.columns["T"], table.columns["P"]
        isobars = zip(*(band.states for band in bands), strict=True)
        pressures = [self._label(P, rows) for rows in isobars]
        view.head = [*_headings(_heading("T", T), _heading("P", P)), *pressures]
        view.units = Markup("; ").join(_heading(n, table.columns[n]) for n in value_names(table))
        for band in bands:
            label = (
                _Box("Sat.", heading=True) if band.at_saturation else self._label(T, band.states)
            )
            shown = {box.index for box in (*pressures, label)}
            lines = list(self._lines_of(table, band, shown))
            label.span = len(lines)
            lines[0].insert(0, label)
            view.bands.append(lines)

    def _lines_of(
        self, table: Table, band: Isotherm, shown: set[int | None]
    ) -> Iterator[list[_Box]]:
        """A line for each property, and for T or P where a state's own label is in question.

        `shown` are the cells that stand in the headings already.
        """

        def in_question(cell: Cell | None) -> bool:
            return cell in self.evidence.findings and self.evidence.index[cell] not in shown

        in_headings = ("P",) if band.at_saturation else ("T", "P")
        for name in ("T", "P", *value_names(table)):
            cells = [None if row is None else table.columns[name][row] for row in band.states]
            if name in in_headings:
                cells = [cell if in_question(cell) else None for cell in cells]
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
    here: Path | None = None,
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
        here,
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
