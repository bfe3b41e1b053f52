"""Runs of cells that slipped along a line of a table on two axes.

The surface predicts every cell, so a slip shows as suspects that each hold the value expected one
or two places further along their line. Columns that slipped together are one finding.
"""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from chlorotherm.audit.engine.predicted_table import Axis, PredictedTable, Spot
from chlorotherm.audit.engine.repairs import near_enough
from chlorotherm.audit.engine.slips import SHIFTS, SLIP_CONFIDENCE
from chlorotherm.audit.findings import Finding, Kind, correcting
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import tidy

_SHORTEST_RUN = 2  # cells; one may equal its neighbour's value by chance


def _slipped_cells(
    table: PredictedTable, suspects: set[Spot], line: list[Spot], shift: int
) -> dict[Spot, str]:
    """The right texts, where a line's cells hold the values of those `shift` places further on."""

    def belongs_further(at: int) -> bool:
        if not 0 <= at + shift < len(line):
            return False
        home = line[at + shift]
        return bool(abs(table.read[line[at]] - table.expected[home]) <= table.tolerance[home])

    def may_be_in_run(at: int) -> bool:
        return belongs_further(at) or bool(np.isnan(table.read[line[at]]))

    wrong = {at for at, spot in enumerate(line) if spot in suspects}
    texts = {}
    for _, stretch in groupby(range(len(line)), key=may_be_in_run):
        run = [at for at in stretch if at in wrong and belongs_further(at)]
        if len(run) < _SHORTEST_RUN:
            continue
        moved = {at + shift: tidy(table.cell(line[at]).text) for at in run}
        for at in sorted(wrong & {*run, *moved}):
            # The cell at the leading end has no text to take, so the surface supplies it.
            texts[line[at]] = moved.get(at) or table.repair(line[at]).text
    return texts


def _finding(table: PredictedTable, axis: Axis, shift: int, texts: dict[Spot, str]) -> Finding:
    names = ", ".join(dict.fromkeys(table.cell(spot).quantity for spot in texts))
    evidence = (
        f"{table.where([row for _, row in texts])}: {names} slipped along the {axis.line}; "
        f"{len(texts)} cells hold values that belong {counted(abs(shift), 'place')} "
        f"towards {'higher' if shift > 0 else 'lower'} {axis.cells[0].quantity}."
    )
    ends = min(texts), max(texts)
    chance = min(near_enough(table.spread[end], table.steps[end]) for end in ends)
    corrections = {table.cell(spot): texts[spot] for spot in sorted(texts)}
    return correcting(Kind.SLIP, corrections, evidence, SLIP_CONFIDENCE * chance)


def slipped_lines(table: PredictedTable) -> Iterator[Finding]:
    suspects = set(table.suspects)
    for axis, rows in table.lines:
        lines = [[(column, row) for row in rows] for column in range(len(table.columns))]
        lines = [line for line in lines if len(suspects.intersection(line)) >= _SHORTEST_RUN]
        for shift in SHIFTS:
            texts: dict[Spot, str] = {}
            for line in lines:
                texts |= _slipped_cells(table, suspects, line, shift)
            if texts:
                suspects -= texts.keys()
                yield _finding(table, axis, shift, texts)
