"""Neighbouring suspects, in a table on two axes, that are wrong together.

Suspects of one column are linked along the table's lines: first those that are off by the same
amount or factor, then those that are merely off alike and have no likely misprint each. Blocks of
different columns in the same rows are then joined. A block that fills whole lines of H or S with
one offset is another reference state.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from math import hypot
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from chlorotherm.audit.engine.predicted_table import PredictedTable, Spot
from chlorotherm.audit.engine.repairs import WORTH_SAYING, beyond_misfit, near_enough
from chlorotherm.audit.findings import Finding, Kind, Rescale, correcting
from chlorotherm.reading.printed import quoted, unit_of

_SIMILAR = 2.5  # the ratio within which two misses may have one cause
_WILD = 2  # a cell that is off by this factor has a cause of its own
_SAME_FACTOR = 0.02  # the share within which factors are one
_MOST = 0.7  # of a line's cells; the others may have slips of their own, or lie at the edge
_EVEN = 1.5  # tolerances, within which the cells of a block are off by one amount
_SHORTEST_EVEN = 3  # cells; two may be off by one amount by chance
_SHORTEST_UNEVEN = 2  # cells, which must then have no likely misprints


class _CellRepair(NamedTuple):
    spot: Spot
    text: str
    chance: float  # that it is within a last digit


class _Block:
    """Neighbouring cells of one column."""

    def __init__(self, table: PredictedTable, spots: list[Spot]) -> None:
        self.table = table
        self.spots = spots
        self.column = spots[0][0]
        self.rows = {row for _, row in spots}
        self._at = tuple(np.transpose(spots))
        self.misses = table.miss[self._at]
        self.tolerances = table.tolerance[self._at]
        self.offset = self._common_offset()
        # All rows that share the second axis's label with one of its own.
        labels = table.axes[1].values
        self.line_rows = np.flatnonzero(np.isin(labels, labels[self._at[1]]))
        self.fills_lines = bool(self.offset) and self._fills_lines()

    def _common_offset(self) -> float:
        """What all its cells are off by, or else 0."""
        offset = np.average(self.misses, weights=self.tolerances**-2)
        even = np.all(np.abs(self.misses - offset) <= _EVEN * self.tolerances)
        return float(offset) if even and len(self.spots) >= _SHORTEST_EVEN else 0.0

    def _fills_lines(self) -> bool:
        """Whether it holds most of its lines, and no cell there is plainly without the offset."""
        misses = self.table.miss[self.column, self.line_rows]
        tolerances = self.table.tolerance[self.column, self.line_rows]
        unshifted = (np.abs(misses) <= tolerances) & (np.abs(misses - self.offset) > tolerances)
        holds_most = len(self.spots) > _MOST * np.isfinite(tolerances).sum()
        return bool(holds_most and not unshifted.any())

    def amount(self) -> str:
        """How far it is off, in words."""
        cell = self.table.cell(self.spots[0])
        misses = self.misses / self.table.reading.scale(cell)
        if self.offset or len(misses) == 1:
            return f"{cell.quantity} is off by {np.median(misses):+.4g} {unit_of(cell)}"
        factors = self.table.ratio[self._at]
        if np.ptp(factors) < _SAME_FACTOR * abs(np.median(factors) - 1):
            return f"{cell.quantity} is {np.median(factors):.5g} times the right value"
        span = f"{misses.min():+.4g} to {misses.max():+.4g}"
        return f"{cell.quantity} is off by {span} {unit_of(cell)}"

    def repairs(self) -> Iterator[_CellRepair]:
        """The printed value less the common offset, if there is one, or else the surface's."""
        table = self.table
        offset_spread = np.median(table.spread[self._at]) / len(self.spots) ** 0.5
        for spot in self.spots:
            step = table.steps[spot]
            if self.offset:
                value = table.read[spot] - round(self.offset / step) * step
                spread = min(table.spread[spot], offset_spread)
            else:
                value = table.expected[spot]
                spread = table.spread[spot]
            text = table.reading.write(table.cell(spot), value)
            yield _CellRepair(spot, text, near_enough(spread, step))

    def _adjacent_rows(self) -> list[int]:
        """Those next to it, on the lines along which it runs."""
        adjacent: set[int] = set()
        for _, rows in self.table.lines:
            if len(self.rows.intersection(rows)) > 1:
                for pair in pairwise(rows):
                    if len(self.rows.intersection(pair)) == 1:
                        adjacent.update(pair)
        return sorted(adjacent - self.rows)

    def open_ends(self) -> int:
        """How many cells next to it may belong to it, for all that can be told."""
        table = self.table
        at = self.column, self._adjacent_rows()
        typical = np.median(self.misses)
        allowed = np.maximum(table.tolerance[at], abs(typical) / 2)
        differs = np.abs(table.miss[at] - typical) > allowed
        return int(np.sum(np.isfinite(table.read[at]) & ~differs))

    def shares_cause(self, other: "_Block") -> bool:
        """Columns that are wrong in the same rows, or lines of a column that are off alike."""
        if self.column != other.column:
            return 2 * len(self.rows & other.rows) > len(self.rows | other.rows)
        alike = abs(self.offset - other.offset) <= np.median(self.tolerances)
        return bool(alike and self.fills_lines and other.fills_lines)


def _same_amount(table: PredictedTable, one: Spot, other: Spot) -> bool:
    """Whether two cells are off by one offset, or by one factor."""
    miss, ratio, tolerance = table.miss, table.ratio, table.tolerance
    same_offset = abs(miss[one] - miss[other]) <= hypot(tolerance[one], tolerance[other])
    relative = sum(abs(tolerance[spot] / table.expected[spot]) for spot in (one, other))
    same_factor = abs(ratio[one] / ratio[other] - 1) <= relative
    return bool((same_offset or same_factor) and miss[one] * miss[other] > 0)


def _similar(table: PredictedTable, one: Spot, other: Spot) -> bool:
    alike = 1 / _SIMILAR < table.miss[one] / table.miss[other] < _SIMILAR
    return bool(alike and 1 / _WILD < table.ratio[one] < _WILD)


def _clusters(
    table: PredictedTable, spots: set[Spot], alike: Callable[[Spot, Spot], bool]
) -> list[set[Spot]]:
    """Spots joined through neighbours on a line; a damaged cell or a suspect is stepped over."""
    joined = DisjointSet(sorted(spots))
    judged = np.isfinite(table.read + table.expected)
    for (_, rows), column in product(table.lines, {column for column, _ in spots}):
        line = [(column, row) for row in rows if judged[column, row]]
        trios = zip(line, line[1:], line[2:], strict=False)
        across = [(one, other) for one, between, other in trios if between in table.suspects]
        for one, other in (*pairwise(line), *across):
            if one in spots and other in spots and alike(one, other):
                joined.merge(one, other)
    return joined.subsets()


def _single_column_blocks(table: PredictedTable, suspects: frozenset[Spot]) -> Iterator[_Block]:
    # A lost sign has its own cause.
    left = {spot for spot in suspects if abs(table.ratio[spot] + 1) > _SAME_FACTOR}
    for cluster in _clusters(table, left, partial(_same_amount, table)):
        if len(cluster) >= _SHORTEST_EVEN:
            left -= cluster
            yield _Block(table, sorted(cluster))
    for cluster in _clusters(table, left, partial(_similar, table)):
        if len(cluster) < _SHORTEST_UNEVEN:
            continue
        if sum(map(table.is_one_misprint, cluster)) < len(cluster) / 2:
            left -= cluster
            yield _Block(table, sorted(cluster))
    # Several cells of one row, each a block of its own, which their common row then joins.
    for row in sorted({row for _, row in left}):
        in_row = sorted(spot for spot in left if spot[1] == row)
        if sum(not table.is_one_misprint(spot) for spot in in_row) > 1:
            yield from (_Block(table, [spot]) for spot in in_row)


def _grouped(blocks: Iterator[_Block]) -> list[list[_Block]]:
    groups: list[list[_Block]] = []
    for block in blocks:
        joined = [group for group in groups if any(map(block.shares_cause, group))]
        groups = [group for group in groups if group not in joined]
        groups.append([*(other for group in joined for other in group), block])
    return groups


def _as_reference_state(
    table: PredictedTable, group: list[_Block], finding: Finding, amounts: str
) -> Finding:
    """The same finding as a shift of whole lines, whose cells are corrected at the very end."""
    rows = (row for block in group for _, row in block.spots)
    labels = dict.fromkeys(quoted(table.axes[1].cells[row]) for row in rows)
    lines = table.axes[0].line if len(labels) == 1 else f"{table.axes[0].line}s"
    evidence = f"All along the {lines} at {', '.join(labels)}, {amounts}: another reference state."
    shifts = {
        table.cell((block.column, row)): Rescale(1, -block.offset)
        for block in group
        for row in block.line_rows.tolist()
    }
    return replace(finding, kind=Kind.OFFSET, evidence=evidence, corrections={}, rescaled=shifts)


def blocks(
    table: PredictedTable, suspects: frozenset[Spot], arbitrary_zero: list[bool]
) -> Iterator[Finding]:
    """`arbitrary_zero` marks the columns in which whole lines may have another reference state."""
    for group in _grouped(_single_column_blocks(table, suspects)):
        repairs = [repair for block in group for repair in block.repairs()]
        misses = np.concatenate([np.abs(block.misses) / block.tolerances for block in group])
        wrong = beyond_misfit(float(np.median(misses)))
        if wrong < WORTH_SAYING:
            continue
        rows = [repair.spot[1] for repair in repairs]
        amounts = " and ".join({block.column: block.amount() for block in group}.values())
        evidence = f"{table.where(rows)}: {amounts} in {len(rows)} neighbouring cells."
        # The cells share the surface's error, so all are right about as often as the worst.
        confidence = wrong * min(repair.chance for repair in repairs)
        corrections = {table.cell(repair.spot): repair.text for repair in sorted(repairs)}
        finding = correcting(Kind.BLOCK, corrections, evidence, confidence)
        if all(arbitrary_zero[block.column] and block.fills_lines for block in group):
            yield _as_reference_state(table, group, finding, amounts)
        else:
            open_ends = max(block.open_ends() for block in group)
            yield replace(finding, confidence=confidence / 2**open_ends)
