"""What is left between a paper's tables and its constants: offsets, drift and lone constants."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.checks.relations import DRIFT_CONFIDENCE
from chlorotherm.audit.engine.constant_findings import lone_constant
from chlorotherm.audit.engine.constant_search import EstablishedConstants
from chlorotherm.audit.engine.robust import THRESHOLD
from chlorotherm.audit.findings import Finding, Kind, marking
from chlorotherm.audit.surfaces.martin_hou import CONVENTION, Tangent
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell
from chlorotherm.substance.substance import Substance

_RAGGED = 0.2  # of the drift at a cell: a smaller miss is only the drift's raggedness
_USUAL_MISMATCH = 5.5e-4  # R = 1.987 beside 24.205 cal per L atm is 0.04%, and common
_OTHER_CONVENTION = 0.8  # a confidence
_ATOMIC_WEIGHTS = 4e-4  # by this much they have moved since the 1950s
_CRITICAL_ROW = 2e-4  # relative; a table and its text may round the critical point apart
_REFERENCE_H, _REFERENCE_S = 0.006, 0.02  # in RT and R: the state lies at the table's edge


@paper_check(Stage.CONCLUSIONS)
def offsets_and_drift(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    """H and S against the established constants: the printed integration constants, then drift."""
    if not (fitted := case.martin_hou):
        return
    table, surface = fitted
    known = {
        name: x for each in case.known(EstablishedConstants) for name, x in each.constants.items()
    }
    without_offsets = surface.tangent(surface.constants | known | {"CH": 0, "CS": 0})
    gaps = (surface.data.y - without_offsets).reshape(3, -1)
    sound, sd = surface.fit.inliers.reshape(3, -1), surface.fit.sd.reshape(3, -1)
    drifts, marks, ragged = [], list[Cell](), set()
    for q, name in ((1, "H"), (2, "S")):
        if not sound[q].any():
            continue
        cells, offset = table.columns[name], float(np.median(gaps[q][sound[q]]))
        unit, drift = cells[0].unit, np.where(sound[q], gaps[q] - offset, 0)
        if "Cp_a" in known and "b" in known:
            tolerance = 2 * float(np.median(sd[q][sound[q]])) + np.abs(drift).mean()
            basis = f"every {name} of the superheated table"
            cell = paper.constants.get(f"C{name}")
            yield from lone_constant(cell, offset, tolerance, basis, Kind.OFFSET)
        strays = np.abs(drift) > THRESHOLD * sd[q]
        if Tangent.temperature_drift in surface.extras and strays.any():
            worst = int(np.argmax(np.abs(drift)))
            drifts.append(
                f"{name} by up to {drift[worst] / unit.scale:+.2g} {unit.text} at "
                f"{surface.states.T[worst]:g} K (beyond its noise in {strays.sum()} cells)"
            )
            marks += compress(cells, strays)
            misses = np.abs(surface.states.read[q] - case.reading.values(cells))
            near = compress(cells, misses < _RAGGED * np.abs(gaps[q] - offset))
            ragged |= {cell for cell in near if np.isfinite(cell.number)}
    if drifts:
        folded = [f for f in case.findings if f.corrections and ragged.issuperset(f.corrections)]
        marks += [cell for finding in folded for cell in finding.corrections]
        evidence = f"The table drifts smoothly with T from its equations: {' and '.join(drifts)}."
        yield marking(Kind.DRIFT, marks, evidence, DRIFT_CONFIDENCE, replaces=tuple(folded))


@paper_check(Stage.CONCLUSIONS)
def other_units(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not (fitted := case.martin_hou) or Tangent.conventions not in fitted[1].extras:
        return
    table, factors = fitted[0], 1 + CONVENTION * fitted[1].fit.coefficients
    for name, what, factor in zip("VH", ("gas constant", "calorie"), factors, strict=False):
        if abs(factor - 1) > _USUAL_MISMATCH and name in table:
            evidence = f"The table was computed with another {what} than paper.yaml states: "
            evidence, by = evidence + f"a factor of {factor:.5f}.", f"× {1 / factor:.5f}"
            yield Finding(Kind.UNIT, table.columns[name][0], evidence, _OTHER_CONVENTION, by, by)


@paper_check(Stage.CONCLUSIONS)
def lone_constants(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    """The molar mass, critical point and reference state, unless an equation has judged them."""
    expected = {"M": (paper.molar_mass, _ATOMIC_WEIGHTS * paper.molar_mass, "the formula")}
    dome, fitted = case.dome, case.martin_hou
    if dome and dome.merged.any():
        for name, column in (("Tc", "T"), ("Pc", "P"), ("Vc", "V_g")):
            value = float(dome[column][dome.merged][0])
            expected[name] = (value, _CRITICAL_ROW * value, "the saturated table's last row")
    if dome and fitted and (cell := paper.constants.get("T_ref")):
        T = case.reading.values([cell])
        _, H, S = fitted[1].at(T, np.exp(dome.ln_pressure(T)), T * np.nan)[0][:, 0]
        basis = "the superheated table at the reference state"
        expected["H_ref"] = H, _REFERENCE_H * paper.R * T[0], basis
        expected["S_ref"] = S, _REFERENCE_S * paper.R, basis
    for name, (value, tolerance, basis) in expected.items():
        if (cell := paper.constants.get(name)) not in case.expectations:
            yield from lone_constant(cell, float(value), float(tolerance), basis)
