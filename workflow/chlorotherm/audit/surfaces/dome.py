"""A saturated table as smooth curves that end at its critical point.

Every curve is a Chebyshev series in a power of τ = 1 - T/Tc, which takes up the cusp at the
critical point. So Tc must be known, and no fitted constant may give it. It is read from a row in
which the phases have merged, or taken from another source, or extrapolated from the latent heat or
the densities; and each of these is held against the others, since any may be misprinted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.robust import NoisyValues, robust_fit
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.thermo.constants import STANDARD_T, Array, Mask

_BETA = 0.35  # the two phases part as (Tc - T)^β
_WATSON = 0.38  # and the latent heat grows with this power
_USUAL_SLOPE = 7.0  # of ln P in ln T, near the critical point

# The critical point.
_ONE_PHASE = 0.03  # a smaller difference between the phases, in ln V, H/RT or S/R, is none
_OTHER_SOURCE = 0.03  # the share by which two sources may differ on Tc
_EXTRAPOLATION = _OTHER_SOURCE / 3  # and by which a short extrapolation may miss it
_SAME_T = 1e-3  # the share within which two values of Tc are one
_SAME_P = 0.01  # and two of Pc
_TOP_ROWS = 6  # from which Tc is extrapolated
_FEWEST_TOP_ROWS = 3  # two would give a line that nothing checks
_LOWEST_TC = 1.0005  # times the hottest row, which has two phases
_HIGHEST_TC = 2.5  # times the hottest row, which is above the triple point
_FAR_BELOW = 1.05  # Tc over the hottest row, beyond which an extrapolation is poor
_USUAL_PC = 1.1  # over the highest P, in a table without any T

# The range of the curves.
_LONG_STEP = 0.75  # the quantile of the steps in T
_LONGEST_GAP = 6  # times that step; a T beyond it is mistyped
_FEWEST_FOR_STEPS = 4  # temperatures, so that two lie inside the ends
_BEYOND_TC = 1e-4  # in τ; a rounded Tc may lie below the last row
_BEYOND_COLD = 0.06  # in τ; the coldest row may have been the mistyped one
_BEYOND_COLD_BY_P = 1.15  # the same as a factor, where τ is only estimated from P
_USUAL_WIDTH = 0.7  # τ of the coldest row, in a table without any T

# The curves.
_TERMS = 18  # enough for six figures
_STIFF_TERMS = 6  # too few to bend towards an error
_DECAY = 0.3  # of each further term, until the table shows its own
_FIVE_FIGURES = 1e-4  # the relative rounding that the stiff curve assumes
_LN_PC_WIDTH = 30  # of the prior
_LN_P_TERM_WIDTH = 10
_KELVIN_STEP = 0.01  # of a slope


class Sources(NamedTuple):
    """The printed columns that give a quantity, and how."""

    names: list[str]
    combine: Callable[..., Array]


def _first_printed(columns: list[Array]) -> Array:
    return next((column for column in columns if np.isfinite(column).any()), columns[0])


def _intercept(x: Array, y: Array) -> float:
    """Of a line, by Siegel's repeated medians. scipy.stats has this, but is slow to import."""
    slope = np.median(np.nanmedian((y - y[:, None]) / (x - x[:, None]), axis=1))
    return float(np.median(y - slope * x))


@dataclass(frozen=True)
class Dome:
    reading: BestReading
    table: Table
    R: float
    hints: tuple[float, ...] = ()  # of Tc: as printed, then from another source

    # Columns.

    def __getitem__(self, name: str) -> Array:
        """A column in SI, or what the printed ones make of it; NaN where they make nothing."""
        names, combine = self.sources(name)
        return combine(*(self.reading.column(self.table, each) for each in names))

    def sources(self, name: str) -> Sources:
        """A volume may be printed as a density, and a change as its two phases."""
        if name not in self.table:
            density = name.replace("V", "rho")
            if density in self.table:
                return Sources([density], np.reciprocal)
            letter = name[1:2]  # the H of dH_vap
            phases = [f"{letter}_g", f"{letter}_l"]
            if name.endswith("_vap") and all(phase in self.table for phase in phases):
                return Sources(phases, np.subtract)
        return Sources([name], np.positive)

    def cells(self, name: str) -> list[Cell]:
        """The first printed column that gives a quantity."""
        return self.table.columns[self.sources(name).names[0]]

    @cached_property
    def has_both_phases(self) -> bool:
        return bool(np.isfinite([self["dH_vap"], self["dS_vap"], self["V_g"] - self["V_l"]]).any())

    def _label_rounding(self, name: str) -> float:
        steps = [self.reading.label_step(cell) for cell in self.table.columns[name]]
        return np.nanmedian(steps / self[name])

    @cached_property
    def index(self) -> str:
        """The column that places a row best: the one that was chosen, or else the finer."""
        if "T" not in self.table:
            return "P"
        if "P" not in self.table:
            return "T"
        return "P" if self._label_rounding("P") < _USUAL_SLOPE * self._label_rounding("T") else "T"

    # The critical point.

    @cached_property
    def merged(self) -> Mask:
        """Rows in which most columns say that the two phases are one."""
        usual_T = np.nan_to_num(np.nanmedian(self["T"]), nan=STANDARD_T)
        differences = [
            self["V_g"] / self["V_l"] - 1,
            self["dS_vap"] / self.R,
            self["dH_vap"] / self["T"] / self.R,
            (self["H_g"] - self["H_l"]) / usual_T / self.R,
        ]
        votes = np.sum(np.abs(differences) < _ONE_PHASE, axis=0)
        voters = np.isfinite(differences).sum(axis=0)
        return (votes > 0) & (votes >= voters / 2)

    @cached_property
    def _plausible_T(self) -> Array:
        """Sorted, and without a mistyped temperature that lies far beyond all others."""
        T = np.unique(self["T"][self["T"] > 0])
        if len(T) < _FEWEST_FOR_STEPS:
            return T
        reach = _LONGEST_GAP * np.quantile(np.diff(T), _LONG_STEP)
        return T[(T > T[1] - reach) & (T < T[-2] + reach)]

    @property
    def _hottest(self) -> float:
        return self._plausible_T.max(initial=1.0)

    def _vanishing_point(self, T: Array, vanishing: Array) -> float | None:
        """The T at which a line through the top rows falls to zero."""
        rows = np.flatnonzero((vanishing > 0) & (T <= self._hottest))
        top = rows[np.argsort(T[rows])][-_TOP_ROWS:]
        if len(top) < _FEWEST_TOP_ROWS:
            return None
        return float(np.fmax(_intercept(vanishing[top], T[top]), _LOWEST_TC * T[top].max()))

    def _Tc_of_one_phase(self) -> float:
        """Only the steepness of a column shows whether the table ends near its Tc."""
        columns = [1 / self["V_l"], 1 / self["V_g"]]
        columns += [self[f"{letter}_{phase}"] for phase in "lg" for letter in "HSU"]
        order = np.argsort(self["T"])
        T, column = self["T"][order], _first_printed(columns)[order]
        flatness = np.abs(np.diff(T) / np.diff(column)) ** (1 / (1 - _BETA))
        Tc = self._vanishing_point(T[1:] - np.diff(T) / 2, flatness) or np.inf
        return float(np.clip(Tc, _LOWEST_TC * self._hottest, _FAR_BELOW * self._hottest))

    def _extrapolated_Tc(self) -> float:
        T = self["T"]
        heat = _first_printed([self["dH_vap"], T * self["dS_vap"], self["dU_vap"]])
        density_gap = 1 / self["V_l"] - 1 / self["V_g"]
        for vanishing in (heat ** (1 / _WATSON), density_gap ** (1 / _BETA)):
            if Tc := self._vanishing_point(T, np.where(self.merged, np.nan, vanishing)):
                return min(Tc, _HIGHEST_TC * self._hottest)
        return self._Tc_of_one_phase()

    @cached_property
    def Tc(self) -> float:
        """The table's own, unless its last row is mistyped."""
        rough = self._extrapolated_Tc()
        hints = [T for T in self.hints if T >= self._plausible_T[:-1].max(initial=0)]
        own = [T for T in self["T"][self.merged] if abs(T / rough - 1) < _EXTRAPOLATION]
        if own:
            # Two sources that agree with each other outvote the last row.
            agreement = abs(hints[0] - hints[1]) + _SAME_T * rough if len(hints) > 1 else np.inf
            if not (hints and agreement < abs(own[0] - hints[-1])):
                return float(own[0])
        ends_far_below = rough > _FAR_BELOW * self._plausible_T.max(initial=0)
        if hints and (self.merged.any() or ends_far_below):
            return next(T for T in hints if abs(T / hints[-1] - 1) < _OTHER_SOURCE)
        return next((T for T in hints if abs(T / rough - 1) < _SAME_T), rough)

    @cached_property
    def _pressure_line(self) -> tuple[float, float]:
        """Pc, and the slope of ln P in Tc/T."""
        P = self["P"]
        if not np.isfinite(P + self["T"] / self.Tc).any():
            return float(np.nanmax(P) * (1 if self.merged.any() else _USUAL_PC)), _USUAL_SLOPE
        # A straight line, since a table may end far below its critical point.
        reduced_T = 1 - np.array([self._narrowest, self._widest])
        ln_high, ln_low = self.ln_pressure(self.Tc * reduced_T)
        near, far = 1 / reduced_T - 1
        slope = (ln_high - ln_low) / (far - near)
        own = [p for p in P[self.merged] if abs(np.log(p) - ln_high) < _SAME_P]
        Pc = own[0] if own else np.exp(ln_high + slope * near)
        return float(Pc), float(slope)

    @property
    def Pc(self) -> float:
        return self._pressure_line[0]

    # The place of a row: τ = 1 - T/Tc.

    @cached_property
    def _narrowest(self) -> float:
        """τ of the hottest row."""
        T = self._plausible_T
        return max(1 - float(T[-1]) / self.Tc, 0) if len(T) else 0.0

    @cached_property
    def _widest(self) -> float:
        """τ of the coldest row."""
        T = self._plausible_T
        return max(1 - T[0] / self.Tc, _SAME_T) if len(T) else _USUAL_WIDTH

    def _tau_of(self, T: Array) -> Array:
        tau = 1 - T / self.Tc
        inside = (tau > -_BEYOND_TC) & (tau < self._widest + _BEYOND_COLD)
        return np.where(inside, np.maximum(tau, 0), np.nan)

    def tau_at(self, label: Array) -> Array:
        """τ at a value of the index, near enough; NaN far outside the table."""
        if self.index == "T":
            return self._tau_of(label)
        Pc, slope = self._pressure_line
        tau = 1 - 1 / (1 + np.log(Pc / label) / slope)
        inside = (tau > -_SAME_T) & (tau < _BEYOND_COLD_BY_P * self._widest)
        return np.where(inside, np.maximum(tau, 0), np.nan)

    @cached_property
    def tau(self) -> Array:
        """For each row; a damaged label takes its place from its neighbours."""
        tau = np.where(self.merged, 0, self.tau_at(self[self.index]))
        known = np.flatnonzero(np.isfinite(tau))
        return np.interp(np.arange(len(tau)), known, tau[known]) if len(known) else tau

    # Smooth curves.

    def _series(self, tau: Array, power: float) -> Array:
        low, high = self._narrowest**power, self._widest**power
        scaled = 2 * (tau**power - low) / max(high - low, _SAME_T) - 1
        degree = min(_TERMS, len(self.table))
        return chebvander(scaled, degree) * _DECAY ** np.arange(degree + 1)

    def terms(self, label: Array) -> Array:
        """Of any smooth property of either phase, each of order 1 or less."""
        return self._series(self.tau_at(label), _BETA)

    def terms_of_T(self, T: Array) -> Array:
        """The same in √τ, whichever column is the index."""
        return self._series(self._tau_of(T), 1 / 2)

    def pressure_terms(self, T: Array) -> Array:
        """For ln P, which has no cusp at the critical point: Wagner's form, with more terms."""
        tau = self._tau_of(T)
        terms = _LN_P_TERM_WIDTH * self.terms_of_T(T) * (tau / (1 - tau))[:, None]
        return np.column_stack([_LN_PC_WIDTH + 0 * T, terms])

    @cached_property
    def _pressure_curve(self) -> Array:
        data = NoisyValues(np.log(self["P"]), np.full(len(self.table), _FIVE_FIGURES))
        return robust_fit(self.pressure_terms(self["T"])[:, :_STIFF_TERMS], data).coefficients

    def ln_pressure(self, T: Array) -> Array:
        """A stiff, robust curve through the column."""
        return self.pressure_terms(T)[:, :_STIFF_TERMS] @ self._pressure_curve

    def clapeyron(self, T: Array, P: Array, V_g: Array, V_l: Array) -> Array:
        """The latent heat as T·ΔV·dP/dT."""
        slope = (self.ln_pressure(T) - self.ln_pressure(T - _KELVIN_STEP)) / _KELVIN_STEP
        return T * (V_g - V_l) * P * slope
