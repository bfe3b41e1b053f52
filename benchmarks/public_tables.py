"""The audit on public files as people typed them, against model-labelled readings and errors.

The files are not part of the project. public_tables.csv lists them. FOLDER holds each as
OWNER/REPOSITORY/PATH, and those that it lacks are skipped.
"""

import argparse
import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.audit import LEAST_FOUND, NUMBERS_PER_FALSE_ALARM, table
from benchmarks.audit_trials import transcription
from chlorotherm.audit.findings import Kind
from chlorotherm.audit.review import SURE
from chlorotherm.audit.run import audit_tables
from chlorotherm.reading.grid import column_letter
from chlorotherm.reading.printed import Layout
from chlorotherm.reading.table_reader import read_tables

FILES = Path(__file__).with_name("public_tables.csv")
ERRORS = Path(__file__).with_name("public_errors.csv")
LEAST_RIGHT = 90  # percent of the files
NUMBERS_PER_SURE_FALSE_ALARM = 10_000


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def columns_read(tables):
    """As the list has them: `A:T`, after the sheet if there are several; or `labels:P`."""
    has_sheets = len({cell.sheet for each in tables for cell in each.cells()}) > 1
    read = set()
    for each in tables:
        for cell in each.cells():
            if each.layout is not Layout.ROWS and cell.quantity == "P" and _is_label(each, cell):
                read.add("labels:P")
            elif cell.quantity != "T" or not _is_label(each, cell):
                sheet = f"{cell.sheet}!" if has_sheets else ""
                read.add(f"{sheet}{column_letter(cell.column)}:{cell.quantity}")
    return read or {"none"}


def _is_label(owner, cell):
    """Whether a T or P stands outside the table's own columns of keys."""
    values = (cells for name, cells in owner.columns.items() if name not in ("T", "P"))
    return cell.column == 0 or any(cell.column == each.column for row in values for each in row)


def verdict(entry, reading, audits):
    """A misreading is flagged if the audit says that it left something out or doubts a heading."""
    read = columns_read([each for audit in audits for each in audit.tables])
    if read == set(entry["columns"].split(";")):
        return "right"
    if not audits:
        return "refused"
    kinds = {finding.kind for audit in audits for finding in audit.findings}
    return "flagged" if reading.has_gaps or Kind.HEADING in kinds else "silent"


def place(cell):
    return cell.sheet, cell.line, column_letter(cell.column)


def places(finding):
    """Its cells, and their rows."""
    cells = set(map(place, finding.cells))
    return cells | {(sheet, line, "") for sheet, line, _ in cells}


def score(folder, entry, errors, verbose):
    """A finding is false if it touches no labelled cell. A label without a column is for its row.

    Only a label "error" must be found. One of "same cause" or "doubtful" counts neither way.
    """
    reading = read_tables([folder / entry["repository"] / entry["path"]])
    audits = [audit_tables(tables) for tables in reading.sets]
    findings = [finding for audit in audits for finding in transcription(audit)]
    labelled = {(e["sheet"], int(e["line"]), e["column"]): e["label"] for e in errors}
    real = {at for at, label in labelled.items() if label == "error"}
    touched = set().union(*map(places, findings))
    alarms = [finding for finding in findings if labelled.keys().isdisjoint(places(finding))]
    result = verdict(entry, reading, audits)
    if verbose:
        print(f"{result}: {entry['repository']}/{entry['path']}; missed {sorted(real - touched)}")
        for alarm in alarms:
            print(f"  false: {place(alarm.cell)} {alarm.confidence:.2f} {alarm.evidence[:120]}")
    return Counter(
        {
            "files": 1,
            result: 1,
            "numbers": sum(len(audit.cells) for audit in audits),
            "errors": len(real),
            "found": len(real & touched),
            "false alarms": len(alarms),
            "sure false alarms": sum(alarm.confidence >= SURE for alarm in alarms),
        }
    )


def meets_targets(total):
    return (
        100 * total["right"] >= LEAST_RIGHT * total["files"]
        and not total["silent"]
        and 100 * total["found"] >= LEAST_FOUND * total["errors"]
        and total["false alarms"] <= total["numbers"] / NUMBERS_PER_FALSE_ALARM
        and total["sure false alarms"] <= total["numbers"] / NUMBERS_PER_SURE_FALSE_ALARM
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--misses", action="store_true", help="list each file, miss and false alarm"
    )
    options = parser.parse_args()
    errors = defaultdict(list)
    for error in rows_of(ERRORS):
        errors[error["repository"], error["path"]].append(error)
    total = Counter()
    for entry in rows_of(FILES):
        is_labelled = bool(entry["columns"])
        if is_labelled and (options.folder / entry["repository"] / entry["path"]).exists():
            own = errors[entry["repository"], entry["path"]]
            total += score(options.folder, entry, own, options.misses)
    if not total:
        return f"{options.folder} holds none of the labelled files"
    names = ("files", "right", "refused", "flagged", "silent", "numbers", "errors", "found")
    table(("", "count"), [(n, total[n]) for n in (*names, "false alarms", "sure false alarms")])
    return not meets_targets(total)


if __name__ == "__main__":
    sys.exit(main())
