"""Where a paper agrees with itself but not with nature."""

import numpy as np

from chlorotherm.audit.constant_search import placeholder
from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.saturated import Dome
from chlorotherm.audit.surface import Surface
from chlorotherm.data.dataset import Point
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell, Table
from chlorotherm.data.substance import Substance, arrays, select
from chlorotherm.thermo.constants import ATM, STANDARD_T, Array
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    implied_acentric_factor,
    tsonopoulos,
)

# Each limit lies well outside the error of the yardstick itself.
VIRIAL_RATIO = (0.7, 1.4)
FORMATION_ENTHALPY = 2000.0  # J/mol
ENTROPY = 1.5  # J/(mol K)
HEAT_CAPACITY = 0.03
CLAPEYRON = 0.08
VAPOUR_PRESSURE = 0.04
LATENT_HEAT = 0.02


def _report(
    ledger: Ledger,
    kind: str,
    cell: Cell,
    evidence: str,
    size: float,
    marks: list[Cell] | None = None,
) -> None:
    ledger.add(Finding(kind, cell, evidence, confidence=0.9, marks=marks or [], size=size))


def _anchor(paper: Paper, table: Table, column: str, *constants: str) -> Cell:
    """The printed constant that holds the fault, or else the head of the column that shows it."""
    cells = (
        group.get(name) for name in constants for group in (paper.constants, paper.eos_constants)
    )
    head = table.columns.get(column, table.columns["T"])[0]
    return next((cell for cell in cells if cell), Cell(head.file, head.line, column, "", head.unit))


def check_reference(
    ledger: Ledger,
    substance: Substance,
    paper: Paper,
    table: Table,
    surface: Surface,
    points: list[Point],
) -> None:
    if not (reference := substance.reference):
        return
    # Go by the table's coolest dilute state at or above 298 K, so that nothing is extrapolated far.
    T = np.array(max(STANDARD_T, surface.T_range[0]))
    if T > STANDARD_T + 60:
        return
    _, H, S = surface.at(T, np.array(1.0))
    Cp = float(surface.fluid.Cp_ideal((T + STANDARD_T) / 2))
    formation = float(H) - Cp * float(T - STANDARD_T) - reference.H298_minus_H0
    entropy = float(S - Cp * np.log(T / STANDARD_T) - paper.R * np.log(reference.P))
    if "H" in table and abs(formation - reference.dH_f0) > FORMATION_ENTHALPY:
        others = [
            f"; {p.value / 1e3:.1f} in {p.source}"
            for p in select(points, "dH_f", lambda p: p.T == 0)
        ]
        evidence = (
            f"The table implies a formation enthalpy at 0 K of {formation / 1e3:.1f} kJ/mol, "
            "against "
            f"{reference.dH_f0 / 1e3:.1f} in {reference.source}{''.join(others)}."
        )
        _report(
            ledger,
            "formation_enthalpy",
            _anchor(paper, table, "H", "dH_f0", "H_ref"),
            evidence,
            abs(formation - reference.dH_f0),
        )
    if "S" in table and abs(entropy - reference.S298) > ENTROPY:
        evidence = (
            f"The table implies an ideal-gas entropy at 298.15 K of {entropy:.1f} J/(mol K), "
            "against "
            f"{reference.S298:.1f} in {reference.source}."
        )
        _report(
            ledger,
            "entropy",
            _anchor(paper, table, "S", "S_ref"),
            evidence,
            abs(entropy - reference.S298),
        )


def check_heat_capacity(
    ledger: Ledger, paper: Paper, table: Table, surface: Surface, points: list[Point]
) -> None:
    """The table's own Cp* over the table, and the established equation over its stated range."""
    data = select(points, "Cp_ideal")
    T, Cp = arrays(data)
    if not data or ("H" not in table and "S" not in table):
        return
    inside = (T >= surface.T_range[0]) & (T <= surface.T_range[1])
    rise = np.diff(surface.at(np.array([T - 0.5, T + 0.5]), np.array(1.0))[1], axis=0)[0]
    deviations, cell = np.where(inside, rise / Cp - 1, 0), _anchor(paper, table, "Cp_ideal")
    for equation in paper.equations_of("Cp_ideal")[:1]:
        cell = placeholder(equation.constants, "Cp_ideal")
        numbers = {
            name: ledger.value(c) if (c := equation.constants.get(name)) else np.nan
            for name in equation.names
        }
        printed = equation.curve(numbers, 0, 0)(T) / Cp - 1
        foreign = any(
            f.kind == "foreign_constants" and f.cell in equation.constants.cells
            for f in ledger.findings
        )
        deviations = np.where(
            equation.covers(T) & ~inside & (not foreign), np.nan_to_num(printed), deviations
        )
    worst = int(np.argmax(np.abs(deviations)))
    if abs(deviations[worst]) > HEAT_CAPACITY:
        evidence = (
            f"Cp* is {100 * deviations[worst]:+.1f}% at {T[worst]:g} K from {data[worst].source}."
        )
        _report(ledger, "heat_capacity", cell, evidence, abs(deviations[worst]))


def acentric_factor_of(dome: Dome | None, substance: Substance, points: list[Point]) -> float:
    """From the paper's measured vapour pressures if it has any, else from the data sets."""
    T, P = arrays(select(points, "P"))
    if dome and np.isfinite(dome["P"]).any():
        measured = dome.paper.is_measured("P", dome["T"])
        T, P = (dome[name][measured if measured.any() else slice(None)] for name in "TP")
    cold = T < 0.85 * substance.Tc
    return float(
        np.nanmedian(implied_acentric_factor(T[cold], P[cold], substance.Tc, substance.Pc))
    )


def check_virial(
    ledger: Ledger, substance: Substance, paper: Paper, table: Table, surface: Surface, omega: float
) -> None:
    T = np.array(max(surface.T_range[0], 0.55 * substance.Tc))
    B = float(surface.fluid.eos.second_virial(T))
    usual = float(tsonopoulos(T, substance.Tc, substance.Pc, omega if np.isfinite(omega) else 0.2))
    if T < substance.Tc and not VIRIAL_RATIO[0] < B / usual < VIRIAL_RATIO[1]:
        cause = (
            " C2 is positive, which weakens the attraction as T falls."
            if surface.constants["C2"] > 0
            else ""
        )
        evidence = (
            f"The second virial coefficient at {T:.0f} K is {1e6 * B:.0f} cm³/mol, "
            f"{B / usual:.2f} times "
            f"that of Tsonopoulos's correlation.{cause}"
        )
        _report(ledger, "virial", _anchor(paper, table, "V", "C2"), evidence, abs(B / usual - 1))


def _report_rows(
    dome: Dome, kind: str, column: str, deviations: Array, limit: float, words: str, fewest: int = 2
) -> None:
    rows = np.flatnonzero(np.abs(deviations) > limit)
    if len(rows) >= fewest:
        T, worst = dome["T"], rows[np.argmax(np.abs(deviations[rows]))]
        evidence = (
            f"{words} by more than {100 * limit:g}% in {len(rows)} rows from {T[rows].min():g} to "
            f"{T[rows].max():g} K; {100 * deviations[worst]:+.1f}% at {T[worst]:g} K."
        )
        marks = [dome.table.columns[column][row] for row in rows]
        _report(dome.reader.ledger, kind, marks[0], evidence, abs(deviations[worst]), marks)


def check_saturation(dome: Dome, substance: Substance, points: list[Point], omega: float) -> None:
    T, ledger = dome["T"], dome.reader.ledger
    ratio = np.where(dome.tau > 0.015, dome["dH_vap"] / dome.clapeyron() - 1, np.nan)
    _report_rows(dome, "clapeyron", "dH_vap", ratio, CLAPEYRON, "ΔH departs from T·ΔV·dP/dT")
    usual = ambrose_walton(substance.Tc, substance.Pc, omega)(T)
    words = "P departs from a corresponding-states curve through today's critical point"
    _report_rows(
        dome,
        "vapour_pressure",
        "P",
        np.where(dome.tau < 0.4, dome["P"] / usual - 1, np.nan),
        VAPOUR_PRESSURE,
        words,
    )

    known = np.isfinite(T + dome["dH_vap"])
    order = np.argsort(T[known])
    for point in select(points, "dH_vap", lambda p: p.T < 0.85 * dome.Tc) if known.any() else ():
        deviation = (
            np.interp(point.T, T[known][order], dome["dH_vap"][known][order], np.nan, np.nan)
            / point.value
            - 1
        )
        if abs(deviation) > LATENT_HEAT:
            cell = dome.table.columns["dH_vap"][int(np.nanargmin(np.abs(T - point.T)))]
            _report(
                ledger,
                "latent_heat",
                cell,
                f"ΔH at {point.T:g} K is {100 * deviation:+.1f}% from {point.source}.",
                abs(deviation),
            )
            break
    if dome.surface and "P" in dome.table:
        eos = dome.surface.fluid.eos
        rows = np.flatnonzero(
            np.isnan(eos.volume(T, 0.9999 * dome["P"])) & (dome.tau > 1e-3) & (dome["P"] > 0)
        )
        if len(rows):
            marks = [dome.table.columns["P"][row] for row in rows]
            listed = ", ".join(f"{t:g}" for t in T[rows])
            evidence = (
                f"At {listed} K the paper's equation of state has no vapour at the "
                "tabulated vapour pressure."
            )
            _report(ledger, "no_vapour", marks[0], evidence, len(rows), marks)


def check_metastable(dome: Dome, superheated: Table) -> None:
    ledger, known = dome.reader.ledger, np.isfinite(dome["T"]) & (dome["P"] > 0)
    if known.sum() < 3:
        return
    T, P = (ledger.values(superheated.columns[name]) for name in "TP")
    order = np.argsort(-dome["T"][known])
    boiling = np.exp(
        np.interp(
            1 / T, 1 / dome["T"][known][order], np.log(dome["P"][known][order]), np.nan, np.nan
        )
    )
    rows = np.flatnonzero(P > 1.01 * boiling)
    if len(rows):
        marks = [superheated.columns["P"][row] for row in rows]
        states = "; ".join(f"{T[row]:g} K and {P[row] / ATM:g} atm" for row in rows[:6])
        evidence = (
            f"{len(rows)} 'superheated' state(s) lie above the paper's own vapour pressure, where "
            f"the fluid is liquid: {states}."
        )
        _report(ledger, "metastable", marks[0], evidence, len(rows), marks)
