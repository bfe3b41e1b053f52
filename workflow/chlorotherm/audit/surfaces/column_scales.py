"""Whole columns in another unit than their heading, or from another zero.

A caller gives what the physics expects of a column. If the rows agree on one factor or one shift
that is clearly not neutral, the column is rescaled, and every later test sees it so.
"""

import math
from dataclasses import replace

import numpy as np

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, THRESHOLD
from chlorotherm.audit.findings import Finding, Kind, Rescale
from chlorotherm.audit.surfaces.conversions import (
    NAMED_CONFIDENCE,
    TEMPERATURE_SCALES,
    Factor,
    Family,
    named_factor,
)
from chlorotherm.reading.printed import Table
from chlorotherm.thermo.constants import Array

# How well a test gives ln of a factor.
BY_DIFFERENCES = 0.05  # one by differences between rows
ROUGHLY = 0.2  # one by corresponding states, −R·ln P or Clapeyron's equation

_FEWEST_VALUES = 3  # of which a median ignores one
_CLEAR_FACTOR = 4.0  # scatters by which a factor must stand from 1
_CLEAR_SHIFT = 12.0  # and a shift from 0; more, since a smooth misfit looks like one
_LEAST_SHIFT = 3  # last digits; rounding alone may bias a sum by less
_EVEN = 0.2  # the share by which the ratios of one factor may scatter
_SAME = 0.02  # the share within which two factors are one
_BETTER_AS_FACTOR = 3  # times less scatter, for a factor to be preferred to a shift
_EXACT = 30  # last digits; an identity that scatters more is not explained by a shift
_TEMPERATURE_MET = 0.04  # relative; slopes between rows give T no better
_BETTER_SCALE = 4.0  # times nearer than the heading's own temperature scale


def centre_and_scatter(values: Array) -> tuple[float, float]:
    """The median of the finite values, and their median distance from it."""
    values = values[np.isfinite(values)]
    if len(values) < _FEWEST_VALUES:
        return math.nan, math.nan
    centre = float(np.median(values))
    return centre, float(np.median(np.abs(values - centre)))


def relative_scatter(values: Array) -> float:
    _, scatter = centre_and_scatter(values / np.nanmedian(values))
    return scatter


class ColumnScales:
    """Tests a table's columns in turn, each under the changes found before it."""

    def __init__(self, reading: BestReading, table: Table, molar_mass: float) -> None:
        self.reading = reading
        self.table = table
        self.molar_mass = molar_mass
        self.found: dict[str, Finding] = {}  # by the first column that shows it

    def __getitem__(self, name: str) -> Array:
        return self.reading.column(self.table, name)

    def steps(self, name: str) -> Array:
        """One unit of each cell's last digit; NaN if there is no such column."""
        return self.reading.steps(self.table.columns[name]) if name in self.table else self[name]

    def _rescale(self, name: str, change: Rescale, evidence: str, confidence: float) -> None:
        cells = [cell for cell in dict.fromkeys(self.table.columns[name]) if not cell.blank]
        rescaled = dict.fromkeys(cells, change)
        shift = change.shift / cells[0].unit.scale
        kind = Kind.OFFSET if shift and name != "T" else Kind.UNIT
        by = f"{shift:+.6g}" if shift else f"× {change.factor:.6g}"
        finding = Finding(kind, cells[0], evidence, confidence, by, by, rescaled=rescaled)
        self.reading = self.reading.after([finding])
        for other, earlier in self.found.items():  # columns that change alike have one cause
            if np.allclose(earlier.rescaled[earlier.cell], change, rtol=_SAME):
                self.found[other] = replace(
                    earlier,
                    evidence=f"{earlier.evidence} The same holds for {name}.",
                    rescaled={**earlier.rescaled, **rescaled},
                )
                return
        self.found[name] = replace(finding, size=len(cells))

    def apparent_factor(self, ratios: Array, tolerance: float, of: str = "") -> Factor | None:
        """The factor other than 1 on which `ratios`, expected over printed, agree."""
        factor, scatter = centre_and_scatter(ratios)
        is_one = abs(np.log(factor)) <= tolerance or abs(factor - 1) <= _CLEAR_FACTOR * scatter
        if is_one or not scatter < _EVEN * abs(factor):
            return None
        named = named_factor(factor, tolerance, self.molar_mass, of)
        return named or Factor(factor, "", Family.OTHER)

    def test_factor(
        self, name: str, ratios: Array, tolerance: float, against: str, usual_only: bool = False
    ) -> bool:
        """Rescale a column if `ratios`, expected over printed, ask for it; say whether they did.

        With `usual_only`, the evidence is too rough for any factor but a usual conversion.
        """
        if name not in self.table:  # a volume may be printed as a density
            name = name.replace("V", "rho")
            ratios = 1 / ratios
        if name not in self.table or self.table.columns[name][0] in self.reading.rescaled:
            return False
        factor = self.apparent_factor(ratios, tolerance, name)
        if not factor or (usual_only and not factor.words):
            return False
        evidence = (
            f"The column {name} must be multiplied by {factor.value:.6g} "
            f"({factor.words or 'no usual conversion'}) to agree with {against}."
        )
        self._rescale(name, Rescale(factor.value), evidence, factor.confidence)
        return True

    def test_factor_or_offset(
        self, name: str, expected: Array, against: str, spread: float | None = None
    ) -> None:
        """`expected` follows from the cell's row or, if it has a `spread`, from another table."""
        printed = self[name]
        if np.isfinite(expected - printed).sum() < FEWEST_ROWS:
            return
        shift, scatter = centre_and_scatter(expected - printed)
        ratios = expected / printed
        scatter_as_factor = np.nanmedian(np.abs(expected - printed * np.nanmedian(ratios)))
        is_factor = scatter_as_factor < scatter / _BETTER_AS_FACTOR
        if is_factor and self.test_factor(name, ratios, _SAME, against):
            return

        step = np.nanmedian(self.steps(name))
        if spread is None and scatter > _EXACT * step:
            return
        if abs(shift) > max(_CLEAR_SHIFT * scatter, _LEAST_SHIFT * step, THRESHOLD * (spread or 0)):
            unit = self.table.columns[name][0].unit
            evidence = (
                f"Every {name} lies {-shift / unit.scale:+.5g} {unit.text} from {against}: "
                "another reference state."
            )
            # Of two tables, either may have moved.
            confidence = NAMED_CONFIDENCE if spread is None else NAMED_CONFIDENCE / 2
            self._rescale(name, Rescale(shift=shift), evidence, confidence)

    def test_temperature(self, as_read: Array, implied: Array) -> None:
        """Rescale T if another scale brings it to what the other columns imply."""

        def miss(change: Rescale) -> float:
            return np.nanmedian(np.abs((as_read * change.factor + change.shift) / implied - 1))

        words, change = min(TEMPERATURE_SCALES.items(), key=lambda scale: miss(scale[1]))
        allowed = min(_TEMPERATURE_MET, miss(Rescale()) / _BETTER_SCALE)
        if "T" in self.table and miss(change) < allowed:
            self._rescale("T", change, f"The temperatures are in {words}.", NAMED_CONFIDENCE)
