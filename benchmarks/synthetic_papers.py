"""Synthetic papers in the style of the 1960s ones, free of errors. For tests only."""

import CoolProp.CoolProp as coolprop
import numpy as np
from scipy.optimize import curve_fit

from benchmarks.reference_fluids import ATM, write_substance
from benchmarks.reference_tables import figures
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import FORM_CONSTANTS, constant_scale

R, CALORIE = 0.082054 * 101.325, 101.325 / 24.205
PRESSURES = [0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 50, 80, 100, 150]


def scientific(value, count=8):
    mantissa, exponent = f"{value:.{count - 1}e}".split("e")
    return figures(value, count) if abs(value) > 0.1 else f"{mantissa}e{int(exponent)}"


def _write(path, header, rows):
    path.write_text("\n".join([header, *(",".join(row) for row in rows)]) + "\n")


def _block(constants, indent):
    return "".join(f"{' ' * indent}{name}: {text}\n" for name, text in constants.items())


def write_paper(folder, fluid_name, rng, constants=True, density=1):
    """A substance with one paper. `density` multiplies the number of rows."""
    write_substance(folder, fluid_name)
    paper = folder / "papers/synthetic"
    paper.mkdir(parents=True)

    def reference(name, T, quality=0):
        return np.array([coolprop.PropsSI(name, "T", t, "Q", quality, fluid_name) for t in T])

    true_Tc = coolprop.PropsSI("Tcrit", fluid_name)
    Tc, Pc = round(true_Tc, 1), round(coolprop.PropsSI("pcrit", fluid_name) / ATM, 1)
    Vc = round(1e3 / coolprop.PropsSI("rhomolar_critical", fluid_name), 4)
    coldest = 10 * np.ceil(max(0.55 * Tc, coolprop.PropsSI("Tmin", fluid_name)) / 10)
    T = np.arange(coldest, 0.97 * Tc, (10 if Tc > 450 else 5) / density)

    terms = np.column_stack([T**0, 1 / T, np.log10(T), T])
    fitted = np.linalg.lstsq(terms, np.log10(reference("P", T) / ATM), rcond=1e-15)[0]
    kirchhoff = dict(zip("abcd", (scientific(c, 9) for c in fitted), strict=True))
    pressure = Curve("kirchhoff", {n: float(c) for n, c in kirchhoff.items()}, ATM)
    heats = (reference("Hmolar", T, 1) - reference("Hmolar", T)) / CALORIE
    lambda0, n = curve_fit(lambda t, a, n: a * (Tc - t) ** n, T, heats, (700, 0.38))[0]
    watson = {"lambda0": figures(lambda0, 5), "n": f"{n:.3f}"}
    hot = np.linspace(coldest, 1.5 * Tc, 30)
    Cp = [coolprop.PropsSI("Cp0molar", "T", t, "Dmolar", 1e-6, fluid_name) / CALORIE for t in hot]
    cubic = dict(zip("abcd", (scientific(c, 5) for c in np.polyfit(hot, Cp, 3)[::-1]), strict=True))

    form = str(rng.choice(list(FORM_CONSTANTS)))
    ratio = 2.0 if form == "ten_constant" else None
    slope = float(pressure.slope(Tc)) * rng.uniform(0.96, 0.99)
    eos = derive(Inputs(R, Tc, Pc * ATM, Vc * 1e-3, slope, T_B=rng.uniform(2.2, 2.5) * Tc, n=ratio))
    heat_capacity = Curve("cubic", {n: float(c) for n, c in cubic.items()}, CALORIE)
    fluid = Fluid(eos, heat_capacity).anchored(
        Tc, ATM, rng.uniform(-3e5, -8e4), rng.uniform(280, 380)
    )
    digits = int(rng.integers(2))  # some papers print one digit more

    def row(V, H, S):
        return (
            figures(V * 1e3, 4 + digits),
            f"{H / CALORIE:.{digits}f}",
            f"{S / CALORIE:.{2 + digits}f}",
        )

    rows = []
    for t in np.arange(coldest + 20, 1.45 * Tc, (20 if Tc > 400 else 15) / density):
        P = ATM * np.array([p for p in PRESSURES if t >= Tc or p * ATM < 0.98 * pressure(t)])
        for p, V, H, S in zip(P, *fluid.at(np.full_like(P, t), P), strict=True):
            if V > Vc * 1e-3 / 1.3:
                rows.append((f"{t:.1f}", f"{p / ATM:.1f}", *row(V, H, S)))
    _write(paper / "superheated.csv", "T [K],P [atm],V [L/mol],H [cal/mol],S [cal/(mol K)]", rows)

    P, rows = pressure(T), []
    dH = CALORIE * float(watson["lambda0"]) * (Tc - T) ** float(watson["n"])
    for t, p, V_l, heat, V, H, S in zip(
        T, P, 1 / reference("Dmolar", T), dH, *fluid.at(T, P), strict=True
    ):
        if np.isfinite(V):
            gas, liquid, change = (
                row(V, H, S),
                row(V_l, H - heat, S - heat / t),
                row(1, heat, heat / t),
            )
            both = (liquid[0], gas[0], liquid[2], change[2], gas[2], liquid[1], change[1], gas[1])
            rows.append((f"{t:.1f}", figures(p / ATM, 4 + digits), *both))
    header = (
        "T [K],P [atm],V_l [L/mol],V_g [L/mol],S_l [cal/(mol K)],dS_vap [cal/(mol K)],"
        "S_g [cal/(mol K)],H_l [cal/mol],dH_vap [cal/mol],H_g [cal/mol]"
    )
    _write(paper / "saturated.csv", header, rows)
    if not constants:
        return folder

    printed = {
        n: scientific(getattr(eos, n) / constant_scale(n, ATM, 1e-3)) for n in FORM_CONSTANTS[form]
    }
    equations = "".join(
        f"  - label: {label}\n    of: {of}\n    form: {label}\n    unit: {unit}\n"
        f"    range: [{coldest:g}, {top:g}]\n    constants:\n{_block(numbers, 6)}"
        for label, of, unit, top, numbers in (
            ("kirchhoff", "P", "atm", Tc, kirchhoff),
            ("watson", "dH_vap", "cal/mol", Tc, watson),
            ("cubic", "Cp_ideal", "cal/(mol K)", round(1.5 * Tc), cubic),
        )
    )
    (paper / "paper.yaml").write_text(
        "citation: synthetic\nconventions:\n  gas_constant: 0.082054 L atm/(mol K)\n  "
        "cal_per_litre_atm: 24.205\n"
        f"constants:\n{_block({'Tc [K]': Tc, 'Pc [atm]': Pc, 'Vc [L/mol]': f'{Vc:.4f}'}, 2)}"
        f"equations:\n{equations}"
        f"measured:\n  V_l: [[{coldest:g}, {Tc}]]\n"
        f"equation_of_state:\n  form: {form}\n  constants:\n{_block({'k': 5.475} | printed, 4)}"
    )
    return folder
