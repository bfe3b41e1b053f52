"""What a table leaves unsaid and physics can tell: its units, and its fluid's molar mass."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, product

import numpy as np

from chlorotherm.reading.units import Unit, parse_unit
from chlorotherm.thermo.constants import GAS_CONSTANT, Array

NOMINAL_MOLAR_MASS = 0.1  # kg/mol
_MOLAR_MASSES = (0.0019, 0.5)  # from hydrogen to the heaviest working fluids
_PRESSURES = (1e3, 5e7)  # Pa, of the middle of a table
_UNLIKELY = 20  # the misfit that counts against such a pressure, or against mixed bases
_LARGEST_LIQUID_VOLUME = 2e-3  # m^3/mol
_FOUR_FIGURES = 1e-4
_MOST_ROWS = 0.8  # the others may be mistyped
_LIQUID_SWELL = 0.2  # d ln V/d ln P along the saturation curve, but for its last rows
# The units that tables use, the commonest first. Physics cannot tell kPa, m^3 and kJ from
# MPa, litres and kJ; then the order decides, and the audit's findings are the same either way.
_USUAL = {
    "T": ("°C", "K", "°F", "°R"),
    "P": ("kPa", "MPa", "bar", "psia", "atm", "Pa", "mmHg", "kgf/cm^2"),
    "V": ("m^3/kg", "ft^3/lb", "L/kg", "L/mol", "cm^3/mol", "m^3/mol"),
    "rho": ("kg/m^3", "lb/ft^3", "g/cm^3", "mol/L", "mol/m^3"),
    "H": ("kJ/kg", "Btu/lb", "J/kg", "kcal/kg", "J/mol", "kJ/mol", "cal/mol"),
    "S": (
        *("kJ/(kg K)", "Btu/(lb °R)", "J/(kg K)", "kcal/(kg K)"),
        *("J/(mol K)", "kJ/(mol K)", "cal/(mol K)"),
    ),
}
_FAMILIES = {"U": "H", "Cp": "S"}
Columns = dict[str, Array]


def family(name: str) -> str:
    """Columns of one family share their unit, unless they say otherwise."""
    base = name.removeprefix("d").partition("_")[0]
    return _FAMILIES.get(base, base)


def _median(values: Array) -> float:
    values = values[np.isfinite(values)]
    return float(np.median(values)) if len(values) > 2 else math.nan


def _spread(values: Array) -> float:
    logarithms = np.log(values)
    return _median(np.abs(logarithms - _median(logarithms)))


def _first(columns: Columns, *names: str) -> Array:
    """The first of these columns that the table has, or NaN."""
    present = (columns[name] for name in names if name in columns)
    return next(present, np.full(len(next(iter(columns.values()))), np.nan))


def _volume(columns: Columns, suffix: str) -> Array:
    has_volume = f"V{suffix}" in columns
    return columns[f"V{suffix}"] if has_volume else 1 / _first(columns, f"rho{suffix}")


def _gas_volume(columns: Columns) -> Array:
    return _volume(columns, "" if {"V", "rho"} & columns.keys() else "_g")


def _change(columns: Columns, base: str) -> Array:
    if f"d{base}_vap" in columns:
        return columns[f"d{base}_vap"]
    return _first(columns, f"{base}_g") - _first(columns, f"{base}_l")


def _neighbours(constant: Array, varying: Array) -> tuple[Array, Array]:
    """Rows that follow each other along an isobar or an isotherm."""
    order = np.lexsort((varying, constant))
    same = constant[order][1:] == constant[order][:-1]
    return order[:-1][same], order[1:][same]


def dilute_limit(T: Array, P: Array, V: Array) -> tuple[float, float]:
    """PV/T at zero density, and how far, relatively, the table's thinnest gas lies from it."""
    from scipy.optimize import least_squares  # slow to import, and most tables state their units

    with np.errstate(all="ignore"):
        ratio, density = P * V / T, 1 / V
    usable = np.flatnonzero(np.isfinite(ratio + density) & (ratio > 0) & (density > 0))
    if len(usable) < 4:
        return math.nan, math.inf
    order = usable[np.argsort(density[usable])]
    thinnest = float(np.median(ratio[order[: max(3, len(order) // 10)]]))
    rows = order[np.abs(ratio[order] / thinnest - 1) < 0.1][: max(6, len(order) // 2)]
    thin = order[: max(4, len(order) // 3)]
    if len(rows) < 4 or not _spread(ratio[thin]) < _spread(density[thin]) / 2:
        return math.nan, math.inf  # a liquid: its density, and not this ratio, holds still
    scaled = density[rows] / np.max(density[rows])
    virial = np.column_stack([scaled**0, scaled * (np.min(T[rows]) / T[rows]) ** 3, scaled])
    design, y = virial[:, : 3 if len(rows) > 40 else 2], ratio[rows] / thinnest
    # Nearly least absolute deviations, since the table may hold errors.
    loss = partial(least_squares, loss="soft_l1", f_scale=_FOUR_FIGURES)
    limit = loss(lambda x: design @ x - y, np.linalg.lstsq(design, y)[0], lambda _: design).x[0]
    return float(limit * thinnest), float(abs(limit - 1))


@dataclass(frozen=True)
class _Law:
    """A ratio of printed numbers that is 1 once each family has its right unit."""

    ratio: float
    powers: dict[str, int]  # of each family's scale
    tolerance: float  # of its logarithm
    statement: str


def _laws(columns: Columns) -> Iterator[_Law]:
    """T is in kelvin, and the volume is that of family V."""
    T, P = _first(columns, "T"), _first(columns, "P")
    V, H, U = _gas_volume(columns), _first(columns, "H", "H_g"), _first(columns, "U", "U_g")
    yield _Law(_median(P * V / (H - U)), {"P": 1, "V": 1, "H": -1}, 0.005, "h = u + Pv")
    if np.isnan(V).all():  # a saturated liquid alone, whose Pv shows in its later rows
        work, H, S = P * _volume(columns, "_l"), _first(columns, "H_l"), _first(columns, "S_l")
        ratio = (work / (H - _first(columns, "U_l")))[P >= _median(P)]
        yield _Law(_median(ratio), {"P": 1, "V": 1, "H": -1}, 0.03, "h = u + Pv")
        ratio = np.diff(H) / (np.diff(S) * (T[1:] + T[:-1]) / 2)
        yield _Law(_median(ratio), {"H": 1, "S": -1}, 0.02, "dh = T ds")
    if {"V", "rho", "H", "S"} & columns.keys():
        S = _first(columns, "S")
        a, b = _neighbours(P, T)
        heat = (H[b] - H[a]) / ((T[a] + T[b]) / 2 * (S[b] - S[a]))
        yield _Law(_median(heat), {"H": 1, "S": -1}, 0.01, "dh = T ds")
        expansion = np.full(len(T), np.nan)
        expansion[a] = (V[b] - V[a]) / (T[b] - T[a])
        a, b = _neighbours(T, P)
        work = (expansion[a] * P[a] + expansion[b] * P[b]) / 2 * np.log(P[b] / P[a])
        work = np.where(V[a] > 1.05 * V[b], work, (expansion[a] + expansion[b]) / 2 * (P[b] - P[a]))
        maxwell = _median(work / (S[a] - S[b]))
        yield _Law(maxwell, {"P": 1, "V": 1, "S": -1}, 0.03, "Maxwell's relation")
    else:
        heat, entropy = _change(columns, "H"), _change(columns, "S")
        yield _Law(_median(heat / (T * entropy)), {"H": 1, "S": -1}, 0.005, "Δh = T Δs")
        a, b = _neighbours(np.zeros(len(T)), T)
        slope = np.log(P[b] / P[a]) / (1 / T[a] - 1 / T[b])
        cold = T[a] < _median(T)  # where the liquid's volume is negligible
        for name, change in (("H", heat), ("S", T * entropy)):
            ratio = np.where(cold, slope * (P * V / T / change)[a], np.nan)
            yield _Law(_median(ratio), {"P": 1, "V": 1, name: -1}, 0.04, "Clapeyron's equation")


@dataclass
class _Trial:
    units: dict[str, Unit]
    misfit: float
    evidence: dict[str, str]  # family: a law that its unit satisfies


def _judge(
    units: dict[str, Unit], laws: list[_Law], gas: float, volume: str, molar_mass: float | None
) -> _Trial:
    """`gas` is PV/T of the dilute gas, in the printed units of P and V."""
    trial = _Trial(units, 0.0, {})
    sign = 1 if volume == "V" else -1
    per_mass = volume in units and units[volume].per_mass
    implied = math.nan
    if volume in units and "P" in units:
        implied = GAS_CONSTANT / (gas * units["P"].scale * units[volume].scale ** sign)
    plausible = _MOLAR_MASSES[0] < implied < _MOLAR_MASSES[1]
    mass = molar_mass or (implied if per_mass and plausible else NOMINAL_MOLAR_MASS)
    scales = {name: unit.molar(unit.molar_dimension, mass).scale for name, unit in units.items()}
    scales["V"] = scales.get(volume, math.nan) ** sign
    if not math.isnan(implied):
        ratio = gas / GAS_CONSTANT
        laws = [*laws, _Law(ratio, {"P": 1, "V": 1}, 0.02, "the gas law")]
    for law in laws:
        factor = math.prod(scales[name] ** power for name, power in law.powers.items())
        misfit = abs(math.log(law.ratio * factor)) / law.tolerance
        trial.misfit += min(misfit, 10) ** 2 + 1e-3 * misfit
        for name in (*law.powers, "T") if misfit < 4 else ():
            trial.evidence.setdefault(volume if name == "V" else name, law.statement)
    bases = {unit.per_mass for name, unit in units.items() if name not in ("T", "P")}
    trial.misfit += _UNLIKELY * (len(bases) > 1)
    return trial


def _trials(
    columns: Columns, options: dict[str, list[Unit]], molar_mass: float | None
) -> Iterator[_Trial]:
    has_volume = {"V", "V_g"} & columns.keys() or ("V_l" in columns and "rho_g" not in columns)
    volume = "V" if has_volume else "rho"
    others = [name for name in options if name != "T"]
    for T_rank, T_unit in enumerate(options.get("T", [parse_unit("K")])):
        kelvin = T_unit.to_si(_first(columns, "T"))
        if np.sum(kelvin <= 0) > len(kelvin) / 20:
            continue
        absolute = columns | {"T": kelvin}
        if "P" in options:  # a gauge pressure
            absolute["P"] = columns["P"] + options["P"][0].offset / options["P"][0].scale
        with np.errstate(all="ignore"):
            laws = [law for law in _laws(absolute) if 0 < law.ratio < math.inf]
            gas, reach = dilute_limit(kelvin, _first(absolute, "P"), _gas_volume(absolute))
            # Under the wrong temperature scale, PV/T does not level off.
            scatter = _gas_scatter(kelvin, absolute) if "T" in options else 0.0
        gas = gas if reach < 0.3 and gas > 0 else math.nan
        pressure = _median(_first(absolute, "P"))
        for ranked in product(*(enumerate(options[name]) for name in others)):
            units = {name: unit for name, (_, unit) in zip(others, ranked, strict=True)}
            trial = _judge(units, laws, gas, volume, molar_mass)
            trial.units["T"] = T_unit
            if "P" in units and not _PRESSURES[0] < pressure * units["P"].scale < _PRESSURES[1]:
                trial.misfit += _UNLIKELY
            trial.misfit += scatter + 0.05 * (T_rank + sum(rank for rank, _ in ranked))
            yield trial


def _gas_scatter(T: Array, columns: Columns) -> float:
    P, V = _first(columns, "P"), _gas_volume(columns)
    thin = V >= np.nanquantile(V, 0.75) if np.isfinite(V).any() else np.isfinite(V)
    spread = _spread((P * V / T)[thin])
    return 0.0 if math.isnan(spread) else 1e3 * min(spread, 0.1)


def infer_units(
    numbers: Columns, stated: dict[str, Unit], molar_mass: float | None
) -> dict[str, Unit]:
    """Units for the columns that state none. A column that no law speaks for gets none."""
    kin = {family(name): unit for name, unit in stated.items()}
    kin |= {family(name): unit for name, unit in stated.items() if name.endswith("_g")}
    inferred = {
        name: replace(kin[family(name)], note="as its neighbours have")
        for name in numbers
        if name not in stated and family(name) in kin
    }
    members = defaultdict(list)
    for name in numbers.keys() - stated.keys() - inferred.keys():
        members[family(name)].append(name)
    if not members.keys() & _USUAL.keys():
        return inferred
    options = {name: [unit] for name, unit in kin.items() if name in _USUAL}
    options |= {name: list(map(parse_unit, _USUAL[name])) for name in members if name in _USUAL}
    trials = _trials(numbers, options, molar_mass)
    best = min(trials, key=lambda trial: trial.misfit, default=_Trial({}, 0, {}))
    if "V" in best.evidence and "rho" in members and "V" in best.units:
        volume = best.units["V"].text.split("/")
        best.units["rho"] = parse_unit("/".join(reversed(volume)))
        best.evidence["rho"] = "the volumes"
    for name, law in best.evidence.items():
        unit = replace(best.units[name], note=f"inferred from {law}")
        inferred |= dict.fromkeys(members.get(name, ()), unit)
    return inferred


@np.errstate(all="ignore")
def saturated_phase_of(numbers: Columns) -> str:
    """The phase, l or g, of a table that follows a vapour-pressure curve, in whatever units.

    Each row is hotter and at a higher pressure than the last, ln P flattens as T rises, and the
    volume moves one way: down for the vapour, and up for the liquid.
    """
    T, P, V = _first(numbers, "T"), _first(numbers, "P"), _volume(numbers, "")
    a, b = _neighbours(np.zeros(len(T)), T)
    slope, growth = np.log(P[b] / P[a]) / (T[b] - T[a]), np.log(V[b] / V[a])
    half = len(slope) // 2
    flattens = _median(slope[:half]) > _median(slope[half:]) and np.mean(slope > 0) > _MOST_ROWS
    is_held = any(_median(np.abs(x[b] - x[a])) == 0 for x in numbers.values())  # as on an isochore
    if is_held or not flattens:
        return ""
    if np.mean(growth < 0) > _MOST_ROWS:
        return "g"
    # A heated gas swells too, but a liquid by far less than its vapour pressure grows.
    is_liquid = _median(np.abs(growth / np.log(P[b] / P[a]))) < _LIQUID_SWELL
    return "l" if is_liquid and np.mean(growth >= 0) > _MOST_ROWS else ""


def in_thousandths(liquid_volumes: Array, unit: Unit) -> bool:
    """Tables print the liquid's volume times 1,000, and a copy often loses that heading."""
    return _median(unit.to_si(liquid_volumes)) > _LARGEST_LIQUID_VOLUME


def molar_mass_of(tables: list[Columns]) -> tuple[float, bool]:
    """From the dilute gas of tables in SI per kilogram. The mass, and whether it is sure."""
    with np.errstate(all="ignore"):
        limits = [dilute_limit(_first(t, "T"), _first(t, "P"), _gas_volume(t)) for t in tables]
    usable = [
        (reach, GAS_CONSTANT / limit)
        for limit, reach in limits
        if limit > 0 and reach < 0.5 and _MOLAR_MASSES[0] < GAS_CONSTANT / limit < _MOLAR_MASSES[1]
    ]
    reach, mass = min(usable, default=(math.inf, NOMINAL_MOLAR_MASS))
    return float(f"{mass:.4g}"), reach < 0.06


@np.errstate(all="ignore")
def molar_mass_between(columns: Columns, volume_per_mass: bool, exactly: bool) -> float:
    """From a table in SI whose volumes are per mass and energies per mole, or the reverse.

    Only h = u + Pv gives it `exactly`, which is better than the dilute gas does.
    """
    laws = islice(_laws(columns), 1 if exactly else None)
    ratios = (law.ratio for law in laws if "V" in law.powers and law.ratio > 0)
    mass = next(ratios, math.nan) ** (-1 if volume_per_mass else 1)
    return mass if _MOLAR_MASSES[0] < mass < _MOLAR_MASSES[1] else math.nan
