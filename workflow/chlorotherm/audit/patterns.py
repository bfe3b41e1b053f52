"""Suspect superheated cells that share a cause: slipped runs, wrong labels and blocks."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from chlorotherm.audit.cells import Reader
from chlorotherm.audit.repairs import ONE_SLIP
from chlorotherm.audit.robust import ROUNDING_SD, THRESHOLD
from chlorotherm.audit.surface import Surface
from chlorotherm.data.printed import Cell, Table, tidy
from chlorotherm.thermo.constants import Array

QUANTITIES = ("V", "H", "S")
Spot = tuple[int, int]  # quantity, row


@dataclass
class Grid:
    """The table beside its surface. Arrays hold V, H and S in rows, in SI."""

    table: Table
    reader: Reader
    T: Array
    P: Array
    read: Array
    expected: Array
    spread: Array  # of the unrounded value
    tolerance: Array
    suspects: set[Spot]

    def cell(self, spot: Spot) -> Cell:
        return self.table.columns[QUANTITIES[spot[0]]][spot[1]]

    def label(self, name: str, row: int) -> str:
        cell = self.table.columns[name][row]
        return f"{cell.text} {cell.unit.text}"

    def where(self, rows: list[int]) -> str:
        def extent(name: str, values: Array) -> str:
            low, high = min(rows, key=lambda r: values[r]), max(rows, key=lambda r: values[r])
            start = (
                f"{self.table.columns[name][low].text} to " if values[low] < values[high] else ""
            )
            return start + self.label(name, high)

        return f"{extent('T', self.T)}, {extent('P', self.P)}"

    @cached_property
    def lines(self) -> list[tuple[str, list[int]]]:
        """The rows of each isobar and each isotherm, in order."""
        lines = []
        for name, fixed, moving in (("isobar", self.P, self.T), ("isotherm", self.T, self.P)):
            order = [
                int(row) for row in np.lexsort((moving, fixed)) if fixed[row] + moving[row] > 0
            ]
            lines += [(name, list(rows)) for _, rows in groupby(order, key=fixed.__getitem__)]
        return lines

    def judge_again(self, rows: list[int], surface: Surface) -> None:
        """After these rows have been given their true T or P."""
        self.expected[:, rows] = surface.at(self.T[rows], self.P[rows])
        typical = np.nanmedian(self.spread / np.abs(self.expected), axis=1)[:, None]
        self.spread[:, rows] = 2 * typical * np.abs(self.expected[:, rows])
        for row in rows:
            self.judge(row)

    def judge(self, row: int) -> None:
        """Set the tolerance of a row's cells, and suspect those that lie outside it."""
        for q, name in enumerate(QUANTITIES):
            spot = (q, row)
            self.suspects.discard(spot)
            if (
                name not in self.table
                or self.cell(spot).blank
                or np.isnan(self.expected[spot] + self.spread[spot])
            ):
                continue
            own = self.reader.resolution(self.cell(spot))
            usual = self.reader.resolution(self.cell(spot), self.expected[spot])
            # A cell may be rounded one place short, but a lost point must not widen its interval.
            slack = (own - usual) / 2 if usual < own <= 10.5 * usual else 0
            self.tolerance[spot] = (
                THRESHOLD * np.hypot(ROUNDING_SD * usual, self.spread[spot]) + slack
            )
            if not abs(self.read[spot] - self.expected[spot]) <= self.tolerance[spot]:
                self.suspects.add(spot)

    def rounded(self, spot: Spot) -> str:
        return self.reader.write(self.cell(spot), self.expected[spot])

    def is_lone_slip(self, spot: Spot) -> bool:
        return (
            self.reader.repair(self.cell(spot), self.expected[spot], self.spread[spot]).cost
            <= ONE_SLIP
        )

    def report(
        self, kind: str, corrections: dict[Spot, str], evidence: str, confidence: float = 0.95
    ) -> None:
        self.reader.run(
            kind, {self.cell(s): corrections[s] for s in sorted(corrections)}, evidence, confidence
        )
        self.suspects -= set(corrections)


def _slipped_runs(grid: Grid, q: int, rows: list[int], shift: int) -> Iterator[dict[Spot, str]]:
    """Runs of cells that hold the values of the rows `shift` further along the line."""

    def belongs_further(at: int) -> bool:
        if not 0 <= at + shift < len(rows):
            return False
        home = (q, rows[at + shift])
        return bool(abs(grid.read[q, rows[at]] - grid.expected[home]) <= grid.tolerance[home])

    def wrong(at: int) -> bool:
        return 0 <= at < len(rows) and (q, rows[at]) in grid.suspects

    def continues(at: int) -> bool:
        return belongs_further(at) or bool(np.isnan(grid.read[q, rows[at]]))

    for holds, group in groupby(range(len(rows)), key=continues):
        run = [at for at in group if holds and wrong(at) and belongs_further(at)]
        if len(run) < 2:
            continue
        # The cell at the leading end holds a value from beyond the run, or a repeat.
        ends = (
            range(run[-1] + 1, run[-1] + 1 + shift) if shift > 0 else range(run[0] + shift, run[0])
        )
        yield {
            (q, rows[at]): tidy(grid.cell((q, rows[at - shift])).text)
            if at - shift in run
            else grid.rounded((q, rows[at]))
            for at in [*run, *filter(wrong, ends)]
        }


def report_slips(grid: Grid) -> None:
    for name, rows in grid.lines:
        if sum((q, row) in grid.suspects for q in range(3) for row in rows) < 2:
            continue
        for shift in (1, -1, 2, -2):
            slipped: dict[Spot, str] = {}
            for q in range(3):
                for run in _slipped_runs(grid, q, rows, shift):
                    slipped |= run
            if slipped:
                columns = ", ".join(QUANTITIES[q] for q in sorted({q for q, _ in slipped}))
                way = ("higher" if shift > 0 else "lower") + (" T" if name == "isobar" else " P")
                evidence = (
                    f"{grid.where([row for _, row in slipped])}: {columns} slipped along the "
                    f"{name}; "
                    f"{len(slipped)} cells hold values that belong {abs(shift)} place(s) towards "
                    f"{way}."
                )
                grid.report("slip", slipped, evidence)


def _true_label(
    grid: Grid, surface: Surface, rows: list[int], name: str
) -> tuple[float, list[int]]:
    """The T or P at which most of these rows are right in every cell, and those rows."""
    T, P, read = grid.T[rows], grid.P[rows], grid.read[:, rows]
    cell, eos = grid.table.columns[name][rows[0]], surface.fluid.eos
    if name == "P":
        solved = eos.pressure(T, read[0])
    else:
        span = np.linspace(0.7 * surface.T_range[0], 1.3 * surface.T_range[1], 400)
        solved = np.array(
            [np.interp(p, eos.pressure(span, V), span) for p, V in zip(P, read[0], strict=True)]
        )
    # Labels are round numbers: the table's own, or what V gives to two or three figures.
    centre, labels = float(np.nanmedian(solved)), grid.T if name == "T" else grid.P
    rounded = [float(cell.unit.to_si(float(f"{cell.unit.from_si(centre):.{n}g}"))) for n in (2, 3)]
    options = np.array(
        [
            x
            for x in [*np.unique(labels), *rounded]
            if x > 0 and not abs(x / labels[rows[0]] - 1) < 2e-3
        ]
    )
    predicted = surface.at(*((options[:, None], P) if name == "T" else (T, options[:, None])))
    steps = [
        [
            grid.reader.resolution(grid.cell((q, row))) if QUANTITIES[q] in grid.table else 0
            for row in rows
        ]
        for q in range(3)
    ]
    noise = np.nanmedian(grid.spread / np.abs(grid.expected), axis=1)[:, None] * np.abs(read)
    close = np.abs(predicted - read[:, None]) <= (2 * np.array(steps) + 5 * noise)[:, None]
    # Two right cells place a row, whatever has happened to the third.
    right = close.sum(axis=0) >= np.maximum(np.isfinite(read).sum(axis=0) - (len(rows) > 2), 2)
    best = int(np.argmax(right.sum(axis=1)))
    return float(options[best]), [row for row, fits in zip(rows, right[best], strict=True) if fits]


def report_labels(grid: Grid, surface: Surface) -> None:
    """Rows whose cells are right for another T or P. Rows with one wrong label are one finding."""
    for name in ("T", "P"):
        by_label = defaultdict(list)
        for row, cell in enumerate(grid.table.columns[name]):
            unplaced = np.isnan(grid.expected[:, row]).all()
            if (
                unplaced
                or sum((q, row) in grid.suspects for q in range(3))
                >= min(np.isfinite(grid.read[:, row]).sum(), 2)
                > 0
            ):
                by_label[cell.text].append(row)
        for pending in by_label.values():
            while pending:
                value, rows = _true_label(grid, surface, pending, name)
                if not rows:
                    break
                cells = [grid.table.columns[name][row] for row in rows]
                text = grid.reader.write(cells[0], value)
                evidence = (
                    f"{grid.where(rows)}: V, H and S in {len(rows)} row(s) are right for {name} = "
                    f"{text}."
                )
                grid.reader.run("label", dict.fromkeys(cells, text), evidence)
                (grid.T if name == "T" else grid.P)[rows] = value
                grid.judge_again(rows, surface)
                pending = [row for row in pending if row not in rows]


def _clusters(
    grid: Grid, spots: set[Spot], alike: Callable[[Spot, Spot], bool]
) -> list[list[Spot]]:
    """Spots joined through neighbours on an isobar or isotherm; a damaged cell is stepped over."""
    links = defaultdict(list)
    for _, rows in grid.lines:
        for q in range(3):
            line = [(q, row) for row in rows if np.isfinite(grid.read[q, row])]
            across = [
                (a, c)
                for a, b, c in zip(line, line[1:], line[2:], strict=False)
                if b in grid.suspects
            ]
            for one, other in [*pairwise(line), *across]:
                if one in spots and other in spots and alike(one, other):
                    links[one].append(other)
                    links[other].append(one)
    clusters, seen = [], set()
    for spot in sorted(links):
        if spot not in seen:
            cluster = [spot]
            seen.add(spot)
            for member in cluster:
                cluster += [other for other in links[member] if other not in seen]
                seen.update(cluster)
            clusters.append(cluster)
    return clusters


def _amount(grid: Grid, block: list[Spot]) -> str:
    cell = grid.cell(block[0])
    offsets = np.array([(grid.read - grid.expected)[spot] for spot in block]) / cell.unit.scale
    factors = np.array([grid.read[spot] / grid.expected[spot] for spot in block])
    if np.ptp(offsets) <= 2 * max(grid.tolerance[spot] for spot in block) / cell.unit.scale:
        return f"{cell.quantity} is off by {np.median(offsets):+.4g} {cell.unit.text}"
    if np.ptp(factors) < 0.02 * abs(np.median(factors) - 1):
        return f"{cell.quantity} is {np.median(factors):.5g} times the right value"
    return (
        f"{cell.quantity} is off by {offsets.min():+.4g} to {offsets.max():+.4g} {cell.unit.text}"
    )


def report_blocks(grid: Grid) -> None:
    off, ratio = grid.read - grid.expected, grid.read / grid.expected
    relative = np.abs(grid.tolerance / grid.expected)
    spots = {
        spot
        for spot in grid.suspects
        if np.isfinite(off[spot]) and abs(ratio[spot] + 1) > 0.02  # a lost sign has its own cause
    }

    def same_amount(one: Spot, other: Spot) -> bool:
        same_offset = abs(off[one] - off[other]) <= max(grid.tolerance[one], grid.tolerance[other])
        same_factor = abs(ratio[one] / ratio[other] - 1) <= relative[one] + relative[other]
        return bool(same_offset or (same_factor and one[0] == 0)) and off[one] * off[other] > 0

    def similar(one: Spot, other: Spot) -> bool:
        return bool(0.4 < off[one] / off[other] < 2.5 and 0.5 < ratio[one] < 2)

    blocks: list[list[Spot]] = []
    for alike, smallest in ((same_amount, 3), (similar, 2)):
        for cluster in _clusters(grid, spots, alike):
            unexplained = sum(not grid.is_lone_slip(spot) for spot in cluster)
            if len(cluster) >= smallest and (
                alike is same_amount or 2 * unexplained > len(cluster)
            ):
                blocks.append(cluster)
                spots -= set(cluster)
    for row in sorted({row for _, row in spots}):
        whole = [(q, row) for q in range(3)]
        if spots.issuperset(whole) and sum(map(grid.is_lone_slip, whole)) < 2:
            blocks += [[spot] for spot in whole]
    # Quantities that are wrong in the same rows were computed from one mistake.
    by_rows = defaultdict(list)
    for block in blocks:
        by_rows[frozenset(row for _, row in block)].append(block)
    for rows, group in by_rows.items():
        corrections = {spot: grid.rounded(spot) for block in group for spot in block}
        amounts = " and ".join(_amount(grid, block) for block in group)
        evidence = f"{grid.where(list(rows))}: {amounts} in {len(corrections)} neighbouring cells."
        grid.report("block", corrections, evidence, 0.9)
