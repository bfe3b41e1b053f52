"""What the audit says in the terminal: how it read each table, and what it found."""

import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from chlorotherm.audit.findings import Audit, Status
from chlorotherm.errors import Problem
from chlorotherm.project.phrases import counted
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.printed import Cell, Layout, MassOrigin, Table, TableKind, TableSet
from chlorotherm.report.audit.record import Record, Tally, coverage
from chlorotherm.report.notation import percent, unit_label

_MASS = {
    MassOrigin.GIVEN: "Molar mass {:.2f} g/mol, from the formula.",
    MassOrigin.INFERRED: "Molar mass {:.4g} g/mol, inferred from the dilute gas.",
    MassOrigin.BETWEEN_UNITS: "Molar mass {:.4g} g/mol, inferred from units per mass and per mole.",
    MassOrigin.NOMINAL: "No dilute gas shows the molar mass; give --formula to check against it.",
    MassOrigin.UNNEEDED: "All units are molar, so no molar mass is needed.",
}
_LISTED_COLUMNS = 4  # more are given as a range
_LISTED_SHEETS = 5
_WIDTH = 100  # characters of a line
_KEPT_SPACE = "\0"  # stands for a space at which no line may break


def table_title(table: Table) -> str:
    """Joined matrices and blocks may come from several sheets or files."""
    cells = (cell for column in table.columns.values() for cell in column)
    places = dict.fromkeys((cell.file, cell.sheet) for cell in cells)
    files = ", ".join(dict.fromkeys(file.name for file, _ in places))
    sheets = [f"'{sheet}'" for _, sheet in places if sheet]
    if not sheets:
        return files
    if len(sheets) > _LISTED_SHEETS:
        return f"{files}, sheets {sheets[0]} to {sheets[-1]}"
    noun = "sheet" if len(sheets) == 1 else "sheets"
    return f"{files}, {noun} {', '.join(sheets)}"


def _where(table: Table, cells: list[Cell]) -> str:
    """Where a quantity stands in the file: its column letters, or a word."""
    letters = [column_letter(n) for n in sorted({cell.column for cell in cells if not cell.blank})]
    if letters == [""]:
        return "title"
    if table.layout is not Layout.ROWS and len(letters) > 1 and cells[0].quantity in ("T", "P"):
        return "labels"
    return f"{letters[0]}–{letters[-1]}" if len(letters) > _LISTED_COLUMNS else ",".join(letters)


def _shape(table: Table) -> str:
    if table.kind is TableKind.OTHER:
        return f"A side table of {counted(len(table), 'row')}."
    lines = [cell.line for cell in table.cells()] or [1]
    size = f"{counted(len(table), 'state')} in rows {min(lines)}–{max(lines)}"
    if table.kind is TableKind.SATURATED:
        index = next(name for name in table.columns if name in ("T", "P"))
        return f"A saturated table by {index}: {size}."
    if table.kind is TableKind.IDEAL_GAS:
        return f"An ideal-gas or standard-state table: {size}."
    pressures = {cell.guess for cell in table.columns["P"] if cell.guess > 0}
    size += f", on {counted(len(pressures), 'isobar')}"
    if table.saturated_rows:
        size += f"; {len(table.saturated_rows)} are marked saturated"
    return f"A single-phase table {table.layout.value}: {size}."


def how_read(table: Table) -> Iterator[str]:
    """Sentences on a table's layout, its columns, and every assumption about their units."""
    yield _shape(table)
    columns = []
    assumed = defaultdict(list)
    for name, cells in table.columns.items():
        units = dict.fromkeys(unit_label(cell.unit.text) for cell in cells)
        columns.append(f"{_where(table, cells)}: {name} [{' or '.join(units)}]")
        for note in dict.fromkeys(cell.unit.note for cell in cells if cell.unit.note):
            assumed[note].append(name)
    yield "; ".join(columns)
    for note, names in assumed.items():
        yield f"Unit of {', '.join(names)}: {note}."
    if table.zeros_lost and table.kind is not TableKind.OTHER:
        yield "Trailing zeros seem to be dropped, so each column's precision is learnt."


def molar_mass_line(tables: TableSet) -> str:
    return _MASS[tables.mass_origin].format(tables.molar_mass * 1e3)


def _wrapped(sentence: str) -> list[str]:
    lists_columns = sentence.endswith("]")
    if lists_columns:  # a line breaks between columns, never within one
        sentence = re.sub(r"(?<!;) ", _KEPT_SPACE, sentence)
    lines = textwrap.wrap(sentence, _WIDTH, initial_indent="  ", subsequent_indent="    ")
    return [line.replace(_KEPT_SPACE, " ") for line in lines]


def understanding(tables: Iterable[Table], brief: bool = False) -> Iterator[str]:
    """With `brief`, a table with a row for each state takes one line."""
    for table in tables:
        if brief and table.layout is Layout.ROWS:
            yield f"{table_title(table)}: {_shape(table)}"
            continue
        yield table_title(table)
        for sentence in how_read(table):
            yield from _wrapped(sentence)


def warning_lines(notes: Iterable[Problem], unread: Iterable[Problem | str]) -> Iterator[str]:
    yield from (f"note: {note}" for note in notes)
    yield from (f"NOT AUDITED: {problem}" for problem in unread)


def place(finding: Record) -> str:
    """A paper's findings are placed as `accept --at` takes them."""
    line = f"{Path(finding['file']).name}:{finding['line']}"
    if finding["paper"]:
        return line
    if finding["sheet"]:
        return f"'{finding['sheet']}'!{finding['column']}{finding['line']}"
    return f"{line} column {finding['column']}" if finding["column"] else line


def _headline(finding: Record) -> str:
    line = f"{finding['kind']:<18} {place(finding)} {finding['quantity']}"
    if not finding["suggested"]:
        return line
    confidence = percent(finding["confidence"])
    return f"{line} {finding['printed']} -> {finding['suggested']} ({confidence})"


def _findings(findings: list[Record], most: int) -> Iterator[str]:
    for finding in findings[:most]:
        yield f"  {_headline(finding)}"
        yield f"      {finding['evidence']}"
    if len(findings) > most:
        kinds = Counter(finding["kind"] for finding in findings).most_common()
        total = "In all: " + ", ".join(f"{count} {kind}" for kind, count in kinds)
        if most > 0:
            yield f"  ... and {len(findings) - most} more, which --top or --csv shows. {total}"
        else:
            yield f"  {total}"


def _checked(rows: list[Record]) -> str:
    numbers, unchecked = (sum(row[name] for row in rows) for name in ("numbers", "unchecked"))
    return f"{numbers} numbers, {unchecked} under no check"


def paper_summary(result: Record, most: int) -> Iterator[str]:
    waiting = [finding for finding in result["findings"] if finding["status"] == Status.OPEN]
    accepted = len(result["findings"]) - len(waiting)
    yield (
        f"{result['name']} / {result['paper']}: {len(waiting)} open and "
        f"{accepted} accepted findings; {_checked(result['coverage'])}"
    )
    yield from _findings(waiting, most)


def _heads(cell: Cell, table: Table) -> bool:
    return (cell.file, cell.sheet, cell.line) == (table.path, table.sheet, table.header_line)


def tally_line(path: Path, tally: Tally) -> str:
    return (
        f"{path.name} holds {counted(tally.numbers, 'number')}: {tally.checked} checked, "
        f"{tally.unchecked} unchecked and {tally.left_out} left out."
    )


def tables_summary(audit: Audit, result: Record, most: int) -> Iterator[str]:
    """Each table with its findings; the last also gets those that belong to none."""
    left = dict(zip(audit.findings, result["findings"], strict=True))
    for table in audit.tables:
        cells = {cell for column in table.columns.values() for cell in column}
        is_last = table is audit.tables[-1]
        own = [
            left.pop(finding)
            for finding in list(left)
            if is_last or finding.cell in cells or _heads(finding.cell, table)
        ]
        checked = _checked([coverage(audit, table.cells())])
        yield f"{table_title(table)}: {counted(len(own), 'finding')}; {checked}"
        yield from _findings(own, most)
