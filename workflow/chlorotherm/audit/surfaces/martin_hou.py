"""The Martin-Hou fluid through a superheated table, found without any printed constant.

Where a table follows that form, it pins cells more tightly than a free surface does, and it is what
printed constants are compared with.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.linalg import orth

from chlorotherm.audit.engine.constant_search import Residual
from chlorotherm.audit.engine.robust import TINY, NoisyValues, RobustFit
from chlorotherm.audit.surfaces.helmholtz_terms import SOFTEST
from chlorotherm.audit.surfaces.states import Critical, States
from chlorotherm.thermo.constants import ATM, Array, Mask
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.derivation import Inputs, derive
from chlorotherm.thermo.martin_hou.equation import LINEAR_CONSTANTS, MartinHou

CP_NAMES = ("Cp_a", "Cp_b", "Cp_c", "Cp_d")
IDEAL_NAMES = (*CP_NAMES, "CH", "CS")
Constants = dict[str, float]
_EOS_FIELDS = set(MartinHou.__dataclass_fields__)
CONVENTION = 1e-3  # the prior width of another gas constant, and of another calorie
_DRIFT, _DRIFT_DECAY = 0.01, 0.5 ** np.arange(7)  # that of a drift in H/RT or S/R, term by term
_USUAL_ZC, _USUAL_SLOPE, _USUAL_CP = (0.24, 0.3), 6.9, 8  # Zc; dlnP/dlnT at Tc; Cp*/R
_NUDGE = 1e-5  # of a constant's typical size
_INDEPENDENT_CELLS = 60  # a table shares the arithmetic habits of its authors
_DEPENDENT = 1e-9  # a smaller singular value is only the error of the slopes


def fluid_of(constants: Constants) -> Fluid:
    eos = MartinHou(**{name: constants[name] for name in _EOS_FIELDS & set(constants)})
    Cp = Curve("cubic", {name[-1]: constants[name] for name in CP_NAMES})
    return Fluid(eos, Cp, constants["CH"], constants["CS"])


def generalised(R: float, critical: Critical) -> Constants:
    """A typical fluid with this critical point."""
    Tc, Pc, Vc = critical.T, critical.P, critical.V
    Vc = float(np.clip(Pc * Vc / (R * Tc), *_USUAL_ZC)) * R * Tc / Pc
    eos = derive(Inputs(R, Tc, Pc, Vc, m=_USUAL_SLOPE * Pc / Tc))
    return vars(eos) | dict.fromkeys(IDEAL_NAMES, 0.0) | {"Cp_a": _USUAL_CP * R}


def typical_sizes(R: float, critical: Critical) -> Constants:
    """How far each constant may lie from the generalised one."""
    Tc, Vc = critical.T, critical.V
    sizes = {"b": 0.05 * Vc, "k": 0.5, "CH": 1e3 * R * Tc, "CS": 1e3 * R}
    sizes |= {name: 40 * R / Tc**power for power, name in enumerate(CP_NAMES)}
    for name in LINEAR_CONSTANTS:
        power, by_letter = int(name[1]), {"A": 1, "B": 1 / Tc, "C": 50}[name[0]]
        by_power = {2: 1.0, 3: 1.0, 4: 0.5, 5: 0.2}[power]
        sizes[name] = R * Tc * Vc ** (power - 1) * by_letter * by_power
    return sizes


class Tangent:
    """V, H and S near known states, as smooth functions of the constants, stacked in that order."""

    def __init__(self, fluid: Fluid, T: Array, P: Array, V: Array) -> None:
        self.fluid, self.T, self.P, self.V = fluid, T, P, V
        self._dP_dT = fluid.eos.dP_dT(T, V)
        self._dP_dV = np.minimum(fluid.eos.dP_dV(T, V), -SOFTEST * P / V)

    def at_fixed_volume(self, change: Array) -> Array:
        """A change of V, H and S at fixed P, as one of P, H and S at fixed V."""
        dV, dH, dS = change.reshape(3, -1)
        dP = -self._dP_dV * dV
        return np.array([dP, dH - self.T * self._dP_dT * dV + self.V * dP, dS - self._dP_dT * dV])

    def __call__(self, constants: Constants) -> Array:
        fluid, T, P, V = fluid_of(constants), self.T, self.P, self.V
        dV = (P - fluid.eos.pressure(T, V)) / self._dP_dV
        H, S, dS = fluid.enthalpy(T, V, P), fluid.entropy(T, V), self._dP_dT * dV
        return np.concatenate([V + dV, H + T * dS, S + dS])

    def columns(self, constants: Constants, sizes: Constants) -> Array:
        base = self(constants)
        moved = (self(constants | {n: constants[n] + _NUDGE * size}) for n, size in sizes.items())
        return np.column_stack([(values - base) / _NUDGE for values in moved])

    def conventions(self, T_range: tuple[float, float]) -> Array:
        """Another gas constant, and another calorie."""
        T, V, fluid, zero = self.T, self.V, self.fluid, np.zeros_like(self.T)
        _, H_ideal, S_ideal = fluid.ideal_gas().at(T, zero + ATM)
        energy = [zero, fluid.enthalpy(T, V, self.P) - H_ideal, fluid.entropy(T, V) - S_ideal]
        volume = [fluid.eos.R * T / self.P, zero, zero]
        return CONVENTION * np.column_stack([np.concatenate(volume), np.concatenate(energy)])

    def temperature_drift(self, T_range: tuple[float, float]) -> Array:
        """Separate smooth functions of T in H and in S."""
        low, high = T_range[0] ** -0.5, T_range[1] ** -0.5
        scaled = 2 * (self.T**-0.5 - low) / (high - low) - 1
        basis = chebvander(scaled, len(_DRIFT_DECAY))[:, 1:] * _DRIFT_DECAY
        basis, zero = _DRIFT * self.fluid.eos.R * basis, np.zeros_like(basis)
        return np.block([[zero, zero], [T_range[1] * basis, zero], [zero, basis]])


Extra = Callable[[Tangent, tuple[float, float]], Array]


@dataclass(frozen=True)
class MartinHouSurface:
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
    def excess(self) -> float:
        """The noise of the volumes, beside their rounding."""
        return float(np.nanmedian((self.fit.noise_sd / self.data.rounding)[: len(self.states.T)]))

    @property
    def cell_sd(self) -> Array:
        return np.hypot(self.data.rounding, self.fit.noise_sd)

    def misfit(self, free: Constants, sd: Array, cells: Mask | bool = True) -> Residual:
        """Of other constants to the sound `cells`, less what the `free` ones and drift can take."""
        sound, tangent = self.fit.inliers & cells, self.tangent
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
        return np.hstack([np.zeros((3 * len(tangent.T), 0)), *blocks])

    def _drift(self, tangent: Tangent) -> Array:
        columns = self.extra_columns(tangent)
        return columns @ self.fit.coefficients[: columns.shape[1]]

    @cached_property
    def expected(self) -> Array:
        fitted = self.tangent(self.constants) + self._drift(self.tangent)
        return np.where(np.isnan(self.fit.gap), fitted, self.data.y - self.fit.gap).reshape(3, -1)

    @cached_property
    def spread(self) -> Array:
        return np.hypot(self.fit.prediction_sd, self.fit.noise_sd).reshape(3, -1)

    def at(self, T: Array, P: Array, V: Array) -> tuple[Array, Array]:
        """Always on the vapour branch. The spread is twice the table's usual one."""
        tangent = Tangent(self.fluid, T, P, self.fluid.eos.volume(T, P))
        values = (tangent(self.constants) + self._drift(tangent)).reshape(3, -1)
        usual = 2 * np.nanmedian([self.spread[0] / self.expected[0], *self.spread[1:]], axis=1)
        return values, usual[:, None] * [values[0], 1 + 0 * values[1], 1 + 0 * values[2]]

    def at_volume(self, T: Array, V: Array) -> Array:
        fluid, P = self.fluid, self.fluid.eos.pressure(T, V)
        values = np.array([P, fluid.enthalpy(T, V, P), fluid.entropy(T, V)])
        if not self.extras:
            return values
        tangent = Tangent(fluid, T, P, V)
        return values + tangent.at_fixed_volume(self._drift(tangent))
