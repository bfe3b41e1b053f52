"""What is left between a paper's tables and its constants: offsets, drift and lone constants."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.case import Case, EstablishedConstants, MartinHouTable
from chlorotherm.audit.checks.relations import DRIFT_CONFIDENCE
from chlorotherm.audit.engine.constant_findings import lone_constant
from chlorotherm.audit.engine.tolerances import THRESHOLD
from chlorotherm.audit.findings import Expectations, Finding, Kind, marking
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.audit.surfaces.martin_hou import CONVENTION, GIVEN, Tangent
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY, QUANTITIES
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array, Mask

_RAGGED = 0.2  # of the drift at a cell: a smaller miss is only the drift's raggedness
_USUAL_MISMATCH = 5.5e-4  # R = 1.987 beside 24.205 cal per L atm is 0.04%, and common
_OTHER_CONVENTION = 0.8  # a confidence; a small misfit could imitate one
_ATOMIC_WEIGHTS = 4e-4  # by this much they have moved since the 1950s
_CRITICAL_ROW = 2e-4  # relative; a table and its text may round the critical point apart
# The reference state lies at the table's edge, where it is known only so well.
_REFERENCE_H = 0.006  # in RT
_REFERENCE_S = 0.02  # in R


class _Departure(NamedTuple):
    """Of the column H or S from the established constants, without any integration constant."""

    name: str
    cells: list[Cell]
    read: Array
    sound: Mask
    sd: Array
    offset: float  # common to all rows
    rest: Array  # beyond that

    @property
    def drift(self) -> Array:
        return np.where(self.sound, self.rest, 0)

    @property
    def strays(self) -> Mask:
        return np.abs(self.drift) > THRESHOLD * self.sd


def _departures(fitted: MartinHouTable, established: dict[str, float]) -> Iterator[_Departure]:
    table, surface = fitted
    computed = surface.tangent(surface.constants | established | {"CH": 0, "CS": 0})
    for place in (ENTHALPY, ENTROPY):
        gaps, sound, sd = (
            values.reshape(GIVEN, -1)[place]
            for values in (surface.data.y - computed, surface.fit.inliers, surface.fit.sd)
        )
        if sound.any():
            name = QUANTITIES[place]
            offset = float(np.median(gaps[sound]))
            read = surface.states.read[place]
            yield _Departure(name, table.columns[name], read, sound, sd, offset, gaps - offset)


def _drift(case: Case, departures: list[_Departure], T: Array) -> Finding:
    """One finding, which takes in those of cells that are off by far less than the drift."""
    clauses = []
    marks: list[Cell] = []
    ragged: set[Cell] = set()
    for column in departures:
        unit = column.cells[0].unit
        worst = int(np.argmax(np.abs(column.drift)))
        clauses.append(
            f"{column.name} by up to {column.drift[worst] / unit.scale:+.2g} {unit.text} at "
            f"{T[worst]:g} K (beyond its noise in {column.strays.sum()} cells)"
        )
        marks += compress(column.cells, column.strays)
        corrected_by = np.abs(column.read - case.reading.values(column.cells))
        slight = compress(column.cells, corrected_by < _RAGGED * np.abs(column.rest))
        ragged |= {cell for cell in slight if np.isfinite(cell.number)}
    taken_in = [f for f in case.findings if f.corrections and ragged.issuperset(f.corrections)]
    marks += [cell for finding in taken_in for cell in finding.corrections]
    evidence = f"The table drifts smoothly with T from its equations: {' and '.join(clauses)}."
    return marking(Kind.DRIFT, marks, evidence, DRIFT_CONFIDENCE, replaces=tuple(taken_in))


@paper_check(Stage.CONCLUSIONS)
def offsets_and_drift(
    case: Case, paper: Paper, substance: Substance
) -> Iterator[Finding | Expectations]:
    """H and S against the established constants: the printed integration constants, then drift."""
    if not (fitted := case.martin_hou):
        return
    established: dict[str, float] = {}
    for fact in case.known(EstablishedConstants):
        established |= fact.constants
    departures = list(_departures(fitted, established))
    if "Cp_a" in established and "b" in established:  # both equations are known
        for column in departures:
            tolerance = 2 * float(np.median(column.sd[column.sound])) + np.abs(column.drift).mean()
            cell = paper.constants.get(f"C{column.name}")
            basis = f"every {column.name} of the superheated table"
            yield from lone_constant(cell, column.offset, tolerance, basis, Kind.OFFSET)
    drifting = [column for column in departures if column.strays.any()]
    if fitted.surface.drifts and drifting:
        yield _drift(case, drifting, fitted.surface.states.T)


@paper_check(Stage.CONCLUSIONS)
def other_units(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Another gas constant or calorie than the paper states."""
    fitted = case.martin_hou
    if not fitted or Tangent.conventions not in fitted.surface.extras:
        return
    of_R, of_calorie = 1 + CONVENTION * fitted.surface.fit.coefficients[:2]
    for name, what, factor in (("V", "gas constant", of_R), ("H", "calorie", of_calorie)):
        if abs(factor - 1) > _USUAL_MISMATCH and name in fitted.table:
            evidence = (
                f"The table was computed with another {what} than paper.yaml states: "
                f"a factor of {factor:.5f}."
            )
            by = f"× {1 / factor:.5f}"
            cell = fitted.table.columns[name][0]
            yield Finding(Kind.UNIT, cell, evidence, _OTHER_CONVENTION, by, by)


def _implied_constants(case: Case, paper: Paper) -> Iterator[tuple[str, float, float, str]]:
    """The name, value and tolerance of each constant that something else gives, and what does."""
    yield "M", paper.molar_mass, _ATOMIC_WEIGHTS * paper.molar_mass, "the formula"
    dome, fitted = case.dome, case.martin_hou
    if dome and dome.merged.any():
        for name, column in (("Tc", "T"), ("Pc", "P"), ("Vc", "V_g")):
            value = float(dome[column][dome.merged][0])
            yield name, value, _CRITICAL_ROW * value, "the saturated table's last row"
    if dome and fitted and (cell := paper.constants.get("T_ref")):
        T = case.reading.values([cell])
        values, _ = fitted.surface.at(T, np.exp(dome.ln_pressure(T)), T * np.nan)
        basis = "the superheated table at the reference state"
        yield "H_ref", values[ENTHALPY].item(), _REFERENCE_H * paper.R * T.item(), basis
        yield "S_ref", values[ENTROPY].item(), _REFERENCE_S * paper.R, basis


@paper_check(Stage.CONCLUSIONS)
def lone_constants(
    case: Case, paper: Paper, substance: Substance
) -> Iterator[Finding | Expectations]:
    """The molar mass, critical point and reference state, unless an equation has judged them."""
    for name, value, tolerance, basis in _implied_constants(case, paper):
        cell = paper.constants.get(name)
        if cell not in case.expectations:
            yield from lone_constant(cell, value, tolerance, basis)
