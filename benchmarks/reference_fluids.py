"""Synthetic substance folders made from CoolProp's reference equations, and their true values."""

from contextlib import suppress

import CoolProp.CoolProp as coolprop
import numpy as np

CHLORINATED = [
    *("R11", "R12", "R13", "R21", "R22", "R40", "R113", "R114", "R115", "R123", "R124"),
    *("R141b", "R142b", "R1233zd(E)", "Dichloroethane"),
]
CHLORINE_FREE = [
    *("R14", "R23", "R116", "R125", "R134a", "R143a", "R152A", "R218", "R227EA", "R236FA"),
    *("R245fa", "R1234yf", "R1234ze(E)", "n-Propane", "n-Butane", "Benzene", "SulfurDioxide"),
    *("CarbonylSulfide", "R32", "RC318", "R13I1", "Toluene", "DimethylEther", "DiethylEther"),
]
ATM = 101325.0
PRESSURES = ATM * np.array([0.1, 0.2, 0.5, 1, 2, 3, 5, 8, 10, 15, 20, 30, 50, 80, 100, 150, 200])
SOURCE = "synthetic (CoolProp)"


def saturation_table(state, temperatures, errors):
    """`errors` are relative, with one row a temperature: of P and of the liquid's density."""
    lines = ["T [K],P [Pa],rho_l [mol/m^3]"]
    for T, error in zip(temperatures, errors, strict=True):
        state.update(coolprop.QT_INPUTS, 0, T)
        P, rho = np.array([state.p(), state.rhomolar()]) * (1 + error)
        lines.append(f"{T:.4f},{P:.7g},{rho:.7g}")
    return "\n".join(lines) + "\n"


def write_substance(
    folder, fluid, noise=0.002, seed=0, span=(0.55, 0.97), bias=(0, 0, 0), critical=None
):
    """The minimal folder: a critical point, 20 noisy saturation points and ideal-gas Cp.

    `bias` is the relative error that all P, all densities and all Cp* share. `critical` stands in
    for the true critical point's keys.
    """
    rng = np.random.default_rng(seed)
    state = coolprop.AbstractState("HEOS", fluid)
    Tc = state.T_critical()
    T = np.linspace(max(span[0] * Tc, state.Tmin()), span[1] * Tc, 20)
    errors = noise * rng.standard_normal((len(T), 2)) + bias[:2]
    (folder / "data").mkdir(parents=True)
    (folder / "data/saturation.csv").write_text(saturation_table(state, T, errors))
    ideal = ["T [K],Cp_ideal [J/(mol K)]"]
    for T in np.linspace(0.5 * Tc, 1.5 * Tc, 12):
        state.update(coolprop.DmolarT_INPUTS, 1e-6, T)
        ideal.append(f"{T:.4f},{state.cp0molar() * (1 + bias[2]):.6g}")
    (folder / "data/ideal_gas.csv").write_text("\n".join(ideal) + "\n")
    exact = f"T: {Tc} K, P: {state.p_critical()} Pa, rho: {state.rhomolar_critical()} mol/m^3"
    (folder / "substance.yaml").write_text(
        f"name: {fluid}\nformula: X\nmolar_mass: {state.molar_mass()} kg/mol\n"
        f"critical: {{{critical or exact}, source: {SOURCE}}}\n"
        "datasets:\n"
        f"  - {{file: data/saturation.csv, kind: measured, source: {SOURCE}}}\n"
        f"  - {{file: data/ideal_gas.csv, kind: evaluated, source: {SOURCE}}}\n"
    )
    return folder


def add_dataset(folder, text, kind="measured", name="more"):
    (folder / f"data/{name}.csv").write_text(text)
    with (folder / "substance.yaml").open("a") as stream:
        stream.write(f"  - {{file: data/{name}.csv, kind: {kind}, source: synthetic {name}}}\n")


def _isotherms(state, low, high, count):
    """Each temperature that the reference covers, with its vapour pressure."""
    for T in state.T_critical() * np.linspace(low, high, count):
        if T >= state.T_critical():
            yield T, np.inf
        elif T >= state.Tmin():
            state.update(coolprop.QT_INPUTS, 0, T)
            yield T, state.p()


def vapour_states(fluid):
    """T, P, V and H less the ideal gas's at 298.15 K: 0.6-1.35 Tc, to 200 atm and 1.4 rho_c."""
    state = coolprop.AbstractState("HEOS", fluid)
    rows = []
    state.update(coolprop.DmolarT_INPUTS, 1e-8, 298.15)
    H0 = state.hmolar()
    for T, boiling in _isotherms(state, 0.6, 1.35, 20):
        for P in PRESSURES[PRESSURES < 0.99 * boiling]:
            state.update(coolprop.PT_INPUTS, P, T)
            if state.rhomolar() <= 1.4 * state.rhomolar_critical():
                rows.append((T, P, 1 / state.rhomolar(), state.hmolar() - H0))
    return np.array(rows).T


def liquid_states(fluid):
    """T, P, V, Cp and the speed of sound: 0.55-0.9 Tc, to 200 atm."""
    state = coolprop.AbstractState("HEOS", fluid)
    rows = []
    for T, boiling in _isotherms(state, 0.55, 0.9, 8):
        for P in PRESSURES[PRESSURES > 1.01 * boiling]:
            with suppress(ValueError):  # solid
                state.update(coolprop.PT_INPUTS, P, T)
                rows.append((T, P, 1 / state.rhomolar(), state.cpmolar(), state.speed_sound()))
    return np.array(rows).T


def saturated_states(fluid):
    """T, P and the heat of vaporization: 0.6-0.95 Tc."""
    state = coolprop.AbstractState("HEOS", fluid)
    rows = []
    for T, P in _isotherms(state, 0.6, 0.95, 15):
        liquid = state.hmolar()
        state.update(coolprop.QT_INPUTS, 1, T)
        rows.append((T, P, state.hmolar() - liquid))
    return np.array(rows).T
