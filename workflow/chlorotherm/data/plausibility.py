"""Physical checks of a substance's numbers: wrong units show here, before any fit."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from chlorotherm.data.dataset import Point
from chlorotherm.data.substance import Substance, arrays, select
from chlorotherm.errors import Problem
from chlorotherm.thermo.constants import ATM, BAR, GAS_CONSTANT, Array, Mask
from chlorotherm.thermo.corresponding_states import (
    ambrose_walton,
    guggenheim,
    implied_acentric_factor,
)

# What `recommended` needs: (distinct temperatures, the constants that depend on them)
NEEDED = {
    "P": (4, "a, b, c and d of the vapour-pressure curve"),
    "rho_l": (3, "a, b, c and d of the liquid-density curve"),
    "Cp_ideal": (3, "a, b, c and d of the ideal-gas heat capacity"),
}
_UNITS = "check the units of T and of this column (°C for K? mass for molar?)"


@dataclass
class Verdict:
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def _settings(substance: Substance, verdict: Verdict) -> None:
    def refuse(condition: bool, key: str, cause: str) -> None:
        if condition:
            verdict.errors.append(substance.document.problem(tuple(key.split(".")), cause))

    Tc, limits = substance.Tc, substance.range
    Zc = substance.Pc * substance.Vc / (GAS_CONSTANT * Tc)
    refuse(
        not 0.2 < Zc < 0.32,
        "critical",
        f"these give Zc = {Zc:.3g}, and real fluids have 0.2 to 0.32; check the units and the "
        "formula",
    )
    refuse(
        not 0.3 * Tc <= limits.get("T_min", Tc / 2) < 0.95 * Tc,
        "recommended.range.T_min",
        "must lie between 0.3 and 0.95 Tc",
    )
    refuse(
        not Tc <= limits.get("T_max", Tc) <= 4 * Tc,
        "recommended.range.T_max",
        "must lie between 1 and 4 Tc",
    )
    refuse(
        substance.melting.get("T", 0) > 0.9 * Tc,
        "melting.T",
        "is too near the critical temperature",
    )
    refuse(
        not 1.2 * Tc < substance.martin_hou.get("T_B", 2 * Tc) < 5 * Tc,
        "recommended.martin_hou.T_B",
        "must lie between 1.2 and 5 Tc",
    )
    refuse(
        not 0.6 * Tc < substance.martin_hou.get("T_prime", 0.8 * Tc) < 0.95 * Tc,
        "recommended.martin_hou.T_prime",
        "must lie between 0.6 and 0.95 Tc",
    )


def _within(values: Array, low: Array | float, high: Array | float) -> Mask:
    return (values > low) & (values < high)


def _believable(substance: Substance, quantity: str, points: list[Point]) -> tuple[Mask, str]:
    """Which points a real fluid with this critical point could have, and what the others lack."""
    Tc, Pc, Vc, R = substance.Tc, substance.Pc, substance.Vc, GAS_CONSTANT
    T, values = arrays(points)
    tau = np.maximum(1 - T / Tc, 0)
    if quantity == "P":
        low, high = (ambrose_walton(Tc, Pc, omega)(np.minimum(T, Tc)) for omega in (0.9, -0.15))
        return _within(
            values, 0.9 * low, 1.1 * high
        ), "is no vapour pressure for this critical point"
    if quantity == "rho_l":
        ratio = values / guggenheim(Tc, 1 / Vc)(np.minimum(T, Tc))
        return _within(
            ratio, 0.75, 1.35
        ), "is no saturated liquid's density for this critical point"
    if quantity == "rho_g":
        return _within(
            values * Vc, 0, 1.05
        ), "is a vapour denser than the critical fluid, and so than its liquid"
    if quantity == "dH_vap":
        return _within(
            values / (R * Tc) / (tau + 1e-4) ** 0.38, 3, 20
        ), "is no heat of vaporization for this Tc"
    if quantity == "Cp_ideal":
        return _within(values / R, 2.45, 150), "is no ideal gas's Cp, which is at least 2.5 R"
    if quantity == "Cs_l":
        return _within(values / R, 3, 400), "is no liquid's heat capacity"
    if quantity == "rho":
        Z = np.array([point.P for point in points]) / (values * R * T)
        return _within(values * Vc, 1.5, 4.5) | _within(
            Z, 0.15, 1.6
        ), "is neither a gas's density nor a liquid's"
    return _within(values / Vc, -500, 2) if quantity == "B" else np.ones_like(
        T, bool
    ), "is no second virial coefficient"


def _columns(substance: Substance, points: list[Point], verdict: Verdict) -> None:
    """A column that is mostly impossible is refused; a stray point is left to the robust fit."""
    columns: dict[tuple[Path, str], list[Point]] = defaultdict(list)
    for point in points:
        columns[point.file, point.quantity].append(point)
    for (file, quantity), column in columns.items():
        saturation = quantity in ("P", "rho_l", "rho_g", "dH_vap")
        believable, lack = _believable(substance, quantity, column)
        hot = np.array([saturation and point.T > substance.Tc * 1.001 for point in column])
        causes = [
            (
                point,
                f"at {point.T:g} K is above the critical temperature, {substance.Tc:g} K"
                if above
                else f"at {point.T:g} K {lack}",
            )
            for point, above, fine in zip(column, hot, believable, strict=True)
            if above or not fine
        ]
        if 2 * len(causes) > len(column):
            point, cause = causes[0]
            verdict.errors.append(
                Problem(
                    file,
                    point.line,
                    f"{quantity} {cause}, like {len(causes)} of {len(column)} rows; {_UNITS}",
                )
            )
        else:
            verdict.warnings += [
                Problem(file, point.line, f"{quantity} {cause}") for point, cause in causes
            ]
        if quantity == "P" and not causes:
            _pressure_unit(substance, column, verdict)


def _pressure_unit(substance: Substance, points: list[Point], verdict: Verdict) -> None:
    """Pressures that miss Pc by a steady factor as T nears Tc are in another unit."""
    T, P = arrays([point for point in points if 0.5 * substance.Tc < point.T < substance.Tc])
    if len(set(T)) < 6 or T.max() < 0.85 * substance.Tc or np.ptp(T) < 0.2 * substance.Tc:
        return
    omega = float(np.median(implied_acentric_factor(T, P, substance.Tc, substance.Pc)))
    tau = 1 - T / substance.Tc
    gap = np.log(P / ambrose_walton(substance.Tc, substance.Pc, omega)(T))
    design = np.column_stack([tau**0, *(tau**n / (1 - tau) for n in (1, 1.5, 2.5))])
    constants, (squares, *_), *_ = np.linalg.lstsq(design, gap)
    error = np.sqrt(squares / (len(T) - 4) * np.linalg.pinv(design.T @ design)[0, 0])
    miss = float(np.exp(constants[0]))
    if abs(constants[0]) > max(0.01, 2.5 * error):
        hint = (
            "bar for atm?"
            if abs(abs(constants[0]) - np.log(ATM / BAR)) < 0.005 + error
            else "check the unit, and the critical point"
        )
        cause = f"these pressures lead to {miss:.3f} times the critical pressure at Tc; {hint}"
        verdict.warnings.append(Problem(points[0].file, points[0].line, cause))


def _enough(substance: Substance, points: list[Point], verdict: Verdict) -> None:
    liquid = select(points, "rho", lambda point: point.value * substance.Vc > 1.5)
    for quantity, (fewest, constants) in NEEDED.items():
        usable = select(points, quantity) + (liquid if quantity == "rho_l" else [])
        count = len(
            {round(point.T) for point in usable if quantity == "Cp_ideal" or point.T < substance.Tc}
        )
        if count < fewest:
            cause = (
                f"{quantity} is given at {count} temperature(s); it takes {fewest} to determine "
                f"{constants}"
            )
            verdict.errors.append(substance.document.problem(("datasets",), cause))


def judge(substance: Substance, points: list[Point], complete: bool) -> Verdict:
    """`complete` says that every data set was read, so that what is absent is really missing."""
    verdict = Verdict()
    _settings(substance, verdict)
    if not verdict.errors:
        with np.errstate(all="ignore"):
            _columns(substance, points, verdict)
    if complete:
        _enough(substance, points, verdict)
    return verdict
