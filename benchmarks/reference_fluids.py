"""Synthetic substance folders made from CoolProp's reference equations. For tests only."""

import CoolProp.CoolProp as coolprop
import numpy as np

CHLORINATED = [
    "R11",
    "R12",
    "R13",
    "R21",
    "R22",
    "R40",
    "R113",
    "R114",
    "R115",
    "R123",
    "R124",
    "R141b",
    "R142b",
    "R1233zd(E)",
    "Dichloroethane",
]
CHLORINE_FREE = [
    "R14",
    "R23",
    "R116",
    "R125",
    "R134a",
    "R143a",
    "R152A",
    "R218",
    "R227EA",
    "R236FA",
    "R245fa",
    "R1234yf",
    "R1234ze(E)",
    "Propane",
    "n-Butane",
    "Benzene",
    "SulfurDioxide",
    "CarbonylSulfide",
]
ATM = 101325.0


def write_substance(folder, fluid, noise=0.002, seed=0, span=(0.55, 0.97)):
    """The minimal folder: a critical point, noisy saturation points and ideal-gas Cp."""
    rng, state = np.random.default_rng(seed), coolprop.AbstractState("HEOS", fluid)
    Tc = state.T_critical()
    saturation = ["T [K],P [Pa],rho_l [mol/m^3]"]
    for T in np.linspace(max(span[0] * Tc, state.Tmin()), span[1] * Tc, 20):
        state.update(coolprop.QT_INPUTS, 0, T)
        P, rho = np.array([state.p(), state.rhomolar()]) * (1 + noise * rng.standard_normal(2))
        saturation.append(f"{T:.4f},{P:.7g},{rho:.7g}")
    ideal = ["T [K],Cp_ideal [J/(mol K)]"]
    for T in np.linspace(0.5 * Tc, 1.5 * Tc, 12):
        state.update(coolprop.DmolarT_INPUTS, 1e-6, T)
        ideal.append(f"{T:.4f},{state.cp0molar():.6g}")
    (folder / "data").mkdir(parents=True)
    (folder / "data/saturation.csv").write_text("\n".join(saturation) + "\n")
    (folder / "data/ideal_gas.csv").write_text("\n".join(ideal) + "\n")
    source = "synthetic (CoolProp)"
    (folder / "substance.yaml").write_text(
        f"name: {fluid}\nformula: X\nmolar_mass: {state.molar_mass()} kg/mol\n"
        f"critical: {{T: {Tc} K, P: {state.p_critical()} Pa, "
        f"rho: {state.rhomolar_critical()} mol/m^3, source: {source}}}\n"
        "datasets:\n"
        f"  - {{file: data/saturation.csv, kind: measured, source: {source}}}\n"
        f"  - {{file: data/ideal_gas.csv, kind: evaluated, source: {source}}}\n"
    )
    return folder


def vapour_states(fluid):
    """T, P, V and H less the ideal gas's at 298.15 K: 0.6-1.35 Tc, to 200 atm and 1.4 rho_c."""
    state = coolprop.AbstractState("HEOS", fluid)
    Tc, rows = state.T_critical(), []
    state.update(coolprop.DmolarT_INPUTS, 1e-8, 298.15)
    H0 = state.hmolar()
    pressures = ATM * np.array(
        [0.1, 0.2, 0.5, 1, 2, 3, 5, 8, 10, 15, 20, 30, 50, 80, 100, 150, 200]
    )
    for T in Tc * np.linspace(0.6, 1.35, 20):
        if T < state.Tmin():
            continue
        limit = np.inf
        if T < Tc:
            state.update(coolprop.QT_INPUTS, 1, T)
            limit = 0.99 * state.p()
        for P in pressures[pressures < limit]:
            state.update(coolprop.PT_INPUTS, P, T)
            if state.rhomolar() <= 1.4 * state.rhomolar_critical():
                rows.append((T, P, 1 / state.rhomolar(), state.hmolar() - H0))
    return np.array(rows).T
