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
PRESSURES = [0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 50, 80, 100, 150]  # atm
SUPERHEATED_HEADER = "T [K],P [atm],V [L/mol],H [cal/mol],S [cal/(mol K)]"
SATURATED_HEADER = (
    "T [K],P [atm],V_l [L/mol],V_g [L/mol],S_l [cal/(mol K)],dS_vap [cal/(mol K)],"
    "S_g [cal/(mol K)],H_l [cal/mol],dH_vap [cal/mol],H_g [cal/mol]"
)


def scientific(value, count=8):
    mantissa, exponent = f"{value:.{count - 1}e}".split("e")
    return figures(value, count) if abs(value) > 0.1 else f"{mantissa}e{int(exponent)}"


def _write(path, header, rows):
    path.write_text("\n".join([header, *(",".join(row) for row in rows)]) + "\n")


def _block(constants, indent):
    return "".join(f"{' ' * indent}{name}: {text}\n" for name, text in constants.items())


def _saturated(fluid_name, name, T, quality=0):
    return np.array([coolprop.PropsSI(name, "T", t, "Q", quality, fluid_name) for t in T])


def _numbers(texts):
    return {name: float(text) for name, text in texts.items()}


class _Authors:
    """Fit their equations to a reference fluid, and compute their tables from what they print."""

    def __init__(self, fluid_name, rng, density):
        self.name = fluid_name
        self.density = density
        self.Tc = round(coolprop.PropsSI("Tcrit", fluid_name), 1)
        self.Pc = round(coolprop.PropsSI("pcrit", fluid_name) / ATM, 1)  # atm
        self.Vc = round(1e3 / coolprop.PropsSI("rhomolar_critical", fluid_name), 4)  # L/mol
        self.coldest = 10 * np.ceil(max(0.55 * self.Tc, coolprop.PropsSI("Tmin", fluid_name)) / 10)
        self.T = np.arange(self.coldest, 0.97 * self.Tc, (10 if self.Tc > 450 else 5) / density)
        self.kirchhoff = self._vapour_pressure()
        self.watson = self._latent_heat()
        self.cubic = self._heat_capacity()
        self.pressure = Curve("kirchhoff", _numbers(self.kirchhoff), ATM)
        self.form = str(rng.choice(list(FORM_CONSTANTS)))
        self.fluid = self._vapour(rng)
        self.extra_digits = int(rng.integers(2))  # some papers print one more

    def _vapour_pressure(self):
        T = self.T
        terms = np.column_stack([T**0, 1 / T, np.log10(T), T])
        log_P = np.log10(_saturated(self.name, "P", T) / ATM)
        fitted = np.linalg.lstsq(terms, log_P, rcond=1e-15)[0]
        return dict(zip("abcd", (scientific(c, 9) for c in fitted), strict=True))

    def _latent_heat(self):
        liquid, vapour = (_saturated(self.name, "Hmolar", self.T, quality) for quality in (0, 1))
        heats = (vapour - liquid) / CALORIE
        lambda0, n = curve_fit(lambda T, a, n: a * (self.Tc - T) ** n, self.T, heats, (700, 0.38))[
            0
        ]
        return {"lambda0": figures(lambda0, 5), "n": f"{n:.3f}"}

    def _heat_capacity(self):
        T = np.linspace(self.coldest, 1.5 * self.Tc, 30)
        Cp = [coolprop.PropsSI("Cp0molar", "T", t, "Dmolar", 1e-6, self.name) / CALORIE for t in T]
        return dict(
            zip("abcd", (scientific(c, 5) for c in np.polyfit(T, Cp, 3)[::-1]), strict=True)
        )

    def _vapour(self, rng):
        Tc = self.Tc
        slope = float(self.pressure.slope(Tc)) * rng.uniform(0.96, 0.99)
        boyle = rng.uniform(2.2, 2.5) * Tc
        n = 2.0 if self.form == "ten_constant" else None
        eos = derive(Inputs(R, Tc, self.Pc * ATM, self.Vc * 1e-3, slope, T_B=boyle, n=n))
        fluid = Fluid(eos, Curve("cubic", _numbers(self.cubic), CALORIE))
        return fluid.anchored(Tc, ATM, rng.uniform(-3e5, -8e4), rng.uniform(280, 380))

    def _texts(self, V, H, S):
        extra = self.extra_digits
        return (
            figures(V * 1e3, 4 + extra),
            f"{H / CALORIE:.{extra}f}",
            f"{S / CALORIE:.{2 + extra}f}",
        )

    def superheated_rows(self):
        Tc = self.Tc
        for T in np.arange(self.coldest + 20, 1.45 * Tc, (20 if Tc > 400 else 15) / self.density):
            P = ATM * np.array(
                [p for p in PRESSURES if T >= Tc or p * ATM < 0.98 * self.pressure(T)]
            )
            for p, V, H, S in zip(P, *self.fluid.at(np.full_like(P, T), P), strict=True):
                if V > self.Vc * 1e-3 / 1.3:  # the form holds up to about this density
                    yield f"{T:.1f}", f"{p / ATM:.1f}", *self._texts(V, H, S)

    def saturated_rows(self):
        T = self.T
        P = self.pressure(T)
        heats = CALORIE * float(self.watson["lambda0"]) * (self.Tc - T) ** float(self.watson["n"])
        liquid_volumes = 1 / _saturated(self.name, "Dmolar", T)
        states = zip(T, P, liquid_volumes, heats, *self.fluid.at(T, P), strict=True)
        for t, p, liquid_volume, heat, V, H, S in states:
            if np.isfinite(V):
                V_g, H_g, S_g = self._texts(V, H, S)
                V_l, H_l, S_l = self._texts(liquid_volume, H - heat, S - heat / t)
                _, dH, dS = self._texts(1, heat, heat / t)
                pressure = figures(p / ATM, 4 + self.extra_digits)
                yield f"{t:.1f}", pressure, V_l, V_g, S_l, dS, S_g, H_l, dH, H_g

    def _equation(self, form, of, unit, hottest, constants):
        return (
            f"  - label: {form}\n    of: {of}\n    form: {form}\n    unit: {unit}\n"
            f"    range: [{self.coldest:g}, {hottest:g}]\n    constants:\n{_block(constants, 6)}"
        )

    def yaml(self):
        critical = {"Tc [K]": self.Tc, "Pc [atm]": self.Pc, "Vc [L/mol]": f"{self.Vc:.4f}"}
        eos = {"k": 5.475}
        for name in FORM_CONSTANTS[self.form]:
            eos[name] = scientific(getattr(self.fluid.eos, name) / constant_scale(name, ATM, 1e-3))
        return (
            "citation: synthetic\nconventions:\n  gas_constant: 0.082054 L atm/(mol K)\n"
            f"  cal_per_litre_atm: 24.205\nconstants:\n{_block(critical, 2)}equations:\n"
            + self._equation("kirchhoff", "P", "atm", self.Tc, self.kirchhoff)
            + self._equation("watson", "dH_vap", "cal/mol", self.Tc, self.watson)
            + self._equation("cubic", "Cp_ideal", "cal/(mol K)", round(1.5 * self.Tc), self.cubic)
            + f"measured:\n  V_l: [[{self.coldest:g}, {self.Tc}]]\n"
            f"equation_of_state:\n  form: {self.form}\n  constants:\n{_block(eos, 4)}"
        )


def write_paper(folder, fluid_name, rng, constants=True, density=1):
    """A substance with one paper. `density` multiplies the number of rows."""
    write_substance(folder, fluid_name)
    paper = folder / "papers/synthetic"
    paper.mkdir(parents=True)
    authors = _Authors(fluid_name, rng, density)
    _write(paper / "superheated.csv", SUPERHEATED_HEADER, authors.superheated_rows())
    _write(paper / "saturated.csv", SATURATED_HEADER, authors.saturated_rows())
    if constants:
        (paper / "paper.yaml").write_text(authors.yaml())
    return folder
