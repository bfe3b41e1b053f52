"""What a trial equation predicts for each datum, and how that moves with its parameters.

Each parameter has a row of its own, in which every value carries an imaginary part: its first-order
change by a tiny step in that parameter. Plain formulas for the properties then give the Jacobian
exactly, as with the complex step. The densities come from real searches, so their changes are
worked out apart: from equal Gibbs energies at saturation, and from the set pressure elsewhere.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chlorotherm.fit.multiparameter.prior import Prior
from chlorotherm.fit.regression.error_model import Prediction
from chlorotherm.substance.points import Point
from chlorotherm.thermo.constants import GAS_CONSTANT, Array, Mask
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.multiparameter.coexistence import coexisting
from chlorotherm.thermo.multiparameter.equation import density, gas_start
from chlorotherm.thermo.multiparameter.terms import Terms
from chlorotherm.thermo.quantities import SATURATED, SINGLE_PHASE

INFLECTION = "inflection"  # the reduced ∂³P/∂ρ³ at the critical point
# Two bounds, which cost nothing while they are kept: on B, and on exp((Cv − Cv*)/R) of the liquid.
VIRIAL_CEILING = "virial ceiling"
CV_FLOOR = "Cv floor"
CONDITIONS = (INFLECTION, VIRIAL_CEILING, CV_FLOOR)
HEAT_CAPACITY_CONSTANTS = list("abcd")
_COMPLEX_STEP = 1e-30
_STEP = 1e-6  # in ln τ and ln δ
_NEAR_CRITICAL = 0.6  # the stiffness below which the form's error grows as its inverse square
_METASTABLE = 0.1  # of the way from the dome to ρc: how far a measured phase may lie inside it


@dataclass(frozen=True)
class Trial:
    """The parameters are z of the prior, ln Tc, ln Vc, and the constants of Cp*."""

    prior: Prior
    centre: Array
    Cp_form: Curve
    parameters: Array

    @property
    def shape_count(self) -> int:
        return self.prior.directions.shape[1]

    @property
    def n(self) -> Array:
        return self.centre + self.prior.directions @ self.parameters[: self.shape_count]

    @property
    def Tc(self) -> float:
        return float(np.exp(self.parameters[self.shape_count]))

    @property
    def Vc(self) -> float:
        return float(np.exp(self.parameters[self.shape_count + 1]))

    @property
    def Cp_ideal(self) -> Curve:
        values = self.parameters[self.shape_count + 2 :].tolist()
        return self.Cp_form.with_constants(
            **dict(zip(HEAT_CAPACITY_CONSTANTS, values, strict=True))
        )


class _Phase:
    """One phase at some states, with one row a parameter and a complex step in it.

    After `settle` it has `rho` in mol/m³, and in reduced form the residual `enthalpy` H/RT, the
    `slope` (∂P/∂T)/ρR, the `rigidity` (∂P/∂ρ)/RT and `Cv`/R. `stiffness` is the real rigidity.
    """

    def __init__(self, steps: "_Steps", T: Array, delta: Array) -> None:
        self.T = T
        self._steps = steps
        self._delta = delta
        terms, n = steps.terms, steps.trial.n
        tau = steps.trial.Tc / T
        basis = terms.basis(tau, delta)
        self._nominal = basis @ n
        self._by_density = (terms.basis(tau, delta * np.exp(_STEP)) @ n - self._nominal) / _STEP
        self.stiffness = 1 + 2 * self._nominal[1] + self._nominal[2]
        by_temperature = basis @ (n * terms.t)
        self._fixed = (basis @ steps.n.T).transpose(0, 2, 1)  # the changes at a fixed density
        self._fixed += by_temperature[:, None] * steps.ln_Tc

    def gibbs_shift(self) -> Array:
        """Of G/RT at constant T and P, but for a part that both phases share."""
        return self._fixed[0]

    def settle(self, pressure_shift: Array) -> None:
        """Let the density follow each step, given the shift of δ·Z that the step asks for."""
        ln_delta = (pressure_shift / self._delta - self._fixed[1]) / self.stiffness
        moved = self._fixed + self._by_density[:, None] * ln_delta
        _, a_d, a_dd, a_t, a_tt, a_dt = self._nominal[:, None] + 1j * _COMPLEX_STEP * moved
        self.rho: Array = self._delta * (1 + 1j * _COMPLEX_STEP * ln_delta) / self._steps.Vc
        self.enthalpy = a_d + a_t
        self.slope = 1 + a_d - a_dt
        self.rigidity = 1 + 2 * a_d + a_dd
        self.residual_Cv = -a_tt
        self.Cv = self._steps.Cp_ideal(self.T) / GAS_CONSTANT - 1 + self.residual_Cv

    def Cp(self) -> Array:
        return GAS_CONSTANT * (self.Cv + self.slope**2 / self.rigidity)

    def compressibility(self) -> Array:
        return 1 / (self.rho * GAS_CONSTANT * self.T * self.rigidity)

    def speed_of_sound(self) -> Array:
        ideal = GAS_CONSTANT * self.T / self._steps.molar_mass
        square = ideal * (self.rigidity + self.slope**2 / self.Cv)
        return np.where(square.real > 0, np.sqrt(square), np.nan)


class _Steps:
    """What a unit step in each parameter does to n, Tc, Vc and Cp*: one row a parameter."""

    def __init__(self, trial: Trial, molar_mass: float) -> None:
        self.trial = trial
        self.terms = trial.prior.terms
        self.molar_mass = molar_mass
        unit = np.eye(len(trial.parameters))
        count = trial.shape_count
        self.n = unit[:, :count] @ trial.prior.directions.T
        self.ln_Tc = unit[:, [count]]
        self.ln_Vc = unit[:, [count + 1]]
        self._Cp = unit[:, count + 2 :]
        self.Tc: Any = trial.Tc * (1 + 1j * _COMPLEX_STEP * self.ln_Tc)
        self.Vc: Any = trial.Vc * (1 + 1j * _COMPLEX_STEP * self.ln_Vc)

    def Cp_ideal(self, T: Array) -> Array:
        curve = self.trial.Cp_ideal
        slopes = self._Cp @ curve.sensitivity(T, HEAT_CAPACITY_CONSTANTS).T
        return curve(T) + 1j * _COMPLEX_STEP * slopes

    def linear(self, basis: Array) -> Array:
        """A sum over the terms at given T and δ, with one row of `basis` a state."""
        n = self.trial.n
        slopes = self.n @ basis.T + self.ln_Tc * (basis @ (n * self.terms.t))
        return basis @ n + 1j * _COMPLEX_STEP * slopes


class _Coexisting:
    """Saturated liquid and vapour. `dome` holds their δ, as two rows."""

    def __init__(self, steps: _Steps, T: Array, dome: Array) -> None:
        self.T = T
        self.liquid, self.vapour = (_Phase(steps, T, delta) for delta in dome)
        gibbs_gap = self.liquid.gibbs_shift() - self.vapour.gibbs_shift()
        shift = gibbs_gap / (1 / dome[1] - 1 / dome[0])
        self.liquid.settle(shift)
        self.vapour.settle(shift)
        amplitudes = steps.terms.amplitudes(steps.trial.n, steps.trial.Tc / T)
        reduced_P = dome[1] * steps.terms.along_isotherm(amplitudes, dome[1])[0]
        self.P = (reduced_P + 1j * _COMPLEX_STEP * shift) * GAS_CONSTANT * T / steps.Vc
        self.dS_vap: Array = GAS_CONSTANT * (self.vapour.enthalpy - self.liquid.enthalpy)

    def exp_residual_Cv(self) -> Array:
        return np.exp(self.liquid.residual_Cv)

    def Cs_l(self) -> Array:
        """Along the curve, the pressure rises by Clapeyron's equation and squeezes the liquid."""
        liquid = self.liquid
        squeeze = liquid.slope / liquid.rigidity * self.dS_vap / (liquid.rho / self.vapour.rho - 1)
        return liquid.Cp() - squeeze


# The formula of each fitted quantity, by its locus in thermo/quantities.py.
_AT_SATURATION: dict[str, Callable[[_Coexisting], Array]] = {
    "P": lambda both: both.P,
    "rho_l": lambda both: both.liquid.rho,
    "rho_g": lambda both: both.vapour.rho,
    "dH_vap": lambda both: both.T * both.dS_vap,
    "dS_vap": lambda both: both.dS_vap,
    "Cs_l": lambda both: both.Cs_l(),
    "Cp_l": lambda both: both.liquid.Cp(),
    "w_l": lambda both: both.liquid.speed_of_sound(),
    "kappa_T_l": lambda both: both.liquid.compressibility(),
}
_IN_ONE_PHASE: dict[str, Callable[[_Phase], Array]] = {
    "rho": lambda phase: phase.rho,
    "Cp": lambda phase: phase.Cp(),
    "w": lambda phase: phase.speed_of_sound(),
    "kappa_T": lambda phase: phase.compressibility(),
}


def _second_virial(steps: _Steps, T: Array) -> Array:
    dilute = (steps.terms.d == 1) * (steps.trial.Tc / T[:, None]) ** steps.terms.t
    return steps.Vc * steps.linear(dilute)


_IN_THE_DILUTE_GAS: dict[str, Callable[[_Steps, Array], Array]] = {
    "Cp_ideal": _Steps.Cp_ideal,
    "B": _second_virial,
}


def _at_the_critical_point(steps: _Steps) -> dict[str, Array]:
    n = steps.trial.n + 1j * _COMPLEX_STEP * steps.n
    residual_Z, inflection = (n @ row[:, None] for row in steps.terms.critical_rows())
    Pc = (1 + residual_Z) * GAS_CONSTANT * steps.Tc / steps.Vc
    return {"Tc": steps.Tc, "Pc": Pc, "Vc": steps.Vc, INFLECTION: inflection}


def _single_phase_density(
    terms: Terms, amplitudes: Array, target: Array, dome: Array, measured: Array
) -> Array:
    """δ at the measured pressure. A measured density says which phase it is of; else P does."""
    boiling = dome[1] * terms.along_isotherm(amplitudes, dome[1])[0]
    liquid = np.where(np.isnan(measured), target > boiling, measured > 1) & np.isfinite(boiling)
    edges = dome + _METASTABLE * (1 - dome) * np.minimum(dome, 1)
    low = np.where(liquid, edges[0], 0)
    high = np.where(liquid, np.inf, np.fmin(edges[1], np.inf))  # above Tc the edge is NaN
    start = np.where(liquid, dome[0], np.minimum(gas_start(terms, amplitudes, target), high))
    return density(terms, amplitudes, target, start, low, high)


class Observations:
    """Points as arrays. The critical constants are points too, named Tc, Pc and Vc."""

    def __init__(self, points: list[Point], molar_mass: float) -> None:
        self.points = points
        self._molar_mass = molar_mass
        self.quantity: NDArray[np.str_] = np.array([point.quantity for point in points])
        self.T, self.P, self.value = np.array([(p.T, p.P, p.value) for p in points]).T

    def _one_phase(self, steps: _Steps, where: Mask, dome: Array) -> _Phase:
        trial = steps.trial
        T = self.T[where]
        target = self.P[where] * trial.Vc / (GAS_CONSTANT * T)
        measured = np.where(self.quantity == "rho", self.value * trial.Vc, np.nan)[where]
        amplitudes = steps.terms.amplitudes(trial.n, trial.Tc / T)
        delta = _single_phase_density(steps.terms, amplitudes, target, dome, measured)
        phase = _Phase(steps, T, delta)
        phase.settle(target * steps.ln_Vc)
        return phase

    def _values(self, trial: Trial) -> tuple[Array, Array]:
        """Each point's complex values, one row a parameter; and (∂P/∂ρ)/RT there."""
        steps = _Steps(trial, self._molar_mass)
        values = np.full((len(trial.parameters), len(self.T)), np.nan, complex)
        stiffness = np.full(len(self.T), np.inf)

        def fill(where: Mask, formulas: dict[str, Callable[[Any], Array]], states: Any) -> None:
            for name in set(self.quantity[where]):
                own = self.quantity == name
                values[:, own] = formulas[name](states)[:, own[where]]

        saturated = np.isin(self.quantity, (*SATURATED, CV_FLOOR))
        single = np.isin(self.quantity, SINGLE_PHASE)
        below = (saturated | single) & (self.T < trial.Tc)
        dome = np.full((2, len(self.T)), np.nan)
        dome[:, below] = coexisting(steps.terms, trial.n, self.T[below] / trial.Tc)

        both = _Coexisting(steps, self.T[saturated], dome[:, saturated])
        stiffness[saturated] = both.vapour.stiffness
        fill(saturated, _AT_SATURATION | {CV_FLOOR: _Coexisting.exp_residual_Cv}, both)
        if single.any():
            phase = self._one_phase(steps, single, dome[:, single])
            stiffness[single] = phase.stiffness
            fill(single, _IN_ONE_PHASE, phase)
        for name, formula in (_IN_THE_DILUTE_GAS | {VIRIAL_CEILING: _second_virial}).items():
            own = self.quantity == name
            values[:, own] = formula(steps, self.T[own])
        for name, column in _at_the_critical_point(steps).items():
            values[:, self.quantity == name] = column
        return values, stiffness

    @np.errstate(all="ignore")
    def predict(self, trial: Trial) -> Prediction:
        """Deviations are ln(model/datum); or for B, which crosses zero, a relative difference."""
        values, stiffness = self._values(trial)
        model = values[0].real
        virial = np.isin(self.quantity, ("B", VIRIAL_CEILING))
        scale = np.where(virial, np.maximum(np.abs(self.value), trial.Vc / 2), model)
        deviations = np.where(virial, (model - self.value) / scale, np.log(model / self.value))
        jacobian = values.imag.T / _COMPLEX_STEP / scale[:, None]
        within_bound = (self.quantity == VIRIAL_CEILING) & (deviations < 0)
        within_bound |= (self.quantity == CV_FLOOR) & (deviations > 0)
        deviations[within_bound] = jacobian[within_bound] = 0
        deviations[~np.isfinite(deviations + jacobian.sum(axis=1)) | (stiffness <= 0)] = np.nan
        # Near its critical point the form errs more, in all but the vapour pressure.
        stiffness = np.where((self.quantity != "P") & (stiffness > 0), stiffness, np.inf)
        return Prediction(deviations, jacobian, form_excess=(_NEAR_CRITICAL / stiffness) ** 2)
