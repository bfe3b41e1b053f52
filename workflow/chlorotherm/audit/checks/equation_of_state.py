"""The printed equation of state, against the superheated table and the critical point."""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.engine.constant_findings import (
    foreign_constants,
    placeholder,
    wrong_constants,
)
from chlorotherm.audit.engine.constant_search import ConstantSearch, EstablishedConstants, Unknown
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.surfaces.martin_hou import IDEAL_NAMES, Constants, generalised, typical_sizes
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.units import parse_unit
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.martin_hou.derivation import Inputs, critical_terms, straight_isochore_terms
from chlorotherm.thermo.martin_hou.equation import MartinHou

_ARITHMETIC = 2e-5  # relative error of a derivation on an eight-digit machine
_OFF_THE_RECIPE = 0.8  # confidence; the authors may have had another critical point
_SIZE = 0.1  # of a critical constant, relative; and of a C beside its A
_RECIPE = {"b_factor": 1.0, "n": 2.0}  # Martin and Hou's own choices, which papers do not print


def _conditions(c: Constants, ten_constant: bool) -> Array:
    """Martin and Hou's conditions at the critical point, as relative errors."""
    eos = MartinHou(**{name: c[name] for name in c if name in MartinHou.__dataclass_fields__})
    Vc = c["Vc"] if "Vc" in c else 1 / c["rho_c"]
    R, x = eos.R, Vc - eos.b
    errors = np.array(eos.terms(np.array(eos.Tc))) / critical_terms(R * eos.Tc, c["Pc"], x) - 1
    C3, C5 = straight_isochore_terms(eos.C2, Vc, eos.b, c["n"] if ten_constant else None)
    scale = max(abs(eos.C2), _SIZE * abs(eos.A2))
    straight = [(eos.C3 - C3) / (scale * x), (eos.C5 - C5) / (_SIZE * scale * x**3)]
    covolume = Inputs(R, eos.Tc, c["Pc"], Vc, m=0).b * c["b_factor"] / eos.b - 1
    return np.array([*errors, *straight, covolume]) / _ARITHMETIC


def _critical_unknowns(paper: Paper, substance: Substance) -> Iterator[Unknown]:
    Vc, has_density = substance.Vc, paper.constants.get("rho_c")
    third = ("rho_c", 1 / Vc, "mol/L") if has_density else ("Vc", Vc, "L/mol")
    for name, start, usual in (("Tc", substance.Tc, "K"), ("Pc", substance.Pc, "atm"), third):
        cell = paper.constants.get(name)
        unit, exact = cell.unit if cell else parse_unit(usual), name in ("Tc", "Pc")
        yield Unknown(name, start, _SIZE * start, unit, cell, exact, required=False)


@paper_check(Stage.CONSTANTS)
def equation_of_state(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    group, fitted = paper.eos_constants, case.martin_hou
    if not (group.cells and case.critical):
        return
    surface = fitted[1] if fitted else None
    start = surface.constants if surface else generalised(paper.R, case.critical)
    sizes = typical_sizes(paper.R, case.critical)
    eos = [
        Unknown(name, start[name], sizes[name], unit, group.get(name), exact=name == "k")
        for name, unit in paper.eos_units.items()
    ]
    critical = list(_critical_unknowns(paper, substance))
    recipe = [Unknown(name, x, 1.0, held=x, required=False) for name, x in _RECIPE.items()]
    fixed = {"R": paper.R} | ({} if "C5" in paper.eos_units else {"C5": 0.0})
    ideal = {name: sizes[name] for name in IDEAL_NAMES}
    table = surface.misfit(ideal, surface.cell_sd) if surface else lambda _: np.zeros(0)

    def both(c: Constants) -> Array:
        return np.append(table(c | fixed), _conditions(c | fixed, "C5" in paper.eos_units))

    search = ConstantSearch([*eos, *critical, *recipe], both, group.cells)
    diagnosis = search.diagnose()
    basis = "the critical-point conditions" + (" and the superheated table" if surface else "")
    whole = placeholder(group, "equation_of_state")
    guessed = sum(not change.plausible for change in diagnosis.changes if change.unknown in eos)
    if surface and (guessed or not diagnosis.explained):
        # The constants may have been fitted, and owe nothing to the critical point.
        alone = ConstantSearch([*eos, critical[0]], lambda c: table(c | fixed), group.cells)
        second = alone.diagnose()
        if second.explained and (not diagnosis.explained or not second.changes):
            search, diagnosis, basis = alone, second, "the superheated table"
            evidence = "The constants give the table, but do not meet Martin and Hou's conditions "
            evidence += "at the critical point."
            yield Finding(Kind.CRITICAL_POINT, whole, evidence, _OFF_THE_RECIPE)
    if diagnosis.explained:
        yield from wrong_constants(diagnosis, group, basis)
        yield from (search.expectations(diagnosis), EstablishedConstants(diagnosis.values | fixed))
    elif surface:
        evidence = "No few slips make these constants give the superheated table."
        yield foreign_constants(search, group, evidence)
    else:
        evidence = "No few slips make these constants meet the critical-point conditions."
        yield Finding(Kind.CRITICAL_POINT, whole, evidence, _OFF_THE_RECIPE)
