"""Columns in another unit than their heading, or from another reference state.

Any gas is nearly ideal at low pressure, which fixes the scale of every column.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.checks.saturated import vapour_surface
from chlorotherm.audit.engine.robust import FEWEST_ROWS, Indices
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.surfaces.conversions import ColumnScales, Family, centre_and_scatter
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.first_guess import USUAL_PC, USUAL_ZC, dilute_gas, neighbours
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.reading.printed import MassOrigin, TableKind
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.corresponding_states import ambrose_walton, guggenheim

_GAS_LAW = 0.004  # how well the dilute gas gives R, beside its imperfection
_IDENTITY, _DIFFERENCES = 0.01, 0.05  # how well a row, and differences between rows, give a factor
_ROUGHLY = 0.2  # how well any table keeps to corresponding states, −R·ln P or Clapeyron's equation
_BAR = 0.011  # just under the 1.3% between bar and atm
_COLD = 0.08  # 1 - T/Tc beyond which the saturated vapour is far from critical
_WARM = 0.24  # 1 - T/Tc within which P follows from Pc for any fluid
_DENSE_Z = 0.35  # 1 - Z is about this times P/Pc in the gas near Tc
_DENSE_ENTROPY = 1.1  # in ln of dS/d ln P, which a dense gas may treble
_LIQUID = 0.8  # in ln V: helium keeps to the usual liquid density no better
_USUAL_OMEGA = 0.25
_IMPERFECT_Z, _NEAR_TC = (0.4, 0.99), 0.25  # a gas that shows Pc, and the quantile that is near Tc
_DILUTE = 0.1  # the quantile of P


def _gas_law(case: Case, scales: ColumnScales, V: Array, ratios: Array, tolerance: float) -> None:
    """PV is off by a factor. With the right P, the gas grows imperfect near Pc."""
    if not (factor := scales.apparent(ratios, tolerance)) or not (factor.words or case.knows_R):
        return
    Z = factor.value * scales["P"] * V / (case.R * scales["T"])
    imperfect = (Z > _IMPERFECT_Z[0]) & (Z < _IMPERFECT_Z[1])
    implied = np.nanquantile((_DENSE_Z * scales["P"] / (1 - Z))[imperfect], _NEAR_TC)
    off = np.log(implied / (case.critical.P if case.critical else USUAL_PC))
    nearer = factor.family is Family.DECIMAL and abs(off + np.log(abs(factor.value))) < abs(off)
    name = "P" if nearer or factor.family is Family.PRESSURE else "V"
    scales.factor(name, ratios, tolerance, "the gas law")


def _rise(values: Array, pairs: tuple[Indices, Indices]) -> Array:
    """Lost minus signs are common; the pairs with the usual sign speak for the unit."""
    values = np.where(np.sign(values) == np.sign(np.nanmedian(values)), values, np.nan)
    return values[pairs[1]] - values[pairs[0]]


def _single_phase(case: Case, scales: ColumnScales) -> None:
    V = scales["V"] if "V" in scales.table else 1 / scales["rho"]
    isobars = neighbours(scales["P"], scales["T"])

    def slope() -> tuple[Array, Array]:
        """T between neighbours on an isobar, and dH/dS, which should equal it."""
        dH, dS = (_rise(scales[name], isobars) for name in "HS")
        return scales["T"][[*isobars]].mean(axis=0), dH / dS

    scales.temperature(*slope())
    if case.knows_R and np.isnan(slope()[1]).all():
        dilute = scales["P"] <= np.nanquantile(scales["P"], _DILUTE)
        scales.temperature(scales["T"][dilute], (scales["P"] * V / case.R)[dilute])
    pairs, by_volume, doubt = dilute_gas(scales["T"], scales["P"], V)
    falls, steps = -_rise(scales["S"], pairs), scales.steps("S")[pairs[0]]
    by_entropy = falls / np.log(scales["P"][pairs[1]] / scales["P"][pairs[0]])
    # A dense gas gives too much, and the more so the colder it is.
    is_dense = centre_and_scatter(by_entropy / np.nanmedian(by_entropy))[1] > _DIFFERENCES
    is_dense |= case.mass_origin is MassOrigin.NOMINAL  # the reader found no dilute gas
    is_coarse = np.nanmedian(steps / np.abs(falls)) > 2 * _DIFFERENCES
    of_entropy = _DENSE_ENTROPY if is_dense or is_coarse else _ROUGHLY
    R, tolerance = case.R, _GAS_LAW + doubt
    if not case.knows_R:
        # The molar mass came from V, so V is at fault if H and S agree against it.
        factor = scales.apparent(np.nanmedian(by_volume) / by_entropy, of_entropy)
        agree = not scales.apparent(np.divide(*slope()), _DIFFERENCES)
        against_volume = factor and factor.words and factor.family is not Family.ENERGY and agree
        R, tolerance = float(np.nanmedian(by_entropy if against_volume else by_volume)), _ROUGHLY
    _gas_law(case, scales, V, R / by_volume, tolerance)
    scales.factor("S", R / by_entropy, of_entropy, "−R·ln P", named=True)
    scales.factor("H", np.divide(*slope()), _DIFFERENCES, "dH = T·dS")
    scales.factor_or_offset("U", scales["H"] - scales["P"] * scales["V"], "H − PV")


def _pressures_and_volumes(case: Case, scales: ColumnScales, now: Callable[[], Dome]) -> None:
    dome = now()
    T, cold = dome["T"], np.where(dome.tau > _COLD, 1.0, np.nan)
    if case.critical:
        usual = ambrose_walton(dome.Tc, case.critical.P, _USUAL_OMEGA)(np.minimum(T, dome.Tc))
        ratios = (usual / dome["P"])[dome.tau < _WARM]
        scales.factor("P", ratios, 2 * _ROUGHLY, "the critical pressure")
    if (vapour := vapour_surface(case, dome)) and isinstance(own := vapour[0], MartinHouSurface):
        source, volumes = "the superheated table's equation", own.fluid.eos.volume(T, scales["P"])
        scales.factor("V_g", cold * volumes / dome["V_g"], _DIFFERENCES, source)
        scales.factor("P", cold * own.at_volume(T, now()["V_g"])[0] / scales["P"], _BAR, source)
    dome, source = now(), "Clapeyron's equation"
    thin = dome.tau > 2 * _COLD
    ratios = (dome.clapeyron(T, dome["P"], dome["V_g"], 0 * T) / dome["dH_vap"])[thin]
    factor = scales.apparent(ratios, _ROUGHLY)
    agree = not scales.apparent(dome["dH_vap"] / T / dome["dS_vap"], _DIFFERENCES)
    if factor and factor.family is not Family.ENERGY and agree:
        # ΔH and ΔS vouch for each other, so P or V_g is off. With the right P, Pc is a usual one.
        off = np.log(dome.Pc / (case.critical.P if case.critical else USUAL_PC))
        nearer = abs(off - np.log(abs(factor.value))) < abs(off)
        is_P = factor.family is Family.PRESSURE or (factor.family is Family.DECIMAL and nearer)
        scales.factor("P" if is_P else "V_g", 1 / ratios, _ROUGHLY, source)
    else:
        for name in dome.sources("dH_vap")[0]:
            scales.factor(name, ratios, _ROUGHLY, source)
    dome = now()
    R = np.nanmedian((dome["P"] * dome["V_g"] / T)[thin])  # whatever the molar mass
    Vc = case.critical.V if case.critical else USUAL_ZC * R * dome.Tc / dome.Pc
    ratios = cold / guggenheim(dome.Tc, 1 / Vc)(T) / dome["V_l"]
    scales.factor("V_l", ratios, _LIQUID, "the critical density", named=True)


def _saturated(case: Case, scales: ColumnScales, first: Dome) -> None:
    def now() -> Dome:
        return replace(first, reading=scales.reading)

    scales.temperature(first["T"], first["dH_vap"] / first["dS_vap"])
    _pressures_and_volumes(case, scales, now)
    dome = now()
    for name in dome.sources("dS_vap")[0]:
        scales.factor(name, dome["dH_vap"] / dome["T"] / dome["dS_vap"], _IDENTITY, "ΔH/T")
    if vapour := vapour_surface(case, dome):
        values = vapour[0].at_volume(dome["T"], dome["V_g"]) + 0 * vapour[1]
        for q, name in ((1, "H_g"), (2, "S_g")):
            spread = float(np.nanmedian(vapour[1][q]))
            scales.factor_or_offset(name, values[q], "the superheated table", spread)
    for x in "HS":
        # Where both phases are in another unit, their difference shows it.
        both = scales[f"d{x}_vap"] / (scales[f"{x}_g"] - scales[f"{x}_l"])
        if centre_and_scatter(both / np.nanmedian(both))[1] < _IDENTITY / 2:
            scales.factor(f"{x}_g", both, _IDENTITY, f"Δ{x}", named=True)
        scales.factor_or_offset(f"{x}_l", scales[f"{x}_g"] - scales[f"d{x}_vap"], f"{x}_g − Δ{x}")
    for x in "lg":
        scales.factor_or_offset(f"U_{x}", scales[f"H_{x}"] - scales["P"] * dome[f"V_{x}"], "H − PV")
    for x in "UV":
        change = now()[f"{x}_g"] - now()[f"{x}_l"]
        scales.factor(f"d{x}_vap", change / scales[f"d{x}_vap"], _DIFFERENCES, f"{x}_g − {x}_l")


@check(Stage.UNITS)
def single_phase_units(case: Case) -> Iterator[Finding]:
    for table in (t for t in case.tables_of(TableKind.SINGLE_PHASE) if len(t) >= FEWEST_ROWS):
        _single_phase(case, scales := ColumnScales(case.reading, table, case.molar_mass))
        yield from scales.found.values()


@check(Stage.SCALES)
def saturated_units(case: Case) -> Iterator[Finding]:
    for dome in (dome for dome in case.domes if len(dome.table) >= FEWEST_ROWS):
        _saturated(case, scales := ColumnScales(case.reading, dome.table, case.molar_mass), dome)
        yield from scales.found.values()
