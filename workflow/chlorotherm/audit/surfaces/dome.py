"""A saturated table as smooth curves that end at its critical point."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.robust import NoisyValues, robust_fit
from chlorotherm.reading.printed import Table
from chlorotherm.thermo.constants import STANDARD_T, Array, Mask

_BETA = 0.35  # the two phases part as (Tc - T)^β
_WATSON = 0.38
_TERMS, _STIFF_TERMS = 18, 6
_FIVE_FIGURES = 1e-4
_ONE_PHASE = 0.03  # a smaller difference between the phases, in ln V, H/RT or S/R, is none
_USUAL_SLOPE = 7.0  # of ln P in ln T, near the critical point
_DECAY = 0.3  # of each further term, until the table shows its own
_SAME_TC = 0.03  # the share within which a table's critical point may differ from another source's
_TOP_ROWS = 6  # from which Tc is extrapolated
_TC_RANGE = 1.0005, 2.5  # times the hottest row
_SAME_T, _SAME_P = 1e-3, 0.01  # the shares within which two values of Tc, or of Pc, are one
_FAR_BELOW = 1.05  # Tc over the hottest row, beyond which an extrapolation is poor
_LONGEST_GAP = 6  # times a long step between rows; a T beyond it is mistyped
_BEYOND_COLD, _BEYOND_COLD_SHARE, _BEYOND_TC = 0.06, 1.15, 1e-4  # how far curves go, in 1 - T/Tc
_USUAL_WIDTH, _USUAL_PC = 0.7, 1.1  # without any T: 1 - T/Tc of the table, and Pc over its top
_LN_PC, _LN_P_TERM = 30, 10  # prior widths
_KELVIN_STEP = 0.01  # of a slope


@dataclass(frozen=True)
class Dome:
    reading: BestReading
    table: Table
    R: float
    hints: tuple[float, ...] = ()  # of Tc: as printed, then from another source

    def __getitem__(self, name: str) -> Array:
        """A column in SI, or what the printed ones make of it; NaN where they make nothing."""
        names, combine = self.sources(name)
        return combine(*(self.reading.column(self.table, each) for each in names))

    def sources(self, name: str) -> tuple[list[str], Callable[..., Array]]:
        """The columns that give a quantity, and how."""
        density, phases = name.replace("V", "rho"), [f"{name[1:2]}_g", f"{name[1:2]}_l"]
        if name not in self.table and density in self.table:
            return [density], np.reciprocal
        has_phases = all(phase in self.table for phase in phases)
        if name not in self.table and name.endswith("_vap") and has_phases:
            return phases, np.subtract
        return [name], np.positive

    @cached_property
    def merged(self) -> Mask:
        """Rows in which most columns say that the two phases are one."""
        of_volume, of_entropy = self["V_g"] / self["V_l"] - 1, self["dS_vap"] / self.R
        usual_T = np.nan_to_num(np.nanmedian(self["T"]), nan=STANDARD_T)
        of_heat = np.array([self["dH_vap"] / self["T"], (self["H_g"] - self["H_l"]) / usual_T])
        gaps = np.abs([of_volume, of_entropy, *of_heat / self.R])
        votes, voters = np.sum(gaps < _ONE_PHASE, axis=0), np.isfinite(gaps).sum(axis=0)
        return (votes > 0) & (votes >= voters / 2)

    @cached_property
    def _plausible_T(self) -> Array:
        """Sorted, and without a mistyped temperature that lies far beyond all others."""
        T = np.unique(self["T"][self["T"] > 0])
        if len(T) < 4:
            return T
        reach = _LONGEST_GAP * np.quantile(np.diff(T), 0.75)
        return T[(T > T[1] - reach) & (T < T[-2] + reach)]

    def _extrapolated_Tc(self) -> float:
        T, hottest = self["T"], self._plausible_T.max(initial=1.0)
        heats = self["dH_vap"], T * self["dS_vap"], self["dU_vap"]
        heat = max(heats, key=lambda column: np.isfinite(column).any())
        densities = 1 / self["V_l"] - 1 / self["V_g"]
        for vanishing in (heat ** (1 / _WATSON), densities ** (1 / _BETA)):
            if Tc := self._end_of(T, np.where(self.merged, np.nan, vanishing)):
                return min(Tc, _TC_RANGE[1] * hottest)
        # Of one phase alone, only the steepness shows whether the table ends near its Tc.
        columns = [1 / self["V_l"], 1 / self["V_g"]]
        columns += [self[f"{letter}_{phase}"] for phase in "lg" for letter in "HSU"]
        order, column = np.argsort(T), max(columns, key=lambda column: np.isfinite(column).any())
        flatness = np.abs(np.diff(T[order]) / np.diff(column[order])) ** (1 / (1 - _BETA))
        Tc = self._end_of(T[order][1:] - np.diff(T[order]) / 2, flatness) or np.inf
        return float(np.clip(Tc, _TC_RANGE[0] * hottest, _FAR_BELOW * hottest))

    def _end_of(self, T: Array, vanishing: Array) -> float | None:
        """The T at which it falls to zero, by Siegel's repeated medians through the top rows."""
        rows = np.flatnonzero((vanishing > 0) & (T <= self._plausible_T.max(initial=1.0)))
        if len(rows := rows[np.argsort(T[rows])][-_TOP_ROWS:]) <= 2:
            return None
        x, y = vanishing[rows], T[rows]  # scipy.stats has this, but is slow to import
        slope = np.median(np.nanmedian((y - y[:, None]) / (x - x[:, None]), axis=1))
        return float(np.fmax(np.median(y - slope * x), _TC_RANGE[0] * y.max()))

    @cached_property
    def has_both_phases(self) -> bool:
        return bool(np.isfinite([self["dH_vap"], self["dS_vap"], self["V_g"] - self["V_l"]]).any())

    @cached_property
    def Tc(self) -> float:
        """The table's own, unless its last row is mistyped. No fitted constant enters it."""
        rough = self._extrapolated_Tc()
        hints = [T for T in self.hints if T >= self._plausible_T[:-1].max(initial=0)]
        own = [T for T in self["T"][self.merged] if abs(T / rough - 1) < _SAME_TC / 3]
        # Two sources that agree with each other outvote the last row.
        agreed = abs(hints[0] - hints[1]) + _SAME_T * rough if len(hints) > 1 else np.inf
        if own and not (hints and agreed < abs(own[0] - hints[-1])):
            return float(own[0])
        if hints and (self.merged.any() or rough > _FAR_BELOW * self._plausible_T.max(initial=0)):
            return next(T for T in hints if abs(T / hints[-1] - 1) < _SAME_TC)
        return next((T for T in hints if abs(T / rough - 1) < _SAME_T), rough)

    @cached_property
    def index(self) -> str:
        """The column that places a row best: the one that was chosen, or else the finer."""
        if "T" not in self.table or "P" not in self.table:
            return "T" if "T" in self.table else "P"
        T, P = (
            np.nanmedian([self.reading.label_step(c) for c in self.table.columns[n]] / self[n])
            for n in "TP"
        )
        return "P" if P < _USUAL_SLOPE * T else "T"

    @cached_property
    def _pressure_line(self) -> tuple[float, float]:
        """Pc, and the slope of ln P in Tc/T."""
        P, tau = self["P"], 1 - self["T"] / self.Tc
        if not np.isfinite(P + tau).any():
            return float(np.nanmax(P) * (1 if self.merged.any() else _USUAL_PC)), _USUAL_SLOPE
        # A straight line, since a table may end far below its critical point.
        ends = np.array([self._narrowest, self._widest])
        (high, low), (near, far) = self.ln_pressure(self.Tc * (1 - ends)), 1 / (1 - ends) - 1
        slope = (high - low) / (far - near)
        own = [p for p in P[self.merged] if abs(np.log(p) - high) < _SAME_P]
        return float(own[0] if own else np.exp(high + slope * near)), float(slope)

    @property
    def Pc(self) -> float:
        return self._pressure_line[0]

    def tau_at(self, label: Array) -> Array:
        """1 - T/Tc at a value of the index, near enough; NaN far outside the table."""
        if self.index == "T":
            return self._tau_of(label)
        Pc, slope = self._pressure_line
        tau = 1 - 1 / (1 + np.log(Pc / label) / slope)
        inside = (tau > -_SAME_T) & (tau < _BEYOND_COLD_SHARE * self._widest)
        return np.where(inside, np.maximum(tau, 0), np.nan)

    @cached_property
    def _widest(self) -> float:
        T = self._plausible_T
        return max(1 - T[0] / self.Tc, _SAME_T) if len(T) else _USUAL_WIDTH

    def _tau_of(self, T: Array) -> Array:
        tau = 1 - T / self.Tc
        inside = (tau > -_BEYOND_TC) & (tau < self._widest + _BEYOND_COLD)
        return np.where(inside, np.maximum(tau, 0), np.nan)

    @cached_property
    def tau(self) -> Array:
        """For each row; a damaged label takes its place from its neighbours."""
        tau = np.where(self.merged, 0, self.tau_at(self[self.index]))
        known = np.flatnonzero(np.isfinite(tau))
        return np.interp(np.arange(len(tau)), known, tau[known]) if len(known) else tau

    def _series(self, tau: Array, power: float) -> Array:
        low, high = self._narrowest**power, self._widest**power
        count = min(_TERMS, len(self.table))
        scaled = 2 * (tau**power - low) / max(high - low, _SAME_T) - 1
        return chebvander(scaled, count) * _DECAY ** np.arange(count + 1)

    @cached_property
    def _narrowest(self) -> float:
        return max(1 - float(self._plausible_T[-1]) / self.Tc, 0) if len(self._plausible_T) else 0.0

    def terms(self, label: Array) -> Array:
        """Of any smooth property of either phase, each of order 1 or less."""
        return self._series(self.tau_at(label), _BETA)

    def terms_of_T(self, T: Array) -> Array:
        return self._series(self._tau_of(T), 0.5)

    def pressure_terms(self, T: Array) -> Array:
        """For ln P, which has no cusp at the critical point: Wagner's form, with more terms."""
        tau = self._tau_of(T)
        terms = _LN_P_TERM * self.terms_of_T(T) * (tau / (1 - tau))[:, None]
        return np.column_stack([_LN_PC + 0 * T, terms])

    @cached_property
    def _pressure_curve(self) -> Array:
        P, terms = self["P"], self.pressure_terms(self["T"])[:, :_STIFF_TERMS]
        return robust_fit(
            terms, NoisyValues(np.log(P), np.full(len(P), _FIVE_FIGURES))
        ).coefficients

    def ln_pressure(self, T: Array) -> Array:
        """A stiff, robust curve through the column."""
        return self.pressure_terms(T)[:, :_STIFF_TERMS] @ self._pressure_curve

    def clapeyron(self, T: Array, P: Array, V_g: Array, V_l: Array) -> Array:
        """T·ΔV·dP/dT."""
        slope = (self.ln_pressure(T) - self.ln_pressure(T - _KELVIN_STEP)) / _KELVIN_STEP
        return T * (V_g - V_l) * P * slope
