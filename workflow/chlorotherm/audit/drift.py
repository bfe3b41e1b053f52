"""What is left between a superheated table and its established constants: offsets and drift."""

from dataclasses import replace

import numpy as np

from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.robust import THRESHOLD
from chlorotherm.audit.stray_constants import check_constant
from chlorotherm.audit.surface import Constants, Surface, Tangent
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell, Table
from chlorotherm.thermo.constants import Array


def audit_offsets_and_drift(
    ledger: Ledger, paper: Paper, table: Table, surface: Surface, established: Constants
) -> None:
    """Compare H and S with the established constants: printed integration constants, then drift."""
    known = {name: value for name, value in established.items() if name in surface.constants}
    T, count = surface.tangent.T, len(table)
    gaps = (
        surface.data.y - surface.tangent(surface.constants | known | {"CH": 0, "CS": 0})
    ).reshape(3, count)
    sound, sd = surface.fit.inliers.reshape(3, count), surface.fit.sd.reshape(3, count)
    drifts, marks = [], []
    for q, name in ((1, "H"), (2, "S")):
        if not sound[q].any():
            continue
        offset, noise = float(np.median(gaps[q][sound[q]])), float(np.median(sd[q][sound[q]]))
        unit, drift = table.columns[name][0].unit, np.where(sound[q], gaps[q] - offset, 0)
        if "Cp_a" in known and "b" in known:
            cell, tolerance = paper.constants.get("C" + name), 2 * noise + np.abs(drift).mean()
            check_constant(
                ledger, cell, offset, tolerance, f"every {name} of the superheated table", "offset"
            )
        strays = np.abs(drift) > THRESHOLD * sd[q]
        if Tangent.temperature_drift in surface.extras and strays.any():
            worst = int(np.argmax(np.abs(drift)))
            drifts.append(
                f"{name} by up to {drift[worst] / unit.scale:+.2g} {unit.text} at {T[worst]:g} K"
                f" (beyond its noise in {strays.sum()} cells)"
            )
            marks += [table.columns[name][row] for row in np.flatnonzero(strays)]
            marks += _fold_into_drift(ledger, table.columns[name], gaps[q] - offset)
    if drifts:
        evidence = f"The table drifts smoothly with T from its equations: {' and '.join(drifts)}."
        ledger.add(
            Finding("drift", marks[0], evidence, confidence=0.9, marks=marks, size=len(marks))
        )
    _report_conventions(ledger, table, surface)


def _fold_into_drift(ledger: Ledger, cells: list[Cell], drift: Array) -> list[Cell]:
    """Withdraw findings that are only the raggedness of a much larger drift."""
    ragged = {
        cell
        for cell, total in zip(cells, drift, strict=True)
        if abs(cell.value - ledger.value(cell)) < 0.2 * abs(total)
    }
    folded = [f for f in ledger.findings if f.corrections and ragged.issuperset(f.corrections)]
    for finding in folded:
        ledger.findings.remove(finding)
        for cell in finding.corrections:
            del ledger.mended[cell]
    return [cell for finding in folded for cell in finding.corrections]


def _report_conventions(ledger: Ledger, table: Table, surface: Surface) -> None:
    if Tangent.conventions not in surface.extras or Tangent.other_equation in surface.extras:
        return
    before = replace(surface, extras=surface.extras[: surface.extras.index(Tangent.conventions)])
    at = before.extra_columns(surface.tangent).shape[1]
    volume, energy = 1e-3 * surface.extra_coefficients[at : at + 2]
    # R = 1.987 beside 24.205 cal per L atm is itself a mismatch of 0.04%, and common.
    for name, factor, what in (("V", volume, "gas constant"), ("H", energy, "calorie")):
        if abs(factor) > 5.5e-4 and name in table:
            evidence = (
                f"The table was computed with another {what} than paper.yaml states: a factor of "
                f"{1 + factor:.5f}."
            )
            by = f"× {1 / (1 + factor):.5f}"
            ledger.add(Finding("unit", table.columns[name][0], evidence, by, by, 0.8))
