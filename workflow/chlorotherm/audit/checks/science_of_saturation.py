"""Where a saturated table agrees with itself, but not with thermodynamics or with other data."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from chlorotherm.audit.case import Case, FittedTable
from chlorotherm.audit.checks.science_of_gas import (
    FAR_FROM_CRITICAL,
    acentric_factor,
    against_nature,
)
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, Indices
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.stages import Stage, check, paper_check
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.states import VAPOUR_Z, VOLUME, Surface
from chlorotherm.paper.paper import Paper
from chlorotherm.project.phrases import counted
from chlorotherm.reading.citations import short_citation
from chlorotherm.reading.printed import MassOrigin, quoted
from chlorotherm.substance.points import select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.corresponding_states import ambrose_walton

# Each limit lies well outside the error of the yardstick itself.
_CLAPEYRON = 0.08
_VAPOUR_PRESSURE = 0.04
_LATENT_HEAT = 0.02
_ABOVE_BOILING = 0.01

# In τ = 1 - T/Tc.
_CLAPEYRON_FROM = 0.015  # nearer to Tc, ΔH and ΔV are small differences
_BOILING_FROM = 0.01  # and vapour and liquid are hard to tell apart
_ROOT_FROM = 1e-3  # and the equation has one root
_CORRESPONDING_TO = 0.4  # colder, fluids stray from corresponding states

_JUST_BELOW = 0.9999  # times the vapour pressure, which allows for its rounding
_MOST_LISTED = 6  # states that the evidence names


def _rows_beyond(
    dome: Dome, kind: Kind, name: str, deviations: Array, limit: float, words: str
) -> Iterator[Finding]:
    """A finding if several rows exceed the limit; one alone may be a misprint."""
    rows = np.flatnonzero(np.abs(deviations) > limit)
    if len(rows) <= 1:
        return
    T = dome["T"]
    worst = rows[np.argmax(np.abs(deviations[rows]))]
    evidence = (
        f"{words} by more than {limit:.0%} in {len(rows)} rows from {T[rows].min():g} to "
        f"{T[rows].max():g} K; {deviations[worst]:+.1%} at {T[worst]:g} K."
    )
    cells = dome.cells(name)
    yield against_nature(kind, [cells[row] for row in rows], evidence, deviations[worst])


@check(Stage.CONCLUSIONS)
def clapeyron(case: Case) -> Iterator[Finding]:
    if case.mass_origin is MassOrigin.BETWEEN_UNITS:
        return  # this very equation may have given the molar mass
    for dome in case.domes:
        ratio = dome["dH_vap"] / dome.clapeyron(dome["T"], dome["P"], dome["V_g"], dome["V_l"])
        names = [name for name in ("P", "V_g") if name in dome.table]
        rounding = sum(dome.reading.steps(dome.table.columns[name]) / dome[name] for name in names)
        testable = (dome.tau > _CLAPEYRON_FROM) & (rounding < _CLAPEYRON / 2)
        deviations = np.where(testable, ratio - 1, np.nan)
        if np.isfinite(deviations).sum() >= FEWEST_ROWS:  # or else the slope is not known
            words = "ΔH departs from T·ΔV·dP/dT"
            yield from _rows_beyond(dome, Kind.CLAPEYRON, "dH_vap", deviations, _CLAPEYRON, words)


@paper_check(Stage.CONCLUSIONS)
def vapour_pressure(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    if not (dome := case.dome):
        return
    usual = ambrose_walton(substance.Tc, substance.Pc, acentric_factor(case, paper, substance))
    misses = np.where(dome.tau < _CORRESPONDING_TO, dome["P"] / usual(dome["T"]) - 1, np.nan)
    words = "P departs from a corresponding-states curve through today's critical point"
    yield from _rows_beyond(dome, Kind.VAPOUR_PRESSURE, "P", misses, _VAPOUR_PRESSURE, words)


@paper_check(Stage.CONCLUSIONS)
def latent_heat(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """The first measured latent heat that the table misses."""
    if not (dome := case.dome):
        return
    T, heat = dome["T"], dome["dH_vap"]
    known = [row for row in np.argsort(T) if np.isfinite(T[row] + heat[row])]
    if not known:
        return
    hottest = FAR_FROM_CRITICAL * dome.Tc
    for point in select(substance.points(papers=False), "dH_vap", lambda point: point.T < hottest):
        tabulated = np.interp(point.T, T[known], heat[known], left=np.nan, right=np.nan)
        miss = tabulated / point.value - 1
        if abs(miss) > _LATENT_HEAT:
            nearest = dome.cells("dH_vap")[np.nanargmin(abs(T - point.T))]
            evidence = f"ΔH at {point.T:g} K is {miss:+.1%} from {short_citation(point.source)}."
            yield against_nature(Kind.LATENT_HEAT, [nearest], evidence, miss)
            return


@paper_check(Stage.CONCLUSIONS)
def no_vapour(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Saturated states that the paper's own equation cannot have."""
    dome, fitted = case.dome, case.martin_hou
    if not (dome and fitted):
        return
    T, P = dome["T"], dome["P"]
    rootless = np.isnan(fitted.surface.fluid.eos.volume(T, _JUST_BELOW * P))
    rows = rootless & (dome.tau > _ROOT_FROM) & (P > 0) & (T > 0)
    if rows.any():
        evidence = (
            f"At {', '.join(f'{t:g}' for t in T[rows])} K the paper's equation of state has no "
            "vapour at the tabulated vapour pressure."
        )
        cells = list(compress(dome.table.columns["P"], rows))
        yield against_nature(Kind.NO_VAPOUR, cells, evidence, len(cells))


def _supersaturated_rows(surface: Surface, dome: Dome) -> Indices:
    states = surface.states
    coldest = np.nanmin(dome["T"])
    hottest = np.nanmax(dome["T"][dome.tau > _BOILING_FROM], initial=0)
    on_curve = (coldest <= states.T) & (states.T < hottest)
    is_vapour = states.P * surface.expected[VOLUME] / (states.R * states.T) > VAPOUR_Z
    T_steps, _ = states.label_steps
    above = np.log(states.P) - dome.ln_pressure(states.T + T_steps / 2) > _ABOVE_BOILING
    return np.flatnonzero(is_vapour & above & on_curve)


@check(Stage.CONCLUSIONS)
def metastable(case: Case) -> Iterator[Finding]:
    """Vapour that is tabulated above the table's own vapour pressure."""
    curves = (
        dome for dome in case.domes if np.isfinite(dome["T"] + dome["P"]).sum() >= FEWEST_ROWS
    )
    if not (dome := next(curves, None)):
        return
    for fitted in case.known(FittedTable):
        if not fitted.surface.states.has_volumes:
            continue
        rows = _supersaturated_rows(fitted.surface, dome)
        if len(rows):
            T, P = fitted.table.columns["T"], fitted.table.columns["P"]
            listed = "; ".join(f"{quoted(T[r])} and {quoted(P[r])}" for r in rows[:_MOST_LISTED])
            evidence = (
                f"The vapour is tabulated in {counted(len(rows), 'state')} above the table's own "
                f"vapour pressure, where the fluid is liquid: {listed}."
            )
            yield against_nature(Kind.METASTABLE, [P[row] for row in rows], evidence, len(rows))
