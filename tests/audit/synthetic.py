"""Small synthetic tables from closed forms, in SI, for the tests of the audit's parts."""

import warnings
from pathlib import Path

import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.predicted_table import Axis, PredictedTable
from chlorotherm.audit.run import audit_tables, case_of_tables
from chlorotherm.audit.surfaces.states import Critical, States
from chlorotherm.reading.printed import Cell, MassOrigin, Table, TableKind, TableSet
from chlorotherm.reading.units import NO_UNIT

R = 8.314462618
CP = 4.5 * R
CRITICAL = Critical(400.0, 4e6, 2.2e-4)


@pytest.fixture(autouse=True)
def quiet_arithmetic():
    """Damaged cells are NaN by design, so an audit runs its parts with these warnings off."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        yield


def column(texts, name="x"):
    """Its rows are on lines 0, 1, ..."""
    return [Cell(Path("t.csv"), line, name, text, NO_UNIT) for line, text in enumerate(texts)]


def printed(values, style=".2f"):
    return [format(value, style) for value in values]


def table(kind=TableKind.OTHER, **columns):
    return Table(Path("t.csv"), {n: column(texts, n) for n, texts in columns.items()}, kind)


def case(*tables):
    return case_of_tables(TableSet(list(tables), 0.1, MassOrigin.GIVEN))


def where(cell):
    return f"line {cell.line}"


def repairs(finding):
    return {(cell.quantity, cell.line): text for cell, text in finding.corrections.items()}


def gas(T, P):
    """V, H and S of a gas with a constant Cp, and the second virial coefficient b - a/T."""
    a, b = 0.08, 5e-5
    V = R * T / P + b - a / T
    H = CP * T + P * (b - 2 * a / T)
    S = CP * np.log(T) - R * np.log(P) - P * a / T**2
    return V, H, S


def gas_grid():
    """T and P of six isobars, of eight rows each."""
    T, P = np.meshgrid(np.arange(360.0, 520, 20), [5e4, 1e5, 2e5, 3e5, 4e5, 6e5])
    return T.ravel(), P.ravel()


def gas_columns():
    T, P = gas_grid()
    V, H, S = gas(T, P)
    labels = {"T": printed(T, "g"), "P": printed(P, ".0f")}
    return labels | {"V": printed(V, ".7f"), "H": printed(H, ".0f"), "S": printed(S, ".3f")}


def gas_states():
    T, P = gas_grid()
    steps = np.outer([1e-7, 1, 1e-3, np.nan], np.ones(len(T)))
    read = np.round(np.array([*gas(T, P), T]) / steps) * steps
    return States(T, P, read, steps, np.zeros((2, len(T))), R)


def saturated_columns(hottest=390):
    """A fluid with Tc = 400 K and Pc = 4 MPa that obeys Watson's and Clapeyron's equations."""
    T = np.arange(250.0, hottest + 1, 10)
    tau = 1 - T / CRITICAL.T
    P = CRITICAL.P * np.exp(7 * (1 - CRITICAL.T / T))
    dH = 30000 * tau**0.38
    V_l = CRITICAL.V / (1 + 0.75 * tau + 1.75 * tau ** (1 / 3))
    V_g = V_l + dH * T / (7 * CRITICAL.T * P)
    H_l = 120 * (T - 200)
    return {
        "T": printed(T, "g"),
        "P": printed(P, ".0f"),
        "V_l": printed(V_l, ".9f"),
        "V_g": printed(V_g, ".8f"),
        "H_l": printed(H_l, ".0f"),
        "dH_vap": printed(dH, ".0f"),
        "H_g": printed(H_l + dH, ".0f"),
        "dS_vap": printed(dH / T, ".3f"),
    }


def predicted(damage, rival=lambda spot: None):
    """H on three isobars of eight rows, beside its true values. `damage` edits the values."""
    T, P = (labels.ravel() for labels in np.meshgrid(np.arange(300.0, 380, 10), [1.0, 2.0, 3.0]))
    true = np.round(T**2 / 100 + 41.37 * P, 2)
    values = true.copy()
    damage(values)
    made = table(T=printed(T, "g"), P=printed(P, "g"), H=printed(values))
    axes = Axis(made.columns["T"], T, "isobar"), Axis(made.columns["P"], P, "isotherm")
    spread = np.full((1, len(T)), 1e-3)
    reading = BestReading.of([made])
    return PredictedTable(reading, axes, [made.columns["H"]], true[None], spread, rival)


def ideal_gas_columns(slope=0.02):
    """Twenty rows of a gas whose Cp is linear in T, made from elements whose Cp is the same."""
    T = np.arange(300.0, 1300, 50)
    H = 25 * T + slope * T**2 / 2
    S = 25 * np.log(T) + slope * T + 40
    Pr = np.exp((S - S[0]) / R)
    dG = -90000 + 35 * T
    return {
        "T": printed(T, "g"),
        "Cp_ideal": printed(25 + slope * T, ".3f"),
        "H_ideal": printed(H, ".0f"),
        "U_ideal": printed(H - R * T, ".0f"),
        "S_ideal": printed(S, ".3f"),
        "gef": printed(S - H / T, ".3f"),
        "Pr": printed(Pr, "#.5g"),
        "Vr": printed(T / Pr, "#.5g"),
        "dH_f": printed(-90000 + 0 * T, ".0f"),
        "dG_f": printed(dG, ".0f"),
        "log_Kf": printed(-dG / (R * T * np.log(10)), ".3f"),
    }


def findings_in(*tables):
    return audit_tables(TableSet(list(tables), 0.1, MassOrigin.GIVEN)).findings
