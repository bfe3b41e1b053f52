"""One record for each quantity that a column can hold. The rest of the package reads it from here.

A quantity that is fitted also needs its prediction, in fit/multiparameter/predictions.py.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from chlorotherm.thermo.constants import ATM, BAR, GAS_CONSTANT, Array, Mask
from chlorotherm.thermo.corresponding_states import ambrose_walton, guggenheim

DENSE = 1.5  # of the critical density; a denser fluid is a liquid
_COLD_LIQUID = 0.9  # of Tc; above it Cp grows and the speed of sound falls without bound
_BELOW_CLASSICAL = 0.98  # of the least Cp* that a molecule can have: room for a datum's error


class Locus(Enum):
    """The states at which a fitted quantity is given."""

    SATURATION = auto()  # at T, between the melting and the critical point
    ONE_PHASE = auto()  # at T and P
    DILUTE_GAS = auto()  # at any T


class UsualErrors(NamedTuple):
    """Relative standard deviations, for points that state no uncertainty."""

    scatter: float  # of a measured point
    laboratory: float  # shared by a laboratory's points
    handbook: float  # shared by the rows of a compiled table or a correlation
    form: float  # how closely an equation of state can follow a real fluid


@dataclass(frozen=True)
class Readings:
    """Values of one quantity in molar SI, with what is known of the fluid before any fit."""

    values: Array
    T: Array
    P: Array  # NaN but for one phase at a set pressure
    Tc: float
    Pc: float
    Vc: float
    molar_mass: float
    is_quantum: bool  # helium, hydrogen and neon obey no corresponding states
    least_Cp: float  # Cp*/R with no vibration excited
    most_Cp: float  # and with all of them

    @property
    def T_up_to_critical(self) -> Array:
        return np.minimum(self.T, self.Tc)

    @property
    def cold(self) -> Mask:
        return self.T < _COLD_LIQUID * self.Tc


class Allowed(NamedTuple):
    """Readings in a reduced form, and the generous bounds within which a real fluid has them."""

    reduced: Array
    low: Array | float
    high: Array | float
    complaint: str  # follows "P at 300 K"

    @property
    def holds(self) -> Mask:
        return (self.reduced > self.low) & (self.reduced < self.high)


@dataclass(frozen=True)
class Quantity:
    name: str  # of its column
    dimension: str
    aliases: str = ""  # other headers, in lower case and without spaces or underscores
    symbol: tuple[str, str] | None = None  # letter and subscript, unless the name spells them
    # Of a dimension that reading/units.py lacks: units with their SI values, the SI one first.
    units: Mapping[str, float] = field(default_factory=dict)
    signed: bool = False  # it may be negative
    vanishes: bool = False  # it is zero at Tc or at 0 K
    inverse: str = ""  # of a volume: the density as which it is fitted
    in_data_sets: bool = True  # or in printed tables alone


@dataclass(frozen=True, kw_only=True)
class FittedQuantity(Quantity):
    description: str
    locus: Locus
    errors: UsualErrors
    allowed: Callable[[Readings], Allowed] | None
    # How far up a stated equation is sampled, as a fraction of Tc; None if none is taken. Higher
    # up an equation mostly repeats its author's critical point.
    sampled_up_to: float | None = None
    at_a_pressure: str = ""  # what a value is, if its row's P proves to be no vapour pressure
    # Percent. Sound sources scatter by less, so a fit that misses a point by more is warned of.
    missed_beyond: float = 4.0


def _allowed_vapour_pressure(x: Readings) -> Allowed:
    """Between the generalised curves of the most and the least acentric of fluids."""
    lowest = ambrose_walton(x.Tc, x.Pc, omega=0.9)(x.T_up_to_critical)
    highest = ambrose_walton(x.Tc, x.Pc, omega=-0.5 if x.is_quantum else -0.15)(x.T_up_to_critical)
    complaint = "is no vapour pressure for this critical point"
    return Allowed(x.values, 0.9 * lowest, 1.1 * highest, complaint)


def _allowed_liquid_density(x: Readings) -> Allowed:
    usual = guggenheim(x.Tc, 1 / x.Vc)(x.T_up_to_critical)
    complaint = "is no saturated liquid's density for this critical point"
    return Allowed(x.values / usual, 0.75, 1.35, complaint)


def _allowed_vapour_density(x: Readings) -> Allowed:
    complaint = "is a vapour denser than the critical fluid, and so than its liquid"
    return Allowed(x.values * x.Vc, 0, 1.05, complaint)


def _allowed_heat_of_vaporization(x: Readings) -> Allowed:
    """By Watson's rule, ΔHv/(R·Tc·τ^0.38) hardly changes along the curve."""
    tau = 1 - x.T_up_to_critical / x.Tc + 1e-4  # never quite zero
    reduced = x.values / (GAS_CONSTANT * x.Tc) / tau**0.38
    return Allowed(reduced, 2 if x.is_quantum else 5, 20, "is no heat of vaporization for this Tc")


def _allowed_liquid_heat_capacity(x: Readings) -> Allowed:
    """The forces between molecules add from 1 to about 10 R to the ideal gas's."""
    low = 1 if x.is_quantum else x.least_Cp + 1
    high = np.where(x.cold, x.most_Cp + 10, np.inf)
    complaint = "is no liquid's heat capacity for this formula"
    return Allowed(x.values / GAS_CONSTANT, low, high, complaint)


def _reduced_speed(x: Readings) -> Array:
    return x.values / np.sqrt(GAS_CONSTANT * x.Tc / x.molar_mass)


def _allowed_liquid_speed(x: Readings) -> Allowed:
    low = np.where(x.cold, 1.2, 0)
    return Allowed(_reduced_speed(x), low, 14, "is no liquid's speed of sound")


def _allowed_density(x: Readings) -> Allowed:
    Z = x.P / (x.values * GAS_CONSTANT * x.T)
    may_be_gas = (Z > 0.15) & (Z < 1.6)
    low = np.where(may_be_gas, 0, DENSE)
    return Allowed(x.values * x.Vc, low, 4.5, "is neither a gas's density nor a liquid's")


def _allowed_heat_capacity(x: Readings) -> Allowed:
    low = 1 if x.is_quantum else _BELOW_CLASSICAL * x.least_Cp
    return Allowed(x.values / GAS_CONSTANT, low, np.inf, "is below the ideal gas's heat capacity")


def _allowed_speed(x: Readings) -> Allowed:
    return Allowed(_reduced_speed(x), 0.2, 25, "is no speed of sound for this critical point")


def _liquid_compressibilities(x: Readings) -> tuple[Array, Array]:
    """The least and the most of a saturated liquid, whose κ·Pc·τ² hardly changes while it is cold.

    That is 0.0003 for the largest reference fluids, about 0.001 for most, and 0.011 for helium.
    """
    tau = np.maximum(1 - x.T / x.Tc, 1 - _COLD_LIQUID)
    unit = 1 / (x.Pc * tau**2)
    most = 0.02 if x.is_quantum else 0.006
    return 2e-4 * unit, np.where(x.cold, most * unit, np.inf)


def _allowed_liquid_compressibility(x: Readings) -> Allowed:
    complaint = "is no liquid's compressibility for this critical point"
    return Allowed(x.values, *_liquid_compressibilities(x), complaint)


def _allowed_compressibility(x: Readings) -> Allowed:
    """A liquid's 1/κ grows by about 10 times the pressure, and a cold gas has κ near 1/P."""
    least, most = _liquid_compressibilities(x)
    may_be_gas = (x.values * x.P > 0.8) & (x.values * x.P < 3)
    low = 1 / (1 / least + 20 * x.P)
    high = np.where(may_be_gas, np.inf, most)
    return Allowed(x.values, low, high, "is neither a gas's compressibility nor a liquid's")


def _allowed_virial(x: Readings) -> Allowed:
    return Allowed(x.values / x.Vc, -500, 2, "is no second virial coefficient")


def _allowed_ideal_heat_capacity(x: Readings) -> Allowed:
    complaint = (
        "is no ideal gas's Cp, which is at least 2.5 R, and for this formula "
        f"{x.least_Cp:g} to {x.most_Cp:.3g} R"
    )
    return Allowed(x.values / GAS_CONSTANT, _BELOW_CLASSICAL * x.least_Cp, x.most_Cp, complaint)


_VAPORIZATION_ERRORS = UsualErrors(scatter=4e-3, laboratory=2e-3, handbook=8e-3, form=1e-3)
_HEAT_CAPACITY_ERRORS = UsualErrors(scatter=5e-3, laboratory=4e-3, handbook=0.01, form=2e-3)
_SOUND_ERRORS = UsualErrors(scatter=2e-3, laboratory=1e-3, handbook=8e-3, form=1e-3)
_COMPRESSIBILITY_ERRORS = UsualErrors(scatter=0.01, laboratory=0.01, handbook=0.02, form=2e-3)
_PER_PRESSURE = {
    "1/Pa": 1.0,
    "1/kPa": 1e-3,
    "1/MPa": 1e-6,
    "1/GPa": 1e-9,
    "1/TPa": 1e-12,
    "1/bar": 1 / BAR,
    "1/atm": 1 / ATM,
}

# The fitted quantities stand in the order in which residuals.csv lists them.
_RECORDS = (
    Quantity("T", "temperature", aliases="temp temperature"),
    FittedQuantity(
        "P",
        "pressure",
        aliases="pressure psat pvap vapourpressure vaporpressure",
        description="vapour pressure",
        locus=Locus.SATURATION,
        errors=UsualErrors(scatter=2e-3, laboratory=5e-4, handbook=4e-3, form=2e-4),
        allowed=_allowed_vapour_pressure,
        missed_beyond=3.0,
        sampled_up_to=0.97,
    ),
    FittedQuantity(
        "rho_l",
        "molar density",
        aliases="rholiq rholiquid liquiddensity",
        description="liquid density",
        locus=Locus.SATURATION,
        errors=UsualErrors(scatter=1e-3, laboratory=3e-4, handbook=1.5e-3, form=1e-4),
        allowed=_allowed_liquid_density,
        missed_beyond=1.0,
        sampled_up_to=0.97,
        at_a_pressure="rho",
    ),
    FittedQuantity(
        "rho_g",
        "molar density",
        aliases="rhovap rhov rhogas vapourdensity vapordensity",
        description="vapour density",
        locus=Locus.SATURATION,
        errors=UsualErrors(scatter=0.01, laboratory=5e-3, handbook=0.015, form=2e-3),
        allowed=_allowed_vapour_density,
        missed_beyond=5.0,
        sampled_up_to=0.97,
        at_a_pressure="rho",
    ),
    FittedQuantity(
        "dH_vap",
        "molar energy",
        aliases="dvaph dhv hvap",
        vanishes=True,
        description="heat of vaporization",
        locus=Locus.SATURATION,
        errors=_VAPORIZATION_ERRORS,
        allowed=_allowed_heat_of_vaporization,
        sampled_up_to=0.97,
    ),
    FittedQuantity(
        "dS_vap",
        "molar entropy",
        vanishes=True,
        description="entropy of vaporization",
        locus=Locus.SATURATION,
        errors=_VAPORIZATION_ERRORS,
        allowed=None,
    ),
    FittedQuantity(
        "Cs_l",
        "molar entropy",
        aliases="csat csatl csliq",
        description="liquid heat capacity at saturation",
        locus=Locus.SATURATION,
        errors=_HEAT_CAPACITY_ERRORS,
        allowed=_allowed_liquid_heat_capacity,
        sampled_up_to=_COLD_LIQUID,
        at_a_pressure="Cp",
    ),
    FittedQuantity(
        "Cp_l",
        "molar entropy",
        aliases="cpliq cpliquid",
        description="liquid heat capacity",
        locus=Locus.SATURATION,
        errors=_HEAT_CAPACITY_ERRORS,
        allowed=_allowed_liquid_heat_capacity,
        sampled_up_to=_COLD_LIQUID,
        at_a_pressure="Cp",
    ),
    FittedQuantity(
        "w_l",
        "speed",
        aliases="wliq wliquid",
        description="liquid speed of sound",
        locus=Locus.SATURATION,
        errors=_SOUND_ERRORS,
        allowed=_allowed_liquid_speed,
        sampled_up_to=_COLD_LIQUID,
        at_a_pressure="w",
    ),
    FittedQuantity(
        "kappa_T_l",
        "compressibility",
        aliases="κtl kappatliq kappatliquid",
        symbol=("κ", "T,l"),
        units=_PER_PRESSURE,
        description="liquid isothermal compressibility",
        locus=Locus.SATURATION,
        errors=_COMPRESSIBILITY_ERRORS,
        allowed=_allowed_liquid_compressibility,
        sampled_up_to=_COLD_LIQUID,
        at_a_pressure="kappa_T",
    ),
    FittedQuantity(
        "rho",
        "molar density",
        aliases="density",
        description="density at a pressure",
        locus=Locus.ONE_PHASE,
        errors=UsualErrors(scatter=1e-3, laboratory=5e-4, handbook=2e-3, form=2e-4),
        allowed=_allowed_density,
        missed_beyond=1.5,
    ),
    FittedQuantity(
        "Cp",
        "molar entropy",
        description="heat capacity at a pressure",
        locus=Locus.ONE_PHASE,
        errors=_HEAT_CAPACITY_ERRORS,
        allowed=_allowed_heat_capacity,
    ),
    FittedQuantity(
        "w",
        "speed",
        aliases="speedofsound soundspeed",
        description="speed of sound at a pressure",
        locus=Locus.ONE_PHASE,
        errors=_SOUND_ERRORS,
        allowed=_allowed_speed,
    ),
    FittedQuantity(
        "kappa_T",
        "compressibility",
        aliases="κt isothermalcompressibility",
        symbol=("κ", "T"),
        units=_PER_PRESSURE,
        description="isothermal compressibility at a pressure",
        locus=Locus.ONE_PHASE,
        errors=_COMPRESSIBILITY_ERRORS,
        allowed=_allowed_compressibility,
    ),
    FittedQuantity(
        "B",
        "molar volume",
        signed=True,
        description="second virial coefficient",
        locus=Locus.DILUTE_GAS,
        errors=UsualErrors(scatter=0.03, laboratory=0.02, handbook=0.06, form=0.01),
        allowed=_allowed_virial,
        missed_beyond=20.0,
        sampled_up_to=2.5,
    ),
    FittedQuantity(
        "Cp_ideal",
        "molar entropy",
        aliases="cp0 cpig cp*",
        vanishes=True,
        description="ideal-gas heat capacity",
        locus=Locus.DILUTE_GAS,
        errors=UsualErrors(scatter=3e-3, laboratory=3e-3, handbook=5e-3, form=5e-4),
        allowed=_allowed_ideal_heat_capacity,
        sampled_up_to=2.5,
    ),
    Quantity("V", "molar volume", aliases="volume", inverse="rho"),
    Quantity("V_l", "molar volume", aliases="vliq", inverse="rho_l"),
    Quantity("V_g", "molar volume", aliases="vvap vv", inverse="rho_g"),
    Quantity("dV_vap", "molar volume", in_data_sets=False),
    Quantity("H", "molar energy", aliases="enthalpy", signed=True),
    Quantity("H_l", "molar energy", signed=True),
    Quantity("H_g", "molar energy", signed=True),
    Quantity("dH_f", "molar energy", signed=True),
    # In a data set, a column headed u is somebody's uncertainty.
    Quantity("U", "molar energy", signed=True, in_data_sets=False),
    Quantity("U_l", "molar energy", signed=True, in_data_sets=False),
    Quantity("U_g", "molar energy", signed=True, in_data_sets=False),
    Quantity("dU_vap", "molar energy", in_data_sets=False),
    Quantity("S", "molar entropy", aliases="entropy", signed=True),
    Quantity("S_l", "molar entropy", signed=True),
    Quantity("S_g", "molar entropy", signed=True),
    Quantity("Cp_g", "molar entropy", in_data_sets=False),
    Quantity("Cv", "molar entropy", in_data_sets=False),
    Quantity("Cv_l", "molar entropy", symbol=("C", "v,l"), in_data_sets=False),
    Quantity("Cv_g", "molar entropy", symbol=("C", "v,g"), in_data_sets=False),
    Quantity("w_g", "speed", in_data_sets=False),
    # A key that a table prints a second time, as a gauge pressure beside the absolute one.
    Quantity("T_again", "temperature", in_data_sets=False),
    Quantity("P_again", "pressure", signed=True, in_data_sets=False),
    # The other columns of ideal-gas and thermochemical tables.
    Quantity("Cv_ideal", "molar entropy", symbol=("C", "v,ideal"), in_data_sets=False),
    Quantity("H_ideal", "molar energy", signed=True, in_data_sets=False),
    Quantity("U_ideal", "molar energy", signed=True, in_data_sets=False),
    Quantity("S_ideal", "molar entropy", signed=True, in_data_sets=False),
    Quantity("gef", "molar entropy", signed=True, in_data_sets=False),  # −(G − H(Tr))/T
    Quantity("dG_f", "molar energy", symbol=("ΔG", "f"), signed=True, in_data_sets=False),
    Quantity("log_Kf", "fraction", symbol=("log K", "f"), signed=True, in_data_sets=False),
    Quantity("Pr", "fraction", in_data_sets=False),  # relative pressure along an isentrope
    Quantity("Vr", "fraction", in_data_sets=False),
)

QUANTITIES = {record.name: record for record in _RECORDS}
FITTED = {record.name: record for record in _RECORDS if isinstance(record, FittedQuantity)}
DIMENSIONS = {record.name: record.dimension for record in _RECORDS}


def fitted_as(name: str) -> FittedQuantity | None:
    """The record under which a column's values are fitted, if they are.

    >>> fitted_as("V_l").name, fitted_as("H")
    ('rho_l', None)
    """
    record = QUANTITIES.get(name)
    return FITTED.get(record.inverse or name) if record else None


def names_at(locus: Locus) -> tuple[str, ...]:
    return tuple(name for name, record in FITTED.items() if record.locus is locus)


def description_of(name: str) -> str:
    """In words; or the name itself, of what is no fitted quantity."""
    return FITTED[name].description if name in FITTED else name


SATURATED = names_at(Locus.SATURATION)
SINGLE_PHASE = names_at(Locus.ONE_PHASE)
# The columns that an equation in substance.yaml may give, each with its `sampled_up_to`.
SAMPLED_UP_TO = {
    name: record.sampled_up_to
    for name in QUANTITIES
    if (record := fitted_as(name)) and record.sampled_up_to
}

CRITICAL = ("Tc", "Pc", "Vc")
