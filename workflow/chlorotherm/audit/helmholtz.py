"""The printed equation of state and heat capacity, against the table and the critical point."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chlorotherm.audit.cells import named_factor
from chlorotherm.audit.constant_search import (
    Diagnosis,
    Search,
    Unknown,
    placeholder,
    report_changes,
    report_foreign,
)
from chlorotherm.audit.findings import Finding, Ledger
from chlorotherm.audit.surface import (
    CP_NAMES,
    IDEAL_NAMES,
    Constants,
    Surface,
    Tangent,
    typical_sizes,
)
from chlorotherm.data.paper import Paper
from chlorotherm.data.substance import Substance
from chlorotherm.data.units import parse_unit
from chlorotherm.thermo.constants import Array, Mask
from chlorotherm.thermo.derivation import Inputs, critical_terms, straight_isochore_terms
from chlorotherm.thermo.martin_hou import MartinHou

# A table shares the arithmetic habits of its authors, so its cells are far from independent.
_INDEPENDENT_CELLS = 60
_ARITHMETIC = 2e-5  # relative error of a derivation on an eight-digit machine
Residual = Callable[[Constants], Array]


def _table_residual(surface: Surface, nuisance: Array, sd: Array, rows: Mask) -> Residual:
    """Misfit to the sound cells among `rows`, less whatever the nuisance columns can take."""
    fit, tangent = surface.fit, surface.tangent
    sound = fit.inliers & rows
    weights = min(1.0, math.sqrt(_INDEPENDENT_CELLS / max(sound.sum(), 1))) / sd[sound]
    columns = nuisance[sound] * weights[:, None]
    basis, singular, _ = np.linalg.svd(
        columns / (np.linalg.norm(columns, axis=0) + 1e-300), full_matrices=False
    )
    basis = basis[:, singular > 1e-9]

    def residual(constants: Constants) -> Array:
        errors = (surface.data.y - tangent(surface.constants | constants))[sound] * weights
        return errors - basis @ (basis.T @ errors)

    return residual


def _cell_sd(surface: Surface) -> Array:
    return np.hypot(surface.data.rounding, surface.fit.noise_sd)


def _conditions(Vc: float, ten_constant: bool, c: Constants) -> Array:
    """Martin and Hou's conditions at the critical point, as relative errors."""
    eos = MartinHou(**{name: c[name] for name in c if name in MartinHou.__dataclass_fields__})
    R, x = eos.R, Vc - eos.b
    errors = np.array(eos.terms(np.array(eos.Tc))) / critical_terms(R * eos.Tc, c["Pc"], x) - 1
    C3, C5 = straight_isochore_terms(eos.C2, Vc, eos.b, c["n"] if ten_constant else None)
    scale = max(abs(eos.C2), 0.1 * abs(eos.A2))
    straight = [(eos.C3 - C3) / (scale * x), (eos.C5 - C5) / (0.1 * scale * x**3)]
    covolume = Inputs(R, eos.Tc, c["Pc"], Vc, m=0).b * c["b_factor"] / eos.b - 1
    return np.array([*errors, *straight, covolume]) / _ARITHMETIC


def _critical_unknowns(
    paper: Paper, substance: Substance, Vc: float
) -> tuple[list[Unknown], Callable[[Constants], float]]:
    printed, unknowns = paper.constants, []
    for name, start in (("Tc", substance.Tc), ("Pc", substance.Pc)):
        cell = printed.get(name)
        unit = cell.unit if cell else parse_unit("K" if name == "Tc" else "atm")
        unknowns.append(Unknown(name, start, 0.1 * start, unit, cell, exact=True))
    if cell := printed.get("rho_c"):
        return [
            *unknowns,
            Unknown("rho_c", 1 / Vc, 0.1 / Vc, cell.unit, cell),
        ], lambda c: 1 / c["rho_c"]
    cell = printed.get("Vc")
    unit = cell.unit if cell else parse_unit("L/mol")
    return [*unknowns, Unknown("Vc", Vc, 0.1 * Vc, unit, cell)], lambda c: c["Vc"]


def audit_equation_of_state(
    ledger: Ledger, substance: Substance, paper: Paper, surface: Surface | None, typical: Constants
) -> Constants:
    """Establish the printed constants. Returns them, with Tc, Pc and Vc, mended."""
    group, start = paper.eos_constants, surface.constants if surface else typical
    sizes = typical_sizes(paper.R, substance.Tc, substance.Vc)
    eos = [
        Unknown(name, start[name], sizes[name], unit, group.get(name), name == "k", required=True)
        for name, unit in paper.eos_units.items()
    ]
    critical, critical_volume = _critical_unknowns(paper, substance, substance.Vc)
    recipe = [Unknown("b_factor", 1.0, 1.0, held=1.0), Unknown("n", 2.0, 1.0, held=2.0)]
    fixed = {"R": paper.R} | ({} if "C5" in paper.eos_units else {"C5": 0.0})
    table: Residual = lambda _: np.zeros(0)  # noqa: E731
    if surface:
        ideal = surface.tangent.columns(
            surface.constants, {name: sizes[name] for name in IDEAL_NAMES}
        )
        nuisance = np.hstack([ideal, surface.extra_columns(surface.tangent)])
        table = _table_residual(surface, nuisance, _cell_sd(surface), np.ones(len(ideal), bool))

    def both(c: Constants) -> Array:
        c = c | fixed
        return np.append(table(c), _conditions(critical_volume(c), "C5" in paper.eos_units, c))

    search = Search([*eos, *critical, *recipe], both, group.cells)
    diagnosis = search.diagnose()
    basis = "the critical-point conditions" + (" and the superheated table" if surface else "")
    guessed = sum(not change.plausible for change in diagnosis.changes if change.unknown in eos)
    if surface and (guessed or not diagnosis.explained):
        # The constants may have been fitted, and owe nothing to the critical point.
        alone = Search([*eos, critical[0]], lambda c: table(c | fixed), group.cells)
        second = alone.diagnose()
        if second.explained and (not diagnosis.explained or not second.changes):
            search, diagnosis, basis = alone, second, "the superheated table"
            evidence = (
                "The constants give the table, but do not meet Martin and Hou's conditions at "
                "the critical point."
            )
            ledger.add(
                Finding(
                    "critical_point",
                    placeholder(group, "equation_of_state"),
                    evidence,
                    confidence=0.8,
                )
            )
    if diagnosis.explained:
        report_changes(ledger, diagnosis, group, basis)
        search.pin(ledger, diagnosis)
    elif surface:
        report_foreign(
            ledger, search, group, "No few slips make these constants give the superheated table."
        )
        return {}
    else:
        evidence = "No few slips make these constants meet the critical-point conditions."
        ledger.add(
            Finding(
                "critical_point", placeholder(group, "equation_of_state"), evidence, confidence=0.8
            )
        )
        return {}
    values = diagnosis.values | fixed
    return values | ({"Vc": critical_volume(values)} if "Pc" in values else {})


def _drift_sd(surface: Surface, sizes: Constants) -> Array:
    """Cell errors, widened so that a drift in T is not blamed on a constant."""
    sd = _cell_sd(surface)
    if Tangent.temperature_drift not in surface.extras:
        return sd
    sound = surface.fit.inliers & (surface.data.groups > 0)
    cubic = surface.tangent.columns(surface.constants, sizes)[sound] / sd[sound, None]
    gap = (surface.data.y - surface.tangent(surface.constants))[sound] / sd[sound]
    left = (gap - cubic @ np.linalg.lstsq(cubic, gap)[0]) * sd[sound]
    for group in (1, 2):
        own = left[surface.data.groups[sound] == group]
        if own.size:
            sd[surface.data.groups == group] += 10 * math.sqrt(np.mean(own**2))
    return sd


def audit_heat_capacity(
    ledger: Ledger, substance: Substance, paper: Paper, surface: Surface
) -> Constants:
    """Establish the printed Cp* and integration constants. Returns those that stand."""
    equations = paper.equations_of("Cp_ideal")
    if not equations:
        return {}
    equation, group = equations[0], equations[0].constants
    sizes = {
        n: s
        for n, s in typical_sizes(paper.R, substance.Tc, substance.Vc).items()
        if n in IDEAL_NAMES
    }
    tangent, scale = surface.tangent, equation.unit.scale
    offsets = tangent.columns(surface.constants, {name: sizes[name] for name in ("CH", "CS")})
    others = replace(
        surface, extras=[e for e in surface.extras if e is not Tangent.temperature_drift]
    )
    nuisance = np.hstack([offsets, others.extra_columns(tangent)])
    sd = _drift_sd(surface, sizes)
    residual = _table_residual(surface, nuisance, sd, surface.data.groups > 0)
    unknowns = [
        Unknown(
            name[-1],
            surface.constants[name] / scale,
            sizes[name] / scale,
            cell=group.get(name[-1]),
            required=True,
        )
        for name in CP_NAMES
    ]

    def in_si(numbers: Constants) -> Constants:
        return {f"Cp_{name}": number * scale for name, number in numbers.items()}

    search = Search(unknowns, lambda numbers: residual(in_si(numbers)), group.cells)
    diagnosis = search.diagnose()
    if not diagnosis.is_wholesale(len(unknowns)):
        report_changes(ledger, diagnosis, group, "the superheated table's H and S")
        search.pin(ledger, diagnosis)
        return in_si(diagnosis.values)

    recovered = dict(zip("abcd", (search.best * search.size).tolist(), strict=True))
    T = np.linspace(*surface.T_range, 20)
    printed = {unknown.name: unknown.printed for unknown in unknowns}
    ratio = equation.curve(recovered, 0, 0)(T) / equation.curve(printed, 0, 0)(T)
    evidence = (
        f"This Cp* lies up to {100 * np.max(np.abs(1 / ratio - 1)):.0f}% from that of the paper's "
        "own table."
    )
    finding = report_foreign(ledger, search, group, evidence)
    factor = (
        named_factor(float(np.mean(ratio)), 0.005, substance.molar_mass)
        if np.ptp(ratio) < 0.01 * abs(np.mean(ratio))
        else None
    )
    if factor:
        finding.kind, finding.evidence = (
            "unit",
            f"Cp* must be multiplied by {factor[0]:.6g} ({factor[1]}) to give the table.",
        )
    search.pin(ledger, Diagnosis(recovered, 0, 0))
    return in_si(recovered)
