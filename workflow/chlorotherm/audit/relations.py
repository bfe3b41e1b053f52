"""Relations between printed cells, and how closely each must hold. A law is one on many rows."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from chlorotherm.audit.cells import Reader
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.robust import ROUNDING_SD, THRESHOLD, Data, RobustFit, robust_fit
from chlorotherm.data.printed import Cell
from chlorotherm.thermo.constants import Array, Mask


@dataclass(eq=False)
class Law:
    """`gap` takes one SI array for each place in a row, and is zero where the law holds.

    With no `drifts` the law is an identity, and only rounding and `floor` are allowed. Otherwise
    its noise is learnt, after the best of these bases for a smooth drift.
    """

    statement: str
    rows: list[tuple[Cell, ...]]
    gap: Callable[..., Array]
    drifts: list[Array] = field(default_factory=list)
    floor: Array | float = 0.0  # a standard deviation
    span: Array | float = 1.0  # how the learnt noise varies
    output: int | None = None  # the place of the cell that the authors computed from the others
    advisory: bool = False  # helps to choose between cells, but accuses none
    loose: bool = False  # so rough that a neighbouring row may suit it better by chance
    labels: tuple[int, ...] = ()  # places that hold exact labels, not rounded results
    resolution: Callable[[tuple[Cell, ...], Array], Array] | None = None
    offset: Array = field(init=False)
    sd: Array = field(init=False)
    held: Mask = field(init=False)  # before any repair by the relations


Relation = tuple[Law, int]


def best_fit(bases: list[Array], data: Data) -> RobustFit:
    """The fit with the first basis, or with a later one that predicts clearly better."""
    count = np.isfinite(data.y).sum()
    fits = [
        robust_fit(basis, data)
        for n, basis in enumerate(bases)
        if n == 0 or 3 * basis.shape[1] <= count
    ]
    return min(enumerate(fits), key=lambda item: item[1].score + 6 * item[0])[1]


class Network:
    def __init__(self, reader: Reader, laws: list[Law], where: Callable[[Cell], str]) -> None:
        self.reader, self.ledger, self.where = reader, reader.ledger, where
        self.laws = [law for law in laws if law.rows]
        self.relations: dict[Cell, list[Relation]] = defaultdict(list)
        self.neighbours: dict[Cell, list[Cell]] = {}
        for law in self.laws:
            for row, cells in enumerate(law.rows):
                for place, cell in enumerate(cells):
                    self.relations[cell].append((law, row))
                    near = [other[place] for other in law.rows[max(row - 2, 0) : row + 3]]
                    self.neighbours.setdefault(cell, near)
        self.settled: dict[Cell, Finding | None] = {}  # repaired, so no evidence any more

    def values(self, law: Law) -> Array:
        return np.array([self.ledger.values(list(cells)) for cells in law.rows]).T

    def slopes(self, law: Law, values: Array) -> Array:
        base, slopes = law.gap(*values), []
        for place in range(len(values)):
            moved, step = values.copy(), -1e-7 * (np.abs(values[place]) + 1e-9)
            moved[place] += step
            slopes.append((law.gap(*moved) - base) / step)
        return np.array(slopes)

    def _steps(self, law: Law, cells: tuple[Cell, ...]) -> Array:
        steps = np.array(
            [
                self.reader.resolution(
                    cell,
                    self.ledger.value(cell)
                    if cell in self.settled or math.isnan(cell.number)
                    else None,
                )
                for cell in cells
            ]
        )
        steps[list(law.labels)] = 0
        return law.resolution(cells, steps) if law.resolution else steps

    def rounding_of(self, law: Law) -> Array:
        """Each cell's share of each row's gap, for one unit of its last digit."""
        values, steps = (
            self.values(law),
            np.array([self._steps(law, cells) for cells in law.rows]).T,
        )
        parts = np.abs(self.slopes(law, values)) * steps
        if len(law.rows) == 1:  # no neighbour to borrow from
            parts = np.abs(self.slopes(law, np.nan_to_num(values, nan=1.0))) * steps
        # Rows with an unknown or a wild cell borrow from their neighbours.
        for part in parts:
            known = np.flatnonzero(np.isfinite(part))
            part[:] = np.interp(np.arange(len(part)), known, part[known]) if len(known) else 0
            if len(part) > 4:
                window = np.lib.stride_tricks.sliding_window_view(np.pad(part, 2, mode="edge"), 5)
                part[:] = np.minimum(part, 12 * np.median(window, axis=1))
        return parts

    def learn(self, law: Law) -> None:
        parts, gaps = self.rounding_of(law), law.gap(*self.values(law))
        rounding = np.hypot(ROUNDING_SD * np.linalg.norm(parts, axis=0), law.floor) + 1e-300
        if not law.drifts:
            # Exactly the widest gap that rounding can open.
            law.offset, law.sd = (
                np.zeros_like(gaps),
                1.02 * parts.sum(axis=0) / 2 / THRESHOLD + law.floor + 1e-300,
            )
            return
        fresh = np.array([self.settled.keys().isdisjoint(cells) for cells in law.rows])
        data = Data(
            np.where(fresh, gaps, np.nan),
            rounding,
            law.span * np.ones_like(gaps),
            np.zeros(len(gaps), int),
        )
        fit = best_fit(law.drifts, data)
        basis = next(basis for basis in law.drifts if basis.shape[1] == len(fit.coefficients))
        law.offset = np.where(np.isfinite(fit.gap), gaps - fit.gap, basis @ fit.coefficients)
        # Few rows tell their own noise poorly.
        caution = 1 + 6 / max(np.isfinite(fit.gap).sum() - basis.shape[1], 1)
        law.sd = np.sqrt(rounding**2 + caution**2 * (fit.noise_sd**2 + fit.prediction_sd**2))

    def errors(
        self, relation: Relation, cell: Cell | None = None, trial: Array | None = None
    ) -> Array:
        """A relation's error in standard deviations, with trial values for one cell."""
        law, row = relation
        trial = np.zeros(1) if trial is None else trial
        values = [
            trial if other is cell else np.full_like(trial, self.ledger.value(other))
            for other in law.rows[row]
        ]
        return (law.gap(*values) - law.offset[row]) / law.sd[row]

    def failing(self, law: Law) -> Mask:
        return ~(np.abs(law.gap(*self.values(law)) - law.offset) <= THRESHOLD * law.sd)

    def holds_as_read(self, relation: Relation) -> bool:
        """With the cells as they were read, and the noise as it is now known."""
        law, row = relation
        gap = law.gap(*(np.array([cell.guess]) for cell in law.rows[row]))[0]
        return bool(abs(gap - law.offset[row]) <= THRESHOLD * law.sd[row])
