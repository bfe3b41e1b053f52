"""Columns of a saturated table in another unit than their heading, or from another zero.

The columns are tested in turn, each by what fixes its scale: T by ΔH/ΔS; P and the volumes by the
critical point, the superheated table and Clapeyron's equation; and then the energies and entropies
by the superheated table and by the identities of their own rows.
"""

from collections.abc import Iterator
from dataclasses import replace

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
from chlorotherm.audit.surfaces.cubic import USUAL_ZC
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.saturated_vapour import vapour_surface
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY
from chlorotherm.thermo.constants import Mask
from chlorotherm.thermo.corresponding_states import ambrose_walton, guggenheim

# How well a test gives ln of a factor.
_BY_IDENTITY = 0.01
_BY_EQUATION = 0.011  # just under the 1.3% between bar and atm
_BY_LIQUID = 0.8  # helium keeps to the usual liquid density no better

# In τ = 1 - T/Tc.
_COLD = 0.08  # beyond which the saturated vapour is far from critical
_THIN = 2 * _COLD  # beyond which the liquid's volume is small beside the vapour's
_WARM = 0.24  # within which P follows from Pc for any fluid

_USUAL_OMEGA = 0.25


class _SaturatedUnits:
    def __init__(self, case: Case, dome: Dome) -> None:
        self.case = case
        self.scales = ColumnScales(case.reading, dome.table, case.molar_mass)
        self._dome = dome

    @property
    def dome(self) -> Dome:
        """Under the changes found so far."""
        if self._dome.reading is not self.scales.reading:
            self._dome = replace(self._dome, reading=self.scales.reading)
        return self._dome

    def _test_by_critical_pressure(self) -> None:
        dome, critical = self.dome, self.case.critical
        if critical:
            usual = ambrose_walton(dome.Tc, critical.P, _USUAL_OMEGA)
            ratios = (usual(np.minimum(dome["T"], dome.Tc)) / dome["P"])[dome.tau < _WARM]
            self.scales.test_factor("P", ratios, 2 * ROUGHLY, "the critical pressure")

    def _test_by_equation(self, surface: MartinHouSurface, cold: Mask) -> None:
        scales = self.scales
        source = "the superheated table's equation"
        V = surface.fluid.eos.volume(scales["T"], scales["P"])
        scales.test_factor("V_g", (V / self.dome["V_g"])[cold], BY_DIFFERENCES, source)
        P, _, _ = surface.at_volume(scales["T"], self.dome["V_g"])
        scales.test_factor("P", (P / scales["P"])[cold], _BY_EQUATION, source)

    def _test_by_clapeyron(self, thin: Mask) -> None:
        dome, scales = self.dome, self.scales
        source = "Clapeyron's equation"
        T, heat = dome["T"], dome["dH_vap"]
        ratios = (dome.clapeyron(T, dome["P"], dome["V_g"], 0 * T) / heat)[thin]
        factor = scales.apparent_factor(ratios, ROUGHLY)
        heats_agree = not scales.apparent_factor(heat / T / dome["dS_vap"], BY_DIFFERENCES)
        if not (factor and factor.family is not Family.ENERGY and heats_agree):
            for name in dome.sources("dH_vap").names:
                scales.test_factor(name, ratios, ROUGHLY, source)
            return
        # ΔH and ΔS confirm each other, so P or V_g is off. With the right P, Pc is a usual one.
        off = np.log(dome.Pc / self.case.rough_Pc)
        suits_Pc = abs(off - np.log(abs(factor.value))) < abs(off)
        is_P = factor.family is Family.PRESSURE or (factor.family is Family.DECIMAL and suits_Pc)
        scales.test_factor("P" if is_P else "V_g", 1 / ratios, ROUGHLY, source)

    def _test_liquid_volume(self, cold: Mask, thin: Mask) -> None:
        dome, critical = self.dome, self.case.critical
        R = np.nanmedian((dome["P"] * dome["V_g"] / dome["T"])[thin])  # whatever the molar mass
        Vc = critical.V if critical else USUAL_ZC * R * dome.Tc / dome.Pc
        ratios = (1 / guggenheim(dome.Tc, 1 / Vc)(dome["T"]) / dome["V_l"])[cold]
        self.scales.test_factor("V_l", ratios, _BY_LIQUID, "the critical density", usual_only=True)

    def _test_pressures_and_volumes(self) -> None:
        first = self.dome
        cold = first.tau > _COLD
        self._test_by_critical_pressure()
        vapour = vapour_surface(self.case.surfaces, first)
        if vapour and isinstance(vapour.surface, MartinHouSurface):
            self._test_by_equation(vapour.surface, cold)
        thin = self.dome.tau > _THIN
        self._test_by_clapeyron(thin)
        self._test_liquid_volume(cold, thin)

    def _test_entropy_change(self, dome: Dome) -> None:
        ratios = dome["dH_vap"] / dome["T"] / dome["dS_vap"]
        for name in dome.sources("dS_vap").names:
            self.scales.test_factor(name, ratios, _BY_IDENTITY, "ΔH/T")

    def _test_by_superheated_table(self, dome: Dome) -> None:
        vapour = vapour_surface(self.case.surfaces, dome)
        if not vapour:
            return
        values = vapour.surface.at_volume(dome["T"], dome["V_g"])
        values = np.where(np.isfinite(vapour.spread), values, np.nan)
        for place, name in ((ENTHALPY, "H_g"), (ENTROPY, "S_g")):
            spread = float(np.nanmedian(vapour.spread[place]))
            self.scales.test_factor_or_offset(name, values[place], "the superheated table", spread)

    def _test_phases(self, x: str) -> None:
        """Of H or S. Where both phases are in another unit, their difference shows it."""
        scales = self.scales
        vapour, liquid, change = f"{x}_g", f"{x}_l", f"d{x}_vap"
        ratios = scales[change] / (scales[vapour] - scales[liquid])
        if relative_scatter(ratios) < _BY_IDENTITY / 2:
            scales.test_factor(vapour, ratios, _BY_IDENTITY, f"Δ{x}", usual_only=True)
        scales.test_factor_or_offset(liquid, scales[vapour] - scales[change], f"{vapour} − Δ{x}")

    def findings(self) -> list[Finding]:
        scales = self.scales
        scales.test_temperature(self.dome["T"], self.dome["dH_vap"] / self.dome["dS_vap"])
        self._test_pressures_and_volumes()
        dome = self.dome  # the energies do not change its T, P or volumes
        self._test_entropy_change(dome)
        self._test_by_superheated_table(dome)
        for x in "HS":
            self._test_phases(x)
        for phase in "lg":
            U = scales[f"H_{phase}"] - scales["P"] * dome[f"V_{phase}"]
            scales.test_factor_or_offset(f"U_{phase}", U, "H − PV")
        for x in "UV":
            ratios = (self.dome[f"{x}_g"] - self.dome[f"{x}_l"]) / scales[f"d{x}_vap"]
            scales.test_factor(f"d{x}_vap", ratios, BY_DIFFERENCES, f"{x}_g − {x}_l")
        return list(scales.found.values())


@check(Stage.SCALES)
def saturated_units(case: Case) -> Iterator[Finding]:
    for dome in case.domes:
        if len(dome.table) >= FEWEST_ROWS:
            yield from _SaturatedUnits(case, dome).findings()
