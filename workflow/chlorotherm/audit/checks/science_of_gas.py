"""Where a paper's dilute gas agrees with itself, but not with what is known today."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.case import Case, FittedTable
from chlorotherm.audit.engine.constant_findings import placeholder
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.reading.citations import short_citation
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import STANDARD_T, Array
from chlorotherm.thermo.corresponding_states import implied_acentric_factor, tsonopoulos

# Each limit lies well outside the error of the yardstick itself.
_FORMATION_ENTHALPY = 2000.0  # J/mol
_ENTROPY = 1.5  # J/(mol K)
_HEAT_CAPACITY = 0.03
_LOWEST_VIRIAL_RATIO = 0.7
_HIGHEST_VIRIAL_RATIO = 1.4

_CONFIDENCE = 0.9  # the yardstick is outside evidence, and may itself be wrong
FAR_FROM_CRITICAL = 0.85  # T/Tc below which two sources' critical points make little difference
_LONGEST_REACH = 60.0  # K from the table to 298.15 K, over which Cp is taken as constant
_KELVIN_STEP = 0.1  # that gives Cp
_COLDEST_VIRIAL = 0.55  # T/Tc down to which Tsonopoulos's correlation holds
_USUAL_OMEGA = 0.2


def against_nature(kind: Kind, cells: list[Cell], evidence: str, size: float) -> Finding:
    evidence = evidence.rstrip(".") + "."  # a citation may end in a stop of its own
    return Finding(kind, cells[0], evidence, _CONFIDENCE, marks=tuple(cells[1:]), size=abs(size))


def acentric_factor(case: Case, paper: Paper, substance: Substance) -> float:
    """From the paper's vapour pressures, the measured ones if it has any; else the data sets."""
    dome = case.dome
    if dome and np.isfinite(dome["P"]).any():
        T, P = dome["T"], dome["P"]
        measured = paper.is_measured("P", T)
        if measured.any():
            T, P = T[measured], P[measured]
    else:
        T, P = arrays(select(substance.points(papers=False), "P"))
    cold = T < FAR_FROM_CRITICAL * substance.Tc
    implied = implied_acentric_factor(T[cold], P[cold], substance.Tc, substance.Pc)
    return float(np.nanmedian(implied))


def _anchor(paper: Paper, table: Table, column: str, *constants: str) -> Cell:
    """The printed constant that holds the fault, or else the head of the column that shows it."""
    for name in constants:
        if cell := paper.constants.get(name) or paper.eos_constants.get(name):
            return cell
    return table.columns[column if column in table else "T"][0]


class _GasAtOnePascal(NamedTuple):
    H: Array
    S: Array
    Cp: Array


def _ideal_gas(fitted: FittedTable, T: Array) -> _GasAtOnePascal:
    """NaN where the table's surface does not reach that far."""
    surface = fitted.martin_hou or fitted.surface
    P = 1 + 0 * T
    values, _ = surface.at(T, P, surface.states.R * T)
    warmer, _ = surface.at(T + _KELVIN_STEP, P, surface.states.R * (T + _KELVIN_STEP))
    Cp = (warmer[ENTHALPY] - values[ENTHALPY]) / _KELVIN_STEP
    return _GasAtOnePascal(values[ENTHALPY], values[ENTROPY], Cp)


@paper_check(Stage.CONCLUSIONS)
def reference_state(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """The formation enthalpy and the standard entropy that the table implies."""
    reference = substance.reference
    fitted = next(iter(case.known(FittedTable)), None)
    if not (reference and fitted):
        return
    # Go by the table's coolest state at or above 298 K, so that nothing is extrapolated far.
    T = max(STANDARD_T, fitted.surface.states.T_range[0])
    if T >= STANDARD_T + _LONGEST_REACH:
        return
    H, S, Cp = np.ravel(_ideal_gas(fitted, np.array([T])))

    formation = H - Cp * (T - STANDARD_T) - reference.H298_minus_H0
    miss = formation - reference.dH_f0
    if "H" in fitted.table and abs(miss) > _FORMATION_ENTHALPY:
        sources = [f"{reference.dH_f0 / 1e3:.1f} in {short_citation(reference.source)}"]
        for point in select(substance.points(papers=False), "dH_f", lambda point: point.T == 0):
            sources.append(f"{point.value / 1e3:.1f} in {short_citation(point.source)}")
        evidence = (
            f"The table implies a formation enthalpy at 0 K of {formation / 1e3:.1f} kJ/mol, "
            f"against {'; '.join(sources)}."
        )
        cell = _anchor(paper, fitted.table, "H", "dH_f0", "H_ref")
        yield against_nature(Kind.FORMATION_ENTHALPY, [cell], evidence, miss)

    entropy = S - Cp * np.log(T / STANDARD_T) - paper.R * np.log(reference.P)
    miss = entropy - reference.S298
    if "S" in fitted.table and abs(miss) > _ENTROPY:
        evidence = (
            f"The table implies an ideal-gas entropy at 298.15 K of {entropy:.1f} J/(mol K), "
            f"against {reference.S298:.1f} in {short_citation(reference.source)}."
        )
        cell = _anchor(paper, fitted.table, "S", "S_ref")
        yield against_nature(Kind.ENTROPY, [cell], evidence, miss)


def _corrected_values(case: Case, equation: Equation, T: Array) -> Array:
    cells = {name: equation.constants.get(name) for name in equation.names}
    numbers = {name: case.reading.value(cell) if cell else np.nan for name, cell in cells.items()}
    return equation.curve(numbers, 0, 0)(T)


def _is_foreign(case: Case, equation: Equation) -> bool:
    foreign = (finding for finding in case.findings if finding.kind is Kind.FOREIGN_CONSTANTS)
    return any(finding.cell in equation.constants.cells for finding in foreign)


@paper_check(Stage.CONCLUSIONS)
def heat_capacity(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """The table's own Cp* over the table, and the corrected equation over its stated range."""
    data = select(substance.points(papers=False), "Cp_ideal")
    fitted = next(iter(case.known(FittedTable)), None)
    if not (data and fitted and ("H" in fitted.table or "S" in fitted.table)):
        return
    T, Cp = arrays(data)
    coldest, hottest = fitted.surface.states.T_range
    inside = (coldest <= T) & (T <= hottest)
    deviations = np.where(inside, _ideal_gas(fitted, T).Cp / Cp - 1, 0)
    cell = _anchor(paper, fitted.table, "H")
    if equations := paper.equations_of("Cp_ideal"):
        equation = equations[0]
        cell = placeholder(equation.constants, "Cp_ideal")
        if not _is_foreign(case, equation):
            of_equation = _corrected_values(case, equation, T) / Cp - 1
            deviations = np.where(equation.covers(T) & ~inside, of_equation, deviations)
    worst = int(np.argmax(np.abs(np.nan_to_num(deviations))))
    if abs(deviations[worst]) > _HEAT_CAPACITY:
        source = short_citation(data[worst].source)
        evidence = f"Cp* is {deviations[worst]:+.1%} at {T[worst]:g} K from {source}."
        yield against_nature(Kind.HEAT_CAPACITY, [cell], evidence, deviations[worst])


@paper_check(Stage.CONCLUSIONS)
def virial(case: Case, paper: Paper, substance: Substance) -> Iterator[Finding]:
    """Only for Martin and Hou's equation: the correlation is itself too small for a polar gas."""
    if not (fitted := case.martin_hou):
        return
    table, surface = fitted
    T = np.array(max(surface.states.T_range[0], _COLDEST_VIRIAL * substance.Tc))
    B = float(surface.fluid.eos.second_virial(T))
    omega = np.nan_to_num(acentric_factor(case, paper, substance), nan=_USUAL_OMEGA)
    ratio = B / float(tsonopoulos(T, substance.Tc, substance.Pc, omega))
    if T < substance.Tc and not _LOWEST_VIRIAL_RATIO < ratio < _HIGHEST_VIRIAL_RATIO:
        evidence = (
            f"The second virial coefficient at {T:.0f} K is {1e6 * B:.0f} cm³/mol, {ratio:.2f} "
            "times that of Tsonopoulos's correlation."
        )
        if surface.constants["C2"] > 0:
            evidence += " C2 is positive, which weakens the attraction as T falls."
        yield against_nature(Kind.VIRIAL, [_anchor(paper, table, "V", "C2")], evidence, ratio - 1)
