"""The units of columns that state none.

Columns of one *family*, such as hf, ug and hfg, share their unit. For a family in which none is
stated, every combination of the usual units is tried. Each temperature scale gives its own ratios
in the laws of `laws.py`, and a combination's *misfit* is how far it leaves those from 1, with small
penalties for what is unusual. The least misfit wins, but a family gets its unit only if that
satisfies a law.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from chlorotherm.reading.column_names import DIMENSIONLESS, REPEATS
from chlorotherm.reading.layouts.inference.columns import (
    Columns,
    column,
    gas_volume,
    median,
    spread,
)
from chlorotherm.reading.layouts.inference.dilute_gas import dilute_limit
from chlorotherm.reading.layouts.inference.laws import UnitLaw, ideal_heat_capacity, unit_laws
from chlorotherm.reading.layouts.inference.molar_mass import NOMINAL_MOLAR_MASS, is_plausible
from chlorotherm.reading.units import NO_UNIT, Unit, parse_unit
from chlorotherm.thermo.constants import GAS_CONSTANT, Array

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
_FAMILIES = {"U": "H", "G": "H", "Cp": "S", "Cv": "S", "gef": "S"}
# An ideal gas's Cp in J/(mol K). In kJ/(kg K) it is at most 15, and in J/(kg K) mostly over 500.
_MOLAR_HEAT_CAPACITIES = (20, 500)

# A law's miss is counted in its tolerances.
_SATISFIED = 4
_HOPELESS = 10  # a larger miss adds little, so that one wrong column does not decide everything
_WEIGHT_OF_ANY_MISS = 1e-3  # which still orders the hopeless ones
_WEIGHT_OF_RANK = 0.05  # for each step down the usual units; it only breaks ties
_UNLIKELY = 20  # the misfit that counts against an odd pressure, or against mixed bases
_LOWEST_PRESSURE = 30.0  # Pa, of the middle of a table; one of ice has about 100
_HIGHEST_PRESSURE = 5e7
_WEIGHT_OF_SCATTER = 1e3  # so that 1% in PV/T counts as about three tolerances of a law
_HOPELESS_SCATTER = 0.1
_THIN_GAS = 0.75  # the quantile of the volumes above which PV/T should be level
_GAS_LAW_TOLERANCE = 0.02
_GAS_LAW_REACH = 0.3  # how far PV/T may be extrapolated
_MISTYPED_ROWS = 0.05  # the share that may lie below absolute zero on the right scale
_LARGEST_LIQUID_VOLUME = 2e-3  # m^3/mol


@dataclass
class _UnitTrial:
    units: dict[str, Unit]  # by family
    misfit: float = 0.0
    evidence: dict[str, str] = field(default_factory=dict)  # family: a law that its unit satisfies


@dataclass(frozen=True)
class _Observed:
    """What the numbers show on one temperature scale, in their printed units."""

    laws: list[UnitLaw]
    gas_constant: float  # PV/T of the dilute gas, or NaN
    pressure: float  # in the middle of the table
    volume_family: str  # V or rho: the family from which the laws took their volume


def family(name: str) -> str:
    """Columns of one family share their unit, unless they say otherwise."""
    base = name.removeprefix("d").partition("_")[0]
    return _FAMILIES.get(base, base)


def _volume_family(columns: Columns) -> str:
    if "V" in columns or "V_g" in columns:
        return "V"
    return "V" if "V_l" in columns and "rho_g" not in columns else "rho"


@np.errstate(all="ignore")
def _observe(columns: Columns) -> _Observed:
    P = column(columns, "P")
    laws = [law for law in unit_laws(columns) if 0 < law.ratio < math.inf]
    limit, reach = dilute_limit(columns["T"], P, gas_volume(columns))
    gas_constant = limit if reach < _GAS_LAW_REACH and limit > 0 else math.nan
    return _Observed(laws, gas_constant, median(P), _volume_family(columns))


@np.errstate(all="ignore")
def _scatter_misfit(columns: Columns) -> float:
    """Under the wrong temperature scale, PV/T does not level off in the thin gas."""
    V = gas_volume(columns)
    if not np.isfinite(V).any():
        return 0.0
    thin = V >= np.nanquantile(V, _THIN_GAS)
    scatter = spread((column(columns, "P") * V / columns["T"])[thin])
    return 0.0 if math.isnan(scatter) else _WEIGHT_OF_SCATTER * min(scatter, _HOPELESS_SCATTER)


def _molar_scales(
    units: dict[str, Unit], observed: _Observed, molar_mass: float | None
) -> dict[str, float]:
    """Each family's factor to molar SI. Without a molar mass, the gas law may supply one."""
    volume = units.get(observed.volume_family)
    power = 1 if observed.volume_family == "V" else -1
    if not molar_mass and volume and volume.per_mass and "P" in units:
        implied = GAS_CONSTANT / (observed.gas_constant * units["P"].scale * volume.scale**power)
        molar_mass = implied if is_plausible(implied) else None
    mass = molar_mass or NOMINAL_MOLAR_MASS
    scales = {name: unit.molar(unit.molar_dimension, mass).scale for name, unit in units.items()}
    scales["V"] = scales.get(observed.volume_family, math.nan) ** power
    return scales


def _judge(units: dict[str, Unit], observed: _Observed, molar_mass: float | None) -> _UnitTrial:
    """`units` are those of every family but T."""
    laws = list(observed.laws)
    if not math.isnan(observed.gas_constant) and {"P", observed.volume_family} <= units.keys():
        ratio = observed.gas_constant / GAS_CONSTANT
        laws.append(UnitLaw("the gas law", ratio, {"P": 1, "V": 1}, _GAS_LAW_TOLERANCE))
    scales = _molar_scales(units, observed, molar_mass)
    trial = _UnitTrial(units)
    for law in laws:
        factor = math.prod(scales[name] ** power for name, power in law.powers.items())
        miss = abs(math.log(law.ratio * factor)) / law.tolerance
        trial.misfit += min(miss, _HOPELESS) ** 2 + _WEIGHT_OF_ANY_MISS * miss
        if miss < _SATISFIED:
            for name in (*law.powers, "T"):
                witness = observed.volume_family if name == "V" else name
                trial.evidence.setdefault(witness, law.statement)

    bases = {unit.per_mass for name, unit in units.items() if name != "P"}
    if len(bases) > 1:
        trial.misfit += _UNLIKELY
    if "P" in units:
        pressure = observed.pressure * units["P"].scale
        if not _LOWEST_PRESSURE < pressure < _HIGHEST_PRESSURE:
            trial.misfit += _UNLIKELY
    return trial


def _combinations(options: dict[str, list[Unit]]) -> Iterator[tuple[dict[str, Unit], int]]:
    """Each choice of a unit for every family but T, with the sum of their ranks."""
    families = [name for name in options if name != "T"]
    for ranks in product(*(range(len(options[name])) for name in families)):
        units = {name: options[name][rank] for name, rank in zip(families, ranks, strict=True)}
        yield units, sum(ranks)


def _trials(
    columns: Columns, options: dict[str, list[Unit]], molar_mass: float | None
) -> Iterator[_UnitTrial]:
    if "P" in options:  # the laws need a gauge pressure made absolute
        unit = options["P"][0]
        columns = columns | {"P": columns["P"] + unit.offset / unit.scale}
    for T_rank, T_unit in enumerate(options.get("T", [parse_unit("K")])):
        kelvin = T_unit.to_si(column(columns, "T"))
        if np.sum(kelvin < 0) > _MISTYPED_ROWS * len(kelvin):
            continue
        absolute = columns | {"T": kelvin}
        observed = _observe(absolute)
        scatter = _scatter_misfit(absolute) if "T" in options else 0.0
        for units, rank in _combinations(options):
            trial = _judge(units, observed, molar_mass)
            trial.units["T"] = T_unit
            trial.misfit += scatter + _WEIGHT_OF_RANK * (T_rank + rank)
            yield trial


def _units_by_laws(
    numbers: Columns, known: dict[str, Unit], unknown: list[str], molar_mass: float | None
) -> dict[str, Unit]:
    """By family, for those that a law speaks for."""
    options = {name: [unit] for name, unit in known.items() if name in _USUAL}
    options |= {name: [parse_unit(text) for text in _USUAL[name]] for name in unknown}
    if _MOLAR_HEAT_CAPACITIES[0] < ideal_heat_capacity(numbers) < _MOLAR_HEAT_CAPACITIES[1]:
        options = {name: sorted(units, key=lambda u: u.per_mass) for name, units in options.items()}
    trials = _trials(numbers, options, molar_mass)
    best = min(trials, key=lambda trial: trial.misfit, default=_UnitTrial({}))
    if "rho" in unknown and "V" in best.evidence and "V" in best.units:
        inverse = "/".join(reversed(best.units["V"].text.split("/")))
        best.units["rho"] = parse_unit(inverse)
        best.evidence["rho"] = "the volumes"
    return {
        name: replace(best.units[name], note=f"inferred from {law}")
        for name, law in best.evidence.items()
    }


def infer_units(
    numbers: Columns, stated: dict[str, Unit], molar_mass: float | None
) -> dict[str, Unit]:
    """Units for the columns that state none. A column that no law speaks for gets none."""
    known = {family(name): unit for name, unit in stated.items() if name not in REPEATS}
    # The vapour's unit is the family's, since the liquid's volume is often in thousandths.
    known |= {family(name): unit for name, unit in stated.items() if name.endswith("_g")}
    inferred = {}
    unknown = defaultdict(list)  # the columns of each family that states no unit
    for name in numbers:
        if name in stated:
            continue
        if name in DIMENSIONLESS:
            inferred[name] = NO_UNIT
        elif family(name) in known:
            inferred[name] = replace(known[family(name)], note="as its neighbours have")
        elif family(name) in _USUAL:
            unknown[family(name)].append(name)
    if unknown:
        for name, unit in _units_by_laws(numbers, known, list(unknown), molar_mass).items():
            inferred |= dict.fromkeys(unknown[name], unit)
    return inferred


def in_thousandths(liquid_volumes: Array, unit: Unit) -> bool:
    """Tables print the liquid's volume times 1,000, and a copy often loses that heading."""
    return median(unit.to_si(liquid_volumes)) > _LARGEST_LIQUID_VOLUME
