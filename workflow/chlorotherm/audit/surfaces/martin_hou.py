"""The Martin-Hou fluid through a superheated table, found without any printed constant.

Where a table follows that form, it holds the cells more tightly than the general surface does, and
it is what printed constants are compared with. martin_hou_fit.py finds its constants.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.linalg import orth

from chlorotherm.audit.engine.constant_search import Errors
from chlorotherm.audit.engine.robust import NoisyValues, RobustFit
from chlorotherm.audit.engine.tolerances import TINY
from chlorotherm.audit.surfaces.helmholtz_terms import SOFTEST
from chlorotherm.audit.surfaces.states import ENTHALPY, VOLUME, Critical, States
from chlorotherm.thermo.constants import ATM, Array, Mask
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import LINEAR_CONSTANTS, MartinHou

CP_NAMES = ("Cp_a", "Cp_b", "Cp_c", "Cp_d")
IDEAL_NAMES = (*CP_NAMES, "CH", "CS")
GIVEN = 3  # the form gives the first three quantities: V, H and S
Constants = dict[str, float]

# A typical fluid.
_LOWEST_ZC = 0.24
_HIGHEST_ZC = 0.3
_USUAL_SLOPE = 6.9  # of ln P in ln T, at the critical point
_USUAL_CP = 8  # in units of R

# How far a real fluid's constants may lie from it, in reduced units.
_B_SIZE = 0.05
_K_SIZE = 0.5
_ZERO_SIZE = 1e3  # of CH and CS, which hold a formation enthalpy or any other zero
_CP_SIZE = 40  # of each term of Cp*, at Tc
_C_SIZE = 50  # of a C beside its A, since exp(-k) is small
_SIZE_BY_POWER = {2: 1.0, 3: 1.0, 4: 0.5, 5: 0.2}

# Prior widths of what the form does not hold.
CONVENTION = 1e-3  # another gas constant, and another calorie
_DRIFT = 0.01  # in H/RT or S/R
_DRIFT_DECAY = 0.5 ** np.arange(7)  # term by term

_NUDGE = 1e-5  # of a constant's typical size
_INDEPENDENT_CELLS = 60  # a table shares the arithmetic habits of its authors
_DEPENDENT = 1e-9  # a smaller singular value is only the error of the slopes


def equation_of(constants: Constants) -> MartinHou:
    """The equation of state among these constants."""
    names = MartinHou.__dataclass_fields__
    return MartinHou(**{name: value for name, value in constants.items() if name in names})


def fluid_of(constants: Constants) -> Fluid:
    Cp = Curve("cubic", {name[-1]: constants[name] for name in CP_NAMES})
    return Fluid(equation_of(constants), Cp, constants["CH"], constants["CS"])


def generalised(R: float, critical: Critical) -> Constants:
    """A typical fluid with this critical point."""
    Tc, Pc = critical.T, critical.P
    Zc = float(np.clip(Pc * critical.V / (R * Tc), _LOWEST_ZC, _HIGHEST_ZC))
    Vc = Zc * R * Tc / Pc
    eos = derive(Inputs(R, Tc, Pc, Vc, m=_USUAL_SLOPE * Pc / Tc))
    return vars(eos) | dict.fromkeys(IDEAL_NAMES, 0.0) | {"Cp_a": _USUAL_CP * R}


def typical_sizes(R: float, critical: Critical) -> Constants:
    """How far each constant may lie from the generalised one."""
    Tc, Vc = critical.T, critical.V
    sizes = {"b": _B_SIZE * Vc, "k": _K_SIZE, "CH": _ZERO_SIZE * R * Tc, "CS": _ZERO_SIZE * R}
    sizes |= {name: _CP_SIZE * R / Tc**power for power, name in enumerate(CP_NAMES)}
    by_letter = {"A": 1, "B": 1 / Tc, "C": _C_SIZE}
    for name in LINEAR_CONSTANTS:
        letter, power = name[0], int(name[1])
        sizes[name] = R * Tc * Vc ** (power - 1) * by_letter[letter] * _SIZE_BY_POWER[power]
    return sizes


class Tangent:
    """V, H and S near known states, as smooth functions of the constants, stacked in that order.

    Other constants move each root by one Newton step, so no root is ever lost or changes branch.
    """

    def __init__(self, fluid: Fluid, T: Array, P: Array, V: Array) -> None:
        self.fluid = fluid
        self.T, self.P, self.V = T, P, V
        self._dP_dT = fluid.eos.dP_dT(T, V)
        self._dP_dV = np.minimum(fluid.eos.dP_dV(T, V), -SOFTEST * P / V)

    def at_fixed_volume(self, change: Array) -> Array:
        """A change of V, H and S at fixed P, as one of P, H and S at fixed V."""
        dV, dH, dS = change.reshape(GIVEN, -1)
        dP = -self._dP_dV * dV
        return np.array([dP, dH - self.T * self._dP_dT * dV + self.V * dP, dS - self._dP_dT * dV])

    def __call__(self, constants: Constants) -> Array:
        fluid = fluid_of(constants)
        T, P, V = self.T, self.P, self.V
        dV = (P - fluid.eos.pressure(T, V)) / self._dP_dV
        dS = self._dP_dT * dV
        return np.concatenate([V + dV, fluid.enthalpy(T, V, P) + T * dS, fluid.entropy(T, V) + dS])

    def columns(self, constants: Constants, sizes: Constants) -> Array:
        """The slopes in each constant of `sizes`, times its size."""
        base = self(constants)
        moved = (self(constants | {n: constants[n] + _NUDGE * size}) for n, size in sizes.items())
        return np.column_stack([(values - base) / _NUDGE for values in moved])

    def conventions(self, T_range: tuple[float, float]) -> Array:
        """Design columns for another gas constant, and for another calorie."""
        fluid = self.fluid
        T, P, V = self.T, self.P, self.V
        zero = np.zeros_like(T)
        _, H_ideal, S_ideal = fluid.ideal_gas().at(T, zero + ATM)
        gas_constant = [fluid.eos.R * T / P, zero, zero]
        calorie = [zero, fluid.enthalpy(T, V, P) - H_ideal, fluid.entropy(T, V) - S_ideal]
        return CONVENTION * np.column_stack([np.concatenate(gas_constant), np.concatenate(calorie)])

    def temperature_drift(self, T_range: tuple[float, float]) -> Array:
        """Design columns for separate smooth functions of T in H and in S."""
        coldest, hottest = T_range
        scaled = 2 * (self.T**-0.5 - coldest**-0.5) / (hottest**-0.5 - coldest**-0.5) - 1
        series = chebvander(scaled, len(_DRIFT_DECAY))[:, 1:] * _DRIFT_DECAY
        of_S = _DRIFT * self.fluid.eos.R * series
        zero = np.zeros_like(of_S)
        return np.block([[zero, zero], [hottest * of_S, zero], [zero, of_S]])


Extra = Callable[[Tangent, tuple[float, float]], Array]  # Tangent.conventions or .temperature_drift


@dataclass(frozen=True)
class MartinHouSurface:
    """A Surface; see states.py. The fit's first coefficients are those of the `extras`."""

    states: States
    constants: Constants
    tangent: Tangent  # at the table's rows
    data: NoisyValues
    fit: RobustFit
    extras: list[Extra] = field(default_factory=list)

    @cached_property
    def fluid(self) -> Fluid:
        return fluid_of(self.constants)

    @property
    def drifts(self) -> bool:
        return Tangent.temperature_drift in self.extras

    @property
    def excess(self) -> float:
        """The noise of the volumes, beside their rounding."""
        return float(np.nanmedian((self.fit.noise_sd / self.data.rounding)[: len(self.states.T)]))

    @property
    def cell_sd(self) -> Array:
        """Rounding and noise, without the doubt of the fit."""
        return np.hypot(self.data.rounding, self.fit.noise_sd)

    def misfit(self, free: Constants, sd: Array, cells: Mask | bool = True) -> Errors:
        """The errors of other constants on the sound `cells`, as a function of those constants.

        What the `free` constants and the extras could take up is projected out.
        """
        tangent = self.tangent
        sound = self.fit.inliers & cells
        weights = np.sqrt(min(1.0, _INDEPENDENT_CELLS / max(sound.sum(), 1))) / sd[sound]
        columns = np.hstack([tangent.columns(self.constants, free), self.extra_columns(tangent)])
        columns = columns[sound] * weights[:, None]
        basis = orth(columns / (np.linalg.norm(columns, axis=0) + TINY), rcond=_DEPENDENT)

        def residual(constants: Constants) -> Array:
            errors = (self.data.y - tangent(self.constants | constants))[sound] * weights
            return errors - basis @ (basis.T @ errors)

        return residual

    def extra_columns(self, tangent: Tangent) -> Array:
        blocks = [extra(tangent, self.states.T_range) for extra in self.extras]
        return np.hstack([np.zeros((GIVEN * len(tangent.T), 0)), *blocks])

    def _drift(self, tangent: Tangent) -> Array:
        columns = self.extra_columns(tangent)
        return columns @ self.fit.coefficients[: columns.shape[1]]

    @cached_property
    def expected(self) -> Array:
        fitted = self.tangent(self.constants) + self._drift(self.tangent)
        return np.where(np.isnan(self.fit.gap), fitted, self.data.y - self.fit.gap).reshape(
            GIVEN, -1
        )

    @cached_property
    def spread(self) -> Array:
        return np.hypot(self.fit.prediction_sd, self.fit.noise_sd).reshape(GIVEN, -1)

    def at(self, T: Array, P: Array, V: Array) -> tuple[Array, Array]:
        """Always on the vapour branch. The spread is twice the table's usual one."""
        tangent = Tangent(self.fluid, T, P, self.fluid.eos.volume(T, P))
        values = (tangent(self.constants) + self._drift(tangent)).reshape(GIVEN, -1)
        relative = [self.spread[VOLUME] / self.expected[VOLUME], *self.spread[ENTHALPY:]]
        V, H, S = values
        return values, 2 * np.nanmedian(relative, axis=1)[:, None] * [V, 1 + 0 * H, 1 + 0 * S]

    def at_volume(self, T: Array, V: Array) -> Array:
        fluid = self.fluid
        P = fluid.eos.pressure(T, V)
        values = np.array([P, fluid.enthalpy(T, V, P), fluid.entropy(T, V)])
        if not self.extras:
            return values
        tangent = Tangent(fluid, T, P, V)
        return values + tangent.at_fixed_volume(self._drift(tangent))
