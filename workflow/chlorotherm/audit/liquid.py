"""A paper on the significant-structure theory: its calculated columns, recomputed."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from chlorotherm.audit.comparisons import complete_rows, recomputed_law
from chlorotherm.audit.constant_search import Search, Unknown, placeholder, report_changes
from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.relations import Law
from chlorotherm.audit.stray_constants import check_constant
from chlorotherm.data.paper import Paper
from chlorotherm.data.printed import Cell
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
_SHARE_PRECISION = 0.002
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
    ledger: Ledger, paper: Paper, rows: dict[str, list[tuple[Cell, ...]]]
) -> Liquid | None:
    printed = paper.constants
    melting = [
        ledger.value(cell) if (cell := printed.get(n)) else math.nan
        for n in ("Tm", "Pm", "Vm", "dH_vap_m")
    ]
    try:
        start = from_melting_point(paper.molar_mass, *melting)
    except ChlorothermError:
        return None
    T, printed_values = (
        np.concatenate([ledger.values([row[n] for row in rows[q]]) for q in "VP"]) for n in (0, 1)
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
    report_changes(ledger, diagnosis, printed, "the calculated volumes and pressures")
    lenient.pin(ledger, diagnosis)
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
        ledger.add(Finding("drift", cell, evidence, confidence=0.6))
    return Liquid(paper.molar_mass, start.Vm, **values)


def audit_liquid_theory(ledger: Ledger, paper: Paper, melting: dict[str, float]) -> list[Law]:
    """`melting` is the substance's own melting point, if it gives one."""
    for name, (label, tolerance) in _MELTING.items():
        known = melting.get(name, math.nan)
        check_constant(
            ledger, paper.constants.get(label), known, tolerance * known, "substance.yaml"
        )
    saturated, tension, critical = (
        paper.table(name) for name in ("saturated", "surface_tension", "critical")
    )
    rows = {
        name: complete_rows(saturated, "T", f"{name}_calc") if saturated else [] for name in "VP"
    }
    liquid = _establish(ledger, paper, rows) if rows["V"] or rows["P"] else None
    if liquid is None:
        evidence = (
            "The melting-point data and the table of volumes give no model, so nothing is "
            "recomputed."
        )
        ledger.add(Finding("unchecked", placeholder(paper.constants, "parameters"), evidence))
        return []
    statement = "the partition function"
    laws = [
        recomputed_law(statement, rows[name], _saturated(liquid, name), _PRECISION[name])
        for name in "VP"
    ]
    if tension and (Tc := paper.constants.get("Tc")) and Tc.guess > 0:
        layers = cache(lambda T: liquid.surface_tension(T, Tc.guess))
        total = _guarded(lambda T: layers(T)[0])
        laws.append(
            recomputed_law(
                statement, complete_rows(tension, "T", "sigma_calc"), total, _PRECISION["sigma"]
            )
        )
        for n in range(6):
            share = _guarded(lambda T, n=n: float(layers(T)[1][n]))  # type: ignore[misc]
            laws.append(
                recomputed_law(
                    statement,
                    complete_rows(tension, "T", f"layer_{n + 1}"),
                    share,
                    _SHARE_PRECISION,
                    relative=False,
                )
            )
    for n, name in enumerate(("Tc", "Pc", "Vc")) if critical else ():
        assert critical
        value = _guarded(lambda _, n=n: liquid.critical_point[n])(np.zeros(1))  # type: ignore[misc]
        laws.append(
            Law(
                statement,
                complete_rows(critical, f"{name}_calc"),
                lambda x, value=value: x / value - 1,
                floor=0.003,
            )
        )
    return laws
