"""Where a table agrees with itself but not with nature."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case, Stage, check, paper_check
from chlorotherm.audit.checks.saturated import domes
from chlorotherm.audit.checks.single_phase import Fitted, martin_hou_table
from chlorotherm.audit.engine.constant_search import placeholder
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.data.citations import short_citation
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell, Table, quoted
from chlorotherm.data.substance import Substance, arrays, select
from chlorotherm.phrases import counted
from chlorotherm.thermo.constants import STANDARD_T, Array
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    implied_acentric_factor,
    tsonopoulos,
)

# Each limit lies well outside the error of the yardstick itself.
_VIRIAL_RATIO = (0.7, 1.4)
_FORMATION_ENTHALPY = 2000.0  # J/mol
_ENTROPY = 1.5  # J/(mol K)
_HEAT_CAPACITY = 0.03
_CLAPEYRON = 0.08
_VAPOUR_PRESSURE = 0.04
_LATENT_HEAT = 0.02
_ABOVE_BOILING = 0.01
_CONFIDENCE = 0.9  # the yardstick is outside evidence, and may itself be wrong
_FAR_FROM_CRITICAL = 0.85  # T/Tc
_LONGEST_REACH = 60.0  # K from the table to 298.15 K
_VAPOUR_Z = 0.25  # a liquid's is lower, far from the critical point


def _found(kind: Kind, cells: list[Cell], evidence: str, size: float) -> Finding:
    evidence = evidence.rstrip(".") + "."  # a citation may end in a stop of its own
    return Finding(kind, cells[0], evidence, _CONFIDENCE, marks=tuple(cells[1:]), size=abs(size))


def _anchor(paper: Paper, table: Table, column: str, *constants: str) -> list[Cell]:
    """The printed constant that holds the fault, or else the head of the column that shows it."""
    cells = (
        group.get(name) for name in constants for group in (paper.constants, paper.eos_constants)
    )
    return [next(filter(None, cells), table.columns.get(column, table.columns["T"])[0])]


def _ideal_gas(fitted: Fitted, T: Array) -> tuple[Array, Array, Array, Array]:
    """B, H, S at 1 Pa, and Cp, where the table's surface reaches that far."""
    surface, P = fitted.martin_hou or fitted.surface, 1 + 0 * T
    (V, H, S, *_), (_, warmer, *_) = (
        surface.at(t, P, surface.states.R * t)[0] for t in (T, T + 0.1)
    )
    denser = surface.at(T, 100 * P, V / 100)[0][0]
    return (100 * denser - V) / 99, H, S, (warmer - H) / 0.1


@paper_check(Stage.CONCLUSIONS)
def reference_state(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not (
        (reference := substance.reference) and (fitted := next(iter(case.known(Fitted)), None))
    ):
        return
    # Go by the table's coolest state at or above 298 K, so that nothing is extrapolated far.
    table, T = fitted.table, max(STANDARD_T, fitted.surface.states.T_range[0])
    _, H, S, Cp = np.ravel(
        _ideal_gas(fitted, np.array([T if T < STANDARD_T + _LONGEST_REACH else np.nan]))
    )
    formation = H - Cp * (T - STANDARD_T) - reference.H298_minus_H0
    entropy = S - Cp * np.log(T / STANDARD_T) - paper.R * np.log(reference.P)
    if "H" in table and abs(miss := formation - reference.dH_f0) > _FORMATION_ENTHALPY:
        others = select(substance.points(papers=False), "dH_f", lambda p: p.T == 0)
        evidence = (
            f"The table implies a formation enthalpy at 0 K of {formation / 1e3:.1f} kJ/mol, "
            f"against {reference.dH_f0 / 1e3:.1f} in {short_citation(reference.source)}"
            f"{''.join(f'; {p.value / 1e3:.1f} in {short_citation(p.source)}' for p in others)}."
        )
        yield _found(
            Kind.FORMATION_ENTHALPY, _anchor(paper, table, "H", "dH_f0", "H_ref"), evidence, miss
        )
    if "S" in table and abs(miss := entropy - reference.S298) > _ENTROPY:
        evidence = (
            f"The table implies an ideal-gas entropy at 298.15 K of {entropy:.1f} J/(mol K), "
            f"against {reference.S298:.1f} in {short_citation(reference.source)}."
        )
        yield _found(Kind.ENTROPY, _anchor(paper, table, "S", "S_ref"), evidence, miss)


@paper_check(Stage.CONCLUSIONS)
def heat_capacity(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """The table's own Cp* over the table, and the mended equation over its stated range."""
    data, fitted = (
        select(substance.points(papers=False), "Cp_ideal"),
        next(iter(case.known(Fitted)), None),
    )
    if not (data and fitted and ("H" in fitted.table or "S" in fitted.table)):
        return
    (T, Cp), (low, high) = arrays(data), fitted.surface.states.T_range
    inside = (low <= T) & (high >= T)
    deviations, cells = (
        np.where(inside, _ideal_gas(fitted, T)[3] / Cp - 1, 0),
        _anchor(paper, fitted.table, "H"),
    )
    for equation in paper.equations_of("Cp_ideal")[:1]:
        group, cells = equation.constants, [placeholder(equation.constants, "Cp_ideal")]
        numbers = {
            n: case.reading.value(c) if (c := group.get(n)) else np.nan for n in equation.names
        }
        if not any(
            f.kind is Kind.FOREIGN_CONSTANTS and f.cell in group.cells for f in case.findings
        ):
            deviations = np.where(
                equation.covers(T) & ~inside, equation.curve(numbers, 0, 0)(T) / Cp - 1, deviations
            )
    worst = int(np.argmax(np.abs(np.nan_to_num(deviations))))
    if abs(deviations[worst]) > _HEAT_CAPACITY:
        evidence = (
            f"Cp* is {100 * deviations[worst]:+.1f}% at {T[worst]:g} K from "
            f"{short_citation(data[worst].source)}."
        )
        yield _found(Kind.HEAT_CAPACITY, cells, evidence, deviations[worst])


def _acentric_factor(case: Case, paper: Paper, substance: Substance) -> float:
    """From the paper's measured vapour pressures if it has any, else from the data sets."""
    T, P = arrays(select(substance.points(papers=False), "P"))
    if (dome := next(domes(case), None)) and np.isfinite(dome["P"]).any():
        measured = paper.is_measured("P", dome["T"])
        T, P = (dome[name][measured if measured.any() else slice(None)] for name in "TP")
    cold = T < _FAR_FROM_CRITICAL * substance.Tc
    return float(
        np.nanmedian(implied_acentric_factor(T[cold], P[cold], substance.Tc, substance.Pc))
    )


@paper_check(Stage.CONCLUSIONS)
def virial(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Only for Martin and Hou's equation: the correlation is itself too small for a polar gas."""
    if not (fitted := martin_hou_table(case)):
        return
    table, surface = fitted
    T = np.array(max(surface.states.T_range[0], 0.55 * substance.Tc))
    B, omega = float(surface.fluid.eos.second_virial(T)), _acentric_factor(case, paper, substance)
    ratio = B / float(tsonopoulos(T, substance.Tc, substance.Pc, np.nan_to_num(omega, nan=0.2)))
    if T < substance.Tc and not _VIRIAL_RATIO[0] < ratio < _VIRIAL_RATIO[1]:
        cause = " C2 is positive, which weakens the attraction as T falls." * (
            surface.constants["C2"] > 0
        )
        evidence = (
            f"The second virial coefficient at {T:.0f} K is {1e6 * B:.0f} cm³/mol, {ratio:.2f} "
            f"times that of Tsonopoulos's correlation.{cause}"
        )
        yield _found(Kind.VIRIAL, _anchor(paper, table, "V", "C2"), evidence, ratio - 1)


def _rows_beyond(
    dome: Dome, kind: Kind, name: str, deviations: Array, limit: float, words: str
) -> Iterator[Finding]:
    if len(rows := np.flatnonzero(np.abs(deviations) > limit)) > 1:
        T, worst = dome["T"], rows[np.argmax(np.abs(deviations[rows]))]
        evidence = (
            f"{words} by more than {100 * limit:g}% in {len(rows)} rows from {T[rows].min():g} to "
            f"{T[rows].max():g} K; {100 * deviations[worst]:+.1f}% at {T[worst]:g} K."
        )
        cells = dome.table.columns[dome.sources(name)[0][0]]
        yield _found(kind, [cells[row] for row in rows], evidence, deviations[worst])


@check(Stage.CONCLUSIONS)
def clapeyron(case: Case) -> Iterator[Finding]:
    for dome in domes(case):
        ratio = dome["dH_vap"] / dome.clapeyron(*(dome[name] for name in ("T", "P", "V_g", "V_l")))
        rounding = sum(
            dome.reading.steps(dome.table.columns[n]) / dome[n]
            for n in ("P", "V_g")
            if n in dome.table
        )
        ratio = np.where((dome.tau > 0.015) & (rounding < _CLAPEYRON / 2), ratio - 1, np.nan)
        yield from _rows_beyond(
            dome, Kind.CLAPEYRON, "dH_vap", ratio, _CLAPEYRON, "ΔH departs from T·ΔV·dP/dT"
        )


@paper_check(Stage.CONCLUSIONS)
def saturation(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not (dome := next(domes(case), None)):
        return
    T, P, heat = dome["T"], dome["P"], dome["dH_vap"]
    usual = ambrose_walton(substance.Tc, substance.Pc, _acentric_factor(case, paper, substance))(T)
    words = "P departs from a corresponding-states curve through today's critical point"
    yield from _rows_beyond(
        dome,
        Kind.VAPOUR_PRESSURE,
        "P",
        np.where(dome.tau < 0.4, P / usual - 1, np.nan),
        _VAPOUR_PRESSURE,
        words,
    )

    known = np.flatnonzero(np.isfinite(T + heat))
    known = known[np.argsort(T[known])]
    for point in select(
        substance.points(papers=False),
        "dH_vap",
        lambda p: len(known) > 0 and p.T < _FAR_FROM_CRITICAL * dome.Tc,
    ):
        deviation = np.interp(point.T, T[known], heat[known], np.nan, np.nan) / point.value - 1
        if abs(deviation) > _LATENT_HEAT:
            cell = dome.table.columns[dome.sources("dH_vap")[0][0]][
                int(np.nanargmin(np.abs(T - point.T)))
            ]
            evidence = (
                f"ΔH at {point.T:g} K is {100 * deviation:+.1f}% from "
                f"{short_citation(point.source)}."
            )
            yield _found(Kind.LATENT_HEAT, [cell], evidence, deviation)
            break
    if fitted := martin_hou_table(case):
        rootless = np.isnan(fitted[1].fluid.eos.volume(T, 0.9999 * P))
        if len(rows := np.flatnonzero(rootless & (dome.tau > 1e-3) & (P > 0) & (T > 0))):
            listed = ", ".join(f"{t:g}" for t in T[rows])
            evidence = (
                f"At {listed} K the paper's equation of state has no vapour at the tabulated "
                "vapour pressure."
            )
            yield _found(
                Kind.NO_VAPOUR, [dome.table.columns["P"][row] for row in rows], evidence, len(rows)
            )


@check(Stage.CONCLUSIONS)
def metastable(case: Case) -> Iterator[Finding]:
    dome = next(
        (dome for dome in domes(case) if np.isfinite(dome["T"] + dome["P"]).sum() > 4), None
    )
    for fitted in case.known(Fitted):
        states, (T, P) = fitted.surface.states, (fitted.table.columns[name] for name in "TP")
        if dome and fitted.has_volumes:
            vapour = states.P * fitted.surface.expected[0] / (states.R * states.T) > _VAPOUR_Z
            warmest = states.T + states.label_steps[0] / 2
            covered = (np.nanmin(dome["T"]) <= states.T) & (
                states.T < np.nanmax(dome["T"][dome.tau > 0.01], initial=0)
            )
            above = np.log(states.P) - dome.ln_pressure(warmest) > _ABOVE_BOILING
            if len(rows := np.flatnonzero(vapour & covered & above)):
                listed = "; ".join(f"{quoted(T[r])} and {quoted(P[r])}" for r in rows[:6])
                evidence = (
                    f"The vapour is tabulated in {counted(len(rows), 'state')} above the table's "
                    f"own vapour pressure, where the fluid is liquid: {listed}."
                )
                yield _found(Kind.METASTABLE, [P[row] for row in rows], evidence, len(rows))
