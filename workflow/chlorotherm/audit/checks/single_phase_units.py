"""Columns of a single-phase table in another unit than their heading, or from another zero.

Along an isobar dH/dS is T, which shows the temperature scale. Any gas is nearly ideal at low
pressure, so PV/T and -dS/d ln P each give R, which fixes the scales of P or V, and of S. H then
follows from S, and U from H.
"""

from collections.abc import Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.column_scales import (
    BY_DIFFERENCES,
    ROUGHLY,
    ColumnScales,
    relative_scatter,
)
from chlorotherm.audit.surfaces.conversions import Family
from chlorotherm.audit.surfaces.first_guess import Pairs, R_by_entropy, dilute_gas, neighbours
from chlorotherm.reading.printed import MassOrigin, Table, TableKind
from chlorotherm.thermo.constants import Array

_GAS_LAW = 0.004  # how well the dilute gas gives R, beside its imperfection
_DENSE_ENTROPY = 1.1  # the same in ln of dS/d ln P, which a dense gas may treble
_DILUTE = 0.1  # the quantile of P below which the gas law gives T

# The critical pressure that a gas's imperfection shows.
_DENSE_Z = 0.35  # 1 - Z is about this times P/Pc in the gas near Tc
_LOWEST_Z = 0.4  # where that holds
_HIGHEST_Z = 0.99
_NEAR_TC = 0.25  # the quantile of those estimates that comes from near Tc


class _SinglePhaseUnits:
    def __init__(self, case: Case, table: Table) -> None:
        self.case = case
        self.scales = ColumnScales(case.reading, table, case.molar_mass)
        self.V = self.scales["V"] if "V" in table else 1 / self.scales["rho"]
        self.isobars = neighbours(self.scales["P"], self.scales["T"])

    def _with_usual_sign(self, name: str) -> Array:
        """Lost minus signs are common; the cells with the usual sign speak for the unit."""
        values = self.scales[name]
        return np.where(np.sign(values) == np.sign(np.nanmedian(values)), values, np.nan)

    def _mean_T(self) -> Array:
        """Between neighbours on an isobar."""
        return self.scales["T"][[*self.isobars]].mean(axis=0)

    def _dH_dS(self) -> Array:
        dH, dS = (self.isobars.rise(self._with_usual_sign(name)) for name in "HS")
        return dH / dS

    def _test_temperature(self) -> None:
        scales = self.scales
        scales.test_temperature(self._mean_T(), self._dH_dS())
        if self.case.knows_R and np.isnan(self._dH_dS()).all():
            dilute = scales["P"] <= np.nanquantile(scales["P"], _DILUTE)
            by_gas_law = scales["P"] * self.V / self.case.R
            scales.test_temperature(scales["T"][dilute], by_gas_law[dilute])

    def _test_gas_law(self, ratios: Array, tolerance: float) -> None:
        """If PV is off, is it P or V? With the right P, the gas grows imperfect near Pc."""
        case, scales = self.case, self.scales
        factor = scales.apparent_factor(ratios, tolerance)
        if not factor or not (factor.words or case.knows_R):
            return
        Z = factor.value * scales["P"] * self.V / (case.R * scales["T"])
        imperfect = (Z > _LOWEST_Z) & (Z < _HIGHEST_Z)
        Pc = np.nanquantile((_DENSE_Z * scales["P"] / (1 - Z))[imperfect], _NEAR_TC)
        off = np.log(Pc / case.rough_Pc)
        suits_Pc = abs(off + np.log(abs(factor.value))) < abs(off)
        is_P = factor.family is Family.PRESSURE or (factor.family is Family.DECIMAL and suits_Pc)
        scales.test_factor("P" if is_P else "V", ratios, tolerance, "the gas law")

    def _entropy_tolerance(self, pairs: Pairs, by_entropy: Array) -> float:
        """A dense gas gives too large an R, and the more so the colder it is."""
        is_dense = relative_scatter(by_entropy) > BY_DIFFERENCES
        has_no_dilute_gas = self.case.mass_origin is MassOrigin.NOMINAL
        rounding = self.scales.steps("S")[pairs.low] / abs(pairs.rise(self._with_usual_sign("S")))
        is_coarse = np.nanmedian(rounding) > 2 * BY_DIFFERENCES
        return _DENSE_ENTROPY if is_dense or has_no_dilute_gas or is_coarse else ROUGHLY

    def _own_R(self, by_volume: Array, by_entropy: Array, tolerance: float) -> float:
        """The molar mass came from V, so V is at fault only if H and S agree against it."""
        factor = self.scales.apparent_factor(np.nanmedian(by_volume) / by_entropy, tolerance)
        suits_V = factor and factor.words and factor.family is not Family.ENERGY
        agree = not self.scales.apparent_factor(self._mean_T() / self._dH_dS(), BY_DIFFERENCES)
        return float(np.nanmedian(by_entropy if suits_V and agree else by_volume))

    def findings(self) -> list[Finding]:
        scales = self.scales
        self._test_temperature()
        gas = dilute_gas(scales["T"], scales["P"], self.V)
        by_entropy = R_by_entropy(scales["P"], self._with_usual_sign("S"), gas.pairs)
        of_entropy = self._entropy_tolerance(gas.pairs, by_entropy)
        if self.case.knows_R:
            R = self.case.R
            self._test_gas_law(R / gas.R, _GAS_LAW + gas.doubt)
        else:
            R = self._own_R(gas.R, by_entropy, of_entropy)
            self._test_gas_law(R / gas.R, ROUGHLY)
        scales.test_factor("S", R / by_entropy, of_entropy, "−R·ln P", usual_only=True)
        scales.test_factor("H", self._mean_T() / self._dH_dS(), BY_DIFFERENCES, "dH = T·dS")
        scales.test_factor_or_offset("U", scales["H"] - scales["P"] * scales["V"], "H − PV")
        return list(scales.found.values())


@check(Stage.UNITS)
def single_phase_units(case: Case) -> Iterator[Finding]:
    for table in case.tables_of(TableKind.SINGLE_PHASE):
        if len(table) >= FEWEST_ROWS:
            yield from _SinglePhaseUnits(case, table).findings()
