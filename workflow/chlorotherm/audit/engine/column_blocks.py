"""Findings in consecutive rows of a column that are all off by one amount, joined into one."""

from collections.abc import Callable, Iterator

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.findings import Finding, Kind, correcting
from chlorotherm.reading.printed import Cell

SHORTEST_BLOCK = 3  # cells; two may be alike by chance
# Two misses are the same within both of these.
_SAME_IN_DIGITS = 2.5  # units of the last digit; each cell and each correction is rounded
_SAME_AS_SHARE = 0.25


def _miss(reading: BestReading, cell: Cell) -> float:
    return reading.as_read(cell) - reading.value(cell)


def _continues(reading: BestReading, upper: Finding, lower: Finding) -> bool:
    """Whether `lower` is the next cell of the column, and off by the same amount."""
    above, cell = upper.cell, lower.cell
    if (above.file, above.quantity, above.line + 1) != (cell.file, cell.quantity, cell.line):
        return False
    if not all(finding.corrections and not finding.lost for finding in (upper, lower)):
        return False
    miss = _miss(reading, cell)
    allowed = min(_SAME_IN_DIGITS * reading.step(cell), _SAME_AS_SHARE * abs(miss))
    return abs(miss - _miss(reading, above)) <= allowed


def _block(reading: BestReading, run: list[Finding], where: Callable[[Cell], str]) -> Finding:
    first = run[0].cell
    amount = _miss(reading, first) / reading.scale(first)
    evidence = (
        f"From {where(first)} to {where(run[-1].cell)}, {first.quantity} is off by "
        f"{amount:+.4g} {first.unit.text}."
    )
    corrections = {cell: text for finding in run for cell, text in finding.corrections.items()}
    confidence = sum(finding.confidence for finding in run) / len(run)
    return correcting(Kind.BLOCK, corrections, evidence, confidence)


def with_blocks(
    reading: BestReading, findings: list[Finding], where: Callable[[Cell], str]
) -> Iterator[Finding]:
    """The findings, with each long run as one. `reading` has their corrections."""
    runs: list[list[Finding]] = []
    for finding in sorted(findings, key=lambda f: (f.cell.file, f.cell.quantity, f.cell.line)):
        if runs and _continues(reading, runs[-1][-1], finding):
            runs[-1].append(finding)
        else:
            runs.append([finding])
    for run in runs:
        if len(run) < SHORTEST_BLOCK:
            yield from run
        else:
            yield _block(reading, run, where)
