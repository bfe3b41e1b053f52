"""Where a table agrees with itself but not with nature."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from chlorotherm.audit.case import Case, Stage, check, paper_check
from chlorotherm.audit.engine.constant_findings import placeholder
from chlorotherm.audit.engine.robust import FEWEST_ROWS
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.surfaces.choice import FittedTable
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.states import VAPOUR_Z
from chlorotherm.paper.paper import Paper
from chlorotherm.project.phrases import counted
from chlorotherm.reading.citations import short_citation
from chlorotherm.reading.printed import Cell, MassOrigin, Table, quoted
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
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
_WARMER, _DENSER = 0.1, 100  # K and Pa: the steps that give Cp and B
_COLDEST_VIRIAL, _USUAL_OMEGA = 0.55, 0.2  # T/Tc down to which Tsonopoulos's correlation holds
# 1 - T/Tc from which a law is tested; and for corresponding states, up to which.
_CLAPEYRON_FROM, _BOILING_FROM, _ROOT_FROM, _CORRESPONDING_TO = 0.015, 0.01, 1e-3, 0.4
_JUST_BELOW = 0.9999  # times the vapour pressure
_MOST_LISTED = 6


def _found(kind: Kind, cells: list[Cell], evidence: str, size: float) -> Finding:
    evidence = evidence.rstrip(".") + "."  # a citation may end in a stop of its own
    return Finding(kind, cells[0], evidence, _CONFIDENCE, marks=tuple(cells[1:]), size=abs(size))


def _anchor(paper: Paper, table: Table, column: str, *constants: str) -> list[Cell]:
    """The printed constant that holds the fault, or else the head of the column that shows it."""
    groups = paper.constants, paper.eos_constants
    cells = (group.get(name) for name in constants for group in groups)
    return [next(filter(None, cells), table.columns.get(column, table.columns["T"])[0])]


def _ideal_gas(fitted: FittedTable, T: Array) -> tuple[Array, Array, Array, Array]:
    """B, H, S at 1 Pa, and Cp, where the table's surface reaches that far."""
    surface, P = fitted.martin_hou or fitted.surface, 1 + 0 * T
    V, H, S, *_ = surface.at(T, P, surface.states.R * T)[0]
    warmer = surface.at(T + _WARMER, P, surface.states.R * (T + _WARMER))[0][1]
    denser = surface.at(T, _DENSER * P, V / _DENSER)[0][0]
    return (_DENSER * denser - V) / (_DENSER - 1), H, S, (warmer - H) / _WARMER


@paper_check(Stage.CONCLUSIONS)
def reference_state(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    reference, fitted = substance.reference, next(iter(case.known(FittedTable)), None)
    if not (reference and fitted):
        return
    # Go by the table's coolest state at or above 298 K, so that nothing is extrapolated far.
    table, T = fitted.table, max(STANDARD_T, fitted.surface.states.T_range[0])
    T = T if T < STANDARD_T + _LONGEST_REACH else np.nan
    _, H, S, Cp = np.ravel(_ideal_gas(fitted, np.array([T])))
    formation = H - Cp * (T - STANDARD_T) - reference.H298_minus_H0
    entropy = S - Cp * np.log(T / STANDARD_T) - paper.R * np.log(reference.P)
    if "H" in table and abs(miss := formation - reference.dH_f0) > _FORMATION_ENTHALPY:
        others = select(substance.points(papers=False), "dH_f", lambda p: p.T == 0)
        evidence = (
            f"The table implies a formation enthalpy at 0 K of {formation / 1e3:.1f} kJ/mol, "
            f"against {reference.dH_f0 / 1e3:.1f} in {short_citation(reference.source)}"
            f"{''.join(f'; {p.value / 1e3:.1f} in {short_citation(p.source)}' for p in others)}."
        )
        cells = _anchor(paper, table, "H", "dH_f0", "H_ref")
        yield _found(Kind.FORMATION_ENTHALPY, cells, evidence, miss)
    if "S" in table and abs(miss := entropy - reference.S298) > _ENTROPY:
        evidence = (
            f"The table implies an ideal-gas entropy at 298.15 K of {entropy:.1f} J/(mol K), "
            f"against {reference.S298:.1f} in {short_citation(reference.source)}."
        )
        yield _found(Kind.ENTROPY, _anchor(paper, table, "S", "S_ref"), evidence, miss)


@paper_check(Stage.CONCLUSIONS)
def heat_capacity(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """The table's own Cp* over the table, and the mended equation over its stated range."""
    data = select(substance.points(papers=False), "Cp_ideal")
    fitted = next(iter(case.known(FittedTable)), None)
    if not (data and fitted and ("H" in fitted.table or "S" in fitted.table)):
        return
    (T, Cp), (low, high) = arrays(data), fitted.surface.states.T_range
    inside = (low <= T) & (high >= T)
    deviations = np.where(inside, _ideal_gas(fitted, T)[3] / Cp - 1, 0)
    cells = _anchor(paper, fitted.table, "H")
    foreign = {finding.cell for finding in case.findings if finding.kind is Kind.FOREIGN_CONSTANTS}
    for equation in paper.equations_of("Cp_ideal")[:1]:
        group, cells = equation.constants, [placeholder(equation.constants, "Cp_ideal")]
        printed = {name: group.get(name) for name in equation.names}
        numbers = {n: case.reading.value(cell) if cell else np.nan for n, cell in printed.items()}
        beyond = equation.covers(T) & ~inside & foreign.isdisjoint(group.cells)
        deviations = np.where(beyond, equation.curve(numbers, 0, 0)(T) / Cp - 1, deviations)
    worst = int(np.argmax(np.abs(np.nan_to_num(deviations))))
    if abs(deviations[worst]) > _HEAT_CAPACITY:
        source = short_citation(data[worst].source)
        evidence = f"Cp* is {deviations[worst]:+.1%} at {T[worst]:g} K from {source}."
        yield _found(Kind.HEAT_CAPACITY, cells, evidence, deviations[worst])


def _acentric_factor(case: Case, paper: Paper, substance: Substance) -> float:
    """From the paper's measured vapour pressures if it has any, else from the data sets."""
    T, P = arrays(select(substance.points(papers=False), "P"))
    if (dome := case.dome) and np.isfinite(dome["P"]).any():
        measured = paper.is_measured("P", dome["T"])
        T, P = (dome[name][measured if measured.any() else slice(None)] for name in "TP")
    cold = T < _FAR_FROM_CRITICAL * substance.Tc
    implied = implied_acentric_factor(T[cold], P[cold], substance.Tc, substance.Pc)
    return float(np.nanmedian(implied))


@paper_check(Stage.CONCLUSIONS)
def virial(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Only for Martin and Hou's equation: the correlation is itself too small for a polar gas."""
    if not (fitted := case.martin_hou):
        return
    table, surface = fitted
    T = np.array(max(surface.states.T_range[0], _COLDEST_VIRIAL * substance.Tc))
    B, omega = float(surface.fluid.eos.second_virial(T)), _acentric_factor(case, paper, substance)
    omega = np.nan_to_num(omega, nan=_USUAL_OMEGA)
    ratio = B / float(tsonopoulos(T, substance.Tc, substance.Pc, omega))
    if T < substance.Tc and not _VIRIAL_RATIO[0] < ratio < _VIRIAL_RATIO[1]:
        cause = " C2 is positive, which weakens the attraction as T falls."
        cause = cause if surface.constants["C2"] > 0 else ""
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
            f"{words} by more than {limit:.0%} in {len(rows)} rows from {T[rows].min():g} to "
            f"{T[rows].max():g} K; {deviations[worst]:+.1%} at {T[worst]:g} K."
        )
        cells = dome.table.columns[dome.sources(name)[0][0]]
        yield _found(kind, [cells[row] for row in rows], evidence, deviations[worst])


@check(Stage.CONCLUSIONS)
def clapeyron(case: Case) -> Iterator[Finding]:
    for dome in case.domes:
        ratio = dome["dH_vap"] / dome.clapeyron(*(dome[name] for name in ("T", "P", "V_g", "V_l")))
        names = [name for name in ("P", "V_g") if name in dome.table]
        rounding = sum(dome.reading.steps(dome.table.columns[name]) / dome[name] for name in names)
        ratio[~((dome.tau > _CLAPEYRON_FROM) & (rounding < _CLAPEYRON / 2))] = np.nan
        if np.isfinite(ratio).sum() < FEWEST_ROWS or case.mass_origin is MassOrigin.BETWEEN_UNITS:
            continue  # the slope is not known, or this very equation may have given the molar mass
        words = "ΔH departs from T·ΔV·dP/dT"
        yield from _rows_beyond(dome, Kind.CLAPEYRON, "dH_vap", ratio - 1, _CLAPEYRON, words)


@paper_check(Stage.CONCLUSIONS)
def vapour_pressure(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if dome := case.dome:
        usual = ambrose_walton(substance.Tc, substance.Pc, _acentric_factor(case, paper, substance))
        misses = np.where(dome.tau < _CORRESPONDING_TO, dome["P"] / usual(dome["T"]) - 1, np.nan)
        words = "P departs from a corresponding-states curve through today's critical point"
        yield from _rows_beyond(dome, Kind.VAPOUR_PRESSURE, "P", misses, _VAPOUR_PRESSURE, words)


@paper_check(Stage.CONCLUSIONS)
def latent_heat(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not (dome := case.dome) or not np.isfinite(dome["T"] + dome["dH_vap"]).any():
        return
    T, heat, hottest = dome["T"], dome["dH_vap"], _FAR_FROM_CRITICAL * dome.Tc
    known = [row for row in np.argsort(T) if np.isfinite(T[row] + heat[row])]
    for point in select(substance.points(papers=False), "dH_vap", lambda p: p.T < hottest):
        miss = np.interp(point.T, T[known], heat[known], np.nan, np.nan) / point.value - 1
        if abs(miss) > _LATENT_HEAT:
            cell = dome.table.columns[dome.sources("dH_vap")[0][0]][np.nanargmin(abs(T - point.T))]
            evidence = f"ΔH at {point.T:g} K is {miss:+.1%} from {short_citation(point.source)}."
            yield _found(Kind.LATENT_HEAT, [cell], evidence, miss)
            return


@paper_check(Stage.CONCLUSIONS)
def no_vapour(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not ((dome := case.dome) and (fitted := case.martin_hou)):
        return
    T, P = dome["T"], dome["P"]
    rootless = np.isnan(fitted[1].fluid.eos.volume(T, _JUST_BELOW * P))
    if (rows := rootless & (dome.tau > _ROOT_FROM) & (P > 0) & (T > 0)).any():
        evidence = (
            f"At {', '.join(f'{t:g}' for t in T[rows])} K the paper's equation of state has no "
            "vapour at the tabulated vapour pressure."
        )
        cells = list(compress(dome.table.columns["P"], rows))
        yield _found(Kind.NO_VAPOUR, cells, evidence, len(cells))


@check(Stage.CONCLUSIONS)
def metastable(case: Case) -> Iterator[Finding]:
    curves = (d for d in case.domes if np.isfinite(d["T"] + d["P"]).sum() >= FEWEST_ROWS)
    if not (dome := next(curves, None)):
        return
    low, high = np.nanmin(dome["T"]), np.nanmax(dome["T"][dome.tau > _BOILING_FROM], initial=0)
    for fitted in (each for each in case.known(FittedTable) if each.surface.states.has_volumes):
        states, (T, P) = fitted.surface.states, (fitted.table.columns[name] for name in "TP")
        vapour = states.P * fitted.surface.expected[0] / (states.R * states.T) > VAPOUR_Z
        warmest = states.T + states.label_steps[0] / 2
        above = np.log(states.P) - dome.ln_pressure(warmest) > _ABOVE_BOILING
        if len(rows := np.flatnonzero(vapour & above & (low <= states.T) & (states.T < high))):
            listed = "; ".join(f"{quoted(T[r])} and {quoted(P[r])}" for r in rows[:_MOST_LISTED])
            evidence = (
                f"The vapour is tabulated in {counted(len(rows), 'state')} above the table's own "
                f"vapour pressure, where the fluid is liquid: {listed}."
            )
            yield _found(Kind.METASTABLE, [P[row] for row in rows], evidence, len(rows))
