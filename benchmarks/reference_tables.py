"""Synthetic handbook tables from CoolProp's reference equations, free of errors. For tests only."""

import numpy as np

# The audit was developed on the first set. The second is only reported.
DEVELOPMENT = (
    *("Water", "R134a", "Ammonia", "R22", "CarbonDioxide", "Nitrogen"),
    *("Methanol", "n-Pentane", "R123", "Helium"),
)
HELD_OUT = (
    *("R32", "R152A", "R125", "R143a", "R1234yf", "R245fa", "R23", "Ethanol", "Acetone"),
    *("HeavyWater", "SulfurDioxide", "HydrogenSulfide", "DimethylEther", "Methane", "Propane"),
    *("IsoButane", "Ethylene", "Toluene", "Oxygen", "Argon", "Hydrogen", "SulfurHexafluoride"),
)
UNITS = {"V": "m^3/kg", "U": "kJ/kg", "H": "kJ/kg", "S": "kJ/(kg K)", "C": "kJ/(kg K)", "w": "m/s"}
ROUND_NUMBERS = [
    lead * 10.0**power for power in range(-1, 6) for lead in (1, 1.5, 2, 3, 4, 5, 6, 8)
]


def figures(value, count):
    decimals = max(count - 1 - int(np.floor(np.log10(abs(value) or 1))), 0)
    return f"{value:.{decimals}f}"


def _printed(names, rows, count):
    """Volumes and pressures to `count` figures; the others to the decimals of their largest."""
    columns = dict(zip(names, np.transpose(rows), strict=True))
    texts = []
    for name, values in columns.items():
        letter = name.lstrip("d")[0]
        if letter in "PV":
            texts.append([figures(value, count) for value in values])
        else:
            family = [v for other, v in columns.items() if other.lstrip("d")[0] == letter]
            decimals = len(figures(np.abs(family).max(), count).partition(".")[2])
            texts.append([f"{round(value, decimals) + 0.0:.{decimals}f}" for value in values])
    return [list(row) for row in zip(*texts, strict=True)]


def _header(names):
    return ["T [°C]", "P [kPa]", *(f"{name} [{UNITS[name.lstrip('d')[0]]}]" for name in names)]


def _properties(state):
    return {
        "V": 1 / state.rhomass(),
        "U": state.umass() / 1e3,
        "H": state.hmass() / 1e3,
        "S": state.smass() / 1e3,
    }


def _with_derivatives(state):
    """For one phase."""
    heat_capacities = {"Cp": state.cpmass() / 1e3, "Cv": state.cvmass() / 1e3}
    return _properties(state) | heat_capacities | {"w": state.speed_sound()}


def _temperatures(low, high, count):
    """Round temperatures in °C, about `count` of them."""
    step = min(
        (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 25, 50),
        key=lambda s: abs(np.log(s * count / (high - low))),
    )
    return step * np.arange(np.ceil((low - 273.15) / step), (high - 273.15) / step)


def _celsius(T, count, Tc):
    """A computed temperature; that of a very cold fluid gets one more decimal."""
    decimals = count - 2 if Tc < 50 else count - 3
    return f"{T - 273.15:.{decimals}f}"


def single_phase(fluid, count, liquid, letters="VHS", density=1):
    """Isobars up to 2.5 Pc. Each starts at its boiling point, or runs through it if `liquid`."""
    import CoolProp.CoolProp as coolprop

    state = coolprop.AbstractState("HEOS", fluid)
    Tc, Pc = state.T_critical(), state.p_critical()
    coldest = max(0.55 * Tc, state.Tmin() + 0.03 * Tc)
    grid = _temperatures(coldest, min(1.5 * Tc, state.Tmax()), 20 * density)
    pressures = [P for P in ROUND_NUMBERS if Pc / 150 < 1e3 * P < min(2.5 * Pc, state.pmax())]
    labels, rows = [], []
    falling = pressures[::-1]
    for P in falling[:3] + falling[3::2]:  # the highest three, and then every other
        boiling = Tc
        states = []
        if state.keyed_output(coolprop.iP_triple) < 1e3 * P < 0.97 * Pc:
            state.update(coolprop.PQ_INPUTS, 1e3 * P, 1)
            boiling = state.T()
            states.append(
                (boiling - 273.15, _celsius(boiling, count, Tc), _with_derivatives(state))
            )
        elif 1e3 * P < 0.97 * Pc:
            boiling = 0  # below the triple point there is no liquid
        for t in grid:
            if t + 273.15 > 1.002 * boiling or (liquid and t + 273.15 < 0.998 * boiling):
                try:
                    state.update(coolprop.PT_INPUTS, 1e3 * P, t + 273.15)
                except ValueError:  # a solid
                    continue
                states.append((t, f"{t + 0.0:g}", _with_derivatives(state)))
        states.sort(key=lambda entry: entry[0])
        labels[:0] = [[text, f"{P:g}"] for _, text, _ in states]
        rows[:0] = [[values[name] for name in letters] for *_, values in states]
    cells = _printed(letters, rows, count)
    return [_header(letters), *(one + other for one, other in zip(labels, cells, strict=True))]


def saturated(fluid, count, by_pressure, letters="VHS", differences=True):
    """From near the triple point to the critical point itself."""
    import CoolProp.CoolProp as coolprop

    state = coolprop.AbstractState("HEOS", fluid)
    Tc, Pc = state.T_critical(), state.p_critical()
    coldest = max(0.5 * Tc, state.Tmin() + 0.01 * Tc)
    state.update(coolprop.QT_INPUTS, 0, coldest)
    step = max(P for P in ROUND_NUMBERS if P < Pc / 1e4)
    pressures = sorted(
        {P for P in ROUND_NUMBERS if P < 4 * step} | {step * n for n in range(4, 20)}
    )
    index = [P for P in pressures if state.p() < 1e3 * P < 0.99 * Pc]
    index = index if by_pressure else _temperatures(coldest, 0.997 * Tc, 32)
    labels, rows = [], []
    for value in [*index, None]:  # None is the critical point
        phases = []
        for quality in (0, 1):
            if value is None:
                state.update(coolprop.DmolarT_INPUTS, state.rhomolar_critical(), Tc)
            elif by_pressure:
                state.update(coolprop.PQ_INPUTS, 1e3 * value, quality)
            else:
                state.update(coolprop.QT_INPUTS, quality, value + 273.15)
            phases.append(_properties(state))
        label = [_celsius(state.T(), count, Tc), figures(state.p() / 1e3, count)]
        if value is not None:
            label[1 if by_pressure else 0] = f"{value + 0.0:g}"
        row = {}
        for letter in letters:
            low, high = (phase[letter] for phase in phases)
            change = {f"d{letter}_vap": high - low} if differences and letter != "V" else {}
            row |= {f"{letter}_l": low, **change, f"{letter}_g": high}
        labels.append(label)
        rows.append(list(row.values()))
    cells = _printed(list(row), rows, count)
    return [_header(row), *(one + other for one, other in zip(labels, cells, strict=True))]


def _ideal_gas(fluid, temperatures):
    """R, and Cp, H and S at 1 bar, all per mole."""
    import CoolProp.CoolProp as coolprop

    state = coolprop.AbstractState("HEOS", fluid)
    R = state.gas_constant()
    rows = []
    for T in temperatures:
        state.specify_phase(coolprop.iphase_gas)
        state.update(coolprop.DmolarT_INPUTS, 1e5 / (R * T), T)
        rows.append((state.cp0molar(), state.hmolar_idealgas(), state.smolar_idealgas()))
    return R, state.molar_mass(), *np.transpose(rows)


def _fixed(values, count):
    """To the decimals that give the largest so many figures."""
    decimals = len(figures(np.abs(values).max(), count).partition(".")[2])
    return [f"{round(value, decimals) + 0.0:.{decimals}f}" for value in values]


def _with_header(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def isentropic(fluid, count):
    """Per mass, with the relative pressure and volume, as textbooks print air."""
    T = np.r_[200:600:10, 600:1001:20]
    R, mass, _, H, S = _ideal_gas(fluid, T)
    Pr = np.exp((S - S[-1]) / R) * 500  # either scale is free; these keep to `count` figures
    Vr = T / Pr * Pr[0] / T[0] * 1700
    return _with_header(
        {
            "T [K]": [str(each) for each in T],
            "H_ideal [kJ/kg]": _fixed(H / mass / 1e3, count + 1),
            "Pr": [figures(each, count) for each in Pr],
            "U_ideal [kJ/kg]": _fixed((H - R * T) / mass / 1e3, count + 1),
            "Vr": [figures(each, count) for each in Vr],
            "S_ideal [kJ/(kg K)]": _fixed(S / mass / 1e3, count + 1),
        }
    )


def thermochemical(fluid, count):
    """Per mole and in long steps, with the Gibbs function."""
    T = np.r_[200, 250, 298.15, 300:500:50, 500:2001:100]
    _, _, Cp, H, S = _ideal_gas(fluid, T)
    H -= H[2]
    return _with_header(
        {
            "T [K]": [f"{each:g}" for each in T],
            "Cp_ideal [J/(mol K)]": _fixed(Cp, count),
            "S_ideal [J/(mol K)]": _fixed(S, count + 1),
            "gef [J/(mol K)]": _fixed(S - H / T, count + 1),
            "H_ideal [kJ/mol]": _fixed(H / 1e3, count),
        }
    )
