"""A substance's numbers against physics: wrong units show here, before any fit."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.reading.formula import parse_formula
from chlorotherm.substance.datasets.paper_rows import COMPUTED_REPAIR
from chlorotherm.substance.points import Point, arrays
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.bounds import Bounds
from chlorotherm.thermo.constants import ATM, BAR, GAS_CONSTANT
from chlorotherm.thermo.corresponding_states import ambrose_walton, implied_acentric_factor
from chlorotherm.thermo.quantities import DENSE, SATURATED

# The fewest temperatures of each quantity that a model needs, and the constants that they fix.
NEEDED = {
    "P": (4, "a, b, c and d of the vapour-pressure curve"),
    "rho_l": (3, "a, b, c and d of the liquid-density curve"),
    "Cp_ideal": (3, "a, b, c and d of the ideal-gas heat capacity"),
}
_UNITS = "check the units of T and of this column (°C for K? mass for molar? J for cal?)"
_LEAST_ZC, _MOST_ZC = 0.17, 0.32  # from nitromethane to helium
# How far Zc may lie from Pitzer's 0.291 - 0.080·ω. Hydrogen chloride lies 11% below it.
_ZC_DOUBTFUL, _ZC_IMPOSSIBLE = 0.13, 0.18
_ASSOCIATING = {"N", "O"}  # with these, or as hydrogen fluoride, a fluid can lie further below
# Critical volume of an atom in cm³/mol, rounded from small molecules; good to about 20%.
_ATOM_VOLUMES = {"C": 22, "H": 16, "N": 35, "O": 25, "F": 31, "S": 62, "Cl": 62, "Br": 72, "I": 95}
_VOLUME_DOUBTFUL = 1.35  # ratio to the sum of those
_LN_P_SLOPE = 7.0  # d(ln P)/d(ln T) at the critical point, of a usual fluid
_ISOTOPES = 0.02  # by which a stated molar mass may differ from the formula's
_CELSIUS_BELOW = 0.2  # of Tc; no liquid is so cold
# To be carried to Tc, pressures need so many temperatures, up to and spanning so much of Tc.
_FEWEST_PRESSURES = 6
_PRESSURES_REACH = 0.85
_PRESSURES_SPAN = 0.2
_LEAST_PC_MISS = 0.01  # in ln P; just below the 1.3% of bar for atm
_PC_MISS_SIGMAS = 2.5


@dataclass
class Verdict:
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def _at(substance: Substance, key: str, cause: str) -> Problem:
    return substance.document.problem(tuple(key.split(".")), cause)


def _settings(substance: Substance, verdict: Verdict) -> None:
    Tc = substance.Tc
    Zc = substance.Pc * substance.Vc / (GAS_CONSTANT * Tc)
    if not _LEAST_ZC < Zc < _MOST_ZC:
        cause = (
            f"these give Zc = {Zc:.3g}, and real fluids have {_LEAST_ZC} to {_MOST_ZC}; "
            "check the units and the formula"
        )
        verdict.errors.append(_at(substance, "critical", cause))
    for section, given, name, low, high in (
        ("recommended.range", substance.range, "T_min", 0.2, 0.95),
        ("recommended.range", substance.range, "T_max", 1, 4),
        ("melting", substance.melting, "T", 0.15, 0.9),
        ("recommended.martin_hou", substance.martin_hou, "T_B", 1.2, 5),
        ("recommended.martin_hou", substance.martin_hou, "T_prime", 0.6, 0.95),
    ):
        if name in given and not low * Tc <= given[name] <= high * Tc:
            cause = f"must lie between {low} and {high} Tc"
            verdict.errors.append(_at(substance, f"{section}.{name}", cause))


def _identity(bounds: Bounds, verdict: Verdict) -> None:
    """The molar mass and the critical volume against the formula and the vapour pressures."""
    substance = bounds.substance
    atoms = bounds.atoms
    omega = bounds.acentric_factor
    mass = parse_formula(substance.spec.formula).mass / 1e3 if atoms else substance.molar_mass
    if abs(substance.molar_mass / mass - 1) > _ISOTOPES:
        cause = f"the formula gives {1e3 * mass:.5g} g/mol; one of the two is wrong"
        verdict.warnings.append(_at(substance, "molar_mass", cause))
    if "Vc" in substance.estimated or bounds.is_quantum:
        return
    if atoms and set(atoms) <= set(_ATOM_VOLUMES):
        expected = sum(count * _ATOM_VOLUMES[symbol] for symbol, count in atoms.items())
        if abs(np.log(1e6 * substance.Vc / expected)) > np.log(_VOLUME_DOUBTFUL):
            cause = (
                f"Vc is {1e6 * substance.Vc:.0f} cm³/mol, and atoms of {substance.spec.formula} "
                f"fill about {expected}; is this another substance's critical point?"
            )
            verdict.warnings.append(_at(substance, "critical", cause))
    if omega is not None:
        Zc = substance.Pc * substance.Vc / (GAS_CONSTANT * substance.Tc)
        usual = 0.291 - 0.080 * omega
        miss = abs(Zc / usual - 1)
        cause = (
            f"these give Zc = {Zc:.3f}, where a fluid with such vapour pressures has about "
            f"{usual:.3f}; check Vc, or leave it out"
        )
        associates = not atoms or _ASSOCIATING & set(atoms) or set(atoms) == {"H", "F"}
        if not associates and miss > max(_ZC_IMPOSSIBLE, substance.critical_uncertainty["Vc"]):
            verdict.errors.append(_at(substance, "critical", cause))
        elif miss > _ZC_DOUBTFUL:
            verdict.warnings.append(_at(substance, "critical", cause))


def _fixed_points(bounds: Bounds, verdict: Verdict) -> None:
    """The reference state and the melting point."""
    substance = bounds.substance
    faults = [(f"reference.{key}", cause) for key, cause in bounds.reference_faults()]
    for key, quantity in (("P", "P"), ("V_l", "rho_l"), ("dH_vap", "dH_vap")):
        if value := substance.melting.get(key):
            value = 1 / value if key == "V_l" else value
            point = Point(quantity, substance.melting["T"], value, substance.document.path, 1, "")
            allowed, lack = bounds.allow(quantity, [point])
            if not allowed.all():
                faults.append((f"melting.{key}", lack))
    verdict.errors += [_at(substance, key, f"{cause}; check the unit") for key, cause in faults]


def _columns(bounds: Bounds, verdict: Verdict) -> None:
    """A column that is mostly impossible is refused; a stray point is left to the robust fit."""
    Tc = bounds.substance.Tc
    hottest = Tc * (1 + max(bounds.substance.critical_uncertainty["Tc"], 0.001))
    columns: dict[tuple[Path, int, str, str], list[Point]] = defaultdict(list)
    for point in (point for point in bounds.points if point.weight or point.set_aside):
        # Each equation in substance.yaml is a column of its own, whose points share its line.
        equation = point.line if point.file == bounds.substance.document.path else 0
        columns[point.file, equation, point.quantity, point.set_aside].append(point)
    for (file, _, quantity, set_aside), column in columns.items():
        if set_aside:
            _list_set_aside(bounds, column, verdict)
            continue
        allowed, lack = bounds.allow(quantity, column)
        faults = []
        for point, fine in zip(column, allowed, strict=True):
            hot = quantity in SATURATED and point.T > hottest
            if hot or not fine:
                cause = f"is above the critical temperature, {Tc:g} K" if hot else lack
                faults.append(Problem(file, point.line, f"{quantity} at {point.T:g} K {cause}"))
        if 2 * len(faults) > len(column):
            cause = f"{faults[0].cause}, like {len(faults)} of {len(column)} rows; {_UNITS}"
            verdict.errors.append(Problem(file, faults[0].line, cause))
        else:
            verdict.warnings += faults
        if quantity == "P" and not faults:
            _pressure_unit(bounds.substance, column, verdict)


def _list_set_aside(bounds: Bounds, column: list[Point], verdict: Verdict) -> None:
    first = column[0]
    T, _ = arrays(column)
    if first.set_aside == COMPUTED_REPAIR:
        return  # the user accepted that erratum, and residuals.csv lists the cell
    span = f"{T.min():g} K" if T.min() == T.max() else f"{T.min():g} to {T.max():g} K"
    cause = f"{first.quantity} at {span} is set aside: it is {first.set_aside}"
    if T.max() < _CELSIUS_BELOW * bounds.substance.Tc:
        cause += " (°C labelled K?)"
    verdict.warnings.append(Problem(first.file, first.line, cause))


def _pressure_unit(substance: Substance, points: list[Point], verdict: Verdict) -> None:
    """Pressures that miss Pc by a steady factor as T nears Tc are in another unit.

    Their gap from the generalised curve is fitted by Wagner's terms, which vanish at Tc, and a
    constant. The constant is the logarithm of that factor.
    """
    T, P = arrays([point for point in points if 0.5 * substance.Tc < point.T < substance.Tc])
    if len(set(T)) < _FEWEST_PRESSURES:
        return
    if T.max() < _PRESSURES_REACH * substance.Tc or np.ptp(T) < _PRESSURES_SPAN * substance.Tc:
        return
    omega = float(np.median(implied_acentric_factor(T, P, substance.Tc, substance.Pc)))
    tau = 1 - T / substance.Tc
    gap = np.log(P / ambrose_walton(substance.Tc, substance.Pc, omega)(T))
    design = np.column_stack([tau**0, *(tau**n / (1 - tau) for n in (1, 1.5, 2.5))])
    constants, (squares, *_), *_ = np.linalg.lstsq(design, gap)
    error = np.sqrt(squares / (len(T) - 4) * np.linalg.pinv(design.T @ design)[0, 0])
    miss = float(np.exp(constants[0]))
    # Bar for atm is 1.3%, so the default uncertainty of Pc must not hide it; a stated one may.
    doubt = substance.critical_uncertainty
    is_stated = substance.spec.critical.u_P or "Pc" in substance.estimated
    of_critical = np.hypot(doubt["Pc"], _LN_P_SLOPE * doubt["Tc"]) if is_stated else 0
    stated = np.nanmax([_LEAST_PC_MISS, of_critical, *(point.u / point.value for point in points)])
    if abs(constants[0]) > max(stated, _PC_MISS_SIGMAS * error):
        hint = (
            "bar for atm?"
            if abs(abs(constants[0]) - np.log(ATM / BAR)) < 0.005 + error
            else "check the unit, and the critical point"
        )
        cause = f"these pressures lead to {miss:.3f} times the critical pressure at Tc; {hint}"
        verdict.warnings.append(Problem(points[0].file, points[0].line, cause))


def _bears_on(quantity: str, point: Point, substance: Substance) -> bool:
    if quantity != "Cp_ideal" and point.T >= substance.Tc:
        return False
    if quantity == "rho_l" and point.quantity == "rho":
        return point.value * substance.Vc > DENSE
    return point.quantity == quantity


def _enough(substance: Substance, points: list[Point], verdict: Verdict) -> None:
    decimals = 0 if substance.Tc > 100 else 1  # to which two temperatures must differ
    for quantity, (fewest, constants) in NEEDED.items():
        given = [point for point in points if _bears_on(quantity, point, substance)]
        if quantity == "Cp_ideal" and substance.spec.recommended.forms.heat_capacity == "cubic":
            fewest = 4
            constants += " as a cubic"
        count = len({round(point.T, decimals) for point in given if point.weight > 0})
        if count >= fewest:
            continue
        times = {0: "no temperature", 1: "one temperature"}.get(count, f"{count} temperatures")
        cause = f"{quantity} can be fitted at {times}; it takes {fewest} to determine {constants}"
        for file, reason in dict.fromkeys(
            (p.file.name, _why_unfitted(p)) for p in given if not p.weight
        ):
            cause += f". In {file} it is not fitted: {reason}"
        verdict.errors.append(_at(substance, "datasets", cause))


def _why_unfitted(point: Point) -> str:
    if point.set_aside:
        return f"it is {point.set_aside}"
    if point.kind == "calculated":
        return "its kind is calculated; give that data set 'weight: 1' to fit it all the same"
    return "its weight is 0"


def validate_numbers(substance: Substance, points: list[Point], complete: bool) -> Verdict:
    """`complete` says that every data set was read, so that what is absent is really missing."""
    verdict = Verdict()
    bounds = Bounds(substance, points)
    _settings(substance, verdict)
    if not verdict.errors:
        with np.errstate(all="ignore"):
            _identity(bounds, verdict)
            _fixed_points(bounds, verdict)
            _columns(bounds, verdict)
    if complete:
        _enough(substance, points, verdict)
    return verdict
