"""The superheated table: units, then its surface, then runs, blocks and single cells."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit import patterns
from chlorotherm.audit.cells import Reader, check_celsius, check_factor
from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.patterns import QUANTITIES, Grid
from chlorotherm.audit.surface import Constants, Surface, fit_surface, fluid_of
from chlorotherm.data.printed import Table
from chlorotherm.thermo.constants import Array

FEWEST_ROWS = 12


def _column(ledger: Ledger, table: Table, name: str) -> Array:
    return ledger.values(table.columns[name]) if name in table else np.full(len(table), np.nan)


def _neighbours(fixed: Array, moving: Array) -> tuple[Array, Array]:
    """Indices of the pairs of rows that follow each other at one value of `fixed`."""
    order = np.lexsort((moving, fixed))
    same = fixed[order[1:]] == fixed[order[:-1]]
    return order[:-1][same], order[1:][same]


def _check_units(ledger: Ledger, table: Table, typical: Constants, molar_mass: float) -> None:
    """At low pressure any gas is nearly ideal, which fixes the scale of every column."""
    fluid, R = fluid_of(typical), typical["R"]

    def read() -> Iterator[Array]:
        return (_column(ledger, table, name) for name in ("T", "P", *QUANTITIES))

    T, P, V, H, S = read()
    dilute = P <= np.nanquantile(P, 0.25)
    check_celsius(ledger, table.columns["T"], (P * V / R - T)[dilute])
    T, *_ = read()
    V_typical, _, S_typical = fluid.at(T, P)
    if "V" in table:
        imperfection = np.nanmedian(np.abs(P * V_typical / (R * T) - 1)[dilute])
        ratios = (V_typical / V)[dilute]
        if np.isnan(ratios).mean() > 0.5:  # so high a pressure that P's unit is the likely fault
            ratios, imperfection = (R * T / (P * V))[dilute], 0.05
        # Either V or P is at fault. With the right P, the table's densest gas is far from ideal.
        factor, dense = np.nanmedian(ratios), P >= np.nanquantile(P, 0.8)
        misfit = {
            name: np.median(np.nan_to_num(np.abs(np.log(fluid.eos.volume(T, p) / v)), nan=9)[dense])
            for name, p, v in (("V", P, V * factor), ("P", P * factor, V))
        }
        pressure_like = abs(abs(np.log(factor)) - 0.022) < 0.015  # bar or kgf/cm² against atm
        culprit = "P" if pressure_like else min(misfit, key=misfit.__getitem__)
        tolerance = 0.004 + imperfection
        check_factor(ledger, table.columns[culprit], ratios, tolerance, "the gas law", molar_mass)
    if "S" in table:
        _, P, *_ = read()
        S_typical = fluid.at(T, P)[2]
        low, high = _neighbours(T, P)
        ratios = ((S_typical[high] - S_typical[low]) / (S[high] - S[low]))[
            P[low] <= np.nanmedian(P)
        ]
        check_factor(ledger, table.columns["S"], ratios, 0.05, "-R·ln P", molar_mass)
        if "H" in table:
            *_, S = read()
            cold, hot = _neighbours(P, T)
            ratios = (T[cold] + T[hot]) / 2 * (S[hot] - S[cold]) / (H[hot] - H[cold])
            # Lost minus signs are common; the pairs with the usual sign speak for the unit.
            usual = np.sign(np.nanmedian(H))
            ratios = ratios[(np.sign(H[hot]) == usual) & (np.sign(H[cold]) == usual)]
            check_factor(ledger, table.columns["H"], ratios, 0.05, "dH = T·dS", molar_mass)


def _grid(reader: Reader, table: Table, surface: Surface, T: Array, P: Array, read: Array) -> Grid:
    fit, shape = surface.fit, read.shape
    expected = np.where(
        np.isfinite(fit.gap), read.ravel() - fit.gap, surface.at(T, P).ravel()
    ).reshape(shape)
    spread = np.hypot(fit.prediction_sd, fit.noise_sd).reshape(shape)
    # The fit has no spread for a cell that it left out; twice the column's usual one serves.
    unknown, size = np.isnan(fit.gap.reshape(shape)), np.array([expected[0], *np.ones((2, len(T)))])
    usual = np.nanmedian(np.where(unknown, np.nan, spread / size), axis=1)[:, None]
    spread = np.where(unknown, 2 * usual * size, spread)
    grid = Grid(table, reader, T, P, read, expected, spread, np.full(shape, np.nan), set())
    for row in range(len(T)):
        grid.judge(row)
    return grid


def _report_unplaced(ledger: Ledger, grid: Grid) -> None:
    for row in np.flatnonzero(np.isnan(grid.expected).all(axis=0) & (grid.T + grid.P > 0)):
        evidence = f"{grid.where([int(row)])}: the table's own surface has no vapour here."
        ledger.add(Finding("unchecked", grid.table.columns["P"][row], evidence, confidence=0.5))


def audit_superheated(
    reader: Reader, table: Table, typical: Constants, Vc: float, molar_mass: float
) -> Surface | None:
    ledger = reader.ledger
    _check_units(ledger, table, typical, molar_mass)
    T, P = (_column(ledger, table, name) for name in "TP")
    T, P = np.where(T > 0, T, np.nan), np.where(P > 0, P, np.nan)
    read = np.array([_column(ledger, table, name) for name in QUANTITIES])
    placed = np.isfinite(T + P) & np.isfinite(read).any(axis=0)
    surface = None
    if placed.sum() >= FEWEST_ROWS and min(len(set(T[placed])), len(set(P[placed]))) > 2:
        blank = [np.nan] * len(table)
        steps = [
            [reader.resolution(c) for c in table.columns[n]] if n in table else blank
            for n in QUANTITIES
        ]
        surface = fit_surface(T, P, read, np.array(steps), typical, Vc)
    if surface is None or not _describes(surface, read):
        evidence = (
            "No smooth surface fits this table, so its cells are unchecked. It needs "
            f"{FEWEST_ROWS} rows on 3 isobars and 3 isotherms, in the units of its headers."
        )
        ledger.add(Finding("unchecked", table.columns["T"][0], evidence))
        return None

    grid = _grid(reader, table, surface, T, P, read)
    patterns.report_slips(grid)
    patterns.report_labels(grid, surface)
    patterns.report_blocks(grid)
    for spot in sorted(grid.suspects):
        where = grid.where([spot[1]])
        reader.wrong_cell(
            grid.cell(spot),
            grid.expected[spot],
            grid.spread[spot],
            where,
            "the rest of the table gives",
        )
    _report_unplaced(ledger, grid)
    for q, row in zip(*np.nonzero(np.isfinite(grid.tolerance)), strict=True):
        ledger.pin(grid.cell((q, row)), grid.expected[q, row], grid.tolerance[q, row])
        # A wrong label shows through the row's cells: V is nearly proportional to T and to 1/P.
        for label in (table.columns["T"][row], table.columns["P"][row]) if q == 0 else ():
            value = ledger.value(label)
            ledger.pin(label, value, value * grid.tolerance[q, row] / grid.expected[q, row])
    return surface


def _describes(surface: Surface, read: Array) -> bool:
    """Whether the surface meets most cells, to 1% in V and 0.05·R in H/T and S."""
    T, R = surface.tangent.T, surface.constants["R"]
    allowed = np.concatenate([0.01 * read[0], 0.05 * R * T, np.full_like(T, 0.05 * R)])
    return bool(np.sum(np.abs(surface.fit.gap) < allowed) > 0.4 * np.isfinite(read).sum())
