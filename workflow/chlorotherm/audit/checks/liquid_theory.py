"""A paper on the significant-structure theory: its calculated columns, recomputed."""

import math
from collections.abc import Callable, Generator, Iterator
from functools import cache

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.checks.side_tables import recomputed_law
from chlorotherm.audit.engine.constant_search import (
    Search,
    Unknown,
    lone_constant,
    placeholder,
    wrong_constants,
)
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.reading import Reading
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell
from chlorotherm.data.substance import Substance
from chlorotherm.data.units import NO_UNIT, parse_unit
from chlorotherm.errors import ChlorothermError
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
    reading: Reading, paper: Paper, rows: dict[str, list[tuple[Cell, ...]]]
) -> Generator[object, None, Liquid | None]:
    printed = paper.constants
    melting = [
        reading.value(cell) if (cell := printed.get(n)) else math.nan
        for n in ("Tm", "Pm", "Vm", "dH_vap_m")
    ]
    try:
        start = from_melting_point(paper.molar_mass, *melting)
    except ChlorothermError:
        return None
    T, printed_values = (
        np.concatenate([reading.values([row[n] for row in rows[q]]) for q in "VP"]) for n in (0, 1)
    )
    sd = np.concatenate([np.full(len(rows[name]), _PRECISION[name]) for name in "VP"])

    def logs(values: dict[str, float]) -> Array:
        liquid, split = Liquid(paper.molar_mass, start.Vm, **values), len(rows["V"])
        return np.log(
            np.append(_saturated(liquid, "V")(T[:split]), _saturated(liquid, "P")(T[split:]))
        )

    # Linear in the logarithms about the melting point's parameters, since each solution is slow.
    centre = {name: getattr(start, name) for name in PARAMETERS}
    base = logs(centre) - np.log(printed_values)
    slopes = np.column_stack(
        [
            (logs(centre | {n: v * 1.0001}) - np.log(printed_values) - base) / 1e-4
            for n, v in centre.items()
        ]
    )
    sound = np.abs(base) < 15 * sd + 0.005

    def search(lenience: float) -> Search:
        def residual(values: dict[str, float]) -> Array:
            change = np.array([values[name] / centre[name] - 1 for name in centre])
            return ((base + slopes @ change) / sd / lenience)[sound]

        units = {"a": NO_UNIT, "Vs": parse_unit("cm^3/mol")}
        unknowns = [
            Unknown(
                n,
                v,
                v,
                cell.unit if (cell := printed.get(n)) else units.get(n, parse_unit("K")),
                cell,
                required=True,
            )
            for n, v in centre.items()
        ]
        return Search(unknowns, residual, [])

    lenient = search(_LENIENCE)
    diagnosis = lenient.diagnose()
    yield from wrong_constants(diagnosis, printed, "the calculated volumes and pressures")
    yield lenient.pins(diagnosis)
    values = diagnosis.values | {
        c.unknown.name: c.unknown.unit.to_si(float(c.text)) for c in diagnosis.changes
    }
    suspects = search(1).diagnose()
    if suspects.changes and not diagnosis.changes:
        gaps = np.where(sound, np.abs(logs(values) - np.log(printed_values)), 0)
        options = " and ".join(
            f"{change.unknown.name} = {change.text}" for change in suspects.changes
        )
        evidence = (
            "The printed parameters miss the calculated V by up to "
            f"{100 * gaps[: len(rows['V'])].max(initial=0):.2f}% "
            f"and P by {100 * gaps[len(rows['V']) :].max(initial=0):.1f}%. {options} would come "
            "nearer, "
            "but other small changes fit too: a suspect, not a correction."
        )
        cell = suspects.changes[0].unknown.cell or placeholder(printed, "parameters")
        yield Finding(Kind.DRIFT, cell, evidence, _SUSPECT)
    return Liquid(paper.molar_mass, start.Vm, **values)


@paper_check(Stage.CONSTANTS)
def melting_point(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    for name, (label, tolerance) in _MELTING.items():
        known = substance.melting.get(name, math.nan)
        yield from lone_constant(
            paper.constants.get(label), known, tolerance * known, "substance.yaml"
        )


@paper_check(Stage.LAWS)
def partition_function(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    if paper.spec.theory != "significant_structure":
        return
    saturated, tension, critical = (
        paper.table(name) for name in ("saturated", "surface_tension", "critical")
    )
    rows = {
        name: saturated.complete_rows("T", f"{name}_calc") if saturated else [] for name in "VP"
    }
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
        total = _guarded(lambda T: layers(T)[0])
        yield recomputed_law(
            statement, tension.complete_rows("T", "sigma_calc"), total, _PRECISION["sigma"]
        )
        for n in range(6):
            share = _guarded(lambda T, n=n: float(layers(T)[1][n]))  # type: ignore[misc]
            cells = tension.complete_rows("T", f"layer_{n + 1}")
            yield recomputed_law(statement, cells, share, _SHARE_PRECISION, relative=False)
    for n, name in enumerate(("Tc", "Pc", "Vc")):
        if critical and (cells := critical.complete_rows(f"{name}_calc")):
            value = _guarded(lambda _, n=n: liquid.critical_point[n])(np.zeros(1))  # type: ignore[misc]
            yield Law(
                statement,
                Nature.IDENTITY,
                cells,
                lambda x, c=value: x / c - 1,
                floor=_CRITICAL_PRECISION,
            )
