"""The printed equation of state, against the superheated table and the critical point.

Martin and Hou derive their constants from the critical point, so a printed set must both give its
table and meet their conditions there. The two together tell apart constants that the table alone
would not. If only the conditions fail, the set was made in another way, and the table alone judges.
"""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case, EstablishedConstants, Result
from chlorotherm.audit.engine.constant_findings import (
    foreign_constants,
    placeholder,
    wrong_constants,
)
from chlorotherm.audit.engine.constant_search import ConstantSearch
from chlorotherm.audit.engine.unknowns import Unknown
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.audit.surfaces.martin_hou import (
    IDEAL_NAMES,
    Constants,
    MartinHouSurface,
    equation_of,
    generalised,
    typical_sizes,
)
from chlorotherm.audit.surfaces.states import Critical
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.units import parse_unit
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.martin_hou.derivation import Inputs, critical_terms, straight_isochore_terms

_ARITHMETIC = 2e-5  # relative error of a derivation on an eight-digit machine
_OFF_THE_RECIPE = 0.8  # a confidence; the authors may have had another critical point
_CRITICAL_SIZE = 0.1  # relative; how far a paper's critical constant may lie from today's
_SMALL_TERM = 0.1  # the usual size of a C beside its A, and of C5 beside C2, in reduced units
_RECIPE = {"b_factor": 1.0, "n": 2.0}  # Martin and Hou's own choices, which papers do not print


def _conditions(constants: Constants, ten_constant: bool) -> Array:
    """The errors of Martin and Hou's conditions at the critical point, in standard deviations."""
    eos = equation_of(constants)
    Pc = constants["Pc"]
    Vc = constants["Vc"] if "Vc" in constants else 1 / constants["rho_c"]
    free_volume = Vc - eos.b
    wanted = critical_terms(eos.R * eos.Tc, Pc, free_volume)
    of_isotherm = np.array(eos.terms(np.array(eos.Tc))) / wanted - 1

    C3, C5 = straight_isochore_terms(eos.C2, Vc, eos.b, constants["n"] if ten_constant else None)
    scale = max(abs(eos.C2), _SMALL_TERM * abs(eos.A2))
    of_C3 = (eos.C3 - C3) / (scale * free_volume)
    of_C5 = (eos.C5 - C5) / (_SMALL_TERM * scale * free_volume**3)
    of_b = Inputs(eos.R, eos.Tc, Pc, Vc, m=0).b * constants["b_factor"] / eos.b - 1
    return np.array([*of_isotherm, of_C3, of_C5, of_b]) / _ARITHMETIC


def _critical_unknown(paper: Paper, name: str, today: float, usual_unit: str) -> Unknown:
    cell = paper.constants.get(name)
    unit = cell.unit if cell else parse_unit(usual_unit)
    exact = name in ("Tc", "Pc")
    return Unknown(name, today, _CRITICAL_SIZE * today, unit, cell, exact, required=False)


class _Searches:
    """For the wrong constants of one paper's equation. `surface` is that of its table."""

    def __init__(self, paper: Paper, critical: Critical, surface: MartinHouSurface | None) -> None:
        self._paper = paper
        self._critical = critical
        self._ten_constant = "C5" in paper.eos_units
        self.fixed = {"R": paper.R} if self._ten_constant else {"R": paper.R, "C5": 0.0}
        start = surface.constants if surface else generalised(paper.R, critical)
        sizes = typical_sizes(paper.R, critical)
        printed = paper.eos_constants
        self.unknowns = [
            Unknown(name, start[name], sizes[name], unit, printed.get(name), exact=name == "k")
            for name, unit in paper.eos_units.items()
        ]
        self._Tc = _critical_unknown(paper, "Tc", critical.T, "K")
        ideal = {name: sizes[name] for name in IDEAL_NAMES}
        self._misfit = surface.misfit(ideal, surface.cell_sd) if surface else None

    def _table_errors(self, constants: Constants) -> Array:
        return self._misfit(constants | self.fixed) if self._misfit else np.zeros(0)

    def _all_errors(self, constants: Constants) -> Array:
        conditions = _conditions(constants | self.fixed, self._ten_constant)
        return np.append(self._table_errors(constants), conditions)

    def by_table_and_conditions(self) -> ConstantSearch:
        paper, critical = self._paper, self._critical
        Pc = _critical_unknown(paper, "Pc", critical.P, "atm")
        if paper.constants.get("rho_c"):
            volume = _critical_unknown(paper, "rho_c", 1 / critical.V, "mol/L")
        else:
            volume = _critical_unknown(paper, "Vc", critical.V, "L/mol")
        recipe = [Unknown(name, x, 1.0, held=x, required=False) for name, x in _RECIPE.items()]
        unknowns = [*self.unknowns, self._Tc, Pc, volume, *recipe]
        return ConstantSearch(unknowns, self._all_errors, paper.eos_constants.cells)

    def by_table(self) -> ConstantSearch:
        unknowns = [*self.unknowns, self._Tc]
        return ConstantSearch(unknowns, self._table_errors, self._paper.eos_constants.cells)


@paper_check(Stage.CONSTANTS)
def equation_of_state(case: Case, paper: Paper, substance: Substance) -> Iterator[Result]:
    group, fitted = paper.eos_constants, case.martin_hou
    if not (group.cells and case.critical):
        return
    whole = placeholder(group, "equation_of_state")
    searches = _Searches(paper, case.critical, fitted.surface if fitted else None)
    search = searches.by_table_and_conditions()
    diagnosis = search.diagnose()
    basis = "the critical-point conditions"
    if fitted:
        basis += " and the superheated table"

    own_changes = (change for change in diagnosis.changes if change.unknown in searches.unknowns)
    convinces = diagnosis.explained and all(change.plausible for change in own_changes)
    if fitted and not convinces:
        # The constants may have been fitted, and owe nothing to the critical point.
        by_table = searches.by_table()
        second = by_table.diagnose()
        if second.explained and (not diagnosis.explained or not second.changes):
            search, diagnosis = by_table, second
            basis = "the superheated table"
            evidence = (
                "The constants give the table, but do not meet Martin and Hou's conditions "
                "at the critical point."
            )
            yield Finding(Kind.CRITICAL_POINT, whole, evidence, _OFF_THE_RECIPE)

    if diagnosis.explained:
        yield from wrong_constants(diagnosis, group, basis)
        yield search.expectations(diagnosis)
        yield EstablishedConstants(diagnosis.values | searches.fixed)
    elif fitted:
        evidence = "No few slips make these constants give the superheated table."
        yield foreign_constants(search, group, evidence)
    else:
        evidence = "No few slips make these constants meet the critical-point conditions."
        yield Finding(Kind.CRITICAL_POINT, whole, evidence, _OFF_THE_RECIPE)
