"""errata.csv: the only place where a paper's text is corrected."""

import csv
import io
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from chlorotherm.errors import InputError, Problem, refuse
from chlorotherm.project.files import csv_field, unquote_formula, write_text
from chlorotherm.project.locks import changing
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.sheet import read_sheet
from chlorotherm.reading.text import MAX_TABLE_BYTES, parse_number, read_text

COLUMNS = ("file", "line", "quantity", "printed", "corrected", "kind", "evidence")


@dataclass(frozen=True)
class Erratum:
    """`corrected` is a number, `LABEL = number`, or empty to accept a finding without a change."""

    file: str
    line: int
    quantity: str
    printed: str
    corrected: str
    kind: str
    evidence: str
    path: Path  # of errata.csv
    own_line: int

    def applied_to(self, cell: Cell) -> Cell:
        label, _, text = self.corrected.rpartition("=")
        return replace(cell, quantity=label.strip() or cell.quantity, text=text.strip())


def read_errata(folder: Path) -> list[Erratum]:
    path = folder / "errata.csv"
    if not path.exists() or (path.stat().st_size < 8 and not path.read_bytes().strip()):
        return []
    sheet = read_sheet(path, COLUMNS)
    names = [header.name for header in sheet.headers]
    if absent := [name for name in COLUMNS if name not in names and name != "kind"]:
        raise refuse(path, sheet.header_line, f"there is no column '{absent[0]}'")
    errata, problems = [], []
    for line, fields in sheet.rows:
        row = {"kind": ""} | dict(zip(names, map(unquote_formula, fields), strict=True))
        if not row["line"].isdecimal():
            problems.append(Problem(path, line, f"'{row['line']}' is not a line number"))
        elif row["corrected"] and math.isnan(parse_number(row["corrected"].rpartition("=")[2])):
            problems.append(Problem(path, line, f"'{row['corrected']}' is not a number"))
        elif not row["evidence"]:
            problems.append(Problem(path, line, "an erratum needs its evidence"))
        else:
            texts = {name: row[name] for name in COLUMNS if name != "line"}
            errata.append(Erratum(line=int(row["line"]), path=path, own_line=line, **texts))
    if problems:
        raise InputError(*problems)
    return errata


def locate(errata: Iterable[Erratum], cells: Iterable[Cell]) -> dict[Erratum, Cell | None]:
    """Each erratum's cell, by its text; the line only chooses between equal texts.

    An erratum thus survives lines added above its cell. None means that the cell was retyped.
    """
    index = defaultdict(list)
    for cell in cells:
        index[cell.file.name, cell.quantity, cell.text].append(cell)
    found = {}
    for erratum in errata:
        matches = index[erratum.file, erratum.quantity, erratum.printed]
        retyped = index[erratum.file, erratum.quantity, erratum.corrected]
        if len(matches) > 1 or any(cell.line == erratum.line for cell in retyped):
            matches = [cell for cell in matches if cell.line == erratum.line]
        found[erratum] = matches[0] if matches else None
    return found


def corrector(errata: list[Erratum]) -> Callable[[Path, list[Cell]], list[Cell]]:
    """A function that applies the errata to all the cells of one file."""

    def correct(path: Path, cells: list[Cell]) -> list[Cell]:
        located = locate((e for e in errata if e.corrected and e.file == path.name), cells)
        # An erratum whose cell has since been retyped changes nothing; the audit reports it.
        mended = {cell: erratum.applied_to(cell) for erratum, cell in located.items() if cell}
        return [mended.get(cell, cell) for cell in cells]

    return correct


def add_errata(folder: Path, entries: Iterable[tuple[Cell, str, str, str]]) -> None:
    """Append (cell, corrected, kind, evidence) to errata.csv, keeping all that it holds."""
    with changing(folder):
        _append(folder, entries)


def _append(folder: Path, entries: Iterable[tuple[Cell, str, str, str]]) -> None:
    path = folder / "errata.csv"
    kept = read_text(path, MAX_TABLE_BYTES).rstrip("\n") if path.exists() else ""
    if kept.strip():
        sheet = read_sheet(path, COLUMNS)
        names = [header.name for header in sheet.headers]
        delimiter = sheet.delimiter
    else:
        names = list(COLUMNS)
        delimiter = ","
        kept = delimiter.join(names)

    # A cell takes one correction, and one note of each kind.
    errata = read_errata(folder)
    corrections = {(e.file, e.line, e.quantity) for e in errata if e.corrected}
    notes = {(e.file, e.line, e.quantity, e.kind) for e in errata if not e.corrected}
    added = io.StringIO()
    writer = csv.writer(added, delimiter=delimiter, lineterminator="\n")
    for cell, corrected, kind, evidence in entries:
        place = cell.file.name, cell.line, cell.quantity
        is_present = place in corrections if corrected else (*place, kind) in notes
        if not is_present:
            row = dict(zip(COLUMNS, (*place, cell.text, corrected, kind, evidence), strict=True))
            writer.writerow(csv_field(row.get(name)) for name in names)
    if added.getvalue():
        write_text(path, f"{kept}\n{added.getvalue()}")
