"""Whether the reference tables are read rightly with their headers removed, swapped or garbled."""

import argparse
import csv
import sys
import tempfile
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks import reference_tables
from benchmarks.audit import REFERENCE, generator, reference_table, table
from chlorotherm.audit.findings import Kind
from chlorotherm.audit.run import audit_tables
from chlorotherm.reading.table_reader import read_tables

LEAST_RIGHT = 95  # percent
VERDICTS = ("right", "refused", "flagged", "silent")
_LETTERS = list("bcjkmnqxyz")  # which spell no word that the reader knows
_SAME_T = 0.01  # K


def removed(header, rng):
    return []


def swapped(header, rng):
    """Two headings change places, with their units."""
    header = list(header)
    one, other = rng.choice(len(header), 2, replace=False)
    header[one], header[other] = header[other], header[one]
    return [header]


def garbled(header, rng):
    """Each name becomes nonsense, and half of the units do too."""

    def nonsense():
        return "".join(rng.choice(_LETTERS, 4))

    units = [text.partition(" ")[2] for text in header]
    return [[f"{nonsense()} {unit if rng.random() < 0.5 else nonsense()}" for unit in units]]


DAMAGES = (removed, swapped, garbled)


def _is_right(found, rows):
    """Every column has its name, and T its scale. Physics cannot tell all other units apart."""
    names = [text.partition(" ")[0] for text in rows[0]]
    placed = {cells[0].column: name for name, cells in found.columns.items()}
    if placed != dict(enumerate(names, start=1)) or len(found) != len(rows) - 1:
        return False
    return abs(found.values("T")[0] - 273.15 - float(rows[1][0])) < _SAME_T


def verdict(path, rows):
    """A table counts as flagged if it would not pass --strict, or a note names a rival."""
    reading = read_tables([path])
    if not reading.sets:
        return "refused"
    tables = reading.sets[0].tables
    if len(tables) == 1 and _is_right(tables[0], rows):
        return "right"
    has_rival = any(" or " in note.cause for note in reading.notes)
    if reading.unread or has_rival:
        return "flagged"
    findings = audit_tables(reading.sets[0]).findings
    return "flagged" if any(f.kind in (Kind.HEADING, Kind.UNIT) for f in findings) else "silent"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--develop", action="store_true", help="the fluids of development")
    parser.add_argument("--fluids", nargs="+", help="by their CoolProp names")
    parser.add_argument("--misses", action="store_true", help="list each table that is not right")
    parser.add_argument("--seed", type=int, default=2027)
    options = parser.parse_args()
    fluids = options.fluids or (
        reference_tables.DEVELOPMENT if options.develop else reference_tables.HELD_OUT
    )
    counts = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "table.csv"
        for (number, fluid), name, damage in product(enumerate(fluids), REFERENCE, DAMAGES):
            rows = reference_table(fluid, 4 + number % 2, name)
            header = damage(rows[0], generator(options, fluid, name, damage.__name__))
            with path.open("w", newline="", encoding="utf-8") as stream:
                csv.writer(stream).writerows([*header, *rows[1:]])
            result = verdict(path, rows)
            counts[damage.__name__][result] += 1
            if options.misses and result != "right":
                print(f"{result}: {fluid}, {name}, {damage.__name__}: {header}", flush=True)
    total = sum(counts.values(), Counter())
    rows = [(name, each.total(), *(each[v] for v in VERDICTS)) for name, each in counts.items()]
    table(("header", "tables", *VERDICTS), [*rows, ("all", *np.sum([r[1:] for r in rows], axis=0))])
    share = 100 * total["right"] / total.total()
    print(f"\n{share:.1f}% are read rightly.")
    return share < LEAST_RIGHT or total["silent"] > 0


if __name__ == "__main__":
    sys.exit(main())
