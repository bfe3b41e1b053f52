"""A paper on the significant-structure theory: its calculated columns, recomputed."""

import math
from collections.abc import Callable, Generator, Iterator
from functools import cache, partial

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.checks.side_tables import recomputed_law
from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.constant_findings import lone_constant, placeholder, wrong_constants
from chlorotherm.audit.engine.constant_search import ConstantSearch, Unknown
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.errors import ChlorothermError
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT, parse_unit
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.liquid_theory import PARAMETERS, Liquid, from_melting_point

# Relative errors of a desk calculation by graphical common tangents.
_PRECISION = {"V": 4e-4, "P": 4e-3, "sigma": 2e-3}
# The paper's name for each melting datum, and how far sources may differ on it.
_MELTING = {
    "T": ("Tm", 0.002),
    "P": ("Pm", 0.08),
    "V_l": ("Vm", 0.005),
    "dH_vap": ("dH_vap_m", 0.015),
}
_SHARE_PRECISION, _CRITICAL_PRECISION = 0.002, 0.003
_SUSPECT = 0.6  # a confidence
_LENIENCE = 8  # before a constant is called wrong, and not merely suspect
_WILD = 15, 0.005  # times a cell's precision, plus this share: it is then no evidence
_NUDGE = 1e-4  # relative; the tangents are solved only so far
_LAYERS = 6
_UNITS = {"a": "", "Vs": "cm^3/mol"}  # of a parameter that is not printed; the others are in K


def _guarded(function: Callable[[float], float]) -> Callable[[Array], Array]:
    @cache
    def one(T: float) -> float:
        try:
            return function(T)
        except ChlorothermError:
            return math.nan

    return lambda T: np.array([one(float(t)) for t in T])


def _saturated(liquid: Liquid, name: str) -> Callable[[Array], Array]:
    return _guarded(lambda T: getattr(liquid.coexistence(T), {"V": "V_l", "P": "P"}[name]))


def _establish(
    reading: BestReading, paper: Paper, rows: dict[str, list[tuple[Cell, ...]]]
) -> Generator[object, None, Liquid | None]:
    printed = paper.constants
    cells = (printed.get(label) for label, _ in _MELTING.values())
    melting = [reading.value(cell) if cell else math.nan for cell in cells]
    try:
        start = from_melting_point(paper.molar_mass, *melting)
    except ChlorothermError:
        return None
    T, values = np.transpose([reading.values(row) for name in "VP" for row in rows[name]])
    is_V = np.arange(len(T)) < len(rows["V"])
    sd = np.where(is_V, _PRECISION["V"], _PRECISION["P"])

    def gaps(parameters: dict[str, float]) -> Array:
        liquid = Liquid(paper.molar_mass, start.Vm, **parameters)
        both = _saturated(liquid, "V")(T[is_V]), _saturated(liquid, "P")(T[~is_V])
        return np.log(np.concatenate(both) / values)

    # Linear in the logarithms about the melting point's parameters, since each solution is slow.
    centre = {name: getattr(start, name) for name in PARAMETERS}
    base, unknowns = gaps(centre), []
    moved = [gaps(centre | {name: x * (1 + _NUDGE)}) - base for name, x in centre.items()]
    slopes, sound = np.transpose(moved) / _NUDGE, np.abs(base) < _WILD[0] * sd + _WILD[1]
    for name, x in centre.items():
        cell, usual = printed.get(name), _UNITS.get(name, "K")
        unit = cell.unit if cell else parse_unit(usual) if usual else NO_UNIT
        unknowns.append(Unknown(name, x, x, unit, cell))

    def search(lenience: float) -> ConstantSearch:
        def residual(parameters: dict[str, float]) -> Array:
            change = np.array([parameters[name] / centre[name] - 1 for name in centre])
            return ((base + slopes @ change) / sd / lenience)[sound]

        return ConstantSearch(unknowns, residual, [])

    lenient = search(_LENIENCE)
    diagnosis = lenient.diagnose()
    yield from wrong_constants(diagnosis, printed, "the calculated volumes and pressures")
    yield lenient.expectations(diagnosis)
    corrected = {c.unknown.name: c.unknown.unit.to_si(float(c.text)) for c in diagnosis.changes}
    suspects = search(1).diagnose()
    if suspects.changes and not corrected:
        misses = np.where(sound, np.abs(gaps(diagnosis.values)), 0)
        in_V, in_P = misses[is_V].max(initial=0), misses[~is_V].max(initial=0)
        options = " and ".join(f"{c.unknown.name} = {c.text}" for c in suspects.changes)
        evidence = (
            f"The printed parameters miss the calculated V by up to {in_V:.2%} and P by {in_P:.1%}"
            f". {options} would come nearer, but other small changes fit too: a suspect, not a "
            "correction."
        )
        cell = suspects.changes[0].unknown.cell or placeholder(printed, "parameters")
        yield Finding(Kind.DRIFT, cell, evidence, _SUSPECT)
    return Liquid(paper.molar_mass, start.Vm, **diagnosis.values | corrected)


@paper_check(Stage.CONSTANTS)
def melting_point(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    for name, (label, tolerance) in _MELTING.items():
        cell, known = paper.constants.get(label), substance.melting.get(name, math.nan)
        yield from lone_constant(cell, known, tolerance * known, "substance.yaml")


@paper_check(Stage.LAWS)
def partition_function(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    if paper.spec.theory != "significant_structure":
        return
    saturated, tension, critical = map(paper.table, ("saturated", "surface_tension", "critical"))
    rows = {n: saturated.complete_rows("T", f"{n}_calc") if saturated else [] for n in "VP"}
    liquid = (yield from _establish(case.reading, paper, rows)) if rows["V"] or rows["P"] else None
    if liquid is None:
        evidence = "The melting-point data and the volumes give no model, so nothing is recomputed."
        yield Finding(Kind.UNCHECKED, placeholder(paper.constants, "parameters"), evidence, 1.0)
        return
    statement = "the partition function"
    for name in "VP":
        yield recomputed_law(statement, rows[name], _saturated(liquid, name), _PRECISION[name])
    if tension and (Tc := paper.constants.get("Tc")) and Tc.guess > 0:
        layers = cache(lambda T: liquid.surface_tension(T, Tc.guess))
        total, cells = _guarded(lambda T: layers(T)[0]), tension.complete_rows("T", "sigma_calc")
        yield recomputed_law(statement, cells, total, _PRECISION["sigma"])
        for n in range(_LAYERS):
            share = _guarded(lambda T, n=n: float(layers(T)[1][n]))  # type: ignore[misc]
            cells = tension.complete_rows("T", f"layer_{n + 1}")
            yield recomputed_law(statement, cells, share, _SHARE_PRECISION, relative=False)
    for n, name in enumerate(("Tc", "Pc", "Vc")):
        if critical and (cells := critical.complete_rows(f"{name}_calc")):
            value = _guarded(lambda _, n=n: liquid.critical_point[n])(np.zeros(1))  # type: ignore[misc]
            gap = partial(lambda value, printed: printed / value - 1, value)
            yield Law(statement, Nature.IDENTITY, cells, gap, floor=_CRITICAL_PRECISION)
