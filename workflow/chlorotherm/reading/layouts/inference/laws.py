"""The laws of thermodynamics as ratios of printed numbers, which tell the ratios of their units.

T must be in kelvin, and the other columns may be in any unit. A law that needs a column which the
table lacks has a ratio of NaN.
"""

import math
from dataclasses import dataclass

import numpy as np

from chlorotherm.reading.column_names import kind_with
from chlorotherm.reading.layouts.inference.columns import (
    Columns,
    change_on_boiling,
    column,
    gas_volume,
    median,
    neighbours,
    spread,
    successive_rows,
    volume,
)
from chlorotherm.reading.printed import TableKind
from chlorotherm.thermo.constants import Array

_COMPRESSIBLE = 1.05  # the ratio of two volumes on an isotherm beyond which the fluid is a gas
_WORK_PER_ENERGY = {"P": 1, "V": 1, "H": -1}
_WORK_PER_ENTROPY = {"P": 1, "V": 1, "S": -1}
_ENERGY_PER_ENTROPY = {"H": 1, "S": -1}


@dataclass(frozen=True)
class UnitLaw:
    """A ratio of printed numbers that is 1 once each family of columns has its right unit."""

    statement: str
    ratio: float
    powers: dict[str, int]  # of each family's scale
    tolerance: float  # of its logarithm: rounding for an identity, more for finite differences


def enthalpy_identity(columns: Columns) -> UnitLaw:
    work = column(columns, "P") * gas_volume(columns)
    ratio = work / (column(columns, "H", "H_g") - column(columns, "U", "U_g"))
    return UnitLaw("h = u + Pv", median(ratio), _WORK_PER_ENERGY, tolerance=0.005)


def _saturated_liquid_laws(columns: Columns) -> list[UnitLaw]:
    T, P, U, H, S = (column(columns, name) for name in ("T", "P", "U_l", "H_l", "S_l"))
    work = P * volume(columns, "_l") / (H - U)
    shows_work = P >= median(P)  # at low pressures, a liquid's Pv is lost in the rounding
    heat = np.diff(H) / (np.diff(S) * (T[1:] + T[:-1]) / 2)
    return [
        UnitLaw("h = u + Pv", median(work[shows_work]), _WORK_PER_ENERGY, tolerance=0.03),
        UnitLaw("dh = T ds", median(heat), _ENERGY_PER_ENTROPY, tolerance=0.02),
    ]


def _entropy_falls(T: Array, P: Array, V: Array, S: Array) -> Array:
    """∫(∂V/∂T) dP over the fall in S, for each step along an isotherm."""
    cold, hot = neighbours(P, T)
    expansion = np.full(len(T), np.nan)
    expansion[cold] = (V[hot] - V[cold]) / (T[hot] - T[cold])
    low, high = neighbours(T, P)
    # In a gas, P·∂V/∂T is nearly constant; in a liquid, ∂V/∂T itself.
    in_gas = (expansion[low] * P[low] + expansion[high] * P[high]) / 2 * np.log(P[high] / P[low])
    in_liquid = (expansion[low] + expansion[high]) / 2 * (P[high] - P[low])
    integral = np.where(V[low] > _COMPRESSIBLE * V[high], in_gas, in_liquid)
    return integral / (S[low] - S[high])


def _single_phase_laws(columns: Columns) -> list[UnitLaw]:
    T, P, H, S = (column(columns, name) for name in "TPHS")
    cold, hot = neighbours(P, T)
    heat = (H[hot] - H[cold]) / ((T[cold] + T[hot]) / 2 * (S[hot] - S[cold]))
    maxwell = _entropy_falls(T, P, gas_volume(columns), S)
    return [
        UnitLaw("dh = T ds", median(heat), _ENERGY_PER_ENTROPY, tolerance=0.01),
        UnitLaw("Maxwell's relation", median(maxwell), _WORK_PER_ENTROPY, tolerance=0.03),
    ]


def _saturation_laws(columns: Columns) -> list[UnitLaw]:
    T, P = (column(columns, name) for name in "TP")
    by_enthalpy = change_on_boiling(columns, "H")
    by_entropy = T * change_on_boiling(columns, "S")
    cold, hot = successive_rows(T)
    slope = np.log(P[hot] / P[cold]) / (1 / T[cold] - 1 / T[hot])
    liquid_is_negligible = T[cold] < median(T)

    def clapeyron(heat: Array, powers: dict[str, int]) -> UnitLaw:
        ratio = slope * (P * gas_volume(columns) / T / heat)[cold]
        return UnitLaw(
            "Clapeyron's equation", median(ratio[liquid_is_negligible]), powers, tolerance=0.04
        )

    equal_heats = median(by_enthalpy / by_entropy)
    return [
        UnitLaw("Δh = T Δs", equal_heats, _ENERGY_PER_ENTROPY, tolerance=0.005),
        clapeyron(by_enthalpy, _WORK_PER_ENERGY),
        clapeyron(by_entropy, _WORK_PER_ENTROPY),
    ]


def _ideal_gas_laws(columns: Columns) -> list[UnitLaw]:
    T, H, S, Cp = (column(columns, name) for name in ("T", "H_ideal", "S_ideal", "Cp_ideal"))
    heat = np.diff(H) * np.diff(np.log(T)) / (np.diff(T) * np.diff(S))
    middle_Cp = (Cp[1:] + Cp[:-1]) / 2
    by_enthalpy = np.diff(H) / (np.diff(T) * middle_Cp)
    by_entropy = np.diff(S) / (np.diff(np.log(T)) * middle_Cp)
    # A law between like units settles the temperature scale, and takes the commonest unit.
    gas_constant = (H - column(columns, "U_ideal")) / T
    return [
        UnitLaw("dh = T ds", median(heat), _ENERGY_PER_ENTROPY, tolerance=0.01),
        UnitLaw("dh = Cp dT", median(by_enthalpy), _ENERGY_PER_ENTROPY, tolerance=0.01),
        UnitLaw("T ds = Cp dT", median(by_entropy), {"S": 0}, tolerance=0.01),
        UnitLaw("h − u = RT", math.exp(spread(gas_constant)), {"H": 0}, tolerance=0.001),
    ]


@np.errstate(all="ignore")
def ideal_heat_capacity(columns: Columns) -> float:
    """A typical Cp of an ideal-gas table, in its printed unit and roughly; NaN for another."""
    if "Cp_ideal" in columns:
        return median(columns["Cp_ideal"])
    T = column(columns, "T")
    return median(T[1:] * np.diff(column(columns, "S_ideal")) / np.diff(T))


def unit_laws(columns: Columns) -> list[UnitLaw]:
    """The laws for this kind of table, the most exact first."""
    if kind_with(columns) is TableKind.IDEAL_GAS:
        return _ideal_gas_laws(columns)
    is_single_phase = bool(columns.keys() & {"V", "rho", "H", "S"})
    if is_single_phase:
        return [enthalpy_identity(columns), *_single_phase_laws(columns)]
    if not np.isnan(gas_volume(columns)).all():
        return [enthalpy_identity(columns), *_saturation_laws(columns)]
    return [*_saturated_liquid_laws(columns), *_saturation_laws(columns)]
