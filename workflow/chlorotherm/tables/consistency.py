"""Consistency checks on tabulated numbers, a model's or a paper's. A failure is a result."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.integrate import simpson

from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.project.paths import PAPER_MODELS
from chlorotherm.tables.table_files import Columns, Tables
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.corresponding_states import acentric_factor, tsonopoulos

# Tolerances, in percent.
CLAPEYRON = 0.5
CLAPEYRON_IN_A_PAPER = 2.0
PRESSURE = 2.0
DIAMETER = 1.5
LIQUID_HEAT_CAPACITY = 5.0
VIRIAL = 25.0
_DIAMETER_FROM, _DIAMETER_TO = 0.5, 0.98  # of Tc; a real fluid's diameter bends outside them
H_STEP, S_STEP = 1.0, 0.01  # the papers' last digits, in cal/mol and cal/(mol K)


class Basis(StrEnum):
    """What a passed check shows."""

    EVIDENCE = "evidence"  # two independent routes agree
    FITTED = "fitted"  # the model meets data that it was fitted to
    ARITHMETIC = "arithmetic"  # it holds by construction, so only the tabulating is tested


@dataclass(frozen=True)
class Check:
    check: str
    case: str
    value: float
    reference: float
    unit: str
    tolerance: float  # percent
    basis: Basis = Basis.EVIDENCE

    @property
    def deviation(self) -> float:
        return 100 * (self.value / self.reference - 1) if self.reference else np.inf

    @property
    def passed(self) -> bool:
        return bool(abs(self.deviation) <= self.tolerance)


def enthalpy_from_entropy(T: Array, S: Array) -> float:
    """ΔH = T2·S2 - T1·S1 - ∫S dT along an isobar."""
    return float(T[-1] * S[-1] - T[0] * S[0] - simpson(S, x=T))


def _known(columns: Columns, *names: str) -> list[Array]:
    """The rows in which these columns all have values, by rising T."""
    if any(name not in columns for name in names):
        return [np.zeros(0) for _ in ("T", *names)]
    rows = np.flatnonzero(np.isfinite(sum(columns[name] for name in ("T", *names))))
    rows = rows[np.unique(columns["T"][rows], return_index=True)[1]]
    return [columns[name][rows] for name in ("T", *names)]


def simpson_checks(superheated: Columns, calorie: float) -> list[Check]:
    """On values rounded as the papers round them."""
    checks = []
    for P in np.unique(superheated["P"][superheated["P"] > 0]):
        isobar = {name: column[superheated["P"] == P] for name, column in superheated.items()}
        T, H, S = _known(isobar, "H", "S")
        if len(T) < 3:
            continue
        H, S = np.round(H / calorie / H_STEP) * H_STEP, np.round(S / calorie / S_STEP) * S_STEP
        change = float(H[-1] - H[0])
        # Rounding, and the rule's own error, for which its distance from the trapezoids stands.
        allowed = H_STEP + S_STEP * T[-1] + abs(simpson(S, x=T) - np.trapezoid(S, T).item()) / 2
        case = f"{P / ATM:g} atm, {T[0]:g} to {T[-1]:g} K"
        checks.append(
            Check(
                "simpson",
                case,
                enthalpy_from_entropy(T, S),
                change,
                "cal/mol",
                float(100 * allowed / max(abs(change), 1)),
                Basis.ARITHMETIC,
            )
        )
    return checks


def _pressure_slope(T: Array, P: Array) -> Array:
    return -P / T**2 * np.gradient(np.log(P), 1 / T, edge_order=2)


def _by_row(
    name: str,
    T: Array,
    values: Array,
    references: Array,
    unit: str,
    tolerance: float,
    basis: Callable[[float], Basis] = lambda _: Basis.EVIDENCE,
) -> list[Check]:
    rows = zip(T.tolist(), values.tolist(), references.tolist(), strict=True)
    return [
        Check(name, f"{t:g} K", value, reference, unit, tolerance, basis(t))
        for t, value, reference in rows
        if reference
    ]


def clapeyron_checks(saturated: Columns, model: Model, paper: Paper | None) -> list[Check]:
    T, P, V_l, V_g, dH = _known(saturated, "P", "V_l", "V_g", "dH_vap")
    if len(T) < 3:
        return []

    def basis(t: float) -> Basis:
        has_own_curve = paper and np.isfinite(model.latent_heat(t))
        return Basis.EVIDENCE if has_own_curve else Basis.ARITHMETIC

    expected = T * (V_g - V_l) * _pressure_slope(T, P) / model.calorie
    tolerance = CLAPEYRON_IN_A_PAPER if model.name in PAPER_MODELS else CLAPEYRON
    return _by_row("clapeyron", T, dH / model.calorie, expected, "cal/mol", tolerance, basis)


def pressure_checks(saturated: Columns, model: Model, paper: Paper | None) -> list[Check]:
    T, P, V_g = _known(saturated, "P", "V_g")

    def basis(t: float) -> Basis:
        """A vapour volume that was not measured is a root of the equation of state."""
        measured = paper and paper.is_measured("V_g", np.array([t])).all()
        return Basis.EVIDENCE if measured else Basis.ARITHMETIC

    own = model.fluid.eos.pressure(T, V_g)
    return _by_row("pressure", T, own / ATM, P / ATM, "atm", PRESSURE, basis)


def diameter_checks(saturated: Columns, Tc: float) -> list[Check]:
    rows = (saturated["T"] >= _DIAMETER_FROM * Tc) & (saturated["T"] <= _DIAMETER_TO * Tc)
    T, V_l, V_g = _known({name: column[rows] for name, column in saturated.items()}, "V_l", "V_g")
    if len(T) < 4:
        return []
    mean = (1 / V_l + 1 / V_g) / 2e3
    return _by_row(
        "diameter", T, mean, np.polyval(np.polyfit(T, mean, 1), T).astype(float), "mol/L", DIAMETER
    )


def liquid_heat_capacity_checks(
    saturated: Columns, observed: tuple[Array, Array], calorie: float, basis: Basis
) -> list[Check]:
    """Cs' = dH_l/dT - V_l·dP/dT from the table's differences, against observed values."""
    T, P, V_l, H_l = _known(saturated, "P", "V_l", "H_l")
    if len(T) < 3:
        return []
    Cs = np.gradient(H_l, T, edge_order=2) - V_l * _pressure_slope(T, P)
    at, values = (column[(observed[0] >= T[0]) & (observed[0] <= T[-1])] for column in observed)
    return _by_row(
        "liquid_heat_capacity",
        at,
        np.interp(at, T, Cs) / calorie,
        values / calorie,
        "cal/(mol K)",
        LIQUID_HEAT_CAPACITY,
        lambda _: basis,
    )


def virial_checks(model: Model) -> list[Check]:
    T = np.round(model.Tc * np.linspace(0.65, 1, 8), 1)
    usual = tsonopoulos(
        T, model.Tc, model.Pc, acentric_factor(model.vapour_pressure, model.Tc, model.Pc)
    )
    return _by_row(
        "virial", T, 1e6 * model.fluid.eos.second_virial(T), 1e6 * usual, "cm^3/mol", VIRIAL
    )


def run_checks(
    tables: Tables, model: Model, observed_Cs: tuple[Array, Array], paper: Paper | None = None
) -> list[Check]:
    saturated = tables["saturated"]
    calorie = model.calorie
    return [
        *simpson_checks(tables["superheated"], calorie),
        *clapeyron_checks(saturated, model, paper),
        *pressure_checks(saturated, model, paper),
        *diameter_checks(saturated, model.Tc),
        *liquid_heat_capacity_checks(
            saturated, observed_Cs, calorie, Basis.EVIDENCE if paper else Basis.FITTED
        ),
        *virial_checks(model),
    ]
