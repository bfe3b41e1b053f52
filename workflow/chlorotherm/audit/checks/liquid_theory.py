"""A paper on the significant-structure theory: its calculated columns, recomputed.

The theory's parameters follow from the melting point. The printed ones are judged by the calculated
volumes and pressures, and then every calculated column becomes a law under the corrected ones.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.case import Case, Result
from chlorotherm.audit.checks.derived_tables import recomputed_law
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.constant_findings import (
    in_words,
    lone_constant,
    placeholder,
    wrong_constants,
)
from chlorotherm.audit.engine.constant_search import ConstantSearch
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.unknowns import Unknown
from chlorotherm.audit.findings import Expectations, Finding, Kind
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.errors import ChlorothermError
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.reading.units import NO_UNIT, parse_unit
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.liquid_theory import PARAMETERS, Liquid, from_melting_point

Rows = dict[str, list[tuple[Cell, ...]]]  # of (T, calculated value), for V and for P


class _MeltingDatum(NamedTuple):
    label: str  # in the paper
    tolerance: float  # relative; how far sources may differ on it


_MELTING = {
    "T": _MeltingDatum("Tm", 0.002),
    "P": _MeltingDatum("Pm", 0.08),
    "V_l": _MeltingDatum("Vm", 0.005),
    "dH_vap": _MeltingDatum("dH_vap_m", 0.015),
}
# Errors of a desk calculation by graphical common tangents.
_PRECISION = {"V": 4e-4, "P": 4e-3, "sigma": 2e-3}  # relative
_CRITICAL_PRECISION = 0.003  # relative
_SHARE_PRECISION = 0.002  # of a layer's share in the surface tension
# A cell is no evidence on the parameters if it misses by more than the sum of these.
_WILD_PRECISIONS = 15
_WILD_SHARE = 0.005

_LENIENCE = 8  # times those errors, before a constant is called wrong and not merely suspect
_SUSPECT = 0.6  # the confidence in a mere suspect
_NUDGE = 1e-4  # relative; the tangents are solved only so far
_LAYERS = 6  # the most that a table of the surface tension lists
_UNITS = {"a": "", "Vs": "cm^3/mol"}  # of a parameter that is not printed; the others are in K
_STATEMENT = "the partition function"


def _by_row(function: Callable[[float], float]) -> Callable[[Array], Array]:
    """A slow function of one T as one of an array, with NaN where it has no solution."""

    @cache
    def one(T: float) -> float:
        try:
            return function(T)
        except ChlorothermError:
            return math.nan

    return lambda T: np.array([one(float(each)) for each in T])


def _saturated(liquid: Liquid, name: str) -> Callable[[Array], Array]:
    attribute = {"V": "V_l", "P": "P"}[name]
    return _by_row(lambda T: getattr(liquid.coexistence(T), attribute))


def _from_melting_point(reading: BestReading, paper: Paper) -> Liquid | None:
    cells = (paper.constants.get(datum.label) for datum in _MELTING.values())
    melting = [reading.value(cell) if cell else math.nan for cell in cells]
    try:
        return from_melting_point(paper.molar_mass, *melting)
    except ChlorothermError:
        return None


class _CalculatedColumns:
    """V and P as evidence on the parameters.

    They are made linear about the melting point's parameters, since each solution is slow.
    """

    def __init__(self, reading: BestReading, paper: Paper, start: Liquid, rows: Rows) -> None:
        self._paper = paper
        self._Vm = start.Vm
        self._T, self._values = np.transpose([reading.values(r) for r in rows["V"] + rows["P"]])
        self._is_V = np.arange(len(self._T)) < len(rows["V"])
        self._sd = np.where(self._is_V, _PRECISION["V"], _PRECISION["P"])
        self._centre = {name: getattr(start, name) for name in PARAMETERS}
        self._base = self._gaps(self._centre)
        nudged = (self._centre | {name: x * (1 + _NUDGE)} for name, x in self._centre.items())
        self._slopes = np.transpose([self._gaps(each) - self._base for each in nudged]) / _NUDGE
        self._sound = np.abs(self._base) < _WILD_PRECISIONS * self._sd + _WILD_SHARE

    def liquid(self, parameters: dict[str, float]) -> Liquid:
        return Liquid(self._paper.molar_mass, self._Vm, **parameters)

    def _gaps(self, parameters: dict[str, float]) -> Array:
        liquid = self.liquid(parameters)
        V = _saturated(liquid, "V")(self._T[self._is_V])
        P = _saturated(liquid, "P")(self._T[~self._is_V])
        return np.log(np.concatenate([V, P]) / self._values)

    def _unknown(self, name: str) -> Unknown:
        cell = self._paper.constants.get(name)
        if cell:
            unit = cell.unit
        else:
            usual = _UNITS.get(name, "K")
            unit = parse_unit(usual) if usual else NO_UNIT
        return Unknown(name, self._centre[name], self._centre[name], unit, cell)

    def search(self, lenience: float) -> ConstantSearch:
        def errors(parameters: dict[str, float]) -> Array:
            change = np.array([parameters[name] / x - 1 for name, x in self._centre.items()])
            return ((self._base + self._slopes @ change) / self._sd / lenience)[self._sound]

        return ConstantSearch([self._unknown(name) for name in self._centre], errors, [])

    def suspicion(self, printed: dict[str, float]) -> Iterator[Finding]:
        """For parameters that pass the lenient search, and fail a strict one."""
        changes = self.search(lenience=1).diagnose().changes
        if not changes:
            return
        misses = np.where(self._sound, np.abs(self._gaps(printed)), 0)
        in_V = misses[self._is_V].max(initial=0)
        in_P = misses[~self._is_V].max(initial=0)
        evidence = (
            f"The printed parameters miss the calculated V by up to {in_V:.2%} and P by {in_P:.1%}"
            f". {in_words(changes)} would come nearer, but other small changes fit too: a suspect, "
            "not a correction."
        )
        cell = changes[0].unknown.cell or placeholder(self._paper.constants, "parameters")
        yield Finding(Kind.DRIFT, cell, evidence, _SUSPECT)


def _surface_tension_laws(liquid: Liquid, table: Table, Tc: float) -> Iterator[Law]:
    solved = cache(lambda T: liquid.surface_tension(T, Tc))

    def share(layer: int, T: float) -> float:
        _, shares = solved(T)
        return float(shares[layer])

    rows = table.complete_rows("T", "sigma_calc")
    yield recomputed_law(_STATEMENT, rows, _by_row(lambda T: solved(T)[0]), _PRECISION["sigma"])
    for layer in range(_LAYERS):
        rows = table.complete_rows("T", f"layer_{layer + 1}")
        model = _by_row(partial(share, layer))
        yield recomputed_law(_STATEMENT, rows, model, _SHARE_PRECISION, relative=False)


def _critical_point_laws(liquid: Liquid, table: Table) -> Iterator[Law]:
    def gap(place: int, printed: Array) -> Array:
        return printed / critical_point[place] - 1

    try:
        critical_point = np.array(liquid.critical_point)
    except ChlorothermError:
        critical_point = np.full(3, np.nan)
    for place, name in enumerate(("Tc", "Pc", "Vc")):
        if rows := table.complete_rows(f"{name}_calc"):
            own_gap = partial(gap, place)
            yield Law(_STATEMENT, Nature.IDENTITY, rows, own_gap, floor=_CRITICAL_PRECISION)


def _laws(paper: Paper, liquid: Liquid, rows: Rows) -> Iterator[Law]:
    for name in "VP":
        yield recomputed_law(_STATEMENT, rows[name], _saturated(liquid, name), _PRECISION[name])
    Tc = paper.constants.get("Tc")
    if (table := paper.table("surface_tension")) and Tc and Tc.guess > 0:
        yield from _surface_tension_laws(liquid, table, Tc.guess)
    if table := paper.table("critical"):
        yield from _critical_point_laws(liquid, table)


@paper_check(Stage.CONSTANTS)
def melting_point(
    case: Case, paper: Paper, substance: Substance
) -> Iterator[Finding | Expectations]:
    for name, (label, tolerance) in _MELTING.items():
        known = substance.melting.get(name, math.nan)
        cell = paper.constants.get(label)
        yield from lone_constant(cell, known, tolerance * known, "substance.yaml")


@paper_check(Stage.LAWS)
def partition_function(case: Case, paper: Paper, substance: Substance) -> Iterator[Result]:
    if paper.spec.theory != "significant_structure":
        return
    table = paper.table("saturated")
    rows = {name: table.complete_rows("T", f"{name}_calc") if table else [] for name in "VP"}
    start = _from_melting_point(case.reading, paper) if any(rows.values()) else None
    if start is None:
        evidence = "The melting-point data and the volumes give no model, so nothing is recomputed."
        yield Finding(Kind.UNCHECKED, placeholder(paper.constants, "parameters"), evidence, 1.0)
        return

    columns = _CalculatedColumns(case.reading, paper, start, rows)
    search = columns.search(_LENIENCE)
    diagnosis = search.diagnose()
    yield from wrong_constants(diagnosis, paper.constants, "the calculated volumes and pressures")
    yield search.expectations(diagnosis)
    if not diagnosis.changes:
        yield from columns.suspicion(diagnosis.values)
    corrected = {c.unknown.name: c.unknown.unit.to_si(float(c.text)) for c in diagnosis.changes}
    yield from _laws(paper, columns.liquid(diagnosis.values | corrected), rows)
