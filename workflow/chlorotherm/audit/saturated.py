"""The saturated table: the scale of its columns, and the laws that its rows obey."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from chlorotherm.audit.cells import Reader, check_celsius, check_factor, check_offset
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.relations import Law
from chlorotherm.audit.robust import ROUNDING_SD, Data, robust_fit
from chlorotherm.audit.surface import Surface
from chlorotherm.data.paper import Equation, Paper
from chlorotherm.data.printed import Table
from chlorotherm.thermo.constants import Array, Mask
from chlorotherm.thermo.corresponding_states import ambrose_walton, guggenheim
from chlorotherm.thermo.curves import Curve

EQUATION_OF_STATE = "the superheated table's equation"


@dataclass
class Dome:
    """A saturated table with what the audit has established so far."""

    reader: Reader
    paper: Paper
    table: Table
    surface: Surface | None
    Tc: float
    Pc: float
    Vc: float
    curves: list[tuple[Equation, Curve]] = field(default_factory=list)

    def __getitem__(self, name: str) -> Array:
        if name not in self.table:
            return np.full(len(self.table), np.nan)
        return self.reader.ledger.values(self.table.columns[name])

    @property
    def tau(self) -> Array:
        """1 - T/Tc; a damaged or mistyped T takes its place from its row or its neighbours."""
        T, heat, change = self["T"], self["dH_vap"], self["dS_vap"]
        # Where both other identities vouch for ΔH and ΔS, their ratio is the temperature.
        vouched = np.abs((self["H_g"] - self["H_l"]) / heat - 1) < 1e-3
        vouched &= np.abs((self["S_g"] - self["S_l"]) / change - 1) < 2e-3
        T = np.where(vouched & (np.abs(heat / change / T - 1) > 0.006), heat / change, T)
        known = np.flatnonzero((T > 0.25 * self.Tc) & (T < 1.02 * self.Tc))
        filled = np.interp(np.arange(len(T)), known, T[known]) if len(known) else T
        return np.clip(1 - filled / self.Tc, 0, 1)

    def pressure_basis(self, tau: Array) -> Array:
        """Wagner's terms for ln P, and a constant."""
        return np.column_stack([30 + 0 * tau, *(10 * tau**n / (1 - tau) for n in (1, 1.5, 2.5, 5))])

    def pressure_slope(self) -> Callable[[Array], Array]:
        """d(ln P)/dT of a robust curve through the column."""
        P = self["P"]
        data = Data(np.log(P), np.full(len(P), 1e-4), np.ones(len(P)), np.zeros(len(P), int))
        constants = robust_fit(self.pressure_basis(self.tau), data).coefficients

        def slope(T: Array) -> Array:
            hot, cold = (np.clip(1 - (T + step) / self.Tc, 0, 1) for step in (0, -0.01))
            return (self.pressure_basis(hot) - self.pressure_basis(cold)) @ constants / 0.01

        return slope

    def clapeyron(self) -> Array:
        return (
            self["T"] * (self["V_g"] - self["V_l"]) * self["P"] * self.pressure_slope()(self["T"])
        )


def check_scales(dome: Dome) -> None:
    """Units and offsets, each column against those settled before it."""
    ledger, columns, surface = dome.reader.ledger, dome.table.columns, dome.surface
    check_celsius(ledger, columns["T"], dome["dH_vap"] / dome["dS_vap"] - dome["T"])
    T = dome["T"]
    cold = np.where(dome.tau > 0.08, 1.0, np.nan)

    def factor(name: str, expected: Array, tolerance: float, against: str) -> bool:
        return name in columns and check_factor(
            ledger, columns[name], expected / dome[name], tolerance, against, dome.paper.molar_mass
        )

    def factor_or_offset(name: str, expected: Array, against: str) -> None:
        if name in columns and np.isfinite(expected - dome[name]).sum() > 4:
            gaps, read = expected - dome[name], dome[name]
            scatter = np.nanmedian(np.abs(gaps - np.nanmedian(gaps)))
            as_factor = np.nanmedian(np.abs(expected - read * np.nanmedian(expected / read)))
            if not (as_factor < scatter / 3 and factor(name, expected, 0.02, against)):
                check_offset(ledger, columns[name], gaps, against)

    factor("V_l", cold / guggenheim(dome.Tc, 1 / dome.Vc)(T), 0.2, "the critical density")
    if surface:
        # The equation of state ties P to V_g; the critical pressure says which is off.
        hottest = np.where(dome.tau <= np.sort(dome.tau)[: max(3, len(T) // 6)][-1], 1.0, np.nan)
        typical = hottest * ambrose_walton(dome.Tc, dome.Pc, 0.2)(np.minimum(T, dome.Tc))
        from_volume = cold * surface.fluid.eos.pressure(T, dome["V_g"])
        volume_is_sane = 0.6 < np.nanmedian(typical * dome["V_g"] / (dome.paper.R * T)) / 0.5 < 2
        if volume_is_sane:
            factor("P", from_volume, 0.011, f"V_g in {EQUATION_OF_STATE}")
        factor("V_g", cold * surface.fluid.eos.volume(T, dome["P"]), 0.05, EQUATION_OF_STATE)
    factor("dH_vap", cold * dome.clapeyron(), 0.15, "Clapeyron's equation")
    factor("dS_vap", dome["dH_vap"] / T, 0.01, "ΔH/T")
    if surface:
        _, H, S = surface.at_volume(T, dome["V_g"])
        factor_or_offset("H_g", H, "the superheated table")
        factor_or_offset("S_g", S, "the superheated table")
    factor_or_offset("H_l", dome["H_g"] - dome["dH_vap"], "H_g − ΔH")
    factor_or_offset("S_l", dome["S_g"] - dome["dS_vap"], "S_g − ΔS")


class _Laws:
    def __init__(self, dome: Dome) -> None:
        self.dome, self.tau = dome, dome.tau
        self.laws: list[Law] = []

    def add(
        self,
        statement: str,
        names: str,
        gap: Callable[..., Array],
        where: Mask | None = None,
        **options: Any,
    ) -> None:
        """A law on the rows that have every named column. Array options hold one entry a row."""
        table, columns = self.dome.table, names.split()
        if any(name not in table for name in columns):
            return
        rows = [
            row
            for row in range(len(table))
            if (where is None or where[row])
            and not any(table.columns[name][row].blank for name in columns)
        ]
        chosen: dict[str, Any] = {
            name: value[rows] if isinstance(value, np.ndarray) else value
            for name, value in options.items()
        }
        chosen["drifts"] = [basis[rows] for basis in options.get("drifts", [])]
        if len(rows) > (4 if chosen["drifts"] else 0):
            cells = [tuple(table.columns[name][row] for name in columns) for row in rows]
            labels = (columns.index("T"),) if "T" in columns else ()
            self.laws.append(Law(statement, cells, gap, labels=labels, **chosen))

    def polynomials(self, size: float) -> list[Array]:
        """No drift, then smooth ones of rising degree."""
        root = np.sqrt(self.tau)
        basis = size * chebvander(2 * (root - root.min()) / (np.ptp(root) or 1) - 1, 5)
        return [basis[:, :count] for count in (0, 1, 2, 3, 4, 6)]

    def near_critical(self, width: float) -> Array:
        """1 far from Tc, growing where hand-drawn curves and measurements become unsure."""
        return 1 + width / (self.tau + 0.002)

    def identities(self) -> None:
        self.add("H_g − H_l = ΔH", "H_g H_l dH_vap", lambda g, liquid, d: g - liquid - d, output=1)
        self.add("S_g − S_l = ΔS", "S_g S_l dS_vap", lambda g, liquid, d: g - liquid - d, output=1)
        self.add("ΔH = T·ΔS", "T dH_vap dS_vap", lambda T, dH, dS: dH / T - dS, output=2)

    def equation_of_state(self, surface: Surface) -> None:
        dome, R, Tc = self.dome, self.dome.paper.R, self.dome.Tc
        measured, span = dome.paper.is_measured("V_g", dome["T"]), self.near_critical(0.02)
        top = 0.003 * np.exp(-self.tau / 0.03)  # where the authors had no vapour root to tabulate
        for rows in (measured, ~measured):
            self.add(
                EQUATION_OF_STATE,
                "T V_g P",
                lambda T, V, P: np.log(surface.at_volume(T, V)[0] / P),
                rows,
                drifts=self.polynomials(0.02),
                floor=top + 1e-4,
            )

        def with_own_pressure(T: Array, V: Array, H: Array) -> Array:
            return H - surface.at_volume(T, V)[1]

        def with_vapour_pressure(T: Array, V: Array, H: Array, P: Array) -> Array:
            own, computed, _ = surface.at_volume(T, V)
            return H - computed - (P - own) * V

        # Authors add PV with either pressure; the table shows which.
        T, V, H, P = (dome[name] for name in ("T", "V_g", "H_g", "P"))
        roughness = [
            np.nanmedian(np.abs(np.diff(gap)))
            for gap in (with_own_pressure(T, V, H), with_vapour_pressure(T, V, H, P))
        ]
        names, gap = (
            ("T V_g H_g P", with_vapour_pressure)
            if roughness[1] < 0.8 * roughness[0]
            else ("T V_g H_g", with_own_pressure)
        )
        self.add(
            f"H from {EQUATION_OF_STATE}",
            names,
            gap,
            drifts=self.polynomials(0.05 * R * Tc),
            span=span,
            floor=1e-4 * R * Tc,
        )
        self.add(
            f"S from {EQUATION_OF_STATE}",
            "T V_g S_g",
            lambda T, V, S: S - surface.at_volume(T, V)[2],
            drifts=self.polynomials(0.1 * R),
            span=span,
            floor=3e-4 * R,
        )

    def printed_equation(self, equation: Equation, curve: Curve) -> None:
        T = self.dome["T"]
        inside = equation.covers(self.dome.Tc * (1 - self.tau)) & (self.tau > 0)
        measured = self.dome.paper.is_measured(equation.of, T)
        for rows, floor in ((inside & measured, 8e-4), (inside & ~measured, 2e-5)):
            self.add(
                equation.label,
                f"T {equation.of}",
                lambda T, y: np.log(y / curve(T)),
                rows,
                drifts=self.polynomials(0.01)[:5],
                floor=floor,
            )

    def smoothness(self) -> None:
        dome, tau, below = self.dome, self.tau, (self.tau > 1e-4) & (self.dome["dH_vap"] != 0)
        powers = np.column_stack([tau**n for n in (0, 0.35, 1, 2 / 3, 2, 3, 5)])
        richer = np.column_stack([dome.pressure_basis(tau), 10 * tau**2, 10 * tau**3.5])
        span = self.near_critical(0.03)
        floor = 0.0015 * span * np.where(tau < 0.03, 3, 1)
        shapes: dict[str, tuple[Callable[..., Array], list[Array], Any]] = {
            "P": (np.log, [richer[:, :5], richer], 6e-4),
            "V_l": (np.log, [20 * powers[:, :n] for n in (5, 6)], 0.25 * floor),
            "V_g": (np.log, [20 * powers[:, :n] / (1 - tau[:, None]) for n in (5, 7)], floor),
            "dH_vap": (
                lambda dH: dH / (dome.paper.R * dome.Tc),
                [20 * powers[:, :n] for n in (4, 6)],
                4 * floor,
            ),
        }
        for name, (gap, bases, least) in shapes.items():
            self.add(
                f"the smoothness of {name}",
                name,
                gap,
                below,
                drifts=bases,
                span=1.0 if name == "P" else span,
                floor=least,
            )
        for name in ("H_l", "H_g", "S_l", "S_g"):
            size = 30 * np.nanmax(np.abs(np.append(dome[name], 1)))
            self.add(
                f"the smoothness of {name}",
                name,
                lambda y: y,
                below,
                drifts=[size * powers[:, :n] for n in (5, 7)],
                span=span,
                advisory=True,
            )
        slope = dome.pressure_slope()
        self.add(
            "Clapeyron's equation",
            "T V_g V_l P dH_vap",
            lambda T, V_g, V_l, P, dH: np.log(T * (V_g - V_l) * P * slope(T) / dH),
            tau > 0.02,
            drifts=self.polynomials(0.3),
            span=span,
            floor=0.005 * span,
            loose=True,
        )

    def critical_row(self) -> None:
        """Where the table ends at the critical point, the two phases are one."""
        T = self.dome["T"]
        top = (np.abs(T - self.dome.Tc) < 1e-4 * T) | (self.dome["dH_vap"] == 0)
        self.add("V_g = V_l at the critical point", "V_g V_l", lambda g, liquid: g - liquid, top)
        self.add("T = Tc where the phases meet", "T", lambda T: T - self.dome.Tc, top, floor=0.002)
        self.add("ΔH = 0 at the critical point", "dH_vap", lambda dH: dH, top)


def saturated_laws(dome: Dome) -> list[Law]:
    laws = _Laws(dome)
    laws.identities()
    laws.critical_row()
    if dome.surface:
        laws.equation_of_state(dome.surface)
    for equation, curve in dome.curves:
        laws.printed_equation(equation, curve)
    laws.smoothness()
    return laws.laws


def report_drift(dome: Dome, laws: list[Law]) -> None:
    """One finding for H_g and S_g that stray smoothly from the superheated table."""
    parts, marks = [], []
    for law in laws:
        if law.statement[1:] == f" from {EQUATION_OF_STATE}":
            cells = [row[2] for row in law.rows]
            steps = np.array([dome.reader.resolution(cell) for cell in cells])
            strays = np.abs(law.offset) > np.maximum(2 * law.sd, 10 * ROUNDING_SD * steps)
            if strays.sum() > max(3, len(cells) / 4):
                unit, typical = cells[0].unit, float(np.median(law.offset[strays]))
                parts.append(
                    f"{cells[0].quantity} by about {typical / unit.scale:+.2g} {unit.text} in "
                    f"{strays.sum()} rows"
                )
                marks += [cell for cell, stray in zip(cells, strays, strict=True) if stray]
    if parts:
        evidence = (
            f"The saturated vapour strays smoothly from {EQUATION_OF_STATE}: {' and '.join(parts)}."
        )
        dome.reader.ledger.add(
            Finding("drift", marks[0], evidence, confidence=0.9, marks=marks, size=len(marks))
        )
