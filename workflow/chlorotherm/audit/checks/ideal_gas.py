"""Ideal-gas and thermochemical tables: properties at one pressure, by T alone.

Some laws tie the cells of a row together, and others the steps from one row to the next. A step is
integrated by the trapezoidal rule, whose error is a smooth function of T times the cube of the
step. That is fitted as the law's drift. Constants such as R are taken from the table itself, since
it may be per mass or from an older source. A thermochemical table prints T twice at a transition,
and no law reaches across that.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy.ndimage import maximum_filter1d

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.lines import LogSeries, jumps_apart, runs_of_label, smoothness
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.findings import Finding, Kind, marking
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.column_scales import (
    BY_DIFFERENCES,
    ColumnScales,
    centre_and_scatter,
)
from chlorotherm.audit.surfaces.conversions import NAMED_CONFIDENCE
from chlorotherm.reading.printed import Cell, Table, TableKind
from chlorotherm.thermo.constants import Array

_SMOOTH = ("Cp_ideal", "Cv_ideal", "H_ideal", "U_ideal", "S_ideal", "gef")
_SMOOTH_IN_LOGARITHM = ("Pr", "Vr")
_OTHER_CONSTANT = 0.01  # the prior width of a constant about its median, relatively
_OTHER_R = 0.002  # old values of R, of the calorie and of molar masses differ by less
_HEAT_CAPACITIES = (0.1, 500.0)  # over R, with room for a molar mass that is only nominal
_CURVATURE = 3.0  # the prior width of T²·Cp″ and of T·Cp′, over Cp


def _median(values: Array) -> float:
    return centre_and_scatter(values)[0]


def _log_mean(low: Array, high: Array) -> Array:
    return (high - low) / np.log(high / low)


def _bend(values: Array) -> Array:
    """How far each entry and its neighbours lie from a straight line."""
    second = np.abs(np.diff(np.pad(values, 1, mode="reflect", reflect_type="odd"), 2))
    return maximum_filter1d(np.nan_to_num(second, nan=np.inf), 3)


class IdealGasLaws:
    """The laws of one table. Each method yields those whose columns the table has."""

    def __init__(self, case: Case, table: Table) -> None:
        self.reading = case.reading
        # At 0 K every law is empty.
        self.table = table.take([row for row, T in enumerate(table.values("T")) if T != 0])
        self.stretches = runs_of_label(self["T"])

    def __getitem__(self, name: str) -> Array:
        return self.reading.column(self.table, name)

    def all(self) -> Iterator[Law]:
        yield from self._gas_constant()
        yield from self._isentropes()
        yield from self._gibbs_function()
        yield from self._formation()
        for rows in self.stretches:
            stretch = self.table.take(rows)
            yield from self._heating(stretch)
            for name in (*_SMOOTH, *_SMOOTH_IN_LOGARITHM):
                if name in stretch:
                    columns = stretch.columns["T"], stretch.columns[name]
                    yield from smoothness(self.reading, *columns, name in _SMOOTH_IN_LOGARITHM)

    def _in_rows(
        self,
        statement: str,
        names: str,
        gap: Callable[..., Array],
        terms: Callable[..., list[Array]],
    ) -> Iterator[Law]:
        """A law with constants of the table's own. `terms` are what small changes of them add."""
        rows = self.table.complete_rows(*names.split())
        if len(rows) >= FEWEST_ROWS:
            yield Law(
                statement,
                Nature.EQUATION,
                rows,
                gap,
                trend=lambda *values: _OTHER_CONSTANT * np.column_stack(terms(*values)),
                labels=(0,) if names.startswith("T ") else (),
            )

    def _gas_constant(self) -> Iterator[Law]:
        R = _median((self["H_ideal"] - self["U_ideal"]) / self["T"])
        yield from self._in_rows(
            "h − u = RT",
            "T H_ideal U_ideal",
            lambda T, H, U: H - U - R * T,
            lambda T, H, U: [R * T],
        )
        difference = _median(self["Cp_ideal"] - self["Cv_ideal"])
        yield from self._in_rows(
            "Cp − Cv = R",
            "Cp_ideal Cv_ideal",
            lambda Cp, Cv: Cp - Cv - difference,
            lambda Cp, Cv: [np.full_like(Cp, difference)],
        )

    def _isentropes(self) -> Iterator[Law]:
        S, ln_Pr = self["S_ideal"], np.log(self["Pr"])
        half = max(len(S) // 2, 1)
        R = _median((S[half:] - S[:-half]) / (ln_Pr[half:] - ln_Pr[:-half]))
        at_zero = _median(ln_Pr - S / R)
        yield from self._in_rows(
            "ln Pr = s°/R",
            "S_ideal Pr",
            lambda S, Pr: np.log(Pr) - S / R - at_zero,
            lambda S, Pr: [np.ones_like(S), S / R],
        )
        ln_ratio = _median(np.log(self["Vr"] * self["Pr"] / self["T"]))
        yield from self._in_rows(
            "vr ∝ T/Pr",
            "T Pr Vr",
            lambda T, Pr, Vr: np.log(Vr * Pr / T) - ln_ratio,
            lambda T, Pr, Vr: [np.ones_like(T)],
        )

    def _gibbs_function(self) -> Iterator[Law]:
        """The function and the enthalpy may count from different temperatures."""
        T = self["T"]
        H_zero = _median(self["H_ideal"] - T * (self["S_ideal"] - self["gef"]))
        typical = _median(np.abs(self["H_ideal"]))
        yield from self._in_rows(
            "the Gibbs function's definition",
            "T H_ideal S_ideal gef",
            lambda T, H, S, gef: S - (H - H_zero) / T - gef,
            lambda T, *_: [typical / T],
        )

    def _formation(self) -> Iterator[Law]:
        # An element has zeros throughout, and any factor will do.
        per_decade = np.nan_to_num(_median(-self["dG_f"] / self["T"] / self["log_Kf"]), nan=1.0)
        yield from self._in_rows(
            "ΔfG = −RT ln Kf",
            "T dG_f log_Kf",
            lambda T, G, log_K: log_K + G / (per_decade * T),
            lambda T, G, log_K: [G / (per_decade * T)],
        )
        for rows in self.stretches:
            if "dG_f" in self.table and "dH_f" in self.table:
                yield from self._gibbs_helmholtz(self.table.take(rows))
            else:
                yield from self._smooth_formation(rows)

    def _smooth_formation(self, rows: list[int]) -> Iterator[Law]:
        """The heat of formation jumps where an element melts or boils."""
        for name in ("dH_f", "dG_f", "log_Kf"):
            if name in self.table:
                steps = self.reading.steps(self.table.columns[name])
                for part in jumps_apart(rows, self["T"], self[name], steps):
                    columns = self.table.take(part).columns
                    yield from smoothness(self.reading, columns["T"], columns[name], False)

    def _gibbs_helmholtz(self, stretch: Table) -> Iterator[Law]:
        """An element's transition bends both sides of this law, and a misprint only one."""

        def by_G(T1: Array, T2: Array, G1: Array, G2: Array) -> Array:
            return (G2 / T2 - G1 / T1) / (1 / T2 - 1 / T1)

        def gap(T1: Array, T2: Array, G1: Array, G2: Array, H1: Array, H2: Array) -> Array:
            return by_G(T1, T2, G1, G2) - (H1 + H2) / 2

        rows = self._steps(stretch, "dG_f", "dH_f")
        if len(rows) >= FEWEST_ROWS:
            T1, T2, G1, G2, H1, H2 = np.array([self.reading.values(row) for row in rows]).T
            bend = np.fmin(_bend(by_G(T1, T2, G1, G2)), _bend((H1 + H2) / 2))
            # The step's mean of H lies nearer to its cold end than the middle does.
            slope = np.abs(H2 - H1) * np.abs(T2 - T1) / (T1 + T2)
            floor = np.nan_to_num(bend + np.fmin(slope, np.median(slope) + bend), posinf=0) / 3
            statement = "the Gibbs–Helmholtz equation"
            yield Law(statement, Nature.TREND, rows, gap, floor=floor, labels=(0, 1))

    @staticmethod
    def _steps(stretch: Table, *names: str) -> list[tuple[Cell, ...]]:
        """For each step, T and these columns at its start and at its end."""
        rows = stretch.complete_rows("T", *names)
        pairs = (zip(first, second, strict=True) for first, second in pairwise(rows))
        return [tuple(cell for pair in step for cell in pair) for step in pairs]

    def _heating(self, stretch: Table) -> Iterator[Law]:
        T, H, S = (self.reading.column(stretch, name) for name in ("T", "H_ideal", "S_ideal"))
        by_steps = np.r_[np.diff(H) / np.diff(T), np.diff(S) / np.diff(np.log(T))]
        typical_Cp = _median(np.abs(by_steps))
        series = LogSeries(T)

        def truncation(T1: Array, T2: Array, *_: Array) -> Array:
            middle = (T1 + T2) / 2
            size = _CURVATURE * typical_Cp * (T2 - T1) ** 3 / (12 * middle**2)
            return size[:, None] * series(middle)

        for statement, (names, gap) in _HEATING.items():
            rows = self._steps(stretch, *names)
            if len(rows) >= FEWEST_ROWS:
                yield Law(statement, Nature.TREND, rows, gap, trend=truncation, labels=(0, 1))


# Over one step, with its columns. Each gap is an energy.
_HEATING: dict[str, tuple[tuple[str, str], Callable[..., Array]]] = {
    "dh = T ds": (
        ("H_ideal", "S_ideal"),
        lambda T1, T2, H1, H2, S1, S2: H2 - H1 - _log_mean(T1, T2) * (S2 - S1),
    ),
    "dh = Cp dT": (
        ("H_ideal", "Cp_ideal"),
        lambda T1, T2, H1, H2, Cp1, Cp2: H2 - H1 - (Cp1 + Cp2) / 2 * (T2 - T1),
    ),
    "T ds = Cp dT": (
        ("S_ideal", "Cp_ideal"),
        lambda T1, T2, S1, S2, Cp1, Cp2: (
            _log_mean(T1, T2) * (S2 - S1) - (Cp1 + Cp2) / 2 * (T2 - T1)
        ),
    ),
}


@check(Stage.SCALES)
def ideal_gas_units(case: Case) -> Iterator[Finding]:
    """H and Cp are held against S, unless S gives a heat capacity that no substance has."""
    for table in case.tables_of(TableKind.IDEAL_GAS):
        scales = ColumnScales(case.reading, table, case.molar_mass)
        dH, dS = (np.diff(scales[name]) for name in ("H_ideal", "S_ideal"))
        scales.test_temperature((scales["T"][1:] + scales["T"][:-1]) / 2, dH / dS)
        T, Cp = scales["T"], scales["Cp_ideal"]
        least, most = (case.R * bound for bound in _HEAT_CAPACITIES)
        if not least < _median(dS / np.diff(np.log(T))) < most:
            ratios = dH / (_log_mean(T[:-1], T[1:]) * dS)
            scales.test_factor("S_ideal", ratios, BY_DIFFERENCES, "dh = T ds")
        heat = _log_mean(T[:-1], T[1:]) * np.diff(scales["S_ideal"])
        scales.test_factor("H_ideal", heat / dH, BY_DIFFERENCES, "dh = T ds")
        by_steps = np.diff(scales["H_ideal"]) if "H_ideal" in table else heat
        ratios = by_steps / np.diff(T) / ((Cp[1:] + Cp[:-1]) / 2)
        scales.test_factor("Cp_ideal", ratios, BY_DIFFERENCES, "dh = Cp dT")
        yield from scales.found.values()


@check(Stage.LAWS)
def ideal_gas_laws(case: Case) -> Iterator[Law]:
    for table in case.tables_of(TableKind.IDEAL_GAS):
        yield from IdealGasLaws(case, table).all()


@check(Stage.CONCLUSIONS)
def gas_constant(case: Case) -> Iterator[Finding]:
    """The laws above accept any constant. Where the molar mass is known, it must be R."""
    for table in case.tables_of(TableKind.IDEAL_GAS):
        T, H, U, Cp, Cv, G, log_K = (
            case.reading.column(table, name)
            for name in ("T", "H_ideal", "U_ideal", "Cp_ideal", "Cv_ideal", "dG_f", "log_Kf")
        )
        constants = {
            "U_ideal": ("(h − u)/T", (H - U) / T),
            "Cv_ideal": ("Cp − Cv", Cp - Cv),
            "dG_f": ("−ΔfG/(T ln Kf)", -G / (T * log_K * np.log(10))),
        }
        for name, (words, values) in constants.items():
            R, scatter = centre_and_scatter(values)
            if not (case.knows_R and abs(R - case.R) > _OTHER_R * case.R + 2 * scatter):
                continue
            cells = [cell for cell in table.columns[name] if not cell.blank]
            is_stated = not any(cell.unit.note for cell in cells)
            if is_stated and case.unknown_cells.isdisjoint(cells):
                evidence = (
                    f"{words} is {R / case.R:.4g} times the gas constant throughout: a unit or the "
                    "molar mass is wrong."
                )
                yield marking(Kind.UNIT, cells, evidence, NAMED_CONFIDENCE)
