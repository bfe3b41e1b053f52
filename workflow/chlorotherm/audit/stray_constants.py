"""Printed constants that belong to no equation: the molar mass and the reference state."""

import math

import numpy as np

from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.repairs import GARBLED, Repair, describe, suggest, written
from chlorotherm.audit.saturated import Dome
from chlorotherm.audit.surface import Surface
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell


def check_constant(
    ledger: Ledger,
    cell: Cell | None,
    expected: float,
    tolerance: float,
    basis: str,
    kind: str = "constant",
) -> None:
    if cell is None or cell in ledger.pins or not (math.isfinite(expected) and tolerance > 0):
        return
    readable = cell.resolution > 0
    ledger.pin(cell, expected, tolerance)
    if readable and abs(cell.guess - expected) <= tolerance + cell.resolution / 2:
        return
    number = float(cell.unit.from_si(expected))
    if kind == "offset":  # no slip, so the table's own value stands, to one more place
        decimals = 1 + round(-math.log10(cell.resolution / cell.unit.scale)) if readable else 3
        repair = Repair(written(number, decimals), GARBLED, 0.95, [])
    else:
        step = min(cell.resolution if readable else math.inf, 3 * tolerance) / cell.unit.scale
        repair = suggest(
            cell.text, number, tolerance / cell.unit.scale / 8, max(round(-math.log10(step)), 0)
        )
    evidence = (
        f"By {basis}, {cell.quantity} is {number:.7g}; {describe(repair.text, cell.text)[1]}."
    )
    ledger.mended[cell] = float(cell.unit.to_si(float(repair.text)))
    ledger.add(
        Finding(
            kind,
            cell,
            evidence,
            f"{number:.7g}",
            repair.text,
            repair.confidence,
            {cell: repair.text},
        )
    )


def check_stray_constants(
    ledger: Ledger, paper: Paper, surface: Surface | None, dome: Dome | None
) -> None:
    printed = paper.constants
    # Atomic weights have moved by some parts in ten thousand since the 1950s.
    check_constant(
        ledger, printed.get("M"), paper.molar_mass, 4e-4 * paper.molar_mass, "the formula"
    )
    if not (dome and np.isfinite(dome["T"] + dome["P"]).any()):
        return
    known = np.flatnonzero(np.isfinite(dome["T"] + dome["P"]))
    known = known[np.argsort(dome["T"][known])]
    if dome["dH_vap"][top := known[-1]] == 0:
        for name, column in (("Tc", "T"), ("Pc", "P"), ("Vc", "V_g")):
            value = float(dome[column][top])
            check_constant(
                ledger, printed.get(name), value, 2e-4 * value, "the saturated table's last row"
            )
    if surface and (cell := printed.get("T_ref")):
        T = ledger.value(cell)
        P = np.exp(np.interp(T, dome["T"][known], np.log(dome["P"][known]), np.nan, np.nan))
        _, H, S = surface.at(np.array(T), P)
        basis = "the superheated table at the reference state"
        check_constant(ledger, printed.get("H_ref"), float(H), 0.006 * paper.R * T, basis)
        check_constant(ledger, printed.get("S_ref"), float(S), 0.02 * paper.R, basis)
