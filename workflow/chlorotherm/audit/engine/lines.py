"""Rows that follow each other along one label, and the law that a column is smooth along them.

A line is first cut into stretches: where its label starts afresh or stands twice, and where a
column jumps. One mistyped number must cut nothing. It makes two odd steps, there and back, while a
real break makes one. A column is then a Chebyshev series in the logarithm of the label, whose terms
fall off as fast as the column itself shows.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.ndimage import median_filter

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, TINY
from chlorotherm.reading.printed import Cell
from chlorotherm.thermo.constants import Array

_JUMP = 4.0  # times the slope on either side
_LEAST_JUMP = 10.0  # last digits
_MOST_TERMS = 24
_DECAY = 0.5  # of each further term, until the column shows its own
_TERM_SIZE = 3.0  # over the column's own range
_WILD_END = 6.0  # times the step beside it; a label so far beyond the others is mistyped
_BEYOND = 1.3  # of the half range: how far a trial label may lie from the middle


def _cut(rows: Sequence[int], after: Sequence[int]) -> list[list[int]]:
    """`after` are the places in `rows` that end a stretch."""
    starts = [0, *(place + 1 for place in after), len(rows)]
    return [list(rows[start:stop]) for start, stop in pairwise(starts)]


def runs_of_label(labels: Array) -> list[list[int]]:
    """The rows, cut where the label stands twice or starts afresh."""
    steps = np.diff(labels)
    x = labels if np.sum(steps > 0) >= np.sum(steps < 0) else -labels
    before, here, ahead, further = (np.r_[-np.inf, x, np.inf][n : n + len(x) - 1] for n in range(4))
    restarts = (ahead < before) & (further < here)
    return _cut(range(len(x)), np.flatnonzero((ahead == here) | restarts).tolist())


def jumps_apart(rows: list[int], labels: Array, values: Array, steps: Array) -> list[list[int]]:
    """The rows, cut where the values jump. All arrays have an entry for each row of the table."""
    known = [place for place, row in enumerate(rows) if np.isfinite(values[row] + labels[row])]
    at = [rows[place] for place in known]
    if len(at) < 3:
        return [rows]
    changes = np.abs(np.diff(values[at]))
    slopes = changes / (np.abs(np.diff(labels[at])) + TINY)
    beside = np.fmax(np.r_[np.nan, slopes[:-1]], np.r_[slopes[1:], np.nan])
    jumps = (slopes > _JUMP * beside) & (changes > _LEAST_JUMP * steps[at][1:])
    return _cut(rows, [known[place] for place in np.flatnonzero(jumps)])


class LogSeries:
    """Terms of order 1 or less, over the range of some positive labels."""

    def __init__(self, labels: Array) -> None:
        x = np.unique(np.log(labels[labels > 0]))
        if len(x) > FEWEST_ROWS and x[1] - x[0] > _WILD_END * (x[2] - x[1]):
            x = x[1:]
        if len(x) > FEWEST_ROWS and x[-1] - x[-2] > _WILD_END * (x[-2] - x[-3]):
            x = x[:-1]
        self._middle = (x[0] + x[-1]) / 2 if len(x) else np.nan
        self._half = (x[-1] - x[0]) / 2 + TINY if len(x) else np.nan
        self._degree = min(_MOST_TERMS, len(labels))

    def __call__(self, labels: Array) -> Array:
        x = (np.log(labels) - self._middle) / self._half
        terms = chebvander(np.where(np.abs(x) < _BEYOND, x, np.nan), self._degree)
        return terms * _DECAY ** np.arange(self._degree + 1)


def smoothness(
    reading: BestReading, labels: list[Cell], cells: list[Cell], logarithmic: bool
) -> Iterator[Law]:
    """Nothing if the rows are too few."""
    pairs = zip(labels, cells, strict=True)
    rows: list[tuple[Cell, ...]] = [row for row in pairs if not any(cell.blank for cell in row)]
    x, y = (reading.values(row[place] for row in rows) for place in (0, 1))
    y = np.log(y) if logarithmic else y
    known = np.isfinite(y) & (x > 0)
    if known.sum() <= FEWEST_ROWS:
        return
    without_spikes = median_filter(y[known], 3, mode="mirror")
    centre = np.median(without_spikes)
    step = np.nanmedian(reading.steps(row[1] for row in rows))
    size = np.ptp(without_spikes) + (step / np.exp(centre) if logarithmic else step)
    series = LogSeries(x)

    def gap(_: Array, values: Array) -> Array:
        return ((np.log(values) if logarithmic else values) - centre) / size

    yield Law(
        f"the smoothness of {cells[0].quantity}",
        Nature.TREND,
        rows,
        gap,
        trend=lambda label, _: _TERM_SIZE * series(label),
        labels=(0,),
    )
